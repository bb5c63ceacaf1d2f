//! The members of `OX` and `C` that ask for more than a compiled program has.

use std::collections::HashSet;
use std::path::Path;

use tree_sitter::Node;

use super::chains::{Link, LinkKind};
use super::names::Binding;
use super::tree::{children, descendants, inner};
use super::{Lowering, builtins, literals, packages};
use crate::diagnostic::Diagnostic;
use crate::ir::Expression;
use crate::syntax::ParsedFile;

const NEEDING_POINTERS: &[&str] =
    &[".cast", ".func_type", ".get_own", ".get_owner", ".set_length", ".set_own", ".set_owner"];
const NUMBER_TYPES: &[&str] = &[
    "Float32", "Float64", "Int8", "Int16", "Int32", "Int64", "SSize", "Size", "UInt8", "UInt16",
    "UInt32", "UInt64",
];

/// What a program asks of `OX`, which must be known before any file is lowered.
pub(super) struct Reflection {
    members: HashSet<String>,
    /// The names of the loadable files, without their extension.
    loadable: HashSet<String>,
}

impl Reflection {
    pub(super) fn of(files: &[ParsedFile]) -> Self {
        let (mut members, mut is_passed_on) = (HashSet::new(), false);
        for file in files.iter().filter(|file| file.source.text.contains("OX")) {
            // Going by parents spares tree-sitter a search from the root for each name.
            let parents = descendants(file.tree.root_node(), |_| true);
            for parent in parents.filter(|parent| parent.kind() != "member") {
                let nodes = children(parent);
                let is_it = |node: Node<'_>| {
                    matches!(
                        (node.kind(), file.text(node)),
                        ("identifier", "OX") | ("member", ".OX")
                    )
                };
                for (position, _) in nodes.iter().enumerate().filter(|&(_, &node)| is_it(node)) {
                    match nodes.get(position + 1) {
                        Some(&next) if next.kind() == "member" => {
                            members.insert(file.text(inner(next)).to_owned());
                        }
                        None if parent.kind() == "reference_item" => {}
                        _ => is_passed_on = true,
                    }
                }
            }
        }
        if is_passed_on {
            let is_mentioned =
                |name: &&str| files.iter().any(|file| file.source.text.contains(name));
            members.extend(
                ["file", "script", "stack"].into_iter().filter(is_mentioned).map(String::from),
            );
        }
        let loadable = files.iter().filter(|file| file.origin.is_loadable);
        Self { members, loadable: loadable.map(|file| stem(&file.source.path)).collect() }
    }

    /// Whether the program may read this member of `OX`.
    pub(super) fn uses(&self, member: &str) -> bool {
        self.members.contains(member)
    }
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase()
}

impl<'a> Lowering<'a> {
    /// Warns of a member that may throw, and lowers a call that must know the file that it is in.
    pub(super) fn reflective_start<'links>(
        &mut self,
        binding: &Binding,
        head: Node<'a>,
        links: &'links [Link<'a>],
    ) -> Option<(Expression, &'links [Link<'a>])> {
        let (Binding::Builtin(builtin), [first, rest @ ..]) = (binding, links) else { return None };
        let member = match first.kind {
            LinkKind::Member => format!(".{}", self.text(first.node)),
            _ => self.text(first.node).to_owned(),
        };
        let span = self.span(head).to(self.span(first.node));
        let call = rest.first().filter(|call| call.node.kind() == "arguments");
        let arguments = call.map(|call| children(call.node)).unwrap_or_default();
        if let Some((fault, help)) =
            self.obstacle(builtin.name, &member, arguments.first().copied())
        {
            let message = format!("`{}{member}` {fault}", builtin.name);
            self.report(Diagnostic::warning(span, message).with_help(help));
        }

        let ("OX", ".script", &[name]) = (builtin.name, member.as_str(), arguments.as_slice())
        else {
            return None;
        };
        if name.kind() == "spread" || self.script.reflection.loadable.is_empty() {
            return None;
        }
        let name = self.operand(name);
        let caller = Expression::text(self.file.origin.path.to_string_lossy(), span);
        let operands = vec![caller, self.script.operations.as_text(name)];
        Some((self.library_call("lang::script_beside", operands, span), &rest[1..]))
    }

    /// Why a built-in's member would throw, and what to do about it.
    fn obstacle(
        &self,
        owner: &str,
        member: &str,
        argument: Option<Node<'_>>,
    ) -> Option<(&'static str, &'static str)> {
        const THROWS: &str = "reaching it throws a `TypeError`";
        const POINTERS: &str = "needs C pointers, which are not supported";

        match (owner, member) {
            ("OX", ".ast_from_file" | ".ast_from_str" | ".eval") => {
                Some(("needs a parser at run time, which is not supported", THROWS))
            }
            ("OX", ".file" | ".script") if self.lacks_script(member, argument) => Some((
                "runs only the scripts that are compiled in",
                "name each with `--load PATH`, or their folder; any other throws",
            )),
            ("C", _) if NEEDING_POINTERS.contains(&member) => Some((POINTERS, THROWS)),
            (_, ".pointer" | "()") if NUMBER_TYPES.contains(&owner) => Some((POINTERS, THROWS)),
            _ => None,
        }
    }

    /// Whether `OX.file` or `OX.script` cannot find what this argument names.
    fn lacks_script(&self, member: &str, argument: Option<Node<'_>>) -> bool {
        let loadable = &self.script.reflection.loadable;
        let Some(name) = argument.and_then(|node| literals::constant_text(&self.file.source, node))
        else {
            return loadable.is_empty();
        };
        let is_in_package = member == ".script" && !packages::is_file_path(&name);
        match name.split_once('/') {
            None if is_in_package => loadable.is_empty() && builtins::modules_of(&name).is_empty(),
            Some((package, library))
                if is_in_package && builtins::module_at(package, library).is_some() =>
            {
                false
            }
            _ => !loadable.contains(&stem(Path::new(&name))),
        }
    }
}
