//! Expressions other than accesses, calls, assignments and definitions.

use tree_sitter::Node;

use super::names::Position;
use super::{Lowering, literals};
use crate::dialects::common::tree::{children, field, without_parentheses};
use crate::ir::{Block, Candidate, Choice, Expression, ExpressionKind, Literal};
use crate::source::Span;

impl<'a> Lowering<'a> {
    pub(super) fn expression(&mut self, node: Node<'a>) -> Expression {
        let node = without_parentheses(node);
        let span = self.span(node);
        match node.kind() {
            "number" => {
                Expression::literal(Literal::Float(literals::number(self.text(node))), span)
            }
            "string" => Expression::text(self.string(node), span),
            "true" => Expression::literal(Literal::Bool(true), span),
            "false" => Expression::literal(Literal::Bool(false), span),
            "null" => Expression::absent(span),
            "list" => Expression::new(ExpressionKind::List(self.expressions(node), None), span),
            "object" => self.object(node),
            "function" => self.function(node, None, None),
            "class" => {
                let mut prologue = Block::new();
                self.class(node, None, &mut prologue).after(prologue)
            }
            "print_call" => self.print(node),
            "unary" => self.unary(node),
            "binary" => self.binary(node),
            "conditional" => {
                let condition = self.condition(field(node, "condition"));
                let then = self.expression(field(node, "consequence"));
                let otherwise = self.expression(field(node, "alternative"));
                Expression::conditional(condition, then, otherwise, span)
            }
            "declaration" => {
                let mut prologue = Block::new();
                self.declaration(node, Position::Nested, &mut prologue).after(prologue)
            }
            "assignment" | "update" => self.assignment_expression(node),
            _ => self.chain(node),
        }
    }

    /// Lowers the elements of a list, or the arguments of a call.
    pub(super) fn expressions(&mut self, container: Node<'a>) -> Vec<Expression> {
        children(container).into_iter().map(|child| self.expression(child)).collect()
    }

    pub(super) fn condition(&mut self, node: Node<'a>) -> Expression {
        self.expression(node).into_condition(&self.operations.truthiness)
    }

    pub(super) fn string(&mut self, node: Node<'_>) -> String {
        literals::string(self.text(node)).unwrap_or_else(|escape| {
            let start = node.start_byte();
            let span = Span::new(self.file.source.id, start + escape.start..start + escape.end);
            let help = r"`\u` takes four hexadecimal digits and `\x` two; `\\` is a backslash";
            self.refuse(span, "this escape is incomplete", help);
            String::new()
        })
    }

    fn unary(&mut self, node: Node<'a>) -> Expression {
        let (span, operand) = (self.span(node), field(node, "operand"));
        let operation = match field(node, "operator").kind() {
            "!" => return Expression::negation(self.condition(operand), span),
            "+" => return self.expression(operand),
            "-" if operand.kind() == "number" => {
                let value = -literals::number(self.text(operand));
                return Expression::literal(Literal::Float(value), span);
            }
            "-" => self.operations.negate.clone(),
            _ => self.operations.complement.clone(),
        };
        Expression::operation(operation, vec![self.expression(operand)], span)
    }

    fn binary(&mut self, node: Node<'a>) -> Expression {
        let operator = field(node, "operator");
        let left = self.expression(field(node, "left"));
        let right = self.expression(field(node, "right"));
        self.binary_operation(operator.kind(), left, right, self.span(operator))
    }

    pub(super) fn binary_operation(
        &self,
        operator: &str,
        left: Expression,
        right: Expression,
        span: Span,
    ) -> Expression {
        let truthiness = || self.operations.truthiness.clone();
        let is_null =
            |side: &Expression| matches!(side.kind, ExpressionKind::Literal(Literal::Absent));
        let operation = match (operator, &right.kind) {
            ("??", _) => return Expression::choose(Choice::Present, left, right, span),
            ("||", _) => {
                return Expression::choose(Choice::Truthy(truthiness()), left, right, span);
            }
            ("&&", _) => {
                return Expression::choose(Choice::Falsy(truthiness()), left, right, span);
            }
            ("==" | "!=", _) if is_null(&left) || is_null(&right) => {
                let test = is_absent(if is_null(&left) { right } else { left }, span);
                return if operator == "==" { test } else { Expression::negation(test, span) };
            }
            ("!=", _) => {
                return Expression::negation(self.binary_operation("==", left, right, span), span);
            }
            ("//", ExpressionKind::Literal(Literal::Float(divisor))) if *divisor != 0.0 => {
                self.operations.quotient.clone()
            }
            _ => self.operations.binary(operator),
        };
        Expression::operation(operation, vec![left, right], span)
    }
}

pub(super) fn is_absent(value: Expression, span: Span) -> Expression {
    Expression::operation(Candidate::IsAbsent, vec![value], span)
}
