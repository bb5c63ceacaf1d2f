//! An `obj` as JSON, byte for byte as Go writes it.

use rustward_prelude::Result;

use crate::Obj;
use crate::error::library_error;
use crate::format::{plain_float, scientific_float};
use crate::object::Content;

/// Compact JSON, with the keys of a map sorted.
#[doc(alias = "Json")]
pub fn to_json(object: &Obj) -> Result<String> {
    let mut output = String::new();
    write_value(object, &mut output)?;
    Ok(output)
}

fn write_value(object: &Obj, output: &mut String) -> Result {
    match object.content() {
        Content::Nil => *output += "null",
        Content::Bool(flag) => *output += &flag.to_string(),
        Content::Int(number) => *output += &number.to_string(),
        Content::Float(number) => *output += &float_text(number)?,
        Content::Text(text) => write_text(text.as_bytes(), output),
        Content::List(items) => {
            output.push('[');
            for (index, item) in items.items().enumerate() {
                *output += if index > 0 { "," } else { "" };
                write_value(&item, output)?;
            }
            output.push(']');
        }
        Content::Map(map) => {
            let mut entries = map.entries();
            entries.sort_by(|left, right| left.0.cmp(&right.0));
            output.push('{');
            for (index, (key, value)) in entries.iter().enumerate() {
                *output += if index > 0 { "," } else { "" };
                write_text(key.as_bytes(), output);
                output.push(':');
                write_value(value, output)?;
            }
            output.push('}');
        }
    }
    Ok(())
}

fn float_text(number: f64) -> Result<String> {
    let plain = plain_float(number, None);
    if !number.is_finite() {
        return Err(library_error(format_args!("json: unsupported value: {plain}")));
    }
    let is_plain = number == 0.0 || (1e-6..1e21).contains(&number.abs());
    Ok(if is_plain { plain } else { scientific_float(number, None).replace("e-0", "e-") })
}

fn write_text(bytes: &[u8], output: &mut String) {
    output.push('"');
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '"' | '\\' => output.extend(['\\', character]),
                '\x08' => *output += "\\b",
                '\x0c' => *output += "\\f",
                '\n' => *output += "\\n",
                '\r' => *output += "\\r",
                '\t' => *output += "\\t",
                ..' ' | '<' | '>' | '&' | '\u{2028}' | '\u{2029}' => {
                    *output += &format!("\\u{:04x}", u32::from(character));
                }
                _ => output.push(character),
            }
        }
        *output += &"\\ufffd".repeat(chunk.invalid().len());
    }
    output.push('"');
}
