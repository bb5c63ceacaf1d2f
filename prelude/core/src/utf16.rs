//! Strings as sequences of UTF-16 units. Each function is O(1) on ASCII, and cheap in a loop otherwise.
//!
//! Half of a surrogate pair is kept as WTF-8 and shown as U+FFFD. Joining two halves makes them whole.

use std::cmp::Ordering;

use crate::text::position::{Unit, decode, is_continuation};
use crate::{Str, rarely};

/// The number of units.
#[inline]
pub fn length(text: &Str) -> usize {
    Unit::Utf16.length(text)
}

/// The unit at `position`.
#[inline(always)]
pub fn at(text: &Str, position: usize) -> Option<u16> {
    if text.is_ascii() {
        return text.as_bytes().get(position).map(|&byte| u16::from(byte));
    }
    rarely(move || units_from(text, position).next())
}

/// The units from `start` up to `end`, both cut down to the length.
#[inline]
pub fn slice(text: &Str, start: usize, end: usize) -> Str {
    match text.as_bytes().get(start..end) {
        Some(bytes) if text.is_ascii() => Str::from_wtf8(bytes),
        _ => slice_any(text, start, end),
    }
}

fn slice_any(text: &Str, start: usize, end: usize) -> Str {
    let end = end.min(length(text));
    if start >= end {
        return Str::new();
    }
    let ((first, from), (last, to)) =
        (Unit::Utf16.locate(text, start), Unit::Utf16.locate(text, end));
    if (first, last) == (start, end) {
        Str::from_wtf8(&text.as_wtf8()[from..to])
    } else {
        from_units(units_from(text, start).take(end - start))
    }
}

/// The byte offset in `text.as_str()` of the character that holds `position`, or of the end.
pub fn offset(text: &Str, position: usize) -> usize {
    Unit::Utf16.locate(text, position).1
}

/// The number of units before a byte offset in `text.as_str()`.
pub fn position(text: &Str, offset: usize) -> usize {
    Unit::Utf16.position(text, offset)
}

/// All the units.
pub fn units(text: &Str) -> impl Iterator<Item = u16> {
    units_from(text, 0)
}

/// The string of these units, paired or not.
pub fn from_units(units: impl IntoIterator<Item = u16>) -> Str {
    let mut bytes = Vec::new();
    for decoded in char::decode_utf16(units) {
        match decoded.map_err(|error| error.unpaired_surrogate()) {
            Ok(character) => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            Err(half) => {
                bytes.extend([0xed, 0x80 | (half >> 6 & 0x3f) as u8, 0x80 | (half & 0x3f) as u8])
            }
        }
    }
    Str::from_wtf8(&bytes)
}

/// Orders two strings by their units.
#[inline]
pub fn compare(left: &Str, right: &Str) -> Ordering {
    if left.is_ascii() || right.is_ascii() {
        left.cmp(right)
    } else {
        units(left).cmp(units(right))
    }
}

fn units_from(text: &Str, position: usize) -> impl Iterator<Item = u16> {
    let (first, offset) = Unit::Utf16.locate(text, position);
    let bytes = text.as_wtf8();
    let starts = (offset..bytes.len()).filter(|&index| !is_continuation(bytes[index]));
    let split = |code: u32| match code.checked_sub(0x1_0000) {
        Some(rest) => [Some(0xd800 | (rest >> 10) as u16), Some(0xdc00 | (rest & 0x3ff) as u16)],
        None => [Some(code as u16), None],
    };
    starts.map(|index| decode(&bytes[index..])).flat_map(split).flatten().skip(position - first)
}
