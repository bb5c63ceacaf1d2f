//! `.tar.gz`.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Read};
use std::os::unix::fs::MetadataExt;

use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;
use rustward_prelude::{Error, Gc, List, Result, Str};
use tar::{Archive, Builder, EntryType, Header};

use super::unpack::{Entry, FOLDER, Target};
use super::{create, open_archive, pack};
use crate::error::library_error;
use crate::files::{Doing, reason};
use crate::handle::{Handle, Packer};
use crate::{FileInfo, time_from_unix};

fn start(file: File) -> Box<dyn Packer> {
    Box::new(Builder::new(GzEncoder::new(file, Compression::best())))
}

impl Packer for Builder<GzEncoder<File>> {
    /// The crate's own way to name an entry drops a `./`, and refuses a `/` and a `..`.
    fn add(&mut self, name: &[u8], metadata: &Metadata, contents: &mut dyn Read) -> io::Result<()> {
        let mut header = Header::new_gnu();
        header.set_metadata(metadata);
        header.set_mode(metadata.mode() & 0o7777);
        // Go rounds to the nearest second.
        let modified = metadata.mtime() + i64::from(metadata.mtime_nsec() >= 500_000_000);
        header.set_mtime(modified.max(0) as u64);
        let field = &mut header.as_old_mut().name;
        let length = name.len().min(field.len());
        field[..length].copy_from_slice(&name[..length]);
        if length < name.len() {
            self.append_pax_extensions([("path", name)])?;
        }
        header.set_cksum();
        self.append(&header, contents)
    }

    fn finish(self: Box<Self>) -> io::Result<()> {
        self.into_inner()?.finish().map(drop)
    }
}

/// Go's words for a damaged archive.
fn damaged(error: io::Error) -> Error {
    library_error(match error.kind() {
        _ if error.raw_os_error().is_some() => reason(&error),
        ErrorKind::UnexpectedEof => "unexpected EOF".to_owned(),
        ErrorKind::Other if error.to_string().contains("EOF") => "unexpected EOF".to_owned(),
        ErrorKind::Other => "archive/tar: invalid tar header".to_owned(),
        _ if error.to_string().contains("header") => "gzip: invalid header".to_owned(),
        _ => format!("gzip: {error}"),
    })
}

/// Visits each entry with its kind and its contents.
fn each_entry(
    path: &Str,
    mut visit: impl FnMut(&Entry, EntryType, &mut dyn Read) -> Result,
) -> Result {
    let file = open_archive(path)?;
    if file.metadata().is_ok_and(|own| own.is_file() && own.len() == 0) {
        return Err(library_error("EOF"));
    }
    let mut archive = Archive::new(MultiGzDecoder::new(file));
    for member in archive.entries().doing("read", path)? {
        let mut member = member.map_err(damaged)?;
        let (name, header) = (Str::from_bytes(&member.path_bytes()), member.header());
        let kind = header.entry_type();
        let is_folder = kind.is_dir() || (kind.is_file() && name.ends_with('/'));
        let entry = Entry {
            name,
            size: member.size(),
            mode: header.mode().unwrap_or(0o600) & 0o7777 | if is_folder { FOLDER } else { 0 },
            modified: time_from_unix(header.mtime().unwrap_or(0) as i64),
        };
        // `git archive` starts with one of these, which holds no file.
        if kind != EntryType::XGlobalHeader {
            visit(&entry, kind, &mut Whole(member.by_ref().take(entry.size)))?;
        }
    }
    Ok(())
}

/// The contents of an entry, which must be as long as its header says.
struct Whole<R>(io::Take<R>);

impl<R: Read> Read for Whole<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.read(buffer) {
            Ok(0) if self.0.limit() > 0 && !buffer.is_empty() => {
                Err(io::Error::other("unexpected EOF"))
            }
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
                Err(io::Error::other("unexpected EOF"))
            }
            outcome => outcome,
        }
    }
}

/// Links and devices are refused, in upstream's words and spelling.
fn require_plain(function: &str, entry: &Entry, kind: EntryType) -> Result {
    if kind.is_file() || kind.is_dir() {
        return Ok(());
    }
    Err(library_error(format_args!(
        "{function}: uknown type: {} in {}",
        kind.as_byte(),
        entry.name
    )))
}

/// Creates an archive for `CompressFile` to fill and `CloseTarGz` to finish.
#[doc(alias = "CreateTarGz")]
pub fn create_tar_gz(path: impl Into<Str>) -> Result<Handle> {
    create(start, &path.into())
}

/// Packs a file, or all that a folder holds.
#[doc(alias = "TarGz")]
pub fn pack_tar_gz(archive: impl Into<Str>, path: impl Into<Str>) -> Result<()> {
    pack(start, &archive.into(), path.into())
}

/// The entries of an archive.
#[doc(alias = "ReadTarGz")]
pub fn list_tar_gz(path: impl Into<Str>) -> Result<List<Gc<FileInfo>>> {
    let entries = List::new();
    each_entry(&path.into(), |entry, kind, _| {
        require_plain("ReadTarGz", entry, kind).map(|()| entries.push(entry.info()))
    })?;
    Ok(entries)
}

/// Unpacks an archive into a folder.
#[doc(alias = "UnpackTarGz")]
pub fn unpack_tar_gz(path: impl Into<Str>, folder: impl Into<Str>) -> Result<()> {
    unpack_tar_gz_except(path, folder, &List::new(), &List::new())
}

/// Unpacks the entries that fit one of `patterns` and none of `ignored`.
#[doc(alias = "UnpackTarGz")]
pub fn unpack_tar_gz_except(
    path: impl Into<Str>,
    folder: impl Into<Str>,
    patterns: &List<Str>,
    ignored: &List<Str>,
) -> Result<()> {
    Target::fill(folder.into(), patterns, ignored, |target| {
        each_entry(&path.into(), |entry, kind, contents| {
            if !target.takes(entry)? {
                return Ok(());
            }
            require_plain("UnpackTarGz", entry, kind)?;
            target.write(entry, contents)
        })
    })
}
