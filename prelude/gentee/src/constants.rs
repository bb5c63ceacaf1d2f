//! The constants that every script can name.

/// `ReadDir`: look into subfolders too.
pub const RECURSIVE: i64 = 1;
/// `ReadDir`: leave out folders.
pub const ONLYFILES: i64 = 2;
/// `ReadDir`: the patterns are regular expressions.
pub const REGEXP: i64 = 4;
/// `ReadDir`: leave out files.
pub const ONLYDIRS: i64 = 8;

/// `OpenFile`: create the file if it is missing.
pub const CREATE: i64 = 1;
/// `OpenFile`: empty the file.
pub const TRUNC: i64 = 2;
/// `OpenFile`: do not open it for writing.
pub const READONLY: i64 = 4;

/// Upstream's cap on the rounds of a loop. Nothing enforces it here.
pub const CYCLE: i64 = 16_000_000;
/// Upstream's cap on the depth of calls. Nothing enforces it here.
pub const DEPTH: i64 = 1000;
/// The version of Gentee that this library follows.
pub const VERSION: &str = "1.22.0";
