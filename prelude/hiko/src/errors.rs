//! Errors, which are names, and traps.
//!
//! The thrown value is the name, or a list of the name and a message. Families are worked out when
//! the script is translated, so a clause only compares names.

use crate::{Error, List, Operand, Str, Value, fatal, value};

/// The error with this name.
#[inline]
pub fn raise(name: &str) -> Error {
    Error::new(name)
}

/// The error with this name, and a message for whoever sees it go uncaught.
pub fn raise_with(name: &str, message: &str) -> Error {
    Error::new(List::from([Value::from(name), Value::from(message)]))
}

/// Whether the error has this name.
#[inline]
pub fn is_error(error: &Error, name: &str) -> bool {
    match error.value() {
        Value::Str(own) => own == name,
        _ => part(error, 0).is_some_and(|own| own == name),
    }
}

/// Ends the program because of an error.
#[cold]
#[track_caller]
pub fn trap(error: Error) -> ! {
    let origin = error.frames().first().map(|frame| format!("\n    thrown at {frame}"));
    fatal(format_args!("trapped {}{}", describe(&error), origin.unwrap_or_default()))
}

/// Ends the program because a function ran off its end without the result that it declares.
#[cold]
#[track_caller]
pub fn trap_missing_result(function: &str) -> ! {
    fatal(format_args!("`{function}` ended without returning its result"))
}

/// Traps unless the condition holds.
#[inline]
#[track_caller]
pub fn assert(condition: impl Operand, message: &[Value]) {
    if !value::is_truthy(condition) {
        let message = message.first().map(|message| format!(": {}", value::text(message)));
        fatal(format_args!("assertion failed{}", message.unwrap_or_default()));
    }
}

pub(crate) fn describe(error: &Error) -> String {
    match (part(error, 0), part(error, 1)) {
        (Some(name), Some(message)) => format!("`{name}`: {message}"),
        _ => format!("`{}`", value::text(error.value())),
    }
}

fn part(error: &Error, index: usize) -> Option<Str> {
    error.value().as_list()?.at(index)?.as_str().cloned()
}
