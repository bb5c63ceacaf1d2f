//! `std/fs`: changes to the file system.

use std::fs::{self, DirBuilder, Permissions};
use std::os::unix::fs::{DirBuilderExt, PermissionsExt};

use crate::internal::*;
use crate::os::{as_path, failure, path_text, reason};

static MODULE: Builtin = Builtin::new(|| {
    Definition::module()
        .function("unlink", |call| unlink(&call.text(0)?))
        .function("rmdir", |call| rmdir(&call.text(0)?))
        .function("rename", |call| rename(&call.text(0)?, &call.text(1)?))
        .function("mkdir", |call| mkdir_with_mode(&call.text(0)?, call.value(1)))
        .function("mkdir_p", |call| mkdir_p(&call.text(0)?))
        .function("chmod", |call| chmod(&call.text(0)?, call.value(1)))
        .function("link", |call| link(&call.text(0)?, &call.text(1)?))
        .function("symlink", |call| symlink(&call.text(0)?, &call.text(1)?))
        .function("readlink", |call| readlink(&call.text(0)?))
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

fn permission_bits(mode: &Value) -> Result<u32> {
    if mode.is_null() { Ok(0o777) } else { to_u32(mode.to_number()?) }
}

/// Removes a file.
#[doc(alias = "unlink()")]
pub fn unlink(path: &Str) -> Result<()> {
    fs::remove_file(as_path(path)).map_err(failure("unlink", &[path]))
}

/// Removes an empty folder.
#[doc(alias = "rmdir()")]
pub fn rmdir(path: &Str) -> Result<()> {
    fs::remove_dir(as_path(path)).map_err(failure("rmdir", &[path]))
}

/// Moves a file or a folder.
#[doc(alias = "rename()")]
pub fn rename(from: &Str, to: &Str) -> Result<()> {
    fs::rename(as_path(from), as_path(to)).map_err(failure("rename", &[from, to]))
}

/// Makes a folder.
#[doc(alias = "mkdir()")]
pub fn mkdir(path: &Str) -> Result<()> {
    mkdir_with_mode(path, &Value::Null)
}

/// Makes a folder with the given permission bits.
#[doc(alias = "mkdir()")]
pub fn mkdir_with_mode(path: &Str, mode: &Value) -> Result<()> {
    DirBuilder::new()
        .mode(permission_bits(mode)?)
        .create(as_path(path))
        .map_err(failure("mkdir", &[path]))
}

/// Makes a folder and its missing parents.
#[doc(alias = "mkdir_p()")]
pub fn mkdir_p(path: &Str) -> Result<()> {
    if as_path(path).exists() {
        return Ok(());
    }
    fs::create_dir_all(as_path(path)).map_err(failure("mkdir", &[path]))
}

/// Sets a file's permission bits.
#[doc(alias = "chmod()")]
pub fn chmod(path: &Str, mode: &Value) -> Result<()> {
    let bits = permission_bits(mode)?;
    fs::set_permissions(as_path(path), Permissions::from_mode(bits)).map_err(|error| {
        SYSTEM_ERROR.raise(format!("\"chmod\" (\"{path}\", {bits}) failed: {}", reason(&error)))
    })
}

/// Makes a hard link.
#[doc(alias = "link()")]
pub fn link(target: &Str, name: &Str) -> Result<()> {
    fs::hard_link(as_path(target), as_path(name)).map_err(failure("link", &[target, name]))
}

/// Makes a symbolic link.
#[doc(alias = "symlink()")]
pub fn symlink(target: &Str, name: &Str) -> Result<()> {
    std::os::unix::fs::symlink(as_path(target), as_path(name))
        .map_err(failure("symlink", &[target, name]))
}

/// What a symbolic link points to.
#[doc(alias = "readlink()")]
pub fn readlink(path: &Str) -> Result<Str> {
    fs::read_link(as_path(path)).map(path_text).map_err(failure("readlink", &[path]))
}
