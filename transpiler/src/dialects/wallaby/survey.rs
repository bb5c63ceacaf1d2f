//! What must be known about the whole script before any of it is lowered.

use std::collections::HashSet;

use tree_sitter::Node;

use super::tree::{declared_names, is_function, target_names};
use crate::dialects::common::tree::{descendants, field};
use crate::syntax::ParsedFile;

/// Facts that can be read off the syntax. They go by name, so they err on the side of caution.
#[derive(Default)]
pub(super) struct Survey<'script> {
    /// The names that are assigned anywhere, or declared twice in one block.
    pub changing: HashSet<&'script str>,
    /// Whether there is a `stop` statement.
    pub stops: bool,
}

impl<'script> Survey<'script> {
    pub(super) fn of(files: &'script [ParsedFile]) -> Self {
        let mut survey = Self::default();
        for file in files {
            for node in descendants(file.tree.root_node(), |_| true) {
                survey.note(file, node);
            }
        }
        survey
    }

    fn note(&mut self, file: &'script ParsedFile, node: Node<'_>) {
        match node.kind() {
            "stop_statement" => self.stops = true,
            "assignment" | "update" => {
                let names = target_names(field(node, "target"));
                self.changing.extend(names.into_iter().map(|name| file.text(name)));
            }
            "source_file" | "block" => {
                let mut seen = HashSet::new();
                let names = declared_names(node).into_iter().map(|name| file.text(name));
                self.changing.extend(names.filter(|name| !seen.insert(*name)));
            }
            _ => {}
        }
    }
}

/// Every name that occurs in a function somewhere inside `node`.
pub(super) fn names_in_functions<'script>(
    file: &'script ParsedFile,
    node: Node<'_>,
) -> HashSet<&'script str> {
    let mut names = HashSet::new();
    let mut function_end = 0;
    for node in descendants(node, |_| true) {
        if is_function(&node) {
            function_end = function_end.max(node.end_byte());
        } else if node.kind() == "identifier" && node.start_byte() < function_end {
            names.insert(file.text(node));
        }
    }
    names
}
