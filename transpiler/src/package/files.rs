//! Writing files so that a reader never sees half of one.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::error::{AtPath, Result};

/// A file to be written.
pub struct PlannedFile {
    /// Its path, relative to the folder that it is written to.
    pub path: PathBuf,
    /// Its content.
    pub bytes: Vec<u8>,
}

impl PlannedFile {
    /// A file at `path` that will hold `bytes`.
    pub fn new(path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { path: path.into(), bytes: bytes.into() }
    }
}

/// Writes `files` under `folder`. One that is already right keeps its time, which cargo goes by.
pub fn write_all(folder: &Path, files: &[PlannedFile]) -> Result {
    for file in files {
        let path = folder.join(&file.path);
        if fs::read(&path).is_ok_and(|present| present == file.bytes) {
            continue;
        }
        fs::create_dir_all(folder_of(&path)).at("create", folder_of(&path))?;
        fs::write(&path, &file.bytes).at("write", &path)?;
    }
    Ok(())
}

/// Replaces the file at `path` in one step.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result {
    replace(path, |new| fs::write(new, bytes))
}

/// Replaces the file at `path` in one step with a copy of `original`, permissions included.
pub fn copy_atomically(original: &Path, path: &Path) -> Result {
    replace(path, |new| fs::copy(original, new).map(drop))
}

fn replace(path: &Path, create: impl FnOnce(&Path) -> io::Result<()>) -> Result {
    // A device or a pipe is written to, never replaced.
    let special = fs::metadata(path).is_ok_and(|present| !present.is_file());
    let replaced = || {
        let folder = if special { std::env::temp_dir() } else { folder_of(path).to_owned() };
        fs::create_dir_all(&folder)?;
        let staging = staging_folder(&folder)?;
        let new = staging.path().join("new");
        create(&new)?;
        if special {
            io::copy(&mut File::open(new)?, &mut File::options().write(true).open(path)?).map(drop)
        } else {
            fs::rename(new, path)
        }
    };
    replaced().at("write", path)
}

/// A hidden folder in `parent` that is removed when dropped.
pub fn staging_folder(parent: &Path) -> io::Result<tempfile::TempDir> {
    tempfile::Builder::new().prefix(".rustward-").tempdir_in(parent)
}

/// The folder that holds `path`, which is `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Every file under `folder`. Symbolic links count as files.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            files.extend(files_under(&entry.path()));
        } else {
            files.push(entry.path());
        }
    }
    files
}
