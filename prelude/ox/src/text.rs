//! The methods of strings, which are sequences of bytes.

use easy_ext::ext;

use crate::classes::string::first_match;
use crate::internal::*;
use crate::search::{Needle, Pieces, Replacement};
use crate::sequence::Sequence;

/// No string is padded past this length: such a width is a mistake in the script.
const LONGEST: usize = 1 << 31;

/// The letters that follow a `\`, and the bytes that they stand for.
const ESCAPES: [(u8, u8); 9] = [
    (b'n', b'\n'),
    (b'r', b'\r'),
    (b't', b'\t'),
    (b'v', 0x0B),
    (b'f', 0x0C),
    (b'a', 0x07),
    (b'b', 0x08),
    (b'"', b'"'),
    (b'\\', b'\\'),
];

/// The methods of `String`. Positions count bytes, and from the end if they are negative.
#[ext(TextMethods)]
impl Str {
    /// The number of bytes.
    #[doc(alias = ".length")]
    #[inline]
    pub fn count(&self) -> Length {
        self.len() as Length
    }

    /// The number of bytes.
    #[doc(alias = ".length")]
    #[inline]
    pub fn length(&self) -> f64 {
        self.len() as isize as f64
    }

    /// Whether the string counts as true.
    #[doc(alias = "if")]
    #[inline]
    pub fn has_text(&self) -> bool {
        !self.is_empty()
    }

    /// The one-byte string at an index, or null past the end.
    #[doc(alias = "[]")]
    #[inline]
    pub fn byte_at(&self, index: impl Subscript) -> Result<Option<Str>> {
        Ok(self.as_bytes().get(to_subscript(index)?).map(|&byte| Str::from_bytes(&[byte])))
    }

    /// The code of the byte at a position, or null outside the string. It is negative unless ASCII.
    #[doc(alias = ".char_at()")]
    #[inline]
    pub fn code_at(&self, position: impl Numeric) -> Option<Whole> {
        let offset = position.truncated_offset();
        let index =
            usize::try_from(offset).ok().or_else(|| self.len().checked_add_signed(offset))?;
        self.as_bytes().get(index).map(|&byte| (byte as i8).into())
    }

    /// As [`code_at`](Self::code_at), as a float.
    #[doc(alias = ".char_at()")]
    #[inline]
    pub fn char_at(&self, position: f64) -> Option<f64> {
        self.code_at(position).optional_float()
    }

    /// An iterator over the bytes as strings.
    #[doc(alias = ".$iter()")]
    pub fn iter(&self) -> Sequence<Str> {
        Sequence::over(each_byte(self).collect())
    }

    /// An iterator over the codes of the bytes.
    #[doc(alias = ".chars()")]
    pub fn byte_codes(&self) -> Sequence<f64> {
        Sequence::over(self.as_bytes().iter().map(|&byte| byte_code(byte)).collect())
    }

    /// An iterator over the code points.
    #[doc(alias = ".uchars()")]
    pub fn code_points(&self) -> Result<Sequence<f64>> {
        let text = str::from_utf8(self.as_bytes()).map_err(|_| illegal_character())?;
        Ok(Sequence::over(text.chars().map(|character| f64::from(u32::from(character))).collect()))
    }

    /// The string without white space at either end.
    #[doc(alias = ".trim()")]
    pub fn trimmed(&self) -> Str {
        Str::from_bytes(trim_start(trim_end(self.as_bytes())))
    }

    /// The string without white space at its start.
    #[doc(alias = ".trim_h()")]
    pub fn trimmed_start(&self) -> Str {
        Str::from_bytes(trim_start(self.as_bytes()))
    }

    /// The string without white space at its end.
    #[doc(alias = ".trim_t()")]
    pub fn trimmed_end(&self) -> Str {
        Str::from_bytes(trim_end(self.as_bytes()))
    }

    /// The string with spaces before it, up to a width.
    #[doc(alias = ".pad_h()")]
    pub fn padded_start(&self, width: f64) -> Result<Str> {
        self.padded_start_with(width, &" ".into())
    }

