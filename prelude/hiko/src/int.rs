//! Integers, which trap where they would wrap.

use std::fmt::Display;

use crate::fatal;

#[cold]
#[inline(never)]
#[track_caller]
fn fail(left: i64, operator: &str, right: i64) -> ! {
    let cause = match operator {
        "/" | "%" if right == 0 => "division by zero",
        "<<" | ">>" if right < 0 => "negative shift",
        _ => "integer overflow",
    };
    fatal(format_args!("{cause} in {left} {operator} {right}"))
}

/// Unlike a closure, this keeps the caller's location.
macro_rules! or_fail {
    ($result:expr, $left:expr, $operator:literal, $right:expr) => {
        match $result {
            Some(result) => result,
            None => fail($left, $operator, $right),
        }
    };
}

/// `left + right`
#[inline]
#[track_caller]
pub fn add(left: i64, right: i64) -> i64 {
    or_fail!(left.checked_add(right), left, "+", right)
}

/// `left - right`
#[inline]
#[track_caller]
pub fn subtract(left: i64, right: i64) -> i64 {
    or_fail!(left.checked_sub(right), left, "-", right)
}

/// `left * right`
#[inline]
#[track_caller]
pub fn multiply(left: i64, right: i64) -> i64 {
    or_fail!(left.checked_mul(right), left, "*", right)
}

/// `left / right`, rounded towards zero.
#[inline]
#[track_caller]
pub fn divide(left: i64, right: i64) -> i64 {
    or_fail!(left.checked_div(right), left, "/", right)
}

/// `left % right`, with the sign of `left`.
#[inline]
#[track_caller]
pub fn remainder(left: i64, right: i64) -> i64 {
    or_fail!((right != 0).then(|| left.wrapping_rem(right)), left, "%", right)
}

/// `-operand`
#[inline]
#[track_caller]
pub fn negate(operand: i64) -> i64 {
    subtract(0, operand)
}

/// `left << right`, which must lose no bits.
#[inline]
#[track_caller]
pub fn shift_left(left: i64, right: i64) -> i64 {
    let wide = (right >= 0).then(|| i128::from(left) << right.min(64));
    or_fail!(wide.and_then(|wide| i64::try_from(wide).ok()), left, "<<", right)
}

/// `left >> right`, which keeps the sign.
#[inline]
#[track_caller]
pub fn shift_right(left: i64, right: i64) -> i64 {
    or_fail!((right >= 0).then(|| left >> right.min(63)), left, ">>", right)
}

/// `left + right`
#[inline]
pub fn add_float(left: i64, right: f64) -> f64 {
    left as f64 + right
}

/// `left - right`
#[inline]
pub fn subtract_float(left: i64, right: f64) -> f64 {
    left as f64 - right
}

/// `left * right`
#[inline]
pub fn multiply_float(left: i64, right: f64) -> f64 {
    left as f64 * right
}

/// `left / right`
#[inline]
pub fn divide_float(left: i64, right: f64) -> f64 {
    left as f64 / right
}

/// Whether it is not zero.
#[inline]
pub fn is_truthy(integer: i64) -> bool {
    integer != 0
}

/// Its decimal digits.
#[inline]
pub fn text(integer: i64) -> impl Display {
    integer
}
