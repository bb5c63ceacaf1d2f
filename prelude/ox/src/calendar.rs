//! Converts between moments and the fields of a date, in UTC or the local time zone.

use std::sync::LazyLock;
use std::time::{SystemTime, UNIX_EPOCH};

use rustward_prelude::zoned_time::{ClockReading, TimeZone, moment_of, reading_at, zone_named};

static UTC: TimeZone = TimeZone::UTC;

/// As in C, `TZ` names a zone's file or spells out its rule.
static LOCAL_ZONE: LazyLock<TimeZone> = LazyLock::new(|| {
    let name = std::env::var("TZ").ok();
    zone_named(name.as_deref()).or_else(|| TimeZone::posix(&name?).ok()).unwrap_or(TimeZone::UTC)
});

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Zone {
    Local,
    Utc,
}

/// The year, month (from 1), day, hour, minute and second of a date.
pub(crate) type Fields = [i32; 6];

/// Whole milliseconds since 1970.
pub(crate) fn now() -> f64 {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis() as f64
}

pub(crate) fn fields(date: &ClockReading) -> Fields {
    date.fields.map(|field| field as i32)
}

impl Zone {
    fn rules(self) -> &'static TimeZone {
        match self {
            Self::Local => &LOCAL_ZONE,
            Self::Utc => &UTC,
        }
    }

    /// The date at a moment, unless its year is out of range.
    pub(crate) fn date(self, milliseconds: f64) -> Option<ClockReading> {
        let date = reading_at((milliseconds / 1000.0).floor() as i64, self.rules());
        i32::try_from(date.fields[0]).is_ok().then_some(date)
    }

    /// The moment of a date, in milliseconds. A day past the month's end runs into the next month.
    pub(crate) fn moment(self, fields: Fields) -> f64 {
        moment_of(fields.map(i64::from), self.rules()) as f64 * 1000.0
    }
}
