//! Media types, by their full names or by a file's extension.

pub(super) const BINARY: &str = "application/octet-stream";
pub(super) const FORM: &str = "application/x-www-form-urlencoded";
pub(super) const MULTIPART: &str = "multipart/form-data";

/// The `Content-Type` for a type, an extension or a file's name. Text is said to be UTF-8.
pub(super) fn content_type(name: &str) -> String {
    let media_type = full_name(name).unwrap_or(BINARY);
    let is_text = media_type.starts_with("text/") || media_type == "application/json";
    let charset = if is_text && !media_type.contains(';') { "; charset=utf-8" } else { "" };
    format!("{media_type}{charset}")
}

fn full_name(name: &str) -> Option<&str> {
    if name.contains('/') {
        return Some(name);
    }
    mime_guess::from_ext(name.rsplit('.').next()?).first_raw()
}

/// A `Content-Type` without its parameters, in lower case.
pub(super) fn essence(header: &str) -> String {
    header.split(';').next().unwrap_or_default().trim().to_ascii_lowercase()
}

/// Whether a type fits a pattern such as `json`, `text/*`, `+xml` or `urlencoded`.
pub(super) fn fits(actual: &str, pattern: &str) -> bool {
    let pattern = match pattern {
        "urlencoded" => FORM,
        "multipart" => "multipart/*",
        suffix if suffix.starts_with('+') => return actual.ends_with(suffix),
        other => full_name(other).unwrap_or_default(),
    };
    let part_fits = |actual: &str, pattern: &str| match pattern.strip_prefix('*') {
        Some(suffix) => actual.ends_with(suffix),
        None => actual.eq_ignore_ascii_case(pattern),
    };
    let halves = actual.split_once('/').zip(pattern.split_once('/'));
    halves.is_some_and(|(own, wanted)| part_fits(own.0, wanted.0) && part_fits(own.1, wanted.1))
}

/// The value of `name=value` or `name="value"` among a header's parameters.
pub(super) fn parameter<'header>(header: &'header str, name: &str) -> Option<&'header str> {
    let mut rest = header.split_once(';')?.1;
    loop {
        let (key, after) = rest.split_once('=')?;
        let (value, after) = match after.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"')?,
            None => after.split_once(';').unwrap_or((after, "")),
        };
        if key.trim_matches([';', ' ', '\t']).eq_ignore_ascii_case(name) {
            return Some(value);
        }
        rest = after;
    }
}
