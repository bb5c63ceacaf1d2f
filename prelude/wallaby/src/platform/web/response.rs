//! The response's status, headers and body. Nothing is sent before the request has ended.

use std::time::{Duration, UNIX_EPOCH};

use hyper::StatusCode;
use hyper::header::{CONTENT_TYPE, HeaderName, HeaderValue};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::media_types::{self, BINARY};
use super::request::{header, origin};
use crate::conversions::instant_of;
use crate::errors::{failure, range_error};
use crate::platform::site::exchange::{PLAIN_TEXT, Reply};
use crate::{
    Buffer, List, Operand, Operators, Result, Str, Value, encode_uri_component, stringify_json,
};

const HTML: &str = "text/html; charset=utf-8";
const JSON: &str = "application/json; charset=utf-8";

/// The last moment that HTTP can spell: the end of the year 9999.
const LAST_MILLISECOND: f64 = 253_402_300_799_000.0;

/// What cannot stand in a URL as it is.
const URL: &AsciiSet =
    &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'\\').add(b'`').add(b'{').add(b'}');

/// Sets the body: a string as HTML or plain text, a buffer as it is, and other values as JSON.
#[doc(alias = "ext.web.body")]
pub fn body(content: impl Operand) -> Result {
    set_body(&content.operand())
}

fn set_body(content: &Value) -> Result {
    let (bytes, media_type): (Vec<u8>, _) = match (content, content.as_native()) {
        (Value::Null | Value::Blank, _) => {
            Reply::change_head(|reply| _ = reply.status.get_or_insert(StatusCode::NO_CONTENT));
            (Vec::new(), PLAIN_TEXT)
        }
        (_, Some(Buffer(bytes))) => (bytes.clone(), BINARY),
        (Value::Str(_) | Value::Native(_), _) => {
            let text = content.to_text();
            let is_html = text.trim_start_matches(crate::conversions::is_space).starts_with('<');
            (text.as_str().into(), if is_html { HTML } else { PLAIN_TEXT })
        }
        _ => (stringify_json(content)?.unwrap_or_default().as_str().into(), JSON),
    };
    Reply::with(|reply| reply.body = Some((bytes.into(), HeaderValue::from_static(media_type))));
    Ok(())
}

/// Sets the status, which is otherwise 200 with a body and 404 without.
#[doc(alias = "ext.web.set_status")]
pub fn set_status(code: f64) -> Result {
    let status =
        StatusCode::from_u16(code as u16).ok().filter(|_| code >= 200.0 && code.fract() == 0.0);
    let status = status.ok_or_else(|| range_error(format_args!("{code} is not a status")))?;
    Reply::change_head(|reply| reply.status = Some(status));
    Ok(())
}

/// The status that the response has so far.
#[doc(alias = "ext.web.get_status")]
pub fn status() -> f64 {
    Reply::with(|reply| reply.status().as_u16().into())
}

/// The usual words for that status.
#[doc(alias = "ext.web.get_status_message")]
pub fn status_message() -> &'static str {
    Reply::with(|reply| reply.status().canonical_reason().unwrap_or_default())
}

/// Sets a header; an array sets it once for each element.
#[doc(alias = "ext.web.set")]
pub fn set_header(name: &str, value: impl Operand) -> Result {
    add_headers(name, &value.operand(), true)
}

/// Adds a header, beside any of the same name.
#[doc(alias = "ext.web.append")]
pub fn append_header(name: &str, value: impl Operand) -> Result {
    add_headers(name, &value.operand(), false)
}

fn add_headers(name: &str, value: &Value, replaces: bool) -> Result {
    let invalid =
        |part| failure("TypeError", format_args!("the header {name:?} has an invalid {part}"));
    let name = HeaderName::from_bytes(name.as_bytes()).map_err(|_| invalid("name"))?;
    let values = value.as_list().map_or_else(|| vec![value.clone()], List::to_vec);
    let values = values.iter().map(|one| HeaderValue::from_bytes(one.to_text().as_bytes()));
    let values: Vec<_> = values.collect::<Result<_, _>>().map_err(|_| invalid("value"))?;
    Reply::change_head(|reply| {
        if replaces {
            reply.headers.remove(&name);
        }
        for value in values {
            reply.headers.append(&name, value);
        }
    });
    Ok(())
}