    /// The string with repeats of `filler` before it, up to a width.
    #[doc(alias = ".pad_h()")]
    pub fn padded_start_with(&self, width: f64, filler: &Str) -> Result<Str> {
        Ok(padding(self, width, filler)? + self)
    }

    /// The string with spaces after it, up to a width.
    #[doc(alias = ".pad_t()")]
    pub fn padded_end(&self, width: f64) -> Result<Str> {
        self.padded_end_with(width, &" ".into())
    }

    /// The string with repeats of `filler` after it, up to a width.
    #[doc(alias = ".pad_t()")]
    pub fn padded_end_with(&self, width: f64, filler: &Str) -> Result<Str> {
        Ok(self.clone() + padding(self, width, filler)?)
    }

    /// The bytes from `start` up to `end`.
    #[doc(alias = ".slice()")]
    pub fn slice(&self, start: impl Numeric, end: impl Subscript) -> Str {
        Str::from_bytes(&self.as_bytes()[to_range(start, end, self.len())])
    }

    /// As [`slice`](Self::slice), with an end of any type.
    #[doc(alias = ".slice()")]
    pub fn slice_to_any(&self, start: impl Numeric, end: &Value) -> Result<Str> {
        Ok(self.slice(start, (!end.is_null()).then(|| end.to_number()).transpose()?))
    }

    /// The bytes from `start` on.
    #[doc(alias = ".slice()")]
    pub fn slice_from(&self, start: impl Numeric) -> Str {
        self.slice(start, f64::INFINITY)
    }

    /// The string with its ASCII letters in lower case.
    #[doc(alias = ".to_lower()")]
    pub fn to_lower(&self) -> Str {
        Str::from_bytes(&self.as_bytes().to_ascii_lowercase())
    }

    /// The string with its ASCII letters in upper case.
    #[doc(alias = ".to_upper()")]
    pub fn to_upper(&self) -> Str {
        Str::from_bytes(&self.as_bytes().to_ascii_uppercase())
    }

    /// The index of the first byte with this code, or -1.
    #[doc(alias = ".lookup_char()")]
    pub fn find_byte(&self, code: f64) -> f64 {
        self.find_byte_from(code, 0.0)
    }

    /// The index of the first byte from a position on with this code, or -1.
    #[doc(alias = ".lookup_char()")]
    pub fn find_byte_from(&self, code: f64, start: f64) -> f64 {
        let bytes = self.as_bytes();
        let mut indexes = to_position(start, bytes.len())..bytes.len();
        index_or_minus_one(indexes.find(|&index| byte_code(bytes[index]) == code.trunc()))
    }

    /// The index of the last byte with this code, or -1.
    #[doc(alias = ".lookup_char_r()")]
    pub fn find_last_byte(&self, code: f64) -> f64 {
        self.find_last_byte_from(code, -1.0)
    }

    /// The index of the last byte up to and including a position with this code, or -1.
    #[doc(alias = ".lookup_char_r()")]
    pub fn find_last_byte_from(&self, code: f64, last: impl Subscript) -> f64 {
        let last = last.optional_float().unwrap_or(-1.0);
        let end = if last.trunc() == -1.0 { f64::INFINITY } else { last.trunc() + 1.0 };
        let bytes = &self.as_bytes()[to_range(0.0, end, self.len())];
        index_or_minus_one(bytes.iter().rposition(|&byte| byte_code(byte) == code.trunc()))
    }

    /// The difference between the first two bytes that differ, or 0 if the strings are equal.
    #[doc(alias = ".compare()")]
    pub fn compare(&self, other: &Str) -> f64 {
        let common = self
            .as_bytes()
            .iter()
            .zip(other.as_bytes())
            .take_while(|(left, right)| left == right)
            .count();
        let next = |text: &Str| f64::from(text.as_bytes().get(common).copied().unwrap_or(0));
        next(self) - next(other)
    }

    /// An iterator over the pieces between separators.
    #[doc(alias = ".split()")]
    pub fn split_on(&self, separator: &Str) -> Sequence<Str> {
        Sequence::new(Pieces::new(self.clone(), Needle::Text(separator.clone())))
    }

