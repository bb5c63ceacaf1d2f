//! JSON text as an `obj`. The core prelude reads it; this builds the values and words the errors.

use rustward_prelude::json::{JsonBuilder, SyntaxError, read_first};
use rustward_prelude::{Error, Result, Str};

use crate::error::{Fault, library_error};
use crate::format::quoted;
use crate::{Map, Obj};

/// Reads the first JSON value in the text. A `null` inside an array or a map is left out.
#[doc(alias = "JsonToObj")]
pub fn from_json(text: &str) -> Result<Obj> {
    let object = read_first(text, &Objects).map_err(|error| explain(&error, text))?;
    object.ok_or_else(|| Fault::NotConvertible.error())
}

struct Objects;

impl JsonBuilder for Objects {
    type Value = Option<Obj>;
    type Members = Map<Obj>;

    const DEEPEST: usize = 10_000;

    fn null(&self) -> Option<Obj> {
        None
    }

    fn boolean(&self, flag: bool) -> Option<Obj> {
        Some(Obj::from_bool(flag))
    }

    /// A number that not even a float can hold stays text.
    fn number(&self, literal: &str) -> Option<Obj> {
        let float =
            || literal.parse().ok().filter(|own: &f64| own.is_finite()).map(Obj::from_float);
        let number = literal.parse().ok().map(Obj::from_int).or_else(float);
        Some(number.unwrap_or_else(|| Obj::from_text(literal)))
    }

    fn text(&self, text: Str) -> Option<Obj> {
        Some(Obj::from_text(whole_characters(text)))
    }

    fn list(&self, items: Vec<Option<Obj>>) -> Option<Obj> {
        Some(Obj::holding_list(items.into_iter().flatten().collect()))
    }

    fn start_object(&self) -> Map<Obj> {
        Map::new()
    }

    fn add_member(&self, members: &Map<Obj>, key: Str, value: Option<Obj>) {
        let key = &whole_characters(key);
        match value {
            Some(value) => members.set(key, value),
            None => _ = members.remove(key),
        }
    }

    fn finish_object(&self, members: Map<Obj>) -> Option<Obj> {
        Some(Obj::holding_map(members))
    }
}

/// Half of a surrogate pair becomes U+FFFD.
fn whole_characters(text: Str) -> Str {
    if text.is_utf8() { text } else { Str::from(text.as_str()) }
}

/// Go's words for a mistake, since a script may read them.
fn explain(error: &SyntaxError, text: &str) -> Error {
    let (before, mut rest) = text.as_bytes().split_at(error.offset);
    let word =
        ["true", "false", "null"].into_iter().find(|word| rest.starts_with(&word.as_bytes()[..1]));
    let place = match (error.expected, word, before.last()) {
        ("a value", Some(word), _) => {
            let right =
                word.bytes().zip(rest).take_while(|(wanted, found)| wanted == *found).count();
            rest = &rest[right..];
            &format!("in literal {word} (expecting '{}')", &word[right..=right])
        }
        ("a value", ..) => "looking for beginning of value",
        ("a string", ..) => "looking for beginning of object key string",
        ("`:`", ..) => "after object key",
        ("`,` or `}`", ..) => "after object key:value pair",
        ("`,` or `]`", ..) => "after array element",
        ("the end of the string", ..) => "in string literal",
        ("an escape", ..) => "in string escape code",
        ("a hexadecimal digit", ..) => "in \\u hexadecimal character escape",
        ("less nesting", ..) => "exceeded max depth",
        (_, _, Some(b'.')) => "after decimal point in numeric literal",
        _ if matches!(before, [.., b'e' | b'E'] | [.., b'e' | b'E', b'+' | b'-']) => {
            "in exponent of numeric literal"
        }
        _ => "in numeric literal",
    };
    let Some(&found) = rest.first() else {
        return library_error(if text.trim().is_empty() { "EOF" } else { "unexpected EOF" });
    };
    // Go names the first byte of a character, as if it were Latin-1.
    let found = quoted(char::from(found).to_string().as_bytes(), '\'');
    library_error(format_args!("invalid character {found} {place}"))
}
