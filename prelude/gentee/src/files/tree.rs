//! Making, moving and removing files and folders.

use std::fs::{self, DirBuilder, Permissions};
use std::io::ErrorKind;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};

use rustward_prelude::Result;

use super::Doing;
use crate::environment_variable;
use crate::error::library_error;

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
pub fn file_mode(path: &str) -> Result<i64> {
    Ok(go_mode(fs::metadata(path).doing("stat", path)?.mode()))
}

/// Sets the permission bits of a file.
#[doc(alias = "ChMode")]
pub fn set_file_mode(path: &str, mode: i64) -> Result<()> {
    let special = SPECIAL_BITS.iter().filter(|(_, go)| mode & go != 0).map(|(unix, _)| unix);
    let mode = special.sum::<u32>() | (mode & 0o777) as u32;
    fs::set_permissions(path, Permissions::from_mode(mode)).doing("chmod", path)
}

/// Whether a file or a folder exists.
#[doc(alias = "ExistFile")]
pub fn file_exists(path: &str) -> Result<bool> {
    fs::exists(path).doing("stat", path)
}

/// The working folder.
#[doc(alias = "GetCurDir")]
pub fn current_directory() -> Result<String> {
    Ok(std::env::current_dir().doing("getwd", ".")?.to_string_lossy().into_owned())
}

/// Changes the working folder.
#[doc(alias = "ChDir")]
pub fn change_directory(path: &str) -> Result<()> {
    std::env::set_current_dir(path).doing("chdir", path)
}

/// Creates a folder and any missing folders above it.
#[doc(alias = "CreateDir")]
pub fn create_directory(path: &str) -> Result<()> {
    fs::create_dir_all(path).doing("mkdir", path)
}

/// Whether a folder has nothing in it.
#[doc(alias = "IsEmptyDir")]
pub fn is_empty_directory(path: &str) -> Result<bool> {
    Ok(fs::read_dir(path).doing("open", path)?.next().is_none())
}

/// Removes a file or an empty folder.
#[doc(alias = "Remove")]
pub fn remove_file(path: &str) -> Result<()> {
    let is_folder = fs::symlink_metadata(path).is_ok_and(|metadata| metadata.is_dir());
    if is_folder { fs::remove_dir(path) } else { fs::remove_file(path) }.doing("remove", path)
}

/// Removes a folder with all it holds; a missing one is no error.
#[doc(alias = "RemoveDir")]
pub fn remove_directory(path: &str) -> Result<()> {
    match fs::symlink_metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        _ if path == "." || path.ends_with("/.") => {
            Err(library_error(format_args!("RemoveAll {path}: invalid argument")))
        }
        Ok(metadata) if metadata.is_dir() => fs::remove_dir_all(path).doing("unlinkat", path),
        _ => fs::remove_file(path).doing("unlinkat", path),
    }
}

/// Renames or moves a file or a folder.
#[doc(alias = "Rename")]
pub fn rename_file(old: &str, new: &str) -> Result<()> {
    fs::rename(old, new).doing("rename", &format!("{old} {new}"))
}

/// The system's folder for temporary files.
#[doc(alias = "TempDir")]
pub fn temporary_directory() -> String {
    let chosen = environment_variable("TMPDIR");
    if chosen.as_str().is_empty() { "/tmp".to_owned() } else { chosen.to_string() }
}

/// Creates a folder named `prefix` and a number, in `parent` or else among the temporary files.
#[doc(alias = "TempDir")]
pub fn create_temporary_directory(parent: &str, prefix: &str) -> Result<String> {
    if prefix.contains('/') {
        let reason = "pattern contains path separator";
        return Err(library_error(format_args!("mkdirtemp {prefix}: {reason}")));
    }
    let parent = if parent.is_empty() { temporary_directory() } else { parent.to_owned() };
    let (before, after) = prefix.rsplit_once('*').unwrap_or((prefix, ""));
    loop {
        let path = format!("{}/{before}{}{after}", parent.trim_end_matches('/'), fastrand::u32(..));
        match DirBuilder::new().mode(0o700).create(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            outcome => return outcome.doing("mkdir", &path).map(|()| path),
        }
    }
}
