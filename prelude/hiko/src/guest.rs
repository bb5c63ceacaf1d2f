//! A Hiko script as the guest of a Rust program.

pub use rustward_prelude::guest::*;

use crate::task::{self, Task};
use crate::{Str, errors, fatal, raise_with, value};

/// The language.
pub enum Hiko {}

crate::guest_types!(Hiko);

impl Language for Hiko {
    const HAS_INTEGERS: bool = true;

    fn raise(message: &str) -> crate::Error {
        raise_with("host_error", message)
    }

    /// A wrong type traps, as it does in a call of the script's own functions.
    fn mismatch(message: &str) -> crate::Error {
        fatal(message)
    }

    fn describe(error: &crate::Error) -> String {
        errors::describe(error)
    }

    fn text(shown: &crate::Value) -> crate::Result<Str> {
        Ok(value::text(shown))
    }

    fn wait(value: &crate::Value) -> crate::Result<crate::Value> {
        if value.as_native::<Task>().is_some() { task::try_wait(value) } else { Ok(value.clone()) }
    }

    fn finish_call() {
        while task::run_next() {}
    }
}
