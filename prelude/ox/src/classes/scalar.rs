//! `Bool` and `Number`.

use crate::internal::*;
use crate::number::bool_text;
use crate::numbers::writing::{
    DEFAULT_PRECISION, MOST_DIGITS, exponential, fixed, in_radix, natural,
};
use crate::objects::class::Maker;

pub(crate) static BOOL: Builtin = Builtin::new(|| {
    Definition::class("Bool")
        .maker(Maker::Conversion(|call| Ok(call.value(0).is_truthy().into())))
        .function("is", |call| Ok(call.value(0).as_bool().is_some()))
        .method("$to_str", |call| Ok(bool_text(call.this.is_truthy())))
        .method("$to_num", |call| call.this.is_truthy().to_number())
});

pub(crate) static NUMBER: Builtin = Builtin::new(|| {
    Definition::class("Number")
        .maker(Maker::Conversion(|call| call.number(0).map(Value::Number)))
        .constant("NAN", f64::NAN)
        .constant("INFINITY", f64::INFINITY)
        .function("is", |call| Ok(call.value(0).as_number().is_some()))
        .method("$to_str", |call| write(call, natural))
        .method("e_str", |call| write(call, exponential))
        .method("f_str", |call| write(call, fixed))
        .method("i_str", |call| {
            Ok(in_radix(call.this.to_number()?, radix(call.number_or(0, 10.0)?)?))
        })
        .method("floor", |call| call.this.to_number().map(f64::floor))
        .method("ceil", |call| call.this.to_number().map(f64::ceil))
        .method("round", |call| call.this.to_number().map(f64::round))
        .method("trunc", |call| call.this.to_number().map(f64::trunc))
        .method("isinf", |call| call.this.to_number().map(f64::is_infinite))
        .method("isnan", |call| call.this.to_number().map(f64::is_nan))
        .c_methods(&[
            "to_int8",
            "to_int16",
            "to_int32",
            "to_int64",
            "to_ssize",
            "to_float32",
            "to_float64",
        ])
        .c_methods(&["to_uint8", "to_uint16", "to_uint32", "to_uint64", "to_size"])
});

fn write(call: Call, notation: fn(f64, usize) -> String) -> Result<String> {
    let precision = to_u32(call.number_or(0, DEFAULT_PRECISION as f64)?)? as usize;
    Ok(notation(call.this.to_number()?, precision.min(MOST_DIGITS)))
}

fn radix(number: f64) -> Result<u32> {
    match number as u32 {
        radix @ 2..=36 => Ok(radix),
        _ => Err(RANGE_ERROR.raise("\"base\" must be in 2 ~ 36")),
    }
}
