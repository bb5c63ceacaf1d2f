//! What names stand for.

use tree_sitter::Node;

use super::builtins::Builtin;
use super::lowering::Lowering;
use crate::diagnostic::Diagnostic;
use crate::dialects::common::tree::field;
use crate::ir::{Expression, ExpressionKind, Statement, VariableId};
use crate::library::Signature;
use crate::source::{FileId, Span};

/// What a name is bound to in a scope.
#[derive(Clone, Copy, Debug)]
pub(super) enum Binding {
    Variable(VariableId),
    /// A variable that its block declares further down. Only a function can use it already.
    Upcoming(VariableId),
    /// A function of the top level, and how many arguments it can use.
    Function(VariableId, usize),
    /// A module of the script's own.
    Module(FileId),
    /// A module of the library, such as `std.array`.
    Library(&'static str),
    /// Something of the host's, by the function that gives it.
    Host(&'static Signature),
    /// Whatever has been refused already.
    Refused,
}

/// What a name, or a member of a module, stands for.
pub(super) enum Referent {
    Bound(Binding),
    Builtin(Builtin),
}

impl Lowering<'_, '_> {
    /// Resolves an identifier, or `alias.member` where the alias is a module's.
    pub(super) fn referent(&mut self, node: Node<'_>) -> Option<Referent> {
        if node.kind() == "identifier" {
            return Some(self.resolve(node));
        }
        let member = self.constant_key(node)?;
        let alias = field(node, "object");
        if alias.kind() != "identifier" {
            return None;
        }
        match self.look_up(self.text(alias))?.1 {
            Binding::Module(file) => Some(Referent::Bound(self.export(file, &member, node))),
            Binding::Library(module) => Some(self.library_member(module, &member, node)),
            Binding::Refused => Some(Referent::Bound(Binding::Refused)),
            _ => None,
        }
    }

    fn resolve(&mut self, identifier: Node<'_>) -> Referent {
        let name = self.text(identifier);
        if let Some((depth, binding)) = self.look_up(name) {
            return Referent::Bound(self.use_binding(depth, binding));
        }
        if let Some(member) = self.file.embedding.host.global(name) {
            return Referent::Bound(Binding::Host(member.signature()));
        }
        if let Some(builtin) = Builtin::global(self.library, name) {
            return Referent::Builtin(builtin);
        }
        let span = self.span(identifier);
        let error = |message| Diagnostic::error(span, message);
        let diagnostic = match self.misused_platform_name(identifier) {
            Some(diagnostic) => diagnostic,
            None if let Some(variable) = self.given_variable(identifier) => {
                return Referent::Bound(Binding::Variable(variable));
            }
            None if self.scopes.find(name).is_some() => {
                error(format!("`{name}` is used before its declaration"))
            }
            None => error(format!("`{name}` is not declared"))
                .with_help(self.advice_on_undeclared(name)),
        };
        self.report(diagnostic);
        Referent::Bound(Binding::Refused)
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.look_up(name).is_some()
    }

    /// A declared function sees all the variables of the blocks around it. A closure prefers what
    /// is declared already, so that `let keys = map(all, |one| => keys(one))` works.
    fn look_up(&self, name: &str) -> Option<(usize, Binding)> {
        let mut last_resort = None;
        for (depth, &binding) in self.scopes.all(name) {
            if !matches!(binding, Binding::Upcoming(_)) || depth <= self.frame.declaration_depth {
                return Some((depth, binding));
            }
            if depth <= self.frame.outer_depth {
                last_resort = last_resort.or(Some((depth, binding)));
            }
        }
        last_resort.filter(|_| Builtin::global(self.library, name).is_none())
    }

    fn use_binding(&mut self, depth: usize, binding: Binding) -> Binding {
        let (Binding::Variable(variable) | Binding::Upcoming(variable)) = binding else {
            return binding;
        };
        if depth <= self.frame.outer_depth {
            self.captured.insert(variable);
        }
        if matches!(binding, Binding::Upcoming(_)) {
            self.hoisted.insert(variable);
        }
        Binding::Variable(variable)
    }

    /// The value of what `node` was resolved to.
    pub(super) fn read(&mut self, referent: Referent, node: Node<'_>) -> Expression {
        let span = self.span(node);
        match referent {
            Referent::Builtin(builtin) => self.builtin_value(&builtin, node),
            Referent::Bound(binding) => match binding {
                Binding::Variable(variable)
                | Binding::Upcoming(variable)
                | Binding::Function(variable, _) => Expression::variable(variable, span),
                Binding::Module(file) => self.module_as_map(file, span),
                Binding::Library(module) => {
                    let alias = self.text(node);
                    let message = format!("the module `{module}` cannot be used as a value");
                    let help = format!("name one of its members, as in `{alias}.name`");
                    self.report(Diagnostic::error(span, message).with_help(help))
                }
                Binding::Host(value) => Expression::operation(value, Vec::new(), span),
                Binding::Refused => Expression::absent(span),
            },
        }
    }

    /// The variable that an assignment to `node` changes.
    pub(super) fn assignable(&mut self, referent: Referent, node: Node<'_>) -> VariableId {
        let name = self.text(node);
        let what = match referent {
            Referent::Bound(Binding::Variable(variable) | Binding::Upcoming(variable)) => {
                self.assigned.insert(variable);
                return variable;
            }
            Referent::Bound(Binding::Refused) => None,
            Referent::Bound(Binding::Function(..)) => Some("a declared function"),
            Referent::Bound(Binding::Module(_) | Binding::Library(_)) => Some("a module"),
            Referent::Bound(Binding::Host(_)) => Some("the host's"),
            Referent::Builtin(_) => Some("part of the library"),
        };
        if let Some(what) = what {
            self.refuse(node, format!("cannot assign to `{name}`, which is {what}"));
        }
        self.program.add_temporary(name, self.span(node))
    }

    /// Binds a name in the innermost scope and gives it its first value.
    ///
    /// A second declaration in one block makes a new variable, which may have another type, unless
    /// a function can tell the difference.
    pub(super) fn declare(&mut self, identifier: Node<'_>, value: Option<Expression>) -> Statement {
        let (name, span) = (self.text(identifier), self.span(identifier));
        let depth = self.scopes.depth();
        let in_this_block = self.scopes.all(name).take_while(|(other, _)| *other == depth);
        let earlier =
            in_this_block.map(|(_, binding)| *binding).find_map(|binding| match binding {
                Binding::Variable(variable) => Some((variable, true)),
                Binding::Upcoming(variable) => Some((variable, false)),
                _ => None,
            });
        let (variable, exists) = match earlier {
            Some((variable, false)) => (variable, self.hoisted.contains(&variable)),
            Some((variable, true)) if self.captured.contains(&variable) => (variable, true),
            _ => (self.program.add_variable(name, span), false),
        };
        self.scopes.bind(name, Binding::Variable(variable));
        if exists {
            Statement::assign(variable, value.unwrap_or(Expression::absent(span)), span)
        } else {
            Statement::declare(variable, value, span)
        }
    }

    /// Binds a parameter or the name of a caught value.
    pub(super) fn introduce(&mut self, identifier: Node<'_>) -> VariableId {
        let name = self.text(identifier);
        let variable = self.program.add_variable(name, self.span(identifier));
        self.scopes.bind(name, Binding::Variable(variable));
        variable
    }

    /// `get_defined_variables()`: a map of the variables in scope, in order of declaration.
    pub(super) fn defined_variables(&mut self, span: Span) -> Expression {
        let mut visible: Vec<(usize, VariableId)> = (self.scopes.names())
            .filter_map(|name| match self.look_up(name)? {
                (depth, Binding::Variable(variable)) => Some((depth, variable)),
                _ => None,
            })
            .collect();
        visible.sort_by_key(|(_, variable)| self.program.variables[*variable].span);
        let entries = visible.into_iter().map(|(depth, variable)| {
            self.use_binding(depth, Binding::Variable(variable));
            (self.program.variables[variable].name.clone(), Expression::variable(variable, span))
        });
        Expression::new(ExpressionKind::Object(entries.collect(), None), span)
    }
}
