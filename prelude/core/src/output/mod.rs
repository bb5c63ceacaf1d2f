//! Standard output.
//!
//! Each call is written at once and whole, so it keeps its place among `println!`s, and threads
//! never mix their lines.
//!
//! A program that prints through this module alone can call [`start_buffering`], as those from
//! `rustward run` and `rustward build` do. Call [`flush`] before anything else could write to the
//! same place, or look at it: before starting a child process, writing a file or sleeping.

#[allow(unsafe_code)]
mod buffer;
#[allow(unsafe_code)]
pub(crate) mod descriptor;
#[allow(unsafe_code)]
mod signals;

use std::cell::Cell;
use std::fmt::{Display, Write as _};
use std::io::{self, ErrorKind, IsTerminal, Write as _};
use std::sync::atomic::{AtomicBool, Ordering};

#[cfg(not(feature = "system-allocator"))]
pub(crate) use buffer::flush_unless_busy;
pub(crate) use buffer::rescue;

/// What a shell reports for a program that a closed pipe has stopped.
const CLOSED_PIPE_STATUS: i32 = 128 + libc::SIGPIPE;

/// The most that a thread keeps of its space for formatting.
const SCRATCH_BYTES: usize = 1 << 15;

/// Whether the process is the script's. A library may not end its host.
static FAILURE_IS_FATAL: AtomicBool = AtomicBool::new(false);

thread_local! {
    /// Text is formatted here, outside any lock, since formatting may run a script's code.
    static SCRATCH: Cell<String> = const { Cell::new(String::new()) };
}

/// Prints a value.
#[inline]
pub fn write(value: impl Display) {
    write_displayed(&value, "");
}

/// Prints a value and a newline.
#[inline]
pub fn write_line(value: impl Display) {
    write_displayed(&value, "\n");
}

/// Prints text.
#[inline]
pub fn write_str(text: &str) {
    write_bytes(text.as_bytes());
}

/// Prints bytes, valid UTF-8 or not.
pub fn write_bytes(bytes: &[u8]) {
    check(buffer::append(bytes).unwrap_or_else(|| write_at_once(bytes)));
}

/// Writes out whatever is waiting.
pub fn flush() {
    check(buffer::flush());
}

/// Lets a flood of output to a pipe or a file be written in large pieces, which is much faster.
///
/// What waits is saved when a signal ends the program, for which this handles each such signal that
/// is neither handled nor ignored yet. A handler that is installed later takes its signal over.
pub fn start_buffering() {
    if !io::stdout().is_terminal() {
        signals::watch();
        check(buffer::set_open(true));
    }
}

/// Writes out whatever is waiting, has all later output written at once, and gives the signals back.
pub fn stop_buffering() {
    check(buffer::set_open(false));
    signals::release();
}

/// Prints bytes on standard error, after whatever is waiting for standard output.
pub fn write_error_bytes(bytes: &[u8]) {
    flush();
    let _turn = io::stderr().lock();
    // There is nowhere left to report a failure.
    let _ = descriptor::write_all(libc::STDERR_FILENO, bytes);
}

/// Prints a value and a newline on standard error, after whatever is waiting for standard output.
pub fn write_error_line(value: impl Display) {
    write_error_bytes(format!("{value}\n").as_bytes());
}

/// From now on, output that cannot be written ends the process.
pub(crate) fn make_failure_fatal() {
    FAILURE_IS_FATAL.store(true, Ordering::Relaxed);
}

fn write_displayed(value: &dyn Display, ending: &str) {
    let mut text = SCRATCH.take();
    // Writing to a string cannot fail, and a `Display` that gives up has written all it will.
    let _ = write!(text, "{value}");
    text.push_str(ending);
    write_str(&text);
    text.clear();
    text.shrink_to(SCRATCH_BYTES);
    SCRATCH.set(text);
}

fn write_at_once(bytes: &[u8]) -> io::Result<()> {
    // A `print!` may have left part of a line there.
    let mut standard = io::stdout().lock();
    while standard.flush().is_err_and(|error| error.kind() == ErrorKind::WouldBlock) {
        descriptor::wait_for(libc::STDOUT_FILENO, libc::POLLOUT);
    }
    descriptor::write_all(libc::STDOUT_FILENO, bytes)
}

#[inline]
fn check(outcome: io::Result<()>) {
    if let Err(error) = outcome {
        fail(&error);
    }
}

#[cold]
fn fail(error: &io::Error) {
    if !FAILURE_IS_FATAL.load(Ordering::Relaxed) {
        return;
    }
    if error.kind() == ErrorKind::BrokenPipe {
        std::process::exit(CLOSED_PIPE_STATUS)
    }
    let _ = writeln!(io::stderr(), "error: cannot write the output: {error}");
    std::process::exit(1)
}
