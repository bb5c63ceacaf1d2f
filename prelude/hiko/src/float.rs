//! Floating-point numbers, which follow IEEE 754 and never trap.

use std::fmt::Display;

use crate::{Decimal, truncated_remainder};

/// `left + right`
#[inline]
pub fn add_int(left: f64, right: i64) -> f64 {
    left + right as f64
}

/// `left - right`
#[inline]
pub fn subtract_int(left: f64, right: i64) -> f64 {
    left - right as f64
}

/// `left * right`
#[inline]
pub fn multiply_int(left: f64, right: i64) -> f64 {
    left * right as f64
}

/// `left / right`
#[inline]
pub fn divide_int(left: f64, right: i64) -> f64 {
    left / right as f64
}

/// `left % right`, with the sign of `left`.
#[inline]
pub fn remainder(left: f64, right: f64) -> f64 {
    truncated_remainder(left, right)
}

/// The shortest digits that read back as the same number.
#[inline]
pub fn text(number: f64) -> impl Display {
    Decimal(number)
}

/// The nearest number that an `__f32` holds.
#[inline]
pub fn single(number: f64) -> f64 {
    f64::from(number as f32)
}
