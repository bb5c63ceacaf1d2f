//! Where the body of an answer ends.

use std::io::{self, BufRead, ErrorKind, Read};

use super::connection::Connection;
use super::message::{Head, cut_short, malformed, read_block};

const LONGEST_CHUNK_LINE: u64 = 4096;

#[derive(Clone, Copy, PartialEq)]
enum Framing {
    Length,
    FirstChunk,
    LaterChunk,
    UntilClosed,
}

/// A body that is being read. At its end, the connection is kept for another request.
pub(super) struct Body {
    connection: Option<Connection>,
    framing: Framing,
    /// The bytes left of the body, or of the present chunk.
    left: u64,
    keeps_alive: bool,
}

impl Body {
    pub(super) fn new(connection: Connection, head: &Head, method: &str) -> io::Result<Self> {
        let (framing, left) = match head.headers.get("Content-Length") {
            _ if method == "HEAD" || matches!(head.status, 204 | 304) => (Framing::Length, 0),
            _ if head.headers.lists("Transfer-Encoding", "chunked") => (Framing::FirstChunk, 0),
            Some(length) => {
                let length = String::from_utf8_lossy(length).trim().parse();
                (Framing::Length, length.map_err(|_| malformed("bad Content-Length"))?)
            }
            None => (Framing::UntilClosed, u64::MAX),
        };
        let keeps_alive = head.keeps_alive && framing != Framing::UntilClosed;
        let mut body = Self { connection: Some(connection), framing, left, keeps_alive };
        if framing == Framing::Length && left == 0 {
            body.finish();
        }
        Ok(body)
    }

    fn finish(&mut self) {
        if let Some(connection) = self.connection.take().filter(|_| self.keeps_alive) {
            connection.keep();
        }
    }
}

impl Read for Body {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(Connection { stream, .. }) = self.connection.as_mut() else { return Ok(0) };
        if buffer.is_empty() {
            return Ok(0);
        }
        if self.left == 0 {
            self.left = next_chunk(stream, self.framing)?;
            self.framing = Framing::LaterChunk;
            if self.left == 0 {
                self.finish();
                return Ok(0);
            }
        }
        let length = match stream.take(self.left).read(buffer) {
            // Many servers hang up without TLS's goodbye.
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => 0,
            outcome => outcome?,
        };
        self.left -= length as u64;
        match self.framing {
            Framing::UntilClosed if length == 0 => self.finish(),
            _ if length == 0 => return Err(cut_short()),
            Framing::Length if self.left == 0 => self.finish(),
            _ => {}
        }
        Ok(length)
    }
}

/// Reads up to the next chunk and gives its size. After the last, the trailers are read too.
fn next_chunk(stream: &mut impl BufRead, framing: Framing) -> io::Result<u64> {
    if framing == Framing::LaterChunk && !read_line(stream)?.trim_ascii().is_empty() {
        return Err(malformed("a chunk is longer than it says"));
    }
    let Ok(httparse::Status::Complete((_, size))) = httparse::parse_chunk_size(&read_line(stream)?)
    else {
        return Err(malformed("bad chunk size"));
    };
    if size == 0 {
        read_block(stream)?;
    }
    Ok(size)
}

fn read_line(stream: &mut impl BufRead) -> io::Result<Vec<u8>> {
    let mut line = Vec::new();
    stream.take(LONGEST_CHUNK_LINE).read_until(b'\n', &mut line)?;
    if line.ends_with(b"\n") { Ok(line) } else { Err(cut_short()) }
}
