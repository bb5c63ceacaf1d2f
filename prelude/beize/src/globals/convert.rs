//! `Convert`: text encodings, Base64 and JSON.

use std::fmt::Display;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::bytes_list::{self, bytes_of};
use crate::calls::Builtin;
use crate::classes::{self, namespace, once};
use crate::errors::{failure, wrong_type};
use crate::{Decimal, Error, Global, Inspected, Operators, Result, Str, Value, json};

const FUNCTIONS: &[(&str, Builtin)] = &[
    ("newBytesList", |given| bytes_list::new(given.value(0))),
    ("encodeAscii", |given| encode_ascii(given.text(0)?)),
    ("decodeAscii", |given| Ok(decode_ascii(given.value(0))?.into())),
    ("encodeLatin1", |given| encode_latin1(given.text(0)?)),
    ("decodeLatin1", |given| Ok(decode_latin1(given.value(0))?.into())),
    ("encodeUtf8", |given| Ok(encode_utf8(given.text(0)?))),
    ("decodeUtf8", |given| Ok(decode_utf8(given.value(0))?.into())),
    ("encodeBase64", |given| Ok(encode_base64(given.value(0))?.into())),
    ("decodeBase64", |given| decode_base64(given.text(0)?)),
    ("encodeJson", |given| Ok(encode_json(given.value(0))?.into())),
    ("decodeJson", |given| decode_json(given.text(0)?)),
];

/// The namespace as a value.
#[doc(alias = "Convert")]
pub fn global() -> Value {
    static CONVERT: Global<Value> = Global::new();
    once(&CONVERT, || namespace(FUNCTIONS).into())
}

/// The bytes of a text that is all ASCII.
#[doc(alias = "Convert.encodeAscii")]
pub fn encode_ascii(text: &str) -> Result<Value> {
    if text.is_ascii() { Ok(encode_utf8(text)) } else { Err(malformed("The text is not ASCII")) }
}

/// The text of bytes that are all ASCII.
#[doc(alias = "Convert.decodeAscii")]
pub fn decode_ascii(bytes: &Value) -> Result<Str> {
    if bytes_of(bytes)?.is_ascii() {
        decode_utf8(bytes)
    } else {
        Err(malformed("The bytes are not ASCII"))
    }
}

/// One byte for each character, none of which may be above U+00FF.
#[doc(alias = "Convert.encodeLatin1")]
pub fn encode_latin1(text: &str) -> Result<Value> {
    let bytes: Result<Vec<u8>, _> = text.chars().map(u8::try_from).collect();
    bytes.map(bytes_list::of).map_err(|_| malformed("The text is not Latin-1"))
}

/// One character for each byte.
#[doc(alias = "Convert.decodeLatin1")]
pub fn decode_latin1(bytes: &Value) -> Result<Str> {
    Ok(bytes_of(bytes)?.iter().copied().map(char::from).collect())
}

/// The text in UTF-8.
#[doc(alias = "Convert.encodeUtf8")]
pub fn encode_utf8(text: &str) -> Value {
    bytes_list::of(text.into())
}

/// The text of bytes that are valid UTF-8.
#[doc(alias = "Convert.decodeUtf8")]
pub fn decode_utf8(bytes: &Value) -> Result<Str> {
    str::from_utf8(bytes_of(bytes)?).map(Str::from).map_err(malformed)
}

/// The bytes in Base64, with padding.
#[doc(alias = "Convert.encodeBase64")]
pub fn encode_base64(bytes: &Value) -> Result<Str> {
    Ok(STANDARD.encode(bytes_of(bytes)?).into())
}

/// The bytes of padded Base64, in the standard or the URL-safe alphabet.
#[doc(alias = "Convert.decodeBase64")]
pub fn decode_base64(text: &str) -> Result<Value> {
    STANDARD.decode(text.replace('-', "+").replace('_', "/")).map(bytes_list::of).map_err(malformed)
}

/// The value as JSON on one line. What JSON has no form for is written as its text.
#[doc(alias = "Convert.encodeJson")]
pub fn encode_json(value: impl Inspected) -> Result<Str> {
    json::write(&value.operand(), "", &Style).map_err(crate::errors::as_exception)
}

/// The value of a JSON text.
#[doc(alias = "Convert.decodeJson")]
pub fn decode_json(text: &str) -> Result<Value> {
    json::Reader { null: Value::Null, integers: false }.read(text).map_err(malformed)
}

fn malformed(reason: impl Display) -> Error {
    failure(format_args!("FormatException: {reason}"))
}

struct Style;

impl json::Style for Style {
    fn prepare(&self, value: &Value) -> Result<Option<Value>> {
        let is_opaque = match value {
            Value::Object(object) => classes::class_of(object).is_some(),
            other => matches!(other, Value::Function(_) | Value::Native(_)),
        };
        Ok(Some(if is_opaque { value.to_text().into() } else { value.clone() }))
    }

    fn property_name(&self, key: &Value, _flags: u8) -> Result<Option<Str>> {
        key.as_str().cloned().map(Some).ok_or_else(|| wrong_type(key, "String"))
    }

    fn append_number(&self, number: f64, text: &mut Str) -> Result {
        if !number.is_finite() {
            return Err(failure(format_args!("{} cannot be written as JSON", Decimal(number))));
        }
        if number == 0.0 && number.is_sign_negative() {
            *text += "-";
        }
        *text += Decimal(number);
        if number.fract() == 0.0 && number.abs() < 1e21 {
            *text += ".0";
        }
        Ok(())
    }
}
