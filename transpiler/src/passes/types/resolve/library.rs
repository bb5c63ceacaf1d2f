//! Calls of library functions, with their callbacks and views.

use super::Resolver;
use super::coercion::floated;
use crate::ir::{
    Block, Expression, ExpressionKind, Function, FunctionForm, Statement, StatementKind, Type,
};
use crate::library::{Parameter, Passing, Pattern, Signature};
use crate::passes::types::inference::Selection;
use crate::source::Span;

impl Resolver<'_> {
    pub(super) fn library(
        &mut self,
        signature: &'static Signature,
        selection: &Selection,
        mut operands: Vec<Expression>,
        span: Span,
    ) -> Expression {
        if !signature.takes_key() {
            operands.retain(|operand| operand.ty != Type::Key);
        }
        let keyed =
            signature.generics.iter().zip(&selection.generics).filter(|(own, _)| own.is_keyed);
        keyed.for_each(|(_, ty)| self.note_identity(ty));
        let prologue = self.pin_closures(signature, &mut operands);
        for (position, operand) in operands.iter_mut().enumerate() {
            let Some(parameter) = signature.parameter_for(position) else { continue };
            match parameter.pattern {
                Pattern::Callback(parameters, result) => {
                    self.callback(operand, parameters.len(), result)
                }
                Pattern::Viewed if self.needs_view(&operand.ty) => self.view(operand),
                _ => self.argument(parameter, &selection.generics, operand),
            }
        }
        let ty = signature.result.instantiate(&selection.generics).unwrap_or_default();
        let mut call =
            Expression::new(ExpressionKind::Library(signature, operands), span).typed(ty);
        self.coerce(&mut call, &selection.result);
        let ty = call.ty.clone();
        call.after(prologue).typed(ty)
    }

    fn argument(&self, parameter: &Parameter, generics: &[Type], operand: &mut Expression) {
        let converts_itself = matches!(parameter.passing, Passing::Convertible | Passing::Operand)
            && !matches!(operand.ty, Type::Unit | Type::Blankable(_));
        match parameter.pattern.instantiate(generics) {
            None if operand.ty == Type::Unit && parameter.pattern != Pattern::Any => {
                self.coerce(operand, &Type::Float.or_absent());
            }
            None => {}
            Some(ty) if !converts_itself => self.coerce(operand, &ty),
            Some(ty)
                if self.program.conventions.numbers_are_floats && *ty.present() != Type::Int =>
            {
                self.coerce(operand, &floated(&operand.ty));
            }
            Some(_) => {}
        }
    }

    /// A closure that stands for a callback is evaluated once, in its turn among the operands.
    fn pin_closures(&mut self, signature: &Signature, operands: &mut [Expression]) -> Block {
        let is_unpinned = |(operand, parameter): (&Expression, &Parameter)| {
            let is_fixed = |own| self.survey.facts(own).assignments == 0;
            matches!(parameter.pattern, Pattern::Callback(..))
                && operand.as_function().is_none()
                && !operand.as_variable().is_some_and(is_fixed)
        };
        let count = operands
            .iter()
            .zip(signature.parameters)
            .rposition(is_unpinned)
            .map_or(0, |last| last + 1);
        let mut prologue = Block::new();
        for (operand, parameter) in operands[..count].iter_mut().zip(signature.parameters) {
            if operand.as_function().is_none() && operand.as_literal().is_none() {
                let name = if parameter.name == "self" { "items" } else { parameter.name };
                *operand = self.bind(name, operand.take(), &mut prologue);
            }
        }
        prologue
    }

    /// Makes a plain Rust closure of a function literal, or one that calls a `Closure`.
    fn callback(&mut self, operand: &mut Expression, count: usize, result: &Pattern) {
        let form = FunctionForm::Callback { parameters: count };
        let is_discarded = *result == Pattern::Unit;
        if let Some(id) = operand.as_function() {
            self.program.functions[id].form = form;
            if is_discarded {
                self.program.functions[id].result = Type::Unit;
            }
            return;
        }
        let (span, ty) = (operand.span, operand.ty.clone());
        let Type::Closure(types, returned) = &ty else { unreachable!("a callback is a function") };
        let parameters: Vec<_> =
            types.iter().map(|ty| self.program.add_resolved("item", ty, span)).collect();
        let arguments = parameters.iter().map(|&own| self.program.read(own, span));
        let call =
            ExpressionKind::CallClosure([operand.take()].into_iter().chain(arguments).collect());
        let call = Expression::new(call, span).typed((**returned).clone());
        let (body, result) = match is_discarded || call.ty == Type::Unit {
            true => (
                vec![Statement::evaluate(call), Statement::new(StatementKind::Return(None), span)],
                Type::Unit,
            ),
            false => (vec![Statement::returning(call)], (**returned).clone()),
        };
        let module = self.program.functions[self.function].module;
        let function =
            Function { span, parameters, body, form, result, module, ..Function::default() };
        *operand = self.program.define(function).typed(ty);
    }

    pub(super) fn view(&mut self, operand: &mut Expression) {
        let mut pending = vec![operand.ty.clone()];
        while let Some(ty) = pending.pop() {
            pending.extend(ty.parts().into_iter().cloned());
            if let Some(record) = ty.present().as_record().map(|id| &mut self.program.records[id])
                && !std::mem::replace(&mut record.is_viewed, true)
            {
                pending.extend(record.all_fields().map(|field| field.ty.clone()));
            }
        }
        let name = if matches!(operand.ty, Type::Blankable(_)) { "view_or_blank" } else { "view" };
        let (span, function) = (operand.span, self.program.conventions.library.function(name));
        *operand = Expression::new(ExpressionKind::Library(function, vec![operand.take()]), span);
    }

    pub(super) fn note_identity(&mut self, ty: &Type) {
        if let Some(record) = ty.present().as_record() {
            self.program.records[record].has_identity = true;
        }
    }

    /// Whether no `Value` can hold a type as it is.
    fn needs_view(&self, ty: &Type) -> bool {
        match ty.present() {
            Type::Record(_) | Type::Tuple(_) => true,
            Type::Named(name, parts) => {
                self.program.conventions.typed_only.contains(name)
                    || parts.iter().any(|part| *part != Type::Dynamic)
            }
            _ => false,
        }
    }
}
