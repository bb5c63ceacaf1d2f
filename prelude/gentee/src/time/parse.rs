//! Reading a time that is written in a layout.

use std::ops::RangeInclusive;

use rustward_prelude::zoned_time::{moment_of, reading_at};
use rustward_prelude::{Gc, Result};

use super::layout::{Field, MONTHS, WEEKDAYS, name_like, offset_form, pieces, respelled};
use super::zone::{local_offset, zone};
use super::{Time, time_from_unix};
use crate::error::library_error;

/// Reads a time, in UTC unless the text names its zone, and gives it in the local zone.
#[doc(alias = "ParseTime")]
pub fn parse_time(layout: &str, text: &str) -> Result<Gc<Time>> {
    let refuse =
        |why: String| library_error(format_args!("parsing time {}{why}", quote(text.as_bytes())));
    let layout = respelled(layout);
    let mut reader = Reader { rest: text.as_bytes(), ..Reader::default() };
    let mut pieces = pieces(&layout);
    while let Some((spelling, field)) = pieces.next() {
        reader.read(spelling, field).map_err(|problem| match problem {
            Problem::OutOfRange(part) => refuse(format!(": {part} out of range")),
            Problem::Mismatch => {
                let [layout, rest, spelling] =
                    [layout.as_bytes(), reader.rest, spelling.as_bytes()].map(quote);
                refuse(format!(" as {layout}: cannot parse {rest} as {spelling}"))
            }
        })?;
        // Seconds may have a fraction that the layout does not mention.
        let mut later = pieces.clone().map(|(_, field)| field);
        if field == Field::Second
            && later.find(|&own| own != Field::Literal) != Some(Field::Fraction)
        {
            reader.skip_fraction();
        }
    }
    if !reader.rest.is_empty() {
        return Err(refuse(format!(": extra text: {}", quote(reader.rest))));
    }
    reader.moment().map(time_from_unix).map_err(|why| refuse(format!(": {why}")))
}

/// Go's time package has a way of quoting all its own.
fn quote(bytes: &[u8]) -> String {
    let escaped = bytes.iter().map(|&byte| match byte {
        b'"' | b'\\' => format!("\\{}", char::from(byte)),
        b' '..0x80 => char::from(byte).to_string(),
        _ => format!("\\x{byte:02x}"),
    });
    format!("\"{}\"", String::from_iter(escaped))
}

enum Problem {
    Mismatch,
    OutOfRange(&'static str),
}

type Reading<T = ()> = std::result::Result<T, Problem>;

/// After a mismatch, `rest` is what the error quotes: a field of fixed width has been passed.
#[derive(Default)]
struct Reader<'text> {
    rest: &'text [u8],
    year: i64,
    month: Option<i64>,
    day: Option<i64>,
    day_of_year: Option<i64>,
    hour: i64,
    minute: i64,
    second: i64,
    is_afternoon: Option<bool>,
    is_utc: bool,
    /// Seconds east of UTC.
    offset: Option<i64>,
    zone_name: &'text [u8],
}

impl<'text> Reader<'text> {
    fn read(&mut self, spelling: &str, field: Field) -> Reading {
        let least = if spelling.starts_with('0') { spelling.len() } else { 1 };
        for _ in spelling.matches('_').filter(|_| field != Field::Literal) {
            self.eat(" ");
        }
        match field {
            Field::Year => {
                require(self.rest.first().is_some_and(u8::is_ascii_digit))?;
                self.year = number(self.take(4)?)?;
            }
            Field::ShortYear => {
                let year = number(self.rest.get(..2).unwrap_or_default())?;
                self.take(2)?;
                self.year = year + if year >= 69 { 1900 } else { 2000 };
            }
            Field::MonthName => self.month = Some(self.name(spelling, &MONTHS)? + 1),
            Field::Month => self.month = Some(self.part(least, 1..=12, "month")?),
            Field::WeekdayName => _ = self.name(spelling, &WEEKDAYS)?,
            Field::Day => self.day = Some(self.digits(least, 2)?),
            Field::DayOfYear => self.day_of_year = Some(self.digits(least, 3)?),
            Field::Hour => self.hour = self.part(least, 0..=23, "hour")?,
            Field::ClockHour => self.hour = self.part(least, 0..=12, "hour")?,
            Field::Minute => self.minute = self.part(least, 0..=59, "minute")?,
            Field::Second => self.second = self.part(least, 0..=59, "second")?,
            Field::Fraction if spelling.ends_with('9') => self.skip_fraction(),
            Field::Fraction => match self.take(spelling.len())? {
                [b'.' | b',', digits @ ..] if number(&digits[..digits.len().min(9)])? < 0 => {
                    return Err(Problem::OutOfRange("fractional second"));
                }
                [b'.' | b',', ..] => {}
                _ => return Err(Problem::Mismatch),
            },
            Field::Meridiem => {
                let (word, morning) = (self.take(2)?, if spelling == "PM" { b"AM" } else { b"am" });
                require(word == morning || word == spelling.as_bytes())?;
                self.is_afternoon = Some(word != morning);
            }
            Field::ZoneName if self.eat("UTC") => self.is_utc = true,
            Field::ZoneName => self.zone_name = self.take(zone_name_length(self.rest)?)?,
            Field::Offset if spelling.starts_with('Z') && self.eat("Z") => self.is_utc = true,
            Field::Offset => self.offset = Some(self.read_offset(spelling)?),
            Field::Literal => self.literal(spelling)?,
        }
        Ok(())
    }

