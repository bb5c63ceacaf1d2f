//! The formats of dates, which are those of Moment.js in English.

pub(super) const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

pub(super) const WEEKDAYS: [&str; 7] =
    ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

/// Each letter that names a field, and the lengths that a run of it can have, longest first.
const FIELDS: [(&str, &[usize]); 6] = [
    ("Y", &[4, 2, 1]),
    ("gG", &[4, 2]),
    ("MDd", &[4, 3, 2, 1]),
    ("HhkmswWZz", &[2, 1]),
    ("S", &[9, 8, 7, 6, 5, 4, 3, 2, 1]),
    ("QEeAaXx", &[1]),
];

/// The formats that stand for longer ones. One that begins another comes after it.
const SHORTHANDS: [(&str, &str); 10] = [
    ("LTS", "h:mm:ss A"),
    ("LT", "h:mm A"),
    ("LLLL", "dddd, MMMM D, YYYY h:mm A"),
    ("LLL", "MMMM D, YYYY h:mm A"),
    ("LL", "MMMM D, YYYY"),
    ("L", "MM/DD/YYYY"),
    ("llll", "ddd, MMM D, YYYY h:mm A"),
    ("lll", "MMM D, YYYY h:mm A"),
    ("ll", "MMM D, YYYY"),
    ("l", "M/D/YYYY"),
];

/// One part of a format.
#[derive(Clone, Copy)]
pub(super) enum Token<'format> {
    Literal(&'format str),
    /// A run of one letter, such as `MM`; `Do` is an ordinal.
    Field {
        letter: char,
        width: usize,
        is_ordinal: bool,
    },
}

/// Splits a format into its parts. Square brackets keep text as it is.
pub(super) fn tokens(mut format: &str) -> Vec<Token<'_>> {
    let mut all = Vec::new();
    while let Some(first) = format.chars().next() {
        let run = format.chars().take_while(|next| *next == first).count();
        let field = FIELDS.iter().find(|(letters, _)| letters.contains(first));
        let bracketed = format.strip_prefix('[').and_then(|rest| rest.split_once(']'));
        if let Some((literal, rest)) = bracketed {
            all.push(Token::Literal(literal));
            format = rest;
        } else if let Some((short, long)) =
            SHORTHANDS.iter().find(|(short, _)| format.starts_with(short))
        {
            all.extend(tokens(long));
            format = &format[short.len()..];
        } else if let Some(&width) =
            field.and_then(|(_, widths)| widths.iter().find(|width| **width <= run))
        {
            let has_ordinal =
                matches!((first, width), ('M' | 'D' | 'd' | 'Q' | 'w' | 'W', 1) | ('D', 3));
            let is_ordinal = has_ordinal && format[width..].starts_with('o');
            all.push(Token::Field { letter: first, width, is_ordinal });
            format = &format[width + usize::from(is_ordinal)..];
        } else {
            let (literal, rest) = format.split_at(first.len_utf8());
            all.push(Token::Literal(literal));
            format = rest;
        }
    }
    all
}
