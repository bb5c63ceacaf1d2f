//! File name patterns.

use std::str::Chars;

use rustward_prelude::{Error, Result};

use crate::error::library_error;
use crate::regexp_matches;

/// Whether the whole name fits a pattern with `*`, `?` and `[a-z]`; `/.../` is a regular expression.
#[doc(alias = "MatchPath")]
pub fn path_matches(pattern: &str, name: &str) -> Result<bool> {
    if pattern.is_empty() {
        return Ok(true);
    }
    match pattern.strip_prefix('/').and_then(|rest| rest.strip_suffix('/')) {
        Some(expression) if !expression.is_empty() => regexp_matches(name, expression),
        _ => matches_wildcards(pattern, name),
    }
}

/// What one character of a name must be.
enum Wanted {
    Exactly(char),
    AnyButSlash,
    Class { ranges: Vec<(char, char)>, is_negated: bool },
}

impl Wanted {
    fn accepts(&self, symbol: char) -> bool {
        match self {
            Self::Exactly(own) => symbol == *own,
            Self::AnyButSlash => symbol != '/',
            Self::Class { ranges, is_negated } => {
                ranges.iter().any(|&(low, high)| (low..=high).contains(&symbol)) != *is_negated
            }
        }
    }
}

/// Each run between stars takes the first place where it fits. As in Go, a mistake in the pattern
/// is an error only once the name has come as far as its run.
fn matches_wildcards(pattern: &str, mut name: &str) -> Result<bool> {
    let mut symbols = pattern.chars();
    while !symbols.as_str().is_empty() {
        let mut follows_star = false;
        while eat(&mut symbols, '*') {
            follows_star = true;
        }
        let run = read_run(&mut symbols)?;
        let is_last = symbols.as_str().is_empty();
        let reach = if follows_star { name.find('/').unwrap_or(name.len()) } else { 0 };
        let mut starts = (0..=reach).filter_map(|start| name.get(start..));
        let rest = starts.find_map(|start| {
            let mut rest = start.chars();
            let fits = run.iter().all(|wanted| rest.next().is_some_and(|one| wanted.accepts(one)));
            Some(rest.as_str()).filter(|rest| fits && (!is_last || rest.is_empty()))
        });
        let Some(rest) = rest else { return Ok(false) };
        name = rest;
    }
    Ok(true)
}

fn read_run(symbols: &mut Chars) -> Result<Vec<Wanted>> {
    let mut run = Vec::new();
    while !symbols.as_str().starts_with('*') {
        run.push(match symbols.next() {
            None => break,
            Some('?') => Wanted::AnyButSlash,
            Some('[') => read_class(symbols)?,
            Some('\\') => Wanted::Exactly(symbols.next().ok_or_else(malformed)?),
            Some(symbol) => Wanted::Exactly(symbol),
        });
    }
    Ok(run)
}

fn read_class(symbols: &mut Chars) -> Result<Wanted> {
    let (is_negated, mut ranges) = (eat(symbols, '^'), Vec::new());
    while ranges.is_empty() || !eat(symbols, ']') {
        let low = class_member(symbols)?;
        ranges.push((low, if eat(symbols, '-') { class_member(symbols)? } else { low }));
    }
    Ok(Wanted::Class { ranges, is_negated })
}

fn class_member(symbols: &mut Chars) -> Result<char> {
    match symbols.next() {
        None | Some('-' | ']') => Err(malformed()),
        Some('\\') => symbols.next().ok_or_else(malformed),
        Some(symbol) => Ok(symbol),
    }
}

fn eat(symbols: &mut Chars, symbol: char) -> bool {
    symbols.as_str().starts_with(symbol) && symbols.next().is_some()
}

fn malformed() -> Error {
    library_error("syntax error in pattern")
}

/// The names that a search takes and those it leaves out.
#[cfg(feature = "listing")]
#[derive(Default)]
pub(crate) struct Filter {
    pub wanted: Vec<rustward_prelude::Str>,
    pub ignored: Vec<rustward_prelude::Str>,
    /// Whether every pattern is a regular expression, even without slashes around it.
    pub expressions: bool,
}

#[cfg(feature = "listing")]
impl Filter {
    pub fn wants(&self, name: &str) -> Result<bool> {
        Ok(self.wanted.is_empty()
            || self.any(self.wanted.iter().map(|text| text.as_str()), name)?)
    }

    pub fn ignores(&self, name: &str) -> Result<bool> {
        let patterns = self.ignored.iter().map(|text| text.as_str());
        self.any(patterns.filter(|pattern| !pattern.is_empty()), name)
    }

    fn any<'a>(&self, patterns: impl Iterator<Item = &'a str>, name: &str) -> Result<bool> {
        for pattern in patterns {
            let fits = match self.expressions {
                true => regexp_matches(name, pattern)?,
                false => path_matches(pattern, name)?,
            };
            if fits {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
