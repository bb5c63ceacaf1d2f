//! Scopes, declarations and what a name means.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use tree_sitter::Node;

use super::Lowering;
use super::annotations::Annotation;
use super::checking::Sink;
use super::functions::Header;
use super::jumps::Declared;
use crate::dialects::common::Scopes;
use crate::dialects::common::tree::{children, field, without_parentheses};
use crate::ir::{Block, Expression, ExpressionKind, Statement, StatementKind, VariableId};
use crate::source::Span;

#[derive(Clone)]
pub(super) struct Binding<'a> {
    pub variable: VariableId,
    pub meaning: Meaning<'a>,
}

#[derive(Clone)]
pub(super) enum Meaning<'a> {
    Variable {
        is_mutable: bool,
        annotation: Option<Annotation>,
        /// What the generator, task or function in it can throw, if it is known which that is.
        errors: Option<Sink>,
    },
    Function(Rc<Header<'a>>),
}

#[derive(Default)]
pub(super) struct Names<'a> {
    scopes: Scopes<Binding<'a>>,
    /// Where each open scope ends.
    ends: Vec<usize>,
    /// The top-level variables, which a function sees even if they are declared below it.
    globals: HashMap<&'a str, (Node<'a>, Binding<'a>)>,
    /// The variables that a named function uses.
    used_by_functions: HashSet<VariableId>,
    pub uses: HashMap<VariableId, Vec<Span>>,
}

impl<'a> Lowering<'a> {
    /// Lowers something in a new scope that lasts to the end of `node`.
    pub(super) fn scoped<R>(&mut self, node: Node<'_>, lower: impl FnOnce(&mut Self) -> R) -> R {
        self.names.scopes.enter();
        self.names.ends.push(node.end_byte());
        let result = lower(self);
        self.names.ends.pop();
        self.names.scopes.leave();
        result
    }

    pub(super) fn find(&self, node: Node<'_>) -> Option<&Binding<'a>> {
        (node.kind() == "identifier").then(|| self.find_name(self.text(node)))?
    }

    pub(super) fn find_name(&self, name: &str) -> Option<&Binding<'a>> {
        let global = || self.names.globals.get(name).filter(|_| self.frame.is_in_named_function);
        self.names.scopes.find(name).or_else(|| global().map(|(_, binding)| binding))
    }

