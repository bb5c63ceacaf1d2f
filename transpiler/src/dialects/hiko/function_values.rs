//! A function's name as a value. Its callers are unknown, so a wrapper does what they would: it
//! checks the arguments, and fills in the defaults.

use tree_sitter::Node;

use super::Lowering;
use super::checking::Handling;
use super::functions::{Frame, FrameKind, Header};
use crate::ir::{Block, Expression, Function, Literal, Statement, StatementKind};

impl<'a> Lowering<'a> {
    pub(super) fn function_value(&mut self, header: &Header<'a>, node: Node<'a>) -> Expression {
        let span = self.span(node);
        let is_annotated = header.result.is_some()
            || header.parameters.iter().any(|parameter| parameter.annotation.is_some());
        let mut wrapper = Function { span, ..Function::default() };
        let arguments = if header.has_defaults() {
            let errors = self.flow.sink();
            self.in_frame(Frame::new(FrameKind::Task, errors), node, |this| {
                this.frame.handling = Handling::guarded(errors);
                this.optional_arguments(header, &mut wrapper, node)
            })
        } else if is_annotated {
            self.fixed_arguments(header, &mut wrapper)
        } else {
            return Expression::variable(header.variable, span);
        };
        let call = self.direct_call(header, arguments, node);
        wrapper.body.push(self.statement_at(node, StatementKind::Return(Some(call))));
        self.program.define(wrapper)
    }

    fn fixed_arguments(&mut self, header: &Header<'a>, wrapper: &mut Function) -> Vec<Expression> {
        let span = wrapper.span;
        let arguments = header.parameters.iter().map(|parameter| {
            let variable = self.program.add_variable(self.text(parameter.name), span);
            wrapper.parameters.push(variable);
            self.checked_when_run(Expression::variable(variable, span), parameter.annotation)
        });
        arguments.collect()
    }

    fn optional_arguments(
        &mut self,
        header: &Header<'a>,
        wrapper: &mut Function,
        node: Node<'a>,
    ) -> Vec<Expression> {
        let span = wrapper.span;
        let all = self.program.add_temporary("arguments", span);
        wrapper.rest = Some(all);
        let all = Expression::variable(all, span);
        let number = |number: usize| Expression::literal(Literal::Int(number as i64), span);
        let last_needed = header.parameters.iter().rposition(|one| one.default.is_none());
        let least = last_needed.map_or(0, |index| index + 1);

        let body: &mut Block = &mut wrapper.body;
        let count = self.library_call(&["array::len", "value::len"], vec![all.clone()], node);
        let bounds = vec![count.clone(), number(least), number(header.parameters.len())];
        body.push(Statement::evaluate(self.library_call(&["expect::arguments"], bounds, node)));
        let mut arguments = Vec::new();
        for (index, parameter) in header.parameters.iter().enumerate() {
            let given = self.element(all.clone(), number(index), node);
            let mut value = self.checked_when_run(given, parameter.annotation);
            if index >= least {
                let is_given = self.binary_operation(">", count.clone(), number(index), node);
                let default = self.default_of(header, index, Some(&arguments));
                value = Expression::conditional(is_given, value, default, span);
            }
            arguments.push(self.program.bind(self.text(parameter.name), value, body));
        }
        arguments
    }
}
