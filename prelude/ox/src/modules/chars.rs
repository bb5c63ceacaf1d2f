//! `std/char`: the classes of ASCII characters.

use crate::internal::*;
use crate::text;

static MODULE: Builtin = Builtin::new(|| {
    Definition::module()
        .function("isalnum", |call| is_alphanumeric(call.number(0)?))
        .function("isalpha", |call| is_letter(call.number(0)?))
        .function("iscntrl", |call| is_control(call.number(0)?))
        .function("isdigit", |call| is_digit(call.number(0)?))
        .function("isgraph", |call| is_graphic(call.number(0)?))
        .function("islower", |call| is_lower(call.number(0)?))
        .function("isprint", |call| is_printable(call.number(0)?))
        .function("ispunct", |call| is_punctuation(call.number(0)?))
        .function("isspace", |call| is_space(call.number(0)?))
        .function("isupper", |call| is_upper(call.number(0)?))
        .function("isxdigit", |call| is_hex_digit(call.number(0)?))
        .function("isascii", |call| is_ascii(call.number(0)?))
        .function("isblank", |call| is_blank(call.number(0)?))
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

#[inline]
fn passes(code: f64, test: fn(&u8) -> bool) -> Result<bool> {
    Ok(u8::try_from(to_i32(code)?).is_ok_and(|byte| test(&byte)))
}

/// Whether the character is a letter or a digit.
#[doc(alias = "isalnum()")]
#[inline]
pub fn is_alphanumeric(code: f64) -> Result<bool> {
    passes(code, u8::is_ascii_alphanumeric)
}

/// Whether the character is a letter.
#[doc(alias = "isalpha()")]
#[inline]
pub fn is_letter(code: f64) -> Result<bool> {
    passes(code, u8::is_ascii_alphabetic)
}

/// Whether the character is a control character.
#[doc(alias = "iscntrl()")]
#[inline]
pub fn is_control(code: f64) -> Result<bool> {
    passes(code, u8::is_ascii_control)
}

/// Whether the character is a decimal digit.
#[doc(alias = "isdigit()")]
#[inline]
pub fn is_digit(code: f64) -> Result<bool> {
    passes(code, u8::is_ascii_digit)
}

/// Whether the character is printable and not a space.
#[doc(alias = "isgraph()")]
#[inline]
pub fn is_graphic(code: f64) -> Result<bool> {
    passes(code, u8::is_ascii_graphic)
}

/// Whether the character is a lower-case letter.
#[doc(alias = "islower()")]
#[inline]
pub fn is_lower(code: f64) -> Result<bool> {
    passes(code, u8::is_ascii_lowercase)
}

/// Whether the character is printable.
#[doc(alias = "isprint()")]
#[inline]
pub fn is_printable(code: f64) -> Result<bool> {
    passes(code, |byte| (b' '..=b'~').contains(byte))
}

/// Whether the character is punctuation.
#[doc(alias = "ispunct()")]
#[inline]
pub fn is_punctuation(code: f64) -> Result<bool> {
    passes(code, u8::is_ascii_punctuation)
}

/// Whether the character is white space.
#[doc(alias = "isspace()")]
#[inline]
pub fn is_space(code: f64) -> Result<bool> {
    passes(code, |byte| text::is_space(*byte))
}

/// Whether the character is an upper-case letter.
#[doc(alias = "isupper()")]
#[inline]
pub fn is_upper(code: f64) -> Result<bool> {
    passes(code, u8::is_ascii_uppercase)
}

/// Whether the character is a hexadecimal digit.
#[doc(alias = "isxdigit()")]
#[inline]
pub fn is_hex_digit(code: f64) -> Result<bool> {
    passes(code, u8::is_ascii_hexdigit)
}

/// Whether the character is ASCII.
#[doc(alias = "isascii()")]
#[inline]
pub fn is_ascii(code: f64) -> Result<bool> {
    passes(code, u8::is_ascii)
}

/// Whether the character is a space or a tab.
#[doc(alias = "isblank()")]
#[inline]
pub fn is_blank(code: f64) -> Result<bool> {
    passes(code, |byte| matches!(byte, b' ' | b'\t'))
}
