//! `std/shell`: command lines run by the user's shell.

use super::io::read_rest;
use super::process::{NO_ERRORS, NO_INPUT, NO_OUTPUT, PIPE_ERRORS, PIPE_OUTPUT, PROCESS, Process};
use super::system::getenv;
use crate::classes::enumeration::Numbering;
use crate::internal::*;

static MODULE: Builtin = Builtin::new(|| Definition::module().constant("Shell", shell_class()));

const SHOW_OUTPUT: u32 = 1;
const SHOW_ERRORS: u32 = 2;

static SHELL: Builtin = Builtin::new(|| {
    Definition::class("Shell")
        .parent(&PROCESS)
        .enumeration("verbo", Numbering::Bits, &[("OUTPUT", SHOW_OUTPUT), ("ERROR", SHOW_ERRORS)])
        .function("run", |call| run(&call.text(0)?, call.number(1)?))
        .function("output", |call| output_of(&call.text(0)?))
        .function("error", |call| errors_of(&call.text(0)?))
        .method("$init", |call| call.attach(start(&call.text(0)?, to_u32(call.number(1)?)?)?))
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The class `Shell`.
#[doc(alias = "Shell")]
pub fn shell_class() -> Value {
    SHELL.value()
}

fn start(line: &Str, flags: u32) -> Result<Process> {
    let shell = getenv(&"SHELL".into()).filter(Str::has_text).unwrap_or_else(|| "/bin/sh".into());
    Process::start(&[shell, "-c".into(), line.clone()], flags)
}

/// Runs a command line and gives its exit status. `shown` says which of its streams are kept.
#[doc(alias = "Shell.run()")]
pub fn run(line: &Str, shown: f64) -> Result<f64> {
    let shown = to_u32(shown)?;
    let unless_shown = |stream: u32, flag: u32| if shown & stream == 0 { flag } else { 0 };
    start(line, unless_shown(SHOW_OUTPUT, NO_OUTPUT) | unless_shown(SHOW_ERRORS, NO_ERRORS))?.wait()
}

/// What a command line writes to its standard output.
#[doc(alias = "Shell.output()")]
pub fn output_of(line: &Str) -> Result<Str> {
    let process = start(line, PIPE_OUTPUT | NO_INPUT | NO_ERRORS)?;
    collect(&process, &process.output)
}

/// What a command line writes to its standard error.
#[doc(alias = "Shell.error()")]
pub fn errors_of(line: &Str) -> Result<Str> {
    let process = start(line, PIPE_ERRORS | NO_INPUT | NO_OUTPUT)?;
    collect(&process, &process.errors)
}

fn collect(process: &Process, file: &Value) -> Result<Str> {
    let text = read_rest(file)?;
    process.wait()?;
    Ok(text)
}
