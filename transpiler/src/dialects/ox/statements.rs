//! Statements and blocks.

use tree_sitter::Node;

use super::Lowering;
use super::expressions::Purpose;
use super::tree::{children, field, inner};
use crate::diagnostic::Diagnostic;
use crate::ir::{
    Block, Catch, Expression, ExpressionKind, ForEach, LabelId, Loop, Statement, StatementKind, Try,
};
use crate::source::FileId;

/// Moves the statements that lead up to a value to the end of `block`.
pub(super) fn hoist(mut value: Expression, block: &mut Block) -> Expression {
    while let ExpressionKind::Block(statements, last) = value.kind {
        block.extend(statements);
        value = *last;
    }
    value
}

/// Evaluates `value` at the end of `block`, for its effect.
pub(super) fn evaluate(value: Expression, block: &mut Block) {
    let value = hoist(value, block);
    if !matches!(value.kind, ExpressionKind::Literal(_) | ExpressionKind::Variable(..)) {
        block.push(Statement::evaluate(value));
    }
}

impl<'a> Lowering<'a> {
    /// The statements of a block or of a file. A block has no scope of its own.
    pub(super) fn block(&mut self, node: Node<'a>) -> Block {
        let mut block = Vec::new();
        for statement in children(node) {
            self.statement(statement, &mut block);
        }
        self.trivia.finish(node, &mut block);
        block
    }

    /// The body of a branch, whose value is that of its last statement if that is an expression.
    pub(super) fn block_value(&mut self, node: Node<'a>, purpose: Purpose) -> Expression {
        let mut statements = children(node);
        let last = statements.pop_if(|last| {
            purpose == Purpose::Value
                && matches!(last.kind(), "expression_statement" | "if" | "case")
        });
        let mut block = Vec::new();
        for statement in statements {
            self.statement(statement, &mut block);
        }
        let value = last.map_or(Expression::absent(self.span(node)), |last| {
            self.trivia.before(last, &mut block);
            self.expression(if last.kind() == "expression_statement" { inner(last) } else { last })
        });
        self.trivia.finish(node, &mut block);
        value.after(block)
    }

    pub(super) fn statement(&mut self, node: Node<'a>, block: &mut Block) {
        self.trivia.before(node, block);
        self.bare_statement(node, block);
    }

    fn bare_statement(&mut self, node: Node<'a>, block: &mut Block) {
        let span = self.span(node);
        let kind = match node.kind() {
            "shebang" | "reference" => return,
            "public_statement" => {
                return children(node)
                    .into_iter()
                    .for_each(|node| self.bare_statement(node, block));
            }
            "expression_statement" => return self.effect(inner(node), block),
            "if" | "case" => return self.effect(node, block),
            "function_declaration" => {
                let name = field(node, "name");
                let place = self.place(name);
                let function = self.function(node, Some(self.text(name).to_owned()));
                return self.store(place, function, span, block);
            }
            "text_domain" => {
                let message = "translations are not looked up: `L\"…\"` gives the text as written";
                return self.report(Diagnostic::warning(span, message));
            }
            "sched_statement" => match node.child_by_field_name("body") {
                Some(body) => return block.extend(self.block(body)),
                None => StatementKind::Expression(self.library_call("sched", Vec::new(), span)),
            },
            "while_statement" | "for_statement" => self.tested_loop(node, block),
            "do_statement" => self.do_loop(node),
            "for_as_statement" => self.for_as(node),
            "try_statement" => self.attempt(node),
            "return_statement" => self.return_from(node, block),
            "throw_statement" => {
                let value = self.expression(field(node, "value"));
                StatementKind::Throw(self.library_call("Error::new", vec![value], span))
            }
            "break_statement" | "continue_statement" => match self.frame.loops.last() {
                Some(&label) if node.kind() == "break_statement" => StatementKind::Break(label),
                Some(&label) => StatementKind::Continue(label),
                None => {
                    let keyword = node.kind().trim_end_matches("_statement");
                    self.refuse(
                        node,
                        format!("`{keyword}` is allowed only in a loop of the same function"),
                    );
                    return;
                }
            },
            kind => unreachable!("`{kind}` is no statement"),
        };
        block.push(Statement::new(kind, span));
    }

    fn loop_body(&mut self, node: Node<'a>) -> (LabelId, Block) {
        let label = self.script.program.add_label(None);
        self.frame.loops.push(label);
        let body = self.block(field(node, "body"));
        self.frame.loops.pop();
        (label, body)
    }

    /// `while`, and `for` with three parts.
    fn tested_loop(&mut self, node: Node<'a>, block: &mut Block) -> StatementKind {
        if let Some(start) = node.child_by_field_name("start") {
            self.effect(start, block);
        }
        let condition = node.child_by_field_name("condition").filter(|node| node.kind() != "true");
        let condition = condition.map(|condition| self.condition(condition));
        let mut step = Vec::new();
        if let Some(node) = node.child_by_field_name("step") {
            self.effect(node, &mut step);
        }
        let (label, body) = self.loop_body(node);
        StatementKind::Loop(Loop { label, condition, body, step })
    }

    /// The test ends the body, so `continue` skips it.
    fn do_loop(&mut self, node: Node<'a>) -> StatementKind {
        let (label, mut body) = self.loop_body(node);
        let condition = self.condition(field(node, "condition"));
        let span = condition.span;
        let leave = vec![Statement::new(StatementKind::Break(label), span)];
        body.push(Statement::branch(
            Expression::negation(condition, span),
            leave,
            Vec::new(),
            span,
        ));
        StatementKind::Loop(Loop { label, condition: None, body, step: Vec::new() })
    }

    fn for_as(&mut self, node: Node<'a>) -> StatementKind {
        let source = self.expression(field(node, "source"));
        let iterable = self.script.operations.iterate(source);
        let target = field(node, "target");
        let span = self.span(target);
        let variable = self.script.program.add_temporary("item", span);
        let mut body = Vec::new();
        self.bind_target(target, Expression::variable(variable, span), &mut body);
        let (label, statements) = self.loop_body(node);
        body.extend(statements);
        StatementKind::ForEach(ForEach { label, variable, index: None, iterable, body })
    }

    fn attempt(&mut self, node: Node<'a>) -> StatementKind {
        let body = self.block(field(node, "body"));
        let catch = node.child_by_field_name("target").map(|target| {
            let span = self.span(target);
            let error = self.script.program.add_temporary("error", span);
            let thrown = self.library_call("caught", vec![Expression::variable(error, span)], span);
            let mut body = Vec::new();
            self.bind_target(target, thrown, &mut body);
            body.extend(self.block(field(node, "handler")));
            Catch { error, body }
        });
        let finally = node.child_by_field_name("finally").map(|finally| self.block(finally));
        if catch.is_none() && finally.is_none() {
            return StatementKind::Block(None, body);
        }
        StatementKind::Try(Try { body, catch, finally })
    }

    /// At the top level of the entry script, the value is the exit status.
    fn return_from(&mut self, node: Node<'a>, block: &mut Block) -> StatementKind {
        let value = node.child_by_field_name("value").map(|value| self.expression(value));
        if !self.frame.is_top_level {
            return StatementKind::Return(value);
        }
        if self.file.source.id != FileId::default() {
            self.refuse(node, "`return` is not allowed at the top level of an imported file");
        }
        if let Some(status) = value {
            evaluate(self.library_call("set_exit_status", vec![status], self.span(node)), block);
        }
        StatementKind::Return(None)
    }
}
