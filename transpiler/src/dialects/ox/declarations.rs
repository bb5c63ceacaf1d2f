//! Finds the names that a function declares. OX has no keyword for that: an assignment, a pattern
//! or a name alone anywhere in the function declares a variable for all of it.

use std::collections::{HashMap, HashSet};

use tree_sitter::Node;

use super::tree::{self, children, descendants, field};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ParsedFile;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Parameter,
    Variable,
    Constant,
    /// `@name`: a variable of an enclosing function.
    Outer,
}

impl Kind {
    fn description(self) -> &'static str {
        match self {
            Self::Parameter => "a parameter",
            Self::Variable => "a variable of this function",
            Self::Constant => "a constant",
            Self::Outer => "an outer variable",
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Declaration<'a> {
    pub name: &'a str,
    pub kind: Kind,
    /// The first mention that declares it.
    pub node: Node<'a>,
    /// `#name`: its value is closed when it is replaced and when the function ends.
    pub closes: bool,
    pub is_public: bool,
    /// Whether an inner function assigns to `@name`.
    pub is_volatile: bool,
    /// Whether nothing but the name alone declares it.
    pub is_bare: bool,
    /// Whether nothing but the likes of `+=` declares it.
    pub is_only_updated: bool,
}

/// The declarations of one function, in the order of their first mention.
pub(super) fn collect<'a>(
    file: &'a ParsedFile,
    parameters: Option<Node<'a>>,
    body: Node<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Declaration<'a>> {
    let mut collector =
        Collector { file, diagnostics, found: Vec::new(), positions: HashMap::new() };
    if let Some(parameters) = parameters {
        collector.target(parameters, Kind::Parameter);
    }
    let roots = || parameters.into_iter().chain([body]);
    for node in roots().flat_map(|root| descendants(root, |node| !tree::opens_scope(node))) {
        collector.visit(node);
    }

    let outer_names: HashSet<&str> = roots()
        .flat_map(|root| descendants(root, |_| true))
        .filter(|node| node.kind() == "outer_identifier")
        .map(|node| variable_name(file, node))
        .collect();
    for declaration in &mut collector.found {
        declaration.is_volatile = outer_names.contains(declaration.name);
    }
    collector.found
}

pub(super) fn is_variable(node: Node<'_>) -> bool {
    matches!(node.kind(), "identifier" | "outer_identifier" | "hash_identifier")
}

/// The name in `name`, `@name` or `#name`.
pub(super) fn variable_name<'a>(file: &'a ParsedFile, node: Node<'_>) -> &'a str {
    file.text(node).trim_start_matches(['@', '#'])
}

/// The position that `$` or `$N` stands for.
pub(super) fn argument_position(name: &str) -> Option<usize> {
    match name.strip_prefix('$')? {
        "" => Some(0),
        digits => digits.parse().ok(),
    }
}

struct Collector<'a, 'diagnostics> {
    file: &'a ParsedFile,
    diagnostics: &'diagnostics mut Vec<Diagnostic>,
    found: Vec<Declaration<'a>>,
    positions: HashMap<&'a str, usize>,
}

impl<'a> Collector<'a, '_> {
    fn visit(&mut self, node: Node<'a>) {
        let file = self.file;
        let assigned_kind = || match file.text(field(node, "operator")) {
            ":" | ":>" => Kind::Constant,
            _ => Kind::Variable,
        };
        match node.kind() {
            "assignment" => self.target(field(node, "left"), assigned_kind()),
            "reverse_assignment" => self.target(field(node, "target"), assigned_kind()),
            "function_declaration" => self.target(field(node, "name"), Kind::Variable),
            "expression_statement" => self.bare_names(tree::inner(node)),
            "for_as_statement" | "try_statement" => {
                if let Some(target) = node.child_by_field_name("target") {
                    self.target(target, Kind::Variable);
                }
            }
            _ => {}
        }
    }

    fn target(&mut self, node: Node<'a>, kind: Kind) {
        match node.kind() {
            "parameters" | "array_pattern" | "object_pattern" => {
                for item in children(node) {
                    let target = item.child_by_field_name("target");
                    if let Some(target) = target.or(item.child_by_field_name("key")) {
                        self.target(target, kind);
                    }
                }
            }
            _ if is_variable(node) => self.declare(node, kind, false),
            _ => {}
        }
    }

    fn bare_names(&mut self, node: Node<'a>) {
        match node.kind() {
            "parenthesized" | "sequence" => {
                children(node).into_iter().for_each(|child| self.bare_names(child));
            }
            _ if is_variable(node) => self.declare(node, Kind::Variable, true),
            _ => {}
        }
    }

    fn declare(&mut self, node: Node<'a>, mut kind: Kind, is_bare: bool) {
        let name = variable_name(self.file, node);
        let span = self.file.span(node);
        if node.kind() == "identifier" && argument_position(name).is_some() {
            return;
        }
        if node.kind() == "outer_identifier" {
            if kind != Kind::Variable {
                let message = format!("`@{name}` cannot be declared as {}", kind.description());
                self.diagnostics.push(Diagnostic::error(span, message));
            }
            kind = Kind::Outer;
        }
        let closes = node.kind() == "hash_identifier";
        let is_public = is_public(node);
        let assignment = node.parent().filter(|parent| parent.kind() == "assignment");
        let is_updated = assignment
            .is_some_and(|own| !matches!(self.file.text(field(own, "operator")), "=" | ":"));
        let Some(&position) = self.positions.get(name) else {
            self.positions.insert(name, self.found.len());
            let is_volatile = false;
            self.found.push(Declaration {
                name,
                kind,
                node,
                closes,
                is_public,
                is_volatile,
                is_bare,
                is_only_updated: is_updated,
            });
            return;
        };
        let earlier = &mut self.found[position];
        earlier.closes |= closes;
        earlier.is_public |= is_public;
        earlier.is_bare &= is_bare;
        earlier.is_only_updated &= is_updated;
        let agrees = match (earlier.kind, kind) {
            (Kind::Constant, _) => is_bare,
            (_, Kind::Variable) => true,
            (earlier, later) => earlier == later,
        };
        if !agrees {
            let diagnostic = conflict(self.file, earlier, kind, span);
            self.diagnostics.push(diagnostic);
        }
    }
}

fn conflict(file: &ParsedFile, earlier: &Declaration<'_>, kind: Kind, span: Span) -> Diagnostic {
    let name = earlier.name;
    let message = match (earlier.kind, kind) {
        (Kind::Constant, Kind::Variable) => format!("cannot assign to the constant `{name}`"),
        (earlier, _) => format!("`{name}` is already {}", earlier.description()),
    };
    let line = file.source.line(file.span(earlier.node).start);
    Diagnostic::error(span, message).with_help(format!("it is declared on line {line}"))
}

/// `public` covers its statement, but not the blocks, functions and classes in it.
fn is_public(node: Node<'_>) -> bool {
    std::iter::successors(node.parent(), Node::parent)
        .take_while(|above| !matches!(above.kind(), "block" | "parameters" | "function" | "class"))
        .any(|above| above.kind() == "public_statement")
}
