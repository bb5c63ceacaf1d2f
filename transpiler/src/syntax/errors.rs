//! Explains the errors in a tree.

use tree_sitter::Tree;

use crate::diagnostic::Diagnostic;
use crate::source::SourceFile;

/// One diagnostic for each place where the parser had to recover.
pub fn describe(tree: &Tree, source: &SourceFile) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let mut pending = vec![tree.root_node()];
    while let Some(node) = pending.pop() {
        if node.is_missing() {
            let message = format!("expected `{}`", node.kind());
            diagnostics.push(Diagnostic::error(source.span(node), message));
        } else if node.is_error() {
            diagnostics.push(Diagnostic::error(source.span(node), "unexpected text"));
        } else if node.has_error() {
            let before = pending.len();
            pending.extend(node.children(&mut node.walk()).filter(|child| child.has_error()));
            if pending.len() == before {
                diagnostics.push(Diagnostic::error(source.span(node), "this is incomplete"));
            }
        }
    }
    diagnostics.sort();
    diagnostics
}
