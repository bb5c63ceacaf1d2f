//! `ext.PathRegexp`: patterns for paths, as in Express.
//!
//! `:name` captures one segment, and `(regex)` what the expression matches; `:name(regex)` does
//! both. After any of them `?`, `*` or `+` may follow. A `*` alone captures the rest.

use std::iter::Peekable;
use std::str::Chars;

use percent_encoding::percent_decode_str;

use crate::errors::{expected, failure};
use crate::string::compile;
use crate::{List, Native, Object, Operand, Result, Value, trace};

/// The handle of a successful match.
struct Found {
    captures: Object,
}

trace!(Found: captures);

/// A handle of the captures if the whole path fits the pattern, and otherwise `false`.
#[doc(alias = "ext.PathRegexp.match")]
pub fn matches(pattern: &str, path: &str) -> Result<Value> {
    let handle = |captures| Native::new(Found { captures }).into();
    Ok(captures(pattern, path)?.map_or(Value::Bool(false), handle))
}

/// The capture with this name, or the unnamed one with this number; else `undefined`.
#[doc(alias = "ext.PathRegexp.get_param")]
pub fn param(found: impl Operand, key: &str) -> Result<Value> {
    Ok(captures_of(&found.operand())?.own_at(&key.into()).unwrap_or_default())
}

/// All the captures, as a map.
#[doc(alias("ext.PathRegexp.get_params", "ext.PathRegexp.get_param"))]
pub fn params(found: impl Operand) -> Result<Value> {
    Ok(captures_of(&found.operand())?.into())
}

fn captures_of(handle: &Value) -> Result<Object> {
    let found = handle.as_native::<Found>().ok_or_else(|| expected("a match", handle))?;
    Ok(found.captures.clone())
}

/// The captures without their escapes, if the path fits. One that repeats is an array.
pub(super) fn captures(pattern: &str, path: &str) -> Result<Option<Object>> {
    let invalid = || failure("SyntaxError", format_args!("the pattern {pattern:?} lacks a `)`"));
    let (source, parameters) = translate(pattern).ok_or_else(invalid)?;
    let Some(found) = compile(&source, "s")?.find(path) else { return Ok(None) };
    let decoded = |text: &str| Value::from(&*percent_decode_str(text).decode_utf8_lossy());
    let entry = |(index, parameter): (usize, Parameter)| {
        let text = &path[found.named_group(&group_name(index))?];
        let value = match parameter {
            Parameter { repeats: false, .. } => decoded(text),
            Parameter { prefix: Some(prefix), .. } => {
                List::from_iter(text.split(prefix).map(decoded)).into()
            }
            _ => List::from_iter(text.matches(|_| true).map(Value::from)).into(),
        };
        Some((parameter.name.into(), value))
    };
    Ok(Some(parameters.into_iter().enumerate().filter_map(entry).collect()))
}

struct Parameter {
    name: String,
    /// The `/` or `.` before it, which is optional or repeated along with it.
    prefix: Option<char>,
    repeats: bool,
}

/// The regular expression for a pattern, which has a named group for each parameter.
fn translate(pattern: &str) -> Option<(String, Vec<Parameter>)> {
    let (mut source, mut parameters, mut unnamed) = (String::from("^"), Vec::new(), 0..);
    let mut characters = pattern.chars().peekable();
    while characters.peek().is_some() {
        let mut ahead = characters.clone();
        let prefix = ahead.next_if(|next| matches!(next, '/' | '.'));
        let name = read_name(&mut ahead);
        let body = match ahead.next_if(|&next| next == '(' || (next == '*' && name.is_none())) {
            Some('(') => read_group(&mut ahead)?,
            Some(_) => ".*".to_owned(),
            // Were `:a.:b` to let both take dots, a long path could take quadratic time.
            None if name.is_some() && prefix == Some('.') => "[^/.#?]+?".to_owned(),
            None if name.is_some() => "[^/#?]+?".to_owned(),
            None => {
                characters.next_if_eq(&'\\');
                source.extend(characters.next().map(literal));
                continue;
            }
        };
        let modifier = ahead.next_if(|next| matches!(next, '?' | '*' | '+'));
        characters = ahead;

        let (group, before) =
            (group_name(parameters.len()), prefix.map(literal).unwrap_or_default());
        let repeats = matches!(modifier, Some('*' | '+'));
        let again = match prefix {
            _ if !repeats => String::new(),
            // Without a separator the rounds of this could be cut in exponentially many ways.
            None if body.ends_with("+?") => String::new(),
            _ => format!("(?:{before}(?:{body}))*"),
        };
        let optional = if matches!(modifier, Some('?' | '*')) { "?" } else { "" };
        source += &format!("(?:{before}(?<{group}>(?:{body}){again})){optional}");
        let name = name.or_else(|| unnamed.next().map(|number: u32| number.to_string()))?;
        parameters.push(Parameter { name, prefix, repeats });
    }
    Some((source + "/?$", parameters))
}

fn read_name(characters: &mut Peekable<Chars<'_>>) -> Option<String> {
    let mut ahead = characters.clone();
    ahead.next_if_eq(&':')?;
    let is_letter = |next: &char| next.is_ascii_alphanumeric() || *next == '_';
    let name: String = std::iter::from_fn(|| ahead.next_if(is_letter)).collect();
    (!name.is_empty()).then(|| {
        *characters = ahead;
        name
    })
}

/// What stands between a `(`, which has been read, and its `)`.
fn read_group(characters: &mut Peekable<Chars<'_>>) -> Option<String> {
    let (mut body, mut depth) = (String::new(), 0);
    loop {
        let character = characters.next()?;
        match character {
            ')' if depth == 0 => return Some(body),
            ')' => depth -= 1,
            '(' => depth += 1,
            _ => {}
        }
        body.push(character);
        body.extend((character == '\\').then(|| characters.next()).flatten());
    }
}

fn literal(character: char) -> String {
    let backslash = if character.is_ascii_punctuation() { "\\" } else { "" };
    format!("{backslash}{character}")
}

fn group_name(index: usize) -> String {
    format!("p{index}")
}
