//! Raising and catching errors, and recording calls for `Trace` and `ErrTrace`.

use tree_sitter::Node;

use super::lowering::{Lowering, Value};
use super::statements::Construct;
use super::types::Type;
use crate::dialects::common::tree::field;
use crate::ir::{
    self, Block, Candidate, Catch, Expression, ExpressionKind, Literal, Loop, Statement,
    StatementKind, Try,
};
use crate::source::Span;

impl Lowering<'_> {
    /// `try { ... } catch err { ... }`
    ///
    /// A handler passes the error on unless it jumps: `recover` leaves the statement, and `retry`
    /// starts it again.
    pub(super) fn try_statement(&mut self, node: Node<'_>, block: &mut Block) {
        let span = self.span(node);
        let body = self.block(field(node, "body"));

        self.scopes.enter();
        let name = field(node, "error");
        let failure = self.declare_variable(name, &Type::Error);
        let (mut handler, mut attempt) =
            self.within(Construct::Handler, |this| this.block(field(node, "handler")));
        self.scopes.leave();

        if handler.iter().all(Statement::is_trivia) {
            // Such a handler only passes the error on.
            block.push(Statement::new(StatementKind::Block(None, body), span));
            return block.append(&mut handler);
        }

        let error = self.program.add_temporary("error", span);
        self.program.variables[error].declared_type = Some(ir::Type::error());
        if self.sightings.mentioned.contains(&failure) {
            let span = self.span(name);
            let caught = self.call("caught", vec![Expression::variable(error, span)], span);
            handler.insert(0, Statement::declare(failure, Some(caught), span));
        }
        if !attempt.drop_final_exit(&mut handler) && !ends_in_jump(&handler) {
            let rethrow = StatementKind::Throw(Expression::variable(error, span));
            handler.push(Statement::new(rethrow, span));
        }

        let catch = Some(Catch { error, body: handler });
        let statement =
            Statement::new(StatementKind::Try(Try { body, catch, finally: None }), span);
        let label = attempt.label;
        block.push(if attempt.is_repeated {
            let body = vec![statement, Statement::new(StatementKind::Break(label), span)];
            let rounds = Loop { label, condition: None, body, step: Block::new() };
            Statement::new(StatementKind::Loop(rounds), span)
        } else if attempt.exits > 0 {
            Statement::new(StatementKind::Block(Some(label), vec![statement]), span)
        } else {
            statement
        });
    }

    /// An expression as a statement. A plain call of `error` reads better as a `return Err`.
    pub(super) fn evaluate_or_throw(&self, expression: Expression) -> Statement {
        match expression.kind {
            ExpressionKind::Operation(operation, operands) if matches!(*operation.candidates, [Candidate::Library(own)] if own.name == "raise") =>
            {
                let error = Expression::operation(
                    self.library.function("failure"),
                    operands,
                    expression.span,
                );
                Statement::new(StatementKind::Throw(error), expression.span)
            }
            _ => Statement::evaluate(expression),
        }
    }

    /// Makes a call, with `function` on the list that a trace shows for as long as it runs.
    pub(super) fn traced(
        &mut self,
        function: &str,
        call: Candidate,
        operands: Vec<Expression>,
        result: &Type,
        span: Span,
    ) -> Expression {
        // The arguments are no part of the call, so they are evaluated ahead of it.
        let mut prologue = Block::new();
        let is_assigned = operands.iter().any(|operand| self.assigns_variables(operand));
        let mut ready = Vec::new();
        for operand in operands {
            let is_callee = ready.is_empty() && matches!(call, Candidate::Call);
            ready.push(match operand.kind {
                ExpressionKind::Variable(..) if is_assigned && !is_callee => {
                    self.program.bind("argument", operand, &mut prologue)
                }
                _ => self.program.reusable("argument", operand, &mut prologue),
            });
        }
        let call = Value::new(Expression::operation(call, ready, span), result.clone());

        let source = &self.unit.file.source;
        let (line, column) = source.position(span.start);
        let texts =
            [&source.name(), &self.frame.name, function].map(|text| Expression::text(text, span));
        let numbers =
            [line, column].map(|number| Expression::literal(Literal::Int(number.into()), span));
        let operands = texts.into_iter().chain(numbers).chain([self.thunk(None, call)]).collect();
        Expression::operation(self.library.function("traced"), operands, span).after(prologue)
    }
}

fn ends_in_jump(block: &Block) -> bool {
    block.iter().rfind(|statement| !statement.is_trivia()).is_some_and(|last| {
        matches!(
            last.kind,
            StatementKind::Break(_)
                | StatementKind::Continue(_)
                | StatementKind::Return(_)
                | StatementKind::Throw(_)
        )
    })
}
