//! The `error` declarations of a script: each name's parents and message.

use std::collections::HashMap;

use indexmap::IndexSet;
use tree_sitter::Node;

use crate::diagnostic::Diagnostic;
use crate::dialects::common::tree::{children, descendants, field};
use crate::syntax::ParsedFile;

#[derive(Default)]
pub(super) struct Families<'a> {
    declarations: HashMap<&'a str, Node<'a>>,
    children: HashMap<&'a str, Vec<&'a str>>,
}

impl<'a> Families<'a> {
    /// Reads the declarations, which count for the whole script wherever they stand.
    pub(super) fn of(file: &'a ParsedFile, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut families = Self::default();
        for node in descendants(file.tree.root_node(), |_| true)
            .filter(|node| node.kind() == "error_declaration")
        {
            let name = file.text(field(node, "name"));
            if families.declarations.insert(name, node).is_some() {
                let error = Diagnostic::error(
                    file.span(node),
                    format!("the error `{name}` is already declared"),
                );
                diagnostics.push(error.with_help("list all of its parents in one declaration"));
            }
            let own_family = families.members([name]);
            for parent in node.child_by_field_name("parents").map(children).unwrap_or_default() {
                if own_family.contains(file.text(parent)) {
                    let error = Diagnostic::error(
                        file.span(parent),
                        format!("the error `{name}` descends from itself"),
                    );
                    diagnostics.push(error.with_help("remove this parent"));
                }
                families.children.entry(file.text(parent)).or_default().push(name);
            }
        }
        families
    }

    /// These errors and all that descend from them.
    pub(super) fn members(&self, names: impl IntoIterator<Item = &'a str>) -> IndexSet<&'a str> {
        let mut members = IndexSet::from_iter(names);
        let mut visited = 0;
        while let Some(name) = members.get_index(visited) {
            members.extend(self.children.get(name).into_iter().flatten());
            visited += 1;
        }
        members
    }

    /// The string in the error's declaration.
    pub(super) fn message(&self, name: &str) -> Option<Node<'a>> {
        self.declarations.get(name)?.child_by_field_name("message")
    }
}
