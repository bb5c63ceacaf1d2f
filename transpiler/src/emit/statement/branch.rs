//! `if`, and the guard that `let ... else` spells.

use proc_macro2::TokenStream;
use quote::quote;

use super::Position;
use crate::emit::Emitter;
use crate::ir::{Expression, ExpressionKind, Statement, StatementKind, Test};

/// The condition and the two blocks of an `if`.
pub(super) type Parts<'a> = (&'a Expression, &'a [Statement], &'a [Statement]);

impl<'a> Emitter<'a> {
    pub(super) fn branch(&mut self, first: Parts<'a>, position: Position) -> TokenStream {
        if let Some(tokens) = self.matching(first, position) {
            return tokens;
        }
        let mut tokens = TokenStream::new();
        let mut next = (&[][..], first);
        loop {
            let (comments, (condition, then, otherwise)) = next;
            let (condition, comments) = (self.condition(condition), self.trivia(comments));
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

    pub(super) fn guard(&mut self, (subject, test, leave): Guard<'a>) -> TokenStream {
        let (scrutinee, leave) = (self.scrutinee(subject), self.block(leave, Position::Inner));
        let pattern = self.test_pattern(subject, test);
        match test {
            Test::Variants(variants, _) if variants.len() > 1 => {
                quote!(let (#pattern) = #scrutinee else { #leave };)
            }
            _ => quote!(let #pattern = #scrutinee else { #leave };),
        }
    }
}

/// A subject, what it has to match, and the way out if it does not.
type Guard<'a> = (&'a Expression, &'a Test, &'a [Statement]);

/// The guard that a statement is, if what it binds is for the rest of its block.
pub(in crate::emit) fn as_guard(statement: &Statement) -> Option<Guard<'_>> {
    let StatementKind::If { condition, then, .. } = &statement.kind else { return None };
    let ExpressionKind::Not(inner) = &condition.kind else { return None };
    let ExpressionKind::Is(subject, test) = &inner.kind else { return None };
    (!test.bindings().is_empty()).then_some((subject, test, then))
}

/// The `if` that is all of an `else`, with the comments ahead of it.
pub(super) fn lone_if(block: &[Statement]) -> Option<(&[Statement], Parts<'_>)> {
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
