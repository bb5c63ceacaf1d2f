//! Throwing, trapping and catching.
//!
//! A catch clause on `if`, a loop or `switch` covers the header and not the body. Each part of the
//! header that can throw gets a `Try` of its own; where there are several, they jump to one copy of
//! the clauses:
//!
//! ```text
//! try { holds = test() } catch (caught) { error = caught; goto failed }
//! if holds { ... }
//! goto handled;  failed: clauses(error);  handled:
//! ```

use tree_sitter::Node;

use super::Lowering;
use super::checking::{Filter, Handling, Sink};
use crate::dialects::common::tree::{children, descendants, field};
use crate::facts::control::mentions;
use crate::ir::visit::rewrite_blocks;
use crate::ir::{
    Block, Catch, Expression, LabelId, Logic, Statement, StatementKind, Try, Type, VariableId,
};
use crate::source::Span;

/// The catch clauses of a header.
pub(super) struct Guard<'a> {
    clauses: Vec<Node<'a>>,
    pub sink: Sink,
    error: VariableId,
    failed: LabelId,
    /// The error variable of each `Try` that leads to the clauses.
    sites: Vec<VariableId>,
    /// Whether another guard's clauses lead to these.
    is_fallback: bool,
    span: Span,
}

/// What becomes of an error that no clause matches.
pub(super) enum Unmatched<'guard, 'a> {
    Rethrow,
    Trap,
    OfferTo(&'guard mut Guard<'a>),
}

impl Guard<'_> {
    fn entry(&self, error: VariableId) -> Block {
        let kept = Statement::assign(self.error, Expression::variable(error, self.span), self.span);
        vec![kept, Statement::new(StatementKind::Goto(self.failed), self.span)]
    }
}

fn attempt(body: Block, error: VariableId, handler: Block, span: Span) -> Statement {
    let catch = Some(Catch { error, body: handler });
    Statement::new(StatementKind::Try(Try { body, catch, finally: None }), span)
}

/// Whether an error could come out of this part of a header.
pub(super) fn could_throw(node: Node<'_>) -> bool {
    let is_await = |node: Node<'_>| {
        node.child_by_field_name("operator").is_some_and(|operator| operator.kind() == "await")
    };
    descendants(node, |_| true).any(|inner| inner.kind() == "call" || is_await(inner))
}

