//! The HTTP/1.1 client of every dialect. A status such as 404 is an answer, and no error.
//!
//! It stands on `httparse` and `rustls`, not on a client crate. `ureq` asks every proxy for a
//! tunnel, which proxies refuse for plain HTTP; it and the clients built on the `url` crate refuse
//! or rewrite queries that Go sends as they are, and a signed address does not survive that.

mod body;
mod connection;
mod message;
mod proxy;
mod redirect;
mod tls;
mod url;

use std::io::{self, Read};

use flate2::read::{MultiGzDecoder, ZlibDecoder};

use self::message::Headers;
pub use self::url::HttpUrl;

const ENCODING: &str = "Content-Encoding";

/// Whose habits a request follows, where clients differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HttpRules {
    /// Those of Go's `net/http`.
    Go,
    /// Those of JavaScript's `fetch`.
    JavaScript,
}

/// Gives the value of an environment variable as the script sees it.
pub type EnvironmentLookup = fn(&str) -> Option<String>;

/// A request, to be filled in and sent.
pub struct HttpRequest {
    /// Where it goes. After a failure, the address that failed.
    pub url: HttpUrl,
    /// What it carries.
    pub body: Vec<u8>,
    /// Where it learns of proxies and of trusted certificates.
    pub environment: EnvironmentLookup,
    method: String,
    headers: Headers,
}

/// An answer. Reading it gives the body.
pub struct HttpResponse {
    status: u16,
    reason: String,
    headers: Headers,
    body: Box<dyn Read + Send>,
}

impl HttpRequest {
    /// A request without headers or a body.
    pub fn new(method: &str, url: HttpUrl) -> Self {
        Self {
            url,
            body: Vec::new(),
            environment: |name| std::env::var(name).ok(),
            method: method.to_owned(),
            headers: Headers::default(),
        }
    }

    /// Refuses a method that no request line can hold, as sending would.
    pub fn check_method(method: &str) -> io::Result<()> {
        match message::is_token(method) {
            true => Ok(()),
            false => Err(io::Error::other(format!("net/http: invalid method {method:?}"))),
        }
    }

    /// The first value of a header.
    pub fn header(&self, name: &str) -> Option<&[u8]> {
        self.headers.get(name)
    }

    /// Adds a header, also if there is one of that name.
    pub fn add_header(&mut self, name: &str, value: impl AsRef<[u8]>) {
        self.headers.add(name, value.as_ref());
    }

    /// Adds a header unless there is one of that name.
    pub fn default_header(&mut self, name: &str, value: impl AsRef<[u8]>) {
        if self.header(name).is_none() {
            self.add_header(name, value);
        }
    }

    /// Sends the request and follows redirects.
    pub fn send(&mut self) -> io::Result<HttpResponse> {
        Self::check_method(&self.method)?;
        message::validate(&self.headers)?;
        let rules = self.url.rules;
        let asks_for_gzip = self.method != "HEAD"
            && ["Accept-Encoding", "Range"].iter().all(|name| self.header(name).is_none());
        if asks_for_gzip {
            self.add_header("Accept-Encoding", "gzip");
        }
        // The answer may be long in coming.
        crate::output::flush();
        let response = redirect::follow(self)?;
        // Go leaves the decoding to a caller who chose the encoding.
        Ok(if asks_for_gzip || rules != HttpRules::Go { response.decoded()? } else { response })
    }
}

impl HttpResponse {
    /// The status code.
    pub fn status(&self) -> u16 {
        self.status
    }

    /// The server's words for the status, such as `Not Found`.
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// The first value of a header.
    pub fn header(&self, name: &str) -> Option<&[u8]> {
        self.headers.get(name)
    }

    /// Every header, in the order in which they came.
    pub fn headers(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.headers.iter()
    }

    fn decoded(mut self) -> io::Result<Self> {
        let is_gzip = ["gzip", "x-gzip"].iter().any(|name| self.headers.lists(ENCODING, name));
        if !is_gzip && !self.headers.lists(ENCODING, "deflate") {
            return Ok(self);
        }
        // No bytes at all are an empty body, whatever its encoding is said to be.
        let mut first = Vec::new();
        self.body.by_ref().take(1).read_to_end(&mut first)?;
        if !first.is_empty() {
            let encoded = io::Cursor::new(first).chain(self.body);
            self.body = match is_gzip {
                true => Box::new(MultiGzDecoder::new(encoded)),
                false => Box::new(ZlibDecoder::new(encoded)),
            };
            self.headers.remove(&[ENCODING, "Content-Length"]);
        }
        Ok(self)
    }
}

impl Read for HttpResponse {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.body.read(buffer)
    }
}

/// The system's own words for an error, in lower case and without its number.
fn in_words(error: &io::Error) -> String {
    let text = error.to_string();
    text.split_once(" (os error").map_or_else(|| text.clone(), |(words, _)| words.to_lowercase())
}
