//! Checking what a script hands to the library.

use std::ops::Range;

use crate::errors::{index_error, range_error, runtime_error, wrong_type};
use crate::{Error, List, Numeric, Result, Str, Value, calls, decimal, rarely};

/// The arguments of a dynamic call. A missing one is null.
#[derive(Clone, Copy)]
pub(crate) struct Arguments<'call>(pub &'call [Value]);

impl<'call> Arguments<'call> {
    pub(crate) fn value(self, position: usize) -> &'call Value {
        self.0.get(position).unwrap_or(const { &Value::Null })
    }

    pub(crate) fn number(self, position: usize) -> Result<f64> {
        number(self.value(position))
    }

    pub(crate) fn text(self, position: usize) -> Result<&'call Str> {
        text(self.value(position))
    }

    pub(crate) fn list(self, position: usize) -> Result<&'call List> {
        list(self.value(position))
    }

    /// A function of the script, to be called with one argument.
    pub(crate) fn callback<T: Into<Value>>(
        self,
        position: usize,
    ) -> Result<impl FnMut(T) -> Result<Value>> {
        let function = callable(self.value(position))?;
        Ok(move |argument: T| calls::call(function, &Value::Null, &[argument.into()]))
    }
}

#[inline]
pub(crate) fn number(value: &Value) -> Result<f64> {
    value.as_number().ok_or_else(|| wrong_type(value, "Number"))
}

#[inline]
pub(crate) fn text(value: &Value) -> Result<&Str> {
    value.as_str().ok_or_else(|| wrong_type(value, "String"))
}

pub(crate) fn list(value: &Value) -> Result<&List> {
    value.as_list().ok_or_else(|| wrong_type(value, "List"))
}

pub(crate) fn callable(value: &Value) -> Result<&Value> {
    if calls::is_callable(value) { Ok(value) } else { Err(wrong_type(value, "Function")) }
}

/// A whole number. One beyond 64 bits becomes the nearest that fits.
#[inline]
pub(crate) fn integer(number: f64) -> Result<i64> {
    let integer = number as i64;
    if integer as f64 == number || number.fract() == 0.0 {
        Ok(integer)
    } else {
        Err(not_an_integer(number))
    }
}

#[cold]
fn not_an_integer(number: f64) -> Error {
    runtime_error(format_args!("Cannot convert \"{}\" to integer", decimal(number)))
}

/// A position that is not negative, in something of this length. It may lie past the end.
#[inline(always)]
pub(crate) fn position(index: impl Numeric, length: usize) -> Result<usize> {
    index
        .natural_index()
        .map_or_else(|| rarely(move || unusual_position(index.float(), length)), Ok)
}

#[cold]
fn unusual_position(index: f64, length: usize) -> Result<usize> {
    let index = integer(index)?;
    usize::try_from(index).map_err(|_| index_error(index, length))
}

/// A stretch of something of this length.
pub(crate) fn range(start: i64, end: i64, length: usize) -> Result<Range<usize>> {
    match (usize::try_from(start), usize::try_from(end)) {
        (Ok(start), Ok(end)) if start <= end && end <= length => Ok(start..end),
        _ => Err(range_error(format_args!(
            "Range {start} to {end} is out of range for length {length}"
        ))),
    }
}

/// A whole number from `least` to `most`.
pub(crate) fn within(number: f64, least: u32, most: u32) -> Result<u32> {
    let integer = integer(number)?;
    let allowed = u32::try_from(integer).ok().filter(|value| (least..=most).contains(value));
    allowed.ok_or_else(|| range_error(format_args!("{integer} is not from {least} to {most}")))
}
