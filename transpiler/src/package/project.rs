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
    let manifest = manifest::project(&name, prelude, &translation.features, member);
    let mut files = vec![
        PlannedFile::new("Cargo.toml", manifest),
        PlannedFile::new("README.md", readme(&name, script, prelude) + note),
        PlannedFile::new(".gitignore", "/target\n"),
        rustfmt_settings(),
        PlannedFile::new("prelude/LICENSE-MIT", include_str!("../../LICENSE-MIT")),
    ];
    if !member {
        files.push(PlannedFile::new("Cargo.lock", prelude.dialect.lock));
    }
    files.extend(rust_files(translation));
    files.extend(prelude.files(member.then_some(&name)));
    Ok(files)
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

fn readme(name: &str, script: &Path, prelude: Prelude) -> String {
    let script = script.file_name().unwrap_or_default().to_string_lossy();
    let script = script.replace(|character: char| character == '`' || character.is_control(), " ");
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
"
    )
}
