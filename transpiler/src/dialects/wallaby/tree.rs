//! Questions about the syntax tree.

use tree_sitter::Node;

use crate::dialects::common::tree::{children, descendants, field};

/// Whether the node is `...value`.
pub(super) fn is_spread(node: &Node<'_>) -> bool {
    node.kind() == "spread"
}

/// Whether the node is a function of either kind.
pub(super) fn is_function(node: &Node<'_>) -> bool {
    matches!(node.kind(), "closure" | "function_declaration")
}

/// The identifiers that a target binds or assigns; for `a.b`, that is `b`.
pub(super) fn target_names(target: Node<'_>) -> Vec<Node<'_>> {
    match target.kind() {
        "identifier" => vec![target],
        "member" => vec![field(target, "name")],
        "pair" | "spread" | "parenthesized" => target_names(field(target, "value")),
        "array" | "map" => children(target).into_iter().flat_map(target_names).collect(),
        _ => Vec::new(),
    }
}

/// The identifiers that the declarations directly in a block bind.
pub(super) fn declared_names(block: Node<'_>) -> Vec<Node<'_>> {
    let declarations = children(block).into_iter().filter(|item| item.kind() == "declaration");
    let declarators = declarations.flat_map(children);
    declarators.flat_map(|declarator| target_names(field(declarator, "target"))).collect()
}

/// Whether evaluating the expression can neither change a variable nor run the script's code.
pub(super) fn is_inert(expression: Node<'_>) -> bool {
    !descendants(expression, |_| true)
        .any(|node| matches!(node.kind(), "call" | "assignment" | "update"))
}
