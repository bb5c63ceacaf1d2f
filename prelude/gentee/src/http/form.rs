//! Queries and forms, as Go's `url.Values` writes them.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use rustward_prelude::Str;

use crate::Map;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

/// The pairs of `query` and the parameters, encoded and in the order of their names.
pub(super) fn form(query: &str, parameters: &Map<Str>) -> String {
    let pairs = query.split('&').filter(|pair| !pair.is_empty());
    let pairs = pairs.map(|pair| pair.split_once('=').unwrap_or((pair, "")));
    let mut fields = Vec::from_iter(pairs.map(|(name, value)| (decode(name), decode(value))));
    fields.extend(parameters.entries());
    fields.sort_by(|left, right| left.0.cmp(&right.0));
    let pairs = fields.iter().map(|(name, value)| format!("{}={}", encode(name), encode(value)));
    Vec::from_iter(pairs).join("&")
}

fn decode(text: &str) -> Str {
    Str::from_bytes(&Vec::from_iter(percent_decode_str(&text.replace('+', " "))))
}

fn encode(text: &Str) -> String {
    percent_encode(text.as_bytes(), ESCAPED).to_string().replace("%20", "+")
}
