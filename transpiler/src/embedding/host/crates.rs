//! The crates that a host depends on, which it names as a cargo script does:
//!
//! ````text
//! //! ```cargo
//! //! [dependencies]
//! //! itoa = "1"
//! //! ```
//! ````

use std::path::{self, Path};

use toml::{Table, Value};

use crate::package::{FileStamp, files_under};
use crate::source::{SourceFile, Span};
use crate::{Diagnostic, Translation};

/// The entries of `[dependencies]`, each `path` made absolute.
pub(super) fn named_by(host: &SourceFile) -> Result<Table, Diagnostic> {
    let comments = (1..)
        .zip(host.text.lines())
        .filter_map(|(number, line)| Some((number, line.trim_start().strip_prefix("//!")?.trim())));
    let mut block = comments.skip_while(|(_, line)| *line != "```cargo");
    let Some((opening, _)) = block.next() else { return Ok(Table::new()) };
    let lines: Vec<&str> = block.map(|(_, line)| line).take_while(|line| *line != "```").collect();
    let refuse = |line: u32, message: String| {
        Diagnostic::error(Span::new(host.id, host.line_range(line)), message)
            .with_help("write `[dependencies]` and its entries, as in a `Cargo.toml`")
    };

    let text = lines.join("\n");
    let mut manifest: Table = text.parse().map_err(|error: toml::de::Error| {
        let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
        let line = opening + 1 + before.matches('\n').count() as u32;
        refuse(line, format!("this is not TOML: {}", error.message()))
    })?;
    let dependencies = manifest.remove("dependencies").unwrap_or(Table::new().into());
    let (Value::Table(mut dependencies), true) = (dependencies, manifest.is_empty()) else {
        return Err(refuse(opening, "a host can name only its dependencies".into()));
    };
    for (_, entry) in &mut dependencies {
        if let Some(Value::String(relative)) = entry.get_mut("path") {
            let beside = host.path.parent().unwrap_or(Path::new("")).join(&*relative);
            *relative = path::absolute(&beside).unwrap_or(beside).to_string_lossy().into_owned();
        }
    }
    Ok(dependencies)
}

/// The crates that the host of a translation names.
pub(crate) fn of(translation: &Translation) -> Table {
    host_of(translation).and_then(|host| named_by(host).ok()).unwrap_or_default()
}

/// The host of a translation, whose `host.rs` is a copy of a source and not a script's module.
pub(crate) fn host_of(translation: &Translation) -> Option<&SourceFile> {
    let copy = translation.files.iter().find(|file| file.path == Path::new("host.rs"))?;
    let source = &translation.sources[copy.origins.iter().flatten().next()?.file];
    translation
        .files
        .iter()
        .any(|file| file.path.ends_with("bindings.rs"))
        .then_some(source)
        .filter(|source| !translation.dialect.claims(&source.path))
}

/// Changes with the source of any crate that the host names by its path.
pub(crate) fn stamps(host: &SourceFile) -> Vec<Option<FileStamp>> {
    stamps_of(&named_by(host).unwrap_or_default())
}

/// Changes with the source of any of these crates that is named by its path.
pub(crate) fn stamps_of(crates: &Table) -> Vec<Option<FileStamp>> {
    let folders = crates.values().filter_map(|entry| entry.get("path")?.as_str()).map(Path::new);
    let mut files: Vec<_> = folders
        .flat_map(|folder| {
            files_under(&folder.join("src")).into_iter().chain([folder.join("Cargo.toml")])
        })
        .collect();
    files.sort();
    files.iter().map(|file| FileStamp::of(file)).collect()
}
