//! Statements.

use tree_sitter::Node;

use super::Lowering;
use super::names::{Binding, Position, declared_names};
use crate::dialects::common::tree::{children, field};
use crate::ir::{Block, Catch, Expression, Loop, Statement, StatementKind, Try};
use crate::source::Span;

impl<'a> Lowering<'a> {
    /// Lowers `{ ... }`.
    pub(super) fn block(&mut self, node: Node<'a>) -> Block {
        let names = declared_names(&children(node), self.file, self.program);
        self.scope(&names, |this, block| this.statements(node, block))
    }

    pub(super) fn statements(&mut self, container: Node<'a>, block: &mut Block) {
        self.statement_list(&children(container), block);
        self.trivia.finish(container, block);
    }

    pub(super) fn statement_list(&mut self, statements: &[Node<'a>], block: &mut Block) {
        for &node in statements {
            self.trivia.before(node, block);
            self.statement(node, Position::Statement, block);
        }
    }

    /// Lowers the body of a branch or a loop. Without braces it has no scope of its own.
    fn body(&mut self, node: Node<'a>) -> Block {
        if node.kind() == "block" {
            return self.block(node);
        }
        let mut block = Block::new();
        if node.kind() != "if_statement" {
            self.trivia.before(node, &mut block);
        }
        self.statement(node, Position::Nested, &mut block);
        block
    }

    fn statement(&mut self, node: Node<'a>, position: Position, block: &mut Block) {
        let span = self.span(node);
        let kind = match node.kind() {
            "block" => StatementKind::Block(None, self.block(node)),
            "if_statement" => self.if_statement(node),
            "while_statement" | "for_statement" => self.loop_statement(node, position, block),
            "try_statement" => self.try_statement(node),
            "throw_statement" => {
                let value = self.expression(field(node, "value"));
                StatementKind::Throw(self.library_call("Error::new", vec![value], span))
            }
            "print_statement" => StatementKind::Expression(self.print(node)),
            "break_statement" | "continue_statement" => return block.extend(self.jump(node)),
            "return_statement" => self.return_statement(node),
            "when_statement" | "match_statement" => return self.cases(node, block),
            "import_statement" => return self.import(node, position, block),
            "expression_statement" => return self.effect(field(node, "value"), position, block),
            _ => return,
        };
        block.push(Statement::new(kind, span));
    }

    /// Lowers an expression whose value is not used.
    fn effect(&mut self, node: Node<'a>, position: Position, block: &mut Block) {
        match node.kind() {
            "declaration" => drop(self.declaration(node, position, block)),
            "assignment" | "update" => self.assignment_statement(node, block),
            _ => block.push(Statement::evaluate(self.expression(node))),
        }
    }

    pub(super) fn print(&mut self, node: Node<'a>) -> Expression {
        let span = self.span(node);
        if self.options.disable_print {
            let help = "remove the statement, or leave out `--disable-print`";
            self.refuse(span, "`print` is disabled", help);
        }
        let value = self.expression(field(node, "value"));
        let value = Expression::operation(self.operations.own_text.clone(), vec![value], span);
        Expression::operation(self.operations.print.clone(), vec![value], span)
    }

    fn if_statement(&mut self, node: Node<'a>) -> StatementKind {
        let condition = self.condition(field(node, "condition"));
        let then = self.body(field(node, "consequence"));
        let otherwise = node.child_by_field_name("alternative").map(|body| self.body(body));
        StatementKind::If { condition, then, otherwise: otherwise.unwrap_or_default() }
    }

    /// Lowers `while` or `for`. What a `for` declares belongs to the block around it.
    fn loop_statement(
        &mut self,
        node: Node<'a>,
        position: Position,
        block: &mut Block,
    ) -> StatementKind {
        if let Some(initializer) = node.child_by_field_name("initializer") {
            let position =
                if position == Position::Nested { position } else { Position::LoopHeader };
            self.effect(initializer, position, block);
        }
        let condition = node.child_by_field_name("condition").filter(|test| test.kind() != "true");
        let condition = condition.map(|condition| self.condition(condition));
        let label = self.program.add_label(None);
        self.context.loops.push(label);
        let body = self.body(field(node, "body"));
        self.context.loops.pop();
        let mut step = Block::new();
        if let Some(node) = node.child_by_field_name("step") {
            self.effect(node, Position::Nested, &mut step);
        }
        StatementKind::Loop(Loop { label, condition, body, step })
    }

    fn jump(&mut self, node: Node<'a>) -> Option<Statement> {
        let span = self.span(node);
        let is_break = node.kind() == "break_statement";
        let Some(&label) = self.context.loops.last() else {
            let keyword = if is_break { "break" } else { "continue" };
            let help = if self.enclosing.iter().any(|outer| !outer.loops.is_empty()) {
                "it cannot reach a loop outside its function; use `return` to leave the function"
            } else {
                "it belongs in the body of a `while` or a `for`"
            };
            self.refuse(span, format!("`{keyword}` is outside any loop"), help);
            return None;
        };
        let kind =
            if is_break { StatementKind::Break(label) } else { StatementKind::Continue(label) };
        Some(Statement::new(kind, span))
    }

    fn return_statement(&mut self, node: Node<'a>) -> StatementKind {
        if self.enclosing.is_empty() {
            let help = "move the code into a function, or put the rest of the script in an `else`";
            self.refuse(self.span(node), "`return` is outside any function", help);
        }
        StatementKind::Return(node.child_by_field_name("value").map(|value| self.expression(value)))
    }

    fn try_statement(&mut self, node: Node<'a>) -> StatementKind {
        let body = self.block(field(node, "body"));
        let name = field(node, "error");
        let span = self.span(name);
        let (error, value) =
            (self.program.add_temporary("thrown", span), self.bound_variable(name));
        let mut handler =
            self.scope(&[(self.text(name), Binding::Variable(value))], |this, block| {
                *block = this.block(field(node, "handler"));
            });
        if self.is_used(value) {
            let caught = self.library_call("caught", vec![Expression::variable(error, span)], span);
            handler.insert(0, Statement::declare(value, Some(caught), span));
        }
        StatementKind::Try(Try { body, catch: Some(Catch { error, body: handler }), finally: None })
    }

    /// Lowers `when` or `match` to a ladder of `if`s, with `else` last wherever it stands.
    fn cases(&mut self, node: Node<'a>, block: &mut Block) {
        let cases = children(field(node, "cases"));
        let subject = node.child_by_field_name("subject").map(|subject| {
            let tests = cases.iter().filter_map(|case| case.child_by_field_name("test"));
            let subject = self.expression(subject);
            self.keep(subject, "subject", &tests.collect::<Vec<_>>(), block)
        });
        let mut branches: Vec<(Expression, Block, Span)> = Vec::new();
        let mut fallback: Option<Block> = None;
        for case in cases {
            let span = self.span(case);
            let test = case.child_by_field_name("test").map(|test| match subject.clone() {
                Some(subject) => {
                    let value = self.expression(test);
                    self.binary_operation("==", subject, value, span)
                }
                None => self.condition(test),
            });
            let body = self.body(field(case, "body"));
            match test {
                Some(test) => branches.push((test, body, span)),
                None if fallback.is_none() => fallback = Some(body),
                None => self.refuse(span, "this is a second `else` case", "keep only one of them"),
            }
        }
        let mut ladder = fallback.unwrap_or_default();
        if branches.is_empty() && !ladder.is_empty() {
            ladder = vec![Statement::new(StatementKind::Block(None, ladder), self.span(node))];
        }
        for (test, body, span) in branches.into_iter().rev() {
            ladder = vec![Statement::branch(test, body, ladder, span)];
        }
        block.extend(ladder);
    }
}
