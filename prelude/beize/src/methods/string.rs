//! The methods of strings. Positions count UTF-16 code units.

use std::ops::Range;

use easy_ext::ext;

use super::{Method, formatting};
use crate::arguments::{self, integer, position, range};
use crate::errors::{index_error, range_error};
use crate::{Data, Inspected, Length, List, Numeric, Operand, Result, Str, Value, utf16};

/// Padding to more bytes than this is a mistake in the script.
const LONGEST_PADDING: usize = 1 << 30;

/// Beize's methods on a string.
#[ext(StringMethods)]
impl Str {
    /// The number of code units.
    #[doc(alias = ".length")]
    #[inline]
    pub fn count(&self) -> Length {
        utf16::length(self) as Length
    }

    /// As [`count`](Self::count), as a float.
    #[doc(alias = ".length")]
    #[inline]
    pub fn length(&self) -> f64 {
        utf16::length(self) as f64
    }

    /// Whether it has no characters.
    #[doc(alias = ".isEmpty")]
    pub fn is_empty(&self) -> bool {
        Str::is_empty(self)
    }

    /// Whether it has any characters.
    #[doc(alias = ".isNotEmpty")]
    #[inline]
    pub fn is_not_empty(&self) -> bool {
        !self.is_empty()
    }

    /// -1, 0 or 1, by the order of code units.
    #[doc(alias = ".compareTo")]
    pub fn compare_to(&self, other: &str) -> f64 {
        let order = if self.is_ascii() {
            self.as_str().cmp(other)
        } else {
            utf16::units(self).cmp(other.encode_utf16())
        };
        f64::from(order as i8)
    }

    /// Whether `part` occurs in it.
    #[doc(alias = ".contains")]
    pub fn contains(&self, part: &str) -> bool {
        self.as_str().contains(part)
    }

    /// Whether it begins with `part`.
    #[doc(alias = ".startsWith")]
    pub fn starts_with(&self, part: &str) -> bool {
        self.as_str().starts_with(part)
    }

    /// Whether it ends with `part`.
    #[doc(alias = ".endsWith")]
    pub fn ends_with(&self, part: &str) -> bool {
        self.as_str().ends_with(part)
    }

    /// The position of the first `part`, or -1.
    #[doc(alias = ".indexOf")]
    pub fn index_of(&self, part: &str) -> f64 {
        self.find(part).map_or(-1.0, |offset| utf16::position(self, offset) as f64)
    }

    /// The position of the last `part`, or -1.
    #[doc(alias = ".lastIndexOf")]
    pub fn last_index_of(&self, part: &str) -> f64 {
        self.rfind(part).map_or(-1.0, |offset| utf16::position(self, offset) as f64)
    }

    /// The text from `start` up to `end`.
    #[doc(alias = ".substring")]
    pub fn substring(&self, start: f64, end: f64) -> Result<Str> {
        let Range { start, end } = range(integer(start)?, integer(end)?, utf16::length(self))?;
        Ok(utf16::slice(self, start, end))
    }

    /// The code unit at `index`, as a string.
    #[doc(alias = ".charAt")]
    #[inline]
    pub fn char_at(&self, index: impl Numeric) -> Result<Str> {
        Ok(unit_text(code_unit(self, index)?))
    }

    /// The code unit at `index`.
    #[doc(alias = ".codeUnitAt")]
    #[inline]
    pub fn code_at(&self, index: impl Numeric) -> Result<Length> {
        code_unit(self, index).map(Length::from)
    }

    /// As [`code_at`](Self::code_at), as a float.
    #[doc(alias = ".codeUnitAt")]
    #[inline]
    pub fn code_unit_at(&self, index: f64) -> Result<f64> {
        code_unit(self, index).map(f64::from)
    }

    /// All its code units.
    #[doc(alias = ".toCodeUnits")]
    pub fn to_code_units(&self) -> List<f64> {
        utf16::units(self).map(f64::from).collect()
    }

    /// A copy with the first `part` replaced.
    #[doc(alias = ".replaceFirst")]
    pub fn replace_first(&self, part: &str, replacement: &str) -> Str {
        self.replacen(part, replacement, 1).into()
    }

