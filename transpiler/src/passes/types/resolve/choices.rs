//! `a || b`, `a && b` and `a ?? b`, which yield one of their operands.

use super::Resolver;
use crate::facts::control::is_pure;
use crate::ir::{Block, Choice, Expression, ExpressionKind, Literal, Logic, Statement, Type};
use crate::passes::types::inference::Site;
use crate::source::Span;

impl Resolver<'_> {
    /// Spells a choice as logic, as a branch, or as the `Present` that the emitter knows.
    pub(super) fn choose(
        &mut self,
        choice: &Choice,
        site: Site,
        [left, mut right]: [Expression; 2],
        ty: Type,
        span: Span,
    ) -> Expression {
        self.coerce(&mut right, &ty);
        let (test, logic) = match choice {
            Choice::Present => return self.if_present(left, right, ty, span),
            Choice::Truthy(test) => (test, Logic::Or),
            Choice::Falsy(test) => (test, Logic::And),
        };
        if left.ty == Type::Bool && ty == Type::Bool {
            return Expression::logical(logic, left, right, span).typed(ty);
        }
        // A dynamic value among typed ones can only be blank.
        if left.ty == Type::Unit || left.ty == Type::Dynamic && ty != Type::Dynamic {
            let empty = if left.ty == Type::Unit { Literal::Absent } else { Literal::Blank };
            let absent = Expression::literal(empty, span).typed(ty.clone());
            let result = if logic == Logic::Or { right } else { absent };
            return result.after(vec![Statement::evaluate(left)]).typed(ty);
        }
        let is_always_true = matches!(
            test.candidates[self.solution.selection(site).candidate],
            crate::ir::Candidate::IsPresent
        );
        if logic == Logic::Or && (is_always_true || is_only_false_value(&right, &left.ty)) {
            return self.if_present(left, right, ty, span);
        }
        let library = self.program.conventions.library;
        if let Some(or) = library
            .find("Operators::or")
            .filter(|_| logic == Logic::Or && left.ty == Type::Dynamic && is_pure(&right))
        {
            return Expression::new(ExpressionKind::Library(or, vec![left, right]), span).typed(ty);
        }
        let mut prologue = Block::new();
        let mut left = self.reusable(left, &mut prologue);
        let truth = self.operation(site, test, vec![left.clone()], &[], span);
        let chosen = if logic == Logic::Or
            && left.ty.is_optional()
            && left.ty != ty
            && ty != Type::Dynamic
        {
            let (optional, absent) =
                (left.ty.clone(), Expression::absent(span).typed(left.ty.clone()));
            let kept = Expression::conditional(truth, left, absent, span).typed(optional);
            self.if_present(kept, right, ty.clone(), span)
        } else if is_always_true && !left.ty.is_optional() {
            right
        } else {
            if is_always_true {
                let empty = if matches!(left.ty, Type::Blankable(_)) {
                    Literal::Blank
                } else {
                    Literal::Absent
                };
                left = Expression::literal(empty, span).typed(ty.clone());
            }
            self.coerce(&mut left, &ty);
            let (then, otherwise) = if logic == Logic::Or { (left, right) } else { (right, left) };
            Expression::conditional(truth, then, otherwise, span).typed(ty.clone())
        };
        chosen.after(prologue).typed(ty)
    }

    /// `left` unless it is empty, and otherwise `right`, which has the type already.
    pub(super) fn if_present(
        &mut self,
        mut left: Expression,
        right: Expression,
        ty: Type,
        span: Span,
    ) -> Expression {
        match &left.ty {
            Type::Unit => return right.after(vec![Statement::evaluate(left)]).typed(ty),
            Type::Dynamic => {}
            // The empty value is about to be replaced, so it makes no difference which one it is.
            own if own.is_optional() && ty != Type::Dynamic => {
                self.coerce(
                    &mut left,
                    &if ty.is_optional() { ty.clone() } else { ty.clone().or_absent() },
                );
            }
            Type::Optional(_) | Type::Blankable(_) => {
                let absent = left.ty.present().clone().or_absent();
                self.coerce(&mut left, &absent);
                self.coerce(&mut left, &ty);
            }
            _ => {
                self.coerce(&mut left, &ty);
                return left;
            }
        }
        Expression::choose(Choice::Present, left, right, span).typed(ty)
    }
}

/// Whether a literal is the one value of a type that counts as false.
fn is_only_false_value(literal: &Expression, ty: &Type) -> bool {
    match (&literal.kind, ty.present()) {
        (ExpressionKind::Literal(Literal::Int(0)), Type::Int)
        | (ExpressionKind::Literal(Literal::Bool(false)), Type::Bool) => true,
        (ExpressionKind::Literal(Literal::Text(text)), Type::Text) => text.is_empty(),
        _ => false,
    }
}
