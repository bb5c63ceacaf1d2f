//! `std/process`: child processes, with pipes to them.

use std::cell::Cell;
use std::io::{self, pipe};
use std::os::fd::OwnedFd;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, ExitStatus, Stdio};

use super::io::file_on;
use super::system::command;
use crate::internal::*;
use crate::os::{as_path, failure};
use crate::scheduler;
use crate::stream::Stream;
use crate::text::{is_space, trim_start};

static MODULE: Builtin = Builtin::new(|| Definition::module().constant("Process", process_class()));

const PIPE_INPUT: u32 = 1;
pub(super) const PIPE_OUTPUT: u32 = 2;
pub(super) const PIPE_ERRORS: u32 = 4;
const ERRORS_TO_OUTPUT: u32 = 8;
pub(super) const NO_INPUT: u32 = 16;
pub(super) const NO_OUTPUT: u32 = 32;
pub(super) const NO_ERRORS: u32 = 64;

pub(super) static PROCESS: Builtin = Builtin::new(|| {
    Definition::class("Process")
        .flags(&[
            ("STDIN", PIPE_INPUT),
            ("STDOUT", PIPE_OUTPUT),
            ("STDERR", PIPE_ERRORS),
            ("ERR2OUT", ERRORS_TO_OUTPUT),
            ("NULLIN", NO_INPUT),
            ("NULLOUT", NO_OUTPUT),
            ("NULLERR", NO_ERRORS),
            ("NULLIOE", NO_INPUT | NO_OUTPUT | NO_ERRORS),
        ])
        .method("$init", |call| {
            call.attach(Process::start(
                &split_words(call.text(0)?.as_bytes()),
                to_u32(call.number(1)?)?,
            )?)
        })
        .method("wait", |call| call.state::<Process>()?.wait())
        .getter("stdin", |call| Ok(call.state::<Process>()?.input.clone()))
        .getter("stdout", |call| Ok(call.state::<Process>()?.output.clone()))
        .getter("stderr", |call| Ok(call.state::<Process>()?.errors.clone()))
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The class `Process`.
#[doc(alias = "Process")]
pub fn process_class() -> Value {
    PROCESS.value()
}

/// A child, and a `File` or null for each of its standard streams.
pub(super) struct Process {
    child: Cell<Option<Child>>,
    input: Value,
    pub(super) output: Value,
    pub(super) errors: Value,
}

trace!(Process: input, output, errors);

impl State for Process {
    const NOUN: &str = "a process";
}

impl Process {
    pub(super) fn start(words: &[Str], flags: u32) -> Result<Self> {
        let (program, arguments) =
            words.split_first().ok_or_else(|| TYPE_ERROR.raise("illegal command line"))?;
        Self::spawn(program, arguments, flags).map_err(failure("execv", &[program]))
    }

    fn spawn(program: &Str, arguments: &[Str], flags: u32) -> io::Result<Self> {
        let connection = |piped: u32, silenced: u32| match (flags & silenced, flags & piped) {
            (0, 0) => Stdio::inherit(),
            (0, _) => Stdio::piped(),
            _ => Stdio::null(),
        };
        let mut command = command(program);
        command.args(arguments.iter().map(as_path)).stdin(connection(PIPE_INPUT, NO_INPUT));
        command
            .stdout(connection(PIPE_OUTPUT, NO_OUTPUT))
            .stderr(connection(PIPE_ERRORS, NO_ERRORS));

        let mut merged = None;
        if flags & !(PIPE_INPUT | NO_INPUT) == PIPE_OUTPUT | PIPE_ERRORS | ERRORS_TO_OUTPUT {
            let (reader, writer) = pipe()?;
            command.stdout(writer.try_clone()?).stderr(writer);
            merged = Some(pipe_file(reader));
        }
        let mut child = command.spawn()?;
        Ok(Self {
            input: child.stdin.take().map(pipe_file).unwrap_or_default(),
            output: child.stdout.take().map(pipe_file).or(merged.clone()).unwrap_or_default(),
            errors: child.stderr.take().map(pipe_file).or(merged).unwrap_or_default(),
            child: Cell::new(Some(child)),
        })
    }

    /// The exit status, or 128 plus the signal that ended the child.
    pub(super) fn wait(&self) -> Result<f64> {
        let child =
            self.child.take().ok_or_else(|| REFERENCE_ERROR.raise("process is already stopped"))?;
        // A child that reads its input to the end would otherwise never finish.
        self.input.close()?;
        let status = wait_for(child)?;
        self.output.close()?;
        self.errors.close()?;
        Ok(status.code().or(status.signal().map(|signal| 128 + signal)).unwrap_or(1).into())
    }
}

fn pipe_file(end: impl Into<OwnedFd>) -> Value {
    file_on(Stream::pipe(end.into().into())).into()
}

pub(super) fn wait_for(mut child: Child) -> Result<ExitStatus> {
    scheduler::block_on(move || child.wait())?.map_err(failure("waitpid", &[]))
}

/// Splits a command line at white space. A word may be quoted; in double quotes `\` escapes.
fn split_words(line: &[u8]) -> Vec<Str> {
    let mut words = Vec::new();
    let mut rest = trim_start(line);
    while let [first, ..] = *rest {
        let quote = matches!(first, b'\'' | b'"').then_some(first);
        let mut bytes = rest[usize::from(quote.is_some())..].iter();
        let mut word = Vec::new();
        while let Some(&byte) = bytes.next() {
            match quote {
                Some(b'"') if byte == b'\\' => word.extend(bytes.next()),
                Some(quote) if byte == quote => break,
                None if is_space(byte) => break,
                _ => word.push(byte),
            }
        }
        words.push(Str::from_bytes(&word));
        rest = trim_start(bytes.as_slice());
    }
    words
}
