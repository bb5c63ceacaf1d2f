//! `String`.

use crate::arguments::{self, within};
use crate::classes::LibraryClass;
use crate::{Operand, Operators, Result, Str, Value, utf16};

static CLASS: LibraryClass = LibraryClass {
    construct: Some(|given| Ok(from(given.value(0)).into())),
    statics: &[
        ("from", |given| Ok(from(given.value(0)).into())),
        ("fromCodeUnit", |given| Ok(from_code_unit(given.number(0)?)?.into())),
        ("fromCodeUnits", |given| Ok(from_code_units(given.value(0))?.into())),
    ],
    recognize: Some(|value| value.as_str().is_some()),
    ..LibraryClass::new("String")
};

/// The class as a value.
#[doc(alias = "String")]
pub fn global() -> Value {
    CLASS.value()
}

/// The text that `print` writes.
#[doc(alias("String()", "String.from"))]
pub fn from(value: impl Operand) -> Str {
    value.to_text()
}

/// The string of one code unit, or of one character.
#[doc(alias = "String.fromCodeUnit")]
pub fn from_code_unit(unit: f64) -> Result<Str> {
    let code = within(unit, 0, char::MAX.into())?;
    Ok(char::from_u32(code).map_or_else(|| utf16::from_units([code as u16]), Str::from))
}

/// The string of a list of code units, or of characters.
#[doc(alias = "String.fromCodeUnits")]
pub fn from_code_units(list: impl Operand) -> Result<Str> {
    let mut units: Vec<u16> = Vec::new();
    for item in arguments::list(&list.operand())?.items() {
        let code = within(item.expect_number()?, 0, char::MAX.into())?;
        match char::from_u32(code) {
            Some(character) => units.extend_from_slice(character.encode_utf16(&mut [0; 2])),
            None => units.push(code as u16),
        }
    }
    Ok(utf16::from_units(units))
}
