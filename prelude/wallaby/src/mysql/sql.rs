//! A script's values on their way to the server: as bound parameters, or as SQL literals.

use mysql_client::Value as Cell;

use super::settings::Settings;
use crate::conversions::entries_of;
use crate::date::Date;
use crate::errors::{expected, failure};
use crate::{Buffer, Operators, Result, Str, Value, exact_integer, shown, stringify_json};

/// How one connection spells values.
pub(super) struct Quoting<'connection> {
    pub settings: &'connection Settings,
    /// False under the server's mode `NO_BACKSLASH_ESCAPES`.
    pub has_backslash_escapes: bool,
}

/// A part of a statement.
#[derive(Debug, PartialEq)]
enum Part<'sql> {
    Text(&'sql str),
    /// `?`
    Value,
    /// `??`
    Name,
}

impl Quoting<'_> {
    /// The statement to prepare and the values to bind. An array takes a `?` for each element.
    pub(super) fn bind(&self, sql: &str, parameters: &[Value]) -> Result<(String, Vec<Cell>)> {
        let (mut statement, mut cells) = (String::new(), Vec::new());
        let parts = parts(sql, self.has_backslash_escapes);
        let places = parts.iter().filter(|part| !matches!(part, Part::Text(_))).count();
        if places != parameters.len() {
            let given = parameters.len();
            let message =
                format!("the statement has {places} `?`, but the array of parameters has {given}");
            return Err(failure("MysqlError", message));
        }
        let mut parameters = parameters.iter();
        let mut placeholder = |value: &Value| {
            cells.push(self.cell(value)?);
            Ok("?".into())
        };
        for part in parts {
            let mut next = || parameters.next().unwrap_or(&Value::Null);
            match part {
                Part::Text(text) => statement += text,
                Part::Name => statement += &name(next()),
                Part::Value => statement += &spread(next(), &mut placeholder)?,
            }
        }
        Ok((statement, cells))
    }

    /// The statement with literals in it. A `?` for which there is no value stays.
    pub(super) fn format(&self, sql: &str, values: &[Value]) -> Result<Str> {
        let mut values = values.iter();
        let piece = |part| match part {
            Part::Text(text) => Ok(Str::from(text)),
            Part::Name => Ok(values.next().map_or("??".into(), name)),
            Part::Value => values.next().map_or(Ok("?".into()), |value| self.literal(value)),
        };
        parts(sql, self.has_backslash_escapes).into_iter().map(piece).collect()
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
            let digit_pair = |text: Str, byte| text + shown(format_args!("{byte:02x}"));
            return Ok(bytes.iter().fold(Str::from("X'"), digit_pair) + '\'');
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

/// Splits a statement at the question marks that are outside its quotes and comments.
fn parts(mut sql: &str, has_backslash_escapes: bool) -> Vec<Part<'_>> {
    let mut parts = Vec::new();
    while let Some(first) = sql.chars().next() {
        let past = |end: &str| sql[1..].find(end).map_or(sql.len(), |at| 1 + at + end.len());
        let is_dashes =
            sql.strip_prefix("--").is_some_and(|rest| rest.starts_with(char::is_whitespace));
        let length = match first {
            '?' if sql.starts_with("??") => 2,
            '\'' | '"' => quoted_length(sql, has_backslash_escapes),
            '`' => past("`"),
            '/' if sql.starts_with("/*") => past("*/"),
            _ if first == '#' || is_dashes => past("\n"),
            _ => first.len_utf8(),
        };
        let (text, rest) = sql.split_at(length);
        parts.push(match text {
            "?" => Part::Value,
            "??" => Part::Name,
            _ => Part::Text(text),
        });
        sql = rest;
    }
    parts
}

fn quoted_length(sql: &str, has_backslash_escapes: bool) -> usize {
    let mut characters = sql.char_indices();
    let quote = characters.next().map(|(_, quote)| quote);
    while let Some((offset, character)) = characters.next() {
        if Some(character) == quote {
            return offset + 1;
        }
        if character == '\\' && has_backslash_escapes {
            characters.next();
        }
    }
    sql.len()
}

#[cfg(test)]
mod tests {
    use super::{Part, parts};

    #[test]
    fn a_question_mark_in_quotes_or_a_comment_is_text() {
        let sql = "'a\\'?' \"?\" `?` /* ? */ ? -- ?\n ?? # ?";
        let places = parts(sql, true).into_iter().filter(|part| !matches!(part, Part::Text(_)));
        assert_eq!(Vec::from_iter(places), [Part::Value, Part::Name]);
    }
}
