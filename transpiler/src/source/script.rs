//! A script file as it was saved.

use std::io::{self, Read};
use std::path::PathBuf;

use crate::limits;

/// A script file, not yet decoded.
#[derive(Clone, Debug)]
pub struct Script {
    /// Its name in messages, and the place from which its imports are found.
    pub path: PathBuf,
    /// Its content.
    pub bytes: Vec<u8>,
}

impl Script {
    /// A script that is in memory. No file need exist at `path`.
    pub fn new(path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { path: path.into(), bytes: bytes.into() }
    }

    /// Reads a script, or just enough of it to know that it is too large.
    pub fn from_reader(path: impl Into<PathBuf>, reader: impl Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        reader.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(Self::new(path, bytes))
    }
}
