//! Between moments and what a clock and a calendar show, for any year.
//!
//! `jiff` knows the zones, but only the years -9999 to 9999. The calendar and a zone's yearly rule
//! repeat every 400 years, so a moment beyond those is looked up so many cycles nearer.

use std::path::Path;

use jiff::Timestamp;
use jiff::civil::Date;
pub use jiff::tz::TimeZone;

const DATABASES: [&str; 3] = ["/usr/share/zoneinfo", "/usr/share/lib/zoneinfo", "/etc/zoneinfo"];

const DAY: i64 = 86_400;
const CYCLE_YEARS: i64 = 400;
const CYCLE: i64 = 146_097 * DAY;
/// How many cycles from 1970 are within `jiff`'s reach.
const NEAR_CYCLES: i64 = 16;

/// What a clock and a calendar show at some moment in some zone.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClockReading {
    /// The year, the month from 1, the day from 1, the hour, the minute and the second.
    pub fields: [i64; 6],
    /// The day of the week; Sunday is 0.
    pub weekday: usize,
    /// The day of the year, from 1.
    pub day_of_year: i64,
    /// Seconds east of UTC.
    pub offset: i64,
}

/// The zone whose file a value of `TZ` names, or without one the system's.
pub fn zone_named(name: Option<&str>) -> Option<TimeZone> {
    let name = name.map_or("/etc/localtime", |name| name.strip_prefix(':').unwrap_or(name));
    let paths = DATABASES.iter().map(|folder| Path::new(folder).join(name));
    let mut files = paths.filter(|path| path.is_file()).flat_map(std::fs::read);
    files.find_map(|file| TimeZone::tzif(name, &file).ok())
}

/// A moment that looks like this one, and how many cycles earlier it is.
fn nearer(seconds: i64) -> (Timestamp, i64) {
    let cycles = seconds / CYCLE;
    let skipped = cycles - cycles.clamp(-NEAR_CYCLES, NEAR_CYCLES);
    (Timestamp::from_second(seconds - skipped * CYCLE).unwrap_or_default(), skipped)
}

/// The reading so many seconds after 1970 began in UTC.
pub fn reading_at(seconds: i64, zone: &TimeZone) -> ClockReading {
    let (moment, cycles) = nearer(seconds);
    let offset = zone.to_offset(moment);
    let clock = offset.to_datetime(moment);
    let [month, day, hour, minute, second] =
        [clock.month(), clock.day(), clock.hour(), clock.minute(), clock.second()].map(i64::from);
    ClockReading {
        fields: [i64::from(clock.year()) + cycles * CYCLE_YEARS, month, day, hour, minute, second],
        weekday: clock.weekday().to_sunday_zero_offset() as usize,
        day_of_year: clock.day_of_year().into(),
        offset: offset.seconds().into(),
    }
}

/// The zone's abbreviation at a moment, such as `CEST`.
pub fn abbreviation_at(seconds: i64, zone: &TimeZone) -> String {
    zone.to_offset_info(nearer(seconds).0).abbreviation().to_owned()
}

/// The moment at which a clock shows these fields. One that is out of range carries into the next.
pub fn moment_of([year, month, day, hour, minute, second]: [i64; 6], zone: &TimeZone) -> i64 {
    let months = i128::from(year) * 12 + i128::from(month) - 1;
    let (year, month) = (months.div_euclid(12), months.rem_euclid(12) as i8 + 1);
    let cycles = year.div_euclid(CYCLE_YEARS.into()) as i64;
    let first = Date::constant(year.rem_euclid(CYCLE_YEARS.into()) as i16, month, 1);
    let start = first.duration_since(Date::constant(1970, 1, 1)).as_secs();
    let parts = [(cycles, CYCLE), (day, DAY), (hour, 3600), (minute, 60), (second, 1)];
    let clock = parts
        .into_iter()
        .fold(start - DAY, |total, (count, length)| total.wrapping_add(count.wrapping_mul(length)));
    let less_offset =
        |guess: i64| clock.wrapping_sub(zone.to_offset(nearer(guess).0).seconds().into());
    // Guessing twice settles an hour that the zone skips or repeats.
    less_offset(less_offset(clock))
}
