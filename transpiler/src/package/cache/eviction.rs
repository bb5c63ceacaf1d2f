//! Keeps the cache within its size by removing what has gone unused the longest.

use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

use super::{Area, Cache};
use crate::package::error::{PackageError, Result};
use crate::package::files::files_under;

const DEFAULT_LIMIT_MEGABYTES: u64 = 2048;

/// The least that a file takes on a disk.
const BLOCK: u64 = 4096;

/// Holds a folder's size, so that not every build has to measure every folder.
const SIZE_FILE: &str = "size";

struct Entry {
    used: SystemTime,
    size: u64,
    path: PathBuf,
}

impl Cache {
    /// The size in bytes that the cache is kept under: `$RUSTWARD_CACHE_LIMIT`, in megabytes.
    pub(in crate::package) fn limit() -> Result<u64> {
        let megabytes = match env::var("RUSTWARD_CACHE_LIMIT").unwrap_or_default().as_str() {
            "" => DEFAULT_LIMIT_MEGABYTES,
            text => text.parse().map_err(|_| {
                let message = format!("RUSTWARD_CACHE_LIMIT is `{text}`, which is not a number");
                PackageError::request(message, "give the limit in megabytes, as in 500")
            })?,
        };
        Ok(megabytes.saturating_mul(1 << 20))
    }

    /// Removes what killed builds left, then the oldest entries but `keep` until the rest fit.
    ///
    /// While another build is under way this is left to it. What cannot be removed now is met
    /// again after the next build, so no failure here is worth stopping a script for.
    pub(in crate::package) fn trim(&self, limit: u64, keep: &Path) {
        let Ok((lock, _)) = self.lock_file() else { return };
        if lock.try_lock().is_err() {
            return;
        }
        for leftover in self.paths(Area::Scratch) {
            let _ = self.discard(&leftover);
        }
        let paths = Area::ALL.into_iter().flat_map(|area| self.paths(area));
        let mut entries: Vec<Entry> = paths.filter_map(measure).collect();
        entries.sort_by_key(|entry| entry.used);
        let mut total: u64 = entries.iter().map(|entry| entry.size).sum();
        for entry in entries {
            if total > limit && entry.path != keep && self.discard(&entry.path).is_ok() {
                total -= entry.size;
            }
        }
    }

    fn paths(&self, area: Area) -> impl Iterator<Item = PathBuf> {
        fs::read_dir(self.area(area)).into_iter().flatten().flatten().map(|entry| entry.path())
    }
}

/// Runs `change` on a folder of the cache, and then notes the folder's size.
pub fn record_size<T>(folder: &Path, change: impl FnOnce() -> T) -> T {
    // A folder without the note is measured at each trim, which is slower and just as right.
    let _ = fs::remove_file(folder.join(SIZE_FILE));
    let result = change();
    let _ = fs::write(folder.join(SIZE_FILE), folder_size(folder).to_string());
    result
}

fn measure(path: PathBuf) -> Option<Entry> {
    let metadata = fs::metadata(&path).ok()?;
    let size = if metadata.is_dir() {
        let noted = fs::read_to_string(path.join(SIZE_FILE)).ok();
        noted.and_then(|size| size.parse().ok()).unwrap_or_else(|| folder_size(&path))
    } else {
        metadata.len().max(BLOCK)
    };
    Some(Entry { used: metadata.modified().ok()?, size, path })
}

fn folder_size(folder: &Path) -> u64 {
    let files = files_under(folder).into_iter().flat_map(fs::symlink_metadata);
    files.map(|metadata| metadata.len().max(BLOCK)).sum()
}

#[cfg(test)]
mod tests {
    use std::fs::File;
    use std::time::Duration;

    use super::*;
    use crate::package::cache::{Key, touch};

    /// A cache with four programs of a block each, the oldest first.
    fn filled(folder: &Path) -> (Cache, [PathBuf; 4]) {
        let cache = Cache { store: folder.to_owned() };
        drop(cache.begin_work().unwrap());
        let programs = [1, 2, 3, 4].map(|day| {
            let path = cache.entry(Area::Programs, Key::of(&day));
            let made = SystemTime::UNIX_EPOCH + Duration::from_secs(day * 86_400);
            File::create(&path).unwrap().set_modified(made).unwrap();
            path
        });
        (cache, programs)
    }

    #[test]
    fn the_least_recently_used_go_first() {
        let folder = tempfile::tempdir().unwrap();
        let (cache, programs) = filled(folder.path());
        touch(&programs[0]);
        cache.trim(2 * BLOCK, &programs[1]);
        assert_eq!(programs.map(|path| path.exists()), [true, true, false, false]);
    }

    #[test]
    fn nothing_is_removed_under_a_running_build() {
        let folder = tempfile::tempdir().unwrap();
        let (cache, programs) = filled(folder.path());
        let work = cache.begin_work().unwrap();
        let scratch = cache.scratch().unwrap().keep();
        cache.trim(0, &programs[0]);
        assert!(scratch.exists() && programs[1].exists());
        work.unlock().unwrap();
        cache.trim(0, &programs[0]);
        assert!(!scratch.exists() && !programs[1].exists());
    }
}
