//! The operators on numbers that Rust spells differently, or lacks.

use crate::errors::bad_operands;
use crate::{Result, Value, euclidean_remainder};

/// `+` on two numbers, either of which may be null.
#[inline]
pub fn add(left: impl Into<Option<f64>>, right: impl Into<Option<f64>>) -> Result<f64> {
    match (left.into(), right.into()) {
        (Some(left), Some(right)) => Ok(left + right),
        (left, right) => Err(bad_operands("addition", &Value::from(left), &Value::from(right))),
    }
}

/// `//`: the quotient without its fraction. It is never negative zero.
#[inline]
pub fn quotient(dividend: f64, divisor: f64) -> f64 {
    (dividend / divisor).trunc() + 0.0
}

/// `%`: the remainder that is never negative.
#[inline]
pub fn modulo(dividend: f64, divisor: f64) -> f64 {
    euclidean_remainder(dividend, divisor)
}

/// `&` on the numbers as 64-bit integers.
#[inline]
pub fn bit_and(left: f64, right: f64) -> f64 {
    (left as i64 & right as i64) as f64
}

/// `|` on the numbers as 64-bit integers.
#[inline]
pub fn bit_or(left: f64, right: f64) -> f64 {
    (left as i64 | right as i64) as f64
}

/// `^` on the numbers as 64-bit integers.
#[inline]
pub fn bit_xor(left: f64, right: f64) -> f64 {
    (left as i64 ^ right as i64) as f64
}

/// `~` on the number as a 64-bit integer.
#[inline]
pub fn bit_not(number: f64) -> f64 {
    !(number as i64) as f64
}
