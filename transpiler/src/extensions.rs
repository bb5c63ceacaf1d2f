//! What a translation takes in besides the script.

use std::path::PathBuf;

/// What is added to a script when it is translated. Start from [`Extensions::default`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Extensions {
    /// Scripts, and folders of them, to compile in for the program to load while it runs.
    pub load_paths: Vec<PathBuf>,
}
