//! The exceptions that operators and the library throw.

use std::fmt::Display;

use crate::{Error, Result, Value, exception, type_of};

/// The value that a `catch` clause binds.
pub fn caught(error: Error) -> Value {
    exception::note_frames(&error);
    error.into_value()
}

/// Throws for a name that nothing declares.
pub fn undefined_variable(name: &str) -> Result<Value> {
    Err(runtime_error(format_args!("Undefined variable \"{name}\"")))
}

/// Throws for a name that a block declares twice.
pub fn redeclared_variable(name: &str) -> Result<Value> {
    Err(runtime_error(format_args!("Cannot redeclare variable \"{name}\"")))
}

#[cold]
pub(crate) fn failure(message: impl Display) -> Error {
    Error::new(exception::without_origin(&message))
}

#[cold]
pub(crate) fn runtime_error(message: impl Display) -> Error {
    failure(format_args!("BeizeRuntimeException: {message}"))
}

#[cold]
pub(crate) fn range_error(message: impl Display) -> Error {
    failure(format_args!("RangeError: {message}"))
}

#[cold]
pub(crate) fn index_error(index: i64, length: usize) -> Error {
    range_error(format_args!("Index {index} is out of range for length {length}"))
}

/// Turns an error of the core prelude, which throws plain text, into an exception.
#[cold]
pub(crate) fn as_exception(error: Error) -> Error {
    error.value().as_str().map(failure).unwrap_or(error)
}

#[cold]
pub(crate) fn wrong_type(value: &Value, wanted: &str) -> Error {
    runtime_error(format_args!("Cannot cast \"{}\" to \"{wanted}\"", type_of(value)))
}

#[cold]
pub(crate) fn bad_operand(operation: &str, operand: &Value) -> Error {
    let name = type_of(operand);
    failure(format_args!("InvalidUnaryOperation: Cannot perform {operation} on \"{name}\""))
}

#[cold]
pub(crate) fn bad_operation(operation: impl Display) -> Error {
    failure(format_args!("InvalidBinaryOperation: Cannot perform {operation}"))
}

#[cold]
pub(crate) fn bad_operands(operation: &str, left: &Value, right: &Value) -> Error {
    let (left, right) = (type_of(left), type_of(right));
    bad_operation(format_args!("{operation} between \"{left}\" and \"{right}\""))
}

#[cold]
pub(crate) fn bad_access(action: &str, object: &Value) -> Error {
    failure(format_args!("InvalidMemberAccess: Cannot {action} on \"{}\"", type_of(object)))
}

/// Scripts can read an exception's text, so the name goes only into the report of an uncaught one.
#[cold]
pub(crate) fn naming_member(error: Error, owner: &Value, name: impl Display) -> Error {
    error.with_note(format_args!("this {} has no member `{name}`", type_of(owner)))
}
