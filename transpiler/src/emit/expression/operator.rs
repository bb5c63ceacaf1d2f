//! Rust's own operators.

use proc_macro2::TokenStream;
use quote::quote;

use super::{is_default, needs_context};
use crate::emit::code::{Code, Context, Form, Precedence};
use crate::emit::statement::is_exact;
use crate::emit::{Emitter, lints};
use crate::ir::{Expression, ExpressionKind, Literal, Logic, Operator, Type};

fn spelling(operator: Operator) -> (TokenStream, Precedence) {
    match operator {
        Operator::Negate => (quote!(-), Precedence::Prefix),
        Operator::BitNot => (quote!(!), Precedence::Prefix),
        Operator::Minimum => (quote!(min), Precedence::Postfix),
        Operator::Maximum => (quote!(max), Precedence::Postfix),
        Operator::Absolute => (quote!(abs), Precedence::Postfix),
        Operator::Multiply => (quote!(*), Precedence::Product),
        Operator::Divide => (quote!(/), Precedence::Product),
        Operator::Remainder => (quote!(%), Precedence::Product),
        Operator::Add => (quote!(+), Precedence::Sum),
        Operator::Subtract => (quote!(-), Precedence::Sum),
        Operator::ShiftLeft => (quote!(<<), Precedence::Shift),
        Operator::ShiftRight => (quote!(>>), Precedence::Shift),
        Operator::BitAnd => (quote!(&), Precedence::BitAnd),
        Operator::BitXor => (quote!(^), Precedence::BitXor),
        Operator::BitOr => (quote!(|), Precedence::BitOr),
        Operator::Equal => (quote!(==), Precedence::Comparison),
        Operator::NotEqual => (quote!(!=), Precedence::Comparison),
        Operator::Less => (quote!(<), Precedence::Comparison),
        Operator::LessOrEqual => (quote!(<=), Precedence::Comparison),
        Operator::Greater => (quote!(>), Precedence::Comparison),
        Operator::GreaterOrEqual => (quote!(>=), Precedence::Comparison),
    }
}

/// The operator that applies this one and assigns.
pub(in crate::emit) fn compound_token(operator: Operator) -> Option<TokenStream> {
    Some(match operator {
        Operator::Add => quote!(+=),
        Operator::Subtract => quote!(-=),
        Operator::Multiply => quote!(*=),
        Operator::Divide => quote!(/=),
        Operator::Remainder => quote!(%=),
        Operator::ShiftLeft => quote!(<<=),
        Operator::ShiftRight => quote!(>>=),
        Operator::BitAnd => quote!(&=),
        Operator::BitOr => quote!(|=),
        Operator::BitXor => quote!(^=),
        _ => return None,
    })
}

/// With NaN about, order has no opposite.
fn opposite(operator: Operator, ty: &Type) -> Option<Operator> {
    let is_equality = matches!(operator, Operator::Equal | Operator::NotEqual);
    operator.opposite().filter(|_| is_equality || *ty != Type::Float)
}

