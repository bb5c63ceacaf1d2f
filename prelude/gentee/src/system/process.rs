//! Running other programs.

use std::ffi::OsStr;
use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus, Stdio};

use rustward_prelude::{List, Result, Str, output};

use super::command_line::words;
use super::environment::pass_environment;
use crate::error::library_error;
use crate::files::Doing;
use crate::format::quoted;
use crate::{Buffer, clear_carriage};

fn command(program: &str) -> Command {
    let mut command = Command::new(program);
    pass_environment(&mut command);
    command
}

fn command_with(program: &str, arguments: &List<Str>) -> Command {
    let mut command = command(program);
    for argument in arguments.items() {
        command.arg(OsStr::from_bytes(argument.as_bytes()));
    }
    command
}

fn command_from_line(line: &str) -> Result<Command> {
    let (words, closed) = words(line.trim(), &['"', '\'', '`'], &[' ']);
    if !closed {
        return Err(library_error("unclosed quotation mark in $ command"));
    }
    let mut words = words.into_iter().filter(|word| !word.is_empty());
    let mut command = command(words.next().ok_or_else(|| library_error("empty $ command"))?);
    command.args(words).stdin(Stdio::null());
    Ok(command)
}

/// Takes the command, so that the pipe ends it holds are closed once the child has them.
fn spawn(mut command: Command) -> Result<Child> {
    output::flush();
    let program = command.get_program().to_string_lossy().into_owned();
    match command.spawn() {
        Err(error) if error.kind() == ErrorKind::NotFound && !program.contains('/') => {
            let program = quoted(program.as_bytes(), '"');
            Err(library_error(format_args!("exec: {program}: executable file not found in $PATH")))
        }
        outcome => outcome.doing("fork/exec", &program),
    }
}

/// Starts a command that reads `input`, if there is any, from a thread that feeds it.
fn spawn_fed(mut command: Command, input: Option<Buffer>) -> Result<Child> {
    let Some(input) = input else { return spawn(command) };
    command.stdin(Stdio::piped());
    let mut child = spawn(command)?;
    if let Some(mut pipe) = child.stdin.take() {
        let mut bytes = input.contents().clone();
        // What fits in any pipe is written at once, so that it arrives even if the script ends.
        let rest = bytes.split_off(bytes.len().min(4096));
        // A program is free not to read its input.
        if pipe.write_all(&bytes).is_ok() && !rest.is_empty() {
            in_background(move || _ = pipe.write_all(&rest))?;
        }
    }
    Ok(child)
}

fn in_background(work: impl FnOnce() + Send + 'static) -> Result {
    std::thread::Builder::new().spawn(work).map(drop).doing("start", "thread")
}

/// Lets a child run on, and collects its status when it ends.
fn detach(mut child: Child) -> Result {
    in_background(move || _ = child.wait())
}

fn succeeded(status: ExitStatus) -> Result {
    let signal = match (status.code(), status.signal().unwrap_or(0)) {
        (Some(0), _) => return Ok(()),
        (Some(code), _) => return Err(library_error(format_args!("exit status {code}"))),
        (None, 1) => "hangup".to_owned(),
        (None, 2) => "interrupt".to_owned(),
        (None, 6) => "aborted".to_owned(),
        (None, 9) => "killed".to_owned(),
        (None, 11) => "segmentation fault".to_owned(),
        (None, 13) => "broken pipe".to_owned(),
        (None, 15) => "terminated".to_owned(),
        (None, number) => format!("signal {number}"),
    };
    Err(library_error(format_args!("signal: {signal}")))
}

/// Runs a command line, as the statement `$ line` does.
#[doc(alias = "Command")]
pub fn run_command(line: &str) -> Result<()> {
    succeeded(spawn(command_from_line(line)?)?.wait().doing("wait", line)?)
}

/// Runs a command line and returns all that it printed, as the expression `$ line` does.
#[doc(alias = "CommandOutput")]
pub fn command_output(line: &str) -> Result<Str> {
    let mut command = command_from_line(line)?;
    let (mut reader, writer) = io::pipe().doing("pipe", line)?;
    command.stdout(writer.try_clone().doing("pipe", line)?).stderr(writer);
    let mut child = spawn(command)?;
    let mut printed = Vec::new();
    let reading = reader.read_to_end(&mut printed);
    succeeded(child.wait().doing("wait", line)?)?;
    reading.doing("read", line)?;
    Ok(clear_carriage(&String::from_utf8_lossy(&printed)))
}

/// Runs a program and waits for it; buffers may stand in for its input and its two outputs.
#[doc(alias = "Run")]
pub fn run_program(
    program: &str,
    arguments: &List<Str>,
    stdin: Option<Buffer>,
    stdout: Option<Buffer>,
    stderr: Option<Buffer>,
) -> Result<()> {
    let stream = |to: &Option<Buffer>| if to.is_some() { Stdio::piped() } else { Stdio::inherit() };
    let mut command = command_with(program, arguments);
    command.stdout(stream(&stdout)).stderr(stream(&stderr));
    let outcome = spawn_fed(command, stdin)?.wait_with_output().doing("wait", program)?;
    for (buffer, bytes) in [(stdout, outcome.stdout), (stderr, outcome.stderr)] {
        if let Some(buffer) = buffer {
            buffer.replace(bytes);
        }
    }
    succeeded(outcome.status)
}

/// Starts a program without waiting for it; a buffer may stand in for its input.
#[doc(alias = "Start")]
pub fn start_program(program: &str, arguments: &List<Str>, stdin: Option<Buffer>) -> Result<()> {
    detach(spawn_fed(command_with(program, arguments), stdin)?)
}

/// Opens a file, a folder or an address in the desktop's program for it.
#[doc(alias = "Open")]
pub fn open_in_desktop(path: &str) -> Result<()> {
    start_quietly(if cfg!(target_os = "macos") { "open" } else { "xdg-open" }, &[path])
}

/// Opens a file, a folder or an address in the given program.
#[doc(alias = "OpenWith")]
pub fn open_with(program: &str, path: &str) -> Result<()> {
    if cfg!(target_os = "macos") {
        return start_quietly("open", &["-a", program, path]);
    }
    start_quietly(program, &[path])
}

fn start_quietly(program: &str, arguments: &[&str]) -> Result {
    let mut command = command(program);
    command.args(arguments).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    detach(spawn(command)?)
}
