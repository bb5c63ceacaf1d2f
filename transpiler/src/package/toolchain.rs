//! Finding cargo and rustc, and starting them so that nothing around the script steers them.

use std::env::{self, consts::EXE_SUFFIX};
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use toml::Table;

use super::cache::{FileStamp, Key};
use super::error::{PackageError, Result};

const HOW_TO_INSTALL: &str = "rustward compiles scripts with Rust: install it from \
    https://rustup.rs, and check that `cargo` and `rustc` are on the PATH";

/// Deeply nested scripts need more stack than rustc takes by default.
const RUSTC_STACK_BYTES: &str = "268435456";

/// The user's default Rust toolchain.
pub struct Toolchain {
    /// The compiler itself, not rustup's stand-in for it.
    pub rustc: PathBuf,
    /// The output of `rustc -vV`.
    pub version: String,
    cargo: PathBuf,
}

impl Toolchain {
    /// Asks the `rustc` on the PATH, or `$RUSTC`, where it lives and what it is.
    pub fn discover() -> Result<Self> {
        let named = program_from("RUSTC");
        let first = named.clone().unwrap_or_else(|| "rustc".into());
        let sysroot = PathBuf::from(ask(&first, "--print=sysroot")?.trim_end());
        let installed = |tool: &str| {
            let path = sysroot.join("bin").join(format!("{tool}{EXE_SUFFIX}"));
            if path.is_file() { path } else { tool.into() }
        };
        let rustc = named.unwrap_or_else(|| installed("rustc"));
        Ok(Self { version: ask(&rustc, "-vV")?, rustc, cargo: installed("cargo") })
    }

    /// Changes when another toolchain may have become the default. It starts no process.
    pub fn selection() -> Key {
        let folders = env::var_os("PATH").unwrap_or_default();
        let mut candidates = env::split_paths(&folders);
        let on_path =
            candidates.find_map(|folder| FileStamp::of(&folder.join(format!("rustc{EXE_SUFFIX}"))));
        let rustup = home("RUSTUP_HOME", ".rustup").map(|home| home.join("settings.toml"));
        let variables = ["RUSTC", "RUSTUP_TOOLCHAIN"].map(env::var_os);
        Key::of(&(on_path, rustup.and_then(|path| FileStamp::of(&path)), variables))
    }

    /// The triple of the machine that the compiler runs on.
    fn host(&self) -> &str {
        self.version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap_or_default()
    }

    /// The target that was `asked` for, which the compiler must know, or else the host.
    pub fn target<'a>(&'a self, asked: Option<&'a str>) -> Result<&'a str> {
        let Some(target) = asked else { return Ok(self.host()) };
        if ask(&self.rustc, "--print=target-list")?.lines().any(|known| known == target) {
            return Ok(target);
        }
        let message = format!("rustc knows no target `{target}`");
        Err(PackageError::request(message, "`rustc --print target-list` lists them"))
    }

    /// A cargo command that gives rustc `flags` and no others.
    pub fn cargo(&self, flags: &[&str]) -> Command {
        let mut command = isolated(&self.cargo);
        command.env("RUSTC", &self.rustc).env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"));
        command.envs(program_from("RUSTC_WRAPPER").map(|wrapper| ("RUSTC_WRAPPER", wrapper)));
        command
    }

    /// A rustc command for `target`, through `$RUSTC_WRAPPER` if that is set.
    pub fn rustc(&self, target: &str) -> Command {
        let wrapper = program_from("RUSTC_WRAPPER");
        let mut command = isolated(wrapper.as_ref().unwrap_or(&self.rustc));
        command.args(wrapper.map(|_| &self.rustc)).args(["--target", target]);
        if let Some(linker) = linker(target) {
            let mut flag = OsString::from("-Clinker=");
            flag.push(linker);
            command.arg(flag);
        }
        command
    }
}

/// A command that finds no `rust-toolchain` file and no project's cargo settings, and that leaves
/// standard input to the script.
pub fn isolated(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    command.current_dir(path::MAIN_SEPARATOR_STR).stdin(Stdio::null());
    let steers = |name: &str| {
        let prefixes = ["CARGO_BUILD_", "CARGO_PROFILE_", "CARGO_UNSTABLE_", "CARGO_INCREMENTAL"];
        let names = ["RUSTFLAGS", "CARGO_TARGET_DIR", "RUSTC_WORKSPACE_WRAPPER", "CARGO_MAKEFLAGS"];
        name != "CARGO_BUILD_JOBS"
            && (names.contains(&name) || prefixes.iter().any(|prefix| name.starts_with(prefix)))
    };
    for (name, _) in env::vars_os().filter(|(name, _)| name.to_str().is_some_and(steers)) {
        command.env_remove(name);
    }
    command.env("RUST_MIN_STACK", RUSTC_STACK_BYTES);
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

/// Says that `command` could not be started, and what to do.
pub fn not_started(command: &Command, error: &std::io::Error) -> PackageError {
    let program = Path::new(command.get_program());
    let is_wrapper = program_from("RUSTC_WRAPPER").is_some_and(|wrapper| wrapper == program);
    let help = if is_wrapper { "correct or unset RUSTC_WRAPPER" } else { HOW_TO_INSTALL };
    PackageError::environment(format!("cannot start `{}`: {error}", program.display()), help)
}

fn ask(rustc: &Path, question: &str) -> Result<String> {
    let mut command = isolated(rustc);
    let output = command.arg(question).output().map_err(|error| not_started(&command, &error))?;
    if !output.status.success() {
        let said = String::from_utf8_lossy(&output.stderr);
        let message = format!("`{} {question}` failed\n{}", rustc.display(), said.trim_end());
        return Err(PackageError::environment(message, HOW_TO_INSTALL));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// The program that a variable names, in a form that is right from any folder.
fn program_from(variable: &str) -> Option<PathBuf> {
    let program = PathBuf::from(env::var_os(variable).filter(|value| !value.is_empty())?);
    if program.components().count() > 1 { path::absolute(program).ok() } else { Some(program) }
}

fn home(variable: &str, default: &str) -> Option<PathBuf> {
    env::var_os(variable).map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(default)))
}

/// The linker that cargo would use for `target`, by the environment or the user's own settings.
fn linker(target: &str) -> Option<PathBuf> {
    let variable = format!("CARGO_TARGET_{}_LINKER", target.replace(['-', '.'], "_"));
    program_from(&variable.to_uppercase()).or_else(|| {
        let settings = fs::read_to_string(home("CARGO_HOME", ".cargo")?.join("config.toml"));
        let settings: Table = settings.ok()?.parse().ok()?;
        Some(settings.get("target")?.get(target)?.get("linker")?.as_str()?.into())
    })
}
