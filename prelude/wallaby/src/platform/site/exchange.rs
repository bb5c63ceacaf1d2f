//! The request that this thread is answering, and the response as the page has it so far.

use std::cell::RefCell;
use std::net::IpAddr;
use std::rc::Rc;

use hyper::header::{
    AsHeaderName, CONTENT_LENGTH, CONTENT_TYPE, HeaderValue, TRANSFER_ENCODING,
    X_CONTENT_TYPE_OPTIONS,
};
use hyper::{HeaderMap, Method, Request, Response, StatusCode};

use super::body::Body;

pub const PLAIN_TEXT: &str = "text/plain; charset=utf-8";

thread_local! {
    static VISIT: RefCell<Option<Rc<Visit>>> = const { RefCell::new(None) };
    static REPLY: RefCell<Reply> = RefCell::default();
}

/// A request that has arrived whole.
#[derive(Default)]
pub struct Visit {
    pub request: Request<Vec<u8>>,
    pub peer: Option<IpAddr>,
}

impl Visit {
    pub fn current() -> Rc<Self> {
        VISIT.with_borrow(Option::clone).unwrap_or_default()
    }

    /// The first header of this name, if it is ASCII.
    pub fn header(&self, name: impl AsHeaderName) -> Option<&str> {
        self.request.headers().get(name)?.to_str().ok()
    }
}

/// A response in the making.
#[derive(Default)]
pub struct Reply {
    /// None until the page chooses one.
    pub status: Option<StatusCode>,
    pub headers: HeaderMap,
    /// The body, and the media type that it has unless the page names another.
    pub body: Option<(Body, HeaderValue)>,
    /// Whether the status and the headers can no longer change.
    pub is_flushed: bool,
}

impl Reply {
    pub fn with<T>(action: impl FnOnce(&mut Self) -> T) -> T {
        REPLY.with_borrow_mut(action)
    }

    /// Changes the status or the headers, unless it is too late.
    pub fn change_head(change: impl FnOnce(&mut Self)) {
        Self::with(|reply| {
            if !reply.is_flushed {
                change(reply);
            }
        });
    }

    /// The status that it would have now.
    pub fn status(&self) -> StatusCode {
        let implied = if self.body.is_some() { StatusCode::OK } else { StatusCode::NOT_FOUND };
        self.status.unwrap_or(implied)
    }

    /// A response that says no more than its status.
    pub(super) fn bare(status: StatusCode) -> Response<Body> {
        Self { status: Some(status), ..Self::default() }.finish()
    }

    pub(super) fn finish(self) -> Response<Body> {
        let status = self.status();
        let mut headers = self.headers;
        let body = if matches!(status.as_u16(), 204 | 205 | 304) {
            headers.remove(CONTENT_TYPE);
            Body::default()
        } else {
            let (body, media_type) = self.body.unwrap_or_else(|| {
                let reason = status.canonical_reason().unwrap_or(status.as_str());
                (Vec::from(reason).into(), HeaderValue::from_static(PLAIN_TEXT))
            });
            headers.entry(CONTENT_TYPE).or_insert(media_type);
            body
        };
        headers.entry(X_CONTENT_TYPE_OPTIONS).or_insert(HeaderValue::from_static("nosniff"));
        let mut response = Response::new(body);
        (*response.status_mut(), *response.headers_mut()) = (status, headers);
        response
    }
}

/// Runs `page` for `visit`, and gives what it has made of the response.
pub(super) fn during<T>(visit: &Rc<Visit>, page: impl FnOnce() -> T) -> (T, Reply) {
    VISIT.set(Some(Rc::clone(visit)));
    let outcome = page();
    VISIT.set(None);
    let mut reply = REPLY.take();
    // Only the server knows how a body is framed. A wrong length would run into the next response.
    reply.headers.remove(TRANSFER_ENCODING);
    if reply.body.is_some() || visit.request.method() != Method::HEAD {
        reply.headers.remove(CONTENT_LENGTH);
    }
    (outcome, reply)
}

/// Whether the text has only the characters of a host and a port.
pub fn is_host(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-_:[]".contains(&byte))
}
