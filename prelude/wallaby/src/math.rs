//! `std.math`.

use std::f64::consts;

use crate::conversions::to_uint32;
use crate::{Data, List, Operand, Operators};

/// Euler's number.
#[doc(alias = "std.math.E")]
pub const E: f64 = consts::E;

/// The natural logarithm of 10.
#[doc(alias = "std.math.LN10")]
pub const LN10: f64 = consts::LN_10;

/// The natural logarithm of 2.
#[doc(alias = "std.math.LN2")]
pub const LN2: f64 = consts::LN_2;

/// The logarithm of e to base 10.
#[doc(alias = "std.math.LOG10E")]
pub const LOG10E: f64 = consts::LOG10_E;

/// The logarithm of e to base 2.
#[doc(alias = "std.math.LOG2E")]
pub const LOG2E: f64 = consts::LOG2_E;

/// Half a turn, in radians.
#[doc(alias = "std.math.PI")]
pub const PI: f64 = consts::PI;

/// The square root of a half.
#[doc(alias = "std.math.SQRT1_2")]
pub const SQRT1_2: f64 = consts::FRAC_1_SQRT_2;

/// The square root of 2.
#[doc(alias = "std.math.SQRT2")]
pub const SQRT2: f64 = consts::SQRT_2;

/// The absolute value.
#[doc(alias = "std.math.abs")]
#[inline]
pub fn abs(number: f64) -> f64 {
    number.abs()
}

/// The inverse cosine.
#[doc(alias = "std.math.acos")]
#[inline]
pub fn acos(number: f64) -> f64 {
    number.acos()
}

/// The inverse hyperbolic cosine.
#[doc(alias = "std.math.acosh")]
#[inline]
pub fn acosh(number: f64) -> f64 {
    number.acosh()
}

/// The inverse sine.
#[doc(alias = "std.math.asin")]
#[inline]
pub fn asin(number: f64) -> f64 {
    number.asin()
}

/// The inverse hyperbolic sine.
#[doc(alias = "std.math.asinh")]
#[inline]
pub fn asinh(number: f64) -> f64 {
    number.asinh()
}

/// The inverse tangent.
#[doc(alias = "std.math.atan")]
#[inline]
pub fn atan(number: f64) -> f64 {
    number.atan()
}

/// The inverse hyperbolic tangent.
#[doc(alias = "std.math.atanh")]
#[inline]
pub fn atanh(number: f64) -> f64 {
    number.atanh()
}

/// The cube root.
#[doc(alias = "std.math.cbrt")]
#[inline]
pub fn cbrt(number: f64) -> f64 {
    number.cbrt()
}

/// The nearest whole number that is not less.
#[doc(alias = "std.math.ceil")]
#[inline]
pub fn ceil(number: f64) -> f64 {
    number.ceil()
}

/// The cosine.
#[doc(alias = "std.math.cos")]
#[inline]
pub fn cos(number: f64) -> f64 {
    number.cos()
}

/// The hyperbolic cosine.
#[doc(alias = "std.math.cosh")]
#[inline]
pub fn cosh(number: f64) -> f64 {
    number.cosh()
}

/// e to this power.
#[doc(alias = "std.math.exp")]
#[inline]
pub fn exp(number: f64) -> f64 {
    number.exp()
}

/// e to this power, less 1.
#[doc(alias = "std.math.expm1")]
#[inline]
pub fn expm1(number: f64) -> f64 {
    number.exp_m1()
}

/// The nearest whole number that is not greater.
#[doc(alias = "std.math.floor")]
#[inline]
pub fn floor(number: f64) -> f64 {
    crate::rounded_down(number)
}

/// The natural logarithm.
#[doc(alias = "std.math.log")]
#[inline]
pub fn log(number: f64) -> f64 {
    number.ln()
}

/// The logarithm to base 10.
#[doc(alias = "std.math.log10")]
#[inline]
pub fn log10(number: f64) -> f64 {
    number.log10()
}

/// The natural logarithm of 1 more than the number.
#[doc(alias = "std.math.log1p")]
#[inline]
pub fn log1p(number: f64) -> f64 {
    number.ln_1p()
}

/// The logarithm to base 2.
#[doc(alias = "std.math.log2")]
#[inline]
pub fn log2(number: f64) -> f64 {
    number.log2()
}

