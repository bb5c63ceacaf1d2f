//! Assignments, `++` and `--`.

use tree_sitter::Node;

use super::lowering::Lowering;
use super::operations::Conversion;
use super::patterns::Mode;
use crate::dialects::common::tree::{field, without_parentheses};
use crate::ir::{Block, Expression, Literal, Statement, VariableId};
use crate::source::Span;

/// Something that can be assigned.
#[derive(Clone)]
pub(super) enum Place {
    Variable(VariableId),
    Element { object: Box<Expression>, key: Box<Expression> },
}

impl Lowering<'_, '_> {
    /// An assignment or an update whose value is not used.
    pub(super) fn change(&mut self, node: Node<'_>, block: &mut Block) {
        let target = without_parentheses(field(node, "target"));
        if self.is_plain_assignment(node) && matches!(target.kind(), "array" | "map") {
            return self.destructure(target, field(node, "value"), Mode::Assign, block);
        }
        let mut place = self.place(target);
        let value = if self.is_plain_assignment(node) {
            self.expression(field(node, "value"))
        } else {
            place = self.pin_place(place, node, block);
            self.combined(self.fetch(&place, self.span(target)), node)
        };
        block.push(self.store(place, value, self.span(node)));
    }

    /// An assignment or an update inside an expression.
    pub(super) fn change_with_value(&mut self, node: Node<'_>) -> Expression {
        let (target, span) = (without_parentheses(field(node, "target")), self.span(node));
        let mut block = Block::new();
        if self.is_plain_assignment(node) && matches!(target.kind(), "array" | "map") {
            let value = self.expression(field(node, "value"));
            let value = self.pin("value", value, &mut block);
            self.bind_pattern(target, value.clone(), Mode::Assign, &mut block);
            return value.after(block);
        }
        let place = self.place(target);
        let place = self.pin_place(place, node, &mut block);
        let current = self.fetch(&place, self.span(target));

        if node.kind() == "update" && field(node, "operator").start_byte() > target.start_byte() {
            let previous = self.operations.convert(Conversion::Number, current);
            let previous = self.program.bind("previous", previous, &mut block);
            let value = self.combined(previous.clone(), node);
            block.push(self.store(place, value, span));
            return previous.after(block);
        }
        let value = if self.is_plain_assignment(node) {
            self.expression(field(node, "value"))
        } else {
            self.combined(current.clone(), node)
        };
        let (value, result) = if let Place::Variable(_) = place {
            (value, current)
        } else {
            let value = self.program.reusable("value", value, &mut block);
            (value.clone(), value)
        };
        block.push(self.store(place, value, span));
        result.after(block)
    }

    fn is_plain_assignment(&self, node: Node<'_>) -> bool {
        self.text(field(node, "operator")) == "="
    }

    /// The new value that `+=`, `++` or one of their kind makes of the current one.
    fn combined(&mut self, mut current: Expression, node: Node<'_>) -> Expression {
        let span = self.span(node);
        let operand = self.optional_expression(node, "value");
        if operand.is_none() {
            current = self.operations.convert(Conversion::Number, current);
        }
        let operand = operand.unwrap_or(Expression::literal(Literal::Float(1.0), span));
        self.operations.binary(&self.text(field(node, "operator"))[..1], current, operand, span)
    }

    pub(super) fn place(&mut self, target: Node<'_>) -> Place {
        if let Some(referent) = self.referent(target) {
            return Place::Variable(self.assignable(referent, target));
        }
        if matches!(target.kind(), "member" | "index") {
            let object = Box::new(self.expression(field(target, "object")));
            return Place::Element { object, key: Box::new(self.key(target)) };
        }
        self.refuse(target, "only a variable, a member or an element can be assigned");
        Place::Variable(self.program.add_temporary("target", self.span(target)))
    }

    /// Evaluates the parts of a place once, for the `change` that reads it and then writes it.
    fn pin_place(&mut self, place: Place, change: Node<'_>, block: &mut Block) -> Place {
        let Place::Element { object, key } = place else {
            return place;
        };
        let key_node = without_parentheses(field(change, "target")).child_by_field_name("key");
        let later: Vec<_> =
            change.child_by_field_name("value").into_iter().chain(key_node).collect();
        let object = Box::new(self.pin_during(&later, "target", *object, block));
        Place::Element { object, key: Box::new(self.pin_during(&later, "key", *key, block)) }
    }

    fn fetch(&self, place: &Place, span: Span) -> Expression {
        match place.clone() {
            Place::Variable(variable) => Expression::variable(variable, span),
            Place::Element { object, key } => self.operations.get(*object, *key, span),
        }
    }

    pub(super) fn store(&self, place: Place, value: Expression, span: Span) -> Statement {
        match place {
            Place::Variable(variable) => Statement::assign(variable, value, span),
            Place::Element { object, key } => {
                Statement::evaluate(self.operations.set(*object, *key, value, span))
            }
        }
    }
}
