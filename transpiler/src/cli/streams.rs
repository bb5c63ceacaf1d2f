//! The command's own input and output.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use super::failure::Failure;
use crate::diagnostic::{self, Diagnostic};
use crate::package::PackageError;
use crate::source::{Script, Sources};

/// Reads the script at `path`, which is `-` for standard input.
pub fn read_script(path: &Path) -> Result<Script, Failure> {
    let script = if path == Path::new("-") {
        Script::from_reader("stdin", io::stdin().lock())
    } else {
        Script::read(path)
    };
    script.map_err(|error| Failure::Unreadable(path.to_owned(), error))
}

/// Writes to standard output. A reader that has had enough, as `head` does, is no failure.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            let message = format!("cannot write to standard output: {error}");
            Err(PackageError::Environment { message, help: None }.into())
        }
        _ => Ok(()),
    }
}

/// Writes to standard error. If that fails there is nobody left to tell.
pub fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Shows diagnostics on standard error.
pub fn report(diagnostics: &[Diagnostic], sources: &Sources) {
    say(&diagnostic::render_all(diagnostics, sources, wants_colour(&io::stderr())));
}

/// Whether `stream` is a terminal that shows colour, and the user has not turned colour off.
pub fn wants_colour(stream: &impl IsTerminal) -> bool {
    let is_set = |name| env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_forced = env::var_os("CLICOLOR_FORCE").is_some_and(|value| value == "1");
    let is_dumb = env::var_os("TERM").is_some_and(|name| name == "dumb");
    !is_set("NO_COLOR") && (is_forced || stream.is_terminal() && !is_dumb)
}

/// Refuses an output path that is one of the script's own files.
pub fn protect_sources(output: &Path, sources: &Sources) -> Result<(), Failure> {
    let real = output.canonicalize().ok();
    let fault = if output.is_dir() {
        "is a folder"
    } else if real.is_some() && sources.iter().any(|file| file.path.canonicalize().ok() == real) {
        "is the script's own source"
    } else {
        return Ok(());
    };
    let message = format!("cannot write to `{}`, which {fault}", output.display());
    Err(PackageError::Request { message, help: "name another file for the output".into() }.into())
}
