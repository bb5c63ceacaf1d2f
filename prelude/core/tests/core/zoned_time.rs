//! Moments and clock readings, in a zone with summer time.

use rustward_prelude::zoned_time::{TimeZone, abbreviation_at, moment_of, reading_at};

fn berlin() -> TimeZone {
    TimeZone::posix("CET-1CEST,M3.5.0,M10.5.0/3").unwrap()
}

#[test]
fn a_reading_leads_back_to_its_moment_in_any_year() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..1000 {
        let moment = random.i64(..) >> random.u32(0..40);
        assert_eq!(moment_of(reading_at(moment, &TimeZone::UTC).fields, &TimeZone::UTC), moment);
    }
}

#[test]
fn summer_time_goes_on_beyond_the_year_9999() {
    let moment = moment_of([12_345, 7, 1, 12, 0, 0], &berlin());
    assert_eq!(reading_at(moment, &TimeZone::UTC).fields, [12_345, 7, 1, 10, 0, 0]);
    assert_eq!(abbreviation_at(moment, &berlin()), "CEST");
}

#[test]
fn a_field_out_of_range_or_in_a_skipped_hour_carries_over() {
    let settled = |fields| reading_at(moment_of(fields, &berlin()), &berlin()).fields;
    assert_eq!(settled([2023, 14, 30, 24, 0, -1]), [2024, 3, 1, 23, 59, 59]);
    assert_eq!(settled([2024, 3, 31, 2, 30, 0]), [2024, 3, 31, 3, 30, 0]);
}
