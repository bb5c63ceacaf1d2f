//! Runs a script, or one of its threads, on a deep stack with a heap of its own.

use std::io;
use std::process::ExitCode;
use std::thread::{self, JoinHandle};

use super::address_space::{self, Purpose};
use super::overflow::{self, OverflowWatch};
use super::stack::{self, Stack};
use super::{Report, fatal, print_error};
use crate::coroutine::outside_coroutines;
use crate::location::script_map;
use crate::{Error, Result, Str, function, global, heap, output};

/// Runs a script to its end, flushes its output, and resets its globals.
///
/// `report` says what to do about an uncaught error; the script's state is still there for it.
/// This is for a program's `main`: it handles signals, and ends the process if output fails.
pub fn launch(script: impl FnOnce() -> Result, report: impl FnOnce(&Error) -> Report) -> ExitCode {
    take_over_process();
    ExitCode::from(run_isolated(Purpose::Script, || {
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
    thread::Builder::new().stack_size(1 << 18).spawn(|| run_isolated(Purpose::Thread, body))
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

fn take_over_process() {
    overflow::install_handler();
    address_space::economise();
    output::make_failure_fatal();
    // A program with a map was not converted, so nobody has added a `println!` to it.
    if script_map().is_some() {
        output::start_buffering();
    }
}

fn run_isolated<T>(purpose: Purpose, body: impl FnOnce() -> T) -> T {
    let (mut body, mut result) = (Some(body), None);
    run_on_new_stack(purpose, &mut || result = body.take().map(|body| body()));
    result.expect("the body has run")
}

/// Not generic, so that a script's crate does not compile it again.
fn run_on_new_stack(purpose: Purpose, body: &mut dyn FnMut()) {
    /// Saves the output even if a bug panics.
    struct FlushOnDrop;

    impl Drop for FlushOnDrop {
        fn drop(&mut self) {
            output::flush();
        }
    }

    let prepared = OverflowWatch::start().and_then(|watch| Ok((watch, Stack::new(purpose)?)));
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
