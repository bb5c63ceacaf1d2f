//! The parts of a statement, and its text.

use crate::conversions::userdata_text;
use crate::errors::{expected, failure};
use crate::{Buffer, List, Operators, Result, Str, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Select,
    Update,
    Delete,
    Insert,
}

enum Piece {
    Sql(String),
    Value(Value),
}

pub(super) struct Statement {
    kind: Kind,
    pub fields: Vec<String>,
    pub tables: Vec<String>,
    pub joins: Vec<String>,
    assignments: Vec<(Str, Value)>,
    /// The whole `WHERE` clause.
    conditions: Vec<Piece>,
    pub groups: Vec<String>,
    pub orders: Vec<String>,
    pub limit: Option<u64>,
    pub offset: Option<u64>,
}

impl Statement {
    pub(super) fn new(kind: Kind) -> Self {
        let [fields, tables, joins, groups, orders] = Default::default();
        let (assignments, conditions, limit, offset) = Default::default();
        Self { kind, fields, tables, joins, assignments, conditions, groups, orders, limit, offset }
    }

    pub(super) fn set(&mut self, column: Str, value: &Value) -> Result {
        let value = scalar(value)?;
        match self.assignments.iter_mut().find(|(name, _)| *name == column) {
            Some((_, earlier)) => *earlier = value,
            None => self.assignments.push((column, value)),
        }
        Ok(())
    }

    /// An array among the values becomes a list in parentheses, as `IN ?` needs.
    pub(super) fn require(&mut self, condition: &str, values: &[Value]) -> Result {
        let texts = split_at_placeholders(condition);
        if texts.len() != values.len() + 1 {
            let (places, given) = (texts.len() - 1, values.len());
            let message = format!("the condition has {places} `?`, but there are {given} values");
            return Err(failure("TypeError", message));
        }
        let sql = |text: &str| Piece::Sql(text.to_owned());
        let mut pieces = vec![sql(if self.conditions.is_empty() { " WHERE (" } else { " AND (" })];
        for (text, value) in texts.iter().zip(values) {
            pieces.push(sql(text));
            match value.as_list().map(List::to_vec) {
                None => pieces.push(Piece::Value(scalar(value)?)),
                Some(items) if items.is_empty() => pieces.push(sql("(NULL)")),
                Some(items) => {
                    for (index, item) in items.iter().enumerate() {
                        pieces.extend([
                            sql(if index == 0 { "(" } else { ", " }),
                            Piece::Value(scalar(item)?),
                        ]);
                    }
                    pieces.push(sql(")"));
                }
            }
        }
        self.conditions.extend(pieces.into_iter().chain([sql(texts[values.len()]), sql(")")]));
        Ok(())
    }

    pub(super) fn with_placeholders(&self) -> Result<(String, Vec<Value>)> {
        let mut values = Vec::new();
        let text = self.write(&mut |value| {
            values.push(value.clone());
            "?".to_owned()
        })?;
        Ok((text, values))
    }

    pub(super) fn with_literals(&self) -> Result<String> {
        self.write(&mut literal)
    }

    fn write(&self, spell: &mut dyn FnMut(&Value) -> String) -> Result<String> {
        let needs_values = matches!(self.kind, Kind::Update | Kind::Insert);
        if self.kind != Kind::Select && self.tables.is_empty() {
            return Err(failure("TypeError", "the statement has no table"));
        }
        if needs_values && self.assignments.is_empty() {
            return Err(failure("TypeError", "the statement sets no column"));
        }
        let (tables, joins) = (self.tables.join(", "), clause(" ", &self.joins, " "));
        let (columns, values): (Vec<&str>, Vec<String>) = (self.assignments.iter())
            .filter(|_| needs_values)
            .map(|(column, value)| (column.as_str(), spell(value)))
            .unzip();
        let mut sql = match self.kind {
            Kind::Select => {
                let fields =
                    if self.fields.is_empty() { "*".into() } else { self.fields.join(", ") };
                format!("SELECT {fields}{}{joins}", clause(" FROM ", &self.tables, ", "))
            }
            Kind::Update => {
                let pairs =
                    columns.iter().zip(values).map(|(name, value)| format!("{name} = {value}"));
                format!("UPDATE {tables}{joins} SET {}", Vec::from_iter(pairs).join(", "))
            }
            Kind::Delete => format!("DELETE FROM {tables}{joins}"),
            Kind::Insert => {
                format!(
                    "INSERT INTO {tables} ({}) VALUES ({})",
                    columns.join(", "),
                    values.join(", ")
                )
            }
        };
        for piece in &self.conditions {
            match piece {
                Piece::Sql(text) => sql += text,
                Piece::Value(value) => sql += &spell(value),
            }
        }
        sql += &clause(" GROUP BY ", &self.groups, ", ");
        sql += &clause(" ORDER BY ", &self.orders, ", ");
        // MySQL has no offset without a limit.
        sql.extend(
            self.limit.or(self.offset.and(Some(u64::MAX))).map(|rows| format!(" LIMIT {rows}")),
        );
        sql.extend(self.offset.map(|rows| format!(" OFFSET {rows}")));
        Ok(sql)
    }
}

fn clause(opening: &str, items: &[String], separator: &str) -> String {
    if items.is_empty() { String::new() } else { format!("{opening}{}", items.join(separator)) }
}

/// The text around each `?` that is not in quotes.
fn split_at_placeholders(sql: &str) -> Vec<&str> {
    let (mut quote, mut is_escaped) = (None, false);
    let is_placeholder = |character| {
        match character {
            _ if std::mem::take(&mut is_escaped) => {}
            '\\' => is_escaped = quote.is_some(),
            '\'' | '"' | '`' if quote.is_none() => quote = Some(character),
            _ if quote == Some(character) => quote = None,
            _ => return character == '?' && quote.is_none(),
        }
        false
    };
    sql.split(is_placeholder).collect()
}

fn scalar(value: &Value) -> Result<Value> {
    match value {
        Value::Null | Value::Blank => Ok(Value::Blank),
        Value::Number(number) if number.is_finite() => Ok(value.clone()),
        Value::Bool(_) | Value::Int(_) | Value::Str(_) => Ok(value.clone()),
        Value::Native(_) if userdata_text(value).is_some() => Ok(value.clone()),
        _ => Err(expected("a value that SQL has", value)),
    }
}

/// Quotes and backslashes are doubled, so no text can end its literal in any mode of the server.
fn literal(value: &Value) -> String {
    match (value, value.as_native()) {
        (_, Some(Buffer(bytes))) => {
            format!("X'{}'", String::from_iter(bytes.iter().map(|byte| format!("{byte:02x}"))))
        }
        (Value::Blank, _) => "NULL".to_owned(),
        (Value::Bool(_), _) => value.to_text().to_ascii_uppercase(),
        (Value::Int(_) | Value::Number(_), _) => value.to_text().to_string(),
        _ => format!("'{}'", value.to_text().replace('\\', r"\\").replace('\'', "''")),
    }
}
