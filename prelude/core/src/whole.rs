//! Whole numbers, in the dialects whose only numbers are floats.
//!
//! The transpiler keeps a number in an `i64` where it has shown that the script cannot tell.

use std::fmt::Display;

use crate::exact_index;

/// A whole number that stands for a float. A function that gives one keeps it within 2^40.
pub type Whole = i64;

/// A [`Whole`] that is not negative.
pub type Length = i64;

/// A number, whole or not.
pub trait Numeric: Subscript {
    /// The float that it stands for.
    fn float(self) -> f64;

    /// The number without its fraction, or the nearest that an `isize` holds. NaN is 0.
    fn truncated_offset(self) -> isize;
}

/// A number, or the absent value where a script may have given one.
pub trait Subscript: Copy {
    /// The float that it stands for, unless it is absent.
    fn optional_float(self) -> Option<f64>;

    /// The number as an index, if it is there, whole and not negative.
    fn natural_index(self) -> Option<usize>;

    /// The number, if it is whole, for a `match` on whole numbers.
    #[inline(always)]
    fn whole(self) -> Option<Whole> {
        let number = self.optional_float()?;
        let whole = number as Whole;
        (whole as f64 == number).then_some(whole)
    }
}

impl Numeric for f64 {
    #[inline(always)]
    fn float(self) -> f64 {
        self
    }

    #[inline(always)]
    fn truncated_offset(self) -> isize {
        self as isize
    }
}

impl Numeric for i64 {
    #[inline(always)]
    fn float(self) -> f64 {
        self as f64
    }

    #[inline(always)]
    fn truncated_offset(self) -> isize {
        self.clamp(isize::MIN as i64, isize::MAX as i64) as isize
    }
}

impl Subscript for f64 {
    #[inline(always)]
    fn optional_float(self) -> Option<f64> {
        Some(self)
    }

    #[inline(always)]
    fn natural_index(self) -> Option<usize> {
        exact_index(self)
    }
}

impl Subscript for i64 {
    #[inline(always)]
    fn optional_float(self) -> Option<f64> {
        Some(self as f64)
    }

    #[inline(always)]
    fn natural_index(self) -> Option<usize> {
        usize::try_from(self).ok()
    }
}

impl<N: Numeric> Subscript for Option<N> {
    #[inline(always)]
    fn optional_float(self) -> Option<f64> {
        self.map(N::float)
    }

    #[inline(always)]
    fn natural_index(self) -> Option<usize> {
        self?.natural_index()
    }
}

/// A whole number as every dialect writes it.
#[inline]
pub fn digits(number: Whole) -> impl Display {
    number
}

/// `floor(dividend / divisor)`
#[inline]
pub fn floor_quotient(dividend: f64, divisor: f64) -> f64 {
    crate::rounded_down(dividend / divisor)
}
