//! Questions about OX's syntax tree.

use tree_sitter::Node;

pub(super) use crate::dialects::common::tree::{
    children, descendants, field, fields, without_parentheses,
};

/// The one named child of a node such as `parenthesized` or `spread`.
pub(super) fn inner(node: Node<'_>) -> Node<'_> {
    children(node).pop().expect("the grammar requires a child")
}

/// Whether `root` or a node under it is of one of these kinds.
pub(super) fn contains(root: Node<'_>, kinds: &[&str]) -> bool {
    descendants(root, |_| true).any(|node| kinds.contains(&node.kind()))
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
