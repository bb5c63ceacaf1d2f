//! The start and the end of a script.

use std::any::Any;
use std::collections::BTreeMap;
use std::process::ExitCode;
use std::sync::Mutex;

use rustward_prelude::{Error, Report, Result, launch, output};

use crate::error::{EXIT_TEXT, id_and_text};
use crate::thread::{forget_thread_data, locked, reset_threads, stop_threads, wait_for_threads};
use crate::{
    Item, Parcel, Printable, Shape, bool_to_text, print, reset_context, reset_environment,
};

/// Each holds the [`Parcel`] of a computed constant.
static CONSTANTS: Mutex<BTreeMap<String, Box<dyn Any + Send>>> = Mutex::new(BTreeMap::new());

/// Runs a script and every thread that it starts.
pub fn run(script: fn() -> Result<()>) -> ExitCode {
    reset_threads();
    reset_context();
    reset_environment();
    locked(&CONSTANTS).clear();
    let whole = || {
        let outcome = script();
        forget_thread_data();
        outcome.map(|()| wait_for_threads()).inspect_err(|_| stop_threads())
    };
    launch(whole, report)
}

/// An uncaught error's id is the exit status; the code given to `exit` is the script's result.
pub(crate) fn report(error: &Error) -> Report {
    let (id, text) = id_and_text(error);
    if text == EXIT_TEXT {
        output::write(id);
        return Report::quiet(0);
    }
    Report { message: Some(text.to_string()), status: (id as u8).max(1) }
}

/// Prints the value of `run`, once every thread has ended.
pub fn print_result<T: Printable>(value: &T) {
    wait_for_threads();
    match value.shape() {
        Shape::Bool(flag) => print(&[&bool_to_text(flag)]),
        _ => print(&[value]),
    };
}

/// The value of a constant that is computed once, for all threads.
pub fn constant<T: Item>(name: &str, mut compute: impl FnMut() -> Result<T>) -> Result<T> {
    let known = locked(&CONSTANTS).get(name).and_then(|any| any.downcast_ref()).map(Parcel::open);
    if let Some(value) = known {
        return Ok(value);
    }
    let value = compute()?;
    locked(&CONSTANTS).insert(name.to_owned(), Box::new(value.pack()));
    Ok(value)
}
