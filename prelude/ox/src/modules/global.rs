//! The names that every script can use without a `ref`.

mod c_types;

pub use c_types::*;

use crate::classes::array::ARRAY;
use crate::classes::collection::{Collection, DICT, Kind, SET};
use crate::classes::function::FUNCTION;
use crate::classes::iterator::ITERATOR;
use crate::classes::object::{OBJECT, Part, parts_of};
use crate::classes::proxy::Proxy;
use crate::classes::regex::REGEX;
use crate::classes::scalar::{BOOL, NUMBER};
use crate::classes::string::{self, STRING};
use crate::internal::*;

static MODULE: Builtin = Builtin::new(|| {
    with_c_types(Definition::module())
        .constant("Array", array_class())
        .constant("Ast", ast_class())
        .constant("Bool", bool_class())
        .constant("Dict", dict_class())
        .constant("Function", function_class())
        .constant("Iterator", iterator_class())
        .constant("Number", number_class())
        .constant("Object", object_class())
        .constant("Set", set_class())
        .constant("String", string_class())
        .constant("Re", regex_class())
        .constant("Error", error_class())
        .constant("AccessError", access_error_class())
        .constant("NoMemoryError", no_memory_error_class())
        .constant("NullError", null_error_class())
        .constant("RangeError", range_error_class())
        .constant("ReferenceError", reference_error_class())
        .constant("SyntaxError", syntax_error_class())
        .constant("SystemError", system_error_class())
        .constant("TypeError", type_error_class())
        .function("Proxy", |call| Ok(proxy(call.value(0), call.value(1))))
});

/// The globals as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The class `Array`.
#[doc(alias = "Array")]
pub fn array_class() -> Value {
    ARRAY.value()
}

/// The class `Ast`.
#[doc(alias = "Ast")]
pub fn ast_class() -> Value {
    super::ast::AST.value()
}

/// The class `Bool`.
#[doc(alias = "Bool")]
pub fn bool_class() -> Value {
    BOOL.value()
}

/// The class `Dict`.
#[doc(alias = "Dict")]
pub fn dict_class() -> Value {
    DICT.value()
}

/// The class `Function`.
#[doc(alias = "Function")]
pub fn function_class() -> Value {
    FUNCTION.value()
}

/// The class `Iterator`.
#[doc(alias = "Iterator")]
pub fn iterator_class() -> Value {
    ITERATOR.value()
}

/// The class `Number`.
#[doc(alias = "Number")]
pub fn number_class() -> Value {
    NUMBER.value()
}

/// The functions of `Object`.
#[doc(alias = "Object")]
pub fn object_class() -> Value {
    OBJECT.value()
}

/// The class `Set`.
#[doc(alias = "Set")]
pub fn set_class() -> Value {
    SET.value()
}

/// The class `String`.
#[doc(alias = "String")]
pub fn string_class() -> Value {
    STRING.value()
}

/// The class `Re`.
#[doc(alias = "Re")]
pub fn regex_class() -> Value {
    REGEX.value()
}

/// The class `Error`.
#[doc(alias = "Error")]
pub fn error_class() -> Value {
    ERROR.value()
}

/// The class `AccessError`.
#[doc(alias = "AccessError")]
pub fn access_error_class() -> Value {
    ACCESS_ERROR.value()
}

/// The class `NoMemoryError`.
#[doc(alias = "NoMemoryError")]
pub fn no_memory_error_class() -> Value {
    NO_MEMORY_ERROR.value()
}

/// The class `NullError`.
#[doc(alias = "NullError")]
pub fn null_error_class() -> Value {
    NULL_ERROR.value()
}

/// The class `RangeError`.
#[doc(alias = "RangeError")]
pub fn range_error_class() -> Value {
    RANGE_ERROR.value()
}

/// The class `ReferenceError`.
#[doc(alias = "ReferenceError")]
pub fn reference_error_class() -> Value {
    REFERENCE_ERROR.value()
}

/// The class `SyntaxError`.
#[doc(alias = "SyntaxError")]
pub fn syntax_error_class() -> Value {
    SYNTAX_ERROR.value()
}

/// The class `SystemError`.
#[doc(alias = "SystemError")]
pub fn system_error_class() -> Value {
    SYSTEM_ERROR.value()
}

/// The class `TypeError`.
#[doc(alias = "TypeError")]
pub fn type_error_class() -> Value {
    TYPE_ERROR.value()
}

/// A new `Error`.
#[doc(alias = "Error()")]
pub fn error(message: impl Operand) -> Result<Value> {
    ERROR.error(&message.operand())
}

/// A new `AccessError`.
#[doc(alias = "AccessError()")]
pub fn access_error(message: impl Operand) -> Result<Value> {
    ACCESS_ERROR.error(&message.operand())
}

