//! Regular expressions in Go's syntax, run by the engines of the `regex` crate.

mod characters;
mod class;
mod syntax;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use regex_automata::meta::{Config, Regex};
use regex_automata::util::captures::Captures;
use rustward_prelude::{List, Result, Str};

use crate::error::library_error;

/// How many compiled patterns a thread keeps, so that a loop compiles its pattern once.
const CACHE_LIMIT: usize = 256;

/// The most bytes that one compiled pattern may take.
const LARGEST_PROGRAM: usize = 512 << 20;

thread_local! {
    static CACHE: RefCell<HashMap<String, Rc<Pattern>>> = RefCell::default();
}

struct Pattern {
    regex: Regex,
    /// The name of each group, from the whole match on. Two may have one name.
    names: Vec<String>,
}

impl Pattern {
    fn compile(pattern: &str) -> syntax::Parsed<Self> {
        let (tree, names) = syntax::parse(pattern)?;
        let build = |config| Regex::builder().configure(config).build_from_hir(&tree).ok();
        // A large count of a large class, as in `\pL{255}`, is too much for the quick engines.
        let plain =
            Config::new().hybrid(false).onepass(false).nfa_size_limit(Some(LARGEST_PROGRAM));
        match build(Config::new().nfa_size_limit(Some(1 << 20))).or_else(|| build(plain)) {
            Some(regex) => Ok(Self { regex, names }),
            None => syntax::fault("expression too large", pattern),
        }
    }

    fn groups(&self, text: &str, found: &Captures) -> List<Str> {
        (0..self.names.len()).map(|index| Str::from(group(text, found, index))).collect()
    }

    /// The group that `$name` means: by its number, or the first of that name that took part.
    fn index_of(&self, name: &str, found: &Captures) -> Option<usize> {
        let is_number = name == "0" || !name.starts_with('0');
        name.parse().ok().filter(|_| is_number).or_else(|| {
            let mut indexes = 0..self.names.len();
            indexes.find(|&index| self.names[index] == name && found.get_group(index).is_some())
        })
    }

    fn expand(&self, mut template: &str, text: &str, found: &Captures, output: &mut String) {
        while let Some((before, after)) = template.split_once('$') {
            *output += before;
            let (inserted, rest) = match split_name(after) {
                Some((name, rest)) => {
                    (self.index_of(name, found).map_or("", |index| group(text, found, index)), rest)
                }
                None => ("$", after.strip_prefix('$').unwrap_or(after)),
            };
            *output += inserted;
            template = rest;
        }
        *output += template;
    }
}

/// Splits `name...` or `{name}...`. A name is as long as it can be, so `$1x` is not `${1}x`.
fn split_name(text: &str) -> Option<(&str, &str)> {
    let braced = text.strip_prefix('{');
    let text = braced.unwrap_or(text);
    let rest = text.trim_start_matches(|next: char| next.is_alphanumeric() || next == '_');
    let name = Some(&text[..text.len() - rest.len()]).filter(|name| !name.is_empty())?;
    Some((name, if braced.is_some() { rest.strip_prefix('}')? } else { rest }))
}

fn group<'text>(text: &'text str, found: &Captures, index: usize) -> &'text str {
    found.get_group(index).and_then(|span| text.get(span.range())).unwrap_or_default()
}

fn compiled(pattern: &str) -> Result<Rc<Pattern>> {
    CACHE.with_borrow_mut(|cache| {
        if let Some(known) = cache.get(pattern) {
            return Ok(Rc::clone(known));
        }
        let compiled = Pattern::compile(pattern)
            .map_err(|reason| library_error(format_args!("error parsing regexp: {reason}")))?;
        if cache.len() >= CACHE_LIMIT {
            cache.clear();
        }
        Ok(Rc::clone(cache.entry(pattern.to_owned()).or_insert(Rc::new(compiled))))
    })
}

/// Whether the pattern matches somewhere in the text.
#[doc(alias = "Match")]
pub fn regexp_matches(text: &str, pattern: &str) -> Result<bool> {
    Ok(compiled(pattern)?.regex.is_match(text))
}

/// Every match, each followed by its groups.
#[doc(alias = "FindRegExp")]
pub fn regexp_find_all(text: &str, pattern: &str) -> Result<List<List<Str>>> {
    let pattern = compiled(pattern)?;
    Ok(pattern.regex.captures_iter(text).map(|found| pattern.groups(text, &found)).collect())
}

/// The first match followed by its groups, or an empty array.
#[doc(alias = "FindFirstRegExp")]
pub fn regexp_find_first(text: &str, pattern: &str) -> Result<List<Str>> {
    let pattern = compiled(pattern)?;
    let first = pattern.regex.captures_iter(text).next();
    Ok(first.map(|found| pattern.groups(text, &found)).unwrap_or_default())
}

/// The first group of the first match, or an empty string.
#[doc(alias = "RegExp")]
pub fn regexp_first_group(text: &str, pattern: &str) -> Result<Str> {
    let first = compiled(pattern)?.regex.captures_iter(text).next();
    Ok(Str::from(first.map_or("", |found| group(text, &found, 1))))
}

/// Replaces every match; `${1}` or `${name}` in the replacement stands for a group.
#[doc(alias = "ReplaceRegExp")]
pub fn regexp_replace(text: &str, pattern: &str, replacement: &str) -> Result<Str> {
    let (pattern, mut output, mut copied) = (compiled(pattern)?, String::new(), 0);
    if !replacement.contains('$') {
        // Finding a match is quicker than finding its groups.
        for found in pattern.regex.find_iter(text) {
            output.extend([&text[copied..found.start()], replacement]);
            copied = found.end();
        }
        return Ok(Str::from(output + &text[copied..]));
    }
    for found in pattern.regex.captures_iter(text) {
        let Some(whole) = found.get_match() else { continue };
        output += &text[copied..whole.start()];
        pattern.expand(replacement, text, &found, &mut output);
        copied = whole.end();
    }
    Ok(Str::from(output + &text[copied..]))
}