    /// The string with every `old` replaced by `new`, in which `$&` and its kin are expanded.
    #[doc(alias = ".replace()")]
    pub fn replaced(&self, old: &Str, new: &Str) -> Result<Str> {
        Needle::Text(old.clone()).replace(self, &Replacement::Template(new), 0, usize::MAX)
    }

    /// The first match of a regular expression or a string, or null.
    #[doc(alias = ".match()")]
    pub fn first_match(&self, pattern: impl Operand) -> Result<Value> {
        first_match(self, &pattern.operand(), 0.0).map(Value::from)
    }

    /// `self ~ pattern`: the text of the first match, or null.
    #[doc(alias = "~")]
    pub fn matched_text(&self, pattern: impl Operand) -> Result<Option<Str>> {
        first_match(self, &pattern.operand(), 0.0)?.map(|found| found.to_text()).transpose()
    }

    /// An iterator over the pieces between the matches of a regular expression.
    #[doc(alias = ".split()")]
    pub fn split_at_matches(&self, pattern: impl Operand) -> Result<Sequence<Str>> {
        Ok(Sequence::new(Pieces::new(self.clone(), Needle::new(&pattern.operand())?)))
    }

    /// The string with every match replaced by a template or by what a function makes of it.
    #[doc(alias = ".replace()")]
    pub fn with_matches_replaced(&self, pattern: impl Operand, new: impl Operand) -> Result<Str> {
        Needle::new(&pattern.operand())?.replace(
            self,
            &Replacement::new(&new.operand()),
            0,
            usize::MAX,
        )
    }
}

/// Each byte as a string.
#[doc(alias = "for")]
#[inline]
pub fn each_byte(text: &Str) -> impl Iterator<Item = Str> + use<> {
    let text = text.clone();
    (0..text.len()).map(move |index| Str::from_bytes(&text.as_bytes()[index..=index]))
}

/// The text, or the empty string for null.
#[doc(alias = "{}")]
#[inline]
pub fn or_empty(text: Option<Str>) -> Str {
    text.unwrap_or_default()
}

/// Bytes are signed, as C's `char` is where OX runs.
#[inline]
fn byte_code(byte: u8) -> f64 {
    (byte as i8).into()
}

fn illegal_character() -> Error {
    RANGE_ERROR.raise("illegal unicode character")
}

pub(crate) fn from_code_point(code: f64) -> Result<Str> {
    char::from_u32(to_u32(code)?).map(Str::from).ok_or_else(illegal_character)
}

fn padding(text: &Str, width: f64, filler: &Str) -> Result<Str> {
    match to_index(width)?.saturating_sub(text.len()) {
        0 => Ok(Str::new()),
        _ if filler.is_empty() => Err(RANGE_ERROR.raise("pad string cannot be \"\"")),
        LONGEST.. => Err(NO_MEMORY_ERROR.raise("not enough memory")),
        missing => Ok(Str::from_bytes(
            &filler.as_bytes().repeat(missing.div_ceil(filler.len()))[..missing],
        )),
    }
}

pub(crate) fn join(mut texts: impl Iterator<Item = Result<Str>>, separator: &Str) -> Result<Str> {
    let first = texts.next().transpose()?.unwrap_or_default();
    texts.try_fold(first, |joined, text| Ok(joined + separator + text?))
}

/// Unlike Rust's ASCII white space, C's has the vertical tab.
pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

pub(crate) fn trim_start(bytes: &[u8]) -> &[u8] {
    &bytes[bytes.iter().take_while(|&&byte| is_space(byte)).count()..]
}

pub(crate) fn trim_end(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len() - bytes.iter().rev().take_while(|&&byte| is_space(byte)).count()]
}

/// The byte that `\letter` stands for.
pub(crate) fn escaped_byte(letter: u8) -> u8 {
    ESCAPES.iter().find(|escape| escape.0 == letter).map_or(letter, |escape| escape.1)
}

/// The letter that stands for a byte after a `\`, if it needs one.
pub(crate) fn escape_letter(byte: u8) -> Option<u8> {
    ESCAPES.iter().find(|escape| escape.1 == byte).map(|escape| escape.0)
}
