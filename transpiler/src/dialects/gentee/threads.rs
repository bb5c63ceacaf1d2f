//! `go`.

use std::mem;

use tree_sitter::Node;

use super::arguments::Arguments;
use super::functions::{Frame, FrameKind};
use super::lowering::{Checked, Lowering, Value};
use super::types::Type;
use crate::dialects::common::tree::field;
use crate::ir::{self, Block, Expression, ExpressionKind, Function, Statement, VariableId};
use crate::source::Span;

impl Lowering<'_> {
    /// `go (name: value) { ... }`. The body sees its arguments and no other variable.
    pub(super) fn go_expression(&mut self, node: Node<'_>) -> Checked<Value> {
        let span = self.span(node);
        let mut arguments = Arguments::default();
        if let Some(list) = node.child_by_field_name("arguments") {
            self.arguments(list, &mut arguments)?;
            if !arguments.positional.is_empty() {
                return self
                    .refuse(list, "each argument of `go` needs a name, as in `go (count: 3)`");
            }
        }
        if let Some(&(name, _)) =
            arguments.named.iter().find(|(_, value)| value.ty == Type::Nothing)
        {
            return self.refuse(name, "this argument has no value");
        }

        let outer_scopes = mem::take(&mut self.scopes);
        let outer_frame =
            mem::replace(&mut self.frame, Frame::new(FrameKind::Thread, "thread", Type::Nothing));
        let named = arguments.named.into_iter();
        let mut given: Vec<_> =
            named.map(|(name, value)| (self.declare_variable(name, &value.ty), value)).collect();
        let mut body = self.block(field(node, "body"));
        (self.scopes, self.frame) = (outer_scopes, outer_frame);

        let argument = match given.len() {
            0 | 1 => given.pop().map(|(parameter, value)| (parameter, value.code)),
            _ => Some(self.bundle(given, &mut body, span)),
        };
        let (parameter, argument) = argument.unzip();
        let function = self.program.define(Function {
            span,
            parameters: parameter.into_iter().collect(),
            declared_result: Some(ir::Type::Unit),
            body,
            ..Function::default()
        });
        let starter = if argument.is_some() { "go_with" } else { "go" };
        let operands = argument.into_iter().chain([function]).collect();
        Ok(Value::new(self.call(starter, operands, span), Type::Thread))
    }

    /// Puts several arguments into one struct, which the start of `body` takes apart again.
    fn bundle(
        &mut self,
        given: Vec<(VariableId, Value)>,
        body: &mut Block,
        span: Span,
    ) -> (VariableId, Expression) {
        let (record, ty) = self.add_struct("thread_arguments", span);
        let parameter = self.add_variable("arguments", &ty, span);
        let (mut fields, mut prologue) = (Vec::new(), Block::new());
        for (variable, value) in given {
            let name = self.program.variables[variable].name.clone();
            let field = self.add_field(record, &name, value.ty);
            let read = field.stored(Expression::variable(parameter, span), span);
            prologue.push(Statement::declare(variable, Some(read), span));
            fields.push((name, value.code));
        }
        body.splice(0..0, prologue);
        (parameter, Expression::new(ExpressionKind::Record(record, fields), span))
    }
}
