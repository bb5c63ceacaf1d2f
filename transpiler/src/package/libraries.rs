//! Has cargo compile a prelude once, and keeps the result for rustc to link scripts against.
//!
//! All preludes of one toolchain and profile are built in one cargo project, the workshop, so no
//! third-party crate is compiled twice. Its output is then linked into a folder that never changes,
//! so any number of scripts can be compiled at once while cargo goes on to something else.

use std::fs::{self, File};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use toml::Table;

use super::cache::{Area, Cache, Key, record_size, touch};
use super::error::{AtPath, PackageError, Result, blames_the_code};
use super::files::{self, PlannedFile};
use super::host_crates;
use super::manifest::{self, CACHE_PROFILE};
use super::prelude::Prelude;
use super::settings::Profile;
use super::toolchain::{Toolchain, not_started};
use crate::embedding::host::crates::stamps_of;

/// Lists the folders, one a line, in which dependencies expect the linker to look.
const LINK_PATHS: &str = "link-paths";

/// A prelude, and how it is to be compiled.
pub struct Libraries<'a> {
    /// The compiler.
    pub toolchain: &'a Toolchain,
    /// The target triple.
    pub target: &'a str,
    /// How the script will be compiled. Every profile but the quick one shares one prelude.
    pub profile: Profile,
    /// The crates.
    pub prelude: Prelude,
    /// The features of the dialect's crate.
    pub features: &'a [String],
    /// The crates that the script's host names.
    pub crates: &'a Table,
}

