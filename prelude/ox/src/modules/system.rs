//! `std/system`: the environment, the working folder, and pauses.

use std::cell::RefCell;
use std::collections::HashMap;
use std::env;
use std::ffi::OsString;
use std::io::ErrorKind;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

use super::process::wait_for;
use crate::internal::*;
use crate::os::{as_path, failure, path_text};
use crate::scheduler;

static MODULE: Builtin = Builtin::new(|| {
    Definition::module()
        .function("system", |call| system(&call.text(0)?))
        .function("getenv", |call| Ok(getenv(&call.text(0)?)))
        .function("setenv", |call| setenv(&call.text(0)?, call.value(1)))
        .function("msleep", |call| msleep(call.number(0)?))
        .function("getcwd", |_| getcwd())
        .function("chdir", |call| chdir(&call.text(0)?))
        .function("gettid", |_| Ok(gettid()))
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

thread_local! {
    /// What `setenv` has changed. Changing the process's own environment would be unsafe.
    static CHANGED_VARIABLES: RefCell<HashMap<OsString, Option<OsString>>> = RefCell::default();
}

/// A command that sees the script's environment, and whose output follows the script's so far.
pub(super) fn command(program: &Str) -> Command {
    output::flush();
    let mut command = Command::new(as_path(program));
    CHANGED_VARIABLES.with_borrow(|changes| {
        for (name, value) in changes {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
    });
    command
}

/// Runs a shell command. The result is its wait status: 256 times its exit status.
#[doc(alias = "system()")]
pub fn system(line: &Str) -> Result<f64> {
    let child = command(&"/bin/sh".into()).arg("-c").arg(as_path(line)).spawn();
    Ok(wait_for(child.map_err(failure("system", &[line]))?)?.into_raw().into())
}

/// The value of an environment variable.
#[doc(alias = "getenv()")]
pub fn getenv(name: &Str) -> Option<Str> {
    let name = as_path(name).as_os_str();
    let changed = CHANGED_VARIABLES.with_borrow(|changes| changes.get(name).cloned());
    changed.unwrap_or_else(|| env::var_os(name)).map(path_text)
}

/// Sets an environment variable, or removes it if `value` is null.
#[doc(alias = "setenv()")]
pub fn setenv(name: &Str, value: &Value) -> Result<()> {
    if name.as_bytes().is_empty() || name.as_bytes().contains(&b'=') {
        return Err(failure("setenv", &[])(ErrorKind::InvalidInput.into()));
    }
    let value = if value.is_null() { None } else { Some(as_path(&value.to_text()?).into()) };
    CHANGED_VARIABLES.with_borrow_mut(|changes| changes.insert(as_path(name).into(), value));
    Ok(())
}

/// Pauses the current thread while the others run.
#[doc(alias = "msleep()")]
pub fn msleep(milliseconds: f64) -> Result<()> {
    if milliseconds > 0.0 {
        scheduler::wait_until(scheduler::deadline_in(milliseconds), &|| false)?;
    }
    Ok(())
}

/// The working folder.
#[doc(alias = "getcwd()")]
pub fn getcwd() -> Result<Str> {
    env::current_dir().map(path_text).map_err(failure("getcwd", &[]))
}

/// Changes the working folder.
#[doc(alias = "chdir()")]
pub fn chdir(folder: &Str) -> Result<()> {
    env::set_current_dir(as_path(folder)).map_err(failure("chdir", &[]))
}

/// A number that tells the current thread from the others.
#[doc(alias = "gettid()")]
pub fn gettid() -> f64 {
    f64::from(std::process::id()) + f64::from(scheduler::current_thread())
}
