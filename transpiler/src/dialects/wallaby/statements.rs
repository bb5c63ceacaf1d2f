//! Statements.

use tree_sitter::Node;

use super::lowering::Lowering;
use super::tree::target_names;
use crate::dialects::common::tree::{children, descendants, field, without_parentheses};
use crate::ir::{Block, Catch, Expression, Statement, StatementKind, Try};
use crate::source::Span;

impl Lowering<'_, '_> {
    pub(super) fn statement(&mut self, node: Node<'_>, block: &mut Block) {
        let span = self.span(node);
        let kind = match node.kind() {
            "import_statement" => return block.extend(self.load(node)),
            "function_declaration" => return self.function_declaration(node, block),
            "declaration" => return self.declaration(node, block),
            "switch_statement" => return self.switch(node, block),
            "for_statement" | "while_statement" => return self.repetition(node, block),
            "try_statement" => return self.attempt(node, block),
            "expression_statement" => {
                return children(node).into_iter().for_each(|item| self.effect(item, block));
            }
            "block" => StatementKind::Block(None, self.block(node)),
            "if_statement" | "elsif_clause" => self.branches(node),
            "break_statement" | "continue_statement" => self.jump(node),
            "return_statement" => self.return_statement(node),
            _ => self.stop(node),
        };
        block.push(Statement::new(kind, span));
    }

    /// Lowers an expression whose value is not used.
    pub(super) fn effect(&mut self, node: Node<'_>, block: &mut Block) {
        let node = without_parentheses(node);
        match node.kind() {
            "assignment" | "update" => self.change(node, block),
            "throw" => block.push(self.throw(node)),
            _ => block.push(Statement::evaluate(self.expression(node))),
        }
    }

    pub(super) fn throw(&mut self, node: Node<'_>) -> Statement {
        let (value, span) = (self.expression(field(node, "value")), self.span(node));
        Statement::new(StatementKind::Throw(self.invoke("Error::new", vec![value], span)), span)
    }

    /// `stop` unwinds as an error that no `catch` accepts, so that pending work still runs.
    fn stop(&mut self, node: Node<'_>) -> StatementKind {
        let span = self.span(node);
        let value = self.optional_expression(node, "value").unwrap_or(Expression::absent(span));
        StatementKind::Throw(self.invoke("stop", vec![value], span))
    }

    fn branches(&mut self, node: Node<'_>) -> StatementKind {
        let condition = self.condition(field(node, "condition"));
        let then = self.block(field(node, "consequence"));
        let mut otherwise = Block::new();
        match node.child_by_field_name("alternative") {
            Some(alternative) if alternative.kind() == "block" => {
                otherwise = self.block(alternative)
            }
            Some(alternative) => self.statement(alternative, &mut otherwise),
            None => {}
        }
        StatementKind::If { condition, then, otherwise }
    }

    /// A `switch` is a chain of `if`s, which leaves `break` to the enclosing loop.
    fn switch(&mut self, node: Node<'_>, block: &mut Block) {
        let clauses = children(node).into_iter().filter(|item| item.kind().ends_with("_clause"));
        let clauses: Vec<_> = clauses.collect();
        let values: Vec<_> =
            clauses.iter().filter_map(|clause| clause.child_by_field_name("value")).collect();
        let subject = self.expression(field(node, "subject"));
        let subject = self.pin_during(&values, "subject", subject, block);

        let mut cases = Vec::new();
        let mut default = None;
        for clause in clauses {
            let value = self.optional_expression(clause, "value");
            let body = self.block(field(clause, "body"));
            match value {
                Some(value) => cases.push((value, body, self.span(clause))),
                None if default.is_none() => default = Some(body),
                None => drop(self.refuse(clause, "this `switch` has a default case already")),
            }
        }
        let mut chain = default.unwrap_or_default();
        for (value, body, span) in cases.into_iter().rev() {
            let matches = self.operations.equal(subject.clone(), value, span);
            chain = vec![Statement::branch(matches, body, chain, span)];
        }
        block.extend(chain);
    }

