//! Files, folders and paths.

mod contents;
mod description;
#[cfg(feature = "time")]
mod info;
#[cfg(feature = "listing")]
mod listing;
mod open_file;
mod path;
#[cfg(feature = "regexp")]
mod pattern;
mod tree;

use std::io;

use rustward_prelude::Result;

#[cfg(feature = "time")]
pub use self::info::*;
#[cfg(feature = "listing")]
pub use self::listing::*;
#[cfg(feature = "regexp")]
pub use self::pattern::*;
pub use self::{contents::*, description::*, open_file::*, path::*, tree::*};
use crate::error::library_error;

/// Words a system error as Go does: `open notes.txt: no such file or directory`.
pub(crate) trait Doing<T> {
    fn doing(self, action: &str, subject: &str) -> Result<T>;
}

impl<T> Doing<T> for io::Result<T> {
    fn doing(self, action: &str, subject: &str) -> Result<T> {
        self.map_err(|error| library_error(format_args!("{action} {subject}: {}", reason(&error))))
    }
}

/// The system's own words for an error, in lower case and without its number.
pub(crate) fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split_once(" (os error").map_or_else(|| text.clone(), |(words, _)| words.to_lowercase())
}
