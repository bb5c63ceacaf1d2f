//! `std.date`. Without a time zone, a function uses that of the system.

mod formatting;
mod parsing;
mod tokens;
mod weeks;

use std::fmt;

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};

use crate::errors::{expected, range_error};
use crate::{Native, Operators, Result, Str, Value, trace};
use weeks::WeekRule;

/// A moment in time, to the millisecond.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Date(pub Timestamp);

trace!(Date);

impl Date {
    pub(crate) fn milliseconds(&self) -> f64 {
        self.0.as_millisecond() as f64
    }
}

impl fmt::Display for Date {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:.3}", self.0)
    }
}

impl From<Date> for Value {
    fn from(date: Date) -> Self {
        Native::new(date).into()
    }
}

/// A zone by its IANA name or by its offset, such as `+05:30`.
pub(crate) fn time_zone(name: Option<&str>) -> Result<TimeZone> {
    let Some(name) = name.filter(|name| *name != "local") else {
        return Ok(TimeZone::system());
    };
    let fixed = parsing::leading_offset(name).filter(|(_, rest)| rest.is_empty());
    let zone = fixed.map(|(offset, _)| offset.to_time_zone()).or_else(|| TimeZone::get(name).ok());
    zone.ok_or_else(|| range_error(format_args!("`{name}` is not a known time zone")))
}

fn timestamp(date: &Value) -> Result<Timestamp> {
    date.as_native().map(|Date(timestamp)| *timestamp).ok_or_else(|| expected("a date", date))
}

fn local(date: &Value, zone: Option<Str>) -> Result<ZonedDateTime> {
    Ok(timestamp(date)?.to_zoned_datetime(time_zone(zone.as_deref())?))
}

/// The date this many milliseconds after the start of 1970; by default, now.
#[doc(alias = "std.date.from_number")]
pub fn from_number(milliseconds: Option<f64>) -> Result<Value> {
    let milliseconds = milliseconds.unwrap_or_else(|| Date(Timestamp::now()).milliseconds());
    let timestamp =
        Timestamp::from_millisecond(milliseconds as i64).ok().filter(|_| !milliseconds.is_nan());
    let invalid =
        || range_error(format_args!("{} is not the time of any date", milliseconds.to_text()));
    Ok(Date(timestamp.ok_or_else(invalid)?).into())
}

/// The date that text spells in a format; by default, that of ISO 8601.
#[doc(alias = "std.date.from_string")]
pub fn from_string(subject: &str, format: Option<Str>, zone: Option<Str>) -> Result<Value> {
    let zone = time_zone(zone.as_deref())?;
    let timestamp = match &format {
        Some(format) => parsing::with_format(subject, format, zone),
        None => parsing::iso_8601(subject, zone),
    };
    let format = format.as_deref().unwrap_or("ISO 8601");
    let invalid = || range_error(format_args!("`{subject}` is not a date in the format {format}"));
    from_number(Some(Date(timestamp.ok_or_else(invalid)?).milliseconds()))
}

/// The milliseconds since the start of 1970.
#[doc(alias = "std.date.value_of")]
pub fn value_of(date: &Value) -> Result<f64> {
    Ok(Date(timestamp(date)?).milliseconds())
}

/// The date as text in a format; by default, that of ISO 8601.
#[doc(alias = "std.date.format")]
pub fn format(date: &Value, format: Option<Str>, zone: Option<Str>) -> Result<Str> {
    let format = format.as_deref().unwrap_or("YYYY-MM-DDTHH:mm:ssZ");
    Ok(formatting::with_format(&local(date, zone)?, format))
}

/// How far off the date is, in words such as `3 hours ago`.
#[doc(alias = "std.date.from_now")]
pub fn from_now(date: &Value) -> Result<Str> {
    let seconds = timestamp(date)?.duration_since(Timestamp::now()).as_secs_f64();
    let distance = formatting::in_words(seconds.abs());
    Ok(if seconds > 0.0 { Str::from("in ") + distance } else { Str::from(distance) + " ago" })
}

/// The millisecond of the second.
#[doc(alias("std.date.milliseconds", "std.date.millisecond"))]
pub fn milliseconds(date: &Value, zone: Option<Str>) -> Result<f64> {
    Ok(local(date, zone)?.millisecond().into())
}

/// The second of the minute.
#[doc(alias("std.date.seconds", "std.date.second"))]
pub fn seconds(date: &Value, zone: Option<Str>) -> Result<f64> {
    Ok(local(date, zone)?.second().into())
}

/// The minute of the hour.
#[doc(alias("std.date.minutes", "std.date.minute"))]
pub fn minutes(date: &Value, zone: Option<Str>) -> Result<f64> {
    Ok(local(date, zone)?.minute().into())
}

/// The hour of the day, from 0 to 23.
#[doc(alias("std.date.hours", "std.date.hour"))]
pub fn hours(date: &Value, zone: Option<Str>) -> Result<f64> {
    Ok(local(date, zone)?.hour().into())
}

/// The day of the month, from 1.
#[doc(alias("std.date.dates", "std.date.date"))]
pub fn dates(date: &Value, zone: Option<Str>) -> Result<f64> {
    Ok(local(date, zone)?.day().into())
}

/// The day of the week, from 0 for Sunday.
#[doc(alias("std.date.days", "std.date.day"))]
pub fn days(date: &Value, zone: Option<Str>) -> Result<f64> {
    Ok(local(date, zone)?.weekday().to_sunday_zero_offset().into())
}

/// The day of the year, from 1.
#[doc(alias = "std.date.day_of_year")]
pub fn day_of_year(date: &Value, zone: Option<Str>) -> Result<f64> {
    Ok(local(date, zone)?.day_of_year().into())
}

/// The week of the year. Weeks start on Sunday, and the first holds 1 January.
#[doc(alias("std.date.weeks", "std.date.week"))]
pub fn weeks(date: &Value, zone: Option<Str>) -> Result<f64> {
    Ok(WeekRule::SUNDAY.week(local(date, zone)?.date()).number.into())
}

/// The year that the date's week counts towards.
#[doc(alias = "std.date.week_year")]
pub fn week_year(date: &Value, zone: Option<Str>) -> Result<f64> {
    Ok(WeekRule::SUNDAY.week(local(date, zone)?.date()).year.into())
}

/// The number of weeks in the date's year.
#[doc(alias = "std.date.weeks_in_year")]
pub fn weeks_in_year(date: &Value, zone: Option<Str>) -> Result<f64> {
    Ok(WeekRule::SUNDAY.weeks_in_year(local(date, zone)?.date()).into())
}

/// The month, from 0 for January.
#[doc(alias("std.date.months", "std.date.month"))]
pub fn months(date: &Value, zone: Option<Str>) -> Result<f64> {
    Ok((local(date, zone)?.month() - 1).into())
}

/// The quarter of the year, from 1.
#[doc(alias("std.date.quarter", "std.date.quarters"))]
pub fn quarter(date: &Value, zone: Option<Str>) -> Result<f64> {
    Ok(((local(date, zone)?.month() + 2) / 3).into())
}

/// The year.
#[doc(alias("std.date.years", "std.date.year"))]
pub fn years(date: &Value, zone: Option<Str>) -> Result<f64> {
    Ok(local(date, zone)?.year().into())
}
