//! How a script ends early, and what is said about it.

use std::fmt::{Display, Write};

use crate::guest::process::end_call;
use crate::{Error, Frame, output};

/// A long call stack shows this many frames at each end.
const FRAMES_AT_EACH_END: usize = 10;

/// What to do about an error that nothing caught.
pub struct Report {
    /// Printed on standard error with the call stack. Without one, nothing is printed.
    pub message: Option<String>,
    /// The exit status.
    pub status: u8,
}

impl Report {
    /// Prints the message and ends with status 1.
    pub fn failure(message: impl Display) -> Self {
        Self { message: Some(message.to_string()), status: 1 }
    }

    /// Prints nothing and ends with this status.
    pub fn quiet(status: u8) -> Self {
        Self { message: None, status }
    }
}

/// Prints `path:line:column: error: message` and the error's call stack on standard error.
pub fn print_error(message: &str, error: &Error) {
    let note = error.note().map(|note| format!("\n    note: {note}")).unwrap_or_default();
    output::write_error_bytes(describe(&format!("{message}{note}"), &error.frames()).as_bytes());
}

/// Ends the program with status 1, naming the script's line if every caller is `#[track_caller]`.
#[cold]
#[inline(never)]
#[track_caller]
pub fn fatal(message: impl Display) -> ! {
    end_call(&message);
    output::write_error_bytes(
        describe(&message.to_string(), Frame::caller().as_slice()).as_bytes(),
    );
    exit(1)
}

/// Flushes the output and ends the program at once.
pub fn exit(status: i64) -> ! {
    end_call(format_args!("the script exited with status {status}"));
    output::flush();
    std::process::exit(status as i32)
}

fn describe(message: &str, frames: &[Frame]) -> String {
    let place = frames.first().map(|frame| format!("{frame}: ")).unwrap_or_default();
    let mut text = format!("{place}error: {message}\n");
    // An error passes several sites of one line when it leaves a callback or a `finally`.
    let runs: Vec<&[Frame]> = frames
        .chunk_by(|a, b| (&a.file, a.line, &a.function) == (&b.file, b.line, &b.function))
        .collect();
    if runs.len() < 2 {
        return text;
    }
    let hidden = FRAMES_AT_EACH_END..runs.len().saturating_sub(FRAMES_AT_EACH_END);
    for (index, run) in runs.iter().enumerate() {
        let frame = &run[0];
        let times = if run.len() > 2 { format!(", {} times", run.len()) } else { String::new() };
        // Writing to a string cannot fail.
        let _ = match &*frame.function {
            _ if hidden.contains(&index) && index > hidden.start => continue,
            _ if hidden.contains(&index) => writeln!(text, "    ... {} more", hidden.len()),
            "" => writeln!(text, "    at {frame}{times}"),
            function => writeln!(text, "    at {frame} in {function}{times}"),
        };
    }
    text
}
