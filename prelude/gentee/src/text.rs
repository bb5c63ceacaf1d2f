//! `str` and `char`. Positions and lengths count characters.

use easy_ext::ext;
use rustward_prelude::{List, Result, Str, chars};

use crate::collections::position;
use crate::error::Fault;

/// No string is made longer than this in one step: such a size is a mistake in the script.
const LONGEST: usize = 1 << 30;

/// The character with a code, or U+FFFD if there is none.
pub(crate) fn code_to_char(code: i64) -> char {
    u32::try_from(code).ok().and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// The operators of a string.
#[ext(TextMethods)]
impl Str {
    /// The number of characters.
    #[doc(alias = "Len")]
    #[inline]
    pub fn length(&self) -> i64 {
        chars::length(self) as i64
    }

    /// `text[index]`.
    #[inline]
    pub fn char_at(&self, index: i64) -> Result<char> {
        chars::at(self, position(index)).ok_or_else(|| Fault::Index.error())
    }

    /// The string after `text[index] = character`.
    pub fn with_char(&self, index: i64, character: char) -> Result<Str> {
        self.char_at(index)?;
        Ok(between(self, 0, index) + character + between(self, index + 1, i64::MAX))
    }

    /// The characters, in order.
    #[inline]
    pub fn characters(&self) -> impl Iterator<Item = char> + 'static {
        let (text, mut offset) = (self.clone(), 0);
        std::iter::from_fn(move || {
            let character = text.as_str().get(offset..)?.chars().next()?;
            offset += character.len_utf8();
            Some(character)
        })
    }
}

/// The characters from `start` up to `end`, which may lie past the last.
fn between(text: &Str, start: i64, end: i64) -> Str {
    chars::slice(text, position(start), position(end))
}

/// A string of one character.
#[doc(alias = "str")]
#[inline]
pub fn char_to_text(character: char) -> Str {
    Str::from(character)
}

/// False for an empty string, `0`, and `false` in any case.
#[doc(alias = "bool")]
pub fn text_to_bool(text: &str) -> bool {
    !text.is_empty() && text != "0" && !text.eq_ignore_ascii_case("false")
}

/// The position of the first occurrence of `part`, or -1.
#[doc(alias = "Find")]
pub fn find(text: &str, part: &str) -> i64 {
    text.find(part).map_or(-1, |offset| text[..offset].chars().count() as i64)
}

/// Whether the text starts with `prefix`.
#[doc(alias = "HasPrefix")]
#[inline]
pub fn has_prefix(text: &str, prefix: &str) -> bool {
    text.starts_with(prefix)
}

/// Whether the text ends with `suffix`.
#[doc(alias = "HasSuffix")]
#[inline]
pub fn has_suffix(text: &str, suffix: &str) -> bool {
    text.ends_with(suffix)
}

/// The first `count` characters, or all there are.
#[doc(alias = "Left")]
pub fn leftmost(text: &Str, count: i64) -> Str {
    between(text, 0, count.max(0))
}

/// The last `count` characters, or all there are.
#[doc(alias = "Right")]
pub fn rightmost(text: &Str, count: i64) -> Str {
    between(text, text.length() - count.clamp(0, text.length()), i64::MAX)
}

/// `length` characters from `offset` on: those before it if negative, and all the rest if 0.
#[doc(alias = "Substr")]
pub fn substring(text: &Str, offset: i64, length: i64) -> Result<Str> {
    let (start, end) = match length {
        0 => (offset, text.length()),
        1.. => (offset, offset.saturating_add(length)),
        _ => (offset.saturating_add(length), offset),
    };
    if !(0..text.length()).contains(&start) || end > text.length() {
        return Err(Fault::InvalidParameter.error());
    }
    Ok(between(text, start, end))
}

/// The text so many times over.
#[doc(alias = "Repeat")]
pub fn repeat_text(text: &str, count: i64) -> Result<String> {
    match position(count).checked_mul(text.len()) {
        Some(..=LONGEST) if count >= 0 => Ok(text.repeat(position(count))),
        _ => Err(Fault::InvalidParameter.error()),
    }
}

/// Replaces every occurrence of `old`.
#[doc(alias = "Replace")]
pub fn replace(text: &str, old: &str, new: &str) -> String {
    text.replace(old, new)
}

/// The parts between separators; an empty separator gives the characters.
#[doc(alias = "Split")]
pub fn split(text: &str, separator: &str) -> List<Str> {
    match *separator.as_bytes() {
        [] => text.chars().map(Str::from).collect(),
        [byte] => split_at_byte(text, byte),
        _ => text.split(separator).map(Str::from).collect(),
    }
}

/// Counting first is quick, and saves growing the array.
fn split_at_byte(text: &str, separator: u8) -> List<Str> {
    let mut parts = Vec::with_capacity(text.bytes().filter(|&byte| byte == separator).count() + 1);
    let mut rest = text;
    while let Some(end) = rest.bytes().position(|byte| byte == separator) {
        parts.push(Str::from(&rest[..end]));
        rest = &rest[end + 1..];
    }
    parts.push(Str::from(rest));
    List::from(parts)
}

/// The lines, without their endings.
#[doc(alias = "Lines")]
pub fn split_lines(text: &str) -> List<Str> {
    text.split('\n').map(|line| Str::from(line.trim_matches('\r'))).collect()
}

/// The text in lower case.
#[doc(alias = "Lower")]
pub fn to_lower(text: &str) -> String {
    text.chars().map(|character| character.to_lowercase().next().unwrap_or(character)).collect()
}

/// The text in upper case. Each character stays one character, so `ß` is kept.
#[doc(alias = "Upper")]
pub fn to_upper(text: &str) -> String {
    let upper = |character: char| {
        let mut forms = character.to_uppercase();
        if forms.len() == 1 { forms.next().unwrap_or(character) } else { character }
    };
    text.chars().map(upper).collect()
}

/// Drops the given characters at both ends.
#[doc(alias = "Trim")]
pub fn trim(text: &str, characters: &str) -> Str {
    text.trim_matches(|character| characters.contains(character)).into()
}

/// Drops the given characters at the start.
#[doc(alias = "TrimLeft")]
pub fn trim_left(text: &str, characters: &str) -> Str {
    text.trim_start_matches(|character| characters.contains(character)).into()
}

/// Drops the given characters at the end.
#[doc(alias = "TrimRight")]
pub fn trim_right(text: &str, characters: &str) -> Str {
    text.trim_end_matches(|character| characters.contains(character)).into()
}

/// Drops white space at both ends.
#[doc(alias = "TrimSpace")]
pub fn trim_space(text: &str) -> Str {
    text.trim().into()
}

/// Drops white space at both ends of every line, as `|text` does.
#[doc(alias = "Shift")]
pub fn trim_lines(text: &str) -> String {
    text.split('\n').map(str::trim).collect::<Vec<_>>().join("\n")
}
