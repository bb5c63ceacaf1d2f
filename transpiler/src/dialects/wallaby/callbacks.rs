//! The callbacks that `std.array` takes.
//!
//! The prelude takes plain Rust closures, and hands them the element and its index. A closure
//! literal that asks for no more is passed as it is; anything else is called from one that is made
//! here, which also supplies the array itself as the last argument.

use super::builtins::Argument;
use super::functions::arity;
use super::lowering::Lowering;
use super::names::{Binding, Referent};
use super::operations::Conversion;
use crate::ir::{
    Block, Expression, ExpressionKind, Function, FunctionForm, FunctionId, Statement,
    StatementKind, Type,
};
use crate::library::Pattern;

impl Lowering<'_, '_> {
    /// Lowers the callback of a function that works on `array`, the operand before it.
    pub(super) fn callback(
        &mut self,
        argument: Argument<'_>,
        parameters: &[Pattern],
        result: &Pattern,
        array: &mut Expression,
        prologue: &mut Block,
    ) -> Expression {
        let closure = self.closure_for(argument, parameters, result, array, prologue);
        if let ExpressionKind::Function(function) = closure.kind {
            self.program.functions[function].form =
                FunctionForm::Callback { parameters: parameters.len() };
            self.fix_types(function, parameters, result);
        }
        closure
    }

    /// The prelude fixes the type of the index, and often that of the result. A closure that
    /// assigns to its index gets a copy, which may hold anything.
    fn fix_types(&mut self, function: FunctionId, parameters: &[Pattern], result: &Pattern) {
        let has_scalar_result = matches!(result, Pattern::Bool | Pattern::Float);
        self.program.functions[function].declared_result =
            result.instantiate(&[]).filter(|_| has_scalar_result);

        let position = parameters.iter().position(|pattern| *pattern == Pattern::Float);
        let own = &mut self.program.functions[function].parameters;
        let Some(index) = position.and_then(|position| own.get_mut(position)) else {
            return;
        };
        if self.assigned.contains(index) {
            let original = self.program.variables[*index].clone();
            let span = original.span;
            let copy = std::mem::replace(index, self.program.variables.alloc(original));
            let index = *index;
            let declaration =
                Statement::declare(copy, Some(Expression::variable(index, span)), span);
            self.program.functions[function].body.insert(0, declaration);
            self.program.variables[index].declared_type = Some(Type::Float);
        } else {
            self.program.variables[*index].declared_type = Some(Type::Float);
        }
    }

    fn closure_for(
        &mut self,
        argument: Argument<'_>,
        parameters: &[Pattern],
        result: &Pattern,
        array: &mut Expression,
        prologue: &mut Block,
    ) -> Expression {
        let conversion = Conversion::to(result);
        let (callee, usable) = match argument {
            Argument::Written(node) if node.kind() == "closure" => {
                if arity(node) <= parameters.len() {
                    return self.function(node, None, conversion);
                }
                (self.expression(node), arity(node))
            }
            Argument::Written(node) => match self.referent(node) {
                Some(referent) => {
                    let usable = match &referent {
                        Referent::Bound(Binding::Function(_, arity)) => *arity,
                        Referent::Builtin(builtin) => builtin.arity(),
                        Referent::Bound(_) => usize::MAX,
                    };
                    (self.read(referent, node), usable)
                }
                None => (self.expression(node), usize::MAX),
            },
            other => (self.argument(other), usize::MAX),
        };

        let span = callee.span;
        let is_indexed = parameters.last() == Some(&Pattern::Float);
        let wants_array = is_indexed && usable > parameters.len();
        if wants_array || !self.is_fixed(&callee) {
            *array = self.pin("values", array.take(), prologue);
        }
        let callee = self.pin("callback", callee, prologue);

        let names: &[&str] = match parameters.len() {
            3 => &["total", "item", "index"],
            _ if is_indexed => &["item", "index"],
            _ => &["left", "right"],
        };
        let names = names.iter().take(usable);
        let parameters: Vec<_> = names.map(|name| self.program.add_temporary(name, span)).collect();
        let mut operands = vec![callee];
        operands.extend(parameters.iter().map(|parameter| Expression::variable(*parameter, span)));
        operands.extend(wants_array.then(|| array.clone()));
        let call = Expression::operation(self.operations.call.clone(), operands, span);
        let result = StatementKind::Return(Some(self.operations.convert(conversion, call)));
        let body = vec![Statement::new(result, span)];
        self.program.define(Function { span, parameters, body, ..Function::default() })
    }
}
