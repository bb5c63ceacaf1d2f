//! How a dialect says which other files a script needs.

use std::path::PathBuf;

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

/// What an import names, relative to a [`SearchPlace`].
#[derive(Clone, Debug)]
pub enum ImportTarget {
    /// The first of these files that exists.
    File(Vec<PathBuf>),
    /// Every script of the dialect directly in this folder, in the order of their names.
    Folder(PathBuf),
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
