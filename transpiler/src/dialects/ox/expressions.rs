//! Expressions, and the operators among them.

use tree_sitter::Node;

use super::Lowering;
use super::statements::evaluate;
use super::tree::{children, field, inner};
use crate::diagnostic::Diagnostic;
use crate::ir::{Block, Expression, Literal, Logic};

/// Whether anything reads the value of an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Value,
    Effect,
}

impl<'a> Lowering<'a> {
    pub(super) fn expression(&mut self, node: Node<'a>) -> Expression {
        self.expression_for(node, Purpose::Value)
    }

    pub(super) fn condition(&mut self, node: Node<'a>) -> Expression {
        let value = self.expression(node);
        self.script.operations.as_condition(value)
    }

    /// Evaluates an expression at the end of `block`, and drops its value.
    pub(super) fn effect(&mut self, node: Node<'a>, block: &mut Block) {
        let value = self.expression_for(node, Purpose::Effect);
        evaluate(value, block);
    }

    pub(super) fn expression_for(&mut self, node: Node<'a>, purpose: Purpose) -> Expression {
        let span = self.span(node);
        match node.kind() {
            "null" => Expression::absent(span),
            "true" => Expression::literal(Literal::Bool(true), span),
            "false" => Expression::literal(Literal::Bool(false), span),
            "number" => self.number(node),
            "character" => self.character(node),
            "string" | "raw_string" => self.string(node),
            "regex" => self.regex(node),
            "identifier" | "outer_identifier" | "hash_identifier" => self.read_name(node),
            "this" => self.this(node),
            "argv" => self.all_arguments(span),
            "parenthesized" | "computed_name" => self.expression_for(inner(node), purpose),
            "sequence" => self.sequence(node, purpose),
            "array" => self.array(node),
            "object" => self.object(node),
            "function" => self.function(node, None),
            "class" => self.class(node, ""),
            "if" => self.if_value(node, purpose),
            "case" => self.case_value(node, purpose),
            "chain" => self.noting_line(node, |lowering| lowering.chain(node)),
            "unary" => self.unary(node),
            "binary" => self.binary(node),
            "assignment" => self.assignment(node, purpose),
            "reverse_assignment" => self.reverse_assignment(node, purpose),
            "yield" => {
                let operand = node.child_by_field_name("operand");
                let value = operand.map_or(Expression::absent(span), |node| self.expression(node));
                self.library_call("yield_value", vec![value], span)
            }
            kind => unreachable!("`{kind}` is no expression"),
        }
    }

    fn sequence(&mut self, node: Node<'a>, purpose: Purpose) -> Expression {
        let mut prologue = Vec::new();
        let mut leading = children(node);
        leading.pop();
        for item in leading {
            self.effect(item, &mut prologue);
        }
        self.expression_for(inner(node), purpose).after(prologue)
    }

    fn unary(&mut self, node: Node<'a>) -> Expression {
        let span = self.span(node);
        let operand = self.expression(field(node, "operand"));
        self.warn_if_increment(field(node, "operator"));
        let operations = &self.script.operations;
        match self.text(field(node, "operator")) {
            "+" => operations.as_number(operand),
            "-" => operations.negate(operand, span),
            "!" => Expression::negation(operations.as_condition(operand), span),
            "~" => self.library_call("Operators::bit_not", vec![operand], span),
            "typeof" => self.library_call("Operators::type_of", vec![operand], span),
            // It shields a value from the collector for C code's sake, which a script cannot see.
            "global" => operand,
            operator => self.refuse(node, format!("C pointers are not supported: `{operator}`")),
        }
    }

    /// `i++` is an addition, whose right side is whatever comes next.
    fn warn_if_increment(&mut self, operator: Node<'_>) {
        let (sign, before) = (self.text(operator), &self.file.source.text[..operator.start_byte()]);
        if matches!(sign, "+" | "-") && before.ends_with(sign) {
            let message =
                format!("OX has no `{sign}{sign}`: this is two operators, and changes nothing");
            self.report(
                Diagnostic::warning(self.span(operator), message)
                    .with_help(format!("write `{sign}= 1`")),
            );
        }
    }

    fn binary(&mut self, node: Node<'a>) -> Expression {
        if self.is_ordering(node) && self.is_ordering(field(node, "left")) {
            return self.ordering_chain(node);
        }
        let left = self.expression(field(node, "left"));
        let right = self.expression(field(node, "right"));
        let operator = self.text(field(node, "operator"));
        self.script.operations.binary(operator, left, right, self.span(node))
    }

    fn is_ordering(&self, node: Node<'_>) -> bool {
        node.kind() == "binary"
            && matches!(self.text(field(node, "operator")), "<" | "<=" | ">" | ">=")
    }

    /// `a < b <= c` is `a < b && b <= c`, with `b` evaluated once.
    fn ordering_chain(&mut self, node: Node<'a>) -> Expression {
        let mut first = node;
        let mut comparisons = Vec::new();
        while self.is_ordering(first) {
            comparisons.push(first);
            first = field(first, "left");
        }
        let mut prologue = Vec::new();
        let left = self.expression(first);
        let left = self.stable("low", left, &[node], &mut prologue);
        self.compare_on(left, &comparisons, node).after(prologue)
    }

    /// Makes `comparisons`, from the last to the first, for as long as they hold.
    fn compare_on(
        &mut self,
        left: Expression,
        comparisons: &[Node<'a>],
        whole: Node<'a>,
    ) -> Expression {
        let Some((&comparison, remaining)) = comparisons.split_last() else { return left };
        let span = self.span(comparison);
        let operator = self.text(field(comparison, "operator"));
        let right = self.expression(field(comparison, "right"));
        if remaining.is_empty() {
            return self.script.operations.binary(operator, left, right, span);
        }
        let mut prologue = Vec::new();
        let right = self.stable("middle", right, &[whole], &mut prologue);
        let holds = self.script.operations.binary(operator, left, right.clone(), span);
        let rest = self.compare_on(right, remaining, whole);
        Expression::logical(Logic::And, holds, rest, span).after(prologue)
    }
}
