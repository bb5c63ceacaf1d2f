//! Writing an archive's entries into a folder, and nowhere else.
//!
//! Nothing becomes readable to more people than the archive allows, or than the file it replaces.

use std::collections::BTreeMap;
use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, Read};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use rustward_prelude::{Error, Gc, List, Result, Str};

use crate::error::library_error;
use crate::files::{Doing, Staged, create_directory, path_error, reason, timestamps};
use crate::paths::{self, from_native, native};
use crate::pattern::Filter;
use crate::{FileInfo, Time};

pub(super) const FOLDER: u32 = 0o040_000;

/// What an archive says about one of its entries.
pub(super) struct Entry {
    pub name: Str,
    pub size: u64,
    /// A Unix mode with its file-type bits.
    pub mode: u32,
    pub modified: Gc<Time>,
}

impl Entry {
    pub fn info(&self) -> Gc<FileInfo> {
        let name = Str::from_bytes(paths::without_last_slashes(self.name.as_bytes()));
        FileInfo::of(name, self.size, self.mode, self.modified.clone())
    }

    pub fn is_folder(&self) -> bool {
        self.mode & 0o170_000 == FOLDER
    }
}

/// The folder that is unpacked into, and the choice of entries.
pub(super) struct Target {
    folder: PathBuf,
    filter: Filter,
    /// The folders made so far, each with the mode it was given. They are private until the end,
    /// since an archive may state a folder's mode after the files in it.
    made: BTreeMap<PathBuf, u32>,
    /// The modes that the archive states for its folders.
    stated: BTreeMap<PathBuf, u32>,
}

impl Target {
    /// Has `work` write the entries, and then gives the new folders their modes.
    pub fn fill(
        folder: Str,
        patterns: &List<Str>,
        ignored: &List<Str>,
        work: impl FnOnce(&mut Self) -> Result,
    ) -> Result {
        let folder = native(&paths::absolute(folder)?).to_owned();
        let (wanted, ignored) = (patterns.to_vec(), ignored.to_vec());
        let filter = Filter { wanted, ignored, expressions: false };
        let mut target = Self { folder, filter, made: BTreeMap::new(), stated: BTreeMap::new() };
        let outcome = work(&mut target);
        for (path, mode) in target.made.iter().rev() {
            // After a failure, the mode of a folder may be in the part that was never read.
            let unstated = if outcome.is_ok() || *path == target.folder { 0o777 } else { 0o700 };
            let allowed = target.stated.get(path).copied().unwrap_or(unstated);
            // Not every file system keeps modes.
            let _ = fs::set_permissions(path, Permissions::from_mode(mode & (allowed | 0o7000)));
        }
        outcome
    }

    /// Whether the entry is chosen. A folder that is not may still be made for a file that is.
    pub fn takes(&mut self, entry: &Entry) -> Result<bool> {
        if entry.is_folder() {
            self.stated.insert(self.folder.join(native(&relative_name(entry))), entry.mode & 0o777);
        }
        Ok(!self.filter.ignores(&entry.name)? && self.filter.wants(&entry.name)?)
    }

    pub fn write(&mut self, entry: &Entry, contents: &mut dyn Read) -> Result {
        let path = &self.place_of(entry)?;
        if entry.is_folder() {
            return self.make_folder(path);
        }
        self.make_folder(path.parent().unwrap_or(path))?;
        let (name, old) = (&from_native(path), fs::metadata(path).ok());
        if old.as_ref().is_some_and(Metadata::is_dir) {
            return Err(path_error("open", name, "is a directory"));
        }
        // An old file is replaced and not written to: it may be a hard link to one outside.
        let mode = if old.is_some() { 0o600 } else { entry.mode & 0o777 };
        let mut staged = Staged::beside(path, mode).doing("open", name)?;
        io::copy(contents, &mut staged.file).map_err(|error| library_error(reason(&error)))?;
        if let Some(old) = old {
            inherit(&staged.file, &old, entry.mode);
        }
        // Not every file system keeps times, and the file is good without its own.
        let _ = rustix::fs::futimens(&staged.file, &timestamps(entry.modified.unix_seconds()));
        staged.replace(path).doing("open", name)
    }

    fn make_folder(&mut self, path: &Path) -> Result {
        if path.is_dir() {
            return Ok(());
        }
        if let Some(above) = path.parent().filter(|above| above.starts_with(&self.folder)) {
            self.make_folder(above)?;
        }
        create_directory(from_native(path))?;
        let mode = fs::metadata(path).doing("stat", from_native(path))?.mode() & 0o7777;
        let _ = fs::set_permissions(path, Permissions::from_mode(mode & !0o077));
        self.made.insert(path.to_owned(), mode);
        Ok(())
    }

    /// Where the entry goes. Neither `..` nor a symbolic link may lead it out of the folder.
    fn place_of(&self, entry: &Entry) -> Result<PathBuf> {
        let mut path = self.folder.clone();
        for part in native(&relative_name(entry)).iter().filter(|&part| part != ".") {
            path.push(part);
            if part == ".." {
                return Err(escapes(entry));
            }
            if path.is_symlink() {
                let real = path.canonicalize().ok().zip(self.folder.canonicalize().ok());
                let inner = real.as_ref().and_then(|(own, folder)| own.strip_prefix(folder).ok());
                path = self.folder.join(inner.ok_or_else(|| escapes(entry))?);
            }
        }
        Ok(path)
    }
}

fn relative_name(entry: &Entry) -> Str {
    paths::clean(&[b"./", entry.name.as_bytes()].concat())
}

fn escapes(entry: &Entry) -> Error {
    library_error(format_args!("{}: leads out of the target folder", entry.name))
}

/// Gives a file the owner and the mode of the one it replaces, less whom the archive shuts out.
fn inherit(file: &File, old: &Metadata, stated: u32) {
    let keeps_group = fchown(file, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(file, None, Some(old.gid())))
        .is_ok();
    let group = if keeps_group && stated & 0o040 != 0 { 0o070 } else { 0 };
    let others = if stated & 0o004 != 0 { 0o007 } else { 0 };
    let _ = file.set_permissions(Permissions::from_mode(old.mode() & (0o700 | group | others)));
}
