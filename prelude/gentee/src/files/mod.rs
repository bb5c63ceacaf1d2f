//! Files and folders. A path is bytes, so a name that is not UTF-8 stays as it is.

mod contents;
mod description;
#[cfg(feature = "time")]
mod info;
#[cfg(feature = "listing")]
mod listing;
mod open_file;
#[cfg(any(feature = "archive", feature = "http"))]
mod staging;
mod tree;

use std::fs::Metadata;
use std::io::{self, ErrorKind};
use std::os::unix::fs::MetadataExt;

use rustward_prelude::{Error, Result, Str};

#[cfg(feature = "time")]
pub use self::info::*;
#[cfg(feature = "listing")]
pub use self::listing::*;
#[cfg(any(feature = "archive", feature = "http"))]
pub(crate) use self::staging::*;
pub use self::{contents::*, description::*, open_file::*, tree::*};
use crate::Printable;
use crate::error::{LIBRARY_ID, failure};
use crate::format::printed;

/// Words a system error as Go does: `open notes.txt: no such file or directory`.
pub(crate) trait Doing<T> {
    fn doing(self, action: &str, subject: impl Printable) -> Result<T>;
}

impl<T> Doing<T> for io::Result<T> {
    fn doing(self, action: &str, subject: impl Printable) -> Result<T> {
        self.map_err(|error| path_error(action, &subject, &reason(&error)))
    }
}

pub(crate) fn path_error(action: &str, subject: &dyn Printable, reason: &str) -> Error {
    let parts = [action.as_bytes(), b" ", &printed(subject), b": ", reason.as_bytes()];
    failure(LIBRARY_ID, Str::from_bytes(&parts.concat()))
}

/// The system's own words for an error, in lower case and without its number.
pub(crate) fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    match text.split_once(" (os error") {
        Some((words, _)) => words.to_lowercase(),
        // Rust refuses a NUL byte itself, where the system would say this.
        None if error.kind() == ErrorKind::InvalidInput && text.to_lowercase().contains("nul ") => {
            "invalid argument".to_owned()
        }
        None => text,
    }
}

pub(crate) fn is_same_file(one: &Metadata, other: &Metadata) -> bool {
    (one.dev(), one.ino()) == (other.dev(), other.ino())
}
