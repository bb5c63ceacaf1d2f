//! `try`. Its body becomes a closure, so that `?` in it leads to the clause that follows.
//!
//! ```text
//! if let Err(error) = attempt(|| { body; Ok(()) }) { catch }
//!
//! let outcome = guarded(|| { body; Ok(()) });
//! finally;
//! outcome?;
//! ```

use proc_macro2::TokenStream;
use quote::quote;

use super::Position;
use super::jump::{Exits, Frame};
use crate::emit::Emitter;
use crate::emit::code::{Code, Context};
use crate::facts::control::{Jump, can_complete, escaping_jumps};
use crate::ir::{Catch, ExpressionKind, Statement, StatementKind, Try, Type};

impl<'a> Emitter<'a> {
    pub(super) fn attempt(&mut self, attempt: &'a Try, position: Position) -> TokenStream {
        if let Some(code) = self.yielding(attempt, false) {
            return code;
        }
        let exits = Exits {
            jumps: escaping_jumps(&attempt.body),
            can_complete: can_complete(&attempt.body),
        };
        let is_straight = attempt.catch.is_some() && exits.jumps.is_empty() && exits.can_complete;
        let lone_call = if is_straight { self.lone_call(&attempt.body) } else { None };
        let closure = lone_call.unwrap_or_else(|| self.body_closure(&attempt.body, &exits));
        match (&attempt.catch, &attempt.finally) {
            (Some(catch), _) => self.catching(&closure, &exits, catch, position),
            (None, finally) => {
                self.finishing(&closure, &exits, finally.as_deref().unwrap_or_default(), position)
            }
        }
    }

    /// `|| risky(2)`, for a body that is one call with arguments.
    fn lone_call(&mut self, body: &'a [Statement]) -> Option<TokenStream> {
        let [Statement { kind: StatementKind::Expression(call), .. }] = body else { return None };
        let (throws, operands) = match &call.kind {
            ExpressionKind::Call(id, operands) => (self.program.functions[*id].throws, operands),
            ExpressionKind::CallClosure(operands) => (true, operands),
            // Another result might borrow from a temporary of the closure.
            ExpressionKind::Library(function, operands)
                if matches!(call.ty, Type::Unit | Type::Dynamic) =>
            {
                (function.throws, operands)
            }
            _ => return None,
        };
        (throws && !operands.is_empty()).then(|| {
            let call = self.expression(call, Context::Open).into_result();
            quote!(|| #call)
        })
    }

    fn body_closure(&mut self, body: &'a [Statement], exits: &Exits) -> TokenStream {
        self.scope.frames.push(Frame::Attempt(exits.clone()));
        let body =
            self.block(body, if exits.can_complete { Position::Inner } else { Position::Tail });
        self.scope.frames.pop();
        if exits.jumps.is_empty() && exits.can_complete {
            return quote!(|| { #body Ok(()) });
        }
        let returned = if exits.jumps.contains(&Jump::Return) {
            &self.current_function().result
        } else {
            &Type::Unit
        };
        let mut content = self.ty(returned);
        if exits.needs_flow() {
            let flow = self.prelude("Flow");
            content = if *returned == Type::Unit { flow } else { quote!(#flow<#content>) };
        }
        let result = self.result_type(&content);
        let next = exits.can_complete.then(|| self.prelude("Flow::Next")).into_iter();
        quote!(|| -> #result { #body #(Ok(#next))* })
    }

    fn catching(
        &mut self,
        closure: &TokenStream,
        exits: &Exits,
        catch: &'a Catch,
        position: Position,
    ) -> TokenStream {
        let attempt = self.prelude("attempt");
        let arms = self.resume(exits, position);
        let (error, shared) = (self.pattern(catch.error), self.share(catch.error));
        let handler = self.block(&catch.body, position);
        if exits.jumps.is_empty() && exits.can_complete {
            return match error.to_string().as_str() {
                "_" => quote!(if #attempt(#closure).is_err() { #handler }),
                _ => quote!(if let Err(#error) = #attempt(#closure) { #shared #handler }),
            };
        }
        let arms = arms.into_iter().map(|(pattern, code)| quote!(Ok(#pattern) => #code,));
        quote!(match #attempt(#closure) { #(#arms)* Err(#error) => { #shared #handler } })
    }

    fn finishing(
        &mut self,
        closure: &TokenStream,
        exits: &Exits,
        finally: &'a [Statement],
        position: Position,
    ) -> TokenStream {
        let guarded = self.prelude("guarded");
        if !can_complete(finally) {
            let finally = self.block(finally, position);
            return quote!(let _ = #guarded(#closure); #finally);
        }
        let outcome = self.fresh("outcome");
        let mut cleanup = self.block(finally, Position::Inner);
        // The braces keep its variables, and the outcome of any `try` in it, to itself.
        if finally.iter().any(|statement| {
            matches!(statement.kind, StatementKind::Let(..) | StatementKind::Try(_))
        }) {
            cleanup = quote!({ #cleanup });
        }
        let resume = match self.resume(exits, position).as_slice() {
            _ if exits.jumps.is_empty() && exits.can_complete => quote!(#outcome?;),
            [(_, stop)] if exits.jumps.is_empty() => quote!(#outcome?; #stop;),
            [_] => {
                self.jump_statement(Jump::Return, Some(Code::fallible(quote!(#outcome))), position)
            }
            [(pattern, code), _] if exits.can_complete => {
                quote!(if let #pattern = #outcome? { #code; })
            }
            arms => {
                let arms = arms.iter().map(|(pattern, code)| quote!(#pattern => #code,));
                quote!(match #outcome? { #(#arms)* })
            }
        };
        quote!(let #outcome = #guarded(#closure); #cleanup #resume)
    }

    /// For each value that the closure can give, what to do next.
    fn resume(&mut self, exits: &Exits, position: Position) -> Vec<(TokenStream, TokenStream)> {
        let position = if exits.can_complete { Position::Inner } else { position };
        let mut arms = Vec::new();
        for &jump in &exits.jumps {
            let has_value = jump == Jump::Return && self.current_function().result != Type::Unit;
            let name = self.fresh("value");
            let binding = Code::tight(if has_value { quote!(#name) } else { quote!(()) });
            let pattern = if exits.needs_flow() {
                self.flow(exits, jump, &binding)
            } else {
                quote!(#binding)
            };
            arms.push((pattern, self.jump(jump, has_value.then_some(binding), position)));
        }
        if exits.needs_flow() || exits.jumps.is_empty() {
            arms.push((
                quote!(_),
                if exits.can_complete { quote!({}) } else { quote!(unreachable!()) },
            ));
        }
        arms
    }
}
