//! `Class`.

use crate::classes::{self, Class, LibraryClass};
use crate::members::unreadable;
use crate::{Operand, Operators, Result, Str, Value, calls, type_of};

static CLASS: LibraryClass = LibraryClass {
    statics: &[
        ("of", |given| of(given.value(0))),
        ("getName", |given| Ok(get_name(given.value(0))?.into())),
        ("instantiate", |given| of(given.value(0))?.call(given.0.get(1..).unwrap_or_default())),
    ],
    recognize: Some(|value| value.as_native::<Class>().is_some()),
    ..LibraryClass::new("Class")
};

/// The class as a value.
#[doc(alias = "Class")]
pub fn global() -> Value {
    CLASS.value()
}

/// The class of a value.
#[doc(alias = "Class.of")]
pub fn of(value: impl Operand) -> Result<Value> {
    Ok(match calls::unbound(&value.operand()) {
        null @ (Value::Null | Value::Blank) => return Err(unreadable(null)),
        Value::Bool(_) => super::boolean::global(),
        Value::Int(_) | Value::Number(_) => super::number::global(),
        Value::Str(_) => super::string::global(),
        Value::List(_) => super::list::global(),
        Value::Function(_) => super::function::global(),
        Value::Object(object) => classes::class_of(object).unwrap_or_else(super::object::global),
        Value::Native(native) if native.downcast::<Class>().is_some() => global(),
        Value::Native(_) => super::unawaited::global(),
    })
}

/// The name of the class of a value.
#[doc(alias = "Class.getName")]
pub fn get_name(value: impl Operand) -> Result<Str> {
    of(value).map(type_of)
}
