//! The arguments of a call: positional, variadic and named.

use tree_sitter::Node;

use super::calls::Callee;
use super::effects::Effect;
use super::initializers::list;
use super::lowering::{Checked, Lowering, Value};
use super::types::Type;
use crate::dialects::common::tree::{children, field};
use crate::ir::{Block, Expression, Statement};
use crate::source::Span;

/// The arguments of a call, in the order in which they are written.
#[derive(Default)]
pub(super) struct Arguments<'tree> {
    pub positional: Vec<Value>,
    pub named: Vec<(Node<'tree>, Value)>,
}

impl Lowering<'_> {
    pub(super) fn arguments<'tree>(
        &mut self,
        node: Node<'tree>,
        arguments: &mut Arguments<'tree>,
    ) -> Checked {
        for argument in children(node) {
            if argument.kind() == "named_argument" {
                let name = field(argument, "name");
                if arguments.named.iter().any(|&(other, _)| self.text(other) == self.text(name)) {
                    return self.refuse(name, format!("`{}` is given twice", self.text(name)));
                }
                arguments.named.push((name, self.expression(field(argument, "value"))?));
            } else if arguments.named.is_empty() {
                arguments.positional.push(self.inspect(argument)?);
            } else {
                return self.refuse(argument, "the named arguments come last");
            }
        }
        Ok(())
    }

    /// The value given for each optional parameter of the callee.
    pub(super) fn optional_arguments(
        &mut self,
        function: &str,
        callee: &Callee,
        arguments: &mut Arguments<'_>,
        prologue: &mut Block,
    ) -> Checked<Vec<Option<Value>>> {
        let parameters = callee.optional();
        let mut positions = Vec::new();
        for (node, value) in &arguments.named {
            let name = self.text(*node);
            let Some(position) = parameters.iter().position(|(own, _)| own == name) else {
                return self
                    .refuse(*node, format!("`{function}` has no optional parameter `{name}`"));
            };
            self.expect(&parameters[position].1, value, *node)?;
            positions.push(position);
        }

        // Arguments are evaluated as they are written, whatever the order of the parameters.
        // An array is spread only after the last of them.
        let spread = callee.rest().and_then(|(fixed, element)| {
            let mut others = arguments.positional.iter().enumerate().skip(fixed);
            others.find(|(_, value)| !element.accepts(&value.ty)).map(|(position, _)| position)
        });
        let after_spread = spread.map_or(&[][..], |position| &arguments.positional[position + 1..]);
        let mut later = after_spread.iter().chain(arguments.named.iter().map(|(_, value)| value));
        let is_reordered = (spread.is_some() || !positions.is_sorted())
            && later.any(|value| self.effect(&value.code) >= Effect::Acts);
        if is_reordered {
            for value in &mut arguments.positional {
                *value = self.bind("argument", value.clone(), prologue);
            }
        }
        let mut given = vec![None; parameters.len()];
        for ((node, value), position) in arguments.named.drain(..).zip(positions) {
            let value =
                if is_reordered { self.bind(self.text(node), value, prologue) } else { value };
            given[position] = Some(value);
        }
        Ok(given)
    }

    /// One operand for each parameter.
    pub(super) fn operands(
        &mut self,
        mut arguments: Vec<Value>,
        rest: Option<(usize, Type)>,
        optional: Vec<Option<Value>>,
        span: Span,
    ) -> Vec<Expression> {
        let rest =
            rest.map(|(fixed, element)| self.packed(arguments.split_off(fixed), &element, span));
        let optional = optional
            .into_iter()
            .map(|given| given.map_or(Expression::absent(span), |value| value.code));
        arguments.into_iter().map(|value| value.code).chain(rest).chain(optional).collect()
    }

    /// The variadic arguments as a new list. An array among them is spread.
    fn packed(&mut self, mut arguments: Vec<Value>, element: &Type, span: Span) -> Expression {
        let single = arguments.iter().take_while(|value| element.accepts(&value.ty)).count();
        let others = arguments.split_off(single);
        let items = arguments.into_iter().map(|value| value.code).collect();
        let list = list(items, element, span);
        if others.is_empty() {
            return list;
        }
        let mut block = Block::new();
        let list =
            self.bind("arguments", Value::new(list, Type::array(element.clone())), &mut block).code;
        for value in others {
            let function =
                if element.accepts(&value.ty) { "List::push" } else { "List::append_all" };
            block.push(Statement::evaluate(self.call(
                function,
                vec![list.clone(), value.code],
                span,
            )));
        }
        list.after(block)
    }
}
