//! The request's line and headers.

use hyper::header::HOST;

use super::content::parse_form;
use crate::platform::site::exchange::{Visit, is_host};
use crate::platform::site::settings::Settings;
use crate::{Str, Value};

/// The method, in upper case.
#[doc(alias = "ext.web.method")]
pub fn method() -> Str {
    Visit::current().request.method().as_str().to_ascii_uppercase().into()
}

/// The URL's path as it was sent, with its escapes.
#[doc(alias = "ext.web.path")]
pub fn path() -> Str {
    Visit::current().request.uri().path().into()
}

/// The URL's query, without the `?`.
#[doc(alias = "ext.web.querystring")]
pub fn query_string() -> Str {
    Visit::current().request.uri().query().unwrap_or_default().into()
}

/// The URL's query with its `?`, unless it is empty.
#[doc(alias = "ext.web.search")]
pub fn search() -> Str {
    let query = query_string();
    if query.is_empty() { query } else { Str::from('?') + query }
}

/// The URL's query as a map of strings.
#[doc(alias = "ext.web.query")]
pub fn query() -> Value {
    parse_form(query_string().as_bytes()).into()
}

/// A header of the request; empty if there is none, and joined with commas if there are several.
#[doc(alias = "ext.web.get")]
pub fn header(name: &str) -> Str {
    let name = if name.eq_ignore_ascii_case("referrer") { "referer" } else { name };
    let visit = Visit::current();
    let values = visit.request.headers().get_all(name).iter();
    Vec::from_iter(values.map(|value| String::from_utf8_lossy(value.as_bytes()))).join(", ").into()
}

/// The host with its port.
#[doc(alias = "ext.web.host")]
pub fn host() -> Str {
    let visit = Visit::current();
    let host = forwarded(&visit, "x-forwarded-host").filter(|host| is_host(host));
    host.or_else(|| visit.header(HOST)).unwrap_or_default().into()
}

/// The host without its port.
#[doc(alias = "ext.web.hostname")]
pub fn hostname() -> Str {
    let host = host();
    match host.rsplit_once(':') {
        Some((name, port)) if !port.contains(']') => name.into(),
        _ => host,
    }
}

/// Whether the visitor uses HTTPS, which only a trusted proxy can say.
#[doc(alias = "ext.web.secure")]
pub fn is_secure() -> bool {
    forwarded(&Visit::current(), "x-forwarded-proto") == Some("https")
}

/// `http` or `https`.
#[doc(alias = "ext.web.protocol")]
pub fn protocol() -> &'static str {
    if is_secure() { "https" } else { "http" }
}

/// The protocol and the host.
#[doc(alias = "ext.web.origin")]
pub fn origin() -> Str {
    Str::from(protocol()) + "://" + host()
}

/// The whole URL.
#[doc(alias = "ext.web.href")]
pub fn href() -> Str {
    origin() + path() + search()
}

/// The visitor's address.
#[doc(alias = "ext.web.ip")]
pub fn ip() -> Str {
    let visit = Visit::current();
    let address = forwarded(&visit, "x-forwarded-for").and_then(|text| text.parse().ok());
    address.or(visit.peer).map(|address| Str::of(address.to_canonical())).unwrap_or_default()
}

/// The proxy's own entry, which is the last. A visitor can write any before it.
fn forwarded<'visit>(visit: &'visit Visit, name: &str) -> Option<&'visit str> {
    let header = visit.request.headers().get_all(name).iter().next_back();
    let entries = header.filter(|_| Settings::get().trusts_proxy)?.to_str().ok()?;
    entries.rsplit(',').next().map(str::trim)
}
