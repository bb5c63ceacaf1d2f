//! A script's values on their way to the server: as bound parameters, or as SQL literals.

use mysql_client::Value as Cell;

use super::lexing::{Part, parts};
use super::settings::Settings;
use crate::conversions::entries_of;
use crate::date::Date;
use crate::errors::{expected, failure};
use crate::{Buffer, Operators, Result, Str, Value, exact_integer, stringify_json};

/// The protocol counts a statement's placeholders in 16 bits.
const MOST_PLACEHOLDERS: usize = u16::MAX as usize;

/// How one connection spells values.
pub(super) struct Quoting<'connection> {
    pub settings: &'connection Settings,
    /// False under the server's mode `NO_BACKSLASH_ESCAPES`.
    pub has_backslash_escapes: bool,
}

impl Quoting<'_> {
    /// The statement to prepare and the values to bind. An array takes a `?` for each element.
    pub(super) fn bind(&self, sql: &str, parameters: &[Value]) -> Result<(String, Vec<Cell>)> {
        let is_place = |part: &Part<'_>| matches!(part, Part::Value | Part::Name);
        let places = parts(sql, self.has_backslash_escapes).filter(is_place).count();
        if places != parameters.len() {
            let given = parameters.len();
            let message =
                format!("the statement has {places} `?`, but the array of parameters has {given}");
            return Err(failure("MysqlError", message));
        }
        let mut cells = Vec::new();
        let statement = self.filled(sql, parameters, &mut |value| {
            cells.push(self.cell(value)?);
            Ok("?".into())
        })?;
        if cells.len() <= MOST_PLACEHOLDERS {
            return Ok((statement, cells));
        }
        // Several statements would not fail or succeed as one, and only some kinds can be split.
        let mut literal = |value: &Value| Ok(format!(" {} ", inert(&self.cell(value)?)).into());
        Ok((self.filled(sql, parameters, &mut literal)?, Vec::new()))
    }

    fn filled(
        &self,
        sql: &str,
        parameters: &[Value],
        spell: &mut dyn FnMut(&Value) -> Result<Str>,
    ) -> Result<String> {
        let (mut statement, mut parameters) = (String::new(), parameters.iter());
        for part in parts(sql, self.has_backslash_escapes) {
            let mut next = || parameters.next().unwrap_or(&Value::Null);
            match part {
                Part::Code(text) | Part::Quoted(text) | Part::Comment(text) => statement += text,
                Part::Name => statement += &name(next()),
                Part::Value => statement += &spread(next(), spell)?,
            }
        }
        Ok(statement)
    }

    /// The statement with literals in it. A `?` for which there is no value stays.
    pub(super) fn format(&self, sql: &str, values: &[Value]) -> Result<Str> {
        let mut values = values.iter();
        let piece = |part| match part {
            Part::Code(text) | Part::Quoted(text) | Part::Comment(text) => Ok(Str::from(text)),
            Part::Name => Ok(values.next().map_or("??".into(), name)),
            Part::Value => values.next().map_or(Ok("?".into()), |value| self.literal(value)),
        };
        parts(sql, self.has_backslash_escapes).map(piece).collect()
    }

    /// The SQL for a value. A map becomes assignments, as in `UPDATE t SET ?`.
    pub(super) fn literal(&self, value: &Value) -> Result<Str> {
        let Some(map) = value.as_object().filter(|_| !self.settings.stringifies_maps) else {
            return spread(value, &mut |item| self.scalar(item));
        };
        let assignment =
            |(key, entry): &(Value, Value)| Ok(name(key) + " = " + self.scalar(entry)?);
        separated(entries_of(map).iter().map(assignment))
    }

    fn scalar(&self, value: &Value) -> Result<Str> {
        if let Some(Buffer(bytes)) = value.as_native() {
            return Ok(hexadecimal(bytes).into());
        }
        Ok(match self.cell(value)? {
            Cell::NULL => "NULL".into(),
            Cell::Bytes(text) => self.quoted(&String::from_utf8_lossy(&text)),
            _ => value.to_text(),
        })
    }

    fn quoted(&self, text: &str) -> Str {
        let escaped = text.chars().map(|character| match character {
            '\'' if !self.has_backslash_escapes => "''".into(),
            _ if !self.has_backslash_escapes => Str::from(character),
            '\0' => r"\0".into(),
            '\u{8}' => r"\b".into(),
            '\t' => r"\t".into(),
            '\n' => r"\n".into(),
            '\r' => r"\r".into(),
            '\u{1a}' => r"\Z".into(),
            '\'' | '"' | '\\' => Str::from('\\') + character,
            _ => character.into(),
        });
        Str::from('\'') + escaped.collect::<Str>() + '\''
    }

    /// A map is bound as its JSON: were it assignments, a value could change a statement's sense.
    fn cell(&self, value: &Value) -> Result<Cell> {
        if let Some(Date(moment)) = value.as_native() {
            let civil = self.settings.zone.to_datetime(*moment);
            return Ok(civil.strftime("%Y-%m-%d %H:%M:%S%.3f").to_string().into());
        }
        Ok(match (value, value.as_native()) {
            (_, Some(Buffer(bytes))) => bytes.clone().into(),
            (Value::Null | Value::Blank, _) => Cell::NULL,
            (Value::Bool(flag), _) => (*flag).into(),
            (Value::Number(number), _) if number.is_finite() => {
                exact_integer(*number).map_or(Cell::Double(*number), Cell::Int)
            }
            (Value::Number(_), _) => {
                return Err(failure("MysqlError", format_args!("SQL has no {}", value.to_text())));
            }
            (Value::Str(text), _) => text.as_str().into(),
            (Value::List(_) | Value::Object(_), _) => stringify_json(value)?.as_deref().into(),
            _ => return Err(expected("a value that SQL has", value)),
        })
    }
}

