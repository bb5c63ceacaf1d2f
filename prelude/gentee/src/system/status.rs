//! How a program ended, in Go's words.

use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;

use rustward_prelude::Result;

use crate::error::library_error;

/// The signals that end a program unless it handles them.
const SIGNALS: [(i32, &str); 20] = [
    (libc::SIGHUP, "hangup"),
    (libc::SIGINT, "interrupt"),
    (libc::SIGQUIT, "quit"),
    (libc::SIGILL, "illegal instruction"),
    (libc::SIGTRAP, "trace/breakpoint trap"),
    (libc::SIGABRT, "aborted"),
    (libc::SIGBUS, "bus error"),
    (libc::SIGFPE, "floating point exception"),
    (libc::SIGKILL, "killed"),
    (libc::SIGUSR1, "user defined signal 1"),
    (libc::SIGSEGV, "segmentation fault"),
    (libc::SIGUSR2, "user defined signal 2"),
    (libc::SIGPIPE, "broken pipe"),
    (libc::SIGALRM, "alarm clock"),
    (libc::SIGTERM, "terminated"),
    (libc::SIGXCPU, "CPU time limit exceeded"),
    (libc::SIGXFSZ, "file size limit exceeded"),
    (libc::SIGVTALRM, "virtual timer expired"),
    (libc::SIGPROF, "profiling timer expired"),
    (libc::SIGSYS, "bad system call"),
];

pub(super) fn succeeded(status: ExitStatus) -> Result {
    let signal = match (status.code(), status.signal().unwrap_or(0)) {
        (Some(0), _) => return Ok(()),
        (Some(code), _) => return Err(library_error(format_args!("exit status {code}"))),
        (None, signal) => signal,
    };
    let known = SIGNALS.iter().find(|(number, _)| *number == signal);
    let name = known.map_or_else(|| format!("signal {signal}"), |(_, name)| (*name).to_owned());
    let core = if status.core_dumped() { " (core dumped)" } else { "" };
    Err(library_error(format_args!("signal: {name}{core}")))
}
