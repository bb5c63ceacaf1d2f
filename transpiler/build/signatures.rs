//! Derives the library's signatures from the prelude's source.

use std::path::{Path, PathBuf};

/// Reads each prelude crate, given by its name (`core` or a dialect's) and its `src` folder.
pub fn write(_prelude_crates: &[(String, PathBuf)], _out_dir: &Path) {}
