//! MD5 and SHA-256.

use std::io::{BufRead, BufReader};

use md5::Md5;
use rustward_prelude::{Result, Str};
use sha2::{Digest, Sha256};

use crate::files::{Doing, open_to_read};
use crate::{Buffer, to_hex};

fn digest<Hash: Digest>(bytes: &[u8]) -> Buffer {
    Buffer::from(Hash::digest(bytes).to_vec())
}

fn file_digest<Hash: Digest>(path: &Str) -> Result<String> {
    let mut reader = BufReader::with_capacity(1 << 16, open_to_read(path)?);
    let mut hash = Hash::new();
    loop {
        let chunk = reader.fill_buf().doing("read", path)?;
        let length = chunk.len();
        if length == 0 {
            return Ok(to_hex(&Buffer::from(hash.finalize().to_vec())));
        }
        hash.update(chunk);
        reader.consume(length);
    }
}

/// The MD5 hash of bytes.
#[doc(alias = "Md5")]
pub fn md5_of_bytes(buffer: &Buffer) -> Buffer {
    digest::<Md5>(&buffer.contents())
}

/// The MD5 hash of text.
#[doc(alias = "Md5")]
pub fn md5_of_text(text: &Str) -> Buffer {
    digest::<Md5>(text.as_bytes())
}

/// The MD5 hash of a file, in hexadecimal.
#[doc(alias = "Md5File")]
pub fn file_md5(path: impl Into<Str>) -> Result<String> {
    file_digest::<Md5>(&path.into())
}

/// The SHA-256 hash of bytes.
#[doc(alias = "Sha256")]
pub fn sha256_of_bytes(buffer: &Buffer) -> Buffer {
    digest::<Sha256>(&buffer.contents())
}

/// The SHA-256 hash of text.
#[doc(alias = "Sha256")]
pub fn sha256_of_text(text: &Str) -> Buffer {
    digest::<Sha256>(text.as_bytes())
}

/// The SHA-256 hash of a file, in hexadecimal.
#[doc(alias = "Sha256File")]
pub fn file_sha256(path: impl Into<Str>) -> Result<String> {
    file_digest::<Sha256>(&path.into())
}
