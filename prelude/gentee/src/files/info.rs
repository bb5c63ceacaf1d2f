//! The functions that fill in a `finfo`, which takes the local time zone.

use std::fs::{self, FileTimes, Metadata};
use std::os::unix::fs::MetadataExt;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use rustward_prelude::{Gc, List, Result, Slot, Str};

use super::{Doing, File, FileInfo, base_name, go_mode};
use crate::{Map, Obj, Time, time_from_unix, time_to_text};

impl FileInfo {
    /// `mode` is a Unix mode with its file-type bits, and `modified` is in seconds since 1970.
    pub(crate) fn of(name: &str, size: u64, mode: u32, modified: i64) -> Gc<Self> {
        Gc::new(Self {
            name: Slot::new(Str::from(name)),
            size: Slot::new(size as i64),
            mode: Slot::new(go_mode(mode)),
            time: Slot::new(time_from_unix(modified)),
            is_dir: Slot::new(mode & 0o170_000 == 0o040_000),
            dir: Slot::default(),
        })
    }

    fn from_metadata(path: &str, metadata: &Metadata) -> Gc<Self> {
        Self::of(&base_name(path), metadata.len(), metadata.mode(), metadata.mtime())
    }
}

pub(crate) fn system_time(seconds: i64) -> SystemTime {
    let span = Duration::from_secs(seconds.unsigned_abs());
    let time =
        if seconds < 0 { UNIX_EPOCH.checked_sub(span) } else { UNIX_EPOCH.checked_add(span) };
    time.unwrap_or(UNIX_EPOCH)
}

/// What is known about a file or a folder.
#[doc(alias = "FileInfo")]
pub fn file_info(path: &str) -> Result<Gc<FileInfo>> {
    Ok(FileInfo::from_metadata(path, &fs::metadata(path).doing("open", path)?))
}

/// What is known about an open file.
#[doc(alias = "FileInfo")]
pub fn open_file_info(file: &File) -> Result<Gc<FileInfo>> {
    file.using("stat", |handle, path| Ok(FileInfo::from_metadata(path, &handle.metadata()?)))
}

/// What a folder holds, by name.
#[doc(alias = "ReadDir")]
pub fn read_directory(path: &str) -> Result<List<Gc<FileInfo>>> {
    let entries = fs::read_dir(path).and_then(Iterator::collect);
    let mut entries: Vec<fs::DirEntry> = entries.doing("open", path)?;
    entries.sort_by_cached_key(fs::DirEntry::file_name);
    // An entry whose metadata is gone was removed since the folder was read.
    let described = entries.iter().filter_map(|entry| {
        Some(FileInfo::from_metadata(&entry.file_name().to_string_lossy(), &entry.metadata().ok()?))
    });
    Ok(described.collect())
}

/// Sets when a file was last changed and read.
#[doc(alias = "SetFileTime")]
pub fn set_file_time(path: &str, time: &Gc<Time>) -> Result<()> {
    let time = system_time(time.unix_seconds());
    let times = FileTimes::new().set_accessed(time).set_modified(time);
    fs::File::open(path).and_then(|file| file.set_times(times)).doing("chtimes", path)
}

/// A map with the keys `name`, `size`, `mode`, `time`, `isdir` and `dir`.
#[doc(alias = "obj")]
pub fn file_info_to_object(info: &Gc<FileInfo>) -> Obj {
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
