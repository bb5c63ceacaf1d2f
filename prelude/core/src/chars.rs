//! Strings as sequences of characters. Each function is O(1) on ASCII, and cheap in a loop otherwise.

use crate::Str;
use crate::text::position::{Unit, decode};

/// The number of characters.
#[inline]
pub fn length(text: &Str) -> usize {
    Unit::Character.length(text)
}

/// The character at `position`.
#[inline]
pub fn at(text: &Str, position: usize) -> Option<char> {
    if text.is_ascii() {
        return text.as_bytes().get(position).map(|&byte| char::from(byte));
    }
    let rest = &text.as_wtf8()[offset(text, position)..];
    (!rest.is_empty()).then(|| char::from_u32(decode(rest)).unwrap_or(char::REPLACEMENT_CHARACTER))
}

/// The characters from `start` up to `end`, both cut down to the length.
pub fn slice(text: &Str, start: usize, end: usize) -> Str {
    Str::from_wtf8(&text.as_wtf8()[offset(text, start)..offset(text, end.max(start))])
}

/// The byte offset in `text.as_str()` of the character at `position`, or of the end.
pub fn offset(text: &Str, position: usize) -> usize {
    Unit::Character.locate(text, position).1
}

/// The number of characters before a byte offset in `text.as_str()`.
pub fn position(text: &Str, offset: usize) -> usize {
    Unit::Character.position(text, offset)
}
