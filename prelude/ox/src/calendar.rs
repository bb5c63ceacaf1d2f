//! Converts between moments and the fields of a date, in UTC or the local time zone.

use std::sync::LazyLock;
use std::time::{SystemTime, UNIX_EPOCH};

use tz::{DateTime, TimeZone, TimeZoneRef, UtcDateTime};

static LOCAL_ZONE: LazyLock<TimeZone> = LazyLock::new(|| {
    let zone = std::env::var("TZ")
        .map_or_else(|_| TimeZone::local(), |name| TimeZone::from_posix_tz(&name));
    zone.unwrap_or_else(|_| TimeZone::utc())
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

pub(crate) fn fields(date: &DateTime) -> Fields {
    let (month, day) = (date.month().into(), date.month_day().into());
    [date.year(), month, day, date.hour().into(), date.minute().into(), date.second().into()]
}

impl Zone {
    fn rules(self) -> TimeZoneRef<'static> {
        match self {
            Self::Local => LOCAL_ZONE.as_ref(),
            Self::Utc => TimeZoneRef::utc(),
        }
    }

    /// The date at a moment, unless its year is out of range.
    pub(crate) fn date(self, milliseconds: f64) -> Option<DateTime> {
        DateTime::from_timespec((milliseconds / 1000.0).floor() as i64, 0, self.rules()).ok()
    }

    /// The moment of a date, in milliseconds. A day past the month's end runs into the next month.
    pub(crate) fn moment(self, [year, month, day, hour, minute, second]: Fields) -> Option<f64> {
        let month_start = UtcDateTime::new(year, month.try_into().ok()?, 1, 0, 0, 0, 0).ok()?;
        let clock = month_start.unix_time()
            + i64::from((((day - 1) * 24 + hour) * 60 + minute) * 60 + second);
        let offset_at =
            |moment| Some(i64::from(self.rules().find_local_time_type(moment).ok()?.ut_offset()));
        let estimate = clock - offset_at(clock)?;
        Some((clock - offset_at(estimate)?) as f64 * 1000.0)
    }
}
