//! Expressions.

use tree_sitter::Node;

use super::builtins::Argument;
use super::lowering::Lowering;
use super::operations::Conversion;
use crate::dialects::common::tree::{children, field, without_parentheses};
use crate::ir::{Choice, Expression, Literal};

impl Lowering<'_, '_> {
    pub(super) fn expression(&mut self, node: Node<'_>) -> Expression {
        let node = without_parentheses(node);
        if let Some(value) = self.platform_value(node) {
            return value;
        }
        if let Some(referent) = self.referent(node) {
            return self.read(referent, node);
        }
        let span = self.span(node);
        match node.kind() {
            "true" => Expression::literal(Literal::Bool(true), span),
            "false" => Expression::literal(Literal::Bool(false), span),
            "null" => Expression::literal(Literal::Blank, span),
            "undefined" => Expression::absent(span),
            "number" => self.number(node),
            "string" => self.string(node),
            "template" => self.template(node),
            "array" => self.list(children(node).into_iter().map(Argument::from).collect(), span),
            "map" => self.map(node),
            "closure" => self.function(node, None, Conversion::None),
            "call" => self.call(node, None),
            "member" | "index" => {
                let object = self.expression(field(node, "object"));
                let key = self.key(node);
                self.operations.get(object, key, span)
            }
            "unary" => self.unary(node),
            "binary" => self.binary(node),
            "conditional" => Expression::conditional(
                self.condition(field(node, "condition")),
                self.expression(field(node, "consequence")),
                self.expression(field(node, "alternative")),
                span,
            ),
            "assignment" | "update" => self.change_with_value(node),
            "throw" => Expression::absent(span).after(vec![self.throw(node)]),
            _ => self.refuse(node, "expected a value"),
        }
    }

    pub(super) fn optional_expression(&mut self, node: Node<'_>, name: &str) -> Option<Expression> {
        node.child_by_field_name(name).map(|child| self.expression(child))
    }

    /// Whether the expression's value counts as success.
    pub(super) fn condition(&mut self, node: Node<'_>) -> Expression {
        let value = self.expression(node);
        self.operations.convert(Conversion::Success, value)
    }

    /// The name in `object.name` or `object['name']`.
    pub(super) fn constant_key(&self, access: Node<'_>) -> Option<String> {
        match access.kind() {
            "member" => Some(self.text(field(access, "name")).to_owned()),
            "index" => self.constant_text(without_parentheses(field(access, "key"))),
            _ => None,
        }
    }

    /// What `object.name` or `object[key]` looks up.
    pub(super) fn key(&mut self, access: Node<'_>) -> Expression {
        match self.constant_key(access) {
            Some(name) => Expression::key(name, self.span(access)),
            None => self.expression(field(access, "key")),
        }
    }

    fn unary(&mut self, node: Node<'_>) -> Expression {
        let span = self.span(node);
        let operand = self.expression(field(node, "operand"));
        match self.text(field(node, "operator")) {
            "!" => {
                Expression::negation(self.operations.convert(Conversion::Success, operand), span)
            }
            "-" => self.operations.negate(operand, span),
            _ => self.operations.convert(Conversion::Number, operand),
        }
    }

    fn binary(&mut self, node: Node<'_>) -> Expression {
        let span = self.span(node);
        let left = self.expression(field(node, "left"));
        let right = self.expression(field(node, "right"));
        let success = || self.operations.success.clone();
        match self.text(field(node, "operator")) {
            "||" => Expression::choose(Choice::Truthy(success()), left, right, span),
            "&&" => Expression::choose(Choice::Falsy(success()), left, right, span),
            operator => self.operations.binary(operator, left, right, span),
        }
    }
}
