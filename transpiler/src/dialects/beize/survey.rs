//! What a lowering needs to know of the whole program before it starts.

use std::collections::HashSet;

use tree_sitter::Node;

use crate::dialects::common::tree::{descendants, field};
use crate::syntax::ParsedFile;

#[derive(Default)]
pub(super) struct Survey<'a> {
    /// The `name` of each assigned variable, and the `name` and `object.name` of each member.
    assigned: HashSet<String>,
    /// Whatever could name a member: keys, assigned members, declared variables and strings.
    member_names: HashSet<&'a str>,
}

impl<'a> Survey<'a> {
    pub(super) fn of(files: &'a [ParsedFile]) -> Self {
        let mut survey = Self::default();
        for file in files {
            for node in descendants(file.tree.root_node(), |_| true) {
                match node.kind() {
                    "assignment" | "update" => survey.note_target(field(node, "target"), file),
                    "property" | "class_member" => survey.note_name(field(node, "key"), file),
                    // A file's variables are the members of its module.
                    "declaration" if files.len() > 1 => survey.note_name(field(node, "name"), file),
                    "string" => survey.note_name(node, file),
                    _ => {}
                }
            }
        }
        survey
    }

    /// Whether something is assigned to this `name`, or to this `object.name`.
    pub(super) fn assigns(&self, name: &str) -> bool {
        self.assigned.contains(name)
    }

    /// Whether an object of the program's own could have a member of this name.
    pub(super) fn may_define(&self, member: &str) -> bool {
        self.member_names.contains(member)
    }

    fn note_name(&mut self, node: Node<'_>, file: &'a ParsedFile) {
        self.member_names.insert(file.text(node).trim_matches(['"', '\'', '`']));
    }

    fn note_target(&mut self, target: Node<'_>, file: &'a ParsedFile) {
        if target.kind() == "identifier" {
            self.assigned.insert(file.text(target).to_owned());
        } else if let Some(name) = target.child_by_field_name("name") {
            self.note_name(name, file);
            let (object, name) = (field(target, "object"), file.text(name));
            self.assigned.insert(name.to_owned());
            if object.kind() == "identifier" {
                self.assigned.insert(format!("{}.{name}", file.text(object)));
            }
        }
    }
}
