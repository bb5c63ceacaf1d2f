//! The sets of characters that Go's patterns know by name.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

pub(super) fn of_ranges(ranges: impl IntoIterator<Item = (char, char)>) -> ClassUnicode {
    ClassUnicode::new(ranges.into_iter().map(|(low, high)| ClassUnicodeRange::new(low, high)))
}

/// `bounds` holds the first and the last character of each range.
fn ascii(bounds: &str) -> ClassUnicode {
    of_ranges(bounds.as_bytes().chunks(2).map(|range| (range[0].into(), range[1].into())))
}

/// `\d`, `\s` and `\w`, by their letter.
pub(super) fn perl(letter: char) -> Option<ClassUnicode> {
    match letter {
        'd' => posix("digit"),
        's' => Some(ascii("\t\n\x0c\r  ")),
        'w' => posix("word"),
        _ => None,
    }
}

/// `[:alpha:]` and its kin.
pub(super) fn posix(name: &str) -> Option<ClassUnicode> {
    Some(ascii(match name {
        "alnum" => "09AZaz",
        "alpha" => "AZaz",
        "ascii" => "\0\x7f",
        "blank" => "\t\t  ",
        "cntrl" => "\0\x1f\x7f\x7f",
        "digit" => "09",
        "graph" => "!~",
        "lower" => "az",
        "print" => " ~",
        "punct" => "!/:@[`{~",
        "space" => "\t\r  ",
        "upper" => "AZ",
        "word" => "09AZ__az",
        "xdigit" => "09AFaf",
        _ => return None,
    }))
}

/// `\p{Lu}` or `\p{Greek}`: a general category by its short name, or a script.
pub(super) fn unicode(name: &str) -> Option<ClassUnicode> {
    let is_word = name.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'_');
    if !is_word || !name.starts_with(|first: char| first.is_ascii_uppercase()) {
        return None;
    }
    let pattern = match name {
        "Any" => r"\p{Any}".to_owned(),
        // No string holds a surrogate, and Go's `C` leaves out what is unassigned.
        "Cs" => return Some(ClassUnicode::empty()),
        "C" => r"[\p{Cc}\p{Cf}\p{Co}]".to_owned(),
        _ if name.len() <= 2 && name != "Yi" => format!(r"\p{{gc={name}}}"),
        _ => format!(r"\p{{sc={name}}}"),
    };
    match regex_syntax::parse(&pattern).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(only) => {
            Some(of_ranges(str::from_utf8(&only.0).ok()?.chars().map(|one| (one, one))))
        }
        _ => None,
    }
}
