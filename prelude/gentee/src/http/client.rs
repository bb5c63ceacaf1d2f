//! An HTTP client. As upstream, a status such as 404 is an answer and not an error.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::sync::{Arc, LazyLock};

use rustward_prelude::{Gc, Result, Slot, Str, output};
use ureq::http::{Request, Response};
use ureq::tls::TlsConfig;
use ureq::{Agent, Body};

use crate::error::library_error;
use crate::files::{Doing, reason};
use crate::{Buffer, HeadInfo, Map, Obj, to_json};

const CONTENT_TYPE: &str = "Content-Type";

static AGENT: LazyLock<Agent> = LazyLock::new(|| {
    #[allow(deprecated, reason = "ring has no post-quantum key exchange, but builds far sooner")]
    let ciphers = Arc::new(rustls::crypto::ring::default_provider());
    Agent::config_builder()
        .http_status_as_error(false)
        .allow_non_standard_methods(true)
        .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(ciphers).build())
        .build()
        .new_agent()
});

fn send(
    method: &str,
    url: &str,
    headers: &[(Str, Str)],
    body: Option<String>,
) -> Result<Response<Body>> {
    let request =
        headers.iter().fold(Request::builder().method(method).uri(url), |request, header| {
            request.header(header.0.as_bytes(), header.1.as_bytes())
        });
    output::flush();
    let response = match body {
        Some(body) => request.body(body).map(|request| AGENT.run(request)),
        None => request.body(()).map(|request| AGENT.run(request)),
    };
    response.map_err(ureq::Error::from).and_then(|response| response).map_err(|error| {
        let (initial, rest) = method.split_at_checked(1).unwrap_or((method, ""));
        let reason = reason(&error.into_io());
        library_error(format_args!("{initial}{} {url:?}: {reason}", rest.to_lowercase()))
    })
}

fn body_of(response: Response<Body>, url: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    response.into_body().into_reader().read_to_end(&mut bytes).doing("read", url)?;
    Ok(bytes)
}

/// The body of the answer to a GET request.
#[doc(alias = "HTTPGet")]
pub fn http_get(url: &str) -> Result<Buffer> {
    body_of(send("GET", url, &[], None)?, url).map(Buffer::from)
}

/// The body of the answer to a GET request, as text.
#[doc(alias = "HTTPPage")]
pub fn http_page(url: &str) -> Result<Str> {
    Ok(http_get(url)?.to_text())
}

/// Saves the body of the answer to a GET request in a file, and returns its size.
#[doc(alias = "Download")]
pub fn download(url: &str, path: &str) -> Result<i64> {
    let mut body = send("GET", url, &[], None)?.into_body().into_reader();
    let mut file = std::fs::File::create(path).doing("open", path)?;
    Ok(io::copy(&mut body, &mut file).doing("download", url)? as i64)
}

/// The status, length and type in the answer to a HEAD request.
#[doc(alias = "HeadInfo")]
pub fn http_head(url: &str) -> Result<Gc<HeadInfo>> {
    // A compressed answer would state the length of something else.
    let headers = [(Str::from("Accept-Encoding"), Str::from("identity"))];
    let response = send("HEAD", url, &headers, None)?;
    let header = |name: &str| {
        response.headers().get(name).and_then(|value| value.to_str().ok()).unwrap_or_default()
    };
    Ok(Gc::new(HeadInfo {
        status: Slot::new(response.status().as_u16().into()),
        length: Slot::new(header("Content-Length").parse().unwrap_or(0)),
        content_type: Slot::new(Str::from(header(CONTENT_TYPE))),
    }))
}

/// Sends a request and returns the answer's body. The parameters go in the query of a GET, and
/// otherwise in the body: as JSON if the `Content-Type` header says so, else as a form.
#[doc(alias = "HTTPRequest")]
pub fn http_request(
    url: &str,
    method: &str,
    parameters: &Map<Str>,
    headers: &Map<Str>,
) -> Result<Str> {
    let method = if method.is_empty() { "GET" } else { method };
    let content_type = headers.find(&Str::from(CONTENT_TYPE));
    let mut headers = headers.entries();
    let mut url = url.to_owned();
    let mut body = None;
    if parameters.is_filled() {
        match content_type {
            _ if method == "GET" => url = with_query(&url, parameters),
            Some(kind) if kind.as_str().starts_with("application/json") => {
                body = Some(to_json(&Obj::from_map(parameters)?)?);
            }
            Some(_) => body = Some(form("", parameters)),
            None => {
                headers.push((CONTENT_TYPE.into(), "application/x-www-form-urlencoded".into()));
                body = Some(form("", parameters));
            }
        }
    }
    let body = body.or_else(|| matches!(method, "POST" | "PUT" | "PATCH").then(String::new));
    Ok(Str::from_bytes(&body_of(send(method, &url, &headers, body)?, &url)?))
}

fn with_query(url: &str, parameters: &Map<Str>) -> String {
    let url = url.split_once('#').map_or(url, |(before, _)| before);
    let (page, query) = url.split_once('?').unwrap_or((url, ""));
    format!("{page}?{}", form(query, parameters))
}

/// The pairs of `query` and the parameters, encoded and in the order of their names.
fn form(query: &str, parameters: &Map<Str>) -> String {
    let added = parameters.entries().into_iter();
    let added = added.map(|(name, value)| (name.to_string(), value.to_string()));
    let mut fields: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (name, value) in form_urlencoded::parse(query.as_bytes()).into_owned().chain(added) {
        fields.entry(name).or_default().push(value);
    }
    let pairs = fields.iter().flat_map(|(name, values)| values.iter().map(move |one| (name, one)));
    form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
}
