//! `rustward run` and `rustward build`

use std::env::consts::EXE_SUFFIX;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use super::arguments::{BuildArguments, RunArguments};
use super::failure::Failure;
use super::streams;
use crate::embedding::host::blame;
use crate::emit::Mode;
use crate::package::{self, BuildSettings, Builder, PackageError, Profile};
use crate::pipeline::ParsedScript;
use crate::{Error, Translation, diagnostic};

/// How often a program is built again when another process evicts it before we can start it.
const ATTEMPTS: usize = 3;

/// Builds the script if need be, and becomes the program.
pub fn run(arguments: &RunArguments) -> Result<ExitCode, Failure> {
    let (path, script_arguments) = arguments.command.split_first().expect("clap requires a script");
    let (script, options) = (streams::read_script(path.as_ref())?, arguments.reading.options());
    let extensions = arguments.reading.extensions();
    let settings = BuildSettings::from_environment(Profile::Run, None)?;
    let mut attempt = 1;
    loop {
        let executable =
            executable(ParsedScript::new(&script, &options, &extensions)?, settings.clone())?;
        let mut program = Command::new(&executable);
        if script.path.is_dir() {
            program.arg("--root").arg(&script.path);
        }
        match become_program(program.args(script_arguments), &script.path) {
            Ok(status) => return Ok(status),
            Err(_) if !executable.exists() && attempt < ATTEMPTS => attempt += 1,
            Err(error) => {
                let message = format!("cannot start `{}`: {error}", executable.display());
                let help = "run `rustward cache clean`, and check that programs may be run from \
                    the cache's disk";
                return Err(PackageError::Environment { message, help: Some(help.into()) }.into());
            }
        }
    }
}

/// Builds the script for top speed, and copies the executable out of the cache.
pub fn build(arguments: BuildArguments) -> Result<(), Failure> {
    let (script, options) = (streams::read_script(&arguments.script)?, arguments.reading.options());
    let extensions = arguments.reading.extensions();
    let output = arguments.output;
    let output =
        output.unwrap_or_else(|| default_output(&script.path, arguments.target.as_deref()));
    let settings = BuildSettings::from_environment(Profile::Build, arguments.target)?;
    let parsed = ParsedScript::new(&script, &options, &extensions)?;
    streams::protect_sources(&output, &parsed.sources)?;
    Ok(package::copy_atomically(&executable(parsed, settings)?, &output)?)
}

/// The script's executable in the cache. Its warnings are shown whether or not it was there before.
fn executable(script: ParsedScript<'_>, settings: BuildSettings) -> Result<PathBuf, Failure> {
    let builder = Builder::new(&script, settings)?;
    if let Some(built) = builder.cached() {
        streams::say(&built.warnings);
        return Ok(built.executable);
    }
    let translation = script.lower()?.analyse().emit(Mode::Traced);
    streams::report(&translation.warnings, &translation.sources);
    let warnings = diagnostic::render_all(&translation.warnings, &translation.sources, false);
    builder.compile(&translation, &warnings).map_err(|error| with_blame(error, translation))
}

/// Rust that does not compile is our fault, unless it is the host's.
fn with_blame(error: PackageError, translation: Translation) -> Failure {
    let PackageError::Bug(output) = &error else { return error.into() };
    match blame::diagnostics(output, &translation) {
        diagnostics if diagnostics.is_empty() => error.into(),
        diagnostics => Error::Refused { sources: translation.sources, diagnostics }.into(),
    }
}

fn default_output(script: &Path, target: Option<&str>) -> PathBuf {
    let mut name = package::named_path(script).file_stem().unwrap_or_default().to_owned();
    // The folder has its own name already.
    name.push(if script.is_dir() { "-server" } else { "" });
    name.push(match target {
        None => EXE_SUFFIX,
        Some(target) if target.contains("windows") => ".exe",
        Some(_) => "",
    });
    name.into()
}

/// Replaces this process, so that the program has its id, its streams and its signals.
#[cfg(unix)]
fn become_program(program: &mut Command, script: &Path) -> io::Result<ExitCode> {
    use std::os::unix::process::CommandExt;

    Err(program.arg0(script).exec())
}

/// Where a process cannot be replaced, waits for the program and takes on its status.
#[cfg(not(unix))]
fn become_program(program: &mut Command, _script: &Path) -> io::Result<ExitCode> {
    std::process::exit(program.status()?.code().unwrap_or(1))
}
