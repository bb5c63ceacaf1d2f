//! The passes over the IR.

use crate::ir::Program;
use crate::source::Sources;

/// Fills in what the emitter needs to know.
pub fn analyse(_program: &mut Program, _infer: bool) {}

/// Each variable's type, for `emit --stage types`.
pub fn describe_types(_program: &Program, _sources: &Sources) -> String {
    String::new()
}
