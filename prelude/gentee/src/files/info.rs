//! The functions that fill in a `finfo`, which takes the local time zone.

use std::fs::{self, Metadata};
use std::os::unix::fs::MetadataExt;

use rustix::fs::{AtFlags, CWD, Timespec, Timestamps, utimensat};
use rustward_prelude::{Gc, List, Result, Slot, Str};

use super::{Doing, File, FileInfo, go_mode, open_directory};
use crate::paths::{base_name, from_native, native};
use crate::{Map, Obj, Time, time_from_unix, time_to_text};

impl FileInfo {
    /// `mode` is a Unix mode with its file-type bits.
    pub(crate) fn of(name: Str, size: u64, mode: u32, modified: Gc<Time>) -> Gc<Self> {
        Gc::new(Self {
            name: Slot::new(name),
            size: Slot::new(size as i64),
            mode: Slot::new(go_mode(mode)),
            time: Slot::new(modified),
            is_dir: Slot::new(mode & 0o170_000 == 0o040_000),
            dir: Slot::default(),
        })
    }

    fn from_metadata(name: Str, metadata: &Metadata) -> Gc<Self> {
        Self::of(name, metadata.len(), metadata.mode(), time_from_unix(metadata.mtime()))
    }
}

/// What is known about a file or a folder.
#[doc(alias = "FileInfo")]
pub fn info(path: impl Into<Str>) -> Result<Gc<FileInfo>> {
    let path = &path.into();
    Ok(FileInfo::from_metadata(base_name(path), &fs::metadata(native(path)).doing("open", path)?))
}

/// What is known about an open file.
#[doc(alias = "FileInfo")]
pub fn open_file_info(file: &File) -> Result<Gc<FileInfo>> {
    file.using("stat", |handle, path| {
        Ok(FileInfo::from_metadata(base_name(path), &handle.metadata()?))
    })
}

/// What a folder holds, by name.
#[doc(alias = "ReadDir")]
pub fn list(path: impl Into<Str>) -> Result<List<Gc<FileInfo>>> {
    let path = &path.into();
    let entries: std::io::Result<Vec<fs::DirEntry>> = open_directory(path)?.collect();
    let mut entries = entries.doing("readdirent", path)?;
    entries.sort_by_cached_key(fs::DirEntry::file_name);
    let described = List::new();
    for entry in entries {
        match entry.metadata() {
            // It was removed since the folder was read.
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => {}
            outcome => {
                let metadata = outcome.doing("lstat", from_native(entry.path()))?;
                described.push(FileInfo::from_metadata(from_native(entry.file_name()), &metadata));
            }
        }
    }
    Ok(described)
}

/// Sets when a file was last changed and read.
#[doc(alias = "SetFileTime")]
pub fn set_time(path: impl Into<Str>, time: &Gc<Time>) -> Result<()> {
    let path = &path.into();
    // Opening the file for this would wait at a named pipe, and fail at one that cannot be read.
    let outcome = utimensat(CWD, native(path), &timestamps(time.unix_seconds()), AtFlags::empty());
    outcome.map_err(std::io::Error::from).doing("chtimes", path)
}

pub(crate) fn timestamps(seconds: i64) -> Timestamps {
    let time = Timespec { tv_sec: seconds, tv_nsec: 0 };
    Timestamps { last_access: time, last_modification: time }
}

/// A map with the keys `name`, `size`, `mode`, `time`, `isdir` and `dir`.
#[doc(alias = "obj")]
pub fn info_to_object(info: &Gc<FileInfo>) -> Obj {
    let entries = [
        ("name", Obj::from_text(info.name.get())),
        ("size", Obj::from_int(info.size.get())),
        ("mode", Obj::from_int(info.mode.get())),
        ("time", Obj::from_text(time_to_text(&info.time.get()))),
        ("isdir", Obj::from_bool(info.is_dir.get())),
        ("dir", Obj::from_text(info.dir.get())),
    ];
    Obj::holding_map(
        entries.into_iter().map(|(key, value)| (Str::from(key), value)).collect::<Map<_>>(),
    )
}
