//! A temporary folder in which a test plays the user.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::files_under;

/// A folder outside the repository, removed when dropped.
pub struct Sandbox {
    folder: TempDir,
    binary: PathBuf,
    cache: PathBuf,
}

impl Sandbox {
    /// An empty folder in which `binary` is run with `cache`.
    pub fn new(binary: impl Into<PathBuf>, cache: impl Into<PathBuf>) -> Self {
        let folder = tempfile::Builder::new().prefix("rustward-test-").tempdir().unwrap();
        Self { folder, binary: binary.into(), cache: cache.into() }
    }

    /// The same folder, with an empty cache in `cache` inside it.
    pub fn with_own_cache(self) -> Self {
        Self { cache: self.path("cache"), ..self }
    }

    /// Where `name` is in the folder.
    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes a file, and the folders on the way to it.
    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    /// Writes a shell script that can be executed.
    #[cfg(unix)]
    pub fn write_program(&self, name: &str, body: &str) -> &Self {
        // Were this process to hold the file open, a fork in another thread could keep it busy.
        self.write(format!("{name}.source"), format!("#!/bin/sh\n{body}\n"));
        let install = ["-m", "755", &format!("{name}.source"), name];
        assert!(self.command("install").args(install).status().unwrap().success());
        self
    }

    /// Reads a file.
    #[track_caller]
    pub fn read(&self, name: impl AsRef<Path>) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Copies in everything under `folder`.
    pub fn copy_from(&self, folder: &Path) {
        for file in files_under(folder) {
            self.write(file.strip_prefix(folder).unwrap(), fs::read(&file).unwrap());
        }
    }

    /// A command that runs in the folder, where any rustward builds quickly and strictly.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.folder.path()).env("RUSTWARD_CACHE", &self.cache);
        command.env("RUSTWARD_PROFILE", "quick").env("RUSTWARD_WARNINGS", "deny");
        for name in ["NO_COLOR", "CLICOLOR_FORCE", "RUST_BACKTRACE", "RUSTWARD_CACHE_LIMIT"] {
            command.env_remove(name);
        }
        command
    }

    /// A rustward command.
    pub fn rustward(&self, arguments: &[&str]) -> Command {
        let mut command = self.command(&self.binary);
        command.args(arguments);
        command
    }

    /// A line for `sh`, in which `rustward` is the binary under test.
    pub fn shell(&self, line: &str) -> Command {
        let mut command = self.command("sh");
        let script = format!("rustward() {{ \"$RUSTWARD\" \"$@\"; }}\n{line}");
        command.env("RUSTWARD", &self.binary).args(["-c", &script]);
        command
    }
}
