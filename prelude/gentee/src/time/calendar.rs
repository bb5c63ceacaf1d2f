//! Between the fields of a `time` and the moment they name.

use jiff::Timestamp;
use rustward_prelude::zoned_time::{ClockReading, moment_of, reading_at};
use rustward_prelude::{Gc, Slot};

use super::Time;
use super::zone::zone;

impl Time {
    pub(crate) fn of(fields: [i64; 6], utc: bool) -> Self {
        let [year, month, day, hour, minute, second] = fields.map(Slot::new);
        Self { year, month, day, hour, minute, second, utc: Slot::new(utc) }
    }

    pub(crate) fn at(seconds: i64, utc: bool) -> Gc<Self> {
        Gc::new(Self::of(reading_at(seconds, zone(utc)).fields, utc))
    }

    pub(crate) fn unix_seconds(&self) -> i64 {
        let fields = [&self.year, &self.month, &self.day, &self.hour, &self.minute, &self.second];
        moment_of(fields.map(|field| field.get()), zone(self.utc.get()))
    }

    /// The fields, each brought into its range.
    pub(super) fn reading(&self) -> ClockReading {
        reading_at(self.unix_seconds(), zone(self.utc.get()))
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
    let last = Time::of([time.year.get(), time.month.get().wrapping_add(1), 0, 0, 0, 0], true);
    last.reading().fields[2]
}

/// The day of the week; Sunday is 0.
#[doc(alias = "Weekday")]
pub fn weekday(time: &Gc<Time>) -> i64 {
    time.reading().weekday as i64
}

/// The day of the year, from 1.
#[doc(alias = "YearDay")]
pub fn day_of_year(time: &Gc<Time>) -> i64 {
    time.reading().day_of_year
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