    /// A copy with every `part` replaced.
    #[doc(alias = ".replaceAll")]
    pub fn replace_all(&self, part: &str, replacement: &str) -> Str {
        self.replace(part, replacement).into()
    }

    /// A copy with the first `part` replaced by the string that `replace` makes of it.
    #[doc(alias = ".replaceFirstMapped")]
    pub fn replace_first_mapped<R: Operand>(
        &self,
        part: &str,
        mut replace: impl FnMut(Str) -> Result<R>,
    ) -> Result<Str> {
        replace_parts(self, part, 1, &mut |part| Ok(replace(part)?.operand().into_owned()))
    }

    /// A copy with every `part` replaced by the string that `replace` makes of it.
    #[doc(alias = ".replaceAllMapped")]
    pub fn replace_all_mapped<R: Operand>(
        &self,
        part: &str,
        mut replace: impl FnMut(Str) -> Result<R>,
    ) -> Result<Str> {
        replace_parts(self, part, usize::MAX, &mut |part| Ok(replace(part)?.operand().into_owned()))
    }

    /// The text without white space at either end.
    #[doc(alias = ".trim")]
    pub fn trim(&self) -> Str {
        self.trim_matches(is_space).into()
    }

    /// The text without white space at its start.
    #[doc(alias = ".trimLeft")]
    pub fn trim_start(&self) -> Str {
        self.trim_start_matches(is_space).into()
    }

    /// The text without white space at its end.
    #[doc(alias = ".trimRight")]
    pub fn trim_end(&self) -> Str {
        self.trim_end_matches(is_space).into()
    }

    /// The text after one `pad` for each code unit that it is short of `width`.
    #[doc(alias = ".padLeft")]
    pub fn pad_left(&self, width: f64, pad: &str) -> Result<Str> {
        Ok(padding(self, width, pad)? + self)
    }

    /// The text before one `pad` for each code unit that it is short of `width`.
    #[doc(alias = ".padRight")]
    pub fn pad_right(&self, width: f64, pad: &str) -> Result<Str> {
        Ok(self.clone() + padding(self, width, pad)?)
    }

    /// The pieces between the separators, or each code unit if the separator is empty.
    #[doc(alias = ".split")]
    pub fn split(&self, separator: &str) -> List<Str> {
        pieces(self, separator)
    }

    /// The text in lower case.
    #[doc(alias = ".toLowerCase")]
    pub fn to_lower_case(&self) -> Str {
        self.to_lowercase().into()
    }

    /// The text in upper case.
    #[doc(alias = ".toUpperCase")]
    pub fn to_upper_case(&self) -> Str {
        self.to_uppercase().into()
    }

    /// The text with `{}` and `{0}` filled from a list, or `{name}` from an object.
    #[doc(alias = ".format")]
    pub fn format(&self, values: impl Inspected) -> Result<Str> {
        formatting::format(self, &values.operand())
    }
}

fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

#[inline(always)]
fn code_unit(text: &Str, index: impl Numeric) -> Result<u16> {
    let unit =
        index.natural_index().filter(|_| text.is_ascii()).and_then(|own| utf16::at(text, own));
    unit.map_or_else(|| any_code_unit(text, index), Ok)
}

#[inline(never)]
fn any_code_unit(text: &Str, index: impl Numeric) -> Result<u16> {
    let length = utf16::length(text);
    utf16::at(text, position(index, length)?)
        .ok_or_else(|| index_error(index.float() as i64, length))
}

#[inline(always)]
fn unit_text(unit: u16) -> Str {
    if let Ok(byte @ ..0x80) = u8::try_from(unit) {
        return Str::from_bytes(&[byte]);
    }
    char::from_u32(unit.into()).map_or_else(|| utf16::from_units([unit]), Str::from)
}

