//! Buffers to text and back.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD, URL_SAFE_NO_PAD};

use super::Buffer;
use crate::errors::{expected, failure, range_error};
use crate::{Result, Str, Value, shown};

/// The bytes that base64 text stands for, in either alphabet and with or without padding.
#[doc(alias = "std.global.base64_buffer")]
pub fn base64_buffer(subject: &str) -> Result<Value> {
    let digits =
        subject.replace(|character: char| character.is_whitespace() || character == '=', "");
    let bytes = STANDARD_NO_PAD.decode(digits.replace('-', "+").replace('_', "/"));
    Ok(Buffer(bytes.map_err(|_| failure("SyntaxError", "the text is not base64"))?).into())
}

/// A buffer as text in the named encoding, which is UTF-8 by default.
#[doc(alias = "std.global.encode_buffer")]
pub fn encode_buffer(buffer: &Value, encoding: Option<Str>) -> Result<Str> {
    let buffer: &Buffer = buffer.as_native().ok_or_else(|| expected("a buffer", buffer))?;
    let bytes = buffer.0.iter();
    Ok(match encoding.as_deref().unwrap_or("utf8").to_ascii_lowercase().as_str() {
        "utf8" | "utf-8" => buffer.text(),
        "base64" => STANDARD.encode(bytes).into(),
        "base64url" => URL_SAFE_NO_PAD.encode(bytes).into(),
        "hex" => bytes.fold(Str::new(), |text, byte| text + shown(format_args!("{byte:02x}"))),
        "latin1" | "binary" => bytes.map(|byte| char::from(*byte)).collect(),
        "ascii" => bytes.map(|byte| char::from(byte & 0x7f)).collect(),
        other => return Err(range_error(format_args!("`{other}` is not a known encoding"))),
    })
}
