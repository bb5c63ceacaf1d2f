//! What a translation takes in besides the script.

use std::path::PathBuf;

/// What is added to a script when it is translated. Start from [`Extensions::default`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Extensions {
    /// Scripts, and folders of them, to compile in for the program to load while it runs.
    pub load_paths: Vec<PathBuf>,
    /// A Rust file whose public functions, constants and types every file of the script can use.
    pub host: Option<PathBuf>,
    /// Whether to make a library, whose `pub fn`s are the script's exports, and not a program.
    pub library: bool,
}
