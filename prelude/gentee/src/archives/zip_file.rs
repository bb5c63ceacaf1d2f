//! `.zip`.
//!
//! `rawzip` keeps entries as they come. The `zip` crate keeps them by name, and so cannot write two
//! of one name, and reads only the last.

use std::fs::{File, Metadata};
use std::io::{self, BufWriter, Read, Write};
use std::os::unix::fs::MetadataExt;

use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use rawzip::path::EntryPath;
use rawzip::time::UtcDateTime;
use rawzip::{
    CompressionMethod, ErrorKind, FileReader, RECOMMENDED_BUFFER_SIZE, ZipArchive,
    ZipArchiveWriter, ZipFileHeaderRecord,
};
use rustward_prelude::{Error, Gc, List, Result, Str};

use super::unpack::{Entry, FOLDER, Target};
use super::{create, open_archive, pack};
use crate::error::library_error;
use crate::files::reason;
use crate::handle::{Handle, Packer};
use crate::{FileInfo, Time};

fn start(file: File) -> Box<dyn Packer> {
    Box::new(ZipArchiveWriter::new(BufWriter::new(file)))
}

impl Packer for ZipArchiveWriter<BufWriter<File>> {
    fn add(&mut self, name: &[u8], metadata: &Metadata, contents: &mut dyn Read) -> io::Result<()> {
        // Only a name that the crate may tidy gets the mark that says it is UTF-8.
        let is_tidy = |text: &&str| {
            rawzip::path::ZipFilePath::from_str(text).as_str() == *text && !text.is_ascii()
        };
        let path = match str::from_utf8(name).ok().filter(is_tidy) {
            Some(text) => EntryPath::conformant(text),
            None => EntryPath::verbatim(name),
        };
        let (modified, mode) = (UtcDateTime::from_unix(metadata.mtime().max(0)), metadata.mode());
        if metadata.is_dir() {
            let folder = self.new_dir(path).last_modified(modified).unix_permissions(mode);
            return folder.create().map(drop).map_err(in_words);
        }
        let file = self.new_file(path).last_modified(modified).unix_permissions(mode);
        let (mut entry, settings) =
            file.compression_method(CompressionMethod::DEFLATE).start().map_err(in_words)?;
        let mut writer = settings.wrap(DeflateEncoder::new(&mut entry, Compression::best()));
        io::copy(contents, &mut writer)?;
        let (encoder, summary) = writer.finish().map_err(in_words)?;
        encoder.finish()?;
        entry.finish(summary).map(drop).map_err(in_words)
    }

    fn finish(self: Box<Self>) -> io::Result<()> {
        ZipArchiveWriter::finish(*self).map_err(in_words)?.flush()
    }
}

fn in_words(error: rawzip::Error) -> io::Error {
    match error.into_kind() {
        ErrorKind::IO(error) if error.raw_os_error().is_some() => error,
        ErrorKind::InvalidInput { msg } => io::Error::other(msg),
        _ => io::Error::other("zip: not a valid zip file"),
    }
}

fn damaged(error: rawzip::Error) -> Error {
    library_error(reason(&in_words(error)))
}

/// A Unix time stamp comes before the clock time, which has no zone and is taken as UTC.
fn describe(record: &ZipFileHeaderRecord) -> Entry {
    let time = record.last_modified();
    let [month, day, hour, minute, second] =
        [time.month(), time.day(), time.hour(), time.minute(), time.second()].map(i64::from);
    let mode = record.mode().value();
    Entry {
        name: Str::from_bytes(record.file_path().as_bytes()),
        size: record.uncompressed_size_hint(),
        mode: if record.is_dir() { FOLDER | mode & 0o7777 } else { mode },
        modified: Gc::new(Time::of([time.year().into(), month, day, hour, minute, second], true)),
    }
}

fn each_entry(
    path: &Str,
    mut visit: impl FnMut(&ZipArchive<FileReader>, &ZipFileHeaderRecord) -> Result,
) -> Result {
    // An entry's name, extra field and comment may each fill one of the recommended size.
    let mut buffer = vec![0; 4 * RECOMMENDED_BUFFER_SIZE];
    let archive = ZipArchive::from_file(open_archive(path)?, &mut buffer).map_err(damaged)?;
    let mut records = archive.entries(&mut buffer);
    while let Some(record) = records.next_entry().map_err(damaged)? {
        visit(&archive, &record)?;
    }
    Ok(())
}

fn contents<'archive>(
    archive: &'archive ZipArchive<FileReader>,
    record: &ZipFileHeaderRecord,
) -> Result<impl Read + use<'archive>> {
    let stored = archive.get_entry(record.wayfinder()).map_err(damaged)?;
    let decoded: Box<dyn Read> = match record.compression_method() {
        _ if record.flags().is_encrypted() => {
            return Err(library_error("zip: the file is encrypted"));
        }
        CompressionMethod::STORE => Box::new(stored.reader()),
        CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(stored.reader())),
        _ => return Err(library_error("zip: unsupported compression algorithm")),
    };
    Ok(Checked(stored.verifying_reader(decoded)))
}

/// Words a failure of the check as Go does.
struct Checked<R>(R);

impl<R: Read> Read for Checked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| match error.raw_os_error() {
            Some(_) => error,
            None => io::Error::other("zip: checksum error"),
        })
    }
}

/// Creates an archive for `CompressFile` to fill and `CloseZip` to finish.
#[doc(alias = "CreateZip")]
pub fn create_zip(path: impl Into<Str>) -> Result<Handle> {
    create(start, &path.into())
}

/// Packs a file, or all that a folder holds.
#[doc(alias = "Zip")]
pub fn pack_zip(archive: impl Into<Str>, path: impl Into<Str>) -> Result<()> {
    pack(start, &archive.into(), path.into())
}

/// The entries of an archive, with their times in UTC.
#[doc(alias = "ReadZip")]
pub fn list_zip(path: impl Into<Str>) -> Result<List<Gc<FileInfo>>> {
    let entries = List::new();
    each_entry(&path.into(), |_, record| {
        entries.push(describe(record).info());
        Ok(())
    })?;
    Ok(entries)
}

/// Unpacks an archive into a folder.
#[doc(alias = "UnpackZip")]
pub fn unpack_zip(path: impl Into<Str>, folder: impl Into<Str>) -> Result<()> {
    unpack_zip_except(path, folder, &List::new(), &List::new())
}

/// Unpacks the entries that fit one of `patterns` and none of `ignored`.
#[doc(alias = "UnpackZip")]
pub fn unpack_zip_except(
    path: impl Into<Str>,
    folder: impl Into<Str>,
    patterns: &List<Str>,
    ignored: &List<Str>,
) -> Result<()> {
    Target::fill(folder.into(), patterns, ignored, |target| {
        each_entry(&path.into(), |archive, record| {
            let entry = describe(record);
            if !target.takes(&entry)? {
                return Ok(());
            }
            target.write(&entry, &mut contents(archive, record)?)
        })
    })
}
