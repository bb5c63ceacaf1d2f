//! Making, moving and removing files and folders.

use std::fs::{self, DirBuilder, Permissions};
use std::io::ErrorKind;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};

use rustward_prelude::{Result, Str};

use super::{Doing, is_same_file, path_error};
use crate::environment_variable;
use crate::paths::{from_native, native, split_last, without_last_slashes};

/// The Unix bits for set-user-id, set-group-id and sticky, and Go's for the same.
const SPECIAL_BITS: [(u32, i64); 3] = [(0o4000, 1 << 23), (0o2000, 1 << 22), (0o1000, 1 << 20)];

/// A Unix mode as Go's `FileMode` has it, which is the number that scripts see.
pub(crate) fn go_mode(mode: u32) -> i64 {
    let kind: i64 = match mode & 0o170_000 {
        0o040_000 => 1 << 31,
        0o120_000 => 1 << 27,
        0o060_000 => 1 << 26,
        0o020_000 => 1 << 26 | 1 << 21,
        0o010_000 => 1 << 25,
        0o140_000 => 1 << 24,
        _ => 0,
    };
    let special = SPECIAL_BITS.iter().filter(|(unix, _)| mode & unix != 0).map(|(_, go)| go);
    kind | special.sum::<i64>() | i64::from(mode & 0o777)
}

/// The permission bits of a file, and Go's bits for its kind.
#[doc(alias = "FileMode")]
pub fn mode(path: impl Into<Str>) -> Result<i64> {
    let path = &path.into();
    Ok(go_mode(fs::metadata(native(path)).doing("stat", path)?.mode()))
}

/// Sets the permission bits of a file.
#[doc(alias = "ChMode")]
pub fn set_mode(path: impl Into<Str>, mode: i64) -> Result<()> {
    let path = &path.into();
    let special = SPECIAL_BITS.iter().filter(|(_, go)| mode & go != 0).map(|(unix, _)| unix);
    let mode = special.sum::<u32>() | (mode & 0o777) as u32;
    fs::set_permissions(native(path), Permissions::from_mode(mode)).doing("chmod", path)
}

/// Whether a file or a folder exists.
#[doc(alias = "ExistFile")]
pub fn exists(path: impl Into<Str>) -> Result<bool> {
    let path = &path.into();
    fs::exists(native(path)).doing("stat", path)
}

/// The working folder, as `PWD` names it if that is the same folder.
#[doc(alias = "GetCurDir")]
pub fn current_directory() -> Result<Str> {
    let named = environment_variable("PWD");
    if let (true, Ok(there), Ok(here)) =
        (named.starts_with('/'), fs::metadata(native(&named)), fs::metadata("."))
        && is_same_file(&there, &here)
    {
        return Ok(named);
    }
    std::env::current_dir().map(from_native).doing("getwd", ".")
}

/// Changes the working folder.
#[doc(alias = "ChDir")]
pub fn change_directory(path: impl Into<Str>) -> Result<()> {
    let path = &path.into();
    std::env::set_current_dir(native(path)).doing("chdir", path)
}

/// Creates a folder and any missing folders above it.
#[doc(alias = "CreateDir")]
pub fn create_directory(path: impl Into<Str>) -> Result<()> {
    create_each_directory(&path.into())
}

/// An error names the folder that could not be made, which may be one above.
fn create_each_directory(path: &Str) -> Result {
    match fs::metadata(native(path)) {
        Ok(existing) if existing.is_dir() => return Ok(()),
        Ok(_) => return Err(path_error("mkdir", path, "not a directory")),
        Err(_) => {}
    }
    if let ([above @ .., _], _) = split_last(without_last_slashes(path.as_bytes()))
        && !above.is_empty()
    {
        create_each_directory(&Str::from_bytes(above))?;
    }
    match fs::create_dir(native(path)) {
        // The path ends in `.` or `..`, or another program was quicker.
        Err(_) if native(path).is_dir() => Ok(()),
        outcome => outcome.doing("mkdir", path),
    }
}

