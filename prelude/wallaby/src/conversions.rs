//! JavaScript's conversions between types.

use crate::buffer::Buffer;
use crate::serialization::inspect;
use crate::{CycleGuard, Data, Decimal, List, Object, Operand, Str, Value};

/// The name that `type_of` gives.
pub(crate) fn type_name(value: &Value) -> &'static str {
    match value {
        Value::Null => "undefined",
        Value::Blank => "null",
        Value::Bool(_) => "boolean",
        Value::Int(_) | Value::Number(_) => "number",
        Value::Str(_) => "string",
        Value::List(_) => "array",
        Value::Object(_) => "map",
        Value::Function(_) => "closure",
        Value::Native(_) => "userdata",
    }
}

/// The type of a value, as part of a sentence.
pub(crate) fn describe(value: &Value) -> String {
    match type_name(value) {
        name @ ("undefined" | "null" | "userdata") => name.to_owned(),
        "array" => "an array".to_owned(),
        name => format!("a {name}"),
    }
}

pub(crate) fn number_of(value: &Value) -> f64 {
    match value {
        Value::Number(number) => *number,
        Value::Int(integer) => *integer as f64,
        Value::Bool(flag) => f64::from(*flag),
        Value::Blank => 0.0,
        Value::Str(_) | Value::List(_) => parse_number(&text_of(value)),
        _ => instant_of(value).unwrap_or(f64::NAN),
    }
}

/// The milliseconds of a date.
#[cfg(feature = "date")]
pub(crate) fn instant_of(value: &Value) -> Option<f64> {
    value.as_native().map(crate::date::Date::milliseconds)
}

#[cfg(not(feature = "date"))]
pub(crate) fn instant_of(_: &Value) -> Option<f64> {
    None
}

fn parse_number(text: &str) -> f64 {
    let text = text.trim_matches(is_space);
    let radix = match text.get(..2) {
        _ if text.is_empty() => return 0.0,
        Some("0x" | "0X") => 16,
        Some("0o" | "0O") => 8,
        Some("0b" | "0B") => 2,
        _ => 10,
    };
    let parsed =
        if radix == 10 { leading_decimal(text) } else { leading_integer(&text[2..], radix) };
    parsed.filter(|(_, rest)| rest.is_empty()).map_or(f64::NAN, |(number, _)| number)
}

/// The decimal number at the start of `text`, and what follows it.
pub(crate) fn leading_decimal(text: &str) -> Option<(f64, &str)> {
    fn after_digits(text: &str) -> &str {
        text.trim_start_matches(|character: char| character.is_ascii_digit())
    }
    fn after_sign(text: &str) -> &str {
        text.strip_prefix(['+', '-']).unwrap_or(text)
    }

    let rest = after_sign(text).strip_prefix("Infinity").unwrap_or_else(|| {
        let rest = after_digits(after_sign(text));
        let rest = rest.strip_prefix('.').map_or(rest, after_digits);
        let exponent = rest.strip_prefix(['e', 'E']).map(after_sign);
        exponent.filter(|digits| after_digits(digits) != *digits).map_or(rest, after_digits)
    });
    Some((text[..text.len() - rest.len()].parse().ok()?, rest))
}

/// The digits at the start of `text` as a number, and what follows them.
pub(crate) fn leading_integer(text: &str, radix: u32) -> Option<(f64, &str)> {
    let rest = text.trim_start_matches(|character: char| character.is_digit(radix));
    let digits = Some(&text[..text.len() - rest.len()]).filter(|digits| !digits.is_empty())?;
    let number =
        u128::from_str_radix(digits, radix).map(|whole| whole as f64).unwrap_or_else(|_| {
            let digits = digits.chars().filter_map(|digit| digit.to_digit(radix));
            digits.fold(0.0, |sum, digit| sum * f64::from(radix) + f64::from(digit))
        });
    Some((number, rest))
}

/// White space as JavaScript has it.
pub(crate) fn is_space(character: char) -> bool {
    character == '\u{feff}' || (character.is_whitespace() && character != '\u{85}')
}

/// The low 32 bits of a number's whole part.
pub(crate) fn to_uint32(number: f64) -> u32 {
    number.trunc().rem_euclid(4_294_967_296.0) as u32
}

/// What `'' + value` gives.
pub(crate) fn text_of(value: &Value) -> Str {
    match value {
        Value::Str(text) => text.clone(),
        Value::Number(number) => Str::new() + Decimal(*number),
        Value::Int(integer) => Str::of(integer),
        Value::Bool(flag) => Str::of(flag),
        Value::Null | Value::Blank => type_name(value).into(),
        Value::List(list) => joined(list, &",".into()),
        Value::Object(_) => "[object Object]".into(),
        Value::Function(_) => "[closure]".into(),
        Value::Native(_) => userdata_text(value).unwrap_or_else(|| "[userdata]".into()),
    }
}

/// The text of a date or of a buffer.
pub(crate) fn userdata_text(value: &Value) -> Option<Str> {
    #[cfg(feature = "date")]
    if let Some(date) = value.as_native::<crate::date::Date>() {
        return Some(Str::of(date));
    }
    #[cfg(feature = "markdown")]
    if let Some(document) = value.as_native::<crate::markdown::Document>() {
        return Some(document.html());
    }
    value.as_native().map(Buffer::text)
}

/// What `info` prints: arrays and maps in the manner of JSON, and anything else as its text.
pub(crate) fn display_text(value: &Value) -> Str {
    match value {
        Value::List(_) | Value::Object(_) => inspect(value),
        _ => text_of(value),
    }
}

/// The elements as text. `null`, `undefined` and an array inside itself count as empty.
pub(crate) fn joined<T: Data + Operand>(list: &List<T>, separator: &Str) -> Str {
    let mut text = Str::new();
    let Some(_guard) = CycleGuard::enter(list.address()) else {
        return text;
    };
    for (index, item) in list.view().iter().enumerate() {
        if index > 0 {
            text += separator;
        }
        match &*item.operand() {
            Value::Null | Value::Blank => {}
            item => text += text_of(item),
        }
    }
    text
}

/// The array index that a key spells, if it spells one in the usual way.
pub(crate) fn index_spelled(key: &str) -> Option<u32> {
    let is_usual = key == "0" || key.starts_with(|first| matches!(first, '1'..='9'));
    is_usual.then(|| key.parse().ok().filter(|index| *index < u32::MAX))?
}

/// Where a key comes among a map's keys: indexes first, in ascending order, and then the others.
pub(crate) fn key_rank(key: &Value) -> u32 {
    key.as_str().and_then(|key| index_spelled(key)).unwrap_or(u32::MAX)
}

/// The entries of a map in JavaScript's order.
pub(crate) fn entries_of(map: &Object) -> Vec<(Value, Value)> {
    let mut entries = map.own_entries();
    entries.sort_by_key(|(key, _)| key_rank(key));
    entries
}
