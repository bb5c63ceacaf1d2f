//! Asks rustc about many translations at once.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::process::Command;

use rustward::Translation;

use crate::{Run, repository};

/// What rustc says of each of the translations, by its index, that it does not accept in silence.
///
/// They are all of one dialect, and become the programs of one package in `folder`, where the
/// compiled prelude is kept for the next call.
pub(super) fn complaints(translations: &[&Translation], folder: &Path) -> BTreeMap<usize, String> {
    let Some(first) = translations.first() else { return BTreeMap::new() };
    let package = folder.join(first.dialect.name);
    write_package(translations, first.dialect.name, &package);

    let mut cargo = Command::new("cargo");
    cargo.args(["check", "--quiet", "--keep-going", "--message-format=json"]).current_dir(&package);
    let outcome =
        cargo.env("CARGO_TARGET_DIR", folder.join("target")).env("CARGO_INCREMENTAL", "0").run();
    let mut complaints = BTreeMap::new();
    for (index, message) in outcome.stdout.lines().filter_map(complaint) {
        complaints.entry(index).or_insert(message);
    }
    assert!(outcome.status == Some(0) || !complaints.is_empty(), "cargo failed: {outcome}");
    complaints
}

fn write_package(translations: &[&Translation], dialect: &str, package: &Path) {
    let programs = package.join("src/bin");
    if programs.exists() {
        fs::remove_dir_all(&programs).unwrap();
    }
    for (index, translation) in translations.iter().enumerate() {
        for file in &translation.files {
            let path = programs.join(format!("mutant_{index}")).join(&file.path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, &file.text).unwrap();
        }
    }
    let features: BTreeSet<&String> = translations.iter().flat_map(|one| &one.features).collect();
    let (path, features) = (repository().join("prelude").join(dialect), Vec::from_iter(features));
    let manifest = format!(
        "[package]\nname = 'mutants'\nedition = '2024'\n[workspace]\n\
         [dependencies.rustward-{dialect}]\npath = {path:?}\nfeatures = {features:?}\n"
    );
    fs::write(package.join("Cargo.toml"), manifest).unwrap();
    fs::copy(repository().join("Cargo.lock"), package.join("Cargo.lock")).unwrap();
}

/// The mutant and the text of one line of cargo's output, if it is an error or a warning.
fn complaint(line: &str) -> Option<(usize, String)> {
    let record: serde_json::Value = serde_json::from_str(line).ok()?;
    let index = record["target"]["name"].as_str()?.strip_prefix("mutant_")?.parse().ok()?;
    Some((index, record["message"]["rendered"].as_str()?.to_owned()))
}
