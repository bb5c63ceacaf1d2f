//! Reading the syntax tree.

use tree_sitter::Node;

/// A field that the grammar requires. Only trees without syntax errors are lowered.
pub(crate) fn field<'tree>(node: Node<'tree>, name: &str) -> Node<'tree> {
    node.child_by_field_name(name).unwrap_or_else(|| panic!("a {} has a {name}", node.kind()))
}

/// Every child under a repeated field.
pub(crate) fn fields<'tree>(node: Node<'tree>, name: &str) -> Vec<Node<'tree>> {
    node.children_by_field_name(name, &mut node.walk()).filter(|child| !child.is_extra()).collect()
}

pub(crate) fn has_field(node: Node<'_>, name: &str) -> bool {
    node.child_by_field_name(name).is_some()
}

/// The named children, without comments.
pub(crate) fn children(node: Node<'_>) -> Vec<Node<'_>> {
    node.named_children(&mut node.walk()).filter(|child| !child.is_extra()).collect()
}

/// `root` and the named nodes below it in source order, leaving out what is inside those that
/// `enter` turns down.
pub(crate) fn descendants<'tree>(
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

/// What is inside any `parenthesized` nodes.
pub(crate) fn without_parentheses(mut node: Node<'_>) -> Node<'_> {
    while node.kind() == "parenthesized"
        && let Some(inner) = children(node).pop()
    {
        node = inner;
    }
    node
}
