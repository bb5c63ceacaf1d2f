//! Printing and formatting.

use crate::expect::{self, kind_of};
use crate::iteration::Range;
use crate::{CycleGuard, Decimal, Str, Value, fatal, json, output, shown};

/// Prints a line.
#[inline]
pub fn print(line: &str) {
    output::write_line(line);
}

/// Puts each value in the place of a `{}`, for a format that is not a literal. `{{` is a brace.
#[track_caller]
pub fn format_values(format: &Value, values: &[Value]) -> Str {
    let format = expect::string(format);
    let (mut text, mut values, mut characters) =
        (Str::new(), values.iter(), format.chars().peekable());
    while let Some(character) = characters.next() {
        match character {
            '{' if characters.next_if_eq(&'}').is_some() => match values.next() {
                Some(value) => append_value(value, &mut text),
                None => fatal(format_args!("there are too few values for the format {format:?}")),
            },
            '{' | '}' if characters.next_if_eq(&character).is_none() => {
                fatal(format_args!("the format {format:?} has a stray `{character}`"))
            }
            _ => text += character,
        }
    }
    if values.next().is_some() {
        fatal(format_args!("there are too many values for the format {format:?}"));
    }
    text
}

pub(crate) fn append_value(value: &Value, text: &mut Str) {
    match value {
        Value::Null | Value::Blank => *text += "none",
        Value::Bool(flag) => *text += shown(flag),
        Value::Int(integer) => *text += shown(integer),
        Value::Number(number) => *text += Decimal(*number),
        Value::Str(string) => *text += string,
        Value::List(list) => {
            let Some(_guard) = CycleGuard::enter(list.address()) else { return *text += "[...]" };
            *text += '[';
            for (index, element) in list.items().enumerate() {
                *text += if index > 0 { ", " } else { "" };
                match &element {
                    Value::Str(string) => json::append_quoted(string, text),
                    other => append_value(other, text),
                }
            }
            *text += ']';
        }
        other => match other.as_native::<Range>() {
            Some(range) => *text += shown(range),
            None => *text += shown(format_args!("<{}>", kind_of(other).trim_start_matches("a "))),
        },
    }
}
