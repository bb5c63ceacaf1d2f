//! What names stand for.

use std::collections::BTreeMap;
use std::rc::Rc;

use tree_sitter::Node;

use super::builtins::{self, Builtin};
use super::declarations::{self, Declaration, Kind, argument_position, variable_name};
use super::{Lowering, Script, tree};
use crate::diagnostic::Diagnostic;
use crate::ir::{Block, Expression, Statement, VariableId};
use crate::library::Signature;
use crate::source::Span;
use crate::syntax::ParsedFile;

/// The keywords that the grammar also reads as names where the keyword makes no sense.
const RESERVED: &[&str] = &[
    "argv", "break", "case", "class", "continue", "do", "for", "func", "global", "if", "instof",
    "owned", "public", "ref", "return", "sched", "static", "this", "throw", "try", "typeof",
    "while", "yield",
];

/// The public names of a module.
pub(super) type Exports = BTreeMap<String, Binding>;

#[derive(Clone, Debug)]
pub(super) enum Binding {
    Variable(Variable),
    Builtin(Builtin),
    /// Something of the host's, by the function that gives it.
    Host(&'static Signature),
    /// `ref "module" * as name`. The variable holds the script object, if anything needs it whole.
    Namespace(VariableId, Rc<Exports>),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Variable {
    pub id: VariableId,
    /// Constants and imported names are.
    pub is_constant: bool,
    /// Whether its value is closed when it is replaced.
    pub closes: bool,
}

impl Variable {
    pub(super) fn constant(id: VariableId) -> Self {
        Self { id, is_constant: true, closes: false }
    }
}

impl Script {
    /// Makes the variable for a declaration.
    pub(super) fn declare(&mut self, file: &ParsedFile, declaration: &Declaration<'_>) -> Variable {
        let span = file.span(declaration.node);
        let id = self.program.add_variable(declaration.name, span);
        if declaration.is_volatile {
            self.volatile.insert(id);
        }
        let is_constant = declaration.kind == Kind::Constant;
        Variable { id, is_constant, closes: declaration.closes }
    }
}

impl<'a> Lowering<'a> {
    /// Opens a scope for the names that a function declares, and gives their variables.
    pub(super) fn enter_scope(
        &mut self,
        parameters: Option<Node<'a>>,
        body: Node<'a>,
    ) -> Vec<Variable> {
        let declared =
            declarations::collect(self.file, parameters, body, &mut self.script.diagnostics);
        self.scopes.enter();
        let mut variables = Vec::new();
        for declaration in declared.iter().filter(|declaration| declaration.kind != Kind::Outer) {
            self.warn_if_hiding(declaration);
            let variable = self.script.declare(self.file, declaration);
            self.scopes.bind(declaration.name, Binding::Variable(variable));
            variables.push(variable);
        }
        variables
    }

    /// `if ready { total }` reads like a use of an outer `total`, but declares a new one.
    fn warn_if_hiding(&mut self, declaration: &Declaration<'_>) {
        let name = declaration.name;
        if declaration.is_bare && self.scopes.find(name).is_some() {
            let message = format!("`{name}` alone declares a new variable, which is always null");
            let help = format!("write `@{name}` to read the outer one");
            self.report(Diagnostic::warning(self.span(declaration.node), message).with_help(help));
        }
        if declaration.is_only_updated && self.scopes.find(name).is_some() {
            let message = format!("this updates a new `{name}`, which starts as null");
            let help = format!("write `@{name}` to update the outer one");
            self.report(Diagnostic::warning(self.span(declaration.node), message).with_help(help));
        }
    }

    /// The `Let`s that make `variables` known to a whole function.
    pub(super) fn hoisted(&self, variables: &[Variable]) -> Block {
        let ids = variables.iter().map(|variable| variable.id);
        let declare = |id| Statement::declare(id, None, self.script.program.variables[id].span);
        ids.map(declare).collect()
    }

    /// What a name means here, or `None` if the node is no name or nothing declares it.
    pub(super) fn binding(&self, node: Node<'_>) -> Option<Binding> {
        let name = declarations::is_variable(node).then(|| variable_name(self.file, node))?;
        let global = || self.script.builtins.global(name).map(Binding::Builtin);
        let hosts = || Some(Binding::Host(self.file.embedding.host.global(name)?.signature()));
        self.scopes.find(name).cloned().or_else(hosts).or_else(global)
    }

    /// Refuses a keyword in the place of a name, and tells whether it did.
    pub(super) fn refuse_keyword(&mut self, node: Node<'_>) -> bool {
        let name = variable_name(self.file, node);
        let message = match name {
            "ref" | "public" => format!("`{name}` is allowed only at the top level of a file"),
            _ if RESERVED.contains(&name) => format!("the keyword `{name}` cannot be a name"),
            _ => return false,
        };
        self.refuse(node, message);
        true
    }

    pub(super) fn read_name(&mut self, node: Node<'a>) -> Expression {
        let span = self.span(node);
        if let Some(position) = argument_position(self.text(node)) {
            return self.argument(position, span);
        }
        if self.refuse_keyword(node) {
            return Expression::absent(span);
        }
        match self.binding(node) {
            Some(binding) => self.read_binding(&binding, span),
            None => self.unknown_name(node),
        }
    }

    pub(super) fn read_binding(&mut self, binding: &Binding, span: Span) -> Expression {
        match *binding {
            Binding::Builtin(builtin) => self.builtin_value(builtin, span),
            Binding::Host(value) => Expression::operation(value, Vec::new(), span),
            Binding::Variable(Variable { id, .. }) | Binding::Namespace(id, _) => {
                self.mentioned.insert(id);
                Expression::variable(id, span)
            }
        }
    }

    /// OX looks a name up only when it is reached, so a script may hold one that does not exist.
    fn unknown_name(&mut self, node: Node<'_>) -> Expression {
        let span = self.span(node);
        let name = variable_name(self.file, node);
        if builtins::is_c_type(name) {
            return self.refuse(node, format!("C pointers are not supported: `{name}`"));
        }
        if let Some(value) = self.name_in_gap(name, span) {
            return value;
        }
        let help = match self.script.builtins.module_exporting(name) {
            Some(path) => format!("add `ref \"{path}\"`"),
            None => "reaching it throws a `NullError`".to_owned(),
        };
        self.report(Diagnostic::warning(span, format!("`{name}` is not defined")).with_help(help));
        self.library_call("undefined_name", vec![Expression::text(name, span)], span)
    }

    /// The key of the property `name` or `#name`. Each file has private names of its own.
    pub(super) fn property_key(&mut self, node: Node<'_>) -> String {
        let name = self.text(node).to_owned();
        let file = self.file.source.id;
        if node.kind() == "hash_identifier"
            && *self.script.private_names.entry(name.clone()).or_insert(file) != file
        {
            return format!("{name}@{}", file.index());
        }
        name
    }

    /// Makes `value` safe to read again after `later` has been evaluated.
    pub(super) fn stable(
        &mut self,
        name: &str,
        value: Expression,
        later: &[Node<'_>],
        prologue: &mut Block,
    ) -> Expression {
        let may_change = value.as_variable().is_some_and(|id| {
            self.script.volatile.contains(&id) || later.iter().any(|&node| self.assigns(node, id))
        });
        if may_change {
            self.script.program.bind(name, value, prologue)
        } else {
            self.script.program.reusable(name, value, prologue)
        }
    }

    /// Whether `root` may hold an assignment to the variable.
    fn assigns(&self, root: Node<'_>, id: VariableId) -> bool {
        let name = self.script.program.variables[id].name.as_str();
        let is_it =
            |node| declarations::is_variable(node) && variable_name(self.file, node) == name;
        tree::descendants(root, |_| true).any(|node| {
            let target = match node.kind() {
                "assignment" => node.child_by_field_name("left"),
                "property_pattern" => {
                    node.child_by_field_name("target").or(node.child_by_field_name("key"))
                }
                _ => node.child_by_field_name("target"),
            };
            target.map(tree::without_parentheses).is_some_and(is_it)
        })
    }
}