impl<'a> Emitter<'a> {
    pub(super) fn native(
        &mut self,
        operator: Operator,
        operands: &'a [Expression],
        context: Context,
    ) -> Code {
        let (token, precedence) = spelling(operator);
        if precedence == Precedence::Postfix {
            let mut operands: Vec<&Expression> = operands.iter().collect();
            operands.sort_by_key(|own| own.as_literal().is_some());
            let receiver = self.owned(operands[0], Context::Open);
            let other = operands.get(1).map(|own| self.owned(own, Context::Typed));
            return receiver.method(quote!(#token(#other)));
        }
        let (left, right) = match operands {
            [left, right] => (left, right),
            _ => {
                let operand = self.owned(&operands[0], context);
                // rustc warns that `--x` looks like a decrement.
                let is_negative = quote!(#operand).to_string().starts_with('-');
                let operand = if is_negative { Code::tight(quote!((#operand))) } else { operand };
                return operand.prefixed(token);
            }
        };
        if matches!(operator, Operator::Equal | Operator::NotEqual)
            && right.ty == Type::Text
            && is_default(right)
        {
            let mut text = self.expression(left, Context::Open);
            if text.form == Form::Display {
                text = self.own(text, &left.ty, Context::Open);
            }
            let is_empty = text.method(quote!(is_empty()));
            return if operator == Operator::Equal {
                is_empty
            } else {
                is_empty.prefixed(quote!(!))
            };
        }
        if let [left, right] = operands
            && let Some((option, text)) =
                self.against_text(left, right).or_else(|| self.against_text(right, left))
        {
            let option = self.place(option).method(quote!(as_deref()));
            return Code::new(quote!(#option #token Some(#text)), precedence);
        }
        if operator.is_comparison() {
            let is_limit = |operand: &Expression| {
                matches!(operand.kind, ExpressionKind::Literal(Literal::Int(i64::MIN | i64::MAX)))
            };
            self.scope.lints.add_if(operands.iter().any(is_limit), lints::LIMIT_COMPARED);
            // A `String` can be told equal to a `&str`, but to nothing else, and cannot be ordered by one.
            let takes_string = matches!(operator, Operator::Equal | Operator::NotEqual)
                && operands
                    .iter()
                    .any(|own| matches!(own.kind, ExpressionKind::Literal(Literal::Text(_))));
            let is_small = |own: &Expression| matches!(own.as_literal(), Some(&Literal::Int(own)) if i32::try_from(own).is_ok());
            let is_open = needs_context(right) && !operands.iter().all(is_small);
            let context = if is_open { Context::Open } else { Context::Typed };
            let (left, right) = (
                self.comparable(left, context, takes_string),
                self.comparable(right, Context::Typed, takes_string),
            );
            let is_misread = operator == Operator::Less && left.ends_in_cast();
            let left = left.beyond(if is_misread { Precedence::Cast } else { precedence });
            let right = right.beyond(precedence);
            return Code::new(quote!(#left #token #right), precedence);
        }
        let is_told = precedence != Precedence::Shift && !needs_context(right);
        // A shift takes any type of integer on its right, so a computation there must state its own.
        let is_free =
            precedence == Precedence::Shift && !matches!(right.kind, ExpressionKind::Literal(_));
        let (left, right) = (
            self.owned(left, if is_told { Context::Typed } else { context }),
            self.owned(right, if is_free { Context::Open } else { Context::Typed }),
        );
        // Nobody remembers how shifts and bit operators rank, so their operands get parentheses.
        let (left, right) = match precedence {
            Precedence::Shift => {
                (left.beyond(Precedence::Product), right.beyond(Precedence::Product))
            }
            _ if precedence < Precedence::Shift => {
                (left.unmixed(precedence), right.beyond(Precedence::Product))
            }
            _ => (left.at_least(precedence), right.after(precedence)),
        };
        Code::new(quote!(#left #token #right), precedence)
    }

    /// The operands of a comparison of optional text with a literal that `&str` can stand for.
    fn against_text(
        &self,
        option: &'a Expression,
        literal: &'a Expression,
    ) -> Option<(&'a Expression, &'a str)> {
        let ExpressionKind::Convert(inner) = &literal.kind else { return None };
        let Literal::Text(text) = inner.as_literal()? else { return None };
        (option.ty.is_optional() && is_exact(self.program, text)).then_some((option, text))
    }

    /// One side of a comparison, which borrows both.
    fn comparable(
        &mut self,
        operand: &'a Expression,
        context: Context,
        takes_string: bool,
    ) -> Code {
        let code =
            self.expression(operand, if operand.ty.is_copy() { context } else { Context::Open });
        match code.form {
            Form::Reference => code.prefixed(quote!(*)),
            Form::String if takes_string => code,
            Form::String | Form::Display => self.own(code, &operand.ty, Context::Open),
            _ => code,
        }
    }

    pub(super) fn logical(
        &mut self,
        logic: Logic,
        left: &'a Expression,
        right: &'a Expression,
    ) -> Code {
        let (token, precedence) = match logic {
            Logic::And => (quote!(&&), Precedence::And),
            Logic::Or => (quote!(||), Precedence::Or),
        };
        let left = self.condition(left).at_least(precedence);
        let right = self.owned(right, Context::Typed).at_least(precedence);
        Code::new(quote!(#left #token #right), precedence)
    }

    pub(super) fn negation(&mut self, operand: &'a Expression) -> Code {
        match &operand.kind {
            ExpressionKind::Not(inner) => return self.owned(inner, Context::Typed),
            ExpressionKind::IsAbsent(inner) if inner.ty != Type::Dynamic => {
                return self.expression(inner, Context::Open).method(quote!(is_some()));
            }
            ExpressionKind::Native(operator, operands) => {
                if let Some(operator) = opposite(*operator, &operands[0].ty) {
                    return self.native(operator, operands, Context::Typed);
                }
            }
            _ => {}
        }
        self.owned(operand, Context::Typed).prefixed(quote!(!))
    }
}
