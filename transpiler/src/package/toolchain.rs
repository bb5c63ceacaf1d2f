//! Finding cargo, rustc and the linker.

use std::env::{self, consts::EXE_SUFFIX};
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::cache::{FileStamp, Key};
use super::cargo_settings::{CargoSettings, home};
use super::error::{PackageError, Result};
use super::isolation::{isolated, locate};

const HOW_TO_INSTALL: &str = "rustward compiles scripts with Rust: install it from \
    https://rustup.rs, and check that `cargo` and `rustc` are on the PATH";

/// The oldest Rust that compiles the prelude.
const OLDEST_RUST: &str = env!("CARGO_PKG_RUST_VERSION");

/// What rustc links with unless it is told otherwise.
const DEFAULT_LINKER: &str = "cc";

/// The user's default Rust toolchain.
pub struct Toolchain {
    /// The compiler itself, not rustup's stand-in for it.
    pub rustc: PathBuf,
    /// The output of `rustc -vV`.
    pub version: String,
    cargo: PathBuf,
    settings: CargoSettings,
}

impl Toolchain {
    /// Asks the `rustc` that cargo would use where it lives and what it is.
    pub fn discover() -> Result<Self> {
        let settings = CargoSettings::load();
        let named = settings.rustc();
        let first = named.clone().unwrap_or_else(|| "rustc".into());
        let sysroot = PathBuf::from(ask(&first, &["--print=sysroot"])?.trim_end());
        let installed = |tool: &str| {
            let path = sysroot.join("bin").join(format!("{tool}{EXE_SUFFIX}"));
            if path.is_file() { path } else { tool.into() }
        };
        let rustc = named.unwrap_or_else(|| installed("rustc"));
        let toolchain =
            Self { version: ask(&rustc, &["-vV"])?, rustc, cargo: installed("cargo"), settings };
        toolchain.check_age().map(|()| toolchain)
    }

    /// Changes when another compiler or linker may have been chosen. It starts no process.
    pub fn selection() -> Key {
        let rustup = home("RUSTUP_HOME", ".rustup").map(|home| home.join("settings.toml"));
        let stamps = [locate("rustc".as_ref()), rustup].map(|path| FileStamp::of(&path?));
        Key::of(&(stamps, env::var_os("RUSTUP_TOOLCHAIN"), CargoSettings::load().key()))
    }

    /// The target that was `asked` for, which the compiler must know, or else the host.
    pub fn target<'a>(&'a self, asked: Option<&'a str>) -> Result<&'a str> {
        let Some(target) = asked else { return Ok(self.fact("host")) };
        if ask(&self.rustc, &["--print=target-list"])?.lines().any(|known| known == target) {
            return Ok(target);
        }
        let message = format!("rustc knows no target `{target}`");
        Err(PackageError::request(message, "`rustc --print target-list` lists them"))
    }

    /// The linker that cargo would name for `target`.
    pub fn linker(&self, target: &str) -> Result<Option<PathBuf>> {
        self.settings.linker(target, || ask(&self.rustc, &["--print=cfg", "--target", target]))
    }

    /// A cargo command that gives rustc `flags` and no others, and builds inside its workspace.
    pub fn cargo(&self, flags: &[&str]) -> Command {
        let mut command = isolated(&self.cargo);
        command.env("RUSTC", &self.rustc).env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"));
        command.env("RUSTC_WRAPPER", self.settings.rustc_wrapper().unwrap_or_default());
        command.env("RUSTC_WORKSPACE_WRAPPER", "");
        command.env("CARGO_BUILD_BUILD_DIR", "{workspace-root}/target");
        command
    }

    /// A rustc command for `target`, through the user's wrapper if there is one.
    pub fn rustc(&self, target: &str, linker: Option<&Path>) -> Command {
        let wrapper = self.settings.rustc_wrapper();
        let mut command = isolated(wrapper.as_ref().unwrap_or(&self.rustc));
        command.args(wrapper.map(|_| &self.rustc)).args(["--target", target]);
        if let Some(linker) = linker {
            let mut flag = OsString::from("-Clinker=");
            flag.push(linker);
            command.arg(flag);
        }
        command
    }

    /// A line of `rustc -vV`.
    fn fact(&self, name: &str) -> &str {
        let value = |line| str::strip_prefix(line, name)?.strip_prefix(": ");
        self.version.lines().find_map(value).unwrap_or_default()
    }

    fn check_age(&self) -> Result {
        let numbers = |version: &str| -> Vec<u32> {
            version.split(['.', '-']).map_while(|part| part.parse().ok()).collect()
        };
        let release = self.fact("release");
        if release.is_empty() || numbers(release) >= numbers(OLDEST_RUST) {
            return Ok(());
        }
        let message = format!("rustward needs Rust {OLDEST_RUST} or later, and this is {release}");
        Err(PackageError::environment(message, "update Rust with `rustup update`"))
    }
}

/// Changes when the linker is another file, or that file is changed.
pub fn linker_identity(linker: Option<&Path>) -> Key {
    let file = locate(linker.unwrap_or(DEFAULT_LINKER.as_ref()));
    Key::of(&(linker, file.and_then(|file| FileStamp::of(&file))))
}

/// Says that `command` could not be started, and what to do.
pub fn not_started(command: &Command, error: &io::Error) -> PackageError {
    let program = Path::new(command.get_program());
    let message = format!("cannot start `{}`: {error}", program.display());
    let is_wrapper =
        CargoSettings::load().rustc_wrapper().is_some_and(|wrapper| wrapper == program);
    let otherwise = match is_wrapper {
        true => "correct or unset RUSTC_WRAPPER, or `build.rustc-wrapper` in cargo's settings",
        false => HOW_TO_INSTALL,
    };
    let help = PackageError::remedy(&message).unwrap_or(otherwise);
    PackageError::environment(message, help)
}

fn ask(rustc: &Path, question: &[&str]) -> Result<String> {
    let mut command = isolated(rustc);
    let output = command.args(question).output().map_err(|error| not_started(&command, &error))?;
    if !output.status.success() {
        let (question, said) = (question.join(" "), String::from_utf8_lossy(&output.stderr));
        let message = format!("`{} {question}` failed\n{}", rustc.display(), said.trim_end());
        let help = PackageError::remedy(&said).unwrap_or(HOW_TO_INSTALL);
        return Err(PackageError::environment(message, help));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
