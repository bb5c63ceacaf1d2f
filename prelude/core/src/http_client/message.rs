//! One request and its answer, as they pass over a connection.

use std::io::{self, BufRead, ErrorKind, Read, Write};

use super::body::Body;
use super::connection::Connection;
use super::{HttpRequest, HttpResponse, HttpRules, HttpUrl, proxy};

const LONGEST_HEAD: u64 = 1 << 20;

/// Names are compared without regard to case.
#[derive(Clone, Default)]
pub(super) struct Headers(Vec<(String, Vec<u8>)>);

impl Headers {
    pub(super) fn iter(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_slice()))
    }

    pub(super) fn get(&self, name: &str) -> Option<&[u8]> {
        self.iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }

    /// Whether `word` is among the values of a header, which commas separate.
    pub(super) fn lists(&self, name: &str, word: &str) -> bool {
        let named = self.iter().filter(|(own, _)| own.eq_ignore_ascii_case(name));
        let mut words = named.flat_map(|(_, value)| value.split(|&byte| byte == b','));
        words.any(|own| own.trim_ascii().eq_ignore_ascii_case(word.as_bytes()))
    }

    pub(super) fn add(&mut self, name: &str, value: &[u8]) {
        self.0.push((name.to_owned(), value.to_vec()));
    }

    pub(super) fn remove(&mut self, names: &[&str]) {
        self.0.retain(|(own, _)| !names.iter().any(|name| own.eq_ignore_ascii_case(name)));
    }

    fn add_default(&mut self, name: &str, value: Option<impl AsRef<[u8]>>) {
        if let Some(value) = value.filter(|_| self.get(name).is_none()) {
            self.add(name, value.as_ref());
        }
    }
}

/// An answer up to its body.
pub(super) struct Head {
    pub status: u16,
    pub reason: String,
    pub headers: Headers,
    pub keeps_alive: bool,
}

pub(super) fn is_token(text: &str) -> bool {
    let fits = |byte: u8| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte);
    !text.is_empty() && text.bytes().all(fits)
}

/// Refuses what would let a value pass for another header, or for another request.
pub(super) fn validate(headers: &Headers) -> io::Result<()> {
    let refuse = |what: String| Err(io::Error::other(format!("net/http: invalid {what}")));
    for (name, value) in headers.iter() {
        if !is_token(name) {
            return refuse(format!("header field name {name:?}"));
        }
        if value.iter().any(|&byte| byte.is_ascii_control() && byte != b'\t') {
            return refuse(format!("header field value for {name:?}"));
        }
    }
    Ok(())
}

/// Sends a request once, and reads the answer up to its body.
pub(super) fn exchange(request: &HttpRequest) -> io::Result<HttpResponse> {
    let HttpRequest { url, method, environment, .. } = request;
    if !matches!(url.scheme.as_str(), "http" | "https") {
        return Err(io::Error::other(format!("unsupported protocol scheme {:?}", url.scheme)));
    }
    if url.host.is_empty() {
        return Err(io::Error::other("http: no Host in request URL"));
    }
    let proxy = proxy::for_url(url, *environment)?;
    // A secure request goes through a tunnel, of which the server knows nothing.
    let message = encode(request, proxy.as_ref().filter(|_| !url.is_secure()));
    if let Some(mut connection) = Connection::reuse(url, proxy.as_ref()) {
        match transmit(&mut connection, &message) {
            Ok(()) => return receive(connection, request),
            // The server may have closed it just now. Only a harmless request is sent again.
            Err(_) if matches!(method.as_str(), "GET" | "HEAD" | "OPTIONS") => {}
            Err(error) => return Err(error),
        }
    }
    let mut connection = Connection::open(url, proxy.as_ref(), *environment)?;
    transmit(&mut connection, &message)?;
    receive(connection, request)
}

