//! A Beize script as the guest of a Rust program.

pub use rustward_prelude::guest::*;

use crate::errors::{failure, runtime_error};
use crate::{Operators, Str, exception};

/// The language.
pub enum Beize {}

crate::guest_types!(Beize);

impl Language for Beize {
    const HAS_INTEGERS: bool = false;

    fn raise(message: &str) -> crate::Error {
        failure(message)
    }

    fn mismatch(message: &str) -> crate::Error {
        runtime_error(message)
    }

    fn describe(error: &crate::Error) -> String {
        exception::message_of(error.value()).to_string()
    }

    fn text(value: &crate::Value) -> crate::Result<Str> {
        Ok(value.to_text())
    }

    fn call(callee: &crate::Value, arguments: &[crate::Value]) -> crate::Result<crate::Value> {
        callee.call(arguments)
    }

    fn member(object: &crate::Value, name: &str) -> crate::Result<crate::Value> {
        object.index(name)
    }

    fn call_member(
        object: &crate::Value,
        name: &str,
        arguments: &[crate::Value],
    ) -> crate::Result<crate::Value> {
        object.call_index(name, arguments)
    }

    fn wait(value: &crate::Value) -> crate::Result<crate::Value> {
        crate::unawaited::resolve(value.clone())
    }
}
