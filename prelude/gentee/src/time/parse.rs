//! Reading a time that is written in a layout.

use std::ops::RangeInclusive;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use rustward_prelude::{Gc, Result};

use super::layout::{Field, MONTHS, WEEKDAYS, name_like, pieces, respelled};
use super::{Time, days_in_month, time_from_unix};
use crate::error::library_error;
use crate::format::quoted;

/// Reads a time, in UTC unless the text names its zone, and gives it in the local zone.
#[doc(alias = "ParseTime")]
pub fn parse_time(layout: &str, text: &str) -> Result<Gc<Time>> {
    let quote = |text: &str| quoted(text.as_bytes(), '"');
    let refuse = |why: String| library_error(format_args!("parsing time {}{why}", quote(text)));
    let layout = respelled(layout);
    let time = Gc::new(Time::of([0, 1, 1, 0, 0, 0], true));
    let mut reader = Reader { rest: text, time, afternoon: None, offset: None, zone_name: "" };
    for (spelling, field) in pieces(&layout) {
        let rest = reader.rest;
        reader.read(spelling, field).map_err(|problem| match problem {
            Problem::OutOfRange(part) => refuse(format!(": {part} out of range")),
            Problem::Mismatch => {
                let [layout, rest, spelling] = [&*layout, rest, spelling].map(quote);
                refuse(format!(" as {layout}: cannot parse {rest} as {spelling}"))
            }
        })?;
    }
    if !reader.rest.is_empty() {
        return Err(refuse(format!(": extra text: {}", quote(reader.rest))));
    }
    if !(1..=days_in_month(&reader.time)).contains(&reader.time.day.get()) {
        return Err(refuse(": day out of range".to_owned()));
    }
    Ok(time_from_unix(reader.finish()))
}

enum Problem {
    Mismatch,
    OutOfRange(&'static str),
}

struct Reader<'a> {
    rest: &'a str,
    time: Gc<Time>,
    afternoon: Option<bool>,
    /// Seconds east of UTC.
    offset: Option<i64>,
    zone_name: &'a str,
}

type Reading<T = ()> = std::result::Result<T, Problem>;

impl<'a> Reader<'a> {
    fn read(&mut self, spelling: &str, field: Field) -> Reading {
        let time = self.time.clone();
        let least = if spelling.starts_with('0') { 2 } else { 1 };
        match field {
            Field::Year => time.year.set(self.digits(4, 4)?),
            Field::ShortYear => {
                let year = self.digits(2, 2)?;
                time.year.set(year + if year >= 69 { 1900 } else { 2000 });
            }
            Field::MonthName => time.month.set(self.name(spelling, &MONTHS)? + 1),
            Field::Month => time.month.set(self.part(least, 1..=12, "month")?),
            Field::WeekdayName => _ = self.name(spelling, &WEEKDAYS)?,
            Field::Day => time.day.set(self.digits(least, 2)?),
            Field::Hour => time.hour.set(self.part(least, 0..=23, "hour")?),
            Field::ClockHour => time.hour.set(self.part(least, 0..=12, "hour")?),
            Field::Minute => time.minute.set(self.part(least, 0..=59, "minute")?),
            Field::Second => {
                time.second.set(self.part(least, 0..=59, "second")?);
                self.skip_fraction();
            }
            Field::Meridiem => {
                let morning = self.eat(if spelling == "PM" { "AM" } else { "am" });
                self.expect(if morning { "" } else { spelling })?;
                self.afternoon = Some(!morning);
            }
            Field::ZoneName => self.zone_name = self.run(3, 5, u8::is_ascii_uppercase)?,
            Field::Offset => self.offset = Some(self.read_offset(spelling)?),
            Field::Literal => self.literal(spelling)?,
        }
        Ok(())
    }

    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, text: &str) -> Reading {
        if self.eat(text) { Ok(()) } else { Err(Problem::Mismatch) }
    }

    /// Any run of spaces matches any other.
    fn literal(&mut self, text: &str) -> Reading {
        for (index, word) in text.split(' ').enumerate() {
            if index > 0 {
                self.rest = self.rest.trim_start_matches(' ');
            }
            self.expect(word)?;
        }
        Ok(())
    }

    fn run(&mut self, least: usize, most: usize, belongs: fn(&u8) -> bool) -> Reading<&'a str> {
        let length = self.rest.bytes().take(most).take_while(belongs).count();
        let (run, rest) = self.rest.split_at(length);
        self.rest = rest;
        if length < least { Err(Problem::Mismatch) } else { Ok(run) }
    }

    fn digits(&mut self, least: usize, most: usize) -> Reading<i64> {
        self.run(least, most, u8::is_ascii_digit)?.parse().map_err(|_| Problem::Mismatch)
    }

    fn part(
        &mut self,
        least: usize,
        range: RangeInclusive<i64>,
        name: &'static str,
    ) -> Reading<i64> {
        let number = self.digits(least, 2)?;
        if range.contains(&number) { Ok(number) } else { Err(Problem::OutOfRange(name)) }
    }

    fn skip_fraction(&mut self) {
        if let [b'.' | b',', b'0'..=b'9', ..] = self.rest.as_bytes() {
            self.rest = self.rest[1..].trim_start_matches(|symbol: char| symbol.is_ascii_digit());
        }
    }

    fn name(&mut self, spelling: &str, names: &[&'static str]) -> Reading<i64> {
        for (index, name) in (0..).zip(names) {
            let name = name_like(spelling, name);
            if self.rest.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name)) {
                self.rest = &self.rest[name.len()..];
                return Ok(index);
            }
        }
        Err(Problem::Mismatch)
    }

    fn read_offset(&mut self, spelling: &str) -> Reading<i64> {
        if spelling.starts_with('Z') && self.eat("Z") {
            return Ok(0);
        }
        let sign = if self.eat("-") { -1 } else { self.expect("+").map(|()| 1)? };
        let hours = self.digits(2, 2)?;
        self.expect(if spelling.contains(':') { ":" } else { "" })?;
        let minutes = if spelling.ends_with("00") { self.digits(2, 2)? } else { 0 };
        Ok(sign * (hours * 60 + minutes) * 60)
    }

    /// The moment that was read, in seconds since 1970.
    fn finish(self) -> i64 {
        match (self.afternoon, self.time.hour.get()) {
            (Some(true), hour @ ..12) => self.time.hour.set(hour + 12),
            (Some(false), 12) => self.time.hour.set(0),
            _ => {}
        }
        let seconds = self.time.unix_seconds();
        seconds - self.offset.or_else(|| local_offset(self.zone_name, seconds)).unwrap_or(0)
    }
}

/// Abbreviations are ambiguous, so only the local zone's own counts as other than UTC.
fn local_offset(zone_name: &str, seconds: i64) -> Option<i64> {
    let moment = Timestamp::from_second(seconds).ok()?.to_zoned_datetime(TimeZone::system());
    (moment.strftime("%Z").to_string() == zone_name).then(|| moment.offset().seconds().into())
}