/// Go opens a folder as any file, and so learns only in reading it that it is none.
pub(super) fn open_directory(path: &Str) -> Result<fs::ReadDir> {
    let entries = fs::read_dir(native(path));
    let is_file = entries.as_ref().is_err_and(|error| error.kind() == ErrorKind::NotADirectory)
        && native(path).exists();
    entries.doing(if is_file { "readdirent" } else { "open" }, path)
}

/// Whether a folder has nothing in it.
#[doc(alias = "IsEmptyDir")]
pub fn is_empty_directory(path: impl Into<Str>) -> Result<bool> {
    Ok(open_directory(&path.into())?.next().is_none())
}

/// Removes a file, a link or an empty folder.
#[doc(alias = "Remove")]
pub fn remove(path: impl Into<Str>) -> Result<()> {
    let path = &path.into();
    let outcome =
        fs::remove_file(native(path)).or_else(|as_file| match fs::remove_dir(native(path)) {
            Err(as_folder) if as_folder.kind() == ErrorKind::NotADirectory => Err(as_file),
            outcome => outcome,
        });
    outcome.doing("remove", path)
}

/// Removes a folder with all it holds, or just a link to one; a missing one is no error.
#[doc(alias = "RemoveDir")]
pub fn remove_directory(path: impl Into<Str>) -> Result<()> {
    let path = &path.into();
    // With a slash at its end, the path of a link would mean the folder that it leads to.
    let bare = &Str::from_bytes(without_last_slashes(path.as_bytes()));
    if !path.is_empty() && matches!(split_last(bare.as_bytes()).1, b"" | b"." | b"..") {
        return Err(path_error("RemoveAll", path, "invalid argument"));
    }
    match fs::symlink_metadata(native(bare)) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        Ok(found) if found.is_dir() => fs::remove_dir_all(native(bare)).doing("unlinkat", bare),
        _ => fs::remove_file(native(bare)).doing("unlinkat", bare),
    }
}

/// Renames or moves a file or a folder. It replaces a file of that name, but never a folder.
#[doc(alias = "Rename")]
pub fn rename(old: impl Into<Str>, new: impl Into<Str>) -> Result<()> {
    let (old, new) = (&old.into(), &new.into());
    let both = &(old.clone() + ' ' + new);
    if let Some(folder) = fs::symlink_metadata(native(new)).ok().filter(fs::Metadata::is_dir) {
        let moved = fs::symlink_metadata(native(old)).doing("rename", both)?;
        if old == new || !is_same_file(&moved, &folder) {
            return Err(path_error("rename", both, "file exists"));
        }
    }
    fs::rename(native(old), native(new)).doing("rename", both)
}

/// The system's folder for temporary files.
#[doc(alias = "TempDir")]
pub fn temporary_directory() -> Str {
    let chosen = environment_variable("TMPDIR");
    if chosen.is_empty() { Str::from("/tmp") } else { chosen }
}

/// Creates a folder named `prefix` and a number, in `parent` or else among the temporary files.
#[doc(alias = "TempDir")]
pub fn create_temporary_directory(parent: impl Into<Str>, prefix: &str) -> Result<Str> {
    if prefix.contains('/') {
        return Err(path_error("mkdirtemp", &prefix, "pattern contains path separator"));
    }
    let parent = Some(parent.into()).filter(|given| !given.is_empty());
    let parent = &parent.unwrap_or_else(temporary_directory);
    let slash = if parent.ends_with('/') { "" } else { "/" };
    let (before, after) = prefix.rsplit_once('*').unwrap_or((prefix, ""));
    loop {
        let path = parent.clone() + format!("{slash}{before}{}{after}", fastrand::u32(..)).as_str();
        match DirBuilder::new().mode(0o700).create(native(&path)) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            Err(error) if error.kind() == ErrorKind::NotFound => {
                return Err(error).doing("stat", parent);
            }
            outcome => return outcome.doing("mkdir", &path).map(|()| path),
        }
    }
}
