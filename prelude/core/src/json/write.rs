//! Values to JSON text.

use crate::{CycleGuard, Decimal, Error, Result, Str, Value, shown, stack_is_low, utf16};

/// Keeps these visits apart from those of a printer that is writing JSON on its way.
const WRITING_JSON: usize = 1;

/// How a dialect's values become JSON. The defaults do as JavaScript does.
pub trait Style {
    /// What to write for a value: itself or a stand-in. `None` is left out of an object, and is
    /// `null` elsewhere, as is any function or native value that is passed through.
    fn prepare(&self, value: &Value) -> Result<Option<Value>> {
        Ok((!matches!(value, Value::Function(_))).then(|| value.clone()))
    }

    /// The name to write for a property with these flags; `None` leaves the property out.
    fn property_name(&self, key: &Value, _flags: u8) -> Result<Option<Str>> {
        Ok(match key {
            Value::Str(name) => Some(name.clone()),
            Value::Number(number) => Some(Str::of(Decimal(*number))),
            Value::Int(integer) => Some(Str::of(integer)),
            Value::Bool(flag) => Some(Str::of(flag)),
            _ => None,
        })
    }

    /// Appends a floating-point number.
    fn append_number(&self, number: f64, text: &mut Str) -> Result {
        if number.is_finite() {
            *text += Decimal(number)
        } else {
            *text += "null"
        }
        Ok(())
    }

    /// Appends a string, with its quotes.
    fn append_string(&self, string: &Str, text: &mut Str) {
        append_quoted(string, text);
    }

    /// The error for a value that contains itself.
    fn cycle_error(&self) -> Error {
        Error::new("a value that contains itself cannot be written as JSON")
    }
}

/// The default [`Style`].
pub struct Plain;

impl Style for Plain {}

/// The JSON for a value: on one line if `indent` is empty, and otherwise one member to a line.
pub fn write(value: &Value, indent: &str, style: &dyn Style) -> Result<Str> {
    let mut writer = Writer { style, indent, depth: 0, text: Str::new() };
    writer.value(value)?;
    Ok(writer.text)
}

/// Appends a string as a JSON literal.
pub fn append_quoted(string: &Str, text: &mut Str) {
    *text += '"';
    if string.is_utf8() {
        let mut rest = string.as_str();
        while let Some(index) =
            rest.bytes().position(|byte| byte < b' ' || byte == b'"' || byte == b'\\')
        {
            *text += &rest[..index];
            append_escaped(char::from(rest.as_bytes()[index]), text);
            rest = &rest[index + 1..];
        }
        *text += rest;
    } else {
        for decoded in char::decode_utf16(utf16::units(string)) {
            match decoded {
                Ok(character) => append_escaped(character, text),
                Err(half) => *text += shown(format_args!("\\u{:04x}", half.unpaired_surrogate())),
            }
        }
    }
    *text += '"';
}

fn append_escaped(character: char, text: &mut Str) {
    *text += match character {
        '"' => "\\\"",
        '\\' => "\\\\",
        '\u{8}' => "\\b",
        '\u{c}' => "\\f",
        '\n' => "\\n",
        '\r' => "\\r",
        '\t' => "\\t",
        '\0'..' ' => return *text += shown(format_args!("\\u{:04x}", u32::from(character))),
        _ => return *text += character,
    };
}

struct Writer<'call> {
    style: &'call dyn Style,
    indent: &'call str,
    depth: usize,
    text: Str,
}

impl Writer<'_> {
    fn value(&mut self, value: &Value) -> Result {
        let prepared = self.style.prepare(value)?.unwrap_or_default();
        self.prepared(value, &prepared)
    }

    /// A stand-in may be new each time, so it is the original that shows a cycle.
    fn prepared(&mut self, original: &Value, value: &Value) -> Result {
        match value {
            Value::Null | Value::Blank | Value::Function(_) | Value::Native(_) => {
                self.text += "null"
            }
            Value::Bool(flag) => self.text += shown(flag),
            Value::Int(integer) => self.text += shown(integer),
            Value::Number(number) => self.style.append_number(*number, &mut self.text)?,
            Value::Str(string) => self.style.append_string(string, &mut self.text),
            Value::List(list) => {
                let _guard = self.open('[', original.as_address().unwrap_or(list.address()))?;
                let mut count = 0;
                for item in list.items() {
                    self.start_member(&mut count);
                    self.value(&item)?;
                }
                self.close(']', count);
            }
            Value::Object(object) => {
                let _guard = self.open('{', original.as_address().unwrap_or(object.address()))?;
                let (mut count, mut cursor) = (0, 0);
                while let Some((key, property)) = object.next_property(&mut cursor) {
                    let Some(name) = self.style.property_name(&key, property.flags)? else {
                        continue;
                    };
                    let Some(member) = self.style.prepare(&property.value)? else { continue };
                    self.start_member(&mut count);
                    self.style.append_string(&name, &mut self.text);
                    self.text += if self.indent.is_empty() { ":" } else { ": " };
                    self.prepared(&property.value, &member)?;
                }
                self.close('}', count);
            }
        }
        Ok(())
    }

    fn open(&mut self, bracket: char, address: usize) -> Result<CycleGuard> {
        if stack_is_low() {
            return Err(Error::new("a value is nested too deeply to be written as JSON"));
        }
        self.text += bracket;
        self.depth += 1;
        CycleGuard::enter_pair(address, WRITING_JSON).ok_or_else(|| self.style.cycle_error())
    }

    fn start_member(&mut self, count: &mut usize) {
        if *count > 0 {
            self.text += ',';
        }
        *count += 1;
        self.new_line();
    }

    fn close(&mut self, bracket: char, count: usize) {
        self.depth -= 1;
        if count > 0 {
            self.new_line();
        }
        self.text += bracket;
    }

    fn new_line(&mut self) {
        if !self.indent.is_empty() {
            self.text += '\n';
            (0..self.depth).for_each(|_| self.text += self.indent);
        }
    }
}
