//! Following redirects: what becomes of the method, the body and the credentials.

use std::io;

use percent_encoding::{CONTROLS, percent_encode};

use super::message::exchange;
use super::{HttpRequest, HttpResponse, HttpRules, HttpUrl};

const CREDENTIALS: &[&str] =
    &["Authorization", "Proxy-Authorization", "WWW-Authenticate", "Cookie", "Cookie2", "Host"];
const ABOUT_THE_BODY: &[&str] =
    &["Content-Type", "Content-Encoding", "Content-Language", "Content-Location"];

/// Sends the request, and sends it on until the answer is no redirect.
pub(super) fn follow(request: &mut HttpRequest) -> io::Result<HttpResponse> {
    let is_go = request.url.rules == HttpRules::Go;
    let names_referrer = is_go && request.header("Referer").is_none();
    let limit = if is_go { 10 } else { 21 };
    for _ in 0..limit {
        let response = exchange(request)?;
        let (301..=303 | 307 | 308, Some(location @ [_, ..])) =
            (response.status, response.header("Location"))
        else {
            return Ok(response);
        };
        let location = percent_encode(location, CONTROLS).to_string();
        let target = request.url.resolve(&location).map_err(|why| {
            io::Error::other(format!("failed to parse Location header {location:?}: {why}"))
        })?;
        if becomes_get(request, response.status) {
            request.method = "GET".to_owned();
            request.body.clear();
            // Go goes on describing the body that it has dropped.
            request.headers.remove(if is_go { &[] } else { ABOUT_THE_BODY });
        }
        if !may_share_credentials(&request.url, &target) {
            request.headers.remove(CREDENTIALS);
        }
        if names_referrer {
            request.headers.remove(&["Referer"]);
            if target.is_secure() || !request.url.is_secure() {
                request.add_header("Referer", request.url.without_user());
            }
        }
        request.url = target;
    }
    Err(io::Error::other(format!("stopped after {limit} redirects")))
}

fn becomes_get(request: &HttpRequest, status: u16) -> bool {
    match status {
        _ if request.method == "HEAD" => false,
        301 | 302 => request.url.rules == HttpRules::Go || request.method == "POST",
        _ => status == 303,
    }
}

/// Only with the same server, or with its secure side.
fn may_share_credentials(from: &HttpUrl, to: &HttpUrl) -> bool {
    let is_same = (&from.scheme, from.port()) == (&to.scheme, to.port());
    let is_upgrade = from.port() == 80 && to.is_secure() && to.port() == 443;
    from.host == to.host && (is_same || is_upgrade)
}
