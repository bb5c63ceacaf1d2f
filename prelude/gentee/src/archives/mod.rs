//! `.zip` and `.tar.gz` archives.

mod tar_gz;
mod unpack;
mod zip_file;

use std::fs::{self, File};
use std::io::Read;
use std::sync::{Arc, Mutex};

use rustward_prelude::{Result, Str};

pub use self::{tar_gz::*, zip_file::*};
use crate::RECURSIVE;
use crate::error::Fault;
use crate::files::{Doing, is_same_file, open_to_read, path_error, search, write_whole};
use crate::handle::{Handle, Packer};
use crate::paths::{self, native};
use crate::thread::locked;

/// Starts an archive of one format in a file.
type Format = fn(File) -> Box<dyn Packer>;

fn create(format: Format, path: &Str) -> Result<Handle> {
    let file = File::create(native(path)).doing("open", path)?;
    Ok(Handle(Arc::new(Mutex::new(Some(format(file))))))
}

fn open_archive(path: &Str) -> Result<File> {
    let file = open_to_read(path)?;
    if native(path).is_dir() { Err(path_error("read", path, "is a directory")) } else { Ok(file) }
}

/// Adds a file or an empty folder to an open archive, under `name` or else under its own name.
#[doc(alias = "CompressFile")]
pub fn add(archive: &Handle, path: impl Into<Str>, name: impl Into<Str>) -> Result<()> {
    let mut packer = locked(&archive.0);
    let packer = packer.as_mut().ok_or_else(|| Fault::InvalidParameter.error())?;
    add_to(&mut **packer, &path.into(), name.into())
}

fn add_to(packer: &mut dyn Packer, path: &Str, name: Str) -> Result {
    let metadata = fs::metadata(native(path)).doing("stat", path)?;
    let name = if name.is_empty() { paths::base_name(path) } else { name };
    let outcome = if metadata.is_dir() {
        packer.add((name + '/').as_bytes(), &metadata, &mut std::io::empty())
    } else if metadata.is_file() {
        // The header states the size, so a file that changes meanwhile is cut or filled to that.
        let mut contents = open_to_read(path)?.chain(std::io::repeat(0)).take(metadata.len());
        packer.add(name.as_bytes(), &metadata, &mut contents)
    } else {
        return Err(path_error("compress", path, "neither a file nor a folder"));
    };
    outcome.doing("compress", path)
}

/// Finishes an archive and closes its file.
#[doc(alias = "CloseZip")]
#[doc(alias = "CloseTarGz")]
pub fn close(archive: &Handle) -> Result<()> {
    let packer = locked(&archive.0).take().ok_or_else(|| Fault::InvalidParameter.error())?;
    packer.finish().doing("close", "archive")
}

/// Packs one file, or all that a folder holds. An archive in that folder is left out of itself.
fn pack(format: Format, archive: &Str, path: Str) -> Result {
    let root = &paths::absolute(path)?;
    let old = fs::metadata(native(archive)).ok();
    let is_archive = |path: &Str| {
        let both = old.as_ref().zip(fs::metadata(native(path)).ok());
        both.is_some_and(|(old, own)| is_same_file(old, &own))
    };
    let members: Vec<(Str, Str)> = if fs::metadata(native(root)).doing("stat", root)?.is_dir() {
        let entries = search(root, RECURSIVE, "")?;
        let members = entries.items().map(|own| (paths::of(&own), paths::in_archive(&own, root)));
        members.filter(|(path, _)| !is_archive(path)).collect()
    } else if is_archive(root) {
        return Err(path_error("compress", root, "the archive would replace the file"));
    } else {
        vec![(root.clone(), Str::new())]
    };
    write_whole(archive, |file| {
        let mut packer = format(file.try_clone().doing("open", archive)?);
        members.into_iter().try_for_each(|(path, name)| add_to(&mut *packer, &path, name))?;
        packer.finish().doing("write", archive)
    })
}
