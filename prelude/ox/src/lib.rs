//! What an OX script needs at run time: its operators, its built-in classes and its `std` modules.
//!
//! [`Operators`], [`Access`] and [`Building`] work on any value. Where the transpiler knows a type,
//! it calls the function whose `#[doc(alias)]` is the script's spelling instead: `".trim()"`,
//! `".length"`, `"[]"`, `"%"` and so on. The dynamic forms call those same functions.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod array;
mod calendar;
mod call_stack;
mod classes;
mod collections;
mod format;
pub mod guest;
mod input_text;
mod integers;
mod json_text;
mod modules;
mod number;
mod numbers;
mod objects;
mod operators;
mod os;
mod pattern;
mod scheduler;
mod script;
mod search;
mod sequence;
mod stream;
mod text;
mod tokens;

pub use array::*;
pub use classes::*;
pub use collections::*;
// Named, since the core has modules called so too.
pub use modules::*;
pub use modules::{chars, json};
pub use number::*;
pub use objects::*;
pub use operators::*;
pub use rustward_prelude::*;
pub use scheduler::*;
pub use script::*;
pub use sequence::*;
pub use text::*;

/// What nearly every file of this crate uses.
mod internal {
    pub(crate) use rustward_prelude::*;

    pub(crate) use crate::array::{
        ArrayMethods, ComparingArrayMethods, PaddingArrayMethods, Resizing,
    };
    pub(crate) use crate::classes::error::kinds::*;
    pub(crate) use crate::integers::*;
    pub(crate) use crate::objects::definition::{Builtin, Definition};
    pub(crate) use crate::objects::native::{Call, State, state};
    pub(crate) use crate::objects::{Access, Building};
    pub(crate) use crate::operators::Operators;
    pub(crate) use crate::text::TextMethods;
}