impl Libraries<'_> {
    /// Identifies the compiled crates.
    pub fn key(&self) -> Key {
        let Prelude { core, dialect } = self.prelude;
        let sources = (core.fingerprint, dialect.fingerprint, stamps_of(self.crates));
        Key::of(&(self.workshop_key(), sources, self.manifest()))
    }

    /// Compiles the crates unless that was done before, and tells `rustc` where they are.
    pub fn provide(&self, cache: &Cache, rustc: &mut Command) -> Result {
        let folder = cache.entry(Area::Libraries, self.key());
        if !touch(&folder) {
            self.compile(cache, &folder)?;
        }
        let with_path = |prefix: &str, path: &Path| {
            let mut argument = std::ffi::OsString::from(prefix);
            argument.push(path);
            argument
        };
        let name = self.prelude.library_name();
        let library = folder.join(format!("lib{name}.rlib"));
        rustc.arg("--extern").arg(with_path(&format!("{name}="), &library));
        rustc.arg("-L").arg(with_path("dependency=", &folder));
        host_crates::provide(&folder, rustc);
        let link_paths = folder.join(LINK_PATHS);
        for path in fs::read_to_string(&link_paths).at("read", &link_paths)?.lines() {
            rustc.args(["-L", path]);
        }
        Ok(())
    }

    fn workshop_key(&self) -> Key {
        Key::of(&(&self.toolchain.version, self.target, self.profile == Profile::Quick))
    }

    fn manifest(&self) -> String {
        manifest::prelude_host(self.prelude, self.features, self.crates, self.profile)
    }

    fn compile(&self, cache: &Cache, folder: &Path) -> Result {
        let workshop = cache.entry(Area::Workshops, self.workshop_key());
        fs::create_dir_all(&workshop).at("create", &workshop)?;
        let lock_path = workshop.join("lock");
        let lock = File::create(&lock_path).at("create", &lock_path)?;
        if lock.try_lock().is_err() {
            announce("Waiting for another rustward to finish building.");
            lock.lock().at("lock", &lock_path)?;
        }
        if folder.exists() {
            return Ok(());
        }
        let name = self.prelude.dialect.name;
        announce(&format!("Building the {name} library. Later runs will reuse it."));
        let messages = record_size(&workshop, || {
            self.furnish(&workshop)?;
            self.download(&workshop)?;
            self.build(&workshop)
        })?;
        let scratch = cache.scratch()?;
        let new = scratch.path().join("libraries");
        fs::create_dir(&new).at("create", &new)?;
        record_size(&new, || self.collect(&messages, &new))?;
        if !self.crates.is_empty() {
            host_crates::record(self.toolchain, self.target, &workshop, &messages, &new)?;
        }
        fs::rename(&new, folder).at("create", folder)
    }

    /// Brings the workshop's sources up to date.
    fn furnish(&self, workshop: &Path) -> Result {
        let mut planned = self.prelude.files(None);
        for one in [self.prelude.core, self.prelude.dialect] {
            for path in files::files_under(&workshop.join(Prelude::FOLDER).join(one.name)) {
                if !planned.iter().any(|file| path == workshop.join(&file.path)) {
                    fs::remove_file(&path).at("remove", &path)?;
                }
            }
        }
        planned.push(PlannedFile::new("Cargo.toml", self.manifest()));
        planned.push(PlannedFile::new("Cargo.lock", self.prelude.dialect.lock));
        planned.push(PlannedFile::new("src/lib.rs", ""));
        files::write_all(workshop, &planned)
    }

    /// Asks the registry only if a crate is missing on this machine.
    fn download(&self, workshop: &Path) -> Result {
        let fetch = |extra: &[&str]| output(self.cargo("fetch", workshop).args(extra));
        if fetch(&["--offline"])?.status.success() {
            return Ok(());
        }
        announce("Downloading the crates that it needs.");
        let lock = PlannedFile::new("Cargo.lock", self.prelude.dialect.lock);
        files::write_all(workshop, &[lock])?;
        let fetched = fetch(&[])?;
        if fetched.status.success() {
            return Ok(());
        }
        let said = String::from_utf8_lossy(&fetched.stderr);
        if !self.crates.is_empty() {
            return Err(host_crates::failure("get", &said));
        }
        Err(PackageError::from_tool_output(&said).unwrap_or_else(|| {
            let message = format!("cargo could not get the library's crates\n{}", said.trim_end());
            PackageError::environment(message, "the first build needs to reach the crate registry")
        }))
    }

    /// Returns cargo's messages.
    fn build(&self, workshop: &Path) -> Result<Vec<Value>> {
        let mut cargo = self.cargo("build", workshop);
        cargo.args(["--offline", "--message-format=json", "--profile", CACHE_PROFILE]);
        cargo.arg("--target-dir").arg(workshop.join("target"));
        if io::stderr().is_terminal() {
            cargo.stderr(Stdio::inherit());
        }
        let built = output(&mut cargo)?;
        let lines = built.stdout.split(|&byte| byte == b'\n');
        let messages: Vec<Value> = lines.flat_map(serde_json::from_slice).collect();
        if built.status.success() {
            return Ok(messages);
        }
        let errors = messages.iter().filter(|message| message["message"]["level"] == "error");
        let mut said: String = errors.flat_map(|e| e["message"]["rendered"].as_str()).collect();
        let is_ours = blames_the_code(&said);
        said += &String::from_utf8_lossy(&built.stderr);
        Err(PackageError::from_tool_output(&said).unwrap_or_else(|| {
            if !self.crates.is_empty() {
                host_crates::failure("build", &said)
            } else if is_ours {
                PackageError::Bug(format!("the library did not compile\n{}", said.trim_end()))
            } else {
                PackageError::unexplained(&said)
            }
        }))
    }

    fn cargo(&self, verb: &str, workshop: &Path) -> Command {
        // With its bitcode, the same prelude serves `run` and the whole-program pass of `build`.
        let bitcode = (self.profile != Profile::Quick).then_some("-Cembed-bitcode=yes");
        let flags: Vec<&str> = ["--cap-lints=allow"].into_iter().chain(bitcode).collect();
        let mut cargo = self.toolchain.cargo(&flags);
        cargo.args([verb, "--target", self.target, "--manifest-path"]);
        cargo.arg(workshop.join("Cargo.toml"));
        cargo
    }

    /// Puts every library that cargo's messages name into `folder`.
    fn collect(&self, messages: &[Value], folder: &Path) -> Result {
        fn strings(list: &Value) -> impl Iterator<Item = &str> {
            list.as_array().into_iter().flatten().filter_map(Value::as_str)
        }
        let name = self.prelude.library_name();
        let mut link_paths = String::new();
        for message in messages {
            link_paths.extend(strings(&message["linked_paths"]).map(|path| format!("{path}\n")));
            if strings(&message["target"]["kind"]).any(|kind| kind == "custom-build") {
                continue;
            }
            for built in strings(&message["filenames"]).map(PathBuf::from) {
                let mut kept = folder.join(built.file_name().unwrap_or_default());
                if message["target"]["name"] == name.as_str() {
                    let extension = built.extension().unwrap_or_default();
                    kept = folder.join(format!("lib{name}")).with_extension(extension);
                }
                // A link is safe because rustc replaces its output and never writes into it.
                if !kept.exists() && fs::hard_link(&built, &kept).is_err() {
                    fs::copy(&built, &kept).at("copy", &built)?;
                }
            }
        }
        files::write_all(folder, &[PlannedFile::new(LINK_PATHS, link_paths)])
    }
}

fn output(command: &mut Command) -> Result<Output> {
    command.output().map_err(|error| not_started(command, &error))
}

/// Tells a person why they wait. Where no person is watching, standard error is the script's.
fn announce(news: &str) {
    if io::stderr().is_terminal() {
        eprintln!("{news}");
    }
}
