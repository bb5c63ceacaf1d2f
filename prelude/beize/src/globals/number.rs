//! `Number`.

use crate::arguments::within;
use crate::classes::LibraryClass;
use crate::errors::failure;
use crate::{Error, Operand, Operators, Result, Value};

static CLASS: LibraryClass = LibraryClass {
    constants: &[
        ("infinity", INFINITY),
        ("negativeInfinity", NEGATIVE_INFINITY),
        ("NaN", NAN),
        ("maxFinite", MAX_FINITE),
    ],
    statics: &[
        ("from", |given| Ok(from(given.value(0))?.into())),
        ("fromOrNull", |given| Ok(from_or_null(given.value(0)).into())),
        ("fromRadix", |given| Ok(from_radix(given.value(0), given.number(1)?)?.into())),
        ("fromRadixOrNull", |given| {
            Ok(from_radix_or_null(given.value(0), given.number(1)?)?.into())
        }),
    ],
    recognize: Some(|value| value.as_number().is_some()),
    ..LibraryClass::new("Number")
};

/// The class as a value.
#[doc(alias = "Number")]
pub fn global() -> Value {
    CLASS.value()
}

/// Greater than every other number.
#[doc(alias = "Number.infinity")]
pub const INFINITY: f64 = f64::INFINITY;

/// Less than every other number.
#[doc(alias = "Number.negativeInfinity")]
pub const NEGATIVE_INFINITY: f64 = f64::NEG_INFINITY;

/// The result of an invalid calculation.
#[doc(alias = "Number.NaN")]
pub const NAN: f64 = f64::NAN;

/// The greatest finite number.
#[doc(alias = "Number.maxFinite")]
pub const MAX_FINITE: f64 = f64::MAX;

/// The number that the value's text spells.
#[doc(alias = "Number.from")]
pub fn from(value: impl Operand) -> Result<f64> {
    let text = value.to_text();
    parse(&text).ok_or_else(|| unparsable(&text))
}

/// The number that the value's text spells, or null.
#[doc(alias = "Number.fromOrNull")]
pub fn from_or_null(value: impl Operand) -> Option<f64> {
    parse(&value.to_text())
}

/// The integer that the value's text spells in this base.
#[doc(alias = "Number.fromRadix")]
pub fn from_radix(value: impl Operand, radix: f64) -> Result<f64> {
    let text = value.to_text();
    from_radix_or_null(&text, radix)?.ok_or_else(|| unparsable(&text))
}

/// The integer that the value's text spells in this base, or null.
#[doc(alias = "Number.fromRadixOrNull")]
pub fn from_radix_or_null(value: impl Operand, radix: f64) -> Result<Option<f64>> {
    let parsed = i64::from_str_radix(value.to_text().as_str().trim(), within(radix, 2, 36)?);
    Ok(parsed.ok().map(|integer| integer as f64))
}

/// Rust also reads `inf` and `nan`, in any case, which Beize does not.
fn parse(text: &str) -> Option<f64> {
    let text = text.trim();
    let unsigned = text.trim_start_matches(['+', '-']);
    let is_other_word =
        unsigned.starts_with(char::is_alphabetic) && !matches!(unsigned, "NaN" | "Infinity");
    text.parse().ok().filter(|_| !is_other_word)
}

fn unparsable(text: &str) -> Error {
    failure(format_args!("Cannot parse \"{text}\" to number"))
}
