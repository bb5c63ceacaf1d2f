//! `std/temp_file`: files and folders that `$close` removes.

use super::dir_r::{recursive_dir_class, remove_tree};
use super::fs::{mkdir_p, mkdir_with_mode, unlink};
use super::io::file_class;
use crate::internal::*;
use crate::os::as_path;

static MODULE: Builtin = Builtin::new(|| {
    Definition::module()
        .constant("TempFile", temp_file_class())
        .constant("TempDir", temp_dir_class())
});

static PATH: Key = Key::new("name");

static TEMP_FILE: Builtin = Builtin::new(|| {
    named_class("TempFile")
        .method("open", |call| file_class().call(&[path(call)?.into(), call.value(0).clone()]))
        .method("$close", |call| remove_if_present(&path(call)?, unlink))
});

static TEMP_DIR: Builtin = Builtin::new(|| {
    named_class("TempDir")
        .method("mkdir", |call| mkdir_with_mode(&path(call)?, call.value(0)))
        .method("mkdir_p", |call| mkdir_p(&path(call)?))
        .method("open", |call| recursive_dir_class().call(&[path(call)?.into()]))
        .method("$close", |call| remove_if_present(&path(call)?, remove_tree))
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The class `TempFile`.
#[doc(alias = "TempFile")]
pub fn temp_file_class() -> Value {
    TEMP_FILE.value()
}

/// The class `TempDir`.
#[doc(alias = "TempDir")]
pub fn temp_dir_class() -> Value {
    TEMP_DIR.value()
}

fn named_class(name: &str) -> Definition {
    Definition::class(name)
        .method("$init", |call| call.this.set(&PATH, call.value(0)))
        .method("$to_str", path)
}

fn path(call: Call) -> Result<Str> {
    call.this.get(&PATH)?.to_text()
}

fn remove_if_present(path: &Str, remove: fn(&Str) -> Result<()>) -> Result<()> {
    if as_path(path).exists() { remove(path) } else { Ok(()) }
}
