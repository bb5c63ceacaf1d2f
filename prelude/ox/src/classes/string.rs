//! `String` and `String.Builder`.

use std::cell::RefCell;

use super::buffer::{Buffer, Element};
use super::regex::match_object;
use crate::internal::*;
use crate::objects::class::Maker;
use crate::os::read_file;
use crate::search::{Needle, Pieces, Replacement};
use crate::sequence::Sequence;
use crate::text::from_code_point;

// A method converts its receiver to text, since a match inherits them all.
pub(crate) static STRING: Builtin = Builtin::new(|| {
    Definition::class("String")
        .maker(Maker::Conversion(|call| call.text(0).map(Value::Str)))
        .constant("Builder", BUILDER.value())
        .function("is", |call| Ok(call.value(0).as_str().is_some()))
        .function("from_char", |call| from_byte(call.number(0)?))
        .function("from_uchar", |call| from_code_point(call.number(0)?))
        .function("from_file", |call| read_file(&call.text(0)?))
        .getter("length", |call| Ok(this(call)?.length()))
        .method("$iter", |call| Ok(this(call)?.iter().convert(Value::from)))
        .method("$to_num", |call| this(call)?.to_number())
        .method("chars", |call| Ok(this(call)?.byte_codes().convert(Value::from)))
        .method("uchars", |call| Ok(this(call)?.code_points()?.convert(Value::from)))
        .method("char_at", |call| Ok(this(call)?.char_at(call.number(0)?)))
        .method("slice", |call| {
            Ok(this(call)?.slice(call.number(0)?, call.number_or(1, f64::INFINITY)?))
        })
        .method("trim", |call| Ok(this(call)?.trimmed()))
        .method("trim_h", |call| Ok(this(call)?.trimmed_start()))
        .method("trim_t", |call| Ok(this(call)?.trimmed_end()))
        .method("pad_h", |call| this(call)?.padded_start_with(call.number(0)?, &filler(call)?))
        .method("pad_t", |call| this(call)?.padded_end_with(call.number(0)?, &filler(call)?))
        .method("to_lower", |call| Ok(this(call)?.to_lower()))
        .method("to_upper", |call| Ok(this(call)?.to_upper()))
        .method("lookup_char", |call| {
            Ok(this(call)?.find_byte_from(call.number(0)?, call.number(1)?))
        })
        .method("lookup_char_r", |call| {
            Ok(this(call)?.find_last_byte_from(call.number(0)?, call.number_or(1, -1.0)?))
        })
        .method("compare", |call| Ok(this(call)?.compare(&call.text(0)?)))
        .method("match", |call| first_match(&this(call)?, call.value(0), call.number(1)?))
        .method("match_iter", all_matches)
        .method("split", |call| {
            Ok(Sequence::<Value>::new(Pieces::new(this(call)?, Needle::new(call.value(0))?)))
        })
        .method("replace", replace)
        .method("to_int8_ptr", |call| {
            Ok(Buffer::object(Element::Int8, this(call)?.as_bytes().to_vec()))
        })
        .method("to_uint8_ptr", |call| {
            Ok(Buffer::object(Element::UInt8, this(call)?.as_bytes().to_vec()))
        })
});

pub(crate) static BUILDER: Builtin = Builtin::new(|| {
    Definition::class("String.Builder")
        .method("$init", |call| call.attach(Builder::default()))
        .method("$to_str", |call| Ok(Str::from_bytes(&call.state::<Builder>()?.0.borrow())))
        .method("append", |call| append(call, call.text(0)?.as_bytes()))
        .method("append_char", |call| append(call, &[to_i32(call.number(0)?)? as u8]))
        .accessor(
            "length",
            |call| Ok(call.state::<Builder>()?.0.borrow().len() as f64),
            |call| {
                let length = to_index(call.number(0)?)?;
                call.state::<Builder>().map(|builder| builder.0.borrow_mut().truncate(length))
            },
        )
});

#[derive(Default)]
struct Builder(RefCell<Vec<u8>>);

trace!(Builder);

impl State for Builder {
    const NOUN: &str = "a string builder";
}

fn append(call: Call, bytes: &[u8]) -> Result<()> {
    call.state::<Builder>().map(|builder| builder.0.borrow_mut().extend_from_slice(bytes))
}

fn this(call: Call) -> Result<Str> {
    call.this.to_text()
}

fn filler(call: Call) -> Result<Str> {
    Ok(call.optional_text(1)?.unwrap_or_else(|| " ".into()))
}

pub(crate) fn from_byte(code: f64) -> Result<Str> {
    u8::try_from(to_u32(code)?).map(|byte| Str::from_bytes(&[byte])).map_err(|_| overflow())
}

pub(crate) fn first_match(text: &Str, needle: &Value, start: f64) -> Result<Option<Value>> {
    let found = Needle::new(needle)?.find(text, to_position(start, text.len()));
    Ok(found.map(|found| match_object(text, found)))
}

fn all_matches(call: Call) -> Result<Sequence> {
    let (text, needle) = (this(call)?, Needle::new(call.value(0))?);
    let matches = needle.find_all(&text, to_position(call.number(1)?, text.len()));
    Ok(Sequence::over(matches.map(|found| match_object(&text, found)).collect()))
}

fn replace(call: Call) -> Result<Str> {
    let (text, needle) = (this(call)?, Needle::new(call.value(0))?);
    let replacement = Replacement::new(call.value(1));
    let limit = if call.value(3).is_truthy() { 1 } else { usize::MAX };
    needle.replace(&text, &replacement, to_position(call.number(2)?, text.len()), limit)
}
