//! Dates to text.

use jiff::ZonedDateTime;

use super::tokens::{MONTHS, Token, WEEKDAYS, tokens};
use super::weeks::WeekRule;
use crate::Str;

pub(super) fn with_format(time: &ZonedDateTime, format: &str) -> Str {
    let piece = |token| match token {
        Token::Literal(text) => text.to_owned(),
        Token::Field { letter, width, is_ordinal: true } => ordinal(number(time, letter, width)),
        Token::Field { letter, width, .. } => field(time, letter, width),
    };
    tokens(format).into_iter().map(piece).collect()
}

fn field(time: &ZonedDateTime, letter: char, width: usize) -> String {
    let value = number(time, letter, width);
    let shortened = |name: &str| if width == 4 { name } else { &name[..width] }.to_owned();
    match (letter, width) {
        ('M', 3..) => shortened(MONTHS[value as usize - 1]),
        ('d', 2..) => shortened(WEEKDAYS[value as usize]),
        ('D', 3) => value.to_string(),
        ('D', 4) => format!("{value:03}"),
        ('Y' | 'g' | 'G', 2) => format!("{:02}", value.rem_euclid(100)),
        ('S', _) => format!("{:03}000000", time.millisecond())[..width].to_owned(),
        ('A', _) => time.strftime("%p").to_string(),
        ('a', _) => time.strftime("%P").to_string(),
        ('Z', 1) => time.strftime("%:z").to_string(),
        ('Z', _) => time.strftime("%z").to_string(),
        ('z', _) => time.strftime("%Z").to_string(),
        _ => format!("{value:0width$}"),
    }
}

/// The number behind a field; 0 for one that has none.
fn number(time: &ZonedDateTime, letter: char, width: usize) -> i64 {
    match letter {
        'Y' => time.year().into(),
        'Q' => ((time.month() + 2) / 3).into(),
        'M' => time.month().into(),
        'D' if width > 2 => time.day_of_year().into(),
        'D' => time.day().into(),
        'd' | 'e' => time.weekday().to_sunday_zero_offset().into(),
        'E' => time.weekday().to_monday_one_offset().into(),
        'w' => WeekRule::SUNDAY.week(time.date()).number.into(),
        'g' => WeekRule::SUNDAY.week(time.date()).year.into(),
        'W' => WeekRule::ISO.week(time.date()).number.into(),
        'G' => WeekRule::ISO.week(time.date()).year.into(),
        'H' => time.hour().into(),
        'h' => ((time.hour() + 11) % 12 + 1).into(),
        'k' => ((time.hour() + 23) % 24 + 1).into(),
        'm' => time.minute().into(),
        's' => time.second().into(),
        'X' => time.timestamp().as_millisecond().div_euclid(1000),
        'x' => time.timestamp().as_millisecond(),
        _ => 0,
    }
}

fn ordinal(number: i64) -> String {
    let suffix = match (number % 10, number % 100) {
        (_, 11..=13) => "th",
        (1, _) => "st",
        (2, _) => "nd",
        (3, _) => "rd",
        _ => "th",
    };
    format!("{number}{suffix}")
}

/// A length of time, rounded to the unit that a person would use.
pub(super) fn in_words(seconds: f64) -> String {
    const DAY: f64 = 86_400.0;
    const YEAR: f64 = 365.2425 * DAY;
    // One of the unit, its length, and the count from which the next unit is used instead.
    const UNITS: [(&str, f64, f64); 4] = [
        ("a minute", 60.0, 45.0),
        ("an hour", 3600.0, 22.0),
        ("a day", DAY, 26.0),
        ("a month", YEAR / 12.0, 11.0),
    ];

    if seconds.round() < 45.0 {
        return "a few seconds".to_owned();
    }
    let fitting = UNITS.into_iter().find(|(_, length, limit)| (seconds / length).round() < *limit);
    let (one, length, _) = fitting.unwrap_or(("a year", YEAR, f64::INFINITY));
    match ((seconds / length).round(), one.split_once(' ')) {
        (count @ 2.0.., Some((_, unit))) => format!("{count} {unit}s"),
        _ => one.to_owned(),
    }
}
