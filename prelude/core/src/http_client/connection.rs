//! Connections: opening one, directly or through a proxy, and keeping it for the next request.

use std::io::{self, BufReader, ErrorKind, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::message::read_head;
use super::{EnvironmentLookup, HttpUrl, in_words, tls};

/// For reaching a server and shaking hands. An answer may take as long as it likes.
const CONNECT_TIMEOUT: Duration = Duration::from_secs(30);
const LONGEST_IDLE: Duration = Duration::from_secs(30);
const MOST_IDLE: usize = 16;

static IDLE: Mutex<Vec<(Instant, Connection)>> = Mutex::new(Vec::new());

pub(super) trait Stream: Read + Write + Send {}

impl<T: Read + Write + Send> Stream for T {}

pub(super) struct Connection {
    pub stream: BufReader<Box<dyn Stream>>,
    /// What `stream` runs over.
    socket: TcpStream,
    route: String,
}

fn route(url: &HttpUrl, proxy: Option<&HttpUrl>) -> String {
    format!("{}://{} by {:?}", url.scheme, url.endpoint(), proxy.map(HttpUrl::endpoint))
}

fn idle() -> MutexGuard<'static, Vec<(Instant, Connection)>> {
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Connection {
    pub(super) fn open(
        url: &HttpUrl,
        proxy: Option<&HttpUrl>,
        environment: EnvironmentLookup,
    ) -> io::Result<Self> {
        let first_hop = proxy.unwrap_or(url);
        let socket = dial(first_hop)?;
        socket.set_nodelay(true)?;
        socket.set_read_timeout(Some(CONNECT_TIMEOUT))?;
        let mut stream: Box<dyn Stream> = Box::new(socket.try_clone()?);
        if first_hop.is_secure() {
            stream = tls::secure(stream, &first_hop.host, environment)?;
        }
        if let Some(proxy) = proxy.filter(|_| url.is_secure()) {
            stream = tls::secure(tunnel(stream, url, proxy)?, &url.host, environment)?;
        }
        socket.set_read_timeout(None)?;
        let stream = BufReader::with_capacity(1 << 15, stream);
        Ok(Self { stream, socket, route: route(url, proxy) })
    }

    /// A connection that an earlier request has left open.
    pub(super) fn reuse(url: &HttpUrl, proxy: Option<&HttpUrl>) -> Option<Self> {
        let (route, mut idle) = (route(url, proxy), idle());
        idle.retain(|(since, connection)| since.elapsed() < LONGEST_IDLE && connection.is_quiet());
        let position = idle.iter().rposition(|(_, connection)| connection.route == route)?;
        Some(idle.remove(position).1)
    }

    pub(super) fn keep(self) {
        let mut idle = idle();
        if idle.len() == MOST_IDLE {
            idle.remove(0);
        }
        idle.push((Instant::now(), self));
    }

    /// Whether the server has neither hung up nor sent anything unasked.
    fn is_quiet(&self) -> bool {
        let peeked = self.socket.set_nonblocking(true).and_then(|()| self.socket.peek(&mut [0]));
        self.socket.set_nonblocking(false).is_ok()
            && self.stream.buffer().is_empty()
            && peeked.is_err_and(|error| error.kind() == ErrorKind::WouldBlock)
    }
}

fn dial(url: &HttpUrl) -> io::Result<TcpStream> {
    let mut failure = format!("dial tcp: lookup {}: no such host", url.host);
    let addresses =
        Vec::from_iter((&*url.host, url.port()).to_socket_addrs().into_iter().flatten());
    for address in &addresses {
        // The addresses share the time, so that a dead one does not use it all up.
        let share = CONNECT_TIMEOUT / addresses.len().min(10) as u32;
        match TcpStream::connect_timeout(address, share) {
            Ok(socket) => return Ok(socket),
            Err(error) => failure = format!("dial tcp {address}: connect: {}", in_words(&error)),
        }
    }
    Err(io::Error::other(failure))
}

fn tunnel(
    mut stream: Box<dyn Stream>,
    url: &HttpUrl,
    proxy: &HttpUrl,
) -> io::Result<Box<dyn Stream>> {
    let mut request = format!("CONNECT {0} HTTP/1.1\r\nHost: {0}\r\n", url.endpoint());
    request
        .extend(proxy.basic_authorization().map(|own| format!("Proxy-Authorization: {own}\r\n")));
    stream.write_all((request + "\r\n").as_bytes())?;
    stream.flush()?;
    // The server says nothing until it is spoken to, so the buffer holds none of its bytes.
    let mut reader = BufReader::new(stream);
    match read_head(&mut reader)? {
        head if head.status == 200 => Ok(reader.into_inner()),
        head => {
            Err(io::Error::other(format!("the proxy answered {} {}", head.status, head.reason)))
        }
    }
}