fn encode(request: &HttpRequest, proxy: Option<&HttpUrl>) -> Vec<u8> {
    let HttpRequest { url, method, body, .. } = request;
    let is_go = url.rules == HttpRules::Go;
    let mut headers = request.headers.clone();
    let host = request.header("Host").filter(|_| !is_go).unwrap_or(url.authority.as_bytes());
    headers.remove(&["Host", "Content-Length", "Transfer-Encoding"]);
    headers.0.insert(0, ("Host".to_owned(), host.to_vec()));
    headers.add_default("User-Agent", Some(if is_go { "Go-http-client/1.1" } else { "rustward" }));
    headers.add_default("Authorization", url.basic_authorization());
    headers.add_default("Proxy-Authorization", proxy.and_then(HttpUrl::basic_authorization));
    let has_body = !body.is_empty() || matches!(method.as_str(), "POST" | "PUT" | "PATCH");
    headers.add_default("Content-Length", has_body.then(|| body.len().to_string()));

    let target = if proxy.is_some() { url.without_user() } else { url.target() };
    let mut message = format!("{method} {target} HTTP/1.1\r\n").into_bytes();
    for (name, value) in headers.iter() {
        message.extend([name.as_bytes(), b": ", value.trim_ascii(), b"\r\n"].concat());
    }
    message.extend(b"\r\n");
    message.extend(body);
    message
}

/// Succeeds once the answer begins, which it may do before the server has taken the whole request.
fn transmit(connection: &mut Connection, message: &[u8]) -> io::Result<()> {
    let stream = connection.stream.get_mut();
    let written = stream.write_all(message).and_then(|()| stream.flush());
    match connection.stream.fill_buf() {
        Ok([_, ..]) => Ok(()),
        Err(error) if error.kind() != ErrorKind::UnexpectedEof => written.and(Err(error)),
        _ => written.and(Err(io::Error::other("EOF"))),
    }
}

fn receive(mut connection: Connection, request: &HttpRequest) -> io::Result<HttpResponse> {
    let mut head = read_head(&mut connection.stream)?;
    while matches!(head.status, 100 | 102..200) {
        head = read_head(&mut connection.stream)?;
    }
    head.keeps_alive &= !request.headers.lists("Connection", "close");
    let body = Box::new(Body::new(connection, &head, &request.method)?);
    Ok(HttpResponse { status: head.status, reason: head.reason, headers: head.headers, body })
}

/// Reads lines up to an empty one.
pub(super) fn read_block(reader: &mut impl BufRead) -> io::Result<Vec<u8>> {
    let (mut reader, mut block) = (reader.take(LONGEST_HEAD), Vec::new());
    loop {
        let start = block.len();
        reader.read_until(b'\n', &mut block)?;
        match &block[start..] {
            b"\r\n" | b"\n" => return Ok(block),
            [] if reader.limit() == 0 => return Err(malformed("its headers are too long")),
            [] => return Err(cut_short()),
            _ => {}
        }
    }
}

pub(super) fn read_head(reader: &mut impl BufRead) -> io::Result<Head> {
    let block = read_block(reader)?;
    let mut fields = vec![httparse::EMPTY_HEADER; block.split(|&byte| byte == b'\n').count()];
    let mut parsed = httparse::Response::new(&mut fields);
    httparse::ParserConfig::default()
        .allow_spaces_after_header_name_in_responses(true)
        .allow_obsolete_multiline_headers_in_responses(true)
        .allow_multiple_spaces_in_response_status_delimiters(true)
        .parse_response(&mut parsed, &block)
        .map_err(malformed)?;
    let mut headers = Headers::default();
    parsed.headers.iter().for_each(|field| headers.add(field.name, field.value));
    Ok(Head {
        status: parsed.code.ok_or_else(|| malformed("it has no status"))?,
        reason: parsed.reason.unwrap_or_default().to_owned(),
        keeps_alive: parsed.version == Some(1) && !headers.lists("Connection", "close"),
        headers,
    })
}

pub(super) fn malformed(why: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("malformed HTTP response: {why}"))
}

pub(super) fn cut_short() -> io::Error {
    io::Error::other("unexpected EOF")
}
