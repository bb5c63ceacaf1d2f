//! `int`, `float` and `bool`: the operators that can fail, conversions and arithmetic functions.

use std::fmt::Display;

use rustward_prelude::Result;

use crate::error::Fault;
use crate::format::{format_text, plain_float};

/// `left / right`, rounded toward zero.
#[doc(alias = "Div")]
#[inline]
pub fn divide(left: i64, right: i64) -> Result<i64> {
    if right == 0 { Err(Fault::DivisionByZero.error()) } else { Ok(left.wrapping_div(right)) }
}

/// `left % right`, with the sign of `left`.
#[doc(alias = "Mod")]
#[inline]
pub fn remainder(left: i64, right: i64) -> Result<i64> {
    if right == 0 {
        return Err(Fault::DivisionByZero.error());
    }
    Ok(left.wrapping_rem(right))
}

/// `left / right`; dividing by zero is an error for floats too.
#[doc(alias = "Div")]
#[inline]
pub fn divide_float(left: f64, right: f64) -> Result<f64> {
    if right == 0.0 { Err(Fault::DivisionByZero.error()) } else { Ok(left / right) }
}

/// `number << count`; 0 once every bit is shifted out.
#[doc(alias = "LShift")]
#[inline]
pub fn shift_left(number: i64, count: i64) -> Result<i64> {
    match count {
        ..0 => Err(Fault::NegativeShift.error()),
        0..64 => Ok(number << count),
        _ => Ok(0),
    }
}

/// `number >> count`, keeping the sign.
#[doc(alias = "RShift")]
#[inline]
pub fn shift_right(number: i64, count: i64) -> Result<i64> {
    if count < 0 { Err(Fault::NegativeShift.error()) } else { Ok(number >> count.min(63)) }
}

/// The number without its sign.
#[doc(alias = "Abs")]
#[inline]
pub fn absolute(number: i64) -> i64 {
    number.wrapping_abs()
}

/// The greater of two integers.
#[doc(alias = "Max")]
#[inline]
pub fn max_int(left: i64, right: i64) -> i64 {
    left.max(right)
}

/// The lesser of two integers.
#[doc(alias = "Min")]
#[inline]
pub fn min_int(left: i64, right: i64) -> i64 {
    left.min(right)
}

/// The greater of two floats.
#[doc(alias = "Max")]
#[inline]
pub fn max_float(left: f64, right: f64) -> f64 {
    if left < right { right } else { left }
}

/// The lesser of two floats.
#[doc(alias = "Min")]
#[inline]
pub fn min_float(left: f64, right: f64) -> f64 {
    if left > right { right } else { left }
}

/// A pseudo-random integer from 0 up to, but not including, `limit`.
#[doc(alias = "Random")]
pub fn random_below(limit: i64) -> Result<i64> {
    if limit > 0 { Ok(fastrand::i64(0..limit)) } else { Err(Fault::InvalidParameter.error()) }
}

/// The least integer that is not below the number.
#[doc(alias = "Ceil")]
#[inline]
pub fn ceil(number: f64) -> i64 {
    number.ceil() as i64
}

/// The greatest integer that is not above the number.
#[doc(alias = "Floor")]
#[inline]
pub fn floor(number: f64) -> i64 {
    number.floor() as i64
}

/// The nearest integer; halves go away from zero.
#[doc(alias = "Round")]
#[inline]
pub fn round(number: f64) -> i64 {
    number.round() as i64
}

/// The number rounded to so many decimal places.
#[doc(alias = "Round")]
pub fn round_to(number: f64, places: i64) -> f64 {
    // Repeated multiplication rounds as upstream does; a float overflows within 309 steps.
    let scale = (0..places.min(309)).fold(1.0, |scale, _| scale * 10.0);
    (number * scale).round() / scale
}

/// A byte count in B, KB, MB and so on; the template gets the number and the unit.
#[doc(alias = "Size")]
pub fn size_to_text(size: i64, template: &str) -> String {
    const UNITS: [&str; 7] = ["B", "KB", "MB", "GB", "TB", "PB", "EB"];
    let power = size.max(1).ilog(1024);
    let template = if template.is_empty() { "%.2f%s" } else { template };
    let scaled = size as f64 / 1024_i64.pow(power) as f64;
    let text = format_text(template, &[&scaled, &UNITS[power as usize]]).to_string();
    if power == 0 { text.replace(".00", "").replace(".0", "") } else { text }
}

/// The nearest float.
#[doc(alias = "float")]
#[inline]
pub fn int_to_float(number: i64) -> f64 {
    number as f64
}

/// The whole part.
#[doc(alias = "int")]
#[inline]
pub fn float_to_int(number: f64) -> i64 {
    number as i64
}

/// 1 or 0.
#[doc(alias = "int")]
#[inline]
pub fn bool_to_int(flag: bool) -> i64 {
    i64::from(flag)
}

/// The code point.
#[doc(alias = "int")]
#[inline]
pub fn char_to_int(character: char) -> i64 {
    i64::from(u32::from(character))
}

/// Whether the number is not zero.
#[doc(alias = "bool")]
#[inline]
pub fn int_to_bool(number: i64) -> bool {
    number != 0
}

/// Whether the number is not zero.
#[doc(alias = "bool")]
#[inline]
pub fn float_to_bool(number: f64) -> bool {
    number != 0.0
}

/// The decimal digits.
#[doc(alias = "str")]
#[inline]
pub fn int_to_text(number: i64) -> impl Display {
    number
}

/// The fewest digits that identify the number, never with an exponent.
#[doc(alias = "str")]
pub fn float_to_text(number: f64) -> String {
    plain_float(number, None)
}

/// `true` or `false`.
#[doc(alias = "str")]
#[inline]
pub fn bool_to_text(flag: bool) -> &'static str {
    if flag { "true" } else { "false" }
}

/// Reads an integer: decimal, `0x` hexadecimal, `0b` binary, or octal after `0` or `0o`.
#[doc(alias = "int")]
pub fn parse_int(text: &str) -> Result<i64> {
    read_int(text).ok_or_else(|| Fault::InvalidInt.error())
}

fn read_int(text: &str) -> Option<i64> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (radix, digits) = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &unsigned[2..]),
        [b'0', b'b' | b'B', ..] => (2, &unsigned[2..]),
        [b'0', b'o' | b'O', ..] => (8, &unsigned[2..]),
        [b'0', ..] => (8, unsigned),
        _ => (10, unsigned),
    };
    if digits.starts_with(['+', '-']) {
        return None;
    }
    let size = match u64::from_str_radix(digits, radix) {
        Ok(size) => size,
        // An underscore may stand between digits, or after the prefix.
        Err(_) if unsigned.split('_').any(str::is_empty) || digits.starts_with("_+") => {
            return None;
        }
        Err(_) => u64::from_str_radix(&digits.replace('_', ""), radix).ok()?,
    };
    if text.starts_with('-') { 0_i64.checked_sub_unsigned(size) } else { size.try_into().ok() }
}

/// Reads a decimal float, `Inf` or `NaN`.
#[doc(alias = "float")]
pub fn parse_float(text: &str) -> Result<f64> {
    let overflowed = |number: f64| number.is_infinite() && !text.contains(['i', 'I']);
    match text.parse() {
        Ok(number) if !overflowed(number) => Ok(number),
        _ => Err(Fault::InvalidFloat.error()),
    }
}
