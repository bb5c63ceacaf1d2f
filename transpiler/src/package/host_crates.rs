//! Tells rustc where the crates are that a script's host names, which cargo built with the prelude.

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use super::error::{PackageError, Result};
use super::files::{self, PlannedFile};
use super::toolchain::{Toolchain, not_started};

/// Lists the crates as `name=file`, one a line.
const LIST: &str = "host-crates";

/// Notes in `folder` which of the files in cargo's `messages` is each dependency of the workshop.
///
/// A name alone does not tell: a dependency may be renamed, or be built in two versions.
pub fn record(
    toolchain: &Toolchain,
    target: &str,
    workshop: &Path,
    messages: &[Value],
    folder: &Path,
) -> Result {
    let mut cargo = toolchain.cargo(&[]);
    cargo
        .args([
            "metadata",
            "--offline",
            "--format-version=1",
            "--filter-platform",
            target,
            "--manifest-path",
        ])
        .arg(workshop.join("Cargo.toml"));
    let output = cargo.output().map_err(|error| not_started(&cargo, &error))?;
    let metadata: Value = serde_json::from_slice(&output.stdout)
        .map_err(|_| failure("find", &String::from_utf8_lossy(&output.stderr)))?;
    let graph = &metadata["resolve"];
    let root = items(&graph["nodes"]).find(|node| node["id"] == graph["root"]);
    let lines = root.into_iter().flat_map(|root| items(&root["deps"])).filter_map(|dependency| {
        let built = messages.iter().filter(|message| message["package_id"] == dependency["pkg"]);
        let built = built.filter(|message| message["target"]["kind"][0] != "custom-build");
        let paths =
            built.flat_map(|message| items(&message["filenames"])).filter_map(Value::as_str);
        // A crate that a build script uses too is also built outside the target's folder.
        let path = paths
            .filter(|path| !path.ends_with(".rmeta"))
            .max_by_key(|path| path.contains(target))?;
        let file = Path::new(path).file_name().filter(|name| folder.join(name).exists())?;
        Some(format!("{}={}\n", dependency["name"].as_str()?, file.to_string_lossy()))
    });
    files::write_all(folder, &[PlannedFile::new(LIST, lines.collect::<String>())])
}

/// Gives `rustc` the crates that were recorded in `folder`.
pub fn provide(folder: &Path, rustc: &mut Command) {
    let list = fs::read_to_string(folder.join(LIST)).unwrap_or_default();
    for (name, file) in list.lines().filter_map(|line| line.split_once('=')) {
        let mut argument = OsString::from(format!("{name}="));
        argument.push(folder.join(file));
        rustc.arg("--extern").arg(argument);
    }
}

/// Says that cargo could not do `action` to the host's crates, and what it `said`.
pub fn failure(action: &str, said: &str) -> PackageError {
    let message = format!("cargo could not {action} the host's crates\n{}", said.trim_end());
    PackageError::request(message, "check the `[dependencies]` in the host's file")
}

fn items(list: &Value) -> std::slice::Iter<'_, Value> {
    list.as_array().map_or(&[][..], Vec::as_slice).iter()
}
