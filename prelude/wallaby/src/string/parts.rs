//! Taking parts of a string.

use crate::conversions::is_space;
use crate::positions::{between, clamped, existing};
use crate::{Numeric, Str, StringElements, utf16};

/// The index that `char_at` and its kin take a number for; none if it is negative.
#[inline(always)]
fn index(position: impl Numeric) -> Option<usize> {
    let unusual =
        |position: f64| (position > -1.0 || position.is_nan()).then_some(position as usize);
    position.natural_index().or_else(|| unusual(position.float()))
}

/// The unit at a position, which counts from the end when negative.
#[doc(alias = "std.string.at")]
pub fn at(subject: &Str, position: f64) -> Option<Str> {
    subject.unit(existing(position, utf16::length(subject))? as f64)
}

/// The unit at a position; empty outside the string.
#[doc(alias = "std.string.char_at")]
#[inline(always)]
pub fn char_at(subject: &Str, position: impl Numeric) -> Str {
    index(position)
        .map_or_else(Str::new, |index| utf16::slice(subject, index, index.saturating_add(1)))
}

/// The code of the unit at a position; NaN outside the string.
#[doc(alias = "std.string.char_code_at")]
#[inline(always)]
pub fn char_code_at(subject: &Str, position: impl Numeric) -> f64 {
    code_unit(subject, position).map_or(f64::NAN, f64::from)
}

#[inline(always)]
fn code_unit(subject: &Str, position: impl Numeric) -> Option<u16> {
    utf16::at(subject, index(position).filter(|index| *index < utf16::length(subject))?)
}

/// The code point that starts at a position.
#[doc(alias = "std.string.code_point_at")]
pub fn code_point_at(subject: &Str, position: f64) -> Option<f64> {
    let first = code_unit(subject, position)?;
    let second = code_unit(subject, index(position)? as f64 + 1.0);
    let character = char::decode_utf16([first].into_iter().chain(second)).next()?;
    Some(f64::from(character.map_or(u32::from(first), u32::from)))
}

/// The part from `start` up to `end`, which count from the end when negative.
#[doc(alias = "std.string.slice")]
pub fn slice(subject: &Str, start: Option<f64>, end: Option<f64>) -> Str {
    let range = between(start, end, utf16::length(subject));
    utf16::slice(subject, range.start, range.end)
}

/// The part between two positions, in either order.
#[doc(alias = "std.string.substring")]
pub fn substring(subject: &Str, start: f64, end: Option<f64>) -> Str {
    let length = utf16::length(subject);
    let (start, end) = (clamped(start, length), end.map_or(length, |end| clamped(end, length)));
    utf16::slice(subject, start.min(end), start.max(end))
}

/// The string without white space at either end.
#[doc(alias = "std.string.trim")]
pub fn trim(subject: &Str) -> Str {
    trim_start(&trim_end(subject))
}

/// The string without white space at its start.
#[doc(alias = "std.string.trim_start")]
pub fn trim_start(subject: &Str) -> Str {
    // Every space is one unit.
    let spaces = subject.chars().take_while(|character| is_space(*character)).count();
    utf16::slice(subject, spaces, usize::MAX)
}

/// The string without white space at its end.
#[doc(alias = "std.string.trim_end")]
pub fn trim_end(subject: &Str) -> Str {
    let spaces = subject.chars().rev().take_while(|character| is_space(*character)).count();
    utf16::slice(subject, 0, utf16::length(subject) - spaces)
}

/// Whether the string holds no half of a surrogate pair on its own.
#[doc(alias = "std.string.is_well_formed")]
pub fn is_well_formed(subject: &Str) -> bool {
    subject.is_utf8()
}
