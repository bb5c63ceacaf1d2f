//! Time layouts such as `YYYY-MM-DD`.
//!
//! A layout is first respelled as Go's reference time (`2006-01-02`). Scripts can see that step:
//! parse errors quote the respelled layout, and Go's own spellings work in a layout too.

use jiff::ZonedDateTime;
use rustward_prelude::Gc;

use super::Time;

#[rustfmt::skip]
pub(super) const MONTHS: [&str; 12] = [
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
];
pub(super) const WEEKDAYS: [&str; 7] =
    ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

/// Gentee's spellings and Go's; of two that start alike, the longer comes first.
#[rustfmt::skip]
const SPELLINGS: [(&str, &str); 22] = [
    ("YYYY", "2006"), ("YY", "06"), ("MMMM", "January"), ("MMM", "Jan"), ("MM", "01"), ("M", "1"),
    ("DD", "02"), ("D", "2"), ("dddd", "Monday"), ("ddd", "Mon"), ("HH", "15"), ("hh", "03"),
    ("h", "3"), ("PM", "PM"), ("pm", "pm"), ("mm", "04"), ("m", "4"), ("ss", "05"), ("s", "5"),
    ("tz", "MST"), ("zz", "-0700"), ("z", "-07:00"),
];

/// The part of a time that a piece of a layout stands for.
#[derive(Clone, Copy)]
pub(super) enum Field {
    Year,
    ShortYear,
    MonthName,
    Month,
    WeekdayName,
    Day,
    Hour,
    ClockHour,
    Minute,
    Second,
    Meridiem,
    ZoneName,
    Offset,
    Literal,
}

#[rustfmt::skip]
const FIELDS: [(&str, Field); 26] = {
    use Field::*;
    [
        ("2006", Year), ("06", ShortYear), ("January", MonthName), ("Jan", MonthName),
        ("Monday", WeekdayName), ("Mon", WeekdayName), ("15", Hour), ("01", Month), ("1", Month),
        ("02", Day), ("2", Day), ("03", ClockHour), ("3", ClockHour), ("04", Minute), ("4", Minute),
        ("05", Second), ("5", Second), ("PM", Meridiem), ("pm", Meridiem), ("MST", ZoneName),
        ("-0700", Offset), ("-07:00", Offset), ("-07", Offset),
        ("Z0700", Offset), ("Z07:00", Offset), ("Z07", Offset),
    ]
};

fn first_character(text: &str) -> &str {
    &text[..text.chars().next().map_or(0, char::len_utf8)]
}

/// The layout in Go's spelling.
pub(super) fn respelled(mut layout: &str) -> String {
    let mut output = String::new();
    while !layout.is_empty() {
        let known = SPELLINGS.into_iter().find(|(spelling, _)| layout.starts_with(spelling));
        let (old, new) = known.unwrap_or((first_character(layout), first_character(layout)));
        output += new;
        layout = &layout[old.len()..];
    }
    output
}

/// The pieces of a layout in Go's spelling, with each run of plain text as one piece.
pub(super) fn pieces(mut layout: &str) -> impl Iterator<Item = (&str, Field)> {
    let field_at = |text: &str| FIELDS.into_iter().find(|(spelling, _)| text.starts_with(spelling));
    std::iter::from_fn(move || {
        let (spelling, field) = field_at(layout).unwrap_or_else(|| {
            let mut starts = layout.char_indices().map(|(start, _)| start);
            let end = starts.find(|&start| field_at(&layout[start..]).is_some());
            (&layout[..end.unwrap_or(layout.len())], Field::Literal)
        });
        layout = &layout[spelling.len()..];
        (!spelling.is_empty()).then_some((spelling, field))
    })
}

/// A month's or a weekday's name, cut to three letters if the layout's is.
pub(super) fn name_like(spelling: &str, name: &'static str) -> &'static str {
    if spelling.len() == 3 { &name[..3] } else { name }
}

fn show(moment: &ZonedDateTime, spelling: &str, field: Field) -> String {
    let number = |value: i8| format!("{value:0width$}", width = spelling.len());
    match field {
        Field::Year if moment.year() < 0 => format!("{:05}", moment.year()),
        Field::Year => format!("{:04}", moment.year()),
        Field::ShortYear => number((moment.year().max(0) % 100) as i8),
        Field::MonthName => name_like(spelling, MONTHS[moment.month() as usize - 1]).to_owned(),
        Field::Month => number(moment.month()),
        Field::WeekdayName => {
            let day = moment.weekday().to_sunday_zero_offset();
            name_like(spelling, WEEKDAYS[day as usize]).to_owned()
        }
        Field::Day => number(moment.day()),
        Field::Hour => number(moment.hour()),
        Field::ClockHour => number((moment.hour() + 11) % 12 + 1),
        Field::Minute => number(moment.minute()),
        Field::Second => number(moment.second()),
        Field::Meridiem if moment.hour() < 12 => spelling.replace('P', "A").replace('p', "a"),
        Field::ZoneName => moment.strftime("%Z").to_string(),
        Field::Offset => show_offset(moment.offset().seconds() / 60, spelling),
        Field::Meridiem | Field::Literal => spelling.to_owned(),
    }
}

fn show_offset(minutes: i32, spelling: &str) -> String {
    if minutes == 0 && spelling.starts_with('Z') {
        return "Z".to_owned();
    }
    let hours = format!("{}{:02}", if minutes < 0 { '-' } else { '+' }, minutes.abs() / 60);
    match &spelling[3..] {
        "" => hours,
        "00" => format!("{hours}{:02}", minutes.abs() % 60),
        _ => format!("{hours}:{:02}", minutes.abs() % 60),
    }
}

/// The time written in a layout.
#[doc(alias = "Format")]
pub fn format_time(layout: &str, time: &Gc<Time>) -> String {
    let moment = time.zoned();
    pieces(&respelled(layout)).map(|(spelling, field)| show(&moment, spelling, field)).collect()
}

/// The time as `YYYY-MM-DD HH:mm:ss`.
#[doc(alias = "str")]
pub fn time_to_text(time: &Gc<Time>) -> String {
    format_time("YYYY-MM-DD HH:mm:ss", time)
}
