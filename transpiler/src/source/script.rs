//! A script file as it was saved.

use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use super::FolderLayout;
use crate::dialects::Dialect;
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

    /// Reads the script at `path`, which may be the folder of a Wallaby site.
    pub fn read(path: impl Into<PathBuf>) -> io::Result<Self> {
        let path = path.into();
        if path.is_dir() {
            let fault = "it is a folder, and has no `bin/index.wby` or `apps/root/bin/index.wby`";
            let dialect =
                Dialect::of_path(&path).filter(|own| FolderLayout::of(&path, own).is_some());
            dialect.ok_or_else(|| io::Error::new(io::ErrorKind::IsADirectory, fault))?;
            return Ok(Self::new(path, []));
        }
        Self::from_reader(&path, File::open(&path)?)
    }

    /// Reads a script, or just enough of it to know that it is too large.
    pub fn from_reader(path: impl Into<PathBuf>, reader: impl Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        reader.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(Self::new(path, bytes))
    }
}
