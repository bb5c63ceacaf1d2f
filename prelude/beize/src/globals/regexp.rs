//! `RegExp` and `RegExpMatch`.

use std::ops::Range;

use regress::{Flags, Match, Regex};

use crate::arguments::{Arguments, position};
use crate::classes::LibraryClass;
use crate::errors::{failure, index_error};
use crate::methods::replace_ranges;
use crate::{List, Operators, Result, Str, Value, trace};

struct Pattern {
    regex: Regex,
    source: Str,
    flags: Flags,
}

trace!(Pattern);

struct Found {
    input: Str,
    groups: Match,
}

trace!(Found);

static REGEXP: LibraryClass = LibraryClass {
    construct: Some(construct),
    statics: &[("new", construct)],
    getters: &[
        ("pattern", |this, _| Ok(pattern(this)?.source.clone().into())),
        ("isCaseInsensitive", |this, _| Ok(pattern(this)?.flags.icase.into())),
        ("isDotAll", |this, _| Ok(pattern(this)?.flags.dot_all.into())),
        ("isMultiline", |this, _| Ok(pattern(this)?.flags.multiline.into())),
        ("isMultiLine", |this, _| Ok(pattern(this)?.flags.multiline.into())),
        ("isUnicode", |this, _| Ok(pattern(this)?.flags.unicode.into())),
    ],
    methods: &[
        ("hasMatch", |this, given| Ok(matches(this, given)?.next().is_some().into())),
        ("stringMatch", |this, given| {
            Ok(matches(this, given)?
                .next()
                .map(|found| found.text(Some(found.groups.range())))
                .into())
        }),
        ("firstMatch", |this, given| {
            Ok(matches(this, given)?.next().map(Found::into_value).into())
        }),
        ("allMatches", |this, given| {
            Ok(matches(this, given)?.map(Found::into_value).collect::<List>().into())
        }),
        ("replaceFirst", |this, given| replace(this, given, 1, |_| Ok(given.value(1).clone()))),
        ("replaceAll", |this, given| {
            replace(this, given, usize::MAX, |_| Ok(given.value(1).clone()))
        }),
        ("replaceFirstMapped", |this, given| replace(this, given, 1, given.callback(1)?)),
        ("replaceAllMapped", |this, given| replace(this, given, usize::MAX, given.callback(1)?)),
    ],
    text: Some(|_| "<regexp>".into()),
    ..LibraryClass::new("RegExp")
};

static MATCH: LibraryClass = LibraryClass {
    getters: &[
        ("input", |this, _| Ok(found(this)?.input.clone().into())),
        ("groupCount", |this, _| Ok((found(this)?.groups.captures.len() as f64).into())),
        ("groupNames", |this, _| {
            Ok(found(this)?
                .groups
                .named_groups()
                .map(|(name, _)| name.into())
                .collect::<List>()
                .into())
        }),
    ],
    methods: &[
        ("group", |this, given| found(this)?.group(given.number(0)?)),
        ("namedGroup", |this, given| found(this)?.named_group(given.text(0)?)),
    ],
    text: Some(|_| "<regexp match>".into()),
    ..LibraryClass::new("RegExpMatch")
};

/// The class as a value.
#[doc(alias = "RegExp")]
pub fn global() -> Value {
    REGEXP.value()
}

/// The class of matches as a value.
#[doc(alias = "RegExpMatch")]
pub fn match_class() -> Value {
    MATCH.value()
}

/// A regular expression in JavaScript's syntax. `flags` is null, or holds any of `imsu`.
#[doc(alias("RegExp()", "RegExp.new"))]
pub fn new(source: &str, flags: impl crate::Operand) -> Result<Value> {
    let letters = if flags.operand().is_null() { Str::new() } else { flags.expect_string()? };
    let flags =
        Flags::new(letters.chars().filter(|letter| "imsu".contains(*letter)).map(u32::from));
    let regex = Regex::with_flags(source, flags)
        .map_err(|error| failure(format_args!("FormatException: {error} in {source}")))?;
    Ok(REGEXP.wrap(Pattern { regex, source: source.into(), flags }))
}

fn construct(given: Arguments<'_>) -> Result<Value> {
    new(given.text(0)?, given.value(1))
}

fn pattern(this: &Value) -> Result<&Pattern> {
    REGEXP.unwrap(this)
}

fn found(this: &Value) -> Result<&Found> {
    MATCH.unwrap(this)
}

/// The matches in the first argument.
fn matches<'call>(
    this: &'call Value,
    given: Arguments<'call>,
) -> Result<impl Iterator<Item = Found>> {
    let input = given.text(0)?;
    Ok(pattern(this)?.regex.find_iter(input).map(|groups| Found { input: input.clone(), groups }))
}

fn replace(
    this: &Value,
    given: Arguments<'_>,
    count: usize,
    mut replacement: impl FnMut(Value) -> Result<Value>,
) -> Result<Value> {
    let replacements = matches(this, given)?
        .take(count)
        .map(|found| Ok((found.groups.range(), replacement(found.into_value())?)));
    replace_ranges(given.text(0)?, replacements).map(Value::from)
}

impl Found {
    fn into_value(self) -> Value {
        MATCH.wrap(self)
    }

    /// The text of a group, or null if it took no part in the match.
    fn text(&self, range: Option<Range<usize>>) -> Value {
        range.and_then(|range| self.input.as_str().get(range)).into()
    }

    fn group(&self, index: f64) -> Result<Value> {
        let count = self.groups.captures.len() + 1;
        match position(index, count)? {
            index if index < count => Ok(self.text(self.groups.group(index))),
            _ => Err(index_error(index as i64, count)),
        }
    }

    fn named_group(&self, name: &str) -> Result<Value> {
        match self.groups.named_groups().find(|(known, _)| *known == name) {
            Some((_, range)) => Ok(self.text(range)),
            None => Err(failure(format_args!("The pattern has no group named \"{name}\""))),
        }
    }
}
