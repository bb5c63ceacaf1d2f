//! `std/copy`: copies files and folders.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use super::dir::names_in;
use super::fs::{chmod, mkdir_p};
use crate::internal::*;
use crate::os::{as_path, child_path, failure};

static MODULE: Builtin = Builtin::new(|| {
    Definition::module()
        .function("copy", |call| {
            copy(&call.text(0)?, &call.text(1)?, call.value(2), call.number(3)?, call.value(4))
        })
        .function("copy_dir", |call| copy_dir(&call.text(0)?, &call.text(1)?, call.value(2)))
        .function("copy_dir_r", |call| {
            copy_tree(&call.text(0)?, &call.text(1)?, call.value(2), call.value(3))
        })
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// Copies `size` bytes of a file from `offset`, or all the rest if `size` is null.
#[doc(alias = "copy()")]
pub fn copy(from: &Str, to: &Str, mode: &Value, offset: f64, size: &Value) -> Result<()> {
    let offset = to_index(offset)? as u64;
    let size = if size.is_null() { u64::MAX } else { to_index(size.to_number()?)? as u64 };
    let mut source = File::open(as_path(from)).map_err(failure("fopen", &[from, &"rb".into()]))?;
    output::flush();
    let mut target = File::create(as_path(to)).map_err(failure("fopen", &[to, &"wb".into()]))?;
    if offset > 0 {
        source.seek(SeekFrom::Start(offset)).map_err(failure("fseek", &[]))?;
    }
    io::copy(&mut source.take(size), &mut target).map_err(failure("copy", &[from, to]))?;
    if mode.is_truthy() { chmod(to, mode) } else { Ok(()) }
}

/// Copies the regular files of a folder into another.
#[doc(alias = "copy_dir()")]
pub fn copy_dir(from: &Str, to: &Str, mode: &Value) -> Result<()> {
    for name in names_in(from)? {
        let source = child_path(from, &name);
        if as_path(&source).is_file() {
            copy(&source, &child_path(to, &name), mode, 0.0, &Value::Null)?;
        }
    }
    Ok(())
}

/// Copies the regular files and the folders of a folder into another.
#[doc(alias = "copy_dir_r()")]
pub fn copy_tree(from: &Str, to: &Str, mode: &Value, folder_mode: &Value) -> Result<()> {
    copy_dir(from, to, mode)?;
    for name in names_in(from)? {
        let (source, target) = (child_path(from, &name), child_path(to, &name));
        if as_path(&source).is_dir() {
            mkdir_p(&target)?;
            copy_tree(&source, &target, mode, folder_mode)?;
            if folder_mode.is_truthy() {
                chmod(&target, folder_mode)?;
            }
        }
    }
    Ok(())
}
