//! The body of the request.

use hyper::header::{CONTENT_LENGTH, CONTENT_TYPE};
use percent_encoding::percent_decode;

use super::media_types::{self, FORM, MULTIPART};
use super::uploads::Form;
use crate::platform::http_error;
use crate::platform::site::exchange::Visit;
use crate::{Buffer, Global, List, Object, Operators, Result, Value, attempt, parse_json};

/// Deeper JSON would cost a visitor two bytes a level, and us a frame of stack.
const MOST_JSON_DEPTH: usize = 100;

/// The body once it is parsed, so that every page of a request has the same map.
static BODY: Global<Value> = Global::new();

/// The body: JSON or a form as values, other text as a string, and anything else as a buffer.
#[doc(alias = "ext.web.request_body")]
pub fn request_body() -> Result<Value> {
    if BODY.get().is_null() {
        BODY.set(parse(&Visit::current())?);
    }
    Ok(BODY.get())
}

/// The uploaded files by their fields. Each has a `name`, a `type`, a `size` and its `content`.
#[doc(alias = "ext.web.files")]
pub fn files() -> Result<Value> {
    let visit = Visit::current();
    let header = visit.header(CONTENT_TYPE).unwrap_or_default();
    if media_types::essence(header) != MULTIPART {
        return Ok(Object::new().into());
    }
    Ok(Form::parse(header, visit.request.body())?.files.into())
}

/// The first of the types that the body has; `false` if none, and `null` if there is no body.
#[doc(alias = "ext.web.is")]
pub fn is(rest: &List) -> Value {
    let visit = Visit::current();
    if visit.request.body().is_empty() && visit.header(CONTENT_LENGTH).is_none() {
        return Value::Blank;
    }
    let Some(actual) = visit.header(CONTENT_TYPE).map(media_types::essence) else {
        return false.into();
    };
    let patterns =
        rest.items().flat_map(|one| one.as_list().map_or(vec![one.clone()], List::to_vec));
    match patterns.map(|one| one.to_text()).find(|one| media_types::fits(&actual, one)) {
        Some(pattern) if !pattern.contains('*') && !pattern.starts_with('+') => pattern.into(),
        None if !rest.is_empty() => false.into(),
        _ => actual.into(),
    }
}

fn parse(visit: &Visit) -> Result<Value> {
    let (bytes, header) = (visit.request.body(), visit.header(CONTENT_TYPE).unwrap_or_default());
    let text = || Value::from(&*String::from_utf8_lossy(bytes));
    Ok(match media_types::essence(header).as_str() {
        _ if bytes.is_empty() => Object::new().into(),
        FORM => parse_form(bytes).into(),
        MULTIPART => Form::parse(header, bytes)?.fields.into(),
        json if json == "application/json" || json.ends_with("+json") => read_json(bytes)?,
        // A browser's `fetch` sends a string as plain text unless it is told better.
        "" | "text/plain" if matches!(bytes[0], b'{' | b'[') => {
            attempt(|| read_json(bytes)).unwrap_or_else(|_| text())
        }
        other if other.is_empty() || other.starts_with("text/") => text(),
        _ => Buffer(bytes.clone()).into(),
    })
}

fn read_json(bytes: &[u8]) -> Result<Value> {
    let text = str::from_utf8(bytes).ok().filter(|_| nesting(bytes) <= MOST_JSON_DEPTH);
    let value = text.and_then(|text| attempt(|| parse_json(text)).ok());
    value.ok_or_else(|| http_error(400, "the body is not JSON, or is nested too deeply"))
}

fn nesting(json: &[u8]) -> usize {
    let (mut depth, mut deepest, mut in_string) = (0_usize, 0, false);
    let mut bytes = json.iter();
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => in_string = !in_string,
            b'\\' => _ = bytes.next(),
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

/// `a=1&b=2` as a map of strings. Of two fields with one name, the later counts.
pub(super) fn parse_form(form: &[u8]) -> Object {
    let decoded = |part: Option<&[u8]>| {
        let spaced = part.into_iter().flatten().map(|&byte| if byte == b'+' { b' ' } else { byte });
        Value::from(&*percent_decode(&Vec::from_iter(spaced)).decode_utf8_lossy())
    };
    let fields = form.split(|&byte| byte == b'&').filter(|field| !field.is_empty());
    let entry = |field: &[u8]| {
        let mut parts = field.splitn(2, |&byte| byte == b'=');
        (decoded(parts.next()), decoded(parts.next()))
    };
    fields.map(entry).collect()
}
