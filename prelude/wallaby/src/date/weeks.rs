//! Numbering the weeks of a year.

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};

/// A week belongs to the year that holds one certain day of it.
#[derive(Clone, Copy)]
pub(super) struct WeekRule {
    first_day: Weekday,
    /// How many days into the week the deciding day is.
    deciding_day: i8,
}

pub(super) struct Week {
    pub year: i16,
    pub number: i16,
}

impl WeekRule {
    /// As in the United States: the first week holds 1 January.
    pub(super) const SUNDAY: Self = Self { first_day: Weekday::Sunday, deciding_day: 6 };

    /// ISO 8601: the first week holds the first Thursday.
    pub(super) const ISO: Self = Self { first_day: Weekday::Monday, deciding_day: 3 };

    pub(super) fn week(self, date: Date) -> Week {
        let ahead = self.deciding_day - date.weekday().since(self.first_day);
        let deciding = date.saturating_add(ahead.days());
        Week { year: deciding.year(), number: (deciding.day_of_year() + 6) / 7 }
    }

    pub(super) fn weeks_in_year(self, date: Date) -> i16 {
        let last_day = date.last_of_year();
        self.week(last_day).number.max(self.week(last_day.saturating_sub(7.days())).number)
    }
}
