//! Text to dates.

use jiff::civil::{Date, Time};
use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Timestamp, ToSpan};

use super::tokens::{MONTHS, Token, WEEKDAYS, tokens};
use crate::conversions::leading_decimal;

/// The last two-digit year that counts as this century's.
const LAST_SHORT_YEAR: i64 = 68;

/// Reads ISO 8601 text. The zone applies only if the text has no offset.
pub(super) fn iso_8601(text: &str, zone: TimeZone) -> Option<Timestamp> {
    let text = text.trim();
    text.parse().ok().or_else(|| zone.to_timestamp(text.parse().ok()?).ok())
}

/// Reads text in a format. Separators need not match, and fields may be missing at the end.
pub(super) fn with_format(text: &str, format: &str, zone: TimeZone) -> Option<Timestamp> {
    let mut reader = Reader { rest: text, fields: Fields::default() };
    let mut has_field = false;
    for token in tokens(format) {
        match token {
            Token::Literal(literal) => {
                reader.rest = reader.rest.strip_prefix(literal).unwrap_or(reader.rest)
            }
            Token::Field { .. } if reader.rest.trim().is_empty() => break,
            Token::Field { letter, width, .. } => {
                reader.field(letter, width)?;
                has_field = true;
            }
        }
    }
    has_field.then(|| reader.fields.resolve(zone))?
}

/// `Z`, `+05:30`, `-0800` or `+01` at the start of the text, and what follows it.
pub(super) fn leading_offset(text: &str) -> Option<(Offset, &str)> {
    if let Some(rest) = text.strip_prefix('Z').or(text.strip_prefix("UTC")) {
        return Some((Offset::UTC, rest));
    }
    let sign = if text.starts_with('-') { -1 } else { 1 };
    let (hours, rest) = leading_number(text.strip_prefix(['+', '-'])?, 2)?;
    let (minutes, rest) =
        leading_number(rest.strip_prefix(':').unwrap_or(rest), 2).unwrap_or((0, rest));
    Some((
        Offset::from_seconds(i32::try_from(sign * (hours * 3600 + minutes * 60)).ok()?).ok()?,
        rest,
    ))
}

fn leading_number(text: &str, most_digits: usize) -> Option<(i64, &str)> {
    let count = text.bytes().take(most_digits).take_while(u8::is_ascii_digit).count();
    Some((text[..count].parse().ok()?, &text[count..]))
}

#[derive(Default)]
struct Fields {
    year: Option<i64>,
    month: Option<i64>,
    day: Option<i64>,
    day_of_year: Option<i64>,
    hour: i64,
    minute: i64,
    second: i64,
    millisecond: i64,
    is_afternoon: Option<bool>,
    offset: Option<Offset>,
    unix_milliseconds: Option<i64>,
}

impl Fields {
    /// Missing fields are today's if they are larger than all those given, and else the first.
    fn resolve(self, zone: TimeZone) -> Option<Timestamp> {
        if let Some(milliseconds) = self.unix_milliseconds {
            return Timestamp::from_millisecond(milliseconds).ok();
        }
        let zone = self.offset.map_or(zone, Offset::to_time_zone);
        let today = zone.to_datetime(Timestamp::now()).date();
        let year = self.year.unwrap_or(today.year().into());
        let month =
            self.month.unwrap_or(if self.year.is_some() { 1 } else { today.month().into() });
        let day = self.day.unwrap_or(if self.year.or(self.month).is_some() {
            1
        } else {
            today.day().into()
        });
        let mut date =
            Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()?;
        if let Some(day_of_year) = self.day_of_year {
            date = date.with().day_of_year(day_of_year.try_into().ok()?).build().ok()?;
        }

        let mut hour = match self.is_afternoon {
            Some(is_afternoon) if self.hour <= 12 => self.hour % 12 + 12 * i64::from(is_afternoon),
            _ => self.hour,
        };
        if (hour, self.minute, self.second, self.millisecond) == (24, 0, 0, 0) {
            (date, hour) = (date.checked_add(1.day()).ok()?, 0);
        }
        let time = Time::new(hour as i8, self.minute as i8, self.second as i8, 0).ok()?;
        let timestamp = zone.to_timestamp(date.to_datetime(time)).ok()?;
        timestamp.checked_add(SignedDuration::from_millis(self.millisecond)).ok()
    }
}

