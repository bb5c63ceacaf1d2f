//! From the IR to Rust.

use std::path::PathBuf;

use crate::ir::Program;
use crate::source::{Sources, Span};

/// Who the Rust is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// A reader.
    Readable,
    /// `run` and `build`, whose errors name the script's lines.
    Traced,
}

/// One file of the generated crate.
#[derive(Debug)]
pub struct RustFile {
    /// Its path, relative to `src`.
    pub path: PathBuf,
    /// Its content.
    pub text: String,
    /// For each of its lines, the part of the script that it came from.
    pub origins: Vec<Option<Span>>,
}

/// The generated crate.
pub struct Output {
    /// Its files, with `main.rs` first.
    pub files: Vec<RustFile>,
    /// The features that it needs of the dialect's prelude crate.
    pub features: Vec<String>,
}

/// Writes the Rust of an analysed program.
pub fn emit(_program: &Program, _sources: &Sources, _mode: Mode) -> Output {
    let main =
        RustFile { path: "main.rs".into(), text: "fn main() {}\n".into(), origins: vec![None] };
    Output { files: vec![main], features: Vec::new() }
}