    fn eat(&mut self, text: impl AsRef<[u8]>) -> bool {
        self.rest.strip_prefix(text.as_ref()).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, length: usize) -> Reading<&'text [u8]> {
        self.rest.split_off(..length).ok_or(Problem::Mismatch)
    }

    /// Any run of spaces matches any other, and also the end of the text.
    fn literal(&mut self, text: &str) -> Reading {
        let mut previous = None;
        for byte in text.bytes() {
            if byte != b' ' {
                require(self.eat([byte]))?;
            } else if previous != Some(b' ') {
                require(matches!(self.rest, [] | [b' ', ..]))?;
                while self.eat(" ") {}
            }
            previous = Some(byte);
        }
        Ok(())
    }

    fn digits(&mut self, least: usize, most: usize) -> Reading<i64> {
        let length = count_digits(self.rest).min(most);
        require(length >= least)?;
        number(self.take(length)?)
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
        if let [b'.' | b',', rest @ ..] = self.rest
            && let length @ 1.. = count_digits(rest)
        {
            self.rest = &rest[length..];
        }
    }

    fn name(&mut self, spelling: &str, names: &[&'static str]) -> Reading<i64> {
        for (index, name) in (0..).zip(names) {
            let name = name_like(spelling, name).as_bytes();
            if self.rest.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name)) {
                return self.take(name.len()).map(|_| index);
            }
        }
        Err(Problem::Mismatch)
    }

    fn read_offset(&mut self, spelling: &str) -> Reading<i64> {
        let colon_fits = |(at, _)| self.rest.get(at) == Some(&b':');
        require(spelling.match_indices(':').all(colon_fits))?;
        let (text, (separator, _)) = (self.take(spelling.len())?, offset_form(spelling));
        let mut size = 0;
        for (part, unit) in text[1..].chunks(2 + separator.len()).zip([3600, 60, 1]) {
            size += number(&part[..2])? * unit;
        }
        require(matches!(text[0], b'+' | b'-'))?;
        Ok(if text[0] == b'-' { -size } else { size })
    }

    /// The month and the day, once all that was read of them agrees.
    fn date(&self) -> std::result::Result<[i64; 2], &'static str> {
        let settled = |month, day| {
            let start = moment_of([self.year, month, day, 0, 0, 0], zone(true));
            reading_at(start, zone(true)).fields
        };
        let Some(day_of_year) = self.day_of_year else {
            let [month, day] = [self.month, self.day].map(|part| part.unwrap_or(1));
            return if settled(month, day)[2] == day {
                Ok([month, day])
            } else {
                Err("day out of range")
            };
        };
        match settled(1, day_of_year) {
            [year, ..] if year != self.year => Err("day-of-year out of range"),
            [_, month, ..] if self.month.is_some_and(|given| given != month) => {
                Err("day-of-year does not match month")
            }
            [_, _, day, ..] if self.day.is_some_and(|given| given != day) => {
                Err("day-of-year does not match day")
            }
            [_, month, day, ..] => Ok([month, day]),
        }
    }

    /// The moment that was read, in seconds since 1970.
    fn moment(&self) -> std::result::Result<i64, &'static str> {
        let hour = match (self.is_afternoon, self.hour) {
            (Some(true), hour @ ..12) => hour + 12,
            (Some(false), 12) => 0,
            (_, hour) => hour,
        };
        let [month, day] = self.date()?;
        let clock = moment_of([self.year, month, day, hour, self.minute, self.second], zone(true));
        // Abbreviations are ambiguous, so only the local zone's own count as other than UTC.
        let named = || match String::from_utf8_lossy(self.zone_name).as_ref() {
            "" => None,
            name => local_offset(name, clock),
        };
        Ok(if self.is_utc { clock } else { clock - self.offset.or_else(named).unwrap_or(0) })
    }
}

fn require(holds: bool) -> Reading {
    if holds { Ok(()) } else { Err(Problem::Mismatch) }
}

fn count_digits(text: &[u8]) -> usize {
    text.iter().take_while(|byte| byte.is_ascii_digit()).count()
}

/// As in Go, a field of fixed width may hold a sign.
fn number(digits: &[u8]) -> Reading<i64> {
    String::from_utf8_lossy(digits).parse().map_err(|_| Problem::Mismatch)
}

/// Go knows a zone's name by its shape: `CET`, `CEST`, `GMT+3`, `-03`, and three odd ones.
fn zone_name_length(text: &[u8]) -> Reading<usize> {
    let signed_hours = |text: &[u8]| match text {
        [b'+' | b'-', rest @ ..] => {
            let digits = &rest[..count_digits(rest)];
            number(digits).and_then(|hours| require(hours <= 23)).map(|()| 1 + digits.len())
        }
        _ => Err(Problem::Mismatch),
    };
    require(text.len() >= 3)?;
    let capitals = text.iter().take_while(|byte| byte.is_ascii_uppercase()).count();
    match (text, &text[..capitals]) {
        ([b'C', b'h', b'S', b'T', ..] | [b'M', b'e', b'S', b'T', ..], _) => Ok(4),
        ([b'G', b'M', b'T', rest @ ..], _) => Ok(3 + signed_hours(rest).unwrap_or(0)),
        (_, [_, _, _] | [_, _, _, b'T'] | [_, _, _, _, b'T'] | b"WITA") => Ok(capitals),
        _ => signed_hours(text),
    }
}
