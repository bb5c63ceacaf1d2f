//! Starts a script, ends it, and serves the keywords that need no value to work on.

use std::process::ExitCode;

use crate::internal::*;
use crate::{call_stack, scheduler, stream};

static ARGUMENTS: Global<Option<List>> = Global::new();
static EXIT_STATUS: Global<u8> = Global::new();

/// Runs a script. An error that it does not catch is printed with its call stack.
pub fn run(script: fn() -> Result<()>) -> ExitCode {
    let mut status = 0;
    let finish = || {
        let outcome = script();
        scheduler::abandon_threads();
        stream::flush_all();
        status = EXIT_STATUS.get();
        outcome
    };
    let failure = launch(finish, |error| Report::failure(describe(error.value())));
    if failure == ExitCode::SUCCESS { status.into() } else { failure }
}

fn describe(thrown: &Value) -> String {
    match attempt(|| thrown.to_text()) {
        Ok(text) if text.has_text() => format!("uncaught {text}"),
        _ => "uncaught error".into(),
    }
}

/// The top level's `argv`: the script's name and then its arguments.
pub fn argv() -> Value {
    let arguments = ARGUMENTS.get().unwrap_or_else(|| {
        std::env::args_os().map(|argument| crate::os::path_text(argument).into()).collect()
    });
    ARGUMENTS.set(Some(arguments.clone()));
    arguments.into()
}

/// Takes the exit status from the value that the top level returns.
pub fn set_exit_status(result: impl Operand) -> Result<()> {
    let number = result.to_number()?;
    EXIT_STATUS.set(if number.is_finite() { number as i64 as u8 } else { 1 });
    Ok(())
}

/// Reads a name that nothing declares, which always fails.
pub fn undefined_name(name: &str) -> Result<Value> {
    Err(NULL_ERROR.raise(format!("the property \"{name}\" does not exist")))
}

/// Reads a name that only a native module could declare, which always fails.
pub fn native_name(name: &str, modules: &str) -> Result<Value> {
    Err(TYPE_ERROR
        .raise(format!("\"{name}\" needs {modules}, and native modules are not supported")))
}

/// The value that a `catch` receives.
#[inline]
pub fn caught(error: &Error) -> Value {
    error.value().clone()
}

/// `yield value`, which gives the argument of the fiber's next `next()`.
pub fn yield_value(value: impl Into<Value>) -> Result<Value> {
    if !CoroutineKind::Generator.is_enclosing() {
        return Err(REFERENCE_ERROR.raise("\"yield\" must be used in fiber"));
    }
    call_stack::kept(|| suspend(CoroutineKind::Generator, value.into()))
}