/// A new `NoMemoryError`.
#[doc(alias = "NoMemoryError()")]
pub fn no_memory_error(message: impl Operand) -> Result<Value> {
    NO_MEMORY_ERROR.error(&message.operand())
}

/// A new `NullError`.
#[doc(alias = "NullError()")]
pub fn null_error(message: impl Operand) -> Result<Value> {
    NULL_ERROR.error(&message.operand())
}

/// A new `RangeError`.
#[doc(alias = "RangeError()")]
pub fn range_error(message: impl Operand) -> Result<Value> {
    RANGE_ERROR.error(&message.operand())
}

/// A new `ReferenceError`.
#[doc(alias = "ReferenceError()")]
pub fn reference_error(message: impl Operand) -> Result<Value> {
    REFERENCE_ERROR.error(&message.operand())
}

/// A new `SyntaxError`.
#[doc(alias = "SyntaxError()")]
pub fn syntax_error(message: impl Operand) -> Result<Value> {
    SYNTAX_ERROR.error(&message.operand())
}

/// A new `SystemError`.
#[doc(alias = "SystemError()")]
pub fn system_error(message: impl Operand) -> Result<Value> {
    SYSTEM_ERROR.error(&message.operand())
}

/// A new `TypeError`.
#[doc(alias = "TypeError()")]
pub fn type_error(message: impl Operand) -> Result<Value> {
    TYPE_ERROR.error(&message.operand())
}

/// A new, empty dictionary.
#[doc(alias = "Dict()")]
pub fn dict() -> Value {
    Collection::object(DICT.interface(), Kind::Dict)
}

/// A new, empty string builder.
#[doc(alias = "String.Builder()")]
pub fn string_builder() -> Result<Value> {
    crate::classes::string::BUILDER.value().call(&[])
}

/// A new, empty set.
#[doc(alias = "Set()")]
pub fn set() -> Value {
    Collection::object(SET.interface(), Kind::Set)
}

/// An object that hands every access to the functions of `handlers`, with `target` as their `this`.
#[doc(alias = "Proxy()")]
pub fn proxy(handlers: impl Into<Value>, target: impl Into<Value>) -> Value {
    Proxy::object(handlers.into(), target.into())
}

/// The argument, which the call has converted to a number.
#[doc(alias = "Number()")]
#[inline]
pub fn number(converted: f64) -> f64 {
    converted
}

/// The argument, which the call has converted to text.
#[doc(alias = "String()")]
#[inline]
pub fn string(converted: &Str) -> Str {
    converted.clone()
}

/// An iterator over the names of an object's properties.
#[doc(alias = "Object.keys()")]
pub fn keys_of(object: impl Operand) -> Result<Value> {
    parts_of(&object.operand(), Part::Keys)
}

/// An iterator over the values of an object's properties.
#[doc(alias = "Object.values()")]
pub fn values_of(object: impl Operand) -> Result<Value> {
    parts_of(&object.operand(), Part::Values)
}

/// An iterator over an object's properties as `[name, value]`.
#[doc(alias = "Object.entries()")]
pub fn entries_of(object: impl Operand) -> Result<Value> {
    parts_of(&object.operand(), Part::Entries)
}

/// The string of one byte.
#[doc(alias = "String.from_char()")]
pub fn string_from_byte(code: f64) -> Result<Str> {
    string::from_byte(code)
}

/// The string of one code point.
#[doc(alias = "String.from_uchar()")]
pub fn string_from_code_point(code: f64) -> Result<Str> {
    crate::text::from_code_point(code)
}

/// Whether the value is an array.
#[doc(alias = "Array.is()")]
#[inline]
pub fn is_array(value: impl Inspected) -> bool {
    value.operand().as_list().is_some()
}

/// Whether the value is true or false.
#[doc(alias = "Bool.is()")]
#[inline]
pub fn is_bool(value: impl Inspected) -> bool {
    value.operand().as_bool().is_some()
}

/// Whether the value is a function.
#[doc(alias = "Function.is()")]
#[inline]
pub fn is_function(value: impl Inspected) -> bool {
    value.operand().as_function().is_some()
}

/// Whether the value is a number.
#[doc(alias = "Number.is()")]
#[inline]
pub fn is_number(value: impl Inspected) -> bool {
    value.operand().as_number().is_some()
}

/// Whether the value is a string.
#[doc(alias = "String.is()")]
#[inline]
pub fn is_string(value: impl Inspected) -> bool {
    value.operand().as_str().is_some()
}

/// Whether the value is neither null, a boolean, a number nor a string.
#[doc(alias = "Object.is()")]
#[inline]
pub fn is_object(value: impl Inspected) -> bool {
    value.operand().as_address().is_some()
}

/// Not a number.
#[doc(alias = "Number.NAN")]
pub const NAN: f64 = f64::NAN;

/// Positive infinity.
#[doc(alias = "Number.INFINITY")]
pub const INFINITY: f64 = f64::INFINITY;
