//! Finds the pages that can save a file, which must lock what they read.
//!
//! It goes by names. A page that it misses is still safe, but its request may have to start again.

use std::collections::HashSet;

use tree_sitter::Node;

use super::Site;
use crate::dialects::common::tree::{children, descendants, field};
use crate::dialects::wallaby::tree::target_names;
use crate::syntax::ParsedFile;

const SAVES: [&str; 3] = ["save_text", "save_app_text", "save_global_text"];

/// The library's functions that save, and whatever an imported module declares by means of them.
pub(super) fn names(files: &[ParsedFile]) -> HashSet<&str> {
    let imported = files.iter().flat_map(|file| &file.imports).flat_map(|import| &import.files);
    let mut declarations = Vec::new();
    for id in HashSet::<_>::from_iter(imported) {
        let file = &files[id.index()];
        for statement in children(file.tree.root_node()) {
            let declared = declared_by(statement).into_iter().map(|name| file.text(name));
            declarations.push((Vec::from_iter(declared), names_in(statement, file)));
        }
    }
    let mut saving = HashSet::from(SAVES);
    while let Some(index) = declarations.iter().position(|(_, used)| !used.is_disjoint(&saving)) {
        saving.extend(declarations.swap_remove(index).0);
    }
    saving
}

impl Site<'_> {
    pub(super) fn can_save(&self, page: &ParsedFile) -> bool {
        names_in(page.tree.root_node(), page).iter().any(|name| self.saving_names.contains(name))
    }
}

fn declared_by(statement: Node<'_>) -> Vec<Node<'_>> {
    match statement.kind() {
        "function_declaration" => vec![field(statement, "name")],
        "declaration" => {
            let targets = children(statement).into_iter().map(|one| field(one, "target"));
            targets.flat_map(target_names).collect()
        }
        _ => Vec::new(),
    }
}

fn names_in<'text>(node: Node<'_>, file: &'text ParsedFile) -> HashSet<&'text str> {
    let identifiers = descendants(node, |_| true).filter(|node| node.kind() == "identifier");
    identifiers.map(|identifier| file.text(identifier)).collect()
}
