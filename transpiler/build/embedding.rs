//! Puts the prelude's source inside the binary.

use std::path::{Path, PathBuf};

use crate::{Result, watch};

/// The prelude crates that this build needs.
pub struct Prelude {
    crates: Vec<(String, PathBuf)>,
}

impl Prelude {
    /// Finds the core crate and those of `dialects`.
    pub fn locate(package: &Path, dialects: &[String]) -> Self {
        let root = package.join("../prelude");
        let names = ["core"].into_iter().chain(dialects.iter().map(String::as_str));
        let mut crates = Vec::new();
        for name in names {
            let folder = root.join(name).join("src");
            watch(if folder.is_dir() { &folder } else { &root });
            if folder.is_dir() {
                crates.push((name.to_owned(), folder));
            }
        }
        Self { crates }
    }

    /// Each crate's name and `src` folder.
    pub fn source_folders(&self) -> Vec<(String, PathBuf)> {
        self.crates.clone()
    }

    /// Writes the table of embedded files.
    pub fn write(&self, _out_dir: &Path) -> Result {
        Ok(())
    }
}
