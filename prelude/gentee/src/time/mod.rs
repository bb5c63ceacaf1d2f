//! The `time` struct: a date and a time of day, in UTC or in the local zone.

#[cfg(feature = "time")]
mod calendar;
#[cfg(feature = "time")]
mod layout;
#[cfg(feature = "time")]
mod parse;
#[cfg(feature = "time")]
mod show;
#[cfg(feature = "time")]
mod zone;

use easy_ext::ext;
use rustward_prelude::{Gc, Slot, trace};

#[cfg(feature = "time")]
pub use self::{calendar::*, parse::*, show::*};
use crate::record;

/// A moment, to the second. A field may be out of range: month 13 is January of the next year.
#[derive(Default)]
pub struct Time {
    pub(crate) year: Slot<i64>,
    pub(crate) month: Slot<i64>,
    pub(crate) day: Slot<i64>,
    pub(crate) hour: Slot<i64>,
    pub(crate) minute: Slot<i64>,
    pub(crate) second: Slot<i64>,
    pub(crate) utc: Slot<bool>,
}

trace!(Time);
record!(Time, "time", year: "Year", month: "Month", day: "Day",
    hour: "Hour", minute: "Minute", second: "Second", utc: "UTC");

/// The fields of `time`.
#[ext(TimeFields)]
impl Gc<Time> {
    /// The year.
    #[doc(alias = "time.Year")]
    pub fn year(&self) -> i64 {
        self.year.get()
    }

    /// Sets `Year`.
    pub fn set_year(&self, value: i64) {
        self.year.set(value);
    }

    /// The month, from 1.
    #[doc(alias = "time.Month")]
    pub fn month(&self) -> i64 {
        self.month.get()
    }

    /// Sets `Month`.
    pub fn set_month(&self, value: i64) {
        self.month.set(value);
    }

    /// The day of the month, from 1.
    #[doc(alias = "time.Day")]
    pub fn day(&self) -> i64 {
        self.day.get()
    }

    /// Sets `Day`.
    pub fn set_day(&self, value: i64) {
        self.day.set(value);
    }

    /// The hour, from 0 to 23.
    #[doc(alias = "time.Hour")]
    pub fn hour(&self) -> i64 {
        self.hour.get()
    }

    /// Sets `Hour`.
    pub fn set_hour(&self, value: i64) {
        self.hour.set(value);
    }

    /// The minute.
    #[doc(alias = "time.Minute")]
    pub fn minute(&self) -> i64 {
        self.minute.get()
    }

    /// Sets `Minute`.
    pub fn set_minute(&self, value: i64) {
        self.minute.set(value);
    }

    /// The second.
    #[doc(alias = "time.Second")]
    pub fn second(&self) -> i64 {
        self.second.get()
    }

    /// Sets `Second`.
    pub fn set_second(&self, value: i64) {
        self.second.set(value);
    }

    /// Whether the other fields are in UTC and not in the local zone.
    #[doc(alias = "time.UTC")]
    pub fn utc(&self) -> bool {
        self.utc.get()
    }

    /// Sets `UTC`.
    pub fn set_utc(&self, value: bool) {
        self.utc.set(value);
    }
}
