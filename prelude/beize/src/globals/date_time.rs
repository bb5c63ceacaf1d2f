//! `DateTime`.

use jiff::civil::Date;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Span, Timestamp, ZonedDateTime};

use crate::arguments::integer;
use crate::classes::LibraryClass;
use crate::errors::{failure, range_error};
use crate::{Result, Value, trace};

struct Moment {
    time: ZonedDateTime,
    /// Whether it was given with a zone, and is therefore in UTC rather than in local time.
    is_utc: bool,
}

trace!(Moment);

static CLASS: LibraryClass = LibraryClass {
    statics: &[
        ("now", |_| Ok(now())),
        ("parse", |given| parse(given.text(0)?)),
        ("fromMillisecondsSinceEpoch", |given| from_milliseconds_since_epoch(given.number(0)?)),
    ],
    getters: &[
        ("year", |this, _| part(this, ZonedDateTime::year)),
        ("month", |this, _| part(this, ZonedDateTime::month)),
        ("day", |this, _| part(this, ZonedDateTime::day)),
        ("weekday", |this, _| part(this, |time| time.weekday().to_monday_one_offset())),
        ("hour", |this, _| part(this, ZonedDateTime::hour)),
        ("minute", |this, _| part(this, ZonedDateTime::minute)),
        ("second", |this, _| part(this, ZonedDateTime::second)),
        ("millisecond", |this, _| part(this, ZonedDateTime::millisecond)),
        ("millisecondsSinceEpoch", |this, _| {
            part(this, |time| time.timestamp().as_millisecond() as f64)
        }),
        ("timeZoneOffset", |this, _| part(this, |time| time.offset().seconds() * 1000)),
        ("timeZoneName", |this, _| Ok(moment(this)?.time.strftime("%Z").to_string().into())),
        ("iso", |this, _| Ok(moment(this)?.iso().into())),
    ],
    text: Some(|this| moment(this).map(Moment::iso).unwrap_or_default().into()),
    ..LibraryClass::new("DateTime")
};

/// The class as a value.
#[doc(alias = "DateTime")]
pub fn global() -> Value {
    CLASS.value()
}

/// The present moment, in local time.
#[doc(alias = "DateTime.now")]
pub fn now() -> Value {
    CLASS.wrap(Moment { time: ZonedDateTime::now(), is_utc: false })
}

/// A moment after the start of 1970 in UTC, in local time.
#[doc(alias = "DateTime.fromMillisecondsSinceEpoch")]
pub fn from_milliseconds_since_epoch(milliseconds: f64) -> Result<Value> {
    let timestamp = Timestamp::from_millisecond(integer(milliseconds)?).map_err(range_error)?;
    Ok(CLASS.wrap(Moment { time: timestamp.to_zoned_datetime(TimeZone::system()), is_utc: false }))
}

/// Reads an ISO 8601 date with an optional time and zone. A part that is too large carries over.
#[doc(alias = "DateTime.parse")]
pub fn parse(text: &str) -> Result<Value> {
    let moment = Reader { rest: text }.moment();
    let moment = moment
        .ok_or_else(|| failure(format_args!("FormatException: Invalid date format {text}")))?;
    Ok(CLASS.wrap(moment))
}

fn moment(this: &Value) -> Result<&Moment> {
    CLASS.unwrap(this)
}

fn part<T: Into<f64>>(this: &Value, part: impl Fn(&ZonedDateTime) -> T) -> Result<Value> {
    Ok(Value::Number(part(&moment(this)?.time).into()))
}

impl Moment {
    fn iso(&self) -> String {
        let time = &self.time;
        let sign = if time.year() < 0 { "-" } else { "" };
        let fraction = if time.microsecond() == 0 { "%.3f" } else { "%.6f" };
        let zone = if self.is_utc { "Z" } else { "" };
        let (year, clock) = (time.year().abs(), time.strftime("%m-%dT%H:%M:%S"));
        format!("{sign}{year:04}-{clock}{}{zone}", time.strftime(fraction))
    }
}

/// Reads the forms that Beize accepts, which are looser than those of `jiff`.
struct Reader<'text> {
    rest: &'text str,
}

impl<'text> Reader<'text> {
    fn moment(mut self) -> Option<Moment> {
        let midnight = self.date()?.at(0, 0, 0, 0);
        let has_time = self.skip(&[' ', 'T']);
        let clock = if has_time { self.clock()? } else { SignedDuration::ZERO };
        let offset =
            if self.rest.is_empty() { None } else { Some(self.offset().filter(|_| has_time)?) };
        let zone = if offset.is_some() { TimeZone::UTC } else { TimeZone::system() };
        let time = midnight
            .checked_add(clock - offset.unwrap_or_default())
            .ok()?
            .to_zoned_datetime(zone)
            .ok()?;
        self.rest.is_empty().then_some(Moment { time, is_utc: offset.is_some() })
    }

    fn date(&mut self) -> Option<Date> {
        let sign = self.sign().unwrap_or(1);
        // Without hyphens, the year is what precedes the last four digits.
        let run = self.digits().len();
        let year = self.number(if run >= 8 { run - 4 } else { run.max(4) })?;
        let [month, day] = [self.pair('-')?, self.pair('-')?];
        let new_year = Date::new((sign * year).try_into().ok()?, 1, 1).ok()?;
        let month = new_year.checked_add(Span::new().months(month - 1)).ok()?;
        month.checked_add(Span::new().days(day - 1)).ok()
    }

    fn clock(&mut self) -> Option<SignedDuration> {
        let hours = self.number(2)?;
        let [minutes, seconds] = [self.pair(':'), self.pair(':')].map(Option::unwrap_or_default);
        let mut microseconds = 0;
        if self.skip(&['.', ',']) {
            let digits = self.digits();
            microseconds = format!("{digits:0<6.6}").parse().ok()?;
            self.rest = &self.rest[digits.len()..];
        }
        let seconds = SignedDuration::from_secs((hours * 60 + minutes) * 60 + seconds);
        Some(seconds + SignedDuration::from_micros(microseconds))
    }

    fn offset(&mut self) -> Option<SignedDuration> {
        self.skip(&[' ']);
        if self.skip(&['Z', 'z']) {
            return Some(SignedDuration::ZERO);
        }
        let (sign, hours) = (self.sign()?, self.number(2)?);
        Some(SignedDuration::from_mins(sign * (hours * 60 + self.pair(':').unwrap_or_default())))
    }

    fn sign(&mut self) -> Option<i64> {
        if self.skip(&['-']) { Some(-1) } else { self.skip(&['+']).then_some(1) }
    }

    /// Two digits after an optional separator.
    fn pair(&mut self, separator: char) -> Option<i64> {
        self.skip(&[separator]);
        self.number(2)
    }

    fn number(&mut self, length: usize) -> Option<i64> {
        let number = self.digits().get(..length)?.parse().ok()?;
        self.rest = &self.rest[length..];
        Some(number)
    }

    fn digits(&self) -> &'text str {
        &self.rest[..self.rest.bytes().take_while(u8::is_ascii_digit).count()]
    }

    fn skip(&mut self, characters: &[char]) -> bool {
        self.rest.strip_prefix(characters).map(|rest| self.rest = rest).is_some()
    }
}
