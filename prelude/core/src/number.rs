//! Floating-point numbers that mostly hold integers: counting, remainders, indexes and display.

use std::fmt;
use std::ops::{Range, RangeInclusive};

use crate::{Piece, Str, rarely};

/// Adding this to a smaller natural number leaves that number in the low bits.
const TWO_TO_52: f64 = (1_u64 << 52) as f64;

/// The number as an integer, if it is a whole one from 0 to 2^52. Quicker than a checked cast.
#[inline(always)]
fn natural(number: f64) -> Option<u64> {
    let shifted = number + TWO_TO_52;
    let integer = shifted.to_bits().wrapping_sub(TWO_TO_52.to_bits());
    (integer < 1 << 52 && shifted - TWO_TO_52 == number).then_some(integer)
}

/// The number as an index, if it is whole and not negative.
#[inline(always)]
pub fn exact_index(number: f64) -> Option<usize> {
    usize::try_from(natural(number)?).ok()
}

/// The number as an integer, if that loses nothing but the sign of a zero.
#[inline]
pub fn exact_integer(number: f64) -> Option<i64> {
    let integer = number as i64;
    (integer as f64 == number && integer != i64::MAX).then_some(integer)
}

/// Exactly `number.floor()`, which is a call on processors that may lack the instruction.
#[inline(always)]
pub fn rounded_down(number: f64) -> f64 {
    if number > 0.0 && number < TWO_TO_52 { number as i64 as f64 } else { number.floor() }
}

/// Exactly `number.trunc()`, likewise.
#[inline(always)]
pub fn without_fraction(number: f64) -> f64 {
    if number > 0.0 && number < TWO_TO_52 { number as i64 as f64 } else { number.trunc() }
}

/// The lesser number, with no branch. NaN wins, and minus zero is less than zero.
#[inline(always)]
pub fn least(left: f64, right: f64) -> f64 {
    let lesser = |one: f64, other: f64| if one < other { one } else { other }.to_bits();
    f64::from_bits(lesser(left, right) | lesser(right, left))
}

/// Exactly `dividend % divisor`, which has the sign of the dividend, but fast on integers.
#[inline(always)]
pub fn truncated_remainder(dividend: f64, divisor: f64) -> f64 {
    // Testing the sign, for -0, keeps it out of the chain of results that a loop waits for.
    match natural_remainder(dividend, divisor) {
        Some(remainder) if dividend.is_sign_positive() => remainder,
        _ => rarely(move || any_remainder(dividend, divisor)),
    }
}

/// The remainder that is never negative, not even as a zero; fast on integers.
#[inline(always)]
pub fn euclidean_remainder(dividend: f64, divisor: f64) -> f64 {
    natural_remainder(dividend, divisor).unwrap_or_else(|| {
        let remainder = rarely(move || any_remainder(dividend, divisor));
        if remainder < 0.0 { remainder + divisor.abs() } else { remainder + 0.0 }
    })
}

#[inline(always)]
fn natural_remainder(dividend: f64, divisor: f64) -> Option<f64> {
    let (dividend, divisor) = (natural(dividend)?, natural(divisor)?);
    // Converting from a signed integer is one instruction.
    Some(dividend.checked_rem(divisor)? as i64 as f64)
}

#[cold]
fn any_remainder(dividend: f64, divisor: f64) -> f64 {
    let integers = exact_integer(dividend).zip(exact_integer(divisor));
    match integers.and_then(|(dividend, divisor)| dividend.checked_rem(divisor)) {
        Some(remainder) => (remainder as f64).copysign(dividend),
        None => dividend % divisor,
    }
}

/// Displays a number as JavaScript does: the shortest digits that read back, and no `.0`.
#[derive(Clone, Copy, Debug)]
pub struct Decimal(pub f64);

impl Decimal {
    fn with_text<R>(self, consume: impl FnOnce(&str) -> R) -> R {
        let Some(mut magnitude) = natural(self.0.abs()) else {
            return consume(ryu_js::Buffer::new().format(self.0));
        };
        let mut digits = [b'-'; 17];
        let mut start = digits.len();
        loop {
            start -= 1;
            digits[start] = b'0' + (magnitude % 10) as u8;
            magnitude /= 10;
            if magnitude == 0 {
                break;
            }
        }
        consume(str::from_utf8(&digits[start - usize::from(self.0 < 0.0)..]).unwrap_or_default())
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.with_text(|text| formatter.pad(text))
    }
}

impl Piece for Decimal {
    fn append_to(self, text: &mut Str) {
        self.with_text(|digits| text.push_str(digits));
    }
}

/// The iterator of [`count_up`].
#[derive(Clone, Debug)]
pub struct Count<const INCLUSIVE: bool> {
    next: f64,
    end: f64,
    step: f64,
}

/// A range that [`count_up`] takes.
pub trait Countable {
    /// The iterator over this range.
    type Count;

    /// Starts counting.
    fn into_count(self) -> Self::Count;
}

impl Countable for Range<f64> {
    type Count = Count<false>;

    #[inline(always)]
    fn into_count(self) -> Count<false> {
        Count { next: self.start, end: self.end, step: 1.0 }
    }
}

impl Countable for RangeInclusive<f64> {
    type Count = Count<true>;

    #[inline(always)]
    fn into_count(self) -> Count<true> {
        Count { next: *self.start(), end: *self.end(), step: 1.0 }
    }
}

/// Counts through `a..b` or `a..=b`, exactly as `i += 1` would.
#[inline(always)]
pub fn count_up<R: Countable>(range: R) -> R::Count {
    range.into_count()
}

impl<const INCLUSIVE: bool> Count<INCLUSIVE> {
    /// Counts in steps of this size.
    #[inline(always)]
    pub fn by(self, step: f64) -> Self {
        Self { step, ..self }
    }
}

impl<const INCLUSIVE: bool> Iterator for Count<INCLUSIVE> {
    type Item = f64;

    #[inline(always)]
    fn next(&mut self) -> Option<f64> {
        let current = self.next;
        self.next += self.step;
        (if INCLUSIVE { current <= self.end } else { current < self.end }).then_some(current)
    }
}
