//! Compiles many translations as the modules of one executable, which runs the one that it is told.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;

use serde_json::Value;

use crate::{Run, repository};

/// What the grammars' programs need of each prelude.
const FEATURES: &[(&str, &str)] = &[("beize", "convert")];

/// A dialect's prelude, compiled.
pub(super) struct Prelude {
    name: String,
    library: PathBuf,
}

/// An executable and its argument, or else what rustc had against the translation.
pub(super) type Built = Result<(PathBuf, String), String>;

impl Prelude {
    /// Has cargo compile it in `folder`, where it is kept for the next time.
    pub(super) fn build(dialect: &str, folder: &Path) -> Self {
        // Two tests must not rewrite a manifest under each other's cargo.
        static TURN: Mutex<()> = Mutex::new(());
        let _turn = TURN.lock();
        let (package, path) = (folder.join(dialect), repository().join("prelude").join(dialect));
        let features = FEATURES.iter().filter(|(owner, _)| *owner == dialect);
        let features: Vec<&str> = features.map(|&(_, feature)| feature).collect();
        let manifest = format!(
            "[package]\nname = 'host-{dialect}'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n[workspace]\n\
             [dependencies.rustward-{dialect}]\npath = {path:?}\nfeatures = {features:?}\n\
             [profile.dev]\ndebug = false\noverflow-checks = false\n"
        );
        fs::create_dir_all(&package).unwrap();
        fs::write(package.join("Cargo.toml"), manifest).unwrap();
        fs::write(package.join("lib.rs"), "").unwrap();
        fs::copy(repository().join("Cargo.lock"), package.join("Cargo.lock")).unwrap();

        let mut cargo = Command::new("cargo");
        cargo.args(["build", "--quiet", "--message-format=json-render-diagnostics"]);
        cargo.current_dir(package).env("CARGO_TARGET_DIR", folder.join("target"));
        let name = format!("rustward_{dialect}");
        let library = records(&cargo.run().succeeded())
            .find(|record| record["target"]["name"] == *name)
            .and_then(|record| Some(record["filenames"][0].as_str()?.into()));
        Self { name, library: library.expect("cargo names the prelude's library") }
    }

    /// Builds each text of a `main.rs` in `folder`. A warning counts as a failure.
    pub(super) fn compile(&self, translations: &[&str], folder: &Path) -> Vec<Built> {
        for (index, rust) in translations.iter().enumerate() {
            let rust = rust.replace("crate::", &format!("crate::unit_{index}::"));
            let entry = "pub fn enter() -> std::process::ExitCode { main() }";
            fs::write(folder.join(format!("unit_{index}.rs")), format!("{rust}\n{entry}\n"))
                .unwrap();
        }
        let mut built = BTreeMap::new();
        self.settle((0..translations.len()).collect(), folder, &mut built);
        built.into_values().collect()
    }

    /// Calls rustc until each of `units` is either built or blamed.
    fn settle(&self, mut units: Vec<usize>, folder: &Path, built: &mut BTreeMap<usize, Built>) {
        let Some(&first) = units.first() else { return };
        let executable = folder.join(format!("batch_{first}_{}", units.len()));
        fs::write(folder.join("main.rs"), dispatcher(&units)).unwrap();
        let outcome = self.rustc(&executable).current_dir(folder).run();
        let count = units.len();
        for (unit, complaint) in records(&outcome.stderr).filter_map(complaint) {
            built.entry(unit).or_insert(Err(complaint));
        }
        units.retain(|unit| !built.contains_key(unit));
        if outcome.status == Some(0) {
            built.extend(
                units.iter().map(|&unit| (unit, Ok((executable.clone(), unit.to_string())))),
            );
        } else if units.len() < count {
            self.settle(units, folder, built);
        } else if count == 1 {
            built.insert(first, Err(format!("rustc failed with {outcome}")));
        } else {
            // It named no file, as when it crashes or the linker fails.
            self.settle(units.split_off(count / 2), folder, built);
            self.settle(units, folder, built);
        }
    }

    fn rustc(&self, executable: &Path) -> Command {
        let dependencies = self.library.parent().expect("it is a file");
        let mut rustc = Command::new("rustc");
        rustc.args(["main.rs", "--edition=2024", "--error-format=json", "-Aarithmetic_overflow"]);
        rustc.args(["-Cdebug-assertions=off", "-Cembed-bitcode=no", "-Cstrip=debuginfo"]);
        // Nothing here catches a panic, and code to unwind takes a good part of the time.
        rustc.args(["-Ccodegen-units=1", "-Cpanic=abort"]);
        rustc.arg(format!("--extern={}={}", self.name, self.library.display()));
        rustc.arg(format!("-Ldependency={}", dependencies.display())).arg("-o").arg(executable);
        rustc
    }
}

fn dispatcher(units: &[usize]) -> String {
    let each = |line: fn(&usize) -> String| units.iter().map(line).collect::<String>();
    // A unit's lint attributes are meant for a whole crate.
    let modules = each(|unit| format!("#[allow(unused_attributes)] mod unit_{unit};\n"));
    let modules = format!(
        "#![allow(uncommon_codepoints, confusable_idents, mixed_script_confusables)]\n{modules}"
    );
    let arms = each(|unit| format!("\"{unit}\" => unit_{unit}::enter(),\n"));
    format!(
        "{modules}fn main() -> std::process::ExitCode {{\n\
         match &*std::env::args().nth(1).unwrap() {{\n{arms}_ => unreachable!(),\n}}\n}}\n"
    )
}

fn records(lines: &str) -> impl Iterator<Item = Value> {
    lines.lines().filter_map(|line| serde_json::from_str(line).ok())
}

/// The unit that one of rustc's diagnostics is about, and its text.
fn complaint(record: Value) -> Option<(usize, String)> {
    let text = record["rendered"].as_str()?;
    let unit =
        text.split(" unit_").skip(1).find_map(|rest| rest.split_once(".rs:")?.0.parse().ok())?;
    Some((unit, text.to_owned()))
}
