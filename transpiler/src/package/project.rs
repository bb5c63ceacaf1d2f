//! The files of a converted project.

use std::path::Path;

use super::error::Result;
use super::files::PlannedFile;
use super::prelude::Prelude;
use super::{manifest, naming, site_data};
use crate::Translation;
use crate::source::FileId;

/// Every file of the project. A `member` of a workspace leaves the lock file to that workspace.
pub fn files(translation: &Translation, member: bool) -> Result<Vec<PlannedFile>> {
    let prelude = Prelude::of(translation.dialect)?;
    let script = &translation.sources[FileId(0)].path;
    let note = if site_data::is_site(translation) { site_data::NOTE } else { "" };
    let script = &naming::named_path(script);
    let name = naming::package_name(script, |name| prelude.uses_name(name));
    let manifest = manifest::project(&name, prelude, translation, member);
    let mut files = vec![
        PlannedFile::new("Cargo.toml", manifest),
        PlannedFile::new("README.md", readme(&name, script, prelude) + note),
        PlannedFile::new(".gitignore", "/target\n"),
        rustfmt_settings(),
        PlannedFile::new("prelude/LICENSE-MIT", include_str!("../../LICENSE-MIT")),
    ];
    if translation.is_library() {
        files[1].bytes = library_readme(&name, script, prelude).into();
    }
    if !member {
        files.push(PlannedFile::new("Cargo.lock", prelude.dialect.lock));
    }
    files.extend(rust_files(translation));
    files.extend(prelude.files(member.then_some(&name)));
    Ok(files)
}

impl Translation {
    pub(super) fn is_library(&self) -> bool {
        self.files.first().is_some_and(|root| root.path == Path::new("lib.rs"))
    }
}

/// The translated code, under `src`.
pub fn rust_files(translation: &Translation) -> Vec<PlannedFile> {
    let files = translation.files.iter();
    files.map(|file| PlannedFile::new(Path::new("src").join(&file.path), &*file.text)).collect()
}

/// Keeps rustfmt from spreading a short line of the script over many lines of Rust.
pub fn rustfmt_settings() -> PlannedFile {
    PlannedFile::new("rustfmt.toml", "use_small_heuristics = \"Max\"\n")
}

/// The script's name, fit to stand between backquotes.
fn quotable_name(script: &Path) -> String {
    let name = script.file_name().unwrap_or_default().to_string_lossy();
    name.replace(|character: char| character == '`' || character.is_control(), " ")
}

fn library_readme(name: &str, script: &Path, prelude: Prelude) -> String {
    let (script, dialect) = (quotable_name(script), prelude.dialect.name);
    format!(
        "# {name}

A library translated from `{script}` by Rustward. Depend on it by its path; `cargo doc --open` lists
its functions. The script's top level runs once on each thread, before the first call.

| Path | Holds |
|---|---|
| `src/script/exports.rs` | The public functions. |
| `src/script` | The script, with a module for each file. It is yours to edit. |
| `prelude/{dialect}` | The operators and the standard library of the script's language. |
| `prelude/core` | Values, errors, output and the collector of reference cycles. |
"
    )
}

fn readme(name: &str, script: &Path, prelude: Prelude) -> String {
    let script = quotable_name(script);
    let (dialect, library) = (prelude.dialect.name, prelude.library_name());
    format!(
        "# {name}

Translated from `{script}` by Rustward. It needs only cargo:

    cargo run --release

| Folder | Holds |
|---|---|
| `src` | The program, with a module for each script file. It is yours to edit. |
| `prelude/{dialect}` | The operators and the standard library of the script's language. |
| `prelude/core` | Values, errors, output and the collector of reference cycles. |

`cargo doc --open` explains every call that the program makes: see the `{library}` crate there.
The larger parts of that library are cargo features, which `prelude/{dialect}/Cargo.toml` lists.

A test can call the program's functions, and `?` passes on what they throw:

    #[test]
    fn adds_up() -> Result {{
        assert_eq!(total(&List::from([1, 2]))?, 3);
        Ok(())
    }}
"
    )
}
