//! The types, operators and standard library of Gentee.
//!
//! A function that a script can call carries its Gentee name as a `doc(alias)`, and functions
//! that share an alias are overloads. The transpiler reads these declarations, so adding a function
//! here adds it to the language. Functions without an alias serve the language's own constructs.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[cfg(feature = "archive")]
pub mod archives;
#[cfg(feature = "cipher")]
mod cipher;
mod collections;
mod console;
mod constants;
mod context;
mod encoding;
mod error;
pub mod files;
mod format;
pub mod guest;
mod handle;
#[cfg(feature = "hash")]
mod hash;
mod http;
mod item;
mod number;
mod object;
pub mod paths;
#[cfg(feature = "regexp")]
mod pattern;
mod range;
mod record;
#[cfg(feature = "regexp")]
mod regexp;
mod renamed;
mod script;
mod system;
mod text;
mod thread;
mod time;
mod tracing;

pub use rustward_prelude::*;

// Gentee has a map of its own, which hides the core one.
pub use self::collections::Map;

#[cfg(feature = "cipher")]
pub use self::cipher::*;
pub use self::files::{File, FileInfo, FileInfoFields};
#[cfg(feature = "hash")]
pub use self::hash::*;
pub use self::{
    collections::*, console::*, constants::*, context::*, encoding::*, error::*, format::*,
    handle::*, http::*, item::*, number::*, object::*, range::*, record::*, renamed::*, script::*,
    system::*, text::*, thread::*, time::*, tracing::*,
};
#[cfg(feature = "regexp")]
pub use self::{pattern::*, regexp::*};
