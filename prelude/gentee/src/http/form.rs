//! Queries and forms, as Go's `url.Values` writes them.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use rustward_prelude::Str;

use crate::Map;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

/// The pairs of `query` and the parameters, encoded and in the order of their names.
pub(super) fn form(query: &str, parameters: &Map<Str>) -> String {
    let pairs = query.split('&').filter(|pair| is_well_formed(pair));
    let pairs = pairs.map(|pair| pair.split_once('=').unwrap_or((pair, "")));
    let mut fields = Vec::from_iter(pairs.map(|(name, value)| (decode(name), decode(value))));
    fields.extend(parameters.entries());
    fields.sort_by(|left, right| left.0.cmp(&right.0));
    let pairs = fields.iter().map(|(name, value)| format!("{}={}", encode(name), encode(value)));
    Vec::from_iter(pairs).join("&")
}

/// Go drops a pair that has a semicolon or a broken escape.
fn is_well_formed(pair: &str) -> bool {
    let starts_with_code =
        |rest: &str| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    !pair.is_empty() && !pair.contains(';') && pair.split('%').skip(1).all(starts_with_code)
}

fn decode(text: &str) -> Str {
    Str::from_bytes(&Vec::from_iter(percent_decode_str(&text.replace('+', " "))))
}

fn encode(text: &Str) -> String {
    percent_encode(text.as_bytes(), ESCAPED).to_string().replace("%20", "+")
}
