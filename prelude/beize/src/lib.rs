//! The operators and the standard library that Rust translated from Beize runs on.
//!
//! `#[doc(alias = "...")]` says what scripts call a function: `Math` is the global as a value,
//! `Math.sqrt` its member, `typeof()` a call of the global itself, and `.trim` a method. Each typed
//! function is also what the dynamic dispatch calls, so the two cannot disagree.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod arguments;
mod arithmetic;
mod calls;
mod classes;
mod errors;
mod globals;
pub mod guest;
mod members;
mod methods;
mod objects;
mod operators;
mod printing;

use std::process::ExitCode;

pub use rustward_prelude::*;

pub use crate::arithmetic::*;
pub use crate::calls::*;
pub use crate::classes::*;
pub use crate::errors::*;
pub use crate::globals::*;
pub use crate::members::*;
pub use crate::methods::*;
pub use crate::objects::*;
pub use crate::operators::*;
pub use crate::printing::*;

/// Runs a script, and reports an exception that it does not catch.
pub fn run(script: fn() -> Result) -> ExitCode {
    launch(script, |error| Report::failure(exception::message_of(error.value())))
}
