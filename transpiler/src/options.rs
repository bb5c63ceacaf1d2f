//! The settings of one translation.

use std::path::PathBuf;

use encoding_rs::Encoding;

use crate::dialects::Dialect;
use crate::{Error, Script};

/// How a script is read and translated.
#[derive(Clone, Debug)]
pub struct Options {
    /// The script's language. Without one, the file's extension decides.
    pub dialect: Option<&'static Dialect>,
    /// Where packages are looked up.
    pub include_folders: Vec<PathBuf>,
    /// The encoding of files that have no byte-order mark. Without one, they must be UTF-8.
    pub encoding: Option<&'static Encoding>,
    /// Whether types are inferred. This changes speed and looks, never behaviour.
    pub infer: bool,
    /// Whether a script that has a print statement is refused.
    pub disable_print: bool,
}

impl Options {
    /// The dialect that `script` is read as.
    pub fn dialect_of(&self, script: &Script) -> Result<&'static Dialect, Error> {
        let dialect = self.dialect.or_else(|| Dialect::of_path(&script.path));
        dialect.ok_or_else(|| Error::UnknownDialect(script.path.clone()))
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            dialect: None,
            include_folders: Vec::new(),
            encoding: None,
            infer: true,
            disable_print: false,
        }
    }
}
