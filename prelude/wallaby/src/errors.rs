//! The library's errors, `stop`, and the end of a script.

use std::fmt::Display;
use std::process::ExitCode;

use crate::conversions::{describe, display_text};
use crate::{
    Error, Inspected, Key, Object, Operand, Report, Result, Str, Value, launch, output,
    stringify_json,
};

static NAME: Key = Key::new("name");
static MESSAGE: Key = Key::new("message");

/// Runs a script, and reports how it ended.
pub fn run(script: fn() -> Result) -> ExitCode {
    launch(script, |error| {
        if error.is_catchable() {
            return Report::failure(uncaught_message(error.value()));
        }
        if let Some(json) = error.value().as_str() {
            output::write_line(json);
        }
        Report::quiet(0)
    })
}

pub(crate) fn uncaught_message(thrown: &Value) -> Str {
    let text_at = |key| thrown.as_object()?.own(key)?.as_str().cloned();
    match (text_at(&NAME), text_at(&MESSAGE)) {
        (Some(name), Some(message)) => name + ": " + message,
        _ => display_text(thrown),
    }
}

/// What `stop value;` unwinds with. It carries the value's JSON, which [`run`] prints.
pub fn stop(value: impl Inspected) -> Error {
    let value = value.operand();
    let json = stringify_json(&*value).unwrap_or_else(|_| Some(display_text(&value)));
    Error::uncatchable(json)
}

/// The value that a `catch` receives. A `stop` goes on its way instead.
pub fn caught(error: Error) -> Result<Value> {
    if error.is_catchable() { Ok(error.into_value()) } else { Err(error) }
}

/// What [`resume_stop`] needs to carry on with this error, if it is a `stop`.
pub fn stop_behind(error: &Error) -> Value {
    match error.value() {
        _ if error.is_catchable() => Value::Null,
        Value::Null => Value::Blank,
        json => json.clone(),
    }
}

/// Carries on with a `stop`, if one was under way when a `finally` block began.
pub fn resume_stop(pending: impl Operand) -> Result {
    match &*pending.operand() {
        Value::Null => Ok(()),
        json => Err(Error::uncatchable(json)),
    }
}

/// The map that the library throws, to which a caller may add entries.
pub(crate) fn error_map(name: &str, message: &dyn Display) -> Object {
    Object::from([(&NAME, name.into()), (&MESSAGE, Str::of(message).into())])
}

#[cold]
pub(crate) fn failure(name: &str, message: impl Display) -> Error {
    Error::new(error_map(name, &message))
}

#[cold]
pub(crate) fn range_error(message: impl Display) -> Error {
    failure("RangeError", message)
}

/// The error for a value of the wrong type.
#[cold]
pub(crate) fn expected(what: &str, found: &Value) -> Error {
    match found {
        Value::Null | Value::Blank => missing_value(),
        _ => failure("TypeError", format_args!("expected {what}, found {}", describe(found))),
    }
}

// Typed code holds `null` and `undefined` alike as `None`, so these two cannot tell them apart.

#[cold]
pub(crate) fn missing_value() -> Error {
    failure("TypeError", "expected a value, found null or undefined")
}

/// Throws only when it is called, since the arguments are evaluated first.
#[cold]
pub(crate) fn missing_closure(owner: &Value, key: &Key) -> Value {
    let note = format!("{} has no member `{key}`", describe(owner));
    crate::Function::variadic(move |_, _| Err(missing_value().with_note(&note))).into()
}

#[cold]
pub(crate) fn missing_owner(key: &Key) -> Error {
    failure("TypeError", format_args!("cannot access `{key}` of null or undefined"))
}
