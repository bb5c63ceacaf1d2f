//! The local time zone, found as Go finds it.

use std::sync::LazyLock;

use jiff::Timestamp;
use rustward_prelude::zoned_time::{TimeZone, abbreviation_at, reading_at, zone_named};

use crate::system::find_variable;

static UTC: TimeZone = TimeZone::UTC;

/// Read at its first use, so a script may set `TZ` before that. A name that is no file means UTC.
static LOCAL: LazyLock<TimeZone> =
    LazyLock::new(|| zone_named(find_variable("TZ").as_deref()).unwrap_or(TimeZone::UTC));

pub(super) fn zone(utc: bool) -> &'static TimeZone {
    if utc { &UTC } else { &LOCAL }
}

/// The offset that an abbreviation has, or once had, in the local zone. `clock` is the reading
/// that it follows, counted as if it were UTC.
pub(super) fn local_offset(abbreviation: &str, clock: i64) -> Option<i64> {
    /// No zone has this many changes before it falls into a yearly rule.
    const CHANGES: usize = 1000;

    let first = Timestamp::MIN;
    let changes = LOCAL.following(first).take(CHANGES).map(|change| change.timestamp());
    let named = [first].into_iter().chain(changes).map(Timestamp::as_second);
    let named = named.filter(|&moment| abbreviation_at(moment, &LOCAL) == abbreviation);
    let offsets = Vec::from_iter(named.map(|moment| reading_at(moment, &LOCAL).offset));
    let in_force = |offset: i64| {
        let moment = clock - offset;
        (abbreviation_at(moment, &LOCAL) == abbreviation).then(|| reading_at(moment, &LOCAL).offset)
    };
    offsets.iter().copied().find_map(in_force).or(offsets.first().copied())
}
