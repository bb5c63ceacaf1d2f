//! The language of time layouts, such as `YYYY-MM-DD`.
//!
//! A layout is first respelled as Go's reference time (`2006-01-02`). Scripts can see that step:
//! parse errors quote the respelled layout, and Go's own spellings work in a layout too.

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
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Field {
    Year,
    ShortYear,
    MonthName,
    Month,
    WeekdayName,
    Day,
    DayOfYear,
    Hour,
    ClockHour,
    Minute,
    Second,
    /// `.000`, which always has its digits, or `.999`, which may be left out.
    Fraction,
    Meridiem,
    ZoneName,
    Offset,
    Literal,
}

#[rustfmt::skip]
const FIELDS: [(&str, Field); 33] = {
    use Field::*;
    [
        ("2006", Year), ("06", ShortYear), ("January", MonthName), ("Jan", MonthName),
        ("Monday", WeekdayName), ("Mon", WeekdayName), ("15", Hour), ("01", Month), ("1", Month),
        ("02", Day), ("_2", Day), ("2", Day), ("002", DayOfYear), ("__2", DayOfYear),
        ("03", ClockHour), ("3", ClockHour), ("04", Minute), ("4", Minute),
        ("05", Second), ("5", Second), ("PM", Meridiem), ("pm", Meridiem), ("MST", ZoneName),
        ("-070000", Offset), ("-07:00:00", Offset), ("-0700", Offset), ("-07:00", Offset),
        ("-07", Offset), ("Z070000", Offset), ("Z07:00:00", Offset), ("Z0700", Offset),
        ("Z07:00", Offset), ("Z07", Offset),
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

/// The field that a layout starts with.
fn field_at(layout: &str) -> Option<(&str, Field)> {
    if let [b'.' | b',', digit @ (b'0' | b'9'), ..] = layout.as_bytes() {
        let rest = layout[1..].trim_start_matches(char::from(*digit));
        let is_whole = !rest.starts_with(|next: char| next.is_ascii_digit());
        return is_whole.then(|| (&layout[..layout.len() - rest.len()], Field::Fraction));
    }
    FIELDS.into_iter().find(|&(spelling, _)| match (spelling, layout.strip_prefix(spelling)) {
        (_, None) => false,
        // `Janet` and `Month` are words, and `_2006` is a year after an underscore.
        ("Jan" | "Mon", Some(rest)) => !rest.starts_with(|next: char| next.is_ascii_lowercase()),
        ("_2", Some(rest)) => !rest.starts_with("006"),
        _ => true,
    })
}

/// The pieces of a layout in Go's spelling, with each run of plain text as one piece.
pub(super) fn pieces(mut layout: &str) -> impl Iterator<Item = (&str, Field)> + Clone {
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

/// What stands between the parts of an offset, and how many of hours, minutes and seconds it has.
pub(super) fn offset_form(spelling: &str) -> (&'static str, usize) {
    let digits = spelling.bytes().filter(u8::is_ascii_digit).count();
    (if spelling.contains(':') { ":" } else { "" }, digits / 2)
}
