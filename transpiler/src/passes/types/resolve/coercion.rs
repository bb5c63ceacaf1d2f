//! Widens an expression to a type.

use crate::ir::{Conventions, Expression, ExpressionKind, Literal, Operator, Statement, Type};

pub(in crate::passes) fn coerce(conventions: &Conventions, value: &mut Expression, target: &Type) {
    if value.ty == *target || value.ty == Type::Never || matches!(target, Type::Never | Type::Unit)
    {
        return;
    }
    // A whole number is a float to everything but the operations on whole numbers.
    if conventions.numbers_are_floats && value.ty == Type::Int && *target.present() != Type::Int {
        make_float(value);
        return coerce(conventions, value, target);
    }
    match &mut value.kind {
        ExpressionKind::Literal(Literal::Absent | Literal::Blank) => {}
        ExpressionKind::Block(_, last) => coerce(conventions, last, target),
        ExpressionKind::If(_, then, otherwise)
            if !value.ty.is_copy() && value.ty != Type::Text || value.ty == Type::Unit =>
        {
            coerce(conventions, then, target);
            coerce(conventions, otherwise, target);
        }
        // What has no value, or can only be blank, is there for its effects.
        _ if value.ty == Type::Unit || value.ty == Type::Dynamic => {
            let empty = if value.ty == Type::Unit { Literal::Absent } else { Literal::Blank };
            let empty = Expression::literal(empty, value.span).typed(target.clone());
            value.kind =
                ExpressionKind::Block(vec![Statement::evaluate(value.take())], Box::new(empty));
        }
        _ => {
            if conventions.numbers_are_floats && *target == Type::Dynamic {
                coerce(conventions, value, &floated(&value.ty));
            }
            wrap(value);
        }
    }
    value.ty = target.clone();
}

/// The type with a float in place of a whole number.
pub(super) fn floated(ty: &Type) -> Type {
    match ty {
        Type::Int => Type::Float,
        Type::Optional(inner) => Type::Optional(Box::new(floated(inner))),
        Type::Blankable(inner) => Type::Blankable(Box::new(floated(inner))),
        other => other.clone(),
    }
}

fn wrap(value: &mut Expression) {
    let (span, id) = (value.span, value.id);
    *value =
        Expression { id, ..Expression::new(ExpressionKind::Convert(Box::new(value.take())), span) };
}

/// Converts a whole number, at the literals that it is made of if it has nothing else.
fn make_float(value: &mut Expression) {
    let is_constant = is_constant(value);
    match &mut value.kind {
        ExpressionKind::Literal(literal @ Literal::Int(_)) => {
            if let Literal::Int(whole) = *literal {
                *literal = Literal::Float(whole as f64);
            }
        }
        ExpressionKind::Native(_, operands) if is_constant => {
            operands.iter_mut().for_each(make_float)
        }
        ExpressionKind::If(_, then, otherwise) if then.ty == otherwise.ty => {
            make_float(then);
            make_float(otherwise);
        }
        ExpressionKind::Block(_, last) if last.ty == Type::Int => make_float(last),
        _ => wrap(value),
    }
    value.ty = Type::Float;
}

fn is_constant(value: &Expression) -> bool {
    match &value.kind {
        ExpressionKind::Literal(_) => true,
        ExpressionKind::Native(
            Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Negate,
            operands,
        ) => operands.iter().all(is_constant),
        _ => false,
    }
}
