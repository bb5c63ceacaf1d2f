//! Writes JSON.

use crate::internal::*;
use crate::numbers::writing::general;
use crate::objects::property::{self, call_if_present};
use crate::text::escape_letter;

static TO_JSON: Key = Key::new("$to_json");

/// The options of `JSON.to_str`. Each function is null, or takes a container, a key and a value.
pub(crate) struct Style<'a> {
    pub(crate) indent: Option<Str>,
    /// Says whether an item or a property is written.
    pub(crate) filter: &'a Value,
    /// Gives what is written in a value's place.
    pub(crate) map: &'a Value,
}

pub(crate) fn write(value: &Value, style: &Style) -> Result<Str> {
    let mut writer = Writer { style, text: Str::new(), depth: 0 };
    writer.value([Value::Null, Value::Null, value.clone()])?;
    Ok(writer.text)
}

struct Writer<'a> {
    style: &'a Style<'a>,
    text: Str,
    depth: usize,
}

impl Writer<'_> {
    fn value(&mut self, [container, key, mut value]: [Value; 3]) -> Result<()> {
        if !value.is_null() {
            value = call_if_present(&value, &TO_JSON, &[])?.unwrap_or(value);
            if !self.style.map.is_null() {
                value = self.style.map.call(&[container, key, value])?;
            }
        }
        match &value {
            Value::Null => self.text += "null",
            Value::Bool(_) => self.text += value.to_text()?,
            Value::Number(number) => self.number(*number),
            Value::Str(text) => self.string(text),
            Value::List(_) => self.container(&value, ['[', ']'])?,
            _ => self.container(&value, ['{', '}'])?,
        }
        Ok(())
    }

    fn number(&mut self, number: f64) {
        match number {
            f64::INFINITY => self.text += "Infinity",
            f64::NEG_INFINITY => self.text += "-Infinity",
            _ if number.is_nan() => self.text += "NaN",
            _ if number.fract() == 0.0 && number.abs() < 1e15 => self.text += shown(number),
            _ => self.text += general(number, 21),
        }
    }

    fn string(&mut self, text: &Str) {
        self.text += '"';
        for &byte in text.as_bytes() {
            match escape_letter(byte) {
                Some(letter) => self.text.push_bytes(&[b'\\', letter]),
                None => self.text.push_bytes(&[byte]),
            }
        }
        self.text += '"';
    }

    fn container(&mut self, container: &Value, [opening, closing]: [char; 2]) -> Result<()> {
        let _visit = visit(container.as_address().unwrap_or(0), "circular reference in JSON")?;
        self.text += opening;
        self.depth += 1;
        let mut is_empty = true;
        for key in property::keys(container)?.items() {
            let member = [container.clone(), key.clone(), container.get_at(&key)?];
            if !self.style.filter.is_null() && !self.style.filter.call(&member)?.is_truthy() {
                continue;
            }
            if !std::mem::take(&mut is_empty) {
                self.text += ',';
            }
            self.new_line();
            if container.as_list().is_none() {
                self.string(&key.to_text()?);
                self.text += if self.style.indent.is_some() { ": " } else { ":" };
            }
            self.value(member)?;
        }
        self.depth -= 1;
        if !is_empty {
            self.new_line();
        }
        self.text += closing;
        Ok(())
    }

    fn new_line(&mut self) {
        if let Some(indent) = &self.style.indent {
            self.text += '\n';
            (0..self.depth).for_each(|_| self.text += indent);
        }
    }
}
