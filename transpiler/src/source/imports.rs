//! How a dialect says which other files a script needs.

use std::path::{Path, PathBuf};

use super::Span;

/// One import statement, in terms that the loader can follow.
#[derive(Clone, Debug)]
pub struct ImportRequest {
    /// Where the script names it. `ParsedFile::imported` finds the result by this span.
    pub span: Span,
    /// What to look for.
    pub target: ImportTarget,
    /// Where to look, in order. The first place that has the target wins.
    pub search: &'static [SearchPlace],
    /// Whether finding nothing is fine, as when the name may be a built-in module's.
    pub optional: bool,
}

/// What an import names.
#[derive(Clone, Debug)]
pub enum ImportTarget {
    /// The first of these files that exists, relative to a [`SearchPlace`].
    File(Vec<PathBuf>),
    /// A name that the dialect looks up by rules of its own, such as a package's manifest.
    Named(String, fn(&str, &Surroundings<'_>) -> Result<Found, NotFound>),
}

/// What a dialect's own search may start from.
pub struct Surroundings<'a> {
    /// The file that holds the import.
    pub importer: &'a Path,
    /// The entry script.
    pub entry: &'a Path,
    /// The `-I` folders.
    pub include_folders: &'a [PathBuf],
}

/// What an import leads to.
#[derive(Debug, Default)]
pub struct Found {
    /// The scripts to load, in order.
    pub paths: Vec<PathBuf>,
    /// The modules of the prelude.
    pub builtins: Vec<&'static str>,
    /// The native modules, for which the prelude has no counterpart.
    pub natives: Vec<String>,
}

/// Why an import leads nowhere.
#[derive(Debug)]
pub struct NotFound {
    /// What is missing.
    pub message: String,
    /// What to do about it.
    pub help: String,
}

/// What the loader must know of a dialect.
#[derive(Clone, Copy, Debug)]
pub struct Loading {
    /// Whether the lowering finds only true errors in a script that lacks one of its imports.
    pub survives_missing_imports: bool,
    /// If programs can load scripts while they run: the package of which a file is a library.
    pub package_of_loadable: Option<fn(&Path) -> Option<String>>,
}

impl Loading {
    /// Each import names what it brings in, and all are known ahead of time.
    pub const NAMED_IMPORTS: Self =
        Self { survives_missing_imports: true, package_of_loadable: None };
}

/// A folder in which imports are looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SearchPlace {
    /// The folder of the file that holds the import.
    BesideImporter,
    /// The folder of the entry script.
    BesideEntry,
    /// Each `-I` folder.
    IncludeFolders,
}
