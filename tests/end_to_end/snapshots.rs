//! Each script in `tests/snapshots` is recorded beside itself, together with its Rust or with its
//! diagnostics. `make snapshots` records them anew.

use std::fs;
use std::path::Path;

use rustward::{Dialect, Options, Script, translate};
use rustward_tests::{Run, files_under, repository};
use similar::TextDiff;

use crate::sandbox;

fn record(name: &str, text: &str) -> String {
    let mut record = format!("----- {name}\n{text}");
    match translate(&Script::new(name, text), &Options::default()) {
        Ok(mut translation) => {
            translation.format();
            for warning in &translation.warnings {
                record +=
                    &format!("\n----- warning\n{}\n", warning.render(&translation.sources, false));
            }
            for file in &translation.files {
                record += &format!("\n----- {}\n{}", file.path.display(), file.text);
            }
        }
        Err(refusal) => record += &format!("\n----- refused\n{refusal}"),
    }
    record
}

fn assert_recorded(script: &Path, record: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(script.parent().unwrap());
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings
        .bind(|| insta::assert_snapshot!(script.file_name().unwrap().to_str().unwrap(), record));
}

#[test]
fn translations_and_refusals_are_as_recorded() {
    let scripts = files_under(&repository().join("tests/snapshots"));
    for path in scripts.iter().filter(|path| Dialect::of_path(path).is_some()) {
        let name = path.file_name().unwrap().to_str().unwrap();
        assert_recorded(path, &record(name, &fs::read_to_string(path).unwrap()));
    }
}

/// Each script in `tests/passes` is named after a pass, and recorded with the lines of its IR that
/// the pass changes.
#[test]
fn passes_do_what_is_recorded() {
    let user = sandbox();
    let help = user.rustward(&["emit", "-h"]).run().succeeded();
    let passes = help.split("[possible values: ").find(|own| own.starts_with("goto")).unwrap();
    let passes: Vec<&str> = passes.split(']').next().unwrap().split(',').map(str::trim).collect();
    let scripts = files_under(&repository().join("tests/passes"));
    for path in scripts.iter().filter(|path| Dialect::of_path(path).is_some()) {
        let pass = path.file_stem().unwrap().to_str().unwrap();
        let position = passes.iter().position(|own| *own == pass).unwrap();
        let dump = |position: Option<usize>| {
            let mut command = user.rustward(&["emit", "--stage", "ir"]);
            command.args(position.into_iter().flat_map(|own| ["--after", passes[own]]));
            command.arg(path).run().succeeded()
        };
        let (before, after) = (dump(position.checked_sub(1)), dump(Some(position)));
        assert_ne!(before, after, "`{pass}` leaves its script as it is");
        let changes = TextDiff::from_lines(&before, &after).unified_diff().to_string();
        assert_recorded(path, &format!("{}-----\n{changes}", fs::read_to_string(path).unwrap()));
    }
}
