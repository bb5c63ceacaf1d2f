//! Checks of a value's type, for annotations and for operands. Each traps if it fails.

use crate::generator::Generator;
use crate::iteration::Range;
use crate::task::Task;
use crate::{List, Operand, Str, Value, fatal};

/// The integer.
#[inline]
#[track_caller]
pub fn int(value: impl Operand) -> i64 {
    match &*value.operand() {
        Value::Int(integer) => *integer,
        other => mismatch("an int", other),
    }
}

/// The integer, which fits in so many bits with its sign.
#[inline]
#[track_caller]
pub fn signed(integer: i64, bits: i64) -> i64 {
    if !matches!(integer >> (bits.clamp(1, 64) - 1), 0 | -1) {
        fatal(format_args!("integer overflow: {integer} does not fit in `__i{bits}`"));
    }
    integer
}

/// The integer, which is not negative and fits in so many bits.
#[inline]
#[track_caller]
pub fn unsigned(integer: i64, bits: i64) -> i64 {
    if integer >> bits.clamp(0, 63) != 0 {
        fatal(format_args!("integer overflow: {integer} does not fit in `__u{bits}`"));
    }
    integer
}

/// Checks how many arguments a function with defaults was given.
#[track_caller]
pub fn arguments(given: i64, least: i64, most: i64) {
    if !(least..=most).contains(&given) {
        fatal(format_args!(
            "the function takes {least} to {most} arguments, but was given {given}"
        ));
    }
}

/// The number; an integer is widened.
#[inline]
#[track_caller]
pub fn float(value: impl Operand) -> f64 {
    match &*value.operand() {
        Value::Number(number) => *number,
        Value::Int(integer) => *integer as f64,
        other => mismatch("a float", other),
    }
}

/// The boolean.
#[inline]
#[track_caller]
pub fn bool(value: impl Operand) -> bool {
    match &*value.operand() {
        Value::Bool(flag) => *flag,
        other => mismatch("a bool", other),
    }
}

/// The string.
#[inline]
#[track_caller]
pub fn string(value: impl Operand) -> Str {
    match &*value.operand() {
        Value::Str(text) => text.clone(),
        other => mismatch("a string", other),
    }
}

/// The value itself, which is an array.
#[inline]
#[track_caller]
pub fn array(value: impl Operand) -> Value {
    list(&value.operand()).into()
}

#[inline]
#[track_caller]
pub(crate) fn list(value: &Value) -> &List {
    match value {
        Value::List(list) => list,
        other => mismatch("an array", other),
    }
}

#[cold]
#[inline(never)]
#[track_caller]
pub(crate) fn mismatch(expected: &str, found: &Value) -> ! {
    fatal(format_args!("expected {expected}, found {}", kind_of(found)))
}

pub(crate) fn kind_of(value: &Value) -> &'static str {
    match value {
        Value::Bool(_) => "a bool",
        Value::Int(_) => "an int",
        Value::Number(_) => "a float",
        Value::Str(_) => "a string",
        Value::List(_) => "an array",
        Value::Function(_) => "a function",
        _ if value.as_native::<Range>().is_some() => "a range",
        _ if value.as_native::<Generator>().is_some() => "a generator",
        _ if value.as_native::<Task>().is_some() => "a task",
        _ => "no value",
    }
}