    pub(super) fn function_named(&self, node: Node<'_>) -> Option<Rc<Header<'a>>> {
        match &self.find(node)?.meaning {
            Meaning::Function(header) => Some(Rc::clone(header)),
            Meaning::Variable { .. } => None,
        }
    }

    /// Looks up a name that the script uses.
    pub(super) fn resolve(&mut self, name: Node<'a>) -> Option<Binding<'a>> {
        let Some(binding) = self.find(name).cloned() else {
            let text = self.text(name);
            let help = if super::calls::is_builtin(text) {
                "a built-in function can only be called"
            } else {
                "declare it above with `let` or `var`"
            };
            self.refuse(name, format!("`{text}` is not declared here"), help);
            return None;
        };
        self.names.uses.entry(binding.variable).or_default().push(self.file.span(name));
        if self.frame.is_in_named_function {
            self.names.used_by_functions.insert(binding.variable);
        }
        Some(binding)
    }

    pub(super) fn bind(&mut self, name: Node<'a>, binding: Binding<'a>) {
        let text = self.text(name);
        if self.names.scopes.find_innermost(text).is_some() {
            self.refuse(
                name,
                format!("`{text}` is already declared in this block"),
                "choose another name, or assign to it",
            );
        }
        self.names.scopes.bind(text, binding);
    }

    /// Brings a name that was declared earlier into a new scope.
    pub(super) fn bind_again(&mut self, name: Node<'a>, binding: Binding<'a>) {
        self.names.scopes.bind(self.text(name), binding);
    }

    /// A variable for a node with the fields `name`, and perhaps `kind` and `type`.
    pub(super) fn new_variable(&mut self, node: Node<'a>) -> Binding<'a> {
        let (name, annotation) = (field(node, "name"), self.annotation(node, "type"));
        let variable = self.program.add_variable(self.text(name), self.span(name));
        self.program.variables[variable].declared_type = annotation.and_then(Annotation::ty);
        let is_mutable = node.child_by_field_name("kind").is_some_and(|kind| kind.kind() == "var");
        Binding { variable, meaning: Meaning::Variable { is_mutable, annotation, errors: None } }
    }

    /// `let` and `var`
    pub(super) fn declaration(&mut self, node: Node<'a>) -> Statement {
        let (name, span, source) =
            (field(node, "name"), self.span(node), node.child_by_field_name("value"));
        if let Some(template) = node.child_by_field_name("template") {
            self.unsupported(template, "templates", "declare a plain variable");
        }
        let global =
            self.names.globals.get(self.text(name)).filter(|(declaration, _)| *declaration == node);
        let mut binding =
            global.map(|(_, binding)| binding.clone()).unwrap_or_else(|| self.new_variable(node));
        let mut value = None;
        if let Meaning::Variable { is_mutable, annotation, errors } = &mut binding.meaning {
            value = match source {
                Some(source) => Some(self.expression_of(source, *annotation)),
                None if !*is_mutable => {
                    Some(self.refuse(node, "a `let` needs a value", "give it one, or use `var`"))
                }
                None if *annotation == Some(Annotation::Array) => {
                    Some(Expression::new(ExpressionKind::List(Vec::new(), None), span))
                }
                None => Some(Expression::initial(annotation.and_then(Annotation::ty), span)),
            };
            *errors = source.filter(|_| !*is_mutable).and_then(|source| self.errors_within(source));
        }
        let variable = binding.variable;
        self.bind_skippable(name, binding);
        Statement::declare(variable, value, span)
    }

    /// Binds a name whose declaration a `goto` might pass over.
    pub(super) fn bind_skippable(&mut self, name: Node<'a>, binding: Binding<'a>) {
        let end = self.names.ends.last().copied().unwrap_or(usize::MAX);
        self.frame
            .jumps
            .declared
            .push(Declared { variable: binding.variable, scope: name.start_byte()..end });
        self.bind(name, binding);
    }

    /// What the generator, task or function that `node` yields can throw, if it is known which it is.
    pub(super) fn errors_within(&self, node: Node<'a>) -> Option<Sink> {
        let node = without_parentheses(node);
        match node.kind() {
            "task" => self.tasks.get(&node).copied(),
            "call" => self
                .function_named(field(node, "callee"))
                .filter(|header| header.is_generator)
                .map(|header| header.errors),
            "unary" if matches!(field(node, "operator").kind(), "try" | "trap") => {
                self.errors_within(field(node, "operand"))
            }
            _ => match &self.find(node)?.meaning {
                Meaning::Variable { errors, .. } => *errors,
                Meaning::Function(header) => (!header.is_generator).then_some(header.errors),
            },
        }
    }

    pub(super) fn declare_globals(&mut self, root: Node<'a>) {
        for node in children(root) {
            match node.kind() {
                "function_declaration" => self.declare_function(node),
                "declaration"
                    if !self.names.globals.contains_key(self.text(field(node, "name"))) =>
                {
                    let binding = self.new_variable(node);
                    self.names.globals.insert(self.text(field(node, "name")), (node, binding));
                }
                _ => {}
            }
        }
    }

    /// Declares the top-level variables that functions use ahead of all else.
    pub(super) fn hoist_globals(&mut self, mut body: Block) -> Block {
        let globals = self.names.globals.values().map(|(_, binding)| binding.variable);
        let shared: HashSet<VariableId> =
            globals.filter(|variable| self.names.used_by_functions.contains(variable)).collect();
        let mut hoisted = Block::new();
        for statement in &mut body {
            if let StatementKind::Let(variable, Some(value)) = &mut statement.kind
                && shared.contains(variable)
            {
                hoisted.push(Statement::declare(*variable, None, statement.span));
                *statement = Statement::assign(*variable, value.take(), statement.span);
            }
        }
        hoisted.append(&mut body);
        hoisted
    }
}
