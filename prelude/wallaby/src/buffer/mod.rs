//! Buffers: the userdata that holds bytes.

#[cfg(feature = "buffer")]
mod encodings;

#[cfg(feature = "buffer")]
pub use encodings::*;

use crate::{Native, Str, Value, trace};

/// Bytes from `base64_buffer`, from `fetch` or from a binary column.
#[derive(Debug, PartialEq, Eq)]
pub struct Buffer(pub Vec<u8>);

trace!(Buffer);

impl Buffer {
    /// The bytes read as UTF-8.
    pub(crate) fn text(&self) -> Str {
        String::from_utf8_lossy(&self.0).into()
    }
}

impl From<Buffer> for Value {
    fn from(buffer: Buffer) -> Self {
        Native::new(buffer).into()
    }
}
