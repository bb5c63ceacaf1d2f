//! Turns numbers into the integers that operators and library functions need.

use std::ops::Range;

use crate::internal::*;

#[cold]
pub(crate) fn overflow() -> Error {
    RANGE_ERROR.raise("number value overflow")
}

/// NaN is in every range, and truncates to 0.
#[inline]
fn truncate_within(number: f64, least: f64, most: f64) -> Result<i64> {
    if number < least || number > most { Err(overflow()) } else { Ok(number as i64) }
}

#[inline]
pub(crate) fn to_i32(number: f64) -> Result<i32> {
    truncate_within(number, i32::MIN.into(), i32::MAX.into()).map(|integer| integer as i32)
}

#[inline]
pub(crate) fn to_u32(number: f64) -> Result<u32> {
    truncate_within(number, 0.0, u32::MAX.into()).map(|integer| integer as u32)
}

/// The 32 bits of a number that fits them, signed or not.
#[inline]
pub(crate) fn to_bits(number: f64) -> Result<u32> {
    truncate_within(number, i32::MIN.into(), u32::MAX.into()).map(|integer| integer as u32)
}

/// An index or a length. NaN is past the end of everything.
#[inline]
pub(crate) fn to_index(number: impl Numeric) -> Result<usize> {
    number.natural_index().map_or_else(|| rarely(move || truncated_index(number.float())), Ok)
}

fn truncated_index(number: f64) -> Result<usize> {
    if number >= 0.0 {
        Ok(number as isize as usize)
    } else if number.is_nan() {
        Ok(isize::MAX as usize)
    } else {
        Err(overflow())
    }
}

/// As [`to_index`], and past the end of everything for null, which no array has a property for.
#[inline(always)]
pub(crate) fn to_subscript(number: impl Subscript) -> Result<usize> {
    let unusual = move || number.optional_float().map_or(Ok(usize::MAX), truncated_index);
    number.natural_index().map_or_else(|| rarely(unusual), Ok)
}

/// A position that counts from the end if it is negative. It may lie past the end.
#[inline]
pub(crate) fn to_position(number: impl Numeric, length: usize) -> usize {
    let offset = number.truncated_offset();
    usize::try_from(offset).unwrap_or_else(|_| length.saturating_add_signed(offset))
}

/// The part of `0..length` between two positions. Without the second it goes to the end.
#[inline]
pub(crate) fn to_range(start: impl Numeric, end: impl Subscript, length: usize) -> Range<usize> {
    let start = to_position(start, length).min(length);
    let end = end.natural_index().or_else(|| Some(to_position(end.optional_float()?, length)));
    start..end.unwrap_or(length).clamp(start, length)
}

/// The result of a search: an index, or -1.
#[inline]
pub(crate) fn index_or_minus_one(index: Option<usize>) -> f64 {
    index.map_or(-1.0, |index| index as f64)
}
