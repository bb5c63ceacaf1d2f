//! JSON text as an `obj`.

use rustward_prelude::json::{Reader, SyntaxError};
use rustward_prelude::{Error, Result, Value};

use crate::Obj;
use crate::error::{Fault, library_error};
use crate::format::quoted;

/// Reads the first JSON value in the text. A `null` inside an array or a map is left out.
#[doc(alias = "JsonToObj")]
pub fn from_json(text: &str) -> Result<Obj> {
    let reader = Reader { null: Value::Null, integers: true };
    let json = reader.read(text).or_else(|error| match error.expected {
        "the end of the text" => reader.read(&text[..error.offset]),
        _ => Err(error),
    });
    to_object(json.map_err(|error| explain(&error, text))?)
        .ok_or_else(|| Fault::NotConvertible.error())
}

fn to_object(json: Value) -> Option<Obj> {
    Some(match json {
        Value::Bool(flag) => Obj::from_bool(flag),
        Value::Int(number) => Obj::from_int(number),
        Value::Number(number) => Obj::from_float(number),
        Value::Str(text) => Obj::from_text(text),
        Value::List(items) => Obj::holding_list(items.items().filter_map(to_object).collect()),
        Value::Object(object) => {
            let convert =
                |(key, value): (Value, _)| Some((key.as_str()?.clone(), to_object(value)?));
            Obj::holding_map(object.own_entries().into_iter().filter_map(convert).collect())
        }
        _ => return None,
    })
}

/// Go's words for a mistake, since a script may read them.
fn explain(error: &SyntaxError, text: &str) -> Error {
    let Some(found) = error.found else {
        return library_error(if text.trim().is_empty() { "EOF" } else { "unexpected EOF" });
    };
    let place = match error.expected {
        "a value" => "looking for beginning of value",
        "a string" => "looking for beginning of object key string",
        "`:`" => "after object key",
        "`,` or `}`" => "after object key:value pair",
        "`,` or `]`" => "after array element",
        "an escape" => "in string escape code",
        "a digit" | "a number" => "in numeric literal",
        _ => return library_error(error),
    };
    let found = quoted(found.to_string().as_bytes(), '\'');
    library_error(format_args!("invalid character {found} {place}"))
}
