//! The operators and methods of numbers and booleans whose type is known.

use easy_ext::ext;

use crate::internal::*;
use crate::numbers::writing::{DEFAULT_PRECISION, natural};

/// `left % right`, with the sign of `left`.
#[doc(alias = "%")]
#[inline]
pub fn remainder(left: f64, right: f64) -> f64 {
    truncated_remainder(left, right)
}

/// `base ** exponent`.
#[doc(alias = "**")]
#[inline]
pub fn power(base: f64, exponent: f64) -> f64 {
    base.powf(exponent)
}

/// `left + right`, where null counts as 0.
#[inline]
pub fn sum(left: impl Into<Option<f64>>, right: impl Into<Option<f64>>) -> f64 {
    or_zero(left.into()) + or_zero(right.into())
}

/// The number, or 0 for null.
#[inline]
pub fn or_zero(number: Option<f64>) -> f64 {
    number.unwrap_or(0.0)
}

/// Whether a number counts as true.
#[doc(alias = "if")]
#[inline]
pub fn is_nonzero(number: f64) -> bool {
    number != 0.0
}

/// A number as a template shows it: whole ones in full, others with six digits.
#[doc(alias = "{}")]
pub fn number_text(number: f64) -> Str {
    // Up to here a whole number's shortest digits are all its digits.
    const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
    if number.abs() <= EXACT && exact_integer(number).is_some() {
        Str::new() + Decimal(number)
    } else {
        natural(number, DEFAULT_PRECISION).into()
    }
}

/// The number that the literal `'c'` stands for.
#[inline]
pub const fn character_code(character: char) -> f64 {
    character as u32 as f64
}

/// The number that the literal `'c'` stands for.
#[inline]
pub const fn code(character: char) -> Length {
    character as Length
}

/// A boolean as a template shows it.
#[doc(alias = "{}")]
#[inline]
pub fn bool_text(flag: bool) -> &'static str {
    if flag { "true" } else { "false" }
}

/// The methods of `Number`.
#[ext(NumberMethods)]
impl f64 {
    /// Rounds down.
    #[doc(alias = ".floor()")]
    #[inline]
    pub fn rounded_down(self) -> f64 {
        self.floor()
    }

    /// Rounds up.
    #[doc(alias = ".ceil()")]
    #[inline]
    pub fn rounded_up(self) -> f64 {
        self.ceil()
    }

    /// Rounds to the nearest whole number, and a half away from zero.
    #[doc(alias = ".round()")]
    #[inline]
    pub fn rounded(self) -> f64 {
        self.round()
    }

    /// Rounds towards zero.
    #[doc(alias = ".trunc()")]
    #[inline]
    pub fn truncated(self) -> f64 {
        self.trunc()
    }

    /// Whether this is NaN.
    #[doc(alias = ".isnan()")]
    #[inline]
    pub fn is_not_a_number(&self) -> bool {
        self.is_nan()
    }

    /// Whether this is an infinity.
    #[doc(alias = ".isinf()")]
    #[inline]
    pub fn is_infinity(&self) -> bool {
        self.is_infinite()
    }
}

/// Access to a value that may be null.
#[ext(Presence)]
impl<T> Option<T> {
    /// The value, or the error that reading a property of null throws.
    #[doc(alias = "?")]
    #[inline]
    pub fn present(&self) -> Result<&T> {
        self.as_ref().ok_or_else(null_value)
    }
}
