//! Making new strings.

use crate::conversions::to_uint32;
use crate::errors::range_error;
use crate::{Data, List, Operand, Operators, Result, Str, utf16};

/// The most units that one call may make a string of; about the limit of JavaScript engines.
const MOST_UNITS: f64 = (1 << 29) as f64;

fn checked_length(length: f64) -> Result<usize> {
    if length > MOST_UNITS {
        Err(range_error("the string would be too long"))
    } else {
        Ok(length as usize)
    }
}

/// The string followed by the text of each value.
#[doc(alias = "std.string.concat")]
pub fn concat<T: Data + Operand>(subject: &Str, rest: &List<T>) -> Str {
    rest.items().fold(subject.clone(), |text, item| text + item.to_text())
}

/// The string `count` times over.
#[doc(alias = "std.string.repeat")]
pub fn repeat(subject: &Str, count: f64) -> Result<Str> {
    if count <= -1.0 || count.is_infinite() {
        return Err(range_error(format_args!(
            "a string cannot be repeated {} times",
            count.to_text()
        )));
    }
    Ok(cycled(subject, checked_length(count.trunc() * utf16::length(subject) as f64)?))
}

/// `length` units of the text, repeated as often as that takes.
fn cycled(text: &Str, length: usize) -> Str {
    let width = utf16::length(text);
    let Some(count) = length.checked_div(width) else {
        return Str::new();
    };
    let whole = if text.is_utf8() {
        text.repeat(count).into()
    } else {
        std::iter::repeat_n(text, count).collect::<Str>()
    };
    whole + utf16::slice(text, 0, length % width)
}

fn padding(subject: &Str, length: f64, filler: Option<Str>) -> Result<Str> {
    let filler = filler.unwrap_or_else(|| " ".into());
    let length = if filler.is_empty() { 0 } else { checked_length(length)? };
    Ok(cycled(&filler, length.saturating_sub(utf16::length(subject))))
}

/// The string brought up to a length at its start, with spaces by default.
#[doc(alias = "std.string.pad_start")]
pub fn pad_start(subject: &Str, length: f64, filler: Option<Str>) -> Result<Str> {
    Ok(padding(subject, length, filler)? + subject)
}

/// The string brought up to a length at its end, with spaces by default.
#[doc(alias = "std.string.pad_end")]
pub fn pad_end(subject: &Str, length: f64, filler: Option<Str>) -> Result<Str> {
    Ok(subject.clone() + padding(subject, length, filler)?)
}

/// Changes the case of a string, and keeps any half of a surrogate pair in it.
fn with_case(subject: &Str, change: fn(&str) -> String) -> Str {
    if subject.is_utf8() {
        return change(subject).into();
    }
    let characters = char::decode_utf16(utf16::units(subject));
    let changed = characters.map(|decoded| match decoded {
        Ok(character) => change(character.encode_utf8(&mut [0; 4])).into(),
        Err(half) => utf16::from_units([half.unpaired_surrogate()]),
    });
    changed.collect()
}

/// The string in lower case.
#[doc(alias = "std.string.to_lower_case")]
pub fn to_lower_case(subject: &Str) -> Str {
    with_case(subject, str::to_lowercase)
}

/// The string in upper case.
#[doc(alias = "std.string.to_upper_case")]
pub fn to_upper_case(subject: &Str) -> Str {
    with_case(subject, str::to_uppercase)
}

/// The string of these UTF-16 units.
#[doc(alias = "std.string.from_char_code")]
pub fn from_char_code<T: Data + Operand>(rest: &List<T>) -> Str {
    utf16::from_units(rest.items().map(|code| to_uint32(code.to_number()) as u16))
}

/// The string of these code points.
#[doc(alias = "std.string.from_code_point")]
pub fn from_code_point<T: Data + Operand>(rest: &List<T>) -> Result<Str> {
    rest.items().map(|code| code_point(code.to_number())).collect()
}

fn code_point(code: f64) -> Result<Str> {
    if code.fract() != 0.0 || !(0.0..=f64::from(u32::from(char::MAX))).contains(&code) {
        return Err(range_error(format_args!("{} is not a code point", code.to_text())));
    }
    Ok(char::from_u32(code as u32).map_or_else(|| utf16::from_units([code as u16]), Str::from))
}

/// The string in a Unicode normalization form, by default NFC.
#[cfg(feature = "normalize")]
#[doc(alias = "std.string.normalize")]
pub fn normalize(subject: &str, form: Option<Str>) -> Result<Str> {
    use unicode_normalization::UnicodeNormalization;

    Ok(match form.as_deref().unwrap_or("NFC") {
        "NFC" => subject.nfc().collect(),
        "NFD" => subject.nfd().collect(),
        "NFKC" => subject.nfkc().collect(),
        "NFKD" => subject.nfkd().collect(),
        other => return Err(range_error(format_args!("`{other}` is not a normalization form"))),
    })
}
