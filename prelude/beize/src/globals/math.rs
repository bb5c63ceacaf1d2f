//! `Math`.

use crate::calls::Builtin;
use crate::classes::{namespace, once};
use crate::{Global, Value};

const FUNCTIONS: &[(&str, Builtin)] = &[
    ("pi", |_| Ok(pi().into())),
    ("random", |_| Ok(random().into())),
    ("sin", |given| Ok(sin(given.number(0)?).into())),
    ("cos", |given| Ok(cos(given.number(0)?).into())),
    ("tan", |given| Ok(tan(given.number(0)?).into())),
    ("asin", |given| Ok(asin(given.number(0)?).into())),
    ("acos", |given| Ok(acos(given.number(0)?).into())),
    ("atan", |given| Ok(atan(given.number(0)?).into())),
    ("exp", |given| Ok(exp(given.number(0)?).into())),
    ("log", |given| Ok(log(given.number(0)?).into())),
    ("sqrt", |given| Ok(sqrt(given.number(0)?).into())),
    ("atan2", |given| Ok(atan2(given.number(0)?, given.number(1)?).into())),
    ("pow", |given| Ok(pow(given.number(0)?, given.number(1)?).into())),
    ("min", |given| Ok(min(given.number(0)?, given.number(1)?).into())),
    ("max", |given| Ok(max(given.number(0)?, given.number(1)?).into())),
];

/// The namespace as a value.
#[doc(alias = "Math")]
pub fn global() -> Value {
    static MATH: Global<Value> = Global::new();
    once(&MATH, || namespace(FUNCTIONS).into())
}

/// The ratio of a circle's circumference to its diameter.
#[doc(alias = "Math.pi")]
#[inline]
pub fn pi() -> f64 {
    std::f64::consts::PI
}

/// A random number that is at least 0 and less than 1.
#[doc(alias = "Math.random")]
#[inline]
pub fn random() -> f64 {
    fastrand::f64()
}

/// The sine of an angle in radians.
#[doc(alias = "Math.sin")]
#[inline]
pub fn sin(x: f64) -> f64 {
    x.sin()
}

/// The cosine of an angle in radians.
#[doc(alias = "Math.cos")]
#[inline]
pub fn cos(x: f64) -> f64 {
    x.cos()
}

/// The tangent of an angle in radians.
#[doc(alias = "Math.tan")]
#[inline]
pub fn tan(x: f64) -> f64 {
    x.tan()
}

/// The angle with this sine.
#[doc(alias = "Math.asin")]
#[inline]
pub fn asin(x: f64) -> f64 {
    x.asin()
}

/// The angle with this cosine.
#[doc(alias = "Math.acos")]
#[inline]
pub fn acos(x: f64) -> f64 {
    x.acos()
}

/// The angle with this tangent.
#[doc(alias = "Math.atan")]
#[inline]
pub fn atan(x: f64) -> f64 {
    x.atan()
}

/// e to the power of `x`.
#[doc(alias = "Math.exp")]
#[inline]
pub fn exp(x: f64) -> f64 {
    x.exp()
}

/// The natural logarithm.
#[doc(alias = "Math.log")]
#[inline]
pub fn log(x: f64) -> f64 {
    x.ln()
}

/// The square root.
#[doc(alias = "Math.sqrt")]
#[inline]
pub fn sqrt(x: f64) -> f64 {
    x.sqrt()
}

/// The angle of the point (`x`, `y`).
#[doc(alias = "Math.atan2")]
#[inline]
pub fn atan2(y: f64, x: f64) -> f64 {
    y.atan2(x)
}

/// `x` to the power of `y`.
#[doc(alias = "Math.pow")]
#[inline]
pub fn pow(x: f64, y: f64) -> f64 {
    x.powf(y)
}

/// The lesser number, or NaN if either is.
#[doc(alias = "Math.min")]
#[inline]
pub fn min(a: f64, b: f64) -> f64 {
    crate::least(a, b)
}

/// The greater number, or NaN if either is.
#[doc(alias = "Math.max")]
#[inline]
pub fn max(a: f64, b: f64) -> f64 {
    -min(-a, -b)
}
