//! The context: text under keys, shared by all threads, and expanded where `#key#` stands.

use std::collections::BTreeMap;
use std::sync::Mutex;

use rustward_prelude::{Result, Str};

use crate::error::library_error;
use crate::thread::locked;
use crate::{bool_to_text, float_to_text};

const LONGEST_KEY: usize = 64;
const DEEPEST_EXPANSION: usize = 16;

type Context = BTreeMap<String, Vec<u8>>;

static CONTEXT: Mutex<Context> = Mutex::new(BTreeMap::new());

pub(crate) fn reset_context() {
    locked(&CONTEXT).clear();
}

/// Stores text under a key, as `key #= value` does, and returns the text.
#[doc(alias = "CtxSet")]
pub fn context_set(key: &str, value: impl Into<Str>) -> Result<Str> {
    if key.chars().count() > LONGEST_KEY {
        let message = format!("key length is longer than {LONGEST_KEY} characters");
        return Err(library_error(message));
    }
    let value = value.into();
    locked(&CONTEXT).insert(key.to_owned(), value.as_bytes().to_vec());
    Ok(value)
}

/// Stores an integer as text.
#[doc(alias = "CtxSet")]
pub fn context_set_int(key: &str, value: i64) -> Result<Str> {
    context_set(key, Str::of(value))
}

/// Stores a float as text.
#[doc(alias = "CtxSet")]
pub fn context_set_float(key: &str, value: f64) -> Result<Str> {
    context_set(key, float_to_text(value))
}

/// Stores `true` or `false`.
#[doc(alias = "CtxSet")]
pub fn context_set_bool(key: &str, value: bool) -> Result<Str> {
    context_set(key, bool_to_text(value))
}

/// Whether anything is stored under the key.
#[doc(alias = "CtxIs")]
pub fn context_has(key: &str) -> bool {
    locked(&CONTEXT).contains_key(key)
}

/// The text under a key as it was stored, or an empty string.
#[doc(alias = "CtxValue")]
pub fn context_value(key: &str) -> Str {
    locked(&CONTEXT).get(key).map(|bytes| Str::from_bytes(bytes)).unwrap_or_default()
}

/// The text under a key, expanded.
#[doc(alias = "CtxGet")]
pub fn context_get(key: &str) -> Result<String> {
    context_expand(&context_value(key))
}

/// Replaces each `#key#` by its expanded text, as `##text` and `#key` do. Unknown keys stay as they are.
#[doc(alias = "Ctx")]
pub fn context_expand(text: &str) -> Result<String> {
    expand(&locked(&CONTEXT), text, &[])
}

fn expand(context: &Context, mut text: &str, open_keys: &[&str]) -> Result<String> {
    let mut output = String::new();
    while let Some((before, after)) = text.split_once('#') {
        output += before;
        let known =
            after.split_once('#').and_then(|(key, rest)| Some((key, context.get(key)?, rest)));
        let Some((key, value, rest)) = known else {
            output.push('#');
            text = after;
            continue;
        };
        if open_keys.len() >= DEEPEST_EXPANSION {
            return Err(library_error("maximum depth reached"));
        }
        if open_keys.contains(&key) {
            return Err(library_error(format_args!("{key} key refers to itself")));
        }
        output += &expand(context, &String::from_utf8_lossy(value), &[open_keys, &[key]].concat())?;
        text = rest;
    }
    Ok(output + text)
}
