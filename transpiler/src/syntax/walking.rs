//! Visits a tree of any depth without recursion.

use tree_sitter::{Node, Tree};

/// A node, as met on a walk.
#[derive(Clone, Copy)]
pub struct Visit<'tree> {
    /// The node.
    pub node: Node<'tree>,
    /// How many ancestors it has.
    pub depth: usize,
    /// What its parent calls it.
    pub field: Option<&'tree str>,
}

/// Every node of `tree`, each before its children.
pub fn descendants(tree: &Tree) -> impl Iterator<Item = Visit<'_>> {
    let mut cursor = tree.walk();
    let mut next_depth = Some(0);
    std::iter::from_fn(move || {
        let depth = next_depth?;
        let visit = Visit { node: cursor.node(), depth, field: cursor.field_name() };
        if cursor.goto_first_child() {
            next_depth = Some(depth + 1);
            return Some(visit);
        }
        while next_depth.is_some() && !cursor.goto_next_sibling() {
            next_depth = next_depth.filter(|_| cursor.goto_parent()).map(|depth| depth - 1);
        }
        Some(visit)
    })
}
