//! Finding, splitting at and replacing plain text.

use std::ops::Range;

use crate::conversions::to_uint32;
use crate::positions::{clamped, or_minus_one};
use crate::{List, Operand, Operators, Result, Str, Value, utf16};

/// The first position of `search` that is not before `from`.
fn find(subject: &Str, search: &Str, from: usize) -> Option<usize> {
    let length = utf16::length(subject);
    if search.is_empty() || !search.is_utf8() || !subject.is_utf8() {
        return (from..=length).find(|position| occurs_at(subject, search, *position));
    }
    let mut start = utf16::offset(subject, from);
    if utf16::position(subject, start) < from {
        start = utf16::offset(subject, from + 1);
    }
    let offset = subject.as_str().get(start..)?.find(search.as_str())?;
    Some(utf16::position(subject, start + offset))
}

fn occurs_at(subject: &Str, search: &Str, position: usize) -> bool {
    if subject.is_ascii() {
        return subject
            .as_bytes()
            .get(position..)
            .is_some_and(|rest| rest.starts_with(search.as_bytes()));
    }
    utf16::slice(subject, position, position + utf16::length(search)) == *search
}

/// Where `search` occurs, without overlaps.
fn occurrences(subject: &Str, search: &Str) -> impl Iterator<Item = Range<usize>> {
    let width = utf16::length(search);
    let next = move |position: &usize| find(subject, search, position + width.max(1));
    std::iter::successors(find(subject, search, 0), next).map(move |start| start..start + width)
}

fn position_or(position: Option<f64>, default: usize, subject: &Str) -> usize {
    position.map_or(default, |position| clamped(position, utf16::length(subject)))
}

/// The first position of `search`, or -1.
#[doc(alias = "std.string.index_of")]
pub fn index_of(subject: &Str, search: impl Into<Str>, from: Option<f64>) -> f64 {
    let search = &search.into();
    or_minus_one(find(subject, search, position_or(from, 0, subject)))
}

/// The last position of `search` that is not after `from`, or -1.
#[doc(alias = "std.string.last_index_of")]
pub fn last_index_of(subject: &Str, search: impl Into<Str>, from: Option<f64>) -> f64 {
    let search = &search.into();
    let last = position_or(from.filter(|from| !from.is_nan()), utf16::length(subject), subject);
    or_minus_one((0..=last).rfind(|position| occurs_at(subject, search, *position)))
}

/// Whether `search` occurs.
#[doc(alias = "std.string.includes")]
pub fn includes(subject: &Str, search: impl Into<Str>, from: Option<f64>) -> bool {
    index_of(subject, search, from) >= 0.0
}

/// Whether `search` begins at a position, by default the start.
#[doc(alias = "std.string.starts_with")]
pub fn starts_with(subject: &Str, search: impl Into<Str>, position: Option<f64>) -> bool {
    let search = &search.into();
    occurs_at(subject, search, position_or(position, 0, subject))
}

/// Whether `search` ends at a position, by default the end.
#[doc(alias = "std.string.ends_with")]
pub fn ends_with(subject: &Str, search: impl Into<Str>, position: Option<f64>) -> bool {
    let search = &search.into();
    let end = position_or(position, utf16::length(subject), subject);
    end.checked_sub(utf16::length(search)).is_some_and(|start| occurs_at(subject, search, start))
}

/// The parts between the separators; with an empty separator, the units.
#[doc(alias = "std.string.split")]
pub fn split(subject: &Str, separator: impl Operand, limit: Option<f64>) -> List<Str> {
    parts_between(subject, separator.to_optional_text(), limit)
}

fn parts_between(subject: &Str, separator: Option<Str>, limit: Option<f64>) -> List<Str> {
    let limit = limit.map_or(usize::MAX, |limit| to_uint32(limit) as usize);
    let Some(separator) = separator else {
        return [subject.clone()].into_iter().take(limit).collect();
    };
    if separator.is_empty() {
        return utf16::units(subject).map(|unit| utf16::from_units([unit])).take(limit).collect();
    }
    if subject.is_utf8() && separator.is_utf8() {
        return match separator.parse::<char>() {
            // A character is much quicker to look for than a string.
            Ok(character) => subject.split(character).map(Str::from).take(limit).collect(),
            Err(_) => subject.split(separator.as_str()).map(Str::from).take(limit).collect(),
        };
    }
    let mut start = 0;
    let gaps = occurrences(subject, &separator).chain(Some(usize::MAX..usize::MAX));
    let part = |gap: Range<usize>| {
        utf16::slice(subject, std::mem::replace(&mut start, gap.end), gap.start)
    };
    gaps.map(part).take(limit).collect()
}

/// Replaces the first occurrence of `pattern` with text, or with what a closure gives for it.
#[doc(alias = "std.string.replace")]
pub fn replace(subject: &Str, pattern: impl Into<Str>, replacement: impl Operand) -> Result<Str> {
    replace_up_to(1, subject, &pattern.into(), &replacement.operand())
}

/// As [`replace`], for every occurrence.
#[doc(alias = "std.string.replace_all")]
pub fn replace_all(
    subject: &Str,
    pattern: impl Into<Str>,
    replacement: impl Operand,
) -> Result<Str> {
    replace_up_to(usize::MAX, subject, &pattern.into(), &replacement.operand())
}

fn replace_up_to(limit: usize, subject: &Str, pattern: &Str, replacement: &Value) -> Result<Str> {
    let (mut result, mut copied) = (Str::new(), 0);
    for found in occurrences(subject, pattern).take(limit) {
        result += utf16::slice(subject, copied, found.start);
        result += if replacement.as_function().is_some() {
            replacement
                .call(&[pattern.into(), (found.start as f64).into(), subject.into()])?
                .to_text()
        } else {
            expand(replacement.to_text(), subject, &found)
        };
        copied = found.end;
    }
    Ok(result + utf16::slice(subject, copied, usize::MAX))
}

/// Fills in `$$`, `$&`, `` $` `` and `$'` in a replacement.
fn expand(template: Str, subject: &Str, found: &Range<usize>) -> Str {
    if !template.contains('$') {
        return template;
    }
    let mut result = Str::new();
    let mut characters = template.chars().peekable();
    while let Some(character) = characters.next() {
        match characters.next_if(|next| character == '$' && "$&`'".contains(*next)) {
            Some('&') => result += utf16::slice(subject, found.start, found.end),
            Some('`') => result += utf16::slice(subject, 0, found.start),
            Some('\'') => result += utf16::slice(subject, found.end, usize::MAX),
            _ => result += character,
        }
    }
    result
}
