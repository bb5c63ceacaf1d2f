//! The inferred type of each variable, at each place where the script names it.

use crate::ir::Program;
use crate::source::{Sources, Span};

/// A variable's name in the script, with what to tell the reader about it.
pub struct Mention {
    /// Where the name is.
    pub span: Span,
    /// Such as `steps: f64`.
    pub note: String,
}

/// Every mention of a variable in an analysed program.
pub fn mentions(_program: &Program, _sources: &Sources) -> Vec<Mention> {
    Vec::new()
}
