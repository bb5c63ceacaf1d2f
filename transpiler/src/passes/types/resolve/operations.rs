//! Replaces an operation by its chosen candidate.

use super::{Resolver, coerce};
use crate::ir::{
    Block, Candidate, Choice, Expression, ExpressionKind, FunctionForm, Literal, Logic, Operation,
    Operator, Statement, Type,
};
use crate::library::{Passing, Pattern, Signature};
use crate::passes::types::inference::{Selection, Site};
use crate::source::Span;

/// The sites at which an expression may apply an operation to its operands.
pub(super) fn operand_sites(expression: &Expression) -> Vec<Site> {
    match &expression.kind {
        ExpressionKind::Operation(_, operands) => {
            operands.iter().map(|operand| Site::Operand(operand.id)).collect()
        }
        ExpressionKind::Choose(_, left, _) => vec![Site::Operand(left.id)],
        _ => Vec::new(),
    }
}

/// Splices nested joins into one, and merges neighbouring literals.
pub(super) fn join_parts(parts: Vec<Expression>) -> Vec<Expression> {
    let mut joined: Vec<Expression> = Vec::new();
    for part in parts {
        match (part.kind, joined.last_mut().map(|last| &mut last.kind)) {
            (ExpressionKind::Concat(inner), None) => joined = inner,
            (ExpressionKind::Concat(inner), Some(_)) => joined.extend(inner),
            (
                ExpressionKind::Literal(Literal::Text(text)),
                Some(ExpressionKind::Literal(Literal::Text(last))),
            ) => {
                last.push_str(&text);
            }
            (kind, _) => joined.push(Expression { kind, ..part }),
        }
    }
    joined
}

fn key_name(key: &Expression) -> String {
    match &key.kind {
        ExpressionKind::Key(name) => name.clone(),
        _ => String::new(),
    }
}

/// A truth that is known from an operand's type alone.
fn constant(truth: bool, operand: Expression) -> Expression {
    let literal = Expression::literal(Literal::Bool(truth), operand.span).typed(Type::Bool);
    literal.after(vec![Statement::evaluate(operand)]).typed(Type::Bool)
}

fn is_empty(operand: Expression) -> Expression {
    let span = operand.span;
    Expression::new(ExpressionKind::IsAbsent(Box::new(operand)), span).typed(Type::Bool)
}

/// One argument of the right type for each parameter.
fn arguments(mut given: Vec<Expression>, parameters: &[Type], span: Span) -> Vec<Expression> {
    given.resize(parameters.len(), Expression::absent(span).typed(Type::Unit));
    given.iter_mut().zip(parameters).for_each(|(argument, ty)| coerce(argument, ty));
    given
}

fn closure_call(mut operands: Vec<Expression>, span: Span) -> ExpressionKind {
    let given = operands.split_off(1);
    let Type::Closure(parameters, _) = &operands[0].ty else {
        unreachable!("the callee is a closure")
    };
    operands.extend(arguments(given, parameters, span));
    ExpressionKind::CallClosure(operands)
}

