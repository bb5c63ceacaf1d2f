//! Between the fields of a `time` and the moment they name.

use jiff::civil::Date;
use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};
use rustward_prelude::{Gc, Slot};

use super::Time;

const EPOCH: Date = Date::constant(1970, 1, 1);

/// The moment so many seconds after 1970 began, kept within the years -9999 to 9999.
fn timestamp(seconds: i64) -> Timestamp {
    let bound = if seconds < 0 { Timestamp::MIN } else { Timestamp::MAX };
    Timestamp::from_second(seconds).unwrap_or(bound)
}

fn zone(utc: bool) -> TimeZone {
    if utc { TimeZone::UTC } else { TimeZone::system() }
}

fn first_of_month(year: i64, month: i64) -> Date {
    let months = year.saturating_mul(12).saturating_add(month).saturating_sub(1);
    let year = months.div_euclid(12).clamp(-9999, 9999) as i16;
    Date::new(year, months.rem_euclid(12) as i8 + 1, 1).unwrap_or(Date::MIN)
}

impl Time {
    pub(super) fn of([year, month, day, hour, minute, second]: [i64; 6], utc: bool) -> Self {
        Self {
            year: Slot::new(year),
            month: Slot::new(month),
            day: Slot::new(day),
            hour: Slot::new(hour),
            minute: Slot::new(minute),
            second: Slot::new(second),
            utc: Slot::new(utc),
        }
    }

    fn at(seconds: i64, utc: bool) -> Gc<Self> {
        let moment = timestamp(seconds).to_zoned_datetime(zone(utc));
        let [month, day, hour, minute, second] =
            [moment.month(), moment.day(), moment.hour(), moment.minute(), moment.second()]
                .map(i64::from);
        Gc::new(Self::of([moment.year().into(), month, day, hour, minute, second], utc))
    }

    pub(super) fn zoned(&self) -> ZonedDateTime {
        let seconds = [(24, &self.hour), (60, &self.minute), (60, &self.second)]
            .into_iter()
            .fold(self.day.get().saturating_sub(1), |total, (scale, field)| {
                total.saturating_mul(scale).saturating_add(field.get())
            });
        let start = first_of_month(self.year.get(), self.month.get());
        let wall = start.duration_since(EPOCH).as_secs().saturating_add(seconds);
        let zone = zone(self.utc.get());
        let less_offset =
            |guess: i64| wall.saturating_sub(zone.to_offset(timestamp(guess)).seconds().into());
        // Guessing twice settles an hour that the zone skips or repeats in the way that Go does.
        timestamp(less_offset(less_offset(wall))).to_zoned_datetime(zone)
    }

    pub(crate) fn unix_seconds(&self) -> i64 {
        self.zoned().timestamp().as_second()
    }
}

/// The current local time.
#[doc(alias = "Now")]
pub fn now() -> Gc<Time> {
    time_from_unix(Timestamp::now().as_second())
}

/// The local time so many seconds after the start of 1970 in UTC.
#[doc(alias = "time")]
pub fn time_from_unix(seconds: i64) -> Gc<Time> {
    Time::at(seconds, false)
}

/// The seconds since the start of 1970 in UTC.
#[doc(alias = "int")]
pub fn time_to_unix(time: &Gc<Time>) -> i64 {
    time.unix_seconds()
}

/// The start of a day in the local zone.
#[doc(alias = "Date")]
pub fn date(year: i64, month: i64, day: i64) -> Gc<Time> {
    date_time(year, month, day, 0, 0, 0)
}

/// A moment in the local zone.
#[doc(alias = "DateTime")]
pub fn date_time(year: i64, month: i64, day: i64, hour: i64, minute: i64, second: i64) -> Gc<Time> {
    time_from_unix(Time::of([year, month, day, hour, minute, second], false).unix_seconds())
}

/// The same moment in UTC.
#[doc(alias = "UTC")]
pub fn to_utc(time: &Gc<Time>) -> Gc<Time> {
    Time::at(time.unix_seconds(), true)
}

/// The moment so many hours later.
#[doc(alias = "AddHours")]
pub fn add_hours(time: &Gc<Time>, hours: i64) -> Gc<Time> {
    Time::at(time.unix_seconds().saturating_add(hours.saturating_mul(3600)), time.utc.get())
}

/// How many days the month has.
#[doc(alias = "Days")]
pub fn days_in_month(time: &Gc<Time>) -> i64 {
    first_of_month(time.year.get(), time.month.get()).days_in_month().into()
}

/// The day of the week; Sunday is 0.
#[doc(alias = "Weekday")]
pub fn weekday(time: &Gc<Time>) -> i64 {
    time.zoned().weekday().to_sunday_zero_offset().into()
}

/// The day of the year, from 1.
#[doc(alias = "YearDay")]
pub fn day_of_year(time: &Gc<Time>) -> i64 {
    time.zoned().day_of_year().into()
}

/// Whether both name the same moment.
#[doc(alias = "Equal")]
pub fn is_same_time(left: &Gc<Time>, right: &Gc<Time>) -> bool {
    left.unix_seconds() == right.unix_seconds()
}

/// Whether `left` is earlier.
#[doc(alias = "Less")]
pub fn is_before(left: &Gc<Time>, right: &Gc<Time>) -> bool {
    left.unix_seconds() < right.unix_seconds()
}

/// Whether `left` is later.
#[doc(alias = "Greater")]
pub fn is_after(left: &Gc<Time>, right: &Gc<Time>) -> bool {
    is_before(right, left)
}
