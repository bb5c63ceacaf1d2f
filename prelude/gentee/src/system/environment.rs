//! Environment variables.
//!
//! Changing the real environment is unsound while threads run, so a script's changes are kept
//! here, laid over it for reading and handed to each program that the script starts.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::process::Command;
use std::sync::Mutex;

use rustward_prelude::{Result, Str};

use crate::bool_to_text;
use crate::error::library_error;
use crate::thread::locked;

/// `None` marks a variable that the script removed.
static CHANGES: Mutex<BTreeMap<String, Option<OsString>>> = Mutex::new(BTreeMap::new());

pub(crate) fn reset_environment() {
    locked(&CHANGES).clear();
}

pub(super) fn pass_environment(command: &mut Command) {
    for (name, value) in locked(&CHANGES).iter() {
        match value {
            Some(value) => command.env(name, value),
            None => command.env_remove(name),
        };
    }
}

pub(crate) fn find_variable(name: &str) -> Option<Str> {
    let value = locked(&CHANGES).get(name).cloned().unwrap_or_else(|| std::env::var_os(name));
    value.map(|value| Str::from_bytes(value.as_bytes()))
}

/// The value of an environment variable, or an empty string.
#[doc(alias = "GetEnv")]
pub fn environment_variable(name: &str) -> Str {
    find_variable(name).unwrap_or_default()
}

/// Sets an environment variable, and returns its value.
#[doc(alias = "SetEnv")]
pub fn set_environment(name: &str, value: impl Into<Str>) -> Result<Str> {
    let value = value.into();
    if name.is_empty() || name.contains(['=', '\0']) || value.as_bytes().contains(&0) {
        return Err(library_error("setenv: invalid argument"));
    }
    locked(&CHANGES).insert(name.to_owned(), Some(OsString::from_vec(value.as_bytes().to_vec())));
    Ok(value)
}

/// Sets an environment variable to a number.
#[doc(alias = "SetEnv")]
pub fn set_environment_int(name: &str, value: i64) -> Result<Str> {
    set_environment(name, Str::of(value))
}

/// Sets an environment variable to `true` or `false`.
#[doc(alias = "SetEnv")]
pub fn set_environment_bool(name: &str, value: bool) -> Result<Str> {
    set_environment(name, bool_to_text(value))
}

/// Removes an environment variable.
#[doc(alias = "UnsetEnv")]
pub fn unset_environment(name: &str) {
    locked(&CHANGES).insert(name.to_owned(), None);
}
