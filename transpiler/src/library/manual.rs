//! Checks each dialect's page under `docs` against the declarations of its prelude.
//!
//! A table whose last column is headed `Rust` names there, in backquotes, what implements each row.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use super::Library;
use crate::dialects::DIALECTS;

/// The dialect's page, and those of its library and its sites if they have their own.
fn page(dialect: &str) -> String {
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs");
    let names = ["", "-library", "-sites"].map(|topic| format!("{dialect}{topic}.md"));
    let pages = names.map(|name| fs::read_to_string(docs.join(name)).unwrap_or_default());
    pages.join("\n")
}

/// The names in the page's `Rust` columns.
fn documented_names(page: &str) -> BTreeSet<&str> {
    fn last_cell(row: &str) -> &str {
        row.trim_end().trim_end_matches('|').rsplit('|').next().unwrap_or_default().trim()
    }

    let lines: Vec<&str> = page.lines().collect();
    let tables = lines.split(|line| !line.starts_with('|'));
    let tables = tables.filter(|rows| rows.first().is_some_and(|head| last_cell(head) == "Rust"));
    tables.flatten().flat_map(|row| last_cell(row).split('`').skip(1).step_by(2)).collect()
}

/// The words of the page's code spans and headings.
fn code_words(page: &str) -> BTreeSet<&str> {
    let spans = page.lines().flat_map(|line| line.split('`').skip(1).step_by(2));
    spans.chain(page.lines().filter(|line| line.starts_with("##"))).flat_map(words).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|other: char| !other.is_alphanumeric() && other != '_')
        .filter(|word| !word.is_empty())
}

#[test]
fn every_documented_function_is_declared() {
    let mut faults = Vec::new();
    for dialect in DIALECTS {
        let (page, library) = (page(dialect.name), Library::of(dialect.name));
        let names = documented_names(&page);
        let has_aliases = library.signatures().iter().any(|own| !own.aliases.is_empty());
        assert!(has_aliases || !names.is_empty(), "nothing checks docs/{}.md", dialect.name);
        let unknown = names.into_iter().filter(|name| library.find(name).is_none());
        faults.extend(
            unknown.map(|name| format!("docs/{}.md: `{name}` is not declared", dialect.name)),
        );
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_name_that_scripts_can_use_is_documented() {
    let mut faults = BTreeSet::new();
    for dialect in DIALECTS {
        let page = page(dialect.name);
        let known = code_words(&page);
        let aliases = Library::of(dialect.name).signatures().iter().flat_map(|own| own.aliases);
        let missing =
            aliases.filter(|alias| words(alias).last().is_some_and(|name| !known.contains(name)));
        faults.extend(missing.map(|alias| format!("docs/{}.md lacks `{alias}`", dialect.name)));
    }
    assert!(faults.is_empty(), "{}", Vec::from_iter(faults).join("\n"));
}
