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
        _ => regexp_matches(name, &to_expression(pattern)?),
    }
}

fn to_expression(pattern: &str) -> Result<String> {
    let mut expression = String::from(r"\A");
    let mut symbols = pattern.chars();
    while let Some(symbol) = symbols.next() {
        match symbol {
            '*' => expression += "[^/]*",
            '?' => expression += "[^/]",
            '[' => expression += &class(&mut symbols)?,
            '\\' => expression += &literal(symbols.next().ok_or_else(malformed)?),
            _ => expression += &literal(symbol),
        }
    }
    Ok(expression + r"\z")
}

fn class(symbols: &mut Chars) -> Result<String> {
    let mut class = String::from(if eat(symbols, '^') { "[^" } else { "[" });
    loop {
        let low = class_member(symbols)?;
        let high = if eat(symbols, '-') { class_member(symbols)? } else { low };
        // A range that runs backwards is no mistake, and holds nothing.
        class += &if low <= high {
            format!("{}-{}", literal(low), literal(high))
        } else {
            r"\P{Any}".to_owned()
        };
        if eat(symbols, ']') {
            return Ok(class + "]");
        }
    }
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

fn literal(symbol: char) -> String {
    format!(r"\x{{{:x}}}", u32::from(symbol))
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