    /// `while` and `for`.
    fn repetition(&mut self, node: Node<'_>, block: &mut Block) {
        self.scopes.enter();
        let mut counters = Vec::new();
        match node.child_by_field_name("initializer") {
            Some(initializer) if initializer.kind() == "declaration" => {
                self.declaration(initializer, block);
                let targets = children(initializer).into_iter().map(|item| field(item, "target"));
                counters.extend(targets.flat_map(target_names));
            }
            Some(initializer) => self.effect(initializer, block),
            None => {}
        }
        let repetition = self.rounds(node, &counters, block);
        self.scopes.leave();
        block.push(Statement::new(StatementKind::Loop(repetition), self.span(node)));
    }

    fn jump(&mut self, node: Node<'_>) -> StatementKind {
        let keyword = self.text(node);
        match self.frame.loops.last() {
            Some(&label) if keyword == "break" => StatementKind::Break(label),
            Some(&label) => StatementKind::Continue(label),
            None => {
                let message = format!("`{keyword}` is outside any loop");
                StatementKind::Expression(self.refuse(node, message))
            }
        }
    }

    fn attempt(&mut self, node: Node<'_>, block: &mut Block) {
        let span = self.span(node);
        let body = self.block(field(node, "body"));
        let catch = node.child_by_field_name("catch").map(|clause| self.catch(clause));
        let Some(clause) = node.child_by_field_name("finally") else {
            return block.push(try_statement(body, catch, None, span));
        };
        let finally = self.block(field(clause, "body"));
        let can_overrule = |node: Node<'_>| {
            matches!(
                node.kind(),
                "return_statement" | "break_statement" | "continue_statement" | "throw"
            )
        };
        if self.survey.stops && descendants(clause, |_| true).any(can_overrule) {
            let body =
                if catch.is_some() { vec![try_statement(body, catch, None, span)] } else { body };
            self.finally_that_keeps_stop(body, finally, span, block);
        } else {
            block.push(try_statement(body, catch, Some(finally), span));
        }
    }

    /// A jump out of `finally` discards a pending error, but must not discard a `stop`.
    fn finally_that_keeps_stop(
        &mut self,
        body: Block,
        finally: Block,
        span: Span,
        block: &mut Block,
    ) {
        let read = |variable| Expression::variable(variable, span);
        let pending = self.program.add_temporary("pending_stop", span);
        let error = self.program.add_temporary("error", span);
        let note = self.invoke("stop_behind", vec![read(error)], span);
        let rethrow = Statement::new(StatementKind::Throw(read(error)), span);
        let catch = Catch { error, body: vec![Statement::assign(pending, note, span), rethrow] };
        let resume = Statement::evaluate(self.invoke("resume_stop", vec![read(pending)], span));
        let finally = vec![try_statement(finally, None, Some(vec![resume]), span)];
        block.push(Statement::declare(pending, None, span));
        block.push(try_statement(body, Some(catch), Some(finally), span));
    }

    fn catch(&mut self, clause: Node<'_>) -> Catch {
        let span = self.span(clause);
        let error = self.program.add_temporary("error", span);
        let unpack = if self.survey.stops { "caught" } else { "Error::into_value" };
        let value = self.invoke(unpack, vec![Expression::variable(error, span)], span);
        self.scopes.enter();
        let mut body = Block::new();
        match clause.child_by_field_name("name") {
            Some(name) => body.push(Statement::declare(self.introduce(name), Some(value), span)),
            None if self.survey.stops => body.push(Statement::evaluate(value)),
            None => {}
        }
        body.extend(self.block(field(clause, "body")));
        self.scopes.leave();
        Catch { error, body }
    }
}

pub(super) fn try_statement(
    body: Block,
    catch: Option<Catch>,
    finally: Option<Block>,
    span: Span,
) -> Statement {
    Statement::new(StatementKind::Try(Try { body, catch, finally }), span)
}
