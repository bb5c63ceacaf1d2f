//! Questions about OX's syntax tree.

use tree_sitter::Node;

/// A field that the grammar requires.
pub(super) fn field<'tree>(node: Node<'tree>, name: &str) -> Node<'tree> {
    node.child_by_field_name(name).expect("the grammar requires this field")
}

/// Every child under a repeated field.
pub(super) fn fields<'tree>(node: Node<'tree>, name: &str) -> Vec<Node<'tree>> {
    node.children_by_field_name(name, &mut node.walk()).filter(|child| !child.is_extra()).collect()
}

/// The named children other than comments.
pub(super) fn children(node: Node<'_>) -> Vec<Node<'_>> {
    node.named_children(&mut node.walk()).filter(|child| !child.is_extra()).collect()
}

/// The one named child of a node such as `parenthesized` or `spread`.
pub(super) fn inner(node: Node<'_>) -> Node<'_> {
    children(node).pop().expect("the grammar requires a child")
}

pub(super) fn without_parentheses(mut node: Node<'_>) -> Node<'_> {
    while node.kind() == "parenthesized" {
        node = inner(node);
    }
    node
}

/// Visits `root` and what is under it in source order. `visit` says whether to enter a node.
pub(super) fn walk<'tree>(root: Node<'tree>, mut visit: impl FnMut(Node<'tree>) -> bool) {
    let mut cursor = root.walk();
    loop {
        if visit(cursor.node()) && cursor.goto_first_child() {
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return;
            }
        }
    }
}

/// Whether `root` or a named node under it passes `test`.
pub(super) fn any<'tree>(root: Node<'tree>, mut test: impl FnMut(Node<'tree>) -> bool) -> bool {
    let mut found = false;
    walk(root, |node| {
        found = found || (node.is_named() && test(node));
        !found
    });
    found
}

pub(super) fn contains(root: Node<'_>, kinds: &[&str]) -> bool {
    any(root, |node| kinds.contains(&node.kind()))
}

/// Whether this is a function written as `(… $ …)`: parentheses around a whole argument, a whole
/// `case` condition, or what follows a dot.
pub(super) fn is_lambda(node: Node<'_>) -> bool {
    node.kind() == "parenthesized"
        && node.parent().is_some_and(|parent| match parent.kind() {
            "arguments" | "application" | "arm" => true,
            "action" => parent.child_by_field_name("function") == Some(node),
            _ => false,
        })
}

/// The function literal's or the lambda's variables are its own.
pub(super) fn opens_scope(node: Node<'_>) -> bool {
    matches!(node.kind(), "function" | "function_declaration" | "method" | "accessor")
        || is_lambda(node)
}
