//! Writing an archive's entries into a folder, and nowhere else.

use std::fs::{self, OpenOptions};
use std::io::{self, ErrorKind, Read};
use std::os::unix::fs::OpenOptionsExt;

use rustward_prelude::{Gc, List, Result, Str};

use crate::error::library_error;
use crate::files::{Doing, Filter, clean, system_time};
use crate::{FileInfo, absolute_path, create_directory, parent_path};

/// What an archive says about one of its entries.
pub(super) struct Entry {
    pub name: String,
    pub size: u64,
    pub permissions: u32,
    pub modified: i64,
    pub is_folder: bool,
}

impl Entry {
    pub fn info(&self) -> Gc<FileInfo> {
        let kind = if self.is_folder { 0o040_000 } else { 0o100_000 };
        let mode = kind | self.permissions & 0o7777;
        FileInfo::of(self.name.trim_end_matches('/'), self.size, mode, self.modified)
    }
}

/// The folder that is unpacked into, and the choice of entries.
pub(super) struct Target {
    folder: String,
    filter: Filter,
}

impl Target {
    pub fn new(folder: &str, patterns: &List<Str>, ignored: &List<Str>) -> Result<Self> {
        let (wanted, ignored) = (patterns.to_vec(), ignored.to_vec());
        let filter = Filter { wanted, ignored, expressions: false };
        Ok(Self { folder: absolute_path(folder)?, filter })
    }

    pub fn takes(&self, name: &str) -> Result<bool> {
        Ok(!self.filter.ignores(name)? && self.filter.wants(name)?)
    }

    pub fn write(&self, entry: &Entry, contents: &mut dyn Read) -> Result {
        let path = self.place_of(entry)?;
        if entry.is_folder {
            return create_directory(&path);
        }
        create_directory(&parent_path(&path))?;
        // An old file is replaced and not written to: it may be a hard link to one outside.
        match fs::remove_file(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            outcome => outcome.doing("open", &path)?,
        }
        let mut options = OpenOptions::new();
        options.write(true).create_new(true).mode(entry.permissions & 0o777);
        let mut file = options.open(&path).doing("open", &path)?;
        io::copy(contents, &mut file).doing("write", &path)?;
        // Not every file system keeps times, and the file is good without its own.
        let _ = file.set_modified(system_time(entry.modified));
        Ok(())
    }

    /// Where the entry goes. Neither `..` nor a symbolic link may lead it out of the folder.
    fn place_of(&self, entry: &Entry) -> Result<String> {
        let relative = clean(entry.name.trim_start_matches('/'));
        let mut path = self.folder.clone();
        for part in relative.split('/') {
            path = format!("{path}/{part}");
            let is_link = || fs::symlink_metadata(&path).is_ok_and(|found| found.is_symlink());
            if part == ".." || is_link() {
                let name = &entry.name;
                return Err(library_error(format_args!("{name}: leads out of the target folder")));
            }
        }
        Ok(if entry.is_folder { clean(&path) } else { path })
    }
}
