//! Starting a tool so that nothing around the script steers it.

use std::env;
use std::ffi::OsStr;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use super::cargo_settings::is_linker_variable;
use crate::limits;

/// Where tools run: no project is around it.
pub const WORKING_FOLDER: &str = path::MAIN_SEPARATOR_STR;

/// Variables that name a folder, which must mean the same from [`WORKING_FOLDER`].
const FOLDERS: [&str; 3] = ["CARGO_HOME", "RUSTUP_HOME", "TMPDIR"];

/// A command that finds no `rust-toolchain` file and no project's cargo settings, and that leaves
/// standard input to the script.
pub fn isolated(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    command.current_dir(WORKING_FOLDER).stdin(Stdio::null());
    for (name, value) in env::vars_os() {
        match name.to_str().unwrap_or_default() {
            name if steers(name) => command.env_remove(name),
            name if FOLDERS.contains(&name) => command.env(name, anchored(value.into())),
            name if is_linker_variable(name) => {
                command.env(name, program_from(name).unwrap_or_default())
            }
            "PATH" => {
                let folders = env::join_paths(env::split_paths(&value).map(anchored));
                command.env("PATH", folders.unwrap_or(value))
            }
            _ => continue,
        };
    }
    if limits::memory().is_some() {
        // Otherwise glibc reserves 64 MiB for each thread.
        command.env("MALLOC_ARENA_MAX", "1");
    }
    command
}

/// Runs a tool that we can do without, in silence, and stops it if it takes too long.
pub fn succeeds_within(mut command: Command, patience: Duration) -> bool {
    let Ok(mut child) = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn() else {
        return false;
    };
    let deadline = Instant::now() + patience;
    while Instant::now() < deadline {
        match child.try_wait() {
            Ok(Some(status)) => return status.success(),
            Ok(None) => sleep(Duration::from_millis(2)),
            Err(_) => break,
        }
    }
    // It may have ended just now, and then there is nothing left to stop.
    let _ = child.kill().and_then(|()| child.wait());
    false
}

/// The program that a variable names, in a form that is right from any folder.
pub fn program_from(variable: &str) -> Option<PathBuf> {
    let program = PathBuf::from(env::var_os(variable).filter(|value| !value.is_empty())?);
    Some(if is_bare_name(&program) { program } else { anchored(program) })
}

/// The file that starting `program` would run.
pub fn locate(program: &Path) -> Option<PathBuf> {
    if !is_bare_name(program) {
        return Some(program.into());
    }
    let mut name = program.as_os_str().to_owned();
    name.push(env::consts::EXE_SUFFIX);
    let folders = env::var_os("PATH")?;
    env::split_paths(&folders).map(|folder| folder.join(&name)).find(|path| path.is_file())
}

fn is_bare_name(program: &Path) -> bool {
    program.components().count() == 1
}

fn anchored(path: PathBuf) -> PathBuf {
    path::absolute(&path).unwrap_or(path)
}

fn steers(variable: &str) -> bool {
    let prefixes = ["CARGO_BUILD_", "CARGO_PROFILE_", "CARGO_UNSTABLE_", "CARGO_RESOLVER_"];
    let names = ["RUSTFLAGS", "CARGO_TARGET_DIR", "CARGO_INCREMENTAL", "CARGO_MAKEFLAGS"];
    variable != "CARGO_BUILD_JOBS"
        && (names.contains(&variable) || prefixes.iter().any(|prefix| variable.starts_with(prefix)))
}
