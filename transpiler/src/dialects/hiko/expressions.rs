//! Expressions.

use tree_sitter::Node;

use super::Lowering;
use super::annotations::Annotation;
use super::names::{Binding, Meaning};
use crate::dialects::common::tree::{children, field, without_parentheses};
use crate::ir::{Candidate, Choice, Expression, ExpressionKind, Literal, Operator, Type};

impl<'a> Lowering<'a> {
    pub(super) fn expression(&mut self, node: Node<'a>) -> Expression {
        let node = without_parentheses(node);
        let span = self.span(node);
        match node.kind() {
            _ if let Some(member) = self.host_member(node) => member.value(span),
            "identifier" => match self.resolve(node) {
                Some(Binding { meaning: Meaning::Function(header), .. }) => {
                    self.function_value(&header, node)
                }
                Some(Binding { variable, .. }) => Expression::variable(variable, span),
                None => Expression::absent(span),
            },
            "number" => self.number(node, 1),
            "string" | "character" => self.string(node),
            "boolean" => Expression::literal(Literal::Bool(self.text(node) == "true"), span),
            "array" => {
                let elements = children(node).into_iter().map(|element| self.expression(element));
                Expression::new(ExpressionKind::List(elements.collect(), None), span)
            }
            "call" => self.call(node),
            "index" => {
                let (sequence, index) = self.index_operands(node);
                self.element(sequence, index, node)
            }
            "unary" => self.unary(node),
            "binary" => {
                let [left, right] = self.operands(node);
                self.binary_operation(field(node, "operator").kind(), left, right, node)
            }
            "logical" => {
                let choice = if field(node, "operator").kind() == "or" {
                    Choice::Truthy
                } else {
                    Choice::Falsy
                };
                let [left, right] = self.operands(node);
                Expression::choose(choice(self.truthiness()), left, right, span)
            }
            "range" => {
                let (ends, is_inclusive) =
                    (self.range_ends(node), field(node, "operator").kind() == "..=");
                self.library_call(
                    &[if is_inclusive { "range_inclusive" } else { "range" }],
                    ends.into(),
                    node,
                )
            }
            "fallback" => self.recovered(node, field(node, "left"), Some(field(node, "right"))),
            "assignment" | "update" => self.assignment(node, true),
            "task" => self.task(node),
            "member" => {
                self.refuse(node, "values have methods, but no fields", "call it, with `()`")
            }
            _ => self.unsupported(node, "units", "write a plain number"),
        }
    }

    /// Lowers an expression whose value is not used.
    pub(super) fn effect(&mut self, node: Node<'a>) -> Expression {
        if matches!(node.kind(), "assignment" | "update") {
            self.assignment(node, false)
        } else {
            self.expression(node)
        }
    }

    pub(super) fn index_operands(&mut self, node: Node<'a>) -> (Expression, Expression) {
        (
            self.expression(field(node, "object")),
            self.expression_of(field(node, "index"), Some(Annotation::Int)),
        )
    }

    pub(super) fn element(
        &self,
        sequence: Expression,
        index: Expression,
        node: Node<'a>,
    ) -> Expression {
        self.library_call(
            &["array::get", "value::character", "value::get"],
            vec![sequence, index],
            node,
        )
    }

    fn operands(&mut self, node: Node<'a>) -> [Expression; 2] {
        ["left", "right"].map(|side| self.expression(field(node, side)))
    }

    fn unary(&mut self, node: Node<'a>) -> Expression {
        let (span, operand) = (self.span(node), field(node, "operand"));
        match field(node, "operator").kind() {
            "try" => self.passed_on(operand),
            "trap" => self.recovered(node, operand, None),
            "await" => {
                let task = self.expression(operand);
                self.may_throw(node, self.errors_within(operand), "the task");
                self.library_call(&[self.passing_or_trapping("try_wait", "wait")], vec![task], node)
            }
            "not" => Expression::negation(
                self.expression(operand).into_condition(&self.truthiness()),
                span,
            ),
            "~" => {
                let bits = self.expression_of(operand, Some(Annotation::Int));
                Expression::operation(
                    Candidate::Native(Operator::BitNot, Type::Int),
                    vec![bits],
                    span,
                )
            }
            "-" if operand.kind() == "number" => self.number(operand, -1),
            "-" => Expression::operation(self.negation(), vec![self.expression(operand)], span),
            _ => self.expression(operand),
        }
    }
}
