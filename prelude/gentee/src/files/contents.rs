//! Reading and writing a whole file by its path.

use std::fs::{self, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};

use rustward_prelude::{Result, Str};

use super::Doing;
use crate::Buffer;
use crate::error::{Fault, library_error};

pub(crate) fn open_to_read(path: &str) -> Result<fs::File> {
    fs::File::open(path).doing("open", path)
}

fn read_all(path: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    open_to_read(path)?.read_to_end(&mut bytes).doing("read", path)?;
    Ok(bytes)
}

fn write_with(options: &mut OpenOptions, path: &str, bytes: &[u8]) -> Result {
    let mut file = options.write(true).create(true).open(path).doing("open", path)?;
    file.write_all(bytes).doing("write", path)
}

/// Upstream makes these files executable, and scripts that write a script count on it.
fn write_all(path: &str, bytes: &[u8]) -> Result {
    write_with(OpenOptions::new().truncate(true).mode(0o777), path, bytes)
}

fn append_all(path: &str, bytes: &[u8]) -> Result {
    write_with(OpenOptions::new().append(true).mode(0o644), path, bytes)
}

/// The contents of a file.
#[doc(alias = "ReadFile")]
pub fn read_file(path: &str) -> Result<Str> {
    Ok(Str::from_bytes(&read_all(path)?))
}

/// Replaces the buffer's bytes with the contents of a file, and returns the buffer.
#[doc(alias = "ReadFile")]
pub fn read_file_into(path: &str, buffer: &Buffer) -> Result<Buffer> {
    buffer.replace(read_all(path)?);
    Ok(buffer.clone())
}

/// At most `length` bytes of a file; a negative offset counts from its end.
#[doc(alias = "ReadFile")]
pub fn read_file_part(path: &str, offset: i64, length: i64) -> Result<Buffer> {
    let length = u64::try_from(length).map_err(|_| Fault::InvalidParameter.error())?;
    let mut file = open_to_read(path)?;
    let size = file.metadata().doing("stat", path)?.len();
    let start = u64::try_from(offset).unwrap_or(size.saturating_add_signed(offset));
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(start.min(size))).doing("seek", path)?;
    file.take(length).read_to_end(&mut bytes).doing("read", path)?;
    Ok(Buffer::from(bytes))
}

/// Writes text to a file, replacing what it held.
#[doc(alias = "WriteFile")]
pub fn write_file(path: &str, text: &Str) -> Result<()> {
    write_all(path, text.as_bytes())
}

/// Writes bytes to a file, replacing what it held.
#[doc(alias = "WriteFile")]
pub fn write_file_bytes(path: &str, buffer: &Buffer) -> Result<()> {
    write_all(path, &buffer.contents())
}

/// Adds text to the end of a file, creating it if need be.
#[doc(alias = "AppendFile")]
pub fn append_file(path: &str, text: &Str) -> Result<()> {
    append_all(path, text.as_bytes())
}

/// Adds bytes to the end of a file, creating it if need be.
#[doc(alias = "AppendFile")]
pub fn append_file_bytes(path: &str, buffer: &Buffer) -> Result<()> {
    append_all(path, &buffer.contents())
}

/// Creates a file if it is missing; with `empty`, also empties one that exists.
#[doc(alias = "CreateFile")]
pub fn create_file(path: &str, empty: bool) -> Result<()> {
    write_with(OpenOptions::new().truncate(empty).mode(0o644), path, &[])
}

/// Copies a file with its mode and time, and returns its size.
#[doc(alias = "CopyFile")]
pub fn copy_file(source: &str, target: &str) -> Result<i64> {
    let mut input = open_to_read(source)?;
    let metadata = input.metadata().doing("stat", source)?;
    let identity = |metadata: &fs::Metadata| (metadata.dev(), metadata.ino());
    if fs::metadata(target).is_ok_and(|existing| identity(&existing) == identity(&metadata)) {
        return Err(library_error(format_args!("copy {source} {target}: they are the same file")));
    }
    let mut output = fs::File::create(target).doing("open", target)?;
    let size = io::copy(&mut input, &mut output).doing("write", target)?;
    // Not every file system keeps modes and times, and the copy is good without them.
    let _ = output.set_permissions(metadata.permissions());
    let _ = metadata.modified().and_then(|time| output.set_modified(time));
    Ok(size as i64)
}