impl Resolver<'_> {
    pub(super) fn operation(
        &mut self,
        site: Site,
        operation: &Operation,
        mut operands: Vec<Expression>,
        operand_sites: &[Site],
        span: Span,
    ) -> Expression {
        let selection = self.solution.selection(site);
        if let Some(check) = operation.presence.filter(|_| selection.checks_presence) {
            let key = operands
                .iter()
                .find(|operand| operand.ty == Type::Key)
                .filter(|_| check.takes_key())
                .cloned();
            let ty = operands[0].ty.present().clone();
            let arguments = [operands[0].take()].into_iter().chain(key).collect();
            operands[0] =
                Expression::new(ExpressionKind::Library(check, arguments), span).typed(ty);
        }
        let kind = match (&operation.candidates[selection.candidate], operands.as_mut_slice()) {
            (Candidate::Library(signature), _) => {
                return self.library(signature, selection, operands, span);
            }
            (Candidate::Native(operator, _), _) => ExpressionKind::Native(*operator, operands),
            (Candidate::Identity(_) | Candidate::IdentityOfList, [operand]) => {
                coerce(operand, &selection.result);
                return operand.take();
            }
            (Candidate::Join(to_text), _) => {
                let parts = operands.into_iter().zip(operand_sites).map(|(operand, &site)| {
                    let span = operand.span;
                    self.operation(site, to_text, vec![operand], &[], span)
                });
                ExpressionKind::Concat(join_parts(parts.collect()))
            }
            (Candidate::IsAbsent, [operand]) => {
                return match operand.ty {
                    Type::Dynamic | Type::Optional(_) => is_empty(operand.take()),
                    _ => constant(operand.ty == Type::Unit, operand.take()),
                };
            }
            (Candidate::RecordIsBlank, [record]) if matches!(record.ty, Type::Blankable(_)) => {
                return is_empty(record.take());
            }
            (Candidate::RecordIsBlank, [record]) => return constant(false, record.take()),
            (Candidate::RecordIsPresent, [record]) if matches!(record.ty, Type::Record(_)) => {
                return constant(true, record.take());
            }
            (Candidate::RecordIsPresent, [record]) => {
                ExpressionKind::Not(Box::new(is_empty(record.take())))
            }
            (Candidate::SameRecord, [left, right]) => {
                let wider = if matches!(left.ty, Type::Record(_)) {
                    right.ty.clone()
                } else {
                    left.ty.clone()
                };
                coerce(left, &wider);
                coerce(right, &wider);
                ExpressionKind::Native(Operator::Equal, operands)
            }
            (Candidate::Field, [record, key]) => {
                ExpressionKind::Field(Box::new(record.take()), key_name(key))
            }
            (Candidate::SetField, [record, key, value]) => {
                coerce(value, &self.field_type(&record.ty, &key_name(key)));
                ExpressionKind::SetField(
                    Box::new(record.take()),
                    key_name(key),
                    Box::new(value.take()),
                )
            }
            (Candidate::Call, _) => closure_call(operands, span),
            (Candidate::Method, _) => return self.method_call(selection, operands, span),
            (candidate, _) => unreachable!("{candidate:?} was given the wrong number of operands"),
        };
        Expression::new(kind, span).typed(selection.result.clone())
    }

    fn method_call(
        &mut self,
        selection: &Selection,
        mut operands: Vec<Expression>,
        span: Span,
    ) -> Expression {
        let name = key_name(&operands.remove(1));
        let Some(id) = selection.method else {
            let ty = self.field_type(&operands[0].ty, &name);
            operands[0] =
                Expression::new(ExpressionKind::Field(Box::new(operands[0].take()), name), span)
                    .typed(ty);
            return Expression::new(closure_call(operands, span), span)
                .typed(selection.result.clone());
        };
        self.program.functions[id].method_name = Some(name);
        let method = &self.program.functions[id];
        let prologue = method.receiver.is_none().then(|| Statement::evaluate(operands.remove(0)));
        let types: Vec<Type> =
            method.bindings().map(|binding| self.program.variables[binding].ty.clone()).collect();
        let call = ExpressionKind::Call(id, arguments(operands, &types, span));
        let call = Expression::new(call, span).typed(selection.result.clone());
        call.after(Vec::from_iter(prologue)).typed(selection.result.clone())
    }

    fn library(
        &mut self,
        signature: &'static Signature,
        selection: &Selection,
        mut operands: Vec<Expression>,
        span: Span,
    ) -> Expression {
        if !signature.takes_key() {
            operands.retain(|operand| operand.ty != Type::Key);
        }
        for (position, operand) in operands.iter_mut().enumerate() {
            let Some(parameter) = signature.parameter_for(position) else { continue };
            if let (Pattern::Callback(parameters, result), ExpressionKind::Function(id)) =
                (parameter.pattern, &operand.kind)
            {
                let callback = &mut self.program.functions[*id];
                callback.form = FunctionForm::Callback { parameters: parameters.len() };
                if *result == Pattern::Unit {
                    callback.result = Type::Unit;
                }
            }
            let converts_itself =
                matches!(parameter.passing, Passing::Convertible | Passing::Operand)
                    && !matches!(operand.ty, Type::Unit | Type::Blankable(_));
            if let Some(ty) =
                parameter.pattern.instantiate(&selection.generics).filter(|_| !converts_itself)
            {
                coerce(operand, &ty);
            }
        }
        let ty = signature.result.instantiate(&selection.generics).unwrap_or_default();
        let mut call =
            Expression::new(ExpressionKind::Library(signature, operands), span).typed(ty);
        coerce(&mut call, &selection.result);
        call
    }

    /// Spells a choice as logic, as a branch, or as the `Present` that the emitter knows.
    pub(super) fn choose(
        &mut self,
        choice: &Choice,
        site: Site,
        [mut left, mut right]: [Expression; 2],
        ty: Type,
        span: Span,
    ) -> Expression {
        coerce(&mut right, &ty);
        let (test, logic) = match choice {
            Choice::Present => return if_present(left, right, ty, span),
            Choice::Truthy(test) => (test, Logic::Or),
            Choice::Falsy(test) => (test, Logic::And),
        };
        if left.ty == Type::Bool && ty == Type::Bool {
            return Expression::logical(logic, left, right, span).typed(ty);
        }
        if left.ty == Type::Unit {
            coerce(&mut left, &Type::Dynamic);
            let absent = Expression::absent(span).typed(ty.clone());
            let result = if logic == Logic::Or { right } else { absent };
            return result.after(vec![Statement::evaluate(left)]).typed(ty);
        }
        let mut prologue = Block::new();
        if left.as_variable().is_none() {
            left = self.bind("value", left, &mut prologue);
        }
        let truth = self.operation(site, test, vec![left.clone()], &[], span);
        let chosen = if logic == Logic::Or && *left.ty.present() == ty && left.ty != ty {
            let (optional, absent) =
                (left.ty.clone(), Expression::absent(span).typed(left.ty.clone()));
            if_present(
                Expression::conditional(truth, left, absent, span).typed(optional),
                right,
                ty.clone(),
                span,
            )
        } else {
            coerce(&mut left, &ty);
            let (then, otherwise) = if logic == Logic::Or { (left, right) } else { (right, left) };
            Expression::conditional(truth, then, otherwise, span).typed(ty.clone())
        };
        chosen.after(prologue).typed(ty)
    }
}

fn if_present(mut left: Expression, right: Expression, ty: Type, span: Span) -> Expression {
    match left.ty {
        Type::Unit => return right.after(vec![Statement::evaluate(left)]).typed(ty),
        Type::Dynamic | Type::Optional(_) if *left.ty.present() == ty => {}
        Type::Optional(_) => coerce(&mut left, &ty),
        _ => {
            coerce(&mut left, &ty);
            return left;
        }
    }
    Expression::choose(Choice::Present, left, right, span).typed(ty)
}
