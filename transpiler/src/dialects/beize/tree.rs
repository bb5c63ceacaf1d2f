//! Reading the syntax tree.

use tree_sitter::Node;

/// A field that the grammar requires. Only trees without syntax errors are lowered.
pub(super) fn field<'tree>(node: Node<'tree>, name: &str) -> Node<'tree> {
    node.child_by_field_name(name).unwrap_or_else(|| panic!("a {} has a {name}", node.kind()))
}

pub(super) fn has_field(node: Node<'_>, name: &str) -> bool {
    node.child_by_field_name(name).is_some()
}

/// The named children, without comments.
pub(super) fn children(node: Node<'_>) -> Vec<Node<'_>> {
    node.named_children(&mut node.walk()).filter(|child| !child.is_extra()).collect()
}

/// `root` and the nodes below it in source order, leaving out what is inside those that
/// `enter` turns down.
pub(super) fn descendants<'tree>(
    root: Node<'tree>,
    enter: impl Fn(Node<'tree>) -> bool,
) -> impl Iterator<Item = Node<'tree>> {
    let mut pending = vec![root];
    std::iter::from_fn(move || {
        let node = pending.pop()?;
        if enter(node) {
            pending.extend(children(node).into_iter().rev());
        }
        Some(node)
    })
}

pub(super) fn without_parentheses(mut node: Node<'_>) -> Node<'_> {
    while node.kind() == "parenthesized" {
        node = field(node, "value");
    }
    node
}

/// Whether evaluating this expression could assign to a variable.
pub(super) fn may_assign(expression: Node<'_>) -> bool {
    descendants(expression, |node| node.kind() != "function").any(|node| {
        matches!(node.kind(), "assignment" | "update" | "declaration" | "call" | "await")
    })
}