/// Whether the response has this header.
#[doc(alias = "ext.web.has")]
pub fn has_header(name: &str) -> bool {
    let is_type = name.eq_ignore_ascii_case(CONTENT_TYPE.as_str());
    Reply::with(|reply| reply.headers.contains_key(name) || (is_type && reply.body.is_some()))
}

/// Sets the `Content-Type`, from a media type or an extension.
#[doc(alias = "ext.web.set_content_type")]
pub fn set_content_type(name: &str) -> Result {
    set_header("content-type", media_types::content_type(name))
}

/// Sets the `Content-Length` of an answer to `HEAD`. A body always goes out with its true length.
#[doc(alias = "ext.web.set_length")]
pub fn set_length(bytes: f64) -> Result {
    set_header("content-length", (bytes as u64).to_string())
}

/// Sets the `ETag`, with quotes if it has none.
#[doc(alias = "ext.web.set_etag")]
pub fn set_etag(tag: &str) -> Result {
    let quote = if tag.starts_with('"') || tag.starts_with("W/\"") { "" } else { "\"" };
    set_header("etag", format!("{quote}{tag}{quote}"))
}

/// Sets `Last-Modified`, from a date, its milliseconds or the header's text.
#[doc(alias = "ext.web.set_last_modified")]
pub fn set_last_modified(moment: impl Operand) -> Result {
    let moment = moment.operand();
    let Some(milliseconds) = instant_of(&moment).or(moment.as_number()) else {
        return set_header("last-modified", &*moment);
    };
    let since_1970 = Duration::from_millis(milliseconds.min(LAST_MILLISECOND) as u64);
    set_header("last-modified", httpdate::fmt_http_date(UNIX_EPOCH + since_1970))
}

/// Has the browser save the body, as a file of this name if one is given.
#[doc(alias = "ext.web.attachment")]
pub fn attachment(path: Option<Str>) -> Result {
    let Some(name) = path.as_deref().and_then(|path| path.rsplit('/').next()) else {
        return set_header("content-disposition", "attachment");
    };
    let plain = name.replace(|one| !matches!(one, ' '..='~') || one == '"' || one == '\\', "_");
    let mut disposition = format!("attachment; filename=\"{plain}\"");
    if plain != name {
        let escaped = encode_uri_component(name).replace('\'', "%27");
        disposition += &format!("; filename*=UTF-8''{escaped}");
    }
    set_header("content-disposition", disposition)?;
    set_content_type(name)
}

/// Sends the visitor to `url`. `back` is the page of this site that they came from, or else `/`.
#[doc(alias = "ext.web.redirect")]
pub fn redirect(url: &str) -> Result {
    redirect_or(url, None)
}

/// The same, with another place to go if there is no way back.
#[doc(alias = "ext.web.redirect")]
pub fn redirect_or(url: &str, otherwise: Option<Str>) -> Result {
    let referrer = header("referer");
    let url = match url {
        "back" if referrer.starts_with(&*(origin() + '/')) => &referrer,
        "back" => otherwise.as_deref().unwrap_or("/"),
        url => url,
    };
    let location = utf8_percent_encode(url, URL).to_string();
    set_header("location", &location)?;
    if !matches!(status() as u16, 300..=303 | 307 | 308) {
        set_status(302.0)?;
    }
    body(format!("Redirecting to {location}."))
}

/// Fixes the status and the headers: later changes to them are ignored.
#[doc(alias = "ext.web.flush_headers")]
pub fn flush_headers() {
    Reply::change_head(|reply| (reply.status, reply.is_flushed) = (Some(reply.status()), true));
}

/// Whether [`flush_headers`] has been called.
#[doc(alias = "ext.web.has_header_sent")]
pub fn has_header_sent() -> bool {
    Reply::with(|reply| reply.is_flushed)
}
