//! A Wallaby script as the guest of a Rust program.

pub use rustward_prelude::guest::*;

use crate::conversions::display_text;
use crate::errors::{failure, uncaught_message};
use crate::{Operators, Str};

/// The language.
pub enum Wallaby {}

crate::guest_types!(Wallaby);

impl Language for Wallaby {
    const HAS_INTEGERS: bool = false;
    const NULL: crate::Value = crate::NULL;

    fn raise(message: &str) -> crate::Error {
        failure("Error", message)
    }

    fn mismatch(message: &str) -> crate::Error {
        failure("TypeError", message)
    }

    fn describe(error: &crate::Error) -> String {
        match error.value().as_str() {
            _ if error.is_catchable() => uncaught_message(error.value()).to_string(),
            Some(json) => format!("the script stopped with {json}"),
            None => "the script stopped".to_owned(),
        }
    }

    fn text(value: &crate::Value) -> crate::Result<Str> {
        Ok(display_text(value))
    }

    fn member(object: &crate::Value, name: &str) -> crate::Result<crate::Value> {
        object.get_at(name)
    }
}
