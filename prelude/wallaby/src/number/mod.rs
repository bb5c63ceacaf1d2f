//! `std.number`.

mod formatting;

pub use formatting::*;

use crate::Operand;
use crate::conversions::{is_space, leading_decimal, leading_integer, to_uint32};

/// The gap between 1 and the next number.
#[doc(alias = "std.number.EPSILON")]
pub const EPSILON: f64 = f64::EPSILON;

/// The greatest integer that no other rounds to.
#[doc(alias = "std.number.MAX_SAFE_INTEGER")]
pub const MAX_SAFE_INTEGER: f64 = 9_007_199_254_740_991.0;

/// The least integer that no other rounds to.
#[doc(alias = "std.number.MIN_SAFE_INTEGER")]
pub const MIN_SAFE_INTEGER: f64 = -MAX_SAFE_INTEGER;

/// The greatest finite number.
#[doc(alias = "std.number.MAX_VALUE")]
pub const MAX_VALUE: f64 = f64::MAX;

/// The least positive number.
#[doc(alias = "std.number.MIN_VALUE")]
pub const MIN_VALUE: f64 = 5e-324;

/// Not a number.
#[doc(alias = "std.number.NaN")]
pub const NAN: f64 = f64::NAN;

/// Less than any other number.
#[doc(alias = "std.number.NEGATIVE_INFINITY")]
pub const NEGATIVE_INFINITY: f64 = f64::NEG_INFINITY;

/// Greater than any other number.
#[doc(alias = "std.number.POSITIVE_INFINITY")]
pub const POSITIVE_INFINITY: f64 = f64::INFINITY;

/// Whether the value is a finite number.
#[doc(alias = "std.number.is_finite")]
#[inline]
pub fn is_finite(value: impl Operand) -> bool {
    value.operand().as_number().is_some_and(f64::is_finite)
}

/// Whether the value is a whole number.
#[doc(alias = "std.number.is_integer")]
#[inline]
pub fn is_integer(value: impl Operand) -> bool {
    value.operand().as_number().is_some_and(|number| number.fract() == 0.0)
}

/// Whether the value is NaN.
#[doc(alias = "std.number.is_nan")]
#[inline]
pub fn is_nan(value: impl Operand) -> bool {
    value.operand().as_number().is_some_and(f64::is_nan)
}

/// Whether the value is an integer that no other rounds to.
#[doc(alias = "std.number.is_safe_integer")]
#[inline]
pub fn is_safe_integer(value: impl Operand) -> bool {
    value
        .operand()
        .as_number()
        .is_some_and(|number| number.fract() == 0.0 && number.abs() <= MAX_SAFE_INTEGER)
}

/// The decimal number that the text starts with, or NaN.
#[doc(alias = "std.number.parse_float")]
pub fn parse_float(text: &str) -> f64 {
    leading_decimal(text.trim_start_matches(is_space)).map_or(NAN, |(number, _)| number)
}

/// The integer that the text starts with, or NaN. The radix is 10 by default, or 16 after `0x`.
#[doc(alias = "std.number.parse_int")]
pub fn parse_int(text: &str, radix: Option<f64>) -> f64 {
    let text = text.trim_start_matches(is_space);
    let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let after_prefix = digits.strip_prefix("0x").or(digits.strip_prefix("0X"));
    let (digits, radix) = match (radix.map_or(0, to_uint32), after_prefix) {
        (0 | 16, Some(digits)) => (digits, 16),
        (0, None) => (digits, 10),
        (radix @ 2..=36, _) => (digits, radix),
        _ => return NAN,
    };
    leading_integer(digits, radix).map_or(NAN, |(number, _)| sign * number)
}
