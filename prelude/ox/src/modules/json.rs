//! The package `json`.

use crate::input_text::InputText;
use crate::internal::*;
use crate::json_text::{Style, read, write};

static MODULE: Builtin = Builtin::new(|| Definition::module().constant("JSON", json_object()));

static JSON: Builtin = Builtin::new(|| {
    Definition::of(Object::new())
        .function("from_str", |call| parse(&call.text(0)?))
        .function("from_file", |call| read(&InputText::of_file(&call.text(0)?)?))
        .function("to_str", |call| {
            write(
                call.value(0),
                &Style {
                    indent: call.optional_text(1)?,
                    filter: call.value(2),
                    map: call.value(3),
                },
            )
        })
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The object `JSON`.
#[doc(alias = "JSON")]
pub fn json_object() -> Value {
    JSON.value()
}

/// The value that a JSON text starts with.
#[doc(alias = "JSON.from_str()")]
pub fn parse(text: &Str) -> Result<Value> {
    read(&InputText::of_text(text.clone()))
}

/// A value as JSON on one line.
#[doc(alias = "JSON.to_str()")]
pub fn to_text(value: impl Inspected) -> Result<Str> {
    write(&value.operand(), &Style { indent: None, filter: &Value::Null, map: &Value::Null })
}

/// A value as JSON with one member to a line, or on one line if `indent` is null.
#[doc(alias = "JSON.to_str()")]
pub fn to_indented_text(value: impl Inspected, indent: impl Operand) -> Result<Str> {
    let indent = (!indent.operand().is_null()).then(|| indent.to_text()).transpose()?;
    write(&value.operand(), &Style { indent, filter: &Value::Null, map: &Value::Null })
}