fn pieces<T: Data + From<Str>>(text: &Str, separator: &str) -> List<T> {
    let piece = |piece: &str| T::from(piece.into());
    match separator.as_bytes() {
        [] => utf16::units(text).map(|unit| unit_text(unit).into()).collect(),
        &[byte] => text.as_str().split(char::from(byte)).map(piece).collect(),
        _ => text.as_str().split(separator).map(piece).collect(),
    }
}

fn padding(text: &Str, width: f64, pad: &str) -> Result<Str> {
    let missing = usize::try_from(integer(width)?).unwrap_or(0).saturating_sub(utf16::length(text));
    if missing.saturating_mul(pad.len()) > LONGEST_PADDING {
        return Err(range_error(format_args!("a string of {width} characters is too large")));
    }
    Ok(pad.repeat(missing).into())
}

fn replace_parts(
    text: &str,
    part: &str,
    count: usize,
    replace: &mut dyn FnMut(Str) -> Result<Value>,
) -> Result<Str> {
    let found = text.match_indices(part).take(count);
    replace_ranges(
        text,
        found.map(|(start, _)| Ok((start..start + part.len(), replace(part.into())?))),
    )
}

/// Puts strings in the place of ascending ranges of `text`.
pub(crate) fn replace_ranges(
    text: &str,
    replacements: impl Iterator<Item = Result<(Range<usize>, Value)>>,
) -> Result<Str> {
    let (mut result, mut copied) = (Str::new(), 0);
    for replacement in replacements {
        let (range, value) = replacement?;
        result = result + &text[copied..range.start] + arguments::text(&value)?;
        copied = range.end;
    }
    Ok(result + &text[copied..])
}

pub(super) fn method(name: &str) -> Option<Method<Str>> {
    Some(match name {
        "length" => |this, _| Ok(this.length().into()),
        "isEmpty" => |this, _| Ok(this.is_empty().into()),
        "isNotEmpty" => |this, _| Ok(this.is_not_empty().into()),
        "compareTo" => |this, given| Ok(this.compare_to(given.text(0)?).into()),
        "contains" => |this, given| Ok(this.contains(given.text(0)?).into()),
        "startsWith" => |this, given| Ok(this.starts_with(given.text(0)?).into()),
        "endsWith" => |this, given| Ok(this.ends_with(given.text(0)?).into()),
        "indexOf" => |this, given| Ok(this.index_of(given.text(0)?).into()),
        "lastIndexOf" => |this, given| Ok(this.last_index_of(given.text(0)?).into()),
        "substring" => |this, given| Ok(this.substring(given.number(0)?, given.number(1)?)?.into()),
        "charAt" => |this, given| Ok(this.char_at(given.number(0)?)?.into()),
        "codeUnitAt" => |this, given| Ok(this.code_unit_at(given.number(0)?)?.into()),
        "toCodeUnits" => |this, _| Ok(super::list::boxed(&this.to_code_units())),
        "replaceFirst" => {
            |this, given| Ok(this.replace_first(given.text(0)?, given.text(1)?).into())
        }
        "replaceAll" => |this, given| Ok(this.replace_all(given.text(0)?, given.text(1)?).into()),
        "replaceFirstMapped" => {
            |this, given| Ok(this.replace_first_mapped(given.text(0)?, given.callback(1)?)?.into())
        }
        "replaceAllMapped" => {
            |this, given| Ok(this.replace_all_mapped(given.text(0)?, given.callback(1)?)?.into())
        }
        "trim" => |this, _| Ok(this.trim().into()),
        "trimLeft" => |this, _| Ok(this.trim_start().into()),
        "trimRight" => |this, _| Ok(this.trim_end().into()),
        "padLeft" => |this, given| Ok(this.pad_left(given.number(0)?, given.text(1)?)?.into()),
        "padRight" => |this, given| Ok(this.pad_right(given.number(0)?, given.text(1)?)?.into()),
        "split" => |this, given| Ok(pieces::<Value>(this, given.text(0)?).into()),
        "toLowerCase" => |this, _| Ok(this.to_lower_case().into()),
        "toUpperCase" => |this, _| Ok(this.to_upper_case().into()),
        "format" => |this, given| Ok(this.format(given.value(0))?.into()),
        _ => return None,
    })
}
