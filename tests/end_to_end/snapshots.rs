//! Each script in `tests/snapshots` is recorded beside itself, together with its Rust or with its
//! diagnostics. `make snapshots` records them anew.

use std::fs;

use rustward::{Dialect, Options, Script, translate};
use rustward_tests::{files_under, repository};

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

#[test]
fn translations_and_refusals_are_as_recorded() {
    let scripts = files_under(&repository().join("tests/snapshots"));
    for path in scripts.iter().filter(|path| Dialect::of_path(path).is_some()) {
        let name = path.file_name().unwrap().to_str().unwrap();
        let mut settings = insta::Settings::clone_current();
        settings.set_snapshot_path(path.parent().unwrap());
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        settings.bind(|| {
            insta::assert_snapshot!(name, record(name, &fs::read_to_string(path).unwrap()))
        });
    }
}
