//! Keeps the call stack that `OX.stack` reads. A program that never asks for it pays nothing.
//!
//! Each function tells the prelude when it starts and ends, and the line of each call that it makes.

use tree_sitter::Node;

use super::Lowering;
use super::statements::evaluate;
use super::tree::children;
use crate::ir::{Block, Expression, Literal, Statement, StatementKind, Try};
use crate::source::Span;

impl<'a> Lowering<'a> {
    /// The statements of a function or a file, with an entry on the stack while they run.
    pub(super) fn in_stack_entry(&self, function: Node<'_>, statements: Block) -> Block {
        if !self.script.reflection.uses("stack") {
            return statements;
        }
        let span = self.span(function);
        let place = [self.file.source.name(), self.stack_name(function)]
            .map(|text| Expression::text(text, span));
        let mut body =
            vec![Statement::evaluate(self.library_call("lang::enter", place.into(), span))];
        let leave = Statement::evaluate(self.library_call("lang::leave", Vec::new(), span));
        // An error in a module ends the program, or an `OX.script` that puts the stack back.
        if self.frame.is_top_level && function.parent().is_none() {
            body.extend(statements.into_iter().chain([leave]));
        } else {
            let attempt = Try { body: statements, catch: None, finally: Some(vec![leave]) };
            body.push(Statement::new(StatementKind::Try(attempt), span));
        }
        body
    }

    /// Lowers a chain, and notes its line first if it makes a call.
    pub(super) fn noting_line(
        &mut self,
        chain: Node<'a>,
        lower: impl FnOnce(&mut Self) -> Expression,
    ) -> Expression {
        let span = self.span(chain);
        let line = self.file.source.line(span.start);
        let calls = |link: &Node<'_>| matches!(link.kind(), "arguments" | "optional");
        if !self.script.reflection.uses("stack")
            || self.frame.noted_line == Some(line)
            || !children(chain).iter().any(calls)
        {
            return lower(self);
        }
        let mut prologue = Block::new();
        self.note_line(line, span, &mut prologue);
        let outer = self.frame.noted_line.replace(line);
        let mut value = lower(self);
        self.frame.noted_line = outer;
        // The call that this is an argument of is still to come.
        if let Some(outer) = outer {
            value = self.script.program.bind("result", value, &mut prologue);
            self.note_line(outer, span, &mut prologue);
        }
        value.after(prologue)
    }

    fn note_line(&self, line: u32, span: Span, block: &mut Block) {
        let line = Expression::literal(Literal::Float(line.into()), span);
        evaluate(self.library_call("lang::at_line", vec![line], span), block);
    }

    /// What `Object.get_name` calls a function or a class: `name`, `Class.name` or `Class.$inf.name`.
    fn stack_name(&self, node: Node<'_>) -> String {
        let text_of = |node: Node<'_>, field: &str| {
            Some(self.text(node.child_by_field_name(field)?).to_owned())
        };
        let Some(name) = text_of(node, "name") else {
            let holder = node.parent().filter(|_| node.kind() != "parenthesized");
            let name = holder
                .and_then(|holder| text_of(holder, "left").or_else(|| text_of(holder, "key")));
            return name.filter(|name| !name.contains(['.', '['])).unwrap_or_default();
        };
        let mut above = std::iter::successors(node.parent(), Node::parent);
        match above
            .find(|above| above.kind() == "class")
            .filter(|_| node.kind() != "function_declaration")
        {
            Some(class) if node.child_by_field_name("static").is_some() => {
                format!("{}.{name}", self.stack_name(class))
            }
            Some(class) => format!("{}.$inf.{name}", self.stack_name(class)),
            None => name,
        }
    }
}
