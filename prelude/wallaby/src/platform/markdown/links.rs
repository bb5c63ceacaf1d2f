//! Which addresses a document may lead to.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

const SCHEMES: [&str; 6] = ["http", "https", "mailto", "tel", "sms", "ftp"];

/// The pictures that may be written into a document. An SVG can hold a script.
const PICTURES: [&str; 4] = ["png", "jpeg", "gif", "webp"];

/// What could end an attribute that a template puts an address in.
const MARKUP: &AsciiSet =
    &CONTROLS.add(b' ').add(b'"').add(b'\'').add(b'<').add(b'>').add(b'\\').add(b'`');

/// Whether following the address can run no script.
pub(super) fn is_safe(url: &str) -> bool {
    let scheme = url.split_once(':').map(|(scheme, _)| scheme);
    let is_known = |scheme: &str| SCHEMES.iter().any(|known| known.eq_ignore_ascii_case(scheme));
    scheme.is_none_or(|scheme| scheme.contains(['/', '?', '#']) || is_known(scheme))
}

pub(super) fn is_safe_picture(url: &str) -> bool {
    let format = url.strip_prefix("data:image/").and_then(|rest| rest.split_once(';'));
    is_safe(url) || format.is_some_and(|(format, _)| PICTURES.contains(&format))
}

pub(super) fn for_attribute(url: &str) -> String {
    utf8_percent_encode(url, MARKUP).to_string()
}

/// The id of the video at an address of YouTube's; `url` may also be the id itself.
pub(super) fn youtube_id(url: &str) -> Option<&str> {
    let markers = ["?v=", "&v=", "youtu.be/", "/embed/", "/shorts/"];
    let start =
        markers.iter().find_map(|marker| url.split_once(marker)).map_or(url, |found| found.1);
    let id = start.split(['&', '?', '#']).next()?;
    let is_plain = id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
    (is_plain && !id.is_empty()).then_some(id)
}
