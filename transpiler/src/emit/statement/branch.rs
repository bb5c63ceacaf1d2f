//! `if`, and the `match` that a ladder of comparisons amounts to.

use proc_macro2::TokenStream;
use quote::quote;

use super::Position;
use crate::emit::Emitter;
use crate::emit::code::{Context, Form};
use crate::ir::{
    Expression, ExpressionKind, Literal, Logic, Operator, Statement, StatementKind, Type,
};

/// Fewer cases than this read as well with `if`.
const FEWEST_CASES: usize = 3;

/// A ladder that compares one variable with distinct literals.
struct Ladder<'a> {
    subject: &'a Expression,
    arms: Vec<(Vec<&'a Expression>, &'a [Statement])>,
    otherwise: &'a [Statement],
}

impl<'a> Emitter<'a> {
    pub(super) fn branch(
        &mut self,
        condition: &'a Expression,
        then: &'a [Statement],
        otherwise: &'a [Statement],
        position: Position,
    ) -> TokenStream {
        let can_match = |ladder: &Ladder<'_>| {
            // `as_str` shows bytes that are not UTF-8 as U+FFFD, which no other case can equal.
            let is_exact = |case: &&Expression| !matches!(&case.kind, ExpressionKind::Literal(Literal::Text(text)) if text.contains('\u{fffd}'));
            self.program.conventions.text_is_unicode
                || ladder.arms.iter().flat_map(|arm| &arm.0).all(is_exact)
        };
        if let Some(ladder) = Ladder::find(condition, then, otherwise).filter(can_match) {
            return self.matching(&ladder, position);
        }
        let mut tokens = TokenStream::new();
        let mut next = (&[][..], (condition, then, otherwise));
        loop {
            let (comments, (condition, then, otherwise)) = next;
            let (condition, comments) =
                (self.owned(condition, Context::Typed), self.trivia(comments));
            let then = self.block(then, position);
            tokens.extend(quote!(if #condition { #comments #then }));
            match lone_if(otherwise) {
                Some(inner) => next = inner,
                None if otherwise.is_empty() => return tokens,
                None => {
                    let otherwise = self.block(otherwise, position);
                    return quote!(#tokens else { #otherwise });
                }
            }
            tokens.extend(quote!(else));
        }
    }

    fn matching(&mut self, ladder: &Ladder<'a>, position: Position) -> TokenStream {
        let mut subject = self.expression(ladder.subject, Context::Open);
        if ladder.subject.ty == Type::Text && subject.form != Form::StringSlice {
            subject = subject.method(quote!(as_str()));
        }
        let mut arms = TokenStream::new();
        for (literals, body) in &ladder.arms {
            let patterns: Vec<_> =
                literals.iter().map(|literal| self.expression(literal, Context::Typed)).collect();
            let body = self.block(body, position);
            arms.extend(quote!(#(#patterns)|* => { #body }));
        }
        let otherwise = self.block(ladder.otherwise, position);
        quote!(match #subject { #arms _ => { #otherwise } })
    }
}

type Parts<'a> = (&'a Expression, &'a [Statement], &'a [Statement]);

/// The `if` that is all of an `else`, with the comments ahead of it.
fn lone_if(block: &[Statement]) -> Option<(&[Statement], Parts<'_>)> {
    let (last, comments) = block.split_last()?;
    match &last.kind {
        StatementKind::If { condition, then, otherwise }
            if comments.iter().all(Statement::is_trivia) =>
        {
            Some((comments, (condition, then, otherwise)))
        }
        _ => None,
    }
}

impl<'a> Ladder<'a> {
    fn find(
        condition: &'a Expression,
        then: &'a [Statement],
        otherwise: &'a [Statement],
    ) -> Option<Self> {
        let mut comparisons = Vec::new();
        gather_comparisons(condition, &mut comparisons)?;
        let mut ladder = Self { subject: comparisons.first()?.0, arms: Vec::new(), otherwise };
        let mut seen: Vec<&Literal> = Vec::new();
        let mut next = Some((condition, then, otherwise));
        while let Some((condition, then, otherwise)) = next {
            comparisons.clear();
            let mut is_new = |(subject, case): &(&Expression, &'a Expression)| match &case.kind {
                ExpressionKind::Literal(literal) if !seen.contains(&literal) => {
                    seen.push(literal);
                    subject.as_variable() == ladder.subject.as_variable()
                }
                _ => false,
            };
            if gather_comparisons(condition, &mut comparisons).is_none()
                || !comparisons.iter().all(&mut is_new)
            {
                break;
            }
            ladder.arms.push((comparisons.iter().map(|(_, case)| *case).collect(), then));
            ladder.otherwise = otherwise;
            next = lone_if(otherwise)
                .filter(|(comments, _)| comments.is_empty())
                .map(|(_, parts)| parts);
        }
        (ladder.arms.len() + usize::from(!ladder.otherwise.is_empty()) >= FEWEST_CASES)
            .then_some(ladder)
    }
}

/// Collects the pairs of `a == 1 || a == 2`, if the condition is nothing else.
fn gather_comparisons<'a>(
    condition: &'a Expression,
    pairs: &mut Vec<(&'a Expression, &'a Expression)>,
) -> Option<()> {
    match &condition.kind {
        ExpressionKind::Logical(Logic::Or, left, right) => {
            gather_comparisons(left, pairs)?;
            gather_comparisons(right, pairs)
        }
        ExpressionKind::Native(Operator::Equal, operands) => {
            let [subject, case] = operands.as_slice() else { return None };
            let is_pattern = match &case.kind {
                ExpressionKind::Literal(Literal::Float(number)) => number.is_finite(),
                ExpressionKind::Literal(Literal::Int(_) | Literal::Char(_) | Literal::Text(_)) => {
                    true
                }
                _ => false,
            };
            (is_pattern && subject.as_variable().is_some()).then(|| pairs.push((subject, case)))
        }
        _ => None,
    }
}
