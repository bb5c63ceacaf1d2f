//! Generates the parsers, and reads the prelude crates for their signatures and their sources.

mod embedding;
mod grammars;
mod signatures;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

type Result<T = ()> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

fn main() -> ExitCode {
    match generate() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn generate() -> Result {
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").ok_or("run this with cargo")?);
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").ok_or("run this with cargo")?);
    let dialects = enabled_dialects();

    grammars::write(&package.join("grammars"), &dialects, &out_dir)?;

    let prelude = embedding::Prelude::locate(&package, &dialects);
    prelude.write(&out_dir)?;
    signatures::write(&prelude.source_folders(), &out_dir);
    Ok(())
}

/// Every cargo feature of this package but `default` names a dialect.
fn enabled_dialects() -> Vec<String> {
    let features = env::var("CARGO_CFG_FEATURE").unwrap_or_default();
    let names = features.split(',').filter(|name| !matches!(*name, "" | "default"));
    names.map(String::from).collect()
}

/// Has cargo run this script again when `path`, or anything under it, changes.
fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display());
}

/// Reads a text file, naming it if that fails.
fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()).into())
}
