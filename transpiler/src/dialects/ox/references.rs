//! `ref` statements, and what they ask for.

use tree_sitter::{Node, Tree};

use super::tree::{children, field};
use super::{literals, packages};
use crate::source::{ImportRequest, ImportTarget, SourceFile};

/// One `ref "path" items`.
pub(super) struct Reference<'a> {
    pub node: Node<'a>,
    pub path: String,
    pub is_public: bool,
}

/// What a `ref` brings into scope.
pub(super) enum Item<'a> {
    /// Every public name.
    All,
    /// `* as alias`
    Namespace { alias: Node<'a> },
    /// `name` or `name as alias`
    Name { name: Node<'a>, alias: Node<'a> },
}

/// The `ref` statements of a file. Wherever they stand, they take effect before its first line.
pub(super) fn references<'a>(tree: &'a Tree, source: &SourceFile) -> Vec<Reference<'a>> {
    let reference = |statement: Node<'a>| {
        let is_public = statement.kind() == "public_statement";
        let node = if is_public { children(statement).pop()? } else { statement };
        (node.kind() == "reference").then(|| {
            let path = literals::constant_text(source, field(node, "path")).unwrap_or_default();
            Reference { node, path, is_public }
        })
    };
    children(tree.root_node()).into_iter().filter_map(reference).collect()
}

pub(super) fn requests(tree: &Tree, source: &SourceFile) -> Vec<ImportRequest> {
    let request = |reference: Reference<'_>| ImportRequest {
        span: source.span(reference.path_node()),
        target: ImportTarget::Named(reference.path, packages::find),
        search: &[],
        optional: false,
    };
    references(tree, source)
        .into_iter()
        .filter(|reference| !reference.path.is_empty())
        .map(request)
        .collect()
}

impl<'a> Reference<'a> {
    pub(super) fn path_node(&self) -> Node<'a> {
        field(self.node, "path")
    }

    pub(super) fn items(&self) -> Vec<Item<'a>> {
        let nodes =
            match (self.node.child_by_field_name("list"), self.node.child_by_field_name("item")) {
                (Some(list), _) => children(list),
                (None, Some(item)) => vec![item],
                (None, None) => return vec![Item::All],
            };
        let item = |node: Node<'a>| {
            let name = field(node, "name");
            match (name.kind(), node.child_by_field_name("alias")) {
                ("wildcard", None) => Item::All,
                ("wildcard", Some(alias)) => Item::Namespace { alias },
                (_, alias) => Item::Name { name, alias: alias.unwrap_or(name) },
            }
        };
        nodes.into_iter().map(item).collect()
    }
}
