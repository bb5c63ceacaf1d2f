//! Reading and writing a whole file by its path.

use std::fs::{self, FileTimes, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};

use rustward_prelude::{Result, Str, output};

use super::{Doing, is_same_file, path_error};
use crate::Buffer;
use crate::error::Fault;
use crate::paths::native;

/// What was printed goes out first, since the file may be where it goes, or may keep us waiting.
pub(super) fn open_with(options: &OpenOptions, path: &Str) -> Result<fs::File> {
    output::flush();
    options.open(native(path)).doing("open", path)
}

pub(crate) fn open_to_read(path: &Str) -> Result<fs::File> {
    open_with(OpenOptions::new().read(true), path)
}

fn read_all(path: &Str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    open_to_read(path)?.read_to_end(&mut bytes).doing("read", path)?;
    Ok(bytes)
}

fn write_with(options: &mut OpenOptions, path: &Str, bytes: &[u8]) -> Result {
    open_with(options.write(true).create(true), path)?.write_all(bytes).doing("write", path)
}

/// Upstream makes these files executable, and scripts that write a script count on it.
fn write_all(path: &Str, bytes: &[u8]) -> Result {
    write_with(OpenOptions::new().truncate(true).mode(0o777), path, bytes)
}

fn append_all(path: &Str, bytes: &[u8]) -> Result {
    write_with(OpenOptions::new().append(true).mode(0o644), path, bytes)
}

/// The contents of a file.
#[doc(alias = "ReadFile")]
pub fn read(path: impl Into<Str>) -> Result<Str> {
    Ok(Str::from_bytes(&read_all(&path.into())?))
}

/// Replaces the buffer's bytes with the contents of a file, and returns the buffer.
#[doc(alias = "ReadFile")]
pub fn read_into(path: impl Into<Str>, buffer: &Buffer) -> Result<Buffer> {
    buffer.replace(read_all(&path.into())?);
    Ok(buffer.clone())
}

/// At most `length` bytes of a file; a negative offset counts from its end.
#[doc(alias = "ReadFile")]
pub fn read_part(path: impl Into<Str>, offset: i64, length: i64) -> Result<Buffer> {
    let path = &path.into();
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
pub fn write(path: impl Into<Str>, text: impl Into<Str>) -> Result<()> {
    write_all(&path.into(), text.into().as_bytes())
}

/// Writes bytes to a file, replacing what it held.
#[doc(alias = "WriteFile")]
pub fn write_bytes(path: impl Into<Str>, buffer: &Buffer) -> Result<()> {
    write_all(&path.into(), &buffer.contents())
}

/// Adds text to the end of a file, creating it if need be.
#[doc(alias = "AppendFile")]
pub fn append(path: impl Into<Str>, text: impl Into<Str>) -> Result<()> {
    append_all(&path.into(), text.into().as_bytes())
}

/// Adds bytes to the end of a file, creating it if need be.
#[doc(alias = "AppendFile")]
pub fn append_bytes(path: impl Into<Str>, buffer: &Buffer) -> Result<()> {
    append_all(&path.into(), &buffer.contents())
}

/// Creates a file if it is missing; with `empty`, also empties one that exists.
#[doc(alias = "CreateFile")]
pub fn create(path: impl Into<Str>, empty: bool) -> Result<()> {
    write_with(OpenOptions::new().truncate(empty).mode(0o644), &path.into(), &[])
}

/// Copies a file with its mode and time, and returns its size.
#[doc(alias = "CopyFile")]
pub fn copy(source: impl Into<Str>, target: impl Into<Str>) -> Result<i64> {
    let (source, target) = (&source.into(), &target.into());
    let mut input = open_to_read(source)?;
    let metadata = input.metadata().doing("stat", source)?;
    // Both are found out before the target is emptied.
    if metadata.is_dir() {
        return Err(path_error("read", source, "is a directory"));
    }
    if fs::metadata(native(target)).is_ok_and(|existing| is_same_file(&existing, &metadata)) {
        return Err(path_error("copy", &(source.clone() + ' ' + target), "they are the same file"));
    }
    let mut options = OpenOptions::new();
    options.write(true).create(true).truncate(true).mode(metadata.mode() & 0o777);
    let mut output = open_with(&options, target)?;
    // A device such as `/dev/null` keeps its own mode. Not every file system keeps modes and
    // times, and the copy is good without them.
    let is_file = output.metadata().is_ok_and(|own| own.is_file());
    let set_mode =
        |file: &fs::File| _ = is_file.then(|| file.set_permissions(metadata.permissions()));
    // A private file is private from its first byte, and writing clears the set-user-id bit.
    set_mode(&output);
    let size = io::copy(&mut input, &mut output).doing("write", target)?;
    set_mode(&output);
    if let (true, Ok(time)) = (is_file, metadata.modified()) {
        let _ = output.set_times(FileTimes::new().set_accessed(time).set_modified(time));
    }
    Ok(size as i64)
}
