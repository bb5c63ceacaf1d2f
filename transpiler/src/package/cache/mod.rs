//! The build cache: a private folder of entries, each named by a hash of what it was made from.
//!
//! An entry is made in the scratch area and renamed into place, so it is whole or absent whatever
//! happens to its maker. Makers share one lock, and whoever removes entries holds it alone.

mod eviction;
mod key;
mod privacy;

use std::env;
use std::fs::{self, File};
use std::path::{self, Path, PathBuf};
use std::time::SystemTime;

pub use eviction::record_size;
pub use key::{FileStamp, Key};

use super::error::{AtPath, PackageError, Result};
use super::files::staging_folder;

/// Everything is kept under this one name, since `$RUSTWARD_CACHE` may hold other things too.
const STORE: &str = "store-1";

/// Tells backup tools to pass the folder by.
const CACHE_TAG: &str = "Signature: 8a477f597d28d172789f06886806bc55\n";

/// A kind of entry.
#[derive(Clone, Copy)]
pub enum Area {
    /// Files that say which program a script became.
    Scripts,
    /// Executables, by the Rust that they were compiled from.
    Programs,
    /// Folders that hold a compiled prelude with its dependencies, and never change.
    Libraries,
    /// Cargo projects in which preludes are compiled.
    Workshops,
    /// Work in progress.
    Scratch,
}

impl Area {
    const ALL: [Self; 5] =
        [Self::Scripts, Self::Programs, Self::Libraries, Self::Workshops, Self::Scratch];

    fn name(self) -> &'static str {
        match self {
            Self::Scripts => "scripts",
            Self::Programs => "programs",
            Self::Libraries => "libraries",
            Self::Workshops => "workshops",
            Self::Scratch => "scratch",
        }
    }
}

/// This user's build cache.
pub struct Cache {
    store: PathBuf,
}

impl Cache {
    /// `$RUSTWARD_CACHE`, or `rustward` in the user's cache folder.
    pub fn folder() -> Result<PathBuf> {
        let variable =
            |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let in_home = if cfg!(target_os = "macos") { "Library/Caches" } else { ".cache" };
        let standard = variable(if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_CACHE_HOME" })
            .filter(|folder| folder.is_absolute())
            .or_else(|| Some(env::home_dir()?.join(in_home)));
        let folder = variable("RUSTWARD_CACHE").or_else(|| Some(standard?.join("rustward")));
        let folder = folder.ok_or_else(|| {
            PackageError::environment("there is no home folder for the cache", privacy::ADVICE)
        })?;
        path::absolute(&folder).at("find", &folder)
    }

    /// Opens the cache, creating it if need be.
    pub fn open() -> Result<Self> {
        let folder = Self::folder()?;
        let store = folder.join(STORE);
        privacy::secure(&folder, &store)?;
        Ok(Self { store })
    }

    /// Removes every entry, once the builds that are under way have ended.
    pub fn clean(&self) -> Result {
        let (lock, path) = self.lock_file()?;
        lock.lock().at("lock", &path)?;
        for folder in Area::ALL.map(|area| self.area(area)) {
            if folder.exists() {
                self.discard(&folder).at("remove", &folder)?;
            }
        }
        Ok(())
    }

    /// Makes the cache ready for new entries, and keeps any from being removed while the result
    /// is held.
    pub(super) fn begin_work(&self) -> Result<File> {
        let (lock, path) = self.lock_file()?;
        lock.lock_shared().at("lock", &path)?;
        for folder in Area::ALL.map(|area| self.area(area)) {
            fs::create_dir_all(&folder).at("create", &folder)?;
        }
        let tag = self.store.join("CACHEDIR.TAG");
        if !tag.exists() {
            fs::write(&tag, CACHE_TAG).at("write", &tag)?;
        }
        Ok(lock)
    }

    /// Where an entry is, or would be.
    pub(super) fn entry(&self, area: Area, key: Key) -> PathBuf {
        self.area(area).join(key.to_string())
    }

    /// A folder in which to make an entry.
    pub(super) fn scratch(&self) -> Result<tempfile::TempDir> {
        let area = self.area(Area::Scratch);
        staging_folder(&area).at("write to", &area)
    }

    fn area(&self, area: Area) -> PathBuf {
        self.store.join(area.name())
    }

    fn lock_file(&self) -> Result<(File, PathBuf)> {
        let path = self.store.join("lock");
        Ok((File::create(&path).at("create", &path)?, path))
    }

    /// Removes a file or a folder. A folder loses its name first, so that half of it is never seen.
    fn discard(&self, path: &Path) -> std::io::Result<()> {
        if !path.is_dir() {
            return fs::remove_file(path);
        }
        let bin = self.store.join("discarded");
        if bin.exists() {
            fs::remove_dir_all(&bin)?;
        }
        fs::rename(path, &bin)?;
        fs::remove_dir_all(&bin)
    }
}

/// Notes that an entry was used now, so that it is among the last to go. Returns whether it exists.
pub fn touch(entry: &Path) -> bool {
    // A cache that cannot be written to is still good to read.
    let _ = File::open(entry).and_then(|file| file.set_modified(SystemTime::now()));
    entry.exists()
}
