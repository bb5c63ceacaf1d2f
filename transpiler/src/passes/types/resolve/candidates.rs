//! Replaces an operation by its chosen candidate.

use super::Resolver;
use crate::ir::{
    Block, Candidate, Choice, Conversion, Expression, ExpressionKind, Literal, Operation, Operator,
    Statement, Type,
};
use crate::library::Signature;
use crate::passes::types::inference::{Absence, Selection, Site};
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
    // Among other parts, Rust writes a whole number as the script would.
    let count = joined.len();
    for part in joined.iter_mut().filter(|_| count > 1) {
        if let ExpressionKind::Library(Signature { name: "digits", .. }, whole) = &mut part.kind {
            *part = whole[0].take();
        }
    }
    joined
}

/// A truth that is known from an operand's type alone.
pub(super) fn constant(truth: bool, operand: Expression) -> Expression {
    let literal = Expression::literal(Literal::Bool(truth), operand.span).typed(Type::Bool);
    literal.after(vec![Statement::evaluate(operand)]).typed(Type::Bool)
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
        match (selection.adaptation.absence, operation.presence) {
            (Absence::Checked, Some(check)) => {
                let key =
                    operands.iter().find(|own| own.ty == Type::Key && check.takes_key()).cloned();
                let ty = operands[0].ty.present().clone();
                let arguments = [operands[0].take()].into_iter().chain(key).collect();
                operands[0] =
                    Expression::new(ExpressionKind::Library(check, arguments), span).typed(ty);
            }
            (Absence::LeftToLast, _) => {
                return self.either_way(operation, selection, operands[0].take(), span);
            }
            _ => {}
        }
        for &(position, index) in &selection.adaptation.conversions {
            let operand = operands[position].take();
            operands[position] = match &operation.conversions[index] {
                Conversion::Absent(literal) => self.unless_absent(operand, literal),
                Conversion::AbsentIsEmpty => {
                    let ty = operand.ty.present().clone();
                    let empty = Expression::initial(Some(ty.clone()), span).typed(ty.clone());
                    Expression::choose(Choice::Present, operand, empty, span).typed(ty)
                }
                Conversion::Argument(_, convert) => {
                    self.operation(operand_sites[position], convert, vec![operand], &[], span)
                }
            };
        }
        self.candidate(
            &operation.candidates[selection.candidate],
            selection,
            operands,
            operand_sites,
            span,
        )
    }

    /// The operand, or the literal if it is absent.
    fn unless_absent(&mut self, operand: Expression, literal: &Literal) -> Expression {
        let span = operand.span;
        let whole = match *literal {
            Literal::Float(number) if number.fract() == 0.0 => Some(Literal::Int(number as i64)),
            _ => None,
        };
        let fallback =
            match whole.filter(|_| matches!(operand.ty.present(), Type::Int | Type::Unit)) {
                Some(whole) => Expression::literal(whole, span).typed(Type::Int),
                None => Expression::literal(literal.clone(), span).typed(literal.ty()),
            };
        let ty = fallback.ty.clone();
        self.if_present(operand, fallback, ty, span)
    }

    /// The chosen candidate if the one operand is there, and otherwise the last.
    fn either_way(
        &mut self,
        operation: &Operation,
        selection: &Selection,
        operand: Expression,
        span: Span,
    ) -> Expression {
        let mut prologue = Block::new();
        let operand = self.reusable(operand, &mut prologue);
        let Some(Candidate::Library(last)) = operation.candidates.last() else {
            unreachable!("only a library function is left the absent value")
        };
        let empty =
            if matches!(operand.ty, Type::Blankable(_)) { Literal::Blank } else { Literal::Absent };
        let empty = vec![Expression::literal(empty, span).typed(Type::Dynamic)];
        let empty = Expression::new(ExpressionKind::Library(last, empty), span).typed(Type::Text);
        let present = vec![operand.clone().unwrapped()];
        let present = self.candidate(
            &operation.candidates[selection.candidate],
            selection,
            present,
            &[],
            span,
        );
        let choice =
            Expression::conditional(operand.absence_test(), empty, present, span).typed(Type::Text);
        choice.after(prologue).typed(Type::Text)
    }

    fn candidate(
        &mut self,
        candidate: &Candidate,
        selection: &Selection,
        mut operands: Vec<Expression>,
        operand_sites: &[Site],
        span: Span,
    ) -> Expression {
        let kind = match (candidate, operands.as_mut_slice()) {
            (Candidate::Library(signature), _) => {
                return self.library(signature, selection, operands, span);
            }
            (Candidate::Native(operator, ty), _) => {
                self.native(*operator, ty, &selection.result, operands)
            }
            (
                Candidate::Whole(operator @ (Operator::Minimum | Operator::Maximum)),
                [left, right],
            ) if let (Some(Literal::Int(left)), Some(Literal::Int(right))) =
                (left.as_literal(), right.as_literal()) =>
            {
                ExpressionKind::Literal(Literal::Int(*if *operator == Operator::Minimum {
                    left.min(right)
                } else {
                    left.max(right)
                }))
            }
            (Candidate::Whole(operator), _) => ExpressionKind::Native(*operator, operands),
            (
                Candidate::Identity(_)
                | Candidate::IdentityOfList
                | Candidate::Unchanged
                | Candidate::Except(_),
                [operand, ..],
            ) => {
                self.coerce(operand, &selection.result);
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
                    Type::Dynamic | Type::Optional(_) => operand.take().absence_test(),
                    _ => constant(operand.ty == Type::Unit, operand.take()),
                };
            }
            (Candidate::IsBlank, [operand]) if matches!(operand.ty, Type::Blankable(_)) => {
                return operand.take().absence_test();
            }
            (Candidate::IsBlank, [operand]) => return constant(false, operand.take()),
            (Candidate::IsPresent, [operand]) if operand.ty.is_optional() => {
                ExpressionKind::Not(Box::new(operand.take().absence_test()))
            }
            (Candidate::IsPresent, [operand]) => return constant(true, operand.take()),
            (Candidate::IsSame, [left, right]) => {
                let wider = if left.ty.is_optional() { left.ty.clone() } else { right.ty.clone() };
                self.note_identity(&wider);
                self.coerce(left, &wider);
                self.coerce(right, &wider);
                ExpressionKind::Native(Operator::Equal, operands)
            }
            (&Candidate::IsInstance(class), [operand]) => {
                return self.instance_test(class, operand.take(), span);
            }
            (
                Candidate::Element,
                [tuple, Expression { kind: ExpressionKind::Literal(Literal::Int(position)), .. }],
            ) => ExpressionKind::Field(Box::new(tuple.take()), position.to_string()),
            (Candidate::ItemTexts(name), [list]) => {
                self.item_texts(list.take(), name, operand_sites[0], &selection.result)
            }
            (Candidate::ViewedItems, [list]) => self.viewed_items(list.take()),
            (Candidate::Merge | Candidate::MergeStrictly(_), _) => {
                return self.merge(operands, &selection.result, span);
            }
            (Candidate::InBounds, _) => ExpressionKind::Library(
                self.program.conventions.library.function("List::nth"),
                operands,
            ),
            (Candidate::CallOn, _) => {
                operands.remove(1);
                self.closure_call(operands, span)
            }
            (Candidate::Call, _) => self.closure_call(operands, span),
            _ => return self.member(candidate, selection, operands, span),
        };
        Expression::new(kind, span).typed(selection.result.clone())
    }

    /// Gives the operands of a Rust operator one type.
    fn native(
        &self,
        operator: Operator,
        ty: &Type,
        result: &Type,
        mut operands: Vec<Expression>,
    ) -> ExpressionKind {
        let are_whole = operands.iter().all(|operand| matches!(operand.ty.present(), Type::Int));
        let mut ty = match *result == Type::Int || operator.is_comparison() && are_whole {
            true => Type::Int,
            false => ty.clone(),
        };
        match operands.iter().find(|operand| operand.ty.is_optional()).map(|operand| &operand.ty) {
            Some(Type::Blankable(_)) => ty = Type::Blankable(Box::new(ty)),
            Some(_) => ty = ty.or_absent(),
            None => {}
        }
        operands.iter_mut().for_each(|operand| self.coerce(operand, &ty));
        ExpressionKind::Native(operator, operands)
    }

    /// One argument of the right type for each parameter.
    pub(super) fn arguments(
        &self,
        mut given: Vec<Expression>,
        parameters: &[Type],
        span: Span,
    ) -> Vec<Expression> {
        given.resize(parameters.len(), Expression::absent(span).typed(Type::Unit));
        given.iter_mut().zip(parameters).for_each(|(argument, ty)| self.coerce(argument, ty));
        given
    }

    pub(super) fn closure_call(&self, mut operands: Vec<Expression>, span: Span) -> ExpressionKind {
        let given = operands.split_off(1);
        let Type::Closure(parameters, _) = &operands[0].ty else {
            unreachable!("the callee is a closure")
        };
        operands.extend(self.arguments(given, parameters, span));
        ExpressionKind::CallClosure(operands)
    }
}