/// Spells a value, or the elements of an array, or an array of arrays as rows in parentheses.
fn spread(value: &Value, spell: &mut dyn FnMut(&Value) -> Result<Str>) -> Result<Str> {
    let Value::List(items) = value else {
        return spell(value);
    };
    separated(items.items().map(|item| match &item {
        Value::List(row) => {
            Ok(Str::from('(') + separated(row.items().map(|cell| spell(&cell)))? + ')')
        }
        _ => spell(&item),
    }))
}

fn separated(pieces: impl Iterator<Item = Result<Str>>) -> Result<Str> {
    let with_comma = |(index, piece): (usize, Result<Str>)| {
        Ok(Str::from(if index > 0 { ", " } else { "" }) + piece?)
    };
    pieces.enumerate().map(with_comma).collect()
}

/// A name in backticks; `a.b` is qualified, and an array is a list of names.
fn name(value: &Value) -> Str {
    let quoted = |one: Value| format!("`{}`", one.to_text().replace('`', "``").replace('.', "`.`"));
    let names = value.as_list().map_or_else(|| vec![value.clone()], |names| names.to_vec());
    Vec::from_iter(names.into_iter().map(quoted)).join(", ").into()
}

/// A parameter as a literal that no setting of the server can read as anything but one value.
fn inert(cell: &Cell) -> String {
    let is_harmless = |byte: &u8| byte.is_ascii_alphanumeric() || b" .,-_@".contains(byte);
    match cell {
        Cell::Bytes(bytes) if bytes.iter().all(is_harmless) => {
            format!("_utf8mb4'{}'", String::from_utf8_lossy(bytes))
        }
        Cell::Bytes(bytes) if str::from_utf8(bytes).is_ok() => {
            format!("_utf8mb4 {}", hexadecimal(bytes))
        }
        Cell::Bytes(bytes) => hexadecimal(bytes),
        Cell::Double(number) => format!("{number:e}"),
        other => other.as_sql(true),
    }
}

fn hexadecimal(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    format!("X'{}'", String::from_iter(digits.flat_map(|digit| char::from_digit(digit.into(), 16))))
}
