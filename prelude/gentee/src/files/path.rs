//! Paths as text, by the lexical rules of Go's `path/filepath`.

use rustward_prelude::{Gc, Result};

use super::{FileInfo, current_directory};
use crate::Printable;
use crate::format::printed;

/// The shortest path that means the same, without looking at the disk.
pub(crate) fn clean(path: &str) -> String {
    let rooted = path.starts_with('/');
    let mut parts: Vec<&str> = Vec::new();
    for part in path.split('/').filter(|part| !matches!(*part, "" | ".")) {
        match (part, parts.last()) {
            ("..", None) if rooted => {}
            ("..", Some(&last)) if last != ".." => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    match parts.join("/") {
        joined if rooted => format!("/{joined}"),
        joined if joined.is_empty() => ".".to_owned(),
        joined => joined,
    }
}

/// Joins the parts with slashes, skipping empty ones and resolving `.` and `..`.
#[doc(alias = "JoinPath")]
pub fn join_path(parts: &[&dyn Printable]) -> String {
    let parts: Vec<Vec<u8>> =
        parts.iter().map(|part| printed(*part)).filter(|part| !part.is_empty()).collect();
    if parts.is_empty() {
        return String::new();
    }
    clean(&String::from_utf8_lossy(&parts.join(&b'/')))
}

/// The path from the root.
#[doc(alias = "AbsPath")]
pub fn absolute_path(path: &str) -> Result<String> {
    Ok(if path.starts_with('/') { clean(path) } else { join_path(&[&current_directory()?, &path]) })
}

/// The last part of the path.
#[doc(alias = "BaseName")]
pub fn base_name(path: &str) -> String {
    let fallback = if path.is_empty() { "." } else { "/" };
    path.rsplit('/').find(|part| !part.is_empty()).unwrap_or(fallback).to_owned()
}

/// The path without its last part.
#[doc(alias = "Dir")]
pub fn parent_path(path: &str) -> String {
    clean(&path[..path.rfind('/').map_or(0, |slash| slash + 1)])
}

/// What follows the last dot of the last part.
#[doc(alias = "Ext")]
pub fn extension(path: &str) -> String {
    let ending = path.rsplit_once('.').map(|(_, ending)| ending);
    ending.filter(|ending| !ending.contains('/')).unwrap_or_default().to_owned()
}

/// The folder and the name, joined.
#[doc(alias = "Path")]
pub fn full_path(info: &Gc<FileInfo>) -> String {
    join_path(&[&info.dir.get(), &info.name.get()])
}

/// The name a file gets in an archive of the folder `root`.
#[doc(alias = "ArchiveName")]
pub fn archive_name(info: &Gc<FileInfo>, root: &str) -> String {
    let (directory, name) = (info.dir.get(), info.name.get());
    match directory.as_str().strip_prefix(root).map(|inner| inner.trim_matches('/')) {
        Some(inner) if !root.is_empty() && !inner.is_empty() => format!("{inner}/{name}"),
        _ => name.to_string(),
    }
}
