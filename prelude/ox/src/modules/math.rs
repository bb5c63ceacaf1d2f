//! `std/math`.

use crate::internal::*;

static MODULE: Builtin = Builtin::new(|| {
    Definition::module()
        .constant("PI", pi())
        .constant("E", e())
        .function("max", |call| extreme(call, max))
        .function("min", |call| extreme(call, min))
        .function("pow", |call| Ok(pow(call.number(0)?, call.number(1)?)))
        .function("abs", |call| call.number(0).map(abs))
        .function("sin", |call| call.number(0).map(sin))
        .function("cos", |call| call.number(0).map(cos))
        .function("tan", |call| call.number(0).map(tan))
        .function("asin", |call| call.number(0).map(asin))
        .function("acos", |call| call.number(0).map(acos))
        .function("atan", |call| call.number(0).map(atan))
        .function("sqrt", |call| call.number(0).map(sqrt))
        .function("cbrt", |call| call.number(0).map(cbrt))
        .function("log", |call| call.number(0).map(log))
        .function("log2", |call| call.number(0).map(log2))
        .function("log10", |call| call.number(0).map(log10))
        .function("exp", |call| call.number(0).map(exp))
        .function("exp2", |call| call.number(0).map(exp2))
        .function("floor", |call| call.number(0).map(floor))
        .function("ceil", |call| call.number(0).map(ceil))
        .function("round", |call| call.number(0).map(round))
        .function("trunc", |call| call.number(0).map(trunc))
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The ratio of a circle's circumference to its diameter.
#[doc(alias = "PI")]
#[inline]
pub fn pi() -> f64 {
    std::f64::consts::PI
}

/// The base of natural logarithms.
#[doc(alias = "E")]
#[inline]
pub fn e() -> f64 {
    std::f64::consts::E
}

/// The largest or smallest argument, or null if there is none.
fn extreme(call: Call, choose: fn(f64, f64) -> f64) -> Result<Option<f64>> {
    call.arguments.iter().try_fold(None, |best, argument| {
        let number = argument.to_number()?;
        Ok(Some(best.map_or(number, |best| choose(best, number))))
    })
}

/// The larger number, or the second if either is NaN.
#[doc(alias = "max()")]
#[inline]
pub fn max(first: f64, second: f64) -> f64 {
    if first > second { first } else { second }
}

/// The smaller number, or the second if either is NaN.
#[doc(alias = "min()")]
#[inline]
pub fn min(first: f64, second: f64) -> f64 {
    if first < second { first } else { second }
}

/// `base` to the power `exponent`.
#[doc(alias = "pow()")]
#[inline]
pub fn pow(base: f64, exponent: f64) -> f64 {
    base.powf(exponent)
}

/// The absolute value.
#[doc(alias = "abs()")]
#[inline]
pub fn abs(number: f64) -> f64 {
    number.abs()
}

/// The sine of an angle in radians.
#[doc(alias = "sin()")]
#[inline]
pub fn sin(number: f64) -> f64 {
    number.sin()
}

/// The cosine of an angle in radians.
#[doc(alias = "cos()")]
#[inline]
pub fn cos(number: f64) -> f64 {
    number.cos()
}

/// The tangent of an angle in radians.
#[doc(alias = "tan()")]
#[inline]
pub fn tan(number: f64) -> f64 {
    number.tan()
}

/// The arcsine, in radians.
#[doc(alias = "asin()")]
#[inline]
pub fn asin(number: f64) -> f64 {
    number.asin()
}

/// The arccosine, in radians.
#[doc(alias = "acos()")]
#[inline]
pub fn acos(number: f64) -> f64 {
    number.acos()
}

/// The arctangent, in radians.
#[doc(alias = "atan()")]
#[inline]
pub fn atan(number: f64) -> f64 {
    number.atan()
}

/// The square root.
#[doc(alias = "sqrt()")]
#[inline]
pub fn sqrt(number: f64) -> f64 {
    number.sqrt()
}

/// The cube root.
#[doc(alias = "cbrt()")]
#[inline]
pub fn cbrt(number: f64) -> f64 {
    number.cbrt()
}

/// The natural logarithm.
#[doc(alias = "log()")]
#[inline]
pub fn log(number: f64) -> f64 {
    number.ln()
}

/// The logarithm to base 2.
#[doc(alias = "log2()")]
#[inline]
pub fn log2(number: f64) -> f64 {
    number.log2()
}

/// The logarithm to base 10.
#[doc(alias = "log10()")]
#[inline]
pub fn log10(number: f64) -> f64 {
    number.log10()
}

/// e to the given power.
#[doc(alias = "exp()")]
#[inline]
pub fn exp(number: f64) -> f64 {
    number.exp()
}

/// 2 to the given power.
#[doc(alias = "exp2()")]
#[inline]
pub fn exp2(number: f64) -> f64 {
    number.exp2()
}

/// Rounds down.
#[doc(alias = "floor()")]
#[inline]
pub fn floor(number: f64) -> f64 {
    crate::rounded_down(number)
}

/// Rounds up.
#[doc(alias = "ceil()")]
#[inline]
pub fn ceil(number: f64) -> f64 {
    number.ceil()
}

/// Rounds to the nearest whole number, and a half away from zero.
#[doc(alias = "round()")]
#[inline]
pub fn round(number: f64) -> f64 {
    number.round()
}

/// Rounds towards zero.
#[doc(alias = "trunc()")]
#[inline]
pub fn trunc(number: f64) -> f64 {
    crate::without_fraction(number)
}
