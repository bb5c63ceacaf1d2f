//! Paths as text, by the lexical rules of Go's `path/filepath`. They need not be UTF-8.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use rustward_prelude::{Gc, Result, Str};

use crate::files::current_directory;
use crate::format::printed;
use crate::{FileInfo, Printable};

/// The path as the system takes it.
pub(crate) fn native(path: &Str) -> &Path {
    Path::new(OsStr::from_bytes(path.as_bytes()))
}

pub(crate) fn from_native(path: impl AsRef<OsStr>) -> Str {
    Str::from_bytes(path.as_ref().as_bytes())
}

/// What lies between the slashes, from first to last.
pub(crate) fn parts(path: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    path.split(|&byte| byte == b'/').filter(|part| !part.is_empty())
}

pub(crate) fn without_last_slashes(path: &[u8]) -> &[u8] {
    &path[..path.iter().rposition(|&byte| byte != b'/').map_or(0, |last| last + 1)]
}

/// The path up to and with its last slash, and the rest.
pub(crate) fn split_last(path: &[u8]) -> (&[u8], &[u8]) {
    path.split_at(path.iter().rposition(|&byte| byte == b'/').map_or(0, |slash| slash + 1))
}

/// The shortest path that means the same, without looking at the disk.
pub(crate) fn clean(path: &[u8]) -> Str {
    let rooted = path.starts_with(b"/");
    let mut kept: Vec<&[u8]> = Vec::new();
    for part in parts(path) {
        match (part, kept.last()) {
            (b".", _) => {}
            (b"..", None) if rooted => {}
            (b"..", Some(&last)) if last != b".." => _ = kept.pop(),
            _ => kept.push(part),
        }
    }
    match kept.join(&b'/') {
        joined if rooted => Str::from_bytes(&[b"/", &*joined].concat()),
        joined if joined.is_empty() => Str::from("."),
        joined => Str::from_bytes(&joined),
    }
}

/// Joins the parts with slashes, skipping empty ones and resolving `.` and `..`.
#[doc(alias = "JoinPath")]
pub fn join(parts: &[&dyn Printable]) -> Str {
    let parts: Vec<Vec<u8>> =
        parts.iter().map(|part| printed(*part)).filter(|part| !part.is_empty()).collect();
    if parts.is_empty() { Str::new() } else { clean(&parts.join(&b'/')) }
}

/// The path from the root.
#[doc(alias = "AbsPath")]
pub fn absolute(path: impl Into<Str>) -> Result<Str> {
    let path = path.into();
    Ok(if path.starts_with('/') {
        clean(path.as_bytes())
    } else {
        join(&[&current_directory()?, &path])
    })
}

/// The last part of the path.
#[doc(alias = "BaseName")]
pub fn base_name(path: impl Into<Str>) -> Str {
    let path = path.into();
    let fallback = if path.is_empty() { b"." } else { b"/" };
    Str::from_bytes(parts(path.as_bytes()).next_back().unwrap_or(fallback))
}

/// The path without its last part.
#[doc(alias = "Dir")]
pub fn parent(path: impl Into<Str>) -> Str {
    clean(split_last(path.into().as_bytes()).0)
}

/// What follows the last dot of the last part.
#[doc(alias = "Ext")]
pub fn extension(path: impl Into<Str>) -> Str {
    let path = path.into();
    let (_, name) = split_last(path.as_bytes());
    let dot = name.iter().rposition(|&byte| byte == b'.');
    dot.map(|dot| Str::from_bytes(&name[dot + 1..])).unwrap_or_default()
}

/// The folder and the name, joined.
#[doc(alias = "Path")]
pub fn of(info: &Gc<FileInfo>) -> Str {
    join(&[&info.dir.get(), &info.name.get()])
}

/// The name a file gets in an archive of the folder `root`.
#[doc(alias = "ArchiveName")]
pub fn in_archive(info: &Gc<FileInfo>, root: impl Into<Str>) -> Str {
    let (root, directory, name) = (root.into(), info.dir.get(), info.name.get());
    let inner = directory.as_bytes().strip_prefix(root.as_bytes()).filter(|_| !root.is_empty());
    let inner = without_last_slashes(inner.unwrap_or_default());
    match inner.iter().position(|&byte| byte != b'/') {
        Some(start) => Str::from_bytes(&[&inner[start..], b"/", name.as_bytes()].concat()),
        None => name,
    }
}