/// The sine.
#[doc(alias = "std.math.sin")]
#[inline]
pub fn sin(number: f64) -> f64 {
    number.sin()
}

/// The hyperbolic sine.
#[doc(alias = "std.math.sinh")]
#[inline]
pub fn sinh(number: f64) -> f64 {
    number.sinh()
}

/// The square root.
#[doc(alias = "std.math.sqrt")]
#[inline]
pub fn sqrt(number: f64) -> f64 {
    number.sqrt()
}

/// The tangent.
#[doc(alias = "std.math.tan")]
#[inline]
pub fn tan(number: f64) -> f64 {
    number.tan()
}

/// The hyperbolic tangent.
#[doc(alias = "std.math.tanh")]
#[inline]
pub fn tanh(number: f64) -> f64 {
    number.tanh()
}

/// The whole part.
#[doc(alias = "std.math.trunc")]
#[inline]
pub fn trunc(number: f64) -> f64 {
    crate::without_fraction(number)
}

/// The angle of the point (x, y).
#[doc(alias = "std.math.atan2")]
#[inline]
pub fn atan2(y: f64, x: f64) -> f64 {
    y.atan2(x)
}

/// The leading zero bits of the number as a 32-bit integer.
#[doc(alias = "std.math.clz32")]
#[inline]
pub fn clz32(number: f64) -> f64 {
    to_uint32(number).leading_zeros().into()
}

/// The nearest single-precision number.
#[doc(alias = "std.math.fround")]
#[inline]
pub fn fround(number: f64) -> f64 {
    (number as f32).into()
}

/// The product as 32-bit integers.
#[doc(alias = "std.math.imul")]
#[inline]
pub fn imul(left: f64, right: f64) -> f64 {
    to_uint32(left).wrapping_mul(to_uint32(right)).cast_signed().into()
}

/// The base to this power.
#[doc(alias = "std.math.pow")]
#[inline]
pub fn pow(base: f64, exponent: f64) -> f64 {
    // Unlike C, JavaScript has no answer for 1 to the power of infinity or of NaN.
    if base.abs() == 1.0 && !exponent.is_finite() { f64::NAN } else { base.powf(exponent) }
}

/// A random number from 0 up to 1, not fit for secrets.
#[doc(alias = "std.math.random")]
#[inline]
pub fn random() -> f64 {
    fastrand::f64()
}

/// The nearest whole number; a half goes up.
#[doc(alias = "std.math.round")]
#[inline]
pub fn round(number: f64) -> f64 {
    let below = number.floor();
    (if number - below >= 0.5 { below + 1.0 } else { below }).copysign(number)
}

/// 1, -1, or the number itself if it is zero or NaN.
#[doc(alias = "std.math.sign")]
#[inline]
pub fn sign(number: f64) -> f64 {
    if number == 0.0 { number } else { number.signum() }
}

/// The length of the vector (x, y).
#[doc(alias = "std.math.hypot")]
#[inline]
pub fn hypot(x: f64, y: f64) -> f64 {
    x.hypot(y)
}

/// The length of a vector of any size.
#[doc(alias = "std.math.hypot")]
#[inline]
pub fn hypot_of<T: Data + Operand>(rest: &List<T>) -> f64 {
    rest.items().fold(0.0, |length, item| hypot(length, item.to_number()))
}

/// The greater of two numbers; NaN if either is.
#[doc(alias = "std.math.max")]
#[inline]
pub fn max(left: f64, right: f64) -> f64 {
    -min(-left, -right)
}

/// The greatest of any number of numbers.
#[doc(alias = "std.math.max")]
#[inline]
pub fn max_of<T: Data + Operand>(rest: &List<T>) -> f64 {
    rest.items().fold(f64::NEG_INFINITY, |greatest, item| max(greatest, item.to_number()))
}

/// The lesser of two numbers; NaN if either is.
#[doc(alias = "std.math.min")]
#[inline]
pub fn min(left: f64, right: f64) -> f64 {
    crate::least(left, right)
}

/// The least of any number of numbers.
#[doc(alias = "std.math.min")]
#[inline]
pub fn min_of<T: Data + Operand>(rest: &List<T>) -> f64 {
    rest.items().fold(f64::INFINITY, |least, item| min(least, item.to_number()))
}
