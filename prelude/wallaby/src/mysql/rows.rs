//! What the server sends, as a script's values.

use mysql_client::consts::ColumnType;
use mysql_client::prelude::Protocol;
use mysql_client::{Column, ResultSet, Row, Value as Cell};

use super::settings::Settings;
use crate::date::Date;
use crate::number::MAX_SAFE_INTEGER;
use crate::{Buffer, Object, Operators, Value};

/// The number of the character set that marks a column as bytes.
const BINARY: u16 = 63;

/// The result of a statement that gives no rows.
pub(super) fn summary<P: Protocol>(set: &ResultSet<'_, '_, '_, '_, P>) -> Value {
    let message = set.info_str();
    let changed = message.split("Changed: ").nth(1).and_then(|rest| rest.split(' ').next());
    let entries: [(&str, Value); 5] = [
        ("affectedRows", (set.affected_rows() as f64).into()),
        ("insertId", (set.last_insert_id().unwrap_or(0) as f64).into()),
        ("changedRows", changed.map_or(0.0, Operators::to_number).into()),
        ("warningCount", f64::from(set.warnings()).into()),
        ("message", message.as_ref().into()),
    ];
    Object::from_iter(entries.map(|(name, value)| (name.into(), value))).into()
}

pub(super) fn row_to_map(row: Row, settings: &Settings) -> Value {
    let columns = row.columns();
    let entries = columns.iter().zip(row.unwrap_raw()).map(|(column, cell)| {
        let value =
            cell.and_then(|cell| spelled(cell, column)).map(|bytes| cast(bytes, column, settings));
        (column.name_str().as_ref().into(), value.unwrap_or(Value::Blank))
    });
    Object::from_iter(entries).into()
}

/// A cell as the text protocol sends it, so that both protocols give the same values.
fn spelled(cell: Cell, column: &Column) -> Option<Vec<u8>> {
    let fraction = |micros: u32| match usize::from(column.decimals()) {
        digits @ 1..=6 => format!(".{micros:06}")[..=digits].to_owned(),
        _ => String::new(),
    };
    let text = match cell {
        Cell::NULL => return None,
        Cell::Bytes(bytes) => return Some(bytes),
        Cell::Int(number) => number.to_string(),
        Cell::UInt(number) => number.to_string(),
        Cell::Float(number) => number.to_string(),
        Cell::Double(number) => number.to_string(),
        Cell::Date(year, month, day, hour, minute, second, micros) => {
            let date = format!("{year:04}-{month:02}-{day:02}");
            match column.column_type() {
                ColumnType::MYSQL_TYPE_DATE => date,
                _ => format!("{date} {hour:02}:{minute:02}:{second:02}{}", fraction(micros)),
            }
        }
        Cell::Time(is_negative, days, hours, minute, second, micros) => {
            let (sign, hours) = (if is_negative { "-" } else { "" }, days * 24 + u32::from(hours));
            format!("{sign}{hours:02}:{minute:02}:{second:02}{}", fraction(micros))
        }
    };
    Some(text.into_bytes())
}

fn cast(bytes: Vec<u8>, column: &Column, settings: &Settings) -> Value {
    use ColumnType::*;

    let cell = Buffer(bytes);
    let date = |name: &str| {
        let text = cell.text();
        let moment = text.parse().ok().and_then(|civil| settings.zone.to_timestamp(civil).ok());
        moment
            .filter(|_| !settings.keeps_as_string(name))
            .map_or(text.into(), |moment| Date(moment).into())
    };
    match column.column_type() {
        MYSQL_TYPE_TIME | MYSQL_TYPE_JSON => cell.text().into(),
        MYSQL_TYPE_BIT => cell.into(),
        kind if kind.is_character_type() || kind == MYSQL_TYPE_GEOMETRY => {
            if column.character_set() == BINARY { cell.into() } else { cell.text().into() }
        }
        _ if !settings.casts_types => cell.text().into(),
        MYSQL_TYPE_DATE | MYSQL_TYPE_NEWDATE => date("DATE"),
        MYSQL_TYPE_DATETIME => date("DATETIME"),
        MYSQL_TYPE_TIMESTAMP => date("TIMESTAMP"),
        MYSQL_TYPE_LONGLONG | MYSQL_TYPE_DECIMAL | MYSQL_TYPE_NEWDECIMAL => {
            let number = cell.text().to_number();
            let is_string = settings.big_numbers_are_strings || number.abs() > MAX_SAFE_INTEGER;
            if settings.supports_big_numbers && is_string {
                cell.text().into()
            } else {
                number.into()
            }
        }
        kind if kind.is_numeric_type() => cell.text().to_number().into(),
        _ => cell.text().into(),
    }
}
