//! What a lowering needs to know of the whole program before it starts.

use std::collections::HashSet;

use indexmap::IndexMap;
use tree_sitter::Node;

use super::plain_class::PlainClass;
use crate::dialects::common::tree::{children, descendants, field};
use crate::syntax::ParsedFile;

#[derive(Default)]
pub(super) struct Survey<'a> {
    /// The `name` of each assigned variable, and the `name` and `object.name` of each member.
    assigned: HashSet<String>,
    /// Whatever could name a member: keys, assigned members, declared variables and strings.
    member_names: HashSet<&'a str>,
    /// The entry script's plain classes, by their names, which nothing else has.
    plain_classes: IndexMap<&'a str, PlainClass<'a>>,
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
        survey.plain_classes = plain_classes(files);
        survey
    }

    pub(super) fn plain_class(&self, name: &str) -> Option<&PlainClass<'a>> {
        self.plain_classes.get(name)
    }

    pub(super) fn plain_class_names(&self) -> impl Iterator<Item = &'a str> {
        self.plain_classes.keys().copied()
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

/// The classes of a plain shape that the entry script only calls, or tests for with `is`.
fn plain_classes(files: &[ParsedFile]) -> IndexMap<&str, PlainClass<'_>> {
    let Some(entry) = files.first().filter(|entry| !entry.embedding.is_library) else {
        return IndexMap::new();
    };
    let statements = children(entry.tree.root_node()).into_iter();
    let mut classes: IndexMap<&str, PlainClass<'_>> = statements
        .filter_map(|statement| PlainClass::of(statement, entry))
        .map(|class| (class.name(entry), class))
        .collect();
    let mut imports = files.iter().flat_map(|file| &file.imports);
    if classes.is_empty() || imports.any(|import| import.files.contains(&entry.source.id)) {
        return IndexMap::new();
    }
    let mut declared = HashSet::new();
    for file in files {
        for parent in descendants(file.tree.root_node(), |_| true) {
            for node in children(parent).into_iter().filter(|node| node.child_count() == 0) {
                if may_reach_constructor(node, parent, file) {
                    return IndexMap::new();
                }
                let is_at = |field| parent.child_by_field_name(field) == Some(node);
                let is_harmless = match parent.kind() {
                    "call" => is_at("function") && file.source.id == entry.source.id,
                    "binary" => is_at("right") && field(parent, "operator").kind() == "is",
                    "declaration" => is_at("name") && declared.insert(file.text(node)),
                    _ => false,
                };
                if !is_harmless {
                    classes.shift_remove(file.text(node));
                }
            }
        }
    }
    classes
}

/// Whether a token could lead from an instance to its class or its constructor.
fn may_reach_constructor(token: Node<'_>, parent: Node<'_>, file: &ParsedFile) -> bool {
    let is_on_super =
        parent.child_by_field_name("object").is_some_and(|object| file.text(object) == "super");
    let text = file.text(token);
    text == "Class"
        || text.contains("__constructor__") && parent.kind() != "class_member" && !is_on_super
}
