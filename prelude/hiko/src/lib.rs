//! What Rust translated from Hiko runs on.
//!
//! Hiko tells errors, which are thrown and must be caught, from traps, which end the program. Only
//! the first are `Err`s. Whatever can trap is `#[track_caller]`, so that the trap names the script's
//! line, and arithmetic needs no `?`.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

pub mod array;
mod errors;
pub mod expect;
pub mod float;
mod generator;
pub mod guest;
pub mod int;
mod iteration;
mod task;
mod text;
pub mod value;

use std::process::ExitCode;

pub use errors::*;
pub use generator::*;
pub use iteration::*;
pub use rustward_prelude::*;
pub use task::*;
pub use text::*;

static STATUS: Global<i64> = Global::new();

/// Runs a script, and then the tasks that it left unfinished.
pub fn run(script: fn() -> Result<()>) -> ExitCode {
    let mut status = 0;
    let outcome = launch(
        || {
            let outcome = script().and_then(|()| task::finish_all());
            task::forget_all();
            outcome.map(|()| status = STATUS.get())
        },
        |error| Report::failure(format_args!("nothing caught {}", errors::describe(error))),
    );
    if status == 0 { outcome } else { ExitCode::from(status as u8) }
}

/// Makes the result of `main` the exit status, if it is an integer.
pub fn set_exit_status(result: impl Operand) {
    STATUS.set(result.operand().as_int().unwrap_or(0));
}
