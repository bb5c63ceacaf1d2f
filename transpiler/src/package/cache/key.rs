//! The names of cache entries.

use std::hash::{Hash, Hasher};
use std::path::Path;
use std::time::SystemTime;
use std::{fmt, fs};

/// A cryptographic hash of everything that an entry depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key(blake3::Hash);

impl Key {
    /// The key of `inputs`, which is usually a tuple.
    pub fn of(inputs: &impl Hash) -> Self {
        let mut digest = Digest(blake3::Hasher::new());
        inputs.hash(&mut digest);
        Self(digest.0.finalize())
    }
}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.to_hex()[..32])
    }
}

/// Lets `Hash`, which keeps the parts of a value apart, feed BLAKE3.
struct Digest(blake3::Hasher);

impl Hasher for Digest {
    fn write(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn finish(&self) -> u64 {
        self.0.finalize().as_bytes()[..8].iter().fold(0, |all, &byte| all << 8 | u64::from(byte))
    }
}

/// Stands for the content of a program that is too big to hash at every start.
#[derive(Hash)]
pub struct FileStamp {
    length: u64,
    modified: SystemTime,
}

impl FileStamp {
    /// The stamp of the file at `path`, if there is one.
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok()?;
        Some(Self { length: metadata.len(), modified: metadata.modified().ok()? })
    }
}
