//! Functions, with `async`, `this` and `super`.

use std::mem;

use tree_sitter::Node;

use super::Lowering;
use super::chains::Head;
use super::names::{Binding, declared_names};
use crate::dialects::common::tree::{children, field, has_field};
use crate::ir::{Block, Expression, Function, LabelId, Statement, StatementKind, VariableId};
use crate::source::Span;

/// What a function is a member of. The variables hold the class's parent.
#[derive(Clone, Copy, Debug)]
pub(super) enum Owner {
    Object,
    Instance { parent: Option<VariableId> },
    Class { parent: Option<VariableId> },
}

/// What the statements of one function may do.
#[derive(Debug, Default)]
pub(super) struct Context {
    /// The loops around the current statement, innermost last.
    pub loops: Vec<LabelId>,
    pub may_await: bool,
    owner: Option<Owner>,
    /// `this`, once something has used it.
    receiver: Option<VariableId>,
}

impl Context {
    pub(super) fn top_level(is_entry: bool) -> Self {
        Self { may_await: is_entry, ..Self::default() }
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn function(
        &mut self,
        node: Node<'a>,
        name: Option<String>,
        owner: Option<Owner>,
    ) -> Expression {
        let span = self.span(node);
        let may_await = has_field(node, "async");
        let context = Context { may_await, owner, ..Context::default() };
        self.enclosing.push(mem::replace(&mut self.context, context));

        let names = node.child_by_field_name("parameters").map(children).unwrap_or_default();
        let mut parameters: Vec<VariableId> =
            names.iter().map(|&name| self.bound_variable(name)).collect();
        let bindings = self.parameter_bindings(&names, &parameters);
        let source = field(node, "body");
        let mut body = self.scope(&bindings, |this, block| {
            *block = if source.kind() == "block" {
                this.block(source)
            } else {
                this.expression_body(source)
            };
        });
        if may_await {
            body = self.deferred(body, &mut parameters, span);
        }

        let outer = self.enclosing.pop().unwrap_or_default();
        let receiver = mem::replace(&mut self.context, outer).receiver;
        self.program.define(Function {
            name,
            span,
            parameters,
            receiver,
            body,
            ..Function::default()
        })
    }

    fn parameter_bindings(
        &mut self,
        names: &[Node<'a>],
        parameters: &[VariableId],
    ) -> Vec<(&'a str, Binding)> {
        let mut bindings: Vec<(&str, Binding)> = Vec::new();
        for (&name, &parameter) in names.iter().zip(parameters) {
            let text = self.text(name);
            if bindings.iter().any(|(earlier, _)| *earlier == text) {
                let message = format!("two parameters are named `{text}`");
                self.refuse(self.span(name), message, "rename one of them");
            }
            bindings.push((text, Binding::Variable(parameter)));
        }
        bindings
    }

    fn expression_body(&mut self, body: Node<'a>) -> Block {
        let names = declared_names(&[body], self.file, self.program);
        self.scope(&names, |this, block| {
            let value = this.expression(body);
            block.push(match body.kind() {
                "print_call" => Statement::evaluate(value),
                _ => Statement::new(StatementKind::Return(Some(value)), this.span(body)),
            });
        })
    }

    /// The body of an async function, which only wraps its statements up for `.await` to run.
    ///
    /// Each await starts from the call's arguments, so a parameter that changes is a copy.
    fn deferred(&mut self, statements: Block, parameters: &mut [VariableId], span: Span) -> Block {
        let mut body = Block::new();
        for parameter in parameters {
            let name = self.program.variables[*parameter].name.clone();
            if self.survey.assigns(&name) {
                let copy = mem::replace(parameter, self.program.add_variable(&name, span));
                body.push(Statement::declare(
                    copy,
                    Some(Expression::variable(*parameter, span)),
                    span,
                ));
            }
        }
        body.extend(statements);
        let work = self.program.define(Function { span, body, ..Function::default() });
        let pending = Expression::operation(
            self.library.operation(&["Pending::new", "unawaited::new"]),
            vec![work],
            span,
        );
        vec![Statement::new(StatementKind::Return(Some(pending)), span)]
    }

    /// The innermost function that is a member of something, or else the current one.
    fn method_context(&mut self) -> &mut Context {
        let outer = self.enclosing.iter_mut().rfind(|context| context.owner.is_some());
        match outer {
            Some(outer) if self.context.owner.is_none() => outer,
            _ => &mut self.context,
        }
    }

    pub(super) fn this(&mut self, span: Span) -> Expression {
        let known = self.method_context().receiver;
        let receiver = known.unwrap_or_else(|| self.program.add_variable("this", span));
        self.method_context().receiver = Some(receiver);
        Expression::variable(receiver, span)
    }

    /// `super`: the parent class in a static function, and `this` as its parent's in a method.
    pub(super) fn superior(&mut self, span: Span) -> Head<'a> {
        match self.method_context().owner {
            Some(Owner::Instance { parent: Some(parent) }) => Head::Super {
                this: Box::new(self.this(span)),
                parent: Box::new(Expression::variable(parent, span)),
            },
            Some(Owner::Class { parent: Some(parent) }) => {
                Head::Value(Expression::variable(parent, span))
            }
            _ => Head::Value(Expression::absent(span)),
        }
    }
}