impl<'a> Lowering<'a> {
    /// The guard made of the catch clauses among `nodes`, if there are any.
    pub(super) fn guard(&mut self, nodes: &[Node<'a>]) -> Option<Guard<'a>> {
        let clauses: Vec<_> =
            nodes.iter().copied().filter(|node| node.kind() == "catch_clause").collect();
        let span = self.span(*clauses.first()?);
        let (error, failed) =
            (self.error_variable("error", span), self.program.add_label(Some("failed")));
        Some(Guard {
            clauses,
            sink: self.flow.sink(),
            error,
            failed,
            sites: Vec::new(),
            is_fallback: false,
            span,
        })
    }

    /// Lowers a part of a header.
    pub(super) fn in_header<R>(
        &mut self,
        guard: Option<&Guard<'a>>,
        lower: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let bare = Handling { is_condition: true, ..self.frame.handling };
        self.handled(guard.map_or(bare, |guard| Handling::guarded(guard.sink)), lower)
    }

    /// Makes the errors of a statement go to the guard. Its variable stays in scope.
    pub(super) fn protect(&mut self, guard: &mut Guard<'a>, mut statement: Statement) -> Block {
        let mut block = Block::new();
        if let StatementKind::Let(variable, Some(value)) = &mut statement.kind {
            self.program.variables[*variable].is_result_of_try = true;
            block.push(Statement::declare(*variable, None, statement.span));
            statement = Statement::assign(*variable, value.take(), statement.span);
        }
        let caught = self.error_variable("caught", guard.span);
        guard.sites.push(caught);
        block.push(attempt(vec![statement], caught, guard.entry(caught), guard.span));
        block
    }

    /// Evaluates a value under the guard at the end of `prologue`, and gives a read of it.
    pub(super) fn protect_value(
        &mut self,
        guard: &mut Guard<'a>,
        name: &str,
        value: Expression,
        prologue: &mut Block,
    ) -> Expression {
        let (span, temporary) = (value.span, self.program.add_temporary(name, value.span));
        prologue.append(&mut self.protect(guard, Statement::declare(temporary, Some(value), span)));
        Expression::variable(temporary, span)
    }

    /// Lowers a guard's clauses.
    pub(super) fn guard_clauses(
        &mut self,
        guard: &Guard<'a>,
        unmatched: Unmatched<'_, 'a>,
        node: Node<'a>,
    ) -> Block {
        self.clauses(&guard.clauses, guard.error, guard.sink, unmatched, node)
    }

    /// Joins a statement with the clauses of its guard, which trap what they do not match.
    pub(super) fn close_guard(
        &mut self,
        guard: Option<Guard<'a>>,
        code: Block,
        node: Node<'a>,
    ) -> Block {
        let Some(guard) = guard else { return code };
        let clauses = self.guard_clauses(&guard, Unmatched::Trap, node);
        self.join_guard(guard, code, clauses)
    }

    pub(super) fn join_guard(
        &mut self,
        guard: Guard<'a>,
        mut code: Block,
        mut clauses: Block,
    ) -> Block {
        let handled = self.program.add_label(Some("handled"));
        let statement = |kind| Statement::new(kind, guard.span);
        if let ([site], false) = (&guard.sites[..], guard.is_fallback) {
            clauses.push(statement(StatementKind::Goto(handled)));
            rewrite_blocks(&mut code, |block| {
                for statement in block {
                    if let StatementKind::Try(Try { catch: Some(catch), .. }) = &mut statement.kind
                        && catch.error == *site
                    {
                        *catch = Catch { error: guard.error, body: std::mem::take(&mut clauses) };
                    }
                }
            });
        } else {
            let is_reached = guard.is_fallback || !guard.sites.is_empty();
            if is_reached && mentions(&clauses[..], guard.error) {
                code.insert(0, Statement::declare(guard.error, None, guard.span));
            } else {
                let keeps_error = |statement: &Statement| matches!(statement.kind, StatementKind::Assign(variable, _) if variable == guard.error);
                rewrite_blocks(&mut code, |block| {
                    block.retain(|statement| !keeps_error(statement))
                });
            }
            code.extend(
                [StatementKind::Goto(handled), StatementKind::Label(guard.failed)].map(statement),
            );
            code.append(&mut clauses);
        }
        code.push(statement(StatementKind::Label(handled)));
        code
    }

    /// `try { } catch ...` and `trap { } catch ...`
    pub(super) fn try_statement(&mut self, node: Node<'a>) -> Block {
        let (span, sink) = (self.span(node), self.flow.sink());
        let body = self.handled(Handling::guarded(sink), |this| this.block(field(node, "body")));
        let (clauses, rethrows) = (&children(node)[1..], field(node, "kind").kind() == "try");
        let error = self.error_variable("error", span);
        let handler = self.clauses(
            clauses,
            error,
            sink,
            if rethrows { Unmatched::Rethrow } else { Unmatched::Trap },
            node,
        );
        if rethrows && clauses.is_empty() {
            return vec![Statement::new(StatementKind::Block(None, body), span)];
        }
        vec![attempt(body, error, handler, span)]
    }

    fn clauses(
        &mut self,
        clauses: &[Node<'a>],
        error: VariableId,
        offered: Sink,
        unmatched: Unmatched<'_, 'a>,
        node: Node<'a>,
    ) -> Block {
        let Some((&clause, later)) = clauses.split_first() else {
            return self.unmatched(error, offered, unmatched, node);
        };
        let span = self.span(clause);
        let Some(list) = clause.child_by_field_name("errors") else {
            if let Some(&next) = later.first() {
                self.refuse(
                    next,
                    "this clause comes after one that catches every error",
                    "put the clause without names last",
                );
            }
            return self.clause_body(clause, error, offered);
        };
        let names = self.families.members(children(list).into_iter().map(|name| self.text(name)));
        let tests = names.iter().map(|&name| {
            self.library_call(
                &["is_error"],
                vec![Expression::variable(error, span), Expression::text(name, span)],
                clause,
            )
        });
        let matches = tests.reduce(|left, right| Expression::logical(Logic::Or, left, right, span));
        let caught = self.flow.part(offered, Filter::Only(names.clone()));
        let rest = self.flow.part(offered, Filter::Except(names));
        let body = self.clause_body(clause, error, caught);
        let otherwise = self.clauses(later, error, rest, unmatched, node);
        matches
            .map(|matches| Statement::branch(matches, body, otherwise, span))
            .into_iter()
            .collect()
    }

    fn clause_body(&mut self, clause: Node<'a>, error: VariableId, caught: Sink) -> Block {
        let outer = self.frame.current_error.replace((error, caught));
        let body = self.block(field(clause, "body"));
        self.frame.current_error = outer;
        body
    }

    fn unmatched(
        &mut self,
        error: VariableId,
        errors: Sink,
        unmatched: Unmatched<'_, 'a>,
        node: Node<'a>,
    ) -> Block {
        let value = Expression::variable(error, self.span(node));
        match unmatched {
            Unmatched::Trap => vec![self.trap(value, node)],
            Unmatched::Rethrow => {
                self.flow.pass(errors, self.frame.handling.sink, Filter::All);
                vec![self.statement_at(node, StatementKind::Throw(value))]
            }
            Unmatched::OfferTo(guard) => {
                self.flow.pass(errors, guard.sink, Filter::All);
                guard.is_fallback = true;
                guard.entry(error)
            }
        }
    }

    /// `throw` and `trap` as statements, with or without a name.
    pub(super) fn raise(&mut self, node: Node<'a>, name: Option<Node<'a>>, traps: bool) -> Block {
        let Some(name) = name.map(|name| self.text(name)) else {
            let Some((error, caught)) = self.frame.current_error else {
                self.refuse(
                    node,
                    "there is no current error to pass on outside a catch clause",
                    "name the error",
                );
                return Block::new();
            };
            return self.unmatched(
                error,
                caught,
                if traps { Unmatched::Trap } else { Unmatched::Rethrow },
                node,
            );
        };
        let mut operands = vec![Expression::text(name, self.span(node))];
        if let Some(message) = node.child_by_field_name("message").or(self.families.message(name)) {
            let message = self.expression(message);
            operands.push(self.text_of(message));
        }
        let error = self.library_call(
            &[if operands.len() > 1 { "raise_with" } else { "raise" }],
            operands,
            node,
        );
        if traps {
            return vec![self.trap(error, node)];
        }
        self.flow.throw(name, self.frame.handling.sink);
        vec![self.statement_at(node, StatementKind::Throw(error))]
    }

    /// `try operand`
    pub(super) fn passed_on(&mut self, operand: Node<'a>) -> Expression {
        self.handled(Handling::guarded(self.frame.handling.sink), |this| this.expression(operand))
    }

    /// `operand catch fallback`, or `trap operand` if there is no fallback.
    pub(super) fn recovered(
        &mut self,
        node: Node<'a>,
        operand: Node<'a>,
        fallback: Option<Node<'a>>,
    ) -> Expression {
        let (span, sink) = (self.span(node), self.flow.sink());
        let value = self.handled(Handling::guarded(sink), |this| this.expression(operand));
        let (result, error) =
            (self.program.add_temporary("result", span), self.error_variable("error", span));
        self.program.variables[result].is_result_of_try = true;
        let handler = match fallback {
            Some(fallback) => Statement::assign(result, self.expression(fallback), span),
            None => self.trap(Expression::variable(error, span), node),
        };
        let tried =
            attempt(vec![Statement::assign(result, value, span)], error, vec![handler], span);
        Expression::variable(result, span)
            .after(vec![Statement::declare(result, None, span), tried])
    }

    fn trap(&self, error: Expression, node: Node<'_>) -> Statement {
        Statement::evaluate(self.library_call(&["trap"], vec![error], node))
    }

    fn error_variable(&mut self, name: &str, span: Span) -> VariableId {
        let variable = self.program.add_temporary(name, span);
        self.program.variables[variable].declared_type = Some(Type::error());
        variable
    }
}
