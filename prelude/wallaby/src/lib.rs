//! The operators and the library of Wallaby, for programs made by Rustward.
//!
//! `#[doc(alias = "std.array.push")]` gives the name that scripts know a function by. The
//! transpiler converts each argument to its parameter's type as JavaScript would, so most functions
//! are written once, for the types they expect. Two parameter names mean something to it: `rest`
//! gathers the remaining arguments, and `subject` is a string that may not be `null` or `undefined`.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

pub mod array;
mod buffer;
mod conversions;
#[cfg(feature = "date")]
pub mod date;
mod elements;
mod entries;
mod equality;
mod errors;
#[cfg(feature = "fetch")]
mod fetch;
mod globals;
pub mod guest;
pub mod math;
#[cfg(feature = "mysql")]
pub mod mysql;
pub mod number;
mod operators;
#[cfg(any(
    feature = "markdown",
    feature = "mustache",
    feature = "path-regexp",
    feature = "site",
    feature = "squel"
))]
mod platform;
mod positions;
mod serialization;
pub mod string;

pub use buffer::*;
pub use elements::*;
pub use entries::*;
pub use equality::*;
pub use errors::*;
#[cfg(feature = "fetch")]
pub use fetch::*;
pub use globals::*;
pub use operators::*;
#[cfg(any(
    feature = "markdown",
    feature = "mustache",
    feature = "path-regexp",
    feature = "site",
    feature = "squel"
))]
pub use platform::*;
pub use rustward_prelude::*;
pub use serialization::*;

/// Wallaby's `undefined`.
pub const UNDEFINED: Value = Value::Null;

/// Wallaby's `null`.
pub const NULL: Value = Value::Blank;
