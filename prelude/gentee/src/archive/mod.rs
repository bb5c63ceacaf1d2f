//! `.zip` and `.tar.gz` archives.

mod tar_gz;
mod unpack;
mod zip_file;

use std::fs::{self, Metadata};
use std::io::{self, Read};
use std::sync::{Arc, Mutex};

use rustward_prelude::Result;

pub use self::{tar_gz::*, zip_file::*};
use crate::error::{Fault, library_error};
use crate::files::{Doing, open_to_read};
use crate::handle::{Handle, Packer};
use crate::thread::locked;
use crate::{RECURSIVE, absolute_path, archive_name, base_name, full_path, search_directory};

fn handle_of(packer: impl Packer + 'static) -> Handle {
    Handle(Arc::new(Mutex::new(Some(Box::new(packer)))))
}

/// Words an error of an archive format, whose own text names no file.
fn damaged(path: &str) -> impl Fn(io::Error) -> rustward_prelude::Error {
    move |error| library_error(format_args!("{path}: {}", crate::files::reason(&error)))
}

/// Adds a file or an empty folder to an open archive, under `name` or else under its own name.
#[doc(alias = "CompressFile")]
pub fn compress_file(archive: &Handle, path: &str, name: &str) -> Result<()> {
    let metadata: Metadata = fs::metadata(path).doing("stat", path)?;
    let name = if name.is_empty() { base_name(path) } else { name.to_owned() };
    let mut packer = locked(&archive.0);
    let packer = packer.as_mut().ok_or_else(|| Fault::InvalidParameter.error())?;
    // The header states the size, so a file that grows meanwhile is cut there.
    let mut contents = open_to_read(path)?.take(if metadata.is_dir() { 0 } else { metadata.len() });
    packer.add(&name, &metadata, &mut contents).doing("compress", path)
}

/// Finishes an archive and closes its file.
#[doc(alias = "CloseZip")]
#[doc(alias = "CloseTarGz")]
pub fn close_archive(archive: &Handle) -> Result<()> {
    let packer = locked(&archive.0).take().ok_or_else(|| Fault::InvalidParameter.error())?;
    packer.finish().doing("close", "archive")
}

/// Packs one file, or all that a folder holds.
fn pack(create: fn(&str) -> Result<Handle>, archive: &str, path: &str) -> Result {
    let root = absolute_path(path)?;
    // Listing first keeps a new archive inside the folder out of itself.
    let mut members: Vec<(String, String)> = if fs::metadata(&root).doing("stat", &root)?.is_dir() {
        let entries = search_directory(&root, RECURSIVE, "")?;
        entries.items().map(|entry| (full_path(&entry), archive_name(&entry, &root))).collect()
    } else {
        vec![(root, String::new())]
    };
    let own_path = absolute_path(archive)?;
    members.retain(|(path, _)| *path != own_path);
    let archive = create(archive)?;
    members.iter().try_for_each(|(path, name)| compress_file(&archive, path, name))?;
    close_archive(&archive)
}
