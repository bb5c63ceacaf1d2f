//! `std/path`: the parts of a path, and what lies at it.

use std::cell::OnceCell;
use std::fs::{self, Metadata};
use std::io;
use std::os::unix::fs::MetadataExt;

use crate::classes::enumeration::Numbering;
use crate::internal::*;
use crate::os::{as_path, failure, path_text};

static MODULE: Builtin = Builtin::new(|| {
    Definition::module()
        .constant("Path", path_class())
        .function("dirname", |call| Ok(dirname(&call.text(0)?)))
        .function("basename", |call| Ok(basename(&call.text(0)?)))
        .function("fullpath", |call| fullpath(&call.text(0)?))
        .function("normpath", |call| Ok(normpath(&call.text(0)?)))
});

const FORMAT_BITS: u32 = 0o170_000;
const FORMATS: &[(&str, u32)] = &[
    ("FMT_REG", 0o100_000),
    ("FMT_DIR", 0o040_000),
    ("FMT_FIFO", 0o010_000),
    ("FMT_CHR", 0o020_000),
    ("FMT_BLK", 0o060_000),
    ("FMT_LNK", 0o120_000),
];
const MODES: &[(&str, u32)] = &[
    ("MODE_RUSR", 0o400),
    ("MODE_WUSR", 0o200),
    ("MODE_XUSR", 0o100),
    ("MODE_RGRP", 0o040),
    ("MODE_WGRP", 0o020),
    ("MODE_XGRP", 0o010),
    ("MODE_ROTH", 0o004),
    ("MODE_WOTH", 0o002),
    ("MODE_XOTH", 0o001),
];

static PATH: Builtin = Builtin::new(|| {
    Definition::class("Path")
        .enumeration("format", Numbering::Consecutive, FORMATS)
        .enumeration("mode", Numbering::Bits, MODES)
        .method("$init", |call| {
            call.attach(Path {
                text: call.text(0)?,
                is_link: call.value(1).is_truthy(),
                status: OnceCell::new(),
            })
        })
        .method("$to_str", |call| Ok(call.state::<Path>()?.text.clone()))
        .getter("exist", |call| call.state::<Path>()?.exists())
        .getter("size", |call| measure(call, |status| status.len() as f64))
        .getter("atime", |call| measure(call, |status| status.atime() as f64 * 1000.0))
        .getter("mtime", |call| measure(call, |status| status.mtime() as f64 * 1000.0))
        .getter("ctime", |call| measure(call, |status| status.ctime() as f64 * 1000.0))
        .getter("format", |call| measure(call, |status| (status.mode() & FORMAT_BITS).into()))
        .getter("mode", |call| measure(call, |status| (status.mode() & 0o777).into()))
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The class `Path`.
#[doc(alias = "Path")]
pub fn path_class() -> Value {
    PATH.value()
}

struct Path {
    text: Str,
    is_link: bool,
    /// Read once, when first asked for.
    status: OnceCell<io::Result<Metadata>>,
}

trace!(Path);

impl State for Path {
    const NOUN: &str = "a path";
}

impl Path {
    fn status(&self) -> &io::Result<Metadata> {
        let path = as_path(&self.text);
        self.status
            .get_or_init(|| if self.is_link { path.symlink_metadata() } else { path.metadata() })
    }

    fn unreadable(&self, error: &io::Error) -> Error {
        failure("stat", &[&self.text])(io::Error::other(error.to_string()))
    }

    fn exists(&self) -> Result<bool> {
        match self.status() {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(self.unreadable(error)),
            status => Ok(status.is_ok()),
        }
    }
}

fn measure(call: Call, field: fn(&Metadata) -> f64) -> Result<f64> {
    let path = call.state::<Path>()?;
    path.status().as_ref().map(field).map_err(|error| path.unreadable(error))
}

/// Keeps the one slash of the root.
fn without_trailing_slashes(mut path: &[u8]) -> &[u8] {
    while let [rest @ .., b'/'] = path
        && !rest.is_empty()
    {
        path = rest;
    }
    path
}

/// The path without its last part.
#[doc(alias = "dirname()")]
pub fn dirname(path: &Str) -> Str {
    let path = without_trailing_slashes(path.as_bytes());
    let slash = path.iter().rposition(|&byte| byte == b'/');
    Str::from_bytes(slash.map_or(b".", |slash| without_trailing_slashes(&path[..=slash])))
}

/// The last part of the path.
#[doc(alias = "basename()")]
pub fn basename(path: &Str) -> Str {
    Str::from_bytes(match without_trailing_slashes(path.as_bytes()) {
        b"" => b".",
        b"/" => b"/",
        path => path.rsplit(|&byte| byte == b'/').next().unwrap_or(path),
    })
}

/// The absolute path of an existing file, with links resolved.
#[doc(alias = "fullpath()")]
pub fn fullpath(path: &Str) -> Result<Str> {
    fs::canonicalize(as_path(path)).map(path_text).map_err(failure("realpath", &[path]))
}

/// The path without `.`, repeated slashes, or a `..` that can be worked out.
#[doc(alias = "normpath()")]
pub fn normpath(path: &Str) -> Str {
    let root: &[u8] = if path.as_bytes().starts_with(b"/") { b"/" } else { b"" };
    let mut parts: Vec<&[u8]> = Vec::new();
    for part in path.as_bytes().split(|&byte| byte == b'/') {
        match part {
            b"" | b"." => {}
            b".." if !root.is_empty() || parts.last().is_some_and(|last| last != b"..") => {
                parts.pop();
            }
            _ => parts.push(part),
        }
    }
    let normal = [root, &parts.join(&b'/')].concat();
    Str::from_bytes(if normal.is_empty() { b"." } else { &normal })
}
