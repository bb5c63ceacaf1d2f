//! Declarations and destructuring.

use tree_sitter::Node;

use super::lowering::Lowering;
use super::operations::Conversion;
use super::tree::{is_spread, target_names};
use crate::dialects::common::tree::{children, field, without_parentheses};
use crate::ir::{Block, Expression, ExpressionKind, Literal, Statement};

/// What a pattern does with its names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Declare,
    Assign,
}

impl Lowering<'_, '_> {
    /// `let` and `var`.
    pub(super) fn declaration(&mut self, node: Node<'_>, block: &mut Block) {
        for declarator in children(node) {
            let target = field(declarator, "target");
            match declarator.child_by_field_name("value").map(without_parentheses) {
                None => block.push(self.declare(target, None)),
                Some(value) if value.kind() == "closure" && target.kind() == "identifier" => {
                    self.declare_function(target, value, block);
                }
                Some(value) => self.destructure(target, value, Mode::Declare, block),
            }
        }
    }

    /// Gives the value of an expression to a target.
    pub(super) fn destructure(
        &mut self,
        target: Node<'_>,
        value: Node<'_>,
        mode: Mode,
        block: &mut Block,
    ) {
        let is_plain_array =
            |node: Node<'_>| node.kind() == "array" && !children(node).iter().any(is_spread);
        if !is_plain_array(target)
            || !is_plain_array(value)
            || children(target).len() != children(value).len()
        {
            let value = self.expression(value);
            return self.bind_pattern(target, value, mode, block);
        }

        // `[a, b] = [b, a]` needs no array.
        let changes = |name: Node<'_>| self.survey.changing.contains(self.text(name));
        let interferes = mode == Mode::Assign || target_names(target).into_iter().any(changes);
        let mut values = Vec::new();
        for (item, value) in children(target).into_iter().zip(children(value)) {
            let value = self.expression(value);
            let name = target_names(item).first().map_or("item", |name| self.text(*name));
            values.push(match interferes && !matches!(value.kind, ExpressionKind::Literal(_)) {
                true => self.program.bind(&format!("new_{name}"), value, block),
                false => value,
            });
        }
        for (item, value) in children(target).into_iter().zip(values) {
            self.bind_pattern(item, value, mode, block);
        }
    }

    /// Gives a value to a name, a place or a pattern.
    pub(super) fn bind_pattern(
        &mut self,
        target: Node<'_>,
        value: Expression,
        mode: Mode,
        block: &mut Block,
    ) {
        match (target.kind(), mode) {
            ("array", _) => self.array_pattern(target, value, mode, block),
            ("map", _) => self.map_pattern(target, value, mode, block),
            ("identifier", _) if self.text(target) == "_" => block.push(Statement::evaluate(value)),
            ("identifier", Mode::Declare) => block.push(self.declare(target, Some(value))),
            (_, Mode::Declare) => drop(self.refuse(target, "expected a name or a pattern")),
            (_, Mode::Assign) => {
                let place = self.place(without_parentheses(target));
                block.push(self.store(place, value, self.span(target)));
            }
        }
    }

    fn array_pattern(
        &mut self,
        pattern: Node<'_>,
        value: Expression,
        mode: Mode,
        block: &mut Block,
    ) {
        let items = self.operations.convert(Conversion::Items, value);
        let items = self.program.bind("items", items, block);
        for (position, target) in self.pattern_items(pattern).into_iter().enumerate() {
            let span = self.span(target);
            let position = Expression::literal(Literal::Float(position as f64), span);
            if is_spread(&target) {
                let operands = vec![items.clone(), position, Expression::absent(span)];
                let rest = self.invoke("array::slice", operands, span);
                self.bind_pattern(field(target, "value"), rest, mode, block);
            } else if self.text(target) != "_" {
                let item = self.operations.get(items.clone(), position, span);
                self.bind_pattern(target, item, mode, block);
            }
        }
    }

    fn map_pattern(&mut self, pattern: Node<'_>, value: Expression, mode: Mode, block: &mut Block) {
        let source = self.pin("source", value, block);
        let mut taken = Vec::new();
        for entry in self.pattern_items(pattern) {
            let span = self.span(entry);
            let value = match self.entry_name(entry) {
                Some(name) => {
                    taken.push(Expression::text(&name, span));
                    self.operations.get(source.clone(), Expression::key(name, span), span)
                }
                None => {
                    let operands = [source.clone()].into_iter().chain(taken.drain(..)).collect();
                    self.invoke("Operators::without", operands, span)
                }
            };
            self.bind_pattern(
                entry.child_by_field_name("value").unwrap_or(entry),
                value,
                mode,
                block,
            );
        }
    }

    fn pattern_items<'tree>(&mut self, pattern: Node<'tree>) -> Vec<Node<'tree>> {
        let items = children(pattern);
        if let Some(early) = items.iter().rev().skip(1).find(|item| is_spread(item)) {
            self.refuse(*early, "the rest of a pattern must come last");
        }
        items
    }
}
