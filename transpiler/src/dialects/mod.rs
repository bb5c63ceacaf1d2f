//! The front ends, and the registry that lists them.

#[cfg(feature = "beize")]
mod beize;
pub(crate) mod common;
#[cfg(feature = "gentee")]
mod gentee;
#[cfg(feature = "hiko")]
mod hiko;
#[cfg(feature = "ox")]
mod ox;
#[cfg(feature = "wallaby")]
mod wallaby;

use std::fmt;
use std::path::Path;

use tree_sitter::{Language, Tree};

use crate::diagnostic::Diagnostic;
use crate::embedding::Manners;
use crate::source::{FolderLayout, ImportRequest, Loading, SourceFile};
use crate::syntax::ParsedFile;
use crate::{Options, ir};

/// Every dialect in this build.
pub static DIALECTS: &[&Dialect] = &[
    #[cfg(feature = "beize")]
    &beize::DIALECT,
    #[cfg(feature = "gentee")]
    &gentee::DIALECT,
    #[cfg(feature = "hiko")]
    &hiko::DIALECT,
    #[cfg(feature = "ox")]
    &ox::DIALECT,
    #[cfg(feature = "wallaby")]
    &wallaby::DIALECT,
];

/// All that the rest of the transpiler knows of one language.
pub struct Dialect {
    /// Its name in lower case, which also names its grammar and its prelude crate.
    pub name: &'static str,
    /// The extensions of its files, in lower case and without the dot.
    pub extensions: &'static [&'static str],
    /// The ways in which a folder is one of its scripts. The first that fits counts.
    pub(crate) folder_layouts: &'static [FolderLayout],
    /// Its grammar.
    pub(crate) language: fn() -> Language,
    /// The tree-sitter query that classifies its tokens for highlighting.
    pub(crate) highlights: &'static str,
    /// Lists what a file imports. The tree has no syntax error.
    pub(crate) imports: fn(&Tree, &SourceFile) -> Vec<ImportRequest>,
    /// How its imports bear on loading.
    pub(crate) loading: Loading,
    /// Turns a script's files into the IR. They are indexed by their ids, so the entry is first.
    pub(crate) lower: fn(&[ParsedFile], &Options, &mut Vec<Diagnostic>) -> ir::Program,
    /// How its scripts deal with a Rust host, and with Rust that calls them.
    pub(crate) manners: Manners,
}

impl Dialect {
    /// The dialect called `name`, in any case.
    pub fn named(name: &str) -> Option<&'static Self> {
        DIALECTS.iter().copied().find(|dialect| dialect.name.eq_ignore_ascii_case(name))
    }

    /// The dialect that the extension of `path` stands for, or in which that folder is a script.
    pub fn of_path(path: &Path) -> Option<&'static Self> {
        let all = || DIALECTS.iter().copied();
        let of_folder =
            all().find(|dialect| FolderLayout::of(path, dialect.folder_layouts).is_some());
        of_folder.or_else(|| all().find(|dialect| dialect.claims(path)))
    }

    /// Whether `path` has one of this dialect's extensions, in any case.
    pub fn claims(&self, path: &Path) -> bool {
        let extension = path.extension().unwrap_or_default();
        self.extensions.iter().any(|own| extension.eq_ignore_ascii_case(own))
    }
}

impl fmt::Debug for Dialect {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name)
    }
}