struct Reader<'text> {
    rest: &'text str,
    fields: Fields,
}

impl Reader<'_> {
    fn field(&mut self, letter: char, width: usize) -> Option<()> {
        match (letter, width) {
            ('Y', 2) => {
                let year = self.number(2)?;
                self.fields.year = Some(year + if year > LAST_SHORT_YEAR { 1900 } else { 2000 });
            }
            ('Y', _) => self.fields.year = Some(self.number(4)?),
            ('Q', _) => self.fields.month = Some(self.number(1)? * 3 - 2),
            ('M', 3..) => self.fields.month = Some(self.name(&MONTHS, 3)? + 1),
            ('M', _) => self.fields.month = Some(self.number(2)?),
            ('D', 3..) => self.fields.day_of_year = Some(self.number(3)?),
            ('D', _) => self.fields.day = Some(self.day()?),
            ('d', 2..) => drop(self.name(&WEEKDAYS, 2)?),
            ('d' | 'e' | 'E', _) => drop(self.number(1)?),
            ('H' | 'h', _) => self.fields.hour = self.number(2)?,
            ('k', _) => self.fields.hour = self.number(2)? % 24,
            ('m', _) => self.fields.minute = self.number(2)?,
            ('s', _) => self.fields.second = self.number(2)?,
            ('S', _) => self.fields.millisecond = self.fraction()?,
            ('A' | 'a', _) => self.fields.is_afternoon = Some(self.name(&["am", "pm"], 1)? == 1),
            ('Z', _) => {
                let (offset, rest) = leading_offset(self.rest.trim_start())?;
                (self.fields.offset, self.rest) = (Some(offset), rest);
            }
            ('X' | 'x', _) => {
                let (number, rest) = leading_decimal(self.rest.trim_start())?;
                let milliseconds = if letter == 'X' { number * 1000.0 } else { number };
                (self.fields.unix_milliseconds, self.rest) =
                    (Some(milliseconds.round() as i64), rest);
            }
            _ => return None,
        }
        Some(())
    }

    fn skip_to_digit(&mut self) {
        self.rest = self.rest.trim_start_matches(|next: char| !next.is_ascii_digit());
    }

    fn number(&mut self, most_digits: usize) -> Option<i64> {
        self.skip_to_digit();
        let (number, rest) = leading_number(self.rest, most_digits)?;
        self.rest = rest;
        Some(number)
    }

    /// A day of the month, with or without an ending such as `th`.
    fn day(&mut self) -> Option<i64> {
        let day = self.number(2)?;
        let mut endings = ["st", "nd", "rd", "th"].into_iter();
        self.rest = endings.find_map(|ending| self.rest.strip_prefix(ending)).unwrap_or(self.rest);
        Some(day)
    }

    /// The digits after a decimal point, as milliseconds.
    fn fraction(&mut self) -> Option<i64> {
        self.skip_to_digit();
        let length = self.rest.len();
        let digits = self.number(9)?;
        Some(digits * 1000 / 10_i64.pow((length - self.rest.len()) as u32))
    }

    /// The index of the name that the next word is, or begins with at least `shortest` letters.
    fn name(&mut self, names: &[&str], shortest: usize) -> Option<i64> {
        let start = self.rest.trim_start_matches(|next: char| !next.is_alphanumeric());
        self.rest = start.trim_start_matches(char::is_alphabetic);
        let word = start[..start.len() - self.rest.len()].to_lowercase();
        let is_meant =
            |name: &&str| word.len() >= shortest && name.to_lowercase().starts_with(&word);
        names.iter().position(is_meant).map(|index| index as i64)
    }
}
