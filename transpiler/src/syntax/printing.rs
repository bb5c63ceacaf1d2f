//! A tree as text, for `emit --stage tree`.

use super::ParsedFile;
use super::walking::{Visit, descendants};

/// One named node a line, indented by depth, with its field, its position and a leaf's text.
pub fn print_tree(file: &ParsedFile) -> String {
    let mut printed = String::new();
    for Visit { node, depth, field } in descendants(&file.tree) {
        if !(node.is_named() || node.is_missing() || field.is_some()) {
            continue;
        }
        let (line, column) = file.source.position(file.span(node).start);
        let indent = "  ".repeat(depth);
        let field = field.map(|name| format!("{name}: ")).unwrap_or_default();
        let missing = if node.is_missing() { "MISSING " } else { "" };
        printed += &format!("{indent}{field}{missing}{} {line}:{column}", node.kind());
        if node.is_named() && node.named_child_count() == 0 {
            printed += &format!(" {:?}", file.text(node));
        }
        printed.push('\n');
    }
    printed
}
