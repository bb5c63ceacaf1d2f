//! An OX script as the guest of a Rust program.

pub use rustward_prelude::guest::*;

use crate::classes::error::kinds::{ERROR, TYPE_ERROR};
use crate::{Access, Operators, Str};

/// The language.
pub enum Ox {}

crate::guest_types!(Ox);

impl Language for Ox {
    const HAS_INTEGERS: bool = false;

    fn raise(message: &str) -> crate::Error {
        ERROR.raise(message)
    }

    fn mismatch(message: &str) -> crate::Error {
        TYPE_ERROR.raise(message)
    }

    fn describe(error: &crate::Error) -> String {
        Self::text(error.value()).map_or_else(|_| "an error".to_owned(), |text| text.to_string())
    }

    fn text(value: &crate::Value) -> crate::Result<Str> {
        value.to_text()
    }

    fn call(callee: &crate::Value, arguments: &[crate::Value]) -> crate::Result<crate::Value> {
        callee.call(arguments)
    }

    fn member(object: &crate::Value, name: &str) -> crate::Result<crate::Value> {
        object.get_at(name)
    }

    fn call_member(
        object: &crate::Value,
        name: &str,
        arguments: &[crate::Value],
    ) -> crate::Result<crate::Value> {
        object.get_at(name)?.call_with(object, arguments)
    }

    fn finish_call() {
        crate::stream::flush_all();
    }
}
