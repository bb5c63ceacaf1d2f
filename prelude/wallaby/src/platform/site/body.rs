//! The body of a response.

use std::fs::File;
use std::io::{self, Read};
use std::pin::Pin;
use std::task::{Context, Poll};

use hyper::body::{Bytes, Frame, SizeHint};

const CHUNK_BYTES: u64 = 64 << 10;

/// Bytes that are ready, and then any that are still in a file.
#[derive(Default)]
pub struct Body {
    ready: Bytes,
    /// A file at its next byte, and how many more are to be sent.
    rest: Option<(File, u64)>,
}

impl Body {
    /// The next `length` bytes of `file`. A large file is never in memory as a whole.
    pub fn of_file(file: File, length: u64) -> io::Result<Self> {
        let mut body = Self { ready: Bytes::new(), rest: Some((file, length)) };
        body.refill()?;
        Ok(body)
    }

    fn refill(&mut self) -> io::Result<()> {
        if let Some((mut file, length)) = self.rest.take() {
            let size = length.min(CHUNK_BYTES);
            let mut chunk = vec![0; size as usize];
            file.read_exact(&mut chunk)?;
            self.ready = chunk.into();
            self.rest = (length > size).then_some((file, length - size));
        }
        Ok(())
    }
}

impl From<Vec<u8>> for Body {
    fn from(bytes: Vec<u8>) -> Self {
        Self { ready: bytes.into(), rest: None }
    }
}

impl hyper::body::Body for Body {
    type Data = Bytes;
    type Error = io::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        _: &mut Context<'_>,
    ) -> Poll<Option<io::Result<Frame<Bytes>>>> {
        if self.ready.is_empty() {
            self.refill()?;
        }
        let chunk = std::mem::take(&mut self.ready);
        Poll::Ready((!chunk.is_empty()).then(|| Ok(Frame::data(chunk))))
    }

    fn is_end_stream(&self) -> bool {
        self.ready.is_empty() && self.rest.is_none()
    }

    fn size_hint(&self) -> SizeHint {
        SizeHint::with_exact(self.ready.len() as u64 + self.rest.as_ref().map_or(0, |rest| rest.1))
    }
}
