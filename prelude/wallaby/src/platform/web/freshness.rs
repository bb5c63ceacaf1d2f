//! Whether the copy in the visitor's cache is still good.

use httpdate::parse_http_date;
use hyper::header::{CACHE_CONTROL, ETAG, IF_MODIFIED_SINCE, IF_NONE_MATCH, LAST_MODIFIED};
use hyper::{HeaderMap, Method, StatusCode};

use crate::platform::site::exchange::{Reply, Visit};

/// Whether the visitor has the response already, going by its `ETag` or `Last-Modified`.
#[doc(alias = "ext.web.fresh")]
pub fn is_fresh() -> bool {
    let visit = Visit::current();
    Reply::with(|reply| {
        let status = reply.status();
        (status.is_success() || status == StatusCode::NOT_MODIFIED)
            && is_cached(&visit, &reply.headers)
    })
}

/// The opposite of [`is_fresh`].
#[doc(alias = "ext.web.stale")]
pub fn is_stale() -> bool {
    !is_fresh()
}

fn is_cached(visit: &Visit, response: &HeaderMap) -> bool {
    fn bare(tag: &str) -> &str {
        tag.trim().trim_start_matches("W/")
    }

    let reloads = visit.header(CACHE_CONTROL).is_some_and(|control| control.contains("no-cache"));
    if reloads || !matches!(*visit.request.method(), Method::GET | Method::HEAD) {
        return false;
    }
    let own = |name| response.get(name)?.to_str().ok();
    if let Some(tags) = visit.header(IF_NONE_MATCH) {
        return tags == "*" || tags.split(',').any(|tag| Some(bare(tag)) == own(ETAG).map(bare));
    }
    let moment = |text: Option<&str>| parse_http_date(text?).ok();
    let moments = moment(own(LAST_MODIFIED)).zip(moment(visit.header(IF_MODIFIED_SINCE)));
    moments.is_some_and(|(changed, cached)| changed <= cached)
}
