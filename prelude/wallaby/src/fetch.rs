//! `fetch`: one HTTP request.

use std::sync::{Arc, LazyLock};
use std::time::Duration;

use ureq::Agent;
use ureq::http::header::{ACCEPT, CONTENT_TYPE};
use ureq::http::{Method, Request, Response, request};
use ureq::tls::TlsConfig;

use crate::conversions::display_text;
use crate::elements::entries_to_spread;
use crate::errors::{error_map, failure, range_error};
use crate::{
    Buffer, Error, Key, Operators, Result, Str, Value, attempt, encode_uri_component, output,
    parse_json, stringify_json,
};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(30);
const MOST_BODY_BYTES: u64 = 1 << 30;
const FORM: &str = "application/x-www-form-urlencoded";

static STATUS: Key = Key::new("status");
static DATA: Key = Key::new("data");

static AGENT: LazyLock<Agent> = LazyLock::new(|| {
    #[allow(deprecated, reason = "ring has no post-quantum key exchange, but builds far sooner")]
    let ciphers = Arc::new(rustls::crypto::ring::default_provider());
    Agent::config_builder()
        .http_status_as_error(false)
        .timeout_connect(Some(CONNECT_TIMEOUT))
        .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(ciphers).build())
        .build()
        .new_agent()
});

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
    let read = match response_type.as_deref().unwrap_or("json") {
        "json" => json_or_text,
        "text" => |body: Buffer| body.text().into(),
        "stream" => Value::from,
        other => return Err(range_error(format_args!("`{other}` is not a response type"))),
    };
    let response = send(method, url, data, headers)?;
    let (status, body) = (response.status(), read(response.into_body()));
    if status.is_success() {
        return Ok(body);
    }
    let error = error_map("FetchError", &format_args!("{url} answered {status}"));
    error.put(&STATUS, f64::from(status.as_u16()).into());
    error.put(&DATA, body);
    Err(Error::new(error))
}

fn json_or_text(body: Buffer) -> Value {
    let text = body.text();
    attempt(|| parse_json(&text)).unwrap_or(text.into())
}

fn send(method: &str, url: &str, data: &Value, headers: &Value) -> Result<Response<Buffer>> {
    let method = method.to_ascii_uppercase();
    let mut request = Request::builder().method(method.as_str());
    for (name, value) in entries_to_spread(headers).into_iter().filter(is_given) {
        request = request.header(name.to_text().as_str(), value.to_text().as_str());
    }
    request = with_default(request, ACCEPT.as_str(), "application/json, text/plain, */*");

    // The script may be waiting for a long time.
    output::flush();
    let response =
        if [Method::POST, Method::PUT, Method::PATCH].iter().any(|with_body| *with_body == *method)
        {
            let (request, body) = with_body(request, data)?;
            request.uri(url).body(body).map(|request| AGENT.run(request))
        } else {
            request.uri(with_query(url, data)).body(()).map(|request| AGENT.run(request))
        };
    let received = response.map_err(ureq::Error::from).flatten().and_then(|response| {
        let (head, body) = response.into_parts();
        let bytes = body.into_with_config().limit(MOST_BODY_BYTES).read_to_vec()?;
        Ok(Response::from_parts(head, Buffer(bytes)))
    });
    received.map_err(|error| {
        failure("FetchError", format_args!("cannot fetch {url}: {}", error.into_io()))
    })
}

fn is_given((_, value): &(Value, Value)) -> bool {
    !matches!(value, Value::Null | Value::Blank)
}

fn with_default(request: request::Builder, name: &str, value: &str) -> request::Builder {
    let is_set = request.headers_ref().is_some_and(|headers| headers.contains_key(name));
    if is_set { request } else { request.header(name, value) }
}

/// Strings and buffers are sent as they are; anything else as JSON, unless a form is asked for.
fn with_body(request: request::Builder, data: &Value) -> Result<(request::Builder, Vec<u8>)> {
    let declared = request.headers_ref().and_then(|headers| headers.get(CONTENT_TYPE));
    let is_form = declared.is_some_and(|declared| declared.as_bytes().starts_with(FORM.as_bytes()));
    let (content_type, bytes) = match (data, data.as_native::<Buffer>()) {
        (Value::Null | Value::Blank, _) => return Ok((request, Vec::new())),
        (_, Some(buffer)) => ("application/octet-stream", buffer.0.clone()),
        (Value::Str(text), _) => ("text/plain; charset=utf-8", text.as_str().into()),
        _ if is_form => (FORM, query(data).into()),
        _ => ("application/json", stringify_json(data)?.unwrap_or_default().as_str().into()),
    };
    Ok((with_default(request, CONTENT_TYPE.as_str(), content_type), bytes))
}

fn with_query(url: &str, data: &Value) -> String {
    let url = url.split('#').next().unwrap_or(url);
    match query(data) {
        query if query.is_empty() => url.to_owned(),
        query => format!("{url}{}{query}", if url.contains('?') { '&' } else { '?' }),
    }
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
