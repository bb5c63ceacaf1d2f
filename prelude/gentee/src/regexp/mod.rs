//! Regular expressions in Go's syntax, run by the `regex` crate.

mod syntax;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use regex::{Captures, Regex};
use rustward_prelude::{List, Result, Str};

use crate::error::library_error;

/// How many compiled patterns a thread keeps, so that a loop compiles its pattern once.
const CACHE_LIMIT: usize = 256;

thread_local! {
    static CACHE: RefCell<HashMap<String, Rc<Regex>>> = RefCell::default();
}

fn compiled(pattern: &str) -> Result<Rc<Regex>> {
    CACHE.with_borrow_mut(|cache| {
        if let Some(regex) = cache.get(pattern) {
            return Ok(Rc::clone(regex));
        }
        let regex = syntax::compile(pattern)
            .map_err(|reason| library_error(format_args!("error parsing regexp: {reason}")))?;
        if cache.len() >= CACHE_LIMIT {
            cache.clear();
        }
        let regex = Rc::new(regex);
        cache.insert(pattern.to_owned(), Rc::clone(&regex));
        Ok(regex)
    })
}

fn groups(captures: Captures) -> List<Str> {
    captures.iter().map(|group| Str::from(group.map_or("", |group| group.as_str()))).collect()
}

/// Whether the pattern matches somewhere in the text.
#[doc(alias = "Match")]
pub fn regexp_matches(text: &str, pattern: &str) -> Result<bool> {
    Ok(compiled(pattern)?.is_match(text))
}

/// Every match, each followed by its groups.
#[doc(alias = "FindRegExp")]
pub fn regexp_find_all(text: &str, pattern: &str) -> Result<List<List<Str>>> {
    Ok(compiled(pattern)?.captures_iter(text).map(groups).collect())
}

/// The first match followed by its groups, or an empty array.
#[doc(alias = "FindFirstRegExp")]
pub fn regexp_find_first(text: &str, pattern: &str) -> Result<List<Str>> {
    Ok(compiled(pattern)?.captures(text).map(groups).unwrap_or_default())
}

/// The first group of the first match, or an empty string.
#[doc(alias = "RegExp")]
pub fn regexp_first_group(text: &str, pattern: &str) -> Result<Str> {
    let group = compiled(pattern)?.captures(text).and_then(|captures| captures.get(1));
    Ok(Str::from(group.map_or("", |group| group.as_str())))
}

/// Replaces every match; `${1}` or `${name}` in the replacement stands for a group.
#[doc(alias = "ReplaceRegExp")]
pub fn regexp_replace(text: &str, pattern: &str, replacement: &str) -> Result<Str> {
    Ok(Str::from(&*compiled(pattern)?.replace_all(text, replacement)))
}
