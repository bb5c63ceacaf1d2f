//! The operators on numbers that Rust spells differently, or lacks.

use crate::errors::bad_operands;
use crate::{Numeric, Result, Subscript, Value, euclidean_remainder, rarely};

/// Both operands of an operator, unless one is null.
#[inline(always)]
fn both<N: Numeric>(operation: &str, left: Option<N>, right: Option<N>) -> Result<(N, N)> {
    let value = |number: Option<N>| Value::from(number.optional_float());
    left.zip(right)
        .ok_or_else(|| rarely(move || bad_operands(operation, &value(left), &value(right))))
}

#[inline(always)]
fn floats(operation: &str, left: impl Subscript, right: impl Subscript) -> Result<(f64, f64)> {
    both(operation, left.optional_float(), right.optional_float())
}

/// `+` on two numbers, either of which may be null.
#[inline]
pub fn add(left: impl Subscript, right: impl Subscript) -> Result<f64> {
    floats("addition", left, right).map(|(left, right)| left + right)
}

/// `-` on two numbers, either of which may be null.
#[inline]
pub fn subtract(left: impl Subscript, right: impl Subscript) -> Result<f64> {
    floats("subtraction", left, right).map(|(left, right)| left - right)
}

/// `*` on two numbers, either of which may be null.
#[inline]
pub fn multiply(left: impl Subscript, right: impl Subscript) -> Result<f64> {
    floats("multiplication", left, right).map(|(left, right)| left * right)
}

/// `/` on two numbers, either of which may be null.
#[inline]
pub fn divide(left: impl Subscript, right: impl Subscript) -> Result<f64> {
    floats("division", left, right).map(|(left, right)| left / right)
}

/// `<` on two numbers, either of which may be null.
#[inline]
pub fn less(left: impl Subscript, right: impl Subscript) -> Result<bool> {
    floats("comparison", left, right).map(|(left, right)| left < right)
}

/// `<=` on two numbers, either of which may be null.
#[inline]
pub fn at_most(left: impl Subscript, right: impl Subscript) -> Result<bool> {
    floats("comparison", left, right).map(|(left, right)| left <= right)
}

/// `>` on two numbers, either of which may be null.
#[inline]
pub fn greater(left: impl Subscript, right: impl Subscript) -> Result<bool> {
    floats("comparison", left, right).map(|(left, right)| left > right)
}

/// `>=` on two numbers, either of which may be null.
#[inline]
pub fn at_least(left: impl Subscript, right: impl Subscript) -> Result<bool> {
    floats("comparison", left, right).map(|(left, right)| left >= right)
}

/// `//`: the quotient without its fraction. It is never negative zero.
#[inline]
pub fn quotient(dividend: f64, divisor: f64) -> f64 {
    crate::without_fraction(dividend / divisor) + 0.0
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
