//! The types, operators and standard library of Gentee.
//!
//! A function that a script can call carries its Gentee name as a `doc(alias)`, and functions
//! that share an alias are overloads. The transpiler reads these declarations, so adding a function
//! here adds it to the language. Functions without an alias serve the language's own constructs.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[cfg(feature = "archive")]
mod archive;
#[cfg(feature = "cipher")]
mod cipher;
mod collections;
mod console;
mod constants;
mod context;
mod encoding;
mod error;
mod files;
mod format;
pub mod guest;
mod handle;
#[cfg(feature = "hash")]
mod hash;
mod http;
mod item;
mod number;
mod object;
mod range;
mod record;
#[cfg(feature = "regexp")]
mod regexp;
mod script;
mod system;
mod text;
mod thread;
mod time;
mod tracing;

pub use rustward_prelude::*;

#[cfg(feature = "archive")]
pub use self::archive::*;
#[cfg(feature = "cipher")]
pub use self::cipher::*;
#[cfg(feature = "hash")]
pub use self::hash::*;
#[cfg(feature = "regexp")]
pub use self::regexp::*;
pub use self::{
    collections::*, console::*, constants::*, context::*, encoding::*, error::*, files::*,
    format::*, handle::*, http::*, item::*, number::*, object::*, range::*, record::*, script::*,
    system::*, text::*, thread::*, time::*, tracing::*,
};
