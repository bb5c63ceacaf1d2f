//! `.zip`.

use std::fs::{File, Metadata};
use std::io::{self, Read};
use std::os::unix::fs::MetadataExt;

use rustward_prelude::{Gc, List, Result, Str};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipArchive, ZipWriter};

use super::unpack::{Entry, Target};
use super::{damaged, handle_of, pack};
use crate::error::library_error;
use crate::files::{Doing, open_to_read};
use crate::handle::{Handle, Packer};
use crate::{FileInfo, date_time, time_from_unix};

impl Packer for ZipWriter<File> {
    fn add(&mut self, name: &str, metadata: &Metadata, contents: &mut dyn Read) -> io::Result<()> {
        let options = SimpleFileOptions::default()
            .compression_method(CompressionMethod::Deflated)
            .unix_permissions(metadata.mode())
            .last_modified_time(to_zip_time(metadata.mtime()))
            .large_file(metadata.len() >= u64::from(u32::MAX));
        if metadata.is_dir() {
            return Ok(self.add_directory(name, options)?);
        }
        self.start_file(name, options)?;
        io::copy(contents, self).map(drop)
    }

    fn finish(self: Box<Self>) -> io::Result<()> {
        ZipWriter::finish(*self)?;
        Ok(())
    }
}

/// Zip files hold local time.
fn to_zip_time(seconds: i64) -> DateTime {
    let time = time_from_unix(seconds);
    let [month, day, hour, minute, second] =
        [&time.month, &time.day, &time.hour, &time.minute, &time.second]
            .map(|part| part.get() as u8);
    DateTime::from_date_and_time(time.year.get() as u16, month, day, hour, minute, second)
        .unwrap_or_default()
}

fn from_zip_time(time: DateTime) -> i64 {
    let [month, day, hour, minute, second] =
        [time.month(), time.day(), time.hour(), time.minute(), time.second()].map(i64::from);
    date_time(time.year().into(), month, day, hour, minute, second).unix_seconds()
}

fn each_entry(path: &str, mut visit: impl FnMut(&Entry, &mut dyn Read) -> Result) -> Result {
    let mut archive = ZipArchive::new(open_to_read(path)?)
        .map_err(|_| library_error("zip: not a valid zip file"))?;
    for index in 0..archive.len() {
        let mut member = archive.by_index(index).map_err(io::Error::from).map_err(damaged(path))?;
        let entry = Entry {
            name: String::from_utf8_lossy(member.name_raw()).into_owned(),
            size: member.size(),
            permissions: member.unix_mode().unwrap_or(0o666),
            modified: from_zip_time(member.last_modified().unwrap_or_default()),
            is_folder: member.is_dir(),
        };
        visit(&entry, &mut member)?;
    }
    Ok(())
}

/// Creates an archive for `CompressFile` to fill and `CloseZip` to finish.
#[doc(alias = "CreateZip")]
pub fn create_zip(path: &str) -> Result<Handle> {
    Ok(handle_of(ZipWriter::new(File::create(path).doing("open", path)?)))
}

/// Packs a file, or all that a folder holds.
#[doc(alias = "Zip")]
pub fn pack_zip(archive: &str, path: &str) -> Result<()> {
    pack(create_zip, archive, path)
}

/// The entries of an archive.
#[doc(alias = "ReadZip")]
pub fn read_zip(path: &str) -> Result<List<Gc<FileInfo>>> {
    let entries = List::new();
    each_entry(path, |entry, _| {
        entries.push(entry.info());
        Ok(())
    })?;
    Ok(entries)
}

/// Unpacks an archive into a folder.
#[doc(alias = "UnpackZip")]
pub fn unpack_zip(path: &str, folder: &str) -> Result<()> {
    unpack_zip_except(path, folder, &List::new(), &List::new())
}

/// Unpacks the entries that fit one of `patterns` and none of `ignored`.
#[doc(alias = "UnpackZip")]
pub fn unpack_zip_except(
    path: &str,
    folder: &str,
    patterns: &List<Str>,
    ignored: &List<Str>,
) -> Result<()> {
    let target = Target::new(folder, patterns, ignored)?;
    each_entry(path, |entry, contents| {
        if target.takes(&entry.name)? { target.write(entry, contents) } else { Ok(()) }
    })
}
