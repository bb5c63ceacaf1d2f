//! JSON, and the way `info` shows arrays and maps.

use crate::conversions::{entries_of, key_rank, text_of, userdata_text};
use crate::errors::failure;
use crate::{CycleGuard, Error, Inspected, Object, Result, Str, Value, json};

/// Keeps the visits of [`inspect`] apart from any other.
const INSPECTING: usize = 2;

struct Style;

impl json::Style for Style {
    fn prepare(&self, value: &Value) -> Result<Option<Value>> {
        Ok(match value {
            Value::Null | Value::Function(_) => None,
            Value::Native(_) => userdata_text(value).map(Value::Str),
            Value::Object(map) if !map.own_keys().is_sorted_by_key(key_rank) => {
                Some(Object::from_iter(entries_of(map)).into())
            }
            _ => Some(value.clone()),
        })
    }

    fn cycle_error(&self) -> Error {
        failure("TypeError", "a value that contains itself cannot be written as JSON")
    }
}

/// The value that JSON text stands for.
#[doc(alias = "std.global.parse_json")]
pub fn parse_json(text: &str) -> Result<Value> {
    let reader = json::Reader { null: Value::Blank, integers: false };
    reader.read(text).map_err(|error| failure("SyntaxError", error))
}

/// The JSON for a value, on one line; `undefined` for a closure and for `undefined` itself.
#[doc(alias = "std.global.stringify_json")]
pub fn stringify_json(value: impl Inspected) -> Result<Option<Str>> {
    to_json(&value.operand())
}

fn to_json(value: &Value) -> Result<Option<Str>> {
    json::Style::prepare(&Style, value)?.map(|_| json::write(value, "", &Style)).transpose()
}

/// Like JSON, but it leaves nothing out and cannot fail.
pub(crate) fn inspect(value: &Value) -> Str {
    let mut text = Str::new();
    append_inspected(value, &mut text);
    text
}

fn append_inspected(value: &Value, text: &mut Str) {
    let guard = value.as_address().map(|address| CycleGuard::enter_pair(address, INSPECTING));
    match value {
        _ if matches!(guard, Some(None)) => *text += "[circular]",
        Value::Str(string) => json::append_quoted(string, text),
        Value::List(array) => {
            *text += '[';
            for (index, item) in array.items().enumerate() {
                *text += if index > 0 { "," } else { "" };
                append_inspected(&item, text);
            }
            *text += ']';
        }
        Value::Object(map) => {
            *text += '{';
            for (index, (key, entry)) in entries_of(map).iter().enumerate() {
                *text += if index > 0 { "," } else { "" };
                append_inspected(key, text);
                *text += ':';
                append_inspected(entry, text);
            }
            *text += '}';
        }
        _ => *text += text_of(value),
    }
}
