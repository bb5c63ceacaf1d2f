//! `fetch`: one HTTP request.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_8};
use rustward_prelude::http_client::{HttpRequest, HttpResponse, HttpRules, HttpUrl};

use crate::conversions::display_text;
use crate::elements::entries_to_spread;
use crate::errors::{error_map, failure, range_error};
use crate::{
    Buffer, Error, Key, Operators, Result, Str, Value, attempt, encode_uri_component, parse_json,
    stringify_json,
};

const CONTENT_TYPE: &str = "Content-Type";
const MOST_BODY_BYTES: u64 = 1 << 30;
const FORM: &str = "application/x-www-form-urlencoded";

static STATUS: Key = Key::new("status");
static DATA: Key = Key::new("data");

/// Sends a request and gives the body of the response, read as `json`, `text` or `stream`.
///
/// `data` is the body of a `post`, `put` or `patch`, and the query of any other request. A status
/// outside 200 to 299 is an error that has the `status` and the body as `data`.
#[doc(alias = "std.global.fetch")]
pub fn fetch(
    method: &str,
    url: &str,
    data: &Value,
    headers: &Value,
    response_type: Option<Str>,
) -> Result<Value> {
    let read: fn(&HttpResponse, Vec<u8>) -> Value = match response_type.as_deref() {
        None | Some("json") => |response, body| json_or_text(decode(response, &body)),
        Some("text") => |response, body| decode(response, &body).into(),
        Some("stream") => |_, body| Buffer(body).into(),
        Some(other) => return Err(range_error(format_args!("`{other}` is not a response type"))),
    };
    let address = HttpUrl::parse(url, HttpRules::JavaScript)
        .map_err(|why| failure("FetchError", format_args!("cannot fetch {url}: {why}")))?;
    let mut request = prepare(method, address.clone(), data, headers)?;
    let (response, body) = receive(&mut request)
        .map_err(|why| failure("FetchError", format_args!("cannot fetch {address}: {why}")))?;
    let (status, body) = (response.status(), read(&response, body));
    if (200..300).contains(&status) {
        return Ok(body);
    }
    let message = format!("{address} answered {status} {}", response.reason());
    let error = error_map("FetchError", &message.trim_end());
    error.put(&STATUS, f64::from(status).into());
    error.put(&DATA, body);
    Err(Error::new(error))
}

/// A byte-order mark says how the text is encoded, or else the `charset` does.
fn decode(response: &HttpResponse, body: &[u8]) -> Str {
    let kind = String::from_utf8_lossy(response.header(CONTENT_TYPE).unwrap_or_default());
    let mut parameters = kind.split(';').filter_map(|parameter| parameter.split_once('='));
    let charset = parameters.find(|(name, _)| name.trim().eq_ignore_ascii_case("charset"));
    let encoding =
        charset.and_then(|(_, label)| Encoding::for_label(label.replace('"', "").as_bytes()));
    encoding.unwrap_or(UTF_8).decode(body).0.into()
}

fn json_or_text(text: Str) -> Value {
    attempt(|| parse_json(&text)).unwrap_or(text.into())
}

fn prepare(method: &str, url: HttpUrl, data: &Value, headers: &Value) -> Result<HttpRequest> {
    let method = method.to_ascii_uppercase();
    let mut request = HttpRequest::new(&method, url);
    for (name, value) in entries_to_spread(headers).into_iter().filter(is_given) {
        request.add_header(&name.to_text(), value.to_text().as_str());
    }
    request.default_header("Accept", "application/json, text/plain, */*");
    if matches!(method.as_str(), "POST" | "PUT" | "PATCH") {
        set_body(&mut request, data)?;
    } else {
        request.url.extend_query(&query(data));
    }
    Ok(request)
}

fn receive(request: &mut HttpRequest) -> io::Result<(HttpResponse, Vec<u8>)> {
    let (mut response, mut body) = (request.send()?, Vec::new());
    if response.by_ref().take(MOST_BODY_BYTES + 1).read_to_end(&mut body)? as u64 > MOST_BODY_BYTES
    {
        return Err(io::Error::other("the body is larger than 1 GiB"));
    }
    Ok((response, body))
}

fn is_given((_, value): &(Value, Value)) -> bool {
    !matches!(value, Value::Null | Value::Blank)
}

/// Strings and buffers are sent as they are; anything else as JSON, unless a form is asked for.
fn set_body(request: &mut HttpRequest, data: &Value) -> Result<()> {
    let declared = request.header(CONTENT_TYPE).unwrap_or_default().to_ascii_lowercase();
    let (content_type, bytes) = match (data, data.as_native::<Buffer>()) {
        (Value::Null | Value::Blank, _) => return Ok(()),
        (_, Some(buffer)) => ("application/octet-stream", buffer.0.clone()),
        (Value::Str(text), _) => ("text/plain; charset=utf-8", text.as_str().into()),
        _ if declared.starts_with(FORM.as_bytes()) => (FORM, query(data).into()),
        _ => ("application/json", stringify_json(data)?.unwrap_or_default().as_str().into()),
    };
    request.default_header(CONTENT_TYPE, content_type);
    request.body = bytes;
    Ok(())
}

/// `a=1&b=2`. An array repeats its key, and a string is taken for a finished query.
fn query(data: &Value) -> String {
    if let Value::Str(finished) = data {
        return finished.to_string();
    }
    let mut pairs = Vec::new();
    for (name, value) in entries_to_spread(data).into_iter().filter(is_given) {
        let name = encode_uri_component(&name.to_text());
        for item in value.as_list().map_or_else(|| vec![value.clone()], |items| items.to_vec()) {
            pairs.push(format!("{name}={}", encode_uri_component(&display_text(&item))));
        }
    }
    pairs.join("&")
}
