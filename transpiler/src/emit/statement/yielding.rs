//! A `try` whose closure yields the value of a variable.
//!
//! ```text
//! let x = match attempt(|| value) { Ok(value) => value, Err(error) => { catch } };
//!
//! match attempt(|| value) { Ok(value) => x = value, Err(error) => { catch } }
//! ```

use indexmap::IndexSet;
use proc_macro2::TokenStream;
use quote::quote;

use super::Position;
use super::jump::{Exits, Frame};
use crate::emit::Emitter;
use crate::emit::code::Context;
use crate::facts::control::{can_complete, is_pure, mentions, yielded_by};
use crate::ir::{Expression, Statement, StatementKind, Try, VariableId};

/// Splits a clause into its statements and the value that it ends by giving to `variable`.
fn split_value(clause: &[Statement], variable: VariableId) -> (&[Statement], Option<&Expression>) {
    match clause.split_last() {
        Some((Statement { kind: StatementKind::Assign(assigned, value), .. }, before))
            if *assigned == variable =>
        {
            (before, Some(value))
        }
        _ => (clause, None),
    }
}

impl<'a> Emitter<'a> {
    /// The `try` after the declaration at `index`, if the two can be written as one `let`.
    pub(super) fn initialiser(&self, statements: &'a [Statement], index: usize) -> Option<&'a Try> {
        let StatementKind::Let(variable, None) = statements.get(index)?.kind else { return None };
        let StatementKind::Try(attempt) = &statements.get(index + 1)?.kind else { return None };
        let (_, yielded, _) = yielded_by(self.program, attempt)?;
        let (before, value) = split_value(&attempt.catch.as_ref()?.body, variable);
        (yielded == variable
            && !mentions(before, variable)
            && value.is_some() == can_complete(before))
        .then_some(attempt)
    }

    /// The `try`, if it is of this kind. With `declares`, it is the variable's `let` too.
    pub(super) fn yielding(&mut self, attempt: &'a Try, declares: bool) -> Option<TokenStream> {
        let ((before, variable, value), catch) =
            yielded_by(self.program, attempt).zip(attempt.catch.as_ref())?;
        let (attempt, closure) = (self.prelude("attempt"), self.yielding_closure(before, value));
        let (name, error, shared) =
            (self.fresh("value"), self.pattern(catch.error), self.share(catch.error));
        let (clause, fallback) =
            if declares { split_value(&catch.body, variable) } else { (&catch.body[..], None) };
        let is_constant = |value: &Expression| value.ty.is_copy() && is_pure(value);
        let is_simple = clause.is_empty() && fallback.is_some_and(is_constant);
        let clause = self.block(clause, Position::Inner);
        let fallback = fallback.map(|value| self.owned(value, Context::Typed));
        let failure = quote!(Err(#error) => { #shared #clause #fallback });
        if !declares {
            let place = self.variable_path(variable);
            return Some(
                quote!(match #attempt(#closure) { Ok(#name) => #place = #name, #failure }),
            );
        }
        let (pattern, ty) = (self.pattern(variable), self.ty(&self.program.variables[variable].ty));
        if is_simple {
            return Some(quote!(let #pattern: #ty = #attempt(#closure).unwrap_or(#fallback);));
        }
        Some(quote!(let #pattern: #ty = match #attempt(#closure) { Ok(#name) => #name, #failure };))
    }

    fn yielding_closure(&mut self, before: &'a [Statement], value: &'a Expression) -> TokenStream {
        self.scope
            .frames
            .push(Frame::Attempt(Exits { jumps: IndexSet::new(), can_complete: true }));
        let statements = self.block(before, Position::Inner);
        let result = self.owned(value, Context::Typed).into_result();
        self.scope.frames.pop();
        match syn::parse2(result.clone()) {
            _ if !before.is_empty() => quote!(|| { #statements #result }),
            Ok(syn::ExprCall { func, args, .. }) if args.is_empty() => quote!(#func),
            _ => quote!(|| #result),
        }
    }
}
