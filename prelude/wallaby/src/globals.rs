//! `std.global`: the functions that need no import.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::buffer::Buffer;
use crate::conversions::{display_text, key_rank, text_of, type_name};
use crate::errors::{expected, failure};
use crate::{
    Data, Inspected, List, Operand, Operators, Result, Str, Value, exact_index, output, utf16,
};

/// Prints a value and a newline.
#[doc(alias("std.global.info", "std.global.log", "std.global.console"))]
pub fn info(value: impl Inspected) {
    output::write_line(display_text(&value.operand()));
}

/// Prints a value on standard error, which stands in for the platform's debugger.
#[doc(alias = "std.global.notify")]
pub fn notify(value: impl Inspected) {
    output::write_error_line(display_text(&value.operand()));
}

/// Throws unless the condition holds.
#[doc(alias = "std.global.assert")]
#[inline]
pub fn assert(holds: bool) -> Result {
    if holds { Ok(()) } else { Err(failure("AssertionError", "assertion failed")) }
}

/// Throws this message unless the condition holds.
#[doc(alias = "std.global.assert")]
pub fn assert_saying(holds: bool, message: &str) -> Result {
    if holds { Ok(()) } else { Err(failure("AssertionError", message)) }
}

/// The name of a value's type.
#[doc(alias = "std.global.type_of")]
pub fn type_of(value: impl Inspected) -> &'static str {
    type_name(&value.operand())
}

/// The number of elements in an array.
#[doc(alias = "std.global.len")]
#[inline]
pub fn len<T: Data>(array: &List<T>) -> f64 {
    // Converting from a signed integer is one instruction.
    array.len() as i64 as f64
}

/// The number of UTF-16 units in a string.
#[doc(alias = "std.global.len")]
#[inline]
pub fn text_len(text: &Str) -> f64 {
    utf16::length(text) as i64 as f64
}

/// The length of an array, a string or a buffer, or the number of entries in a map.
#[doc(alias = "std.global.len")]
#[inline]
pub fn len_of(value: impl Operand) -> Result<f64> {
    match &*value.operand() {
        Value::List(array) => Ok(len(array)),
        Value::Str(text) => Ok(text_len(text)),
        Value::Object(map) => Ok(map.own_count() as f64),
        other => match other.as_native::<Buffer>() {
            Some(buffer) => Ok(buffer.0.len() as f64),
            None => Err(expected("an array, a string or a map", other)),
        },
    }
}

/// The indexes of an array, or the keys of a map.
#[doc(alias = "std.global.keys")]
pub fn keys(value: impl Operand) -> Result<List> {
    keys_of(&value.operand())
}

fn keys_of(value: &Value) -> Result<List> {
    match value {
        Value::List(array) => {
            Ok((0..array.len()).map(|index| Value::Number(index as f64)).collect())
        }
        Value::Object(map) => {
            let mut keys = map.own_keys();
            keys.sort_by_key(key_rank);
            Ok(keys.into())
        }
        other => Err(expected("an array or a map", other)),
    }
}

/// Removes an entry from a map. In an array it leaves `undefined`.
#[doc(alias = "std.global.delete")]
pub fn delete(container: impl Operand, key: impl Operand) -> Result {
    let key = key.operand();
    match &*container.operand() {
        Value::Object(map) => drop(map.remove_at(&text_of(&key).into())),
        Value::List(array) => {
            if let Some(index) = exact_index(key.to_number()) {
                array.put(index, Value::Null);
            }
        }
        other => return Err(expected("a map", other)),
    }
    Ok(())
}

/// `==`, unless a comparator is given and has an answer.
#[doc(alias = "std.global.is_equal")]
pub fn is_equal(left: &Value, right: &Value, comparator: &Value) -> Result<bool> {
    if comparator.is_null() {
        return Ok(left.equals(right));
    }
    let verdict = comparator.call(&[left.clone(), right.clone()])?;
    Ok(if verdict.is_null() { left.equals(right) } else { verdict.is_success() })
}

/// What `encodeURIComponent` escapes.
const URI_COMPONENT: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'!')
    .remove(b'~')
    .remove(b'*')
    .remove(b'\'')
    .remove(b'(')
    .remove(b')');

/// Escapes text for use as one part of a URL.
#[doc(alias = "std.global.encode_uri_component")]
pub fn encode_uri_component(text: &str) -> Str {
    Str::of(utf8_percent_encode(text, URI_COMPONENT))
}

/// A random UUID of version 4.
#[cfg(feature = "uuid")]
#[doc(alias = "std.global.uuid")]
pub fn uuid() -> Str {
    Str::of(::uuid::Uuid::new_v4())
}
