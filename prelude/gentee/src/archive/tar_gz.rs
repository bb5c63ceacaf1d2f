//! `.tar.gz`.

use std::fs::{File, Metadata};
use std::io::{self, Read};

use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;
use rustward_prelude::{Gc, List, Result, Str};
use tar::{Archive, Builder, EntryType, Header};

use super::unpack::{Entry, Target};
use super::{damaged, handle_of, pack};
use crate::FileInfo;
use crate::error::library_error;
use crate::files::{Doing, open_to_read};
use crate::handle::{Handle, Packer};

impl Packer for Builder<GzEncoder<File>> {
    fn add(&mut self, name: &str, metadata: &Metadata, contents: &mut dyn Read) -> io::Result<()> {
        let mut header = Header::new_gnu();
        header.set_metadata(metadata);
        let ending = if metadata.is_dir() { "/" } else { "" };
        self.append_data(&mut header, format!("{}{ending}", name.trim_matches('/')), contents)
    }

    fn finish(self: Box<Self>) -> io::Result<()> {
        self.into_inner()?.finish().map(drop)
    }
}

/// Visits the entries that `takes` accepts. Links and devices are refused.
fn each_entry(
    path: &str,
    takes: impl Fn(&str) -> Result<bool>,
    mut visit: impl FnMut(&Entry, &mut dyn Read) -> Result,
) -> Result {
    let mut archive = Archive::new(MultiGzDecoder::new(open_to_read(path)?));
    for member in archive.entries().map_err(damaged(path))? {
        let mut member = member.map_err(damaged(path))?;
        let name = String::from_utf8_lossy(&member.path_bytes()).into_owned();
        let kind = member.header().entry_type();
        if kind == EntryType::XGlobalHeader || !takes(&name)? {
            continue;
        }
        if !kind.is_file() && !kind.is_dir() {
            return Err(library_error(format_args!("{name}: neither a file nor a folder")));
        }
        let entry = Entry {
            name,
            size: member.size(),
            permissions: member.header().mode().unwrap_or(0o644),
            modified: member.header().mtime().unwrap_or(0) as i64,
            is_folder: kind.is_dir(),
        };
        visit(&entry, &mut member)?;
    }
    Ok(())
}

/// Creates an archive for `CompressFile` to fill and `CloseTarGz` to finish.
#[doc(alias = "CreateTarGz")]
pub fn create_tar_gz(path: &str) -> Result<Handle> {
    let file = File::create(path).doing("open", path)?;
    Ok(handle_of(Builder::new(GzEncoder::new(file, Compression::best()))))
}

/// Packs a file, or all that a folder holds.
#[doc(alias = "TarGz")]
pub fn pack_tar_gz(archive: &str, path: &str) -> Result<()> {
    pack(create_tar_gz, archive, path)
}

/// The entries of an archive.
#[doc(alias = "ReadTarGz")]
pub fn read_tar_gz(path: &str) -> Result<List<Gc<FileInfo>>> {
    let entries = List::new();
    let note = |entry: &Entry, _: &mut dyn Read| {
        entries.push(entry.info());
        Ok(())
    };
    each_entry(path, |_| Ok(true), note)?;
    Ok(entries)
}

/// Unpacks an archive into a folder.
#[doc(alias = "UnpackTarGz")]
pub fn unpack_tar_gz(path: &str, folder: &str) -> Result<()> {
    unpack_tar_gz_except(path, folder, &List::new(), &List::new())
}

/// Unpacks the entries that fit one of `patterns` and none of `ignored`.
#[doc(alias = "UnpackTarGz")]
pub fn unpack_tar_gz_except(
    path: &str,
    folder: &str,
    patterns: &List<Str>,
    ignored: &List<Str>,
) -> Result<()> {
    let target = Target::new(folder, patterns, ignored)?;
    each_entry(path, |name| target.takes(name), |entry, contents| target.write(entry, contents))
}
