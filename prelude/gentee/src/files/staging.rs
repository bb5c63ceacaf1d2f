//! Writing a file whose contents may fail to arrive, without harm to what it held.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Seek};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

use rustward_prelude::{Result, Str, output};

use super::Doing;
use crate::paths::native;

/// A new file beside another. It is removed unless it takes that one's place.
pub(crate) struct Staged {
    pub file: File,
    path: PathBuf,
}

impl Staged {
    pub(crate) fn beside(target: &Path, mode: u32) -> io::Result<Self> {
        let path = target.with_file_name(format!(".part-{:x}", fastrand::u64(..)));
        let mut options = OpenOptions::new();
        let file = options.read(true).write(true).create_new(true).mode(mode).open(&path)?;
        Ok(Self { file, path })
    }

    pub(crate) fn replace(self, target: &Path) -> io::Result<()> {
        fs::rename(&self.path, target)
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        // After a rename there is nothing to remove.
        let _ = fs::remove_file(&self.path);
    }
}

/// Has `fill` write the contents of `path`, which stays as it was if that fails.
pub(crate) fn write_whole<T>(path: &Str, fill: impl FnOnce(&File) -> Result<T>) -> Result<T> {
    output::flush();
    let target = native(path);
    let is_new = fs::symlink_metadata(target).is_err() && !path.is_empty() && !path.ends_with('/');
    let staged = (is_new || target.is_file())
        .then(|| Staged::beside(target, if is_new { 0o666 } else { 0o600 }));
    let Some(Ok(mut staged)) = staged else {
        // It is a device or a pipe, or its folder takes no new file.
        return fill(&File::create(target).doing("open", path)?);
    };
    let outcome = fill(&staged.file)?;
    if is_new {
        staged.replace(target).doing("open", path)?;
    } else {
        // An old file keeps its links, its owner and its mode.
        let mut old = File::create(target).doing("open", path)?;
        let copied = staged.file.rewind().and_then(|()| io::copy(&mut staged.file, &mut old));
        copied.doing("write", path)?;
    }
    Ok(outcome)
}
