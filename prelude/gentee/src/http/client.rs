//! The HTTP functions. As upstream, a status such as 404 is an answer and not an error.

use std::io::{self, Read};

use rustward_prelude::http_client::{HttpRequest, HttpResponse, HttpRules, HttpUrl};
use rustward_prelude::{Gc, Result, Slot, Str};

use super::form::form;
use crate::error::library_error;
use crate::files::{reason, write_whole};
use crate::format::quoted;
use crate::{Buffer, HeadInfo, Map, Obj, environment_variable, to_json};

const CONTENT_TYPE: &str = "Content-Type";

fn prepare(method: &str, url: &str) -> Result<HttpRequest> {
    HttpRequest::check_method(method).map_err(library_error)?;
    let url = HttpUrl::parse(url, HttpRules::Go).map_err(|why| {
        library_error(format_args!("parse {}: {why}", quoted(url.as_bytes(), '"')))
    })?;
    let mut request = HttpRequest::new(method, url);
    request.environment = |name| Some(environment_variable(name).to_string());
    Ok(request)
}

fn send(method: &str, mut request: HttpRequest) -> Result<HttpResponse> {
    request.send().map_err(|error| {
        let (initial, rest) = method.split_at_checked(1).unwrap_or((method, ""));
        let url = quoted(request.url.to_string().as_bytes(), '"');
        library_error(format_args!("{initial}{} {url}: {}", rest.to_lowercase(), reason(&error)))
    })
}

fn get(url: &str) -> Result<HttpResponse> {
    send("GET", prepare("GET", url)?)
}

fn body_of(mut response: HttpResponse) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    response.read_to_end(&mut bytes).map_err(|error| library_error(reason(&error)))?;
    Ok(bytes)
}

/// The body of the answer to a GET request.
#[doc(alias = "HTTPGet")]
pub fn http_get(url: &str) -> Result<Buffer> {
    body_of(get(url)?).map(Buffer::from)
}

/// The body of the answer to a GET request, as text.
#[doc(alias = "HTTPPage")]
pub fn http_page(url: &str) -> Result<Str> {
    Ok(http_get(url)?.to_text())
}

/// Saves the body of the answer to a GET request in a file, and returns its size.
#[doc(alias = "Download")]
pub fn download_file(url: &str, path: impl Into<Str>) -> Result<i64> {
    let mut response = get(url)?;
    let size = write_whole(&path.into(), |mut file| {
        io::copy(&mut response, &mut file).map_err(|error| library_error(reason(&error)))
    })?;
    Ok(size as i64)
}

/// The status, length and type in the answer to a HEAD request.
#[doc(alias = "HeadInfo")]
pub fn http_head(url: &str) -> Result<Gc<HeadInfo>> {
    let response = send("HEAD", prepare("HEAD", url)?)?;
    let header = |name: &str| Str::from_bytes(response.header(name).unwrap_or_default());
    Ok(Gc::new(HeadInfo {
        status: Slot::new(response.status().into()),
        length: Slot::new(header("Content-Length").parse().unwrap_or(0)),
        content_type: Slot::new(header(CONTENT_TYPE)),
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
    let verb = if method.is_empty() { "GET" } else { method };
    let mut request = prepare(verb, url)?;
    for (name, value) in headers.entries() {
        request.add_header(&capitalized(&name), value.as_bytes());
    }
    if parameters.is_filled() {
        let content_type = headers.find(&Str::from(CONTENT_TYPE)).unwrap_or_default();
        if method == "GET" {
            let query = form(&request.url.take_query(), parameters);
            request.url.extend_query(&query);
        } else if content_type.starts_with("application/json") {
            request.body = to_json(&Obj::from_map(parameters)?)?.into();
        } else {
            request.default_header(CONTENT_TYPE, "application/x-www-form-urlencoded");
            request.body = form("", parameters).into();
        }
    }
    Ok(Str::from_bytes(&body_of(send(verb, request)?)?))
}

/// `X-Api-Key` for `x-api-KEY`.
fn capitalized(name: &str) -> String {
    let words = name.split_inclusive('-').map(|word| match word.split_at_checked(1) {
        Some((initial, rest)) => initial.to_ascii_uppercase() + &rest.to_ascii_lowercase(),
        None => word.to_owned(),
    });
    words.collect()
}
