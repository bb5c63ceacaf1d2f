//! A tree as text, for `emit --stage tree`.

use super::ParsedFile;

/// One named node a line, indented by depth, with its field, its position and a leaf's text.
pub fn print_tree(file: &ParsedFile) -> String {
    let mut printed = String::new();
    let mut cursor = file.tree.walk();
    let mut depth = 0;
    loop {
        let node = cursor.node();
        if node.is_named() || node.is_missing() || cursor.field_name().is_some() {
            let (line, column) = file.source.position(file.span(node).start);
            let indent = "  ".repeat(depth);
            let field = cursor.field_name().map(|name| format!("{name}: ")).unwrap_or_default();
            let missing = if node.is_missing() { "MISSING " } else { "" };
            printed += &format!("{indent}{field}{missing}{} {line}:{column}", node.kind());
            if node.is_named() && node.named_child_count() == 0 {
                printed += &format!(" {:?}", file.text(node));
            }
            printed.push('\n');
        }
        if cursor.goto_first_child() {
            depth += 1;
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return printed;
            }
            depth -= 1;
        }
    }
}
