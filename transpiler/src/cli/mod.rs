//! The command line.

mod arguments;
mod check;
mod emit;
mod execution;
mod failure;
mod streams;

use std::process::ExitCode;
use std::{env, panic};

use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, CacheCommand, Command, ConvertArguments};
use self::failure::Failure;
use crate::Extensions;
use crate::emit::Mode;
use crate::package::{self, Cache};
use crate::pipeline::{ParsedScript, on_big_stack};

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse_from(arguments::with_implied_run(env::args_os().collect()));
    quieten_panics();
    let outcome = on_big_stack(|| perform(arguments.command));
    outcome.unwrap_or_else(|error| Err(error.into())).unwrap_or_else(Failure::report)
}

fn perform(command: Command) -> Result<ExitCode, Failure> {
    match command {
        Command::Run(arguments) => return execution::run(&arguments),
        Command::Check(arguments) => return check::check(&arguments),
        Command::Build(arguments) => execution::build(arguments)?,
        Command::Emit(arguments) => emit::emit(&arguments)?,
        Command::Convert(arguments) => convert(&arguments)?,
        Command::Cache(CacheCommand::Dir) => {
            streams::print(&format!("{}\n", Cache::folder()?.display()))?;
        }
        Command::Cache(CacheCommand::Clean) => Cache::open()?.clean()?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "rustward", &mut script);
            streams::print(&String::from_utf8_lossy(&script))?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn convert(arguments: &ConvertArguments) -> Result<(), Failure> {
    let (script, options) = (streams::read_script(&arguments.script)?, arguments.reading.options());
    let extensions = Extensions { library: arguments.lib, ..arguments.reading.extensions() };
    let mut translation =
        ParsedScript::new(&script, &options, &extensions)?.lower()?.analyse().emit(Mode::Readable);
    streams::report(&translation.warnings, &translation.sources);
    translation.format();
    Ok(package::convert(&translation, &arguments.output, arguments.force)?)
}

/// A panic is reported as our own failure, so only its place is printed, unless a backtrace is
/// asked for.
fn quieten_panics() {
    if env::var_os("RUST_BACKTRACE").is_none_or(|value| value == "0") {
        panic::set_hook(Box::new(|panic| {
            let place = panic.location().map(ToString::to_string).unwrap_or_default();
            streams::say(&format!("rustward {} failed at {place}\n", env!("CARGO_PKG_VERSION")));
        }));
    }
}
