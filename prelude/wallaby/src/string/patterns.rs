//! Regular expressions, in JavaScript's syntax and with its flags.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use regress::{Match, Regex};

use crate::errors::failure;
use crate::positions::or_minus_one;
use crate::{List, Result, Str, Value, utf16};

/// The cache starts afresh at this size, so that computed patterns cannot fill the memory.
const MOST_CACHED: usize = 256;

thread_local! {
    static COMPILED: RefCell<HashMap<(String, String), Rc<Regex>>> = RefCell::default();
}

pub(crate) fn compile(pattern: &str, flags: &str) -> Result<Rc<Regex>> {
    let key = (pattern.to_owned(), flags.to_owned());
    if let Some(regex) = COMPILED.with_borrow(|compiled| compiled.get(&key).cloned()) {
        return Ok(regex);
    }
    if let Some(flag) = flags.chars().find(|flag| !"dgimsuvy".contains(*flag)) {
        return Err(failure(
            "SyntaxError",
            format_args!("`{flag}` is not a flag of a regular expression"),
        ));
    }
    let invalid = |error| failure("SyntaxError", format_args!("/{pattern}/ is not valid: {error}"));
    let regex = Rc::new(Regex::with_flags(pattern, flags).map_err(invalid)?);
    COMPILED.with_borrow_mut(|compiled| {
        if compiled.len() >= MOST_CACHED {
            compiled.clear();
        }
        compiled.insert(key, Rc::clone(&regex));
    });
    Ok(regex)
}

/// At most `limit` matches. With the flag `y`, each must start where the one before it ended.
fn find(subject: &str, pattern: &str, flags: &str, limit: usize) -> Result<Vec<Match>> {
    let regex = compile(pattern, flags)?;
    let mut end = 0;
    let is_adjacent = |found: &Match| {
        std::mem::replace(&mut end, found.end()) == found.start() || !flags.contains('y')
    };
    Ok(regex.find_iter(subject).take_while(is_adjacent).take(limit).collect())
}

/// The text of a match and then that of each group.
fn groups(subject: &str, found: &Match) -> Value {
    let texts = found.groups().map(|group| Value::from(group.and_then(|range| subject.get(range))));
    List::from_iter(texts).into()
}

/// The first match with its groups, or with the flag `g` the text of every match; else `null`.
#[doc(alias = "std.string.match")]
pub fn matches(subject: &str, pattern: Option<Str>, flags: Option<Str>) -> Result<Value> {
    let (pattern, flags) = (pattern.unwrap_or_default(), flags.unwrap_or_default());
    let is_global = flags.contains('g');
    let found = find(subject, &pattern, &flags, if is_global { usize::MAX } else { 1 })?;
    Ok(match found.first() {
        None => Value::Blank,
        Some(_) if is_global => {
            List::from_iter(found.iter().map(|one| Value::from(subject.get(one.range())))).into()
        }
        Some(first) => groups(subject, first),
    })
}

/// Every match, each with its groups.
#[doc(alias = "std.string.match_all")]
pub fn match_all(subject: &str, pattern: Option<Str>, flags: Option<Str>) -> Result<List> {
    let found =
        find(subject, &pattern.unwrap_or_default(), &flags.unwrap_or_default(), usize::MAX)?;
    Ok(found.iter().map(|one| groups(subject, one)).collect())
}

/// The position of the first match, or -1.
#[doc(alias = "std.string.search")]
pub fn search(subject: &Str, pattern: Option<Str>, flags: Option<Str>) -> Result<f64> {
    let found = find(subject, &pattern.unwrap_or_default(), &flags.unwrap_or_default(), 1)?;
    Ok(or_minus_one(found.first().map(|first| utf16::position(subject, first.start()))))
}
