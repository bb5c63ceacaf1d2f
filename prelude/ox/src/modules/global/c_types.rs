//! The C number types, which make buffers, and the functions of `C` that work on those.

use crate::classes::buffer::{Buffer, Element};
use crate::internal::*;

static C: Builtin = Builtin::new(|| {
    Definition::of(Object::new())
        .constant("$name", "C")
        .function("get_length", |call| buffer_length(call.value(0)))
        .function("get_ref", |call| Buffer::of(call.value(0))?.part(call.number(1)?, call.value(2)))
        .function("copy", |call| {
            let source = if call.value(2).is_null() { call.value(0) } else { call.value(2) };
            let target = Buffer::of(call.value(0))?;
            target.copy(call.number(1)?, Buffer::of(source)?, call.number(3)?, call.value(4))
        })
        .function("fill", |call| {
            Buffer::of(call.value(0))?.fill(call.number(1)?, call.value(2), call.value(3))
        })
        .c_functions(&[
            "cast",
            "func_type",
            "get_own",
            "get_owner",
            "set_length",
            "set_own",
            "set_owner",
        ])
});

static INT8: Builtin = Builtin::new(|| Element::Int8.define());
static INT16: Builtin = Builtin::new(|| Element::Int16.define());
static INT32: Builtin = Builtin::new(|| Element::Int32.define());
static INT64: Builtin = Builtin::new(|| Element::Int64.define());
static UINT8: Builtin = Builtin::new(|| Element::UInt8.define());
static UINT16: Builtin = Builtin::new(|| Element::UInt16.define());
static UINT32: Builtin = Builtin::new(|| Element::UInt32.define());
static UINT64: Builtin = Builtin::new(|| Element::UInt64.define());
static FLOAT32: Builtin = Builtin::new(|| Element::Float32.define());
static FLOAT64: Builtin = Builtin::new(|| Element::Float64.define());

pub(super) fn with_c_types(globals: Definition) -> Definition {
    globals
        .constant("C", c_object())
        .constant("Int8", int8_type())
        .constant("Int16", int16_type())
        .constant("Int32", int32_type())
        .constant("Int64", int64_type())
        .constant("UInt8", uint8_type())
        .constant("UInt16", uint16_type())
        .constant("UInt32", uint32_type())
        .constant("UInt64", uint64_type())
        .constant("Float32", float32_type())
        .constant("Float64", float64_type())
        .constant("SSize", signed_size_type())
        .constant("Size", size_type())
}

/// The functions of `C`.
#[doc(alias = "C")]
pub fn c_object() -> Value {
    C.value()
}

/// The number of items in a buffer.
#[doc(alias = "C.get_length()")]
pub fn buffer_length(buffer: impl Operand) -> Result<f64> {
    Ok(Buffer::of(&buffer.operand())?.length() as f64)
}

/// The type `Int8`.
#[doc(alias = "Int8")]
pub fn int8_type() -> Value {
    INT8.value()
}

/// The type `Int16`.
#[doc(alias = "Int16")]
pub fn int16_type() -> Value {
    INT16.value()
}

/// The type `Int32`.
#[doc(alias = "Int32")]
pub fn int32_type() -> Value {
    INT32.value()
}

/// The type `Int64`.
#[doc(alias = "Int64")]
pub fn int64_type() -> Value {
    INT64.value()
}

/// The type `UInt8`.
#[doc(alias = "UInt8")]
pub fn uint8_type() -> Value {
    UINT8.value()
}

/// The type `UInt16`.
#[doc(alias = "UInt16")]
pub fn uint16_type() -> Value {
    UINT16.value()
}

/// The type `UInt32`.
#[doc(alias = "UInt32")]
pub fn uint32_type() -> Value {
    UINT32.value()
}

/// The type `UInt64`.
#[doc(alias = "UInt64")]
pub fn uint64_type() -> Value {
    UINT64.value()
}

/// The type `Float32`.
#[doc(alias = "Float32")]
pub fn float32_type() -> Value {
    FLOAT32.value()
}

/// The type `Float64`.
#[doc(alias = "Float64")]
pub fn float64_type() -> Value {
    FLOAT64.value()
}

/// The signed type that is as wide as an address.
#[doc(alias = "SSize")]
pub fn signed_size_type() -> Value {
    if usize::BITS == 64 { int64_type() } else { int32_type() }
}

/// The unsigned type that is as wide as an address.
#[doc(alias = "Size")]
pub fn size_type() -> Value {
    if usize::BITS == 64 { uint64_type() } else { uint32_type() }
}
