//! Positions in arrays and strings, as the library's functions read them.
//!
//! A cast from `f64` drops the fraction, stops at the ends of the range and makes 0 of NaN, which
//! is just what JavaScript does to such an argument.

use std::ops::Range;

/// A position that counts from the end when negative, kept within the length.
pub(crate) fn relative(position: f64, length: usize) -> usize {
    if position <= -1.0 {
        length.saturating_sub(-position as usize)
    } else {
        clamped(position, length)
    }
}

/// A position kept within the length.
pub(crate) fn clamped(position: f64, length: usize) -> usize {
    (position as usize).min(length)
}

/// The range between two [`relative`] positions, which default to the ends.
pub(crate) fn between(start: Option<f64>, end: Option<f64>, length: usize) -> Range<usize> {
    let start = start.map_or(0, |start| relative(start, length));
    start..end.map_or(length, |end| relative(end, length)).max(start)
}

/// The element that `at` names, counting from the end when negative.
pub(crate) fn existing(position: f64, length: usize) -> Option<usize> {
    if position <= -1.0 {
        length.checked_sub(-position as usize)
    } else {
        Some(position as usize).filter(|index| *index < length)
    }
}

/// The result of a search: a position, or -1.
pub(crate) fn or_minus_one(position: Option<usize>) -> f64 {
    position.map_or(-1.0, |position| position as f64)
}
