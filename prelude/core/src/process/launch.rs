//! Runs a script, or one of its threads, on a deep stack with a heap of its own.

use std::io;
use std::process::ExitCode;
use std::thread::{self, JoinHandle};

use super::overflow::OverflowWatch;
use super::stack::{self, Stack};
use super::{Report, fatal, print_error};
use crate::coroutine::outside_coroutines;
use crate::{Error, Result, Str, function, global, heap, output};

/// Enough for a million calls with frames of 2 KiB.
const STACK_SIZE: usize = if usize::BITS >= 64 { 1 << 31 } else { 1 << 28 };

/// Runs a script to its end, flushes its output, and resets its globals.
///
/// `report` says what to do about an uncaught error; the script's state is still there for it.
pub fn launch(script: impl FnOnce() -> Result, report: impl FnOnce(&Error) -> Report) -> ExitCode {
    ExitCode::from(run_isolated(|| {
        let Err(error) = script() else { return 0 };
        let Report { message, status } = report(&error);
        if let Some(message) = message {
            print_error(&message, &error);
        }
        status
    }))
}

/// Starts a thread that can run a script's code. It has its own heap and its own globals.
pub fn spawn_thread<T: Send + 'static>(
    body: impl FnOnce() -> T + Send + 'static,
) -> io::Result<JoinHandle<T>> {
    thread::Builder::new().stack_size(1 << 18).spawn(|| run_isolated(body))
}

/// The arguments that the script was given, without the program's own name.
pub fn script_arguments() -> Vec<Str> {
    std::env::args_os()
        .skip(1)
        .map(|argument| Str::from_bytes(argument.as_encoded_bytes()))
        .collect()
}

/// Whether so little stack is left that recursive library code should give up with an error.
#[inline]
pub fn stack_is_low() -> bool {
    stack::remaining().is_some_and(|bytes| bytes < 1 << 17)
}

fn run_isolated<T>(body: impl FnOnce() -> T) -> T {
    let (mut body, mut result) = (Some(body), None);
    run_on_new_stack(&mut || result = body.take().map(|body| body()));
    result.expect("the body has run")
}

/// Not generic, so that a script's crate does not compile it again.
fn run_on_new_stack(body: &mut dyn FnMut()) {
    /// Saves the output even if a bug panics.
    struct FlushOnDrop;

    impl Drop for FlushOnDrop {
        fn drop(&mut self) {
            output::flush();
        }
    }

    let prepared = OverflowWatch::start().and_then(|watch| Ok((watch, Stack::new(STACK_SIZE)?)));
    let (_watch, stack) =
        prepared.unwrap_or_else(|error| fatal(format_args!("cannot make a stack: {error}")));
    let _flush = FlushOnDrop;
    heap::prepare_heap();
    let run = || {
        body();
        output::flush();
        global::reset_globals();
        function::forget_named_functions();
        heap::release_heap();
    };
    outside_coroutines(|| {
        stack::watching(stack.lowest_address(), || corosensei::on_stack(stack, run))
    });
}
