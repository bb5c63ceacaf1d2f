//! Writing a time in a layout.

use rustward_prelude::Gc;
use rustward_prelude::zoned_time::{ClockReading, abbreviation_at};

use super::Time;
use super::layout::{Field, MONTHS, WEEKDAYS, name_like, offset_form, pieces, respelled};
use super::zone::zone;

/// The time written in a layout.
#[doc(alias = "Format")]
pub fn format_time(layout: &str, time: &Gc<Time>) -> String {
    let reading = time.reading();
    let shown = |(spelling, field)| show(time, &reading, spelling, field);
    pieces(&respelled(layout)).map(shown).collect()
}

/// The time as `YYYY-MM-DD HH:mm:ss`.
#[doc(alias = "str")]
pub fn time_to_text(time: &Gc<Time>) -> String {
    format_time("YYYY-MM-DD HH:mm:ss", time)
}

fn show(time: &Time, reading: &ClockReading, spelling: &str, field: Field) -> String {
    let [year, month, day, hour, minute, second] = reading.fields;
    let width = spelling.len();
    let number = |value: i64| match spelling.starts_with('_') {
        true => format!("{value:width$}"),
        false => format!("{value:0width$}"),
    };
    match field {
        Field::Year if year < 0 => format!("{year:05}"),
        Field::Year => number(year),
        Field::ShortYear => number(year.abs() % 100),
        Field::MonthName => name_like(spelling, MONTHS[month as usize - 1]).to_owned(),
        Field::Month => number(month),
        Field::WeekdayName => name_like(spelling, WEEKDAYS[reading.weekday]).to_owned(),
        Field::Day => number(day),
        Field::DayOfYear => number(reading.day_of_year),
        Field::Hour => number(hour),
        Field::ClockHour => number((hour + 11) % 12 + 1),
        Field::Minute => number(minute),
        Field::Second => number(second),
        // A time has no fraction of a second, and Go shows none finer than nanoseconds.
        Field::Fraction if spelling.ends_with('9') => String::new(),
        Field::Fraction => spelling[..width.min(10)].to_owned(),
        Field::Meridiem if hour < 12 => spelling.replace('P', "A").replace('p', "a"),
        Field::ZoneName => abbreviation_at(time.unix_seconds(), zone(time.utc.get())),
        Field::Offset => show_offset(reading.offset, spelling),
        Field::Meridiem | Field::Literal => spelling.to_owned(),
    }
}

fn show_offset(offset: i64, spelling: &str) -> String {
    if offset == 0 && spelling.starts_with('Z') {
        return "Z".to_owned();
    }
    let (separator, count) = offset_form(spelling);
    let size = offset.abs();
    let parts = [size / 3600, size / 60 % 60, size % 60].map(|part| format!("{part:02}"));
    format!("{}{}", if offset < 0 { '-' } else { '+' }, parts[..count].join(separator))
}
