//! Running other programs.

use std::io::{self, Read, Write};
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use rustward_prelude::{List, Result, Str, output};

use super::command_line::words;
use super::environment::{environment_variable, pass_environment};
use super::status::succeeded;
use crate::error::library_error;
use crate::files::Doing;
use crate::format::quoted;
use crate::paths::{from_native, native};
use crate::{Buffer, clear_carriage};

/// The first executable file of this name in the script's `PATH`. As in Go, a relative folder
/// there is not trusted.
fn find_program(name: &str) -> Result<PathBuf> {
    if name.is_empty() {
        return Err(library_error("exec: no command"));
    }
    if name.contains('/') {
        return Ok(name.into());
    }
    let refuse = |why| library_error(format_args!("exec: {}: {why}", quoted(name.as_bytes(), '"')));
    let folders = environment_variable("PATH");
    let places = std::env::split_paths(native(&folders)).filter(|_| !folders.is_empty());
    let is_executable =
        |path: &PathBuf| path.metadata().is_ok_and(|own| !own.is_dir() && own.mode() & 0o111 != 0);
    match places.map(|folder| folder.join(name)).find(is_executable) {
        Some(path) if path.is_absolute() => Ok(path),
        Some(_) => Err(refuse("cannot run executable found relative to current directory")),
        None => Err(refuse("executable file not found in $PATH")),
    }
}

fn command(program: &str) -> Result<Command> {
    let mut command = Command::new(find_program(program)?);
    pass_environment(command.arg0(program));
    Ok(command)
}

fn command_with(program: &str, arguments: &List<Str>) -> Result<Command> {
    let mut command = command(program)?;
    for argument in arguments.items() {
        command.arg(native(&argument));
    }
    Ok(command)
}

fn command_from_line(line: &str) -> Result<Command> {
    let (words, closed) = words(line.trim(), &['"', '\'', '`'], &[' ']);
    if !closed {
        return Err(library_error("unclosed quotation mark in $ command"));
    }
    let mut words = words.into_iter().filter(|word| !word.is_empty());
    let mut command = command(words.next().ok_or_else(|| library_error("empty $ command"))?)?;
    command.args(words).stdin(Stdio::null());
    Ok(command)
}

/// Takes the command, so that the pipe ends it holds are closed once the child has them.
fn spawn(mut command: Command) -> Result<Child> {
    output::flush();
    command.spawn().doing("fork/exec", from_native(command.get_program()))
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
    let mut command = command_with(program, arguments)?;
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
    detach(spawn_fed(command_with(program, arguments)?, stdin)?)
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
    let mut command = command(program)?;
    command.args(arguments).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    detach(spawn(command)?)
}
