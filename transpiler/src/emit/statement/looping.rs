//! Loops and nested blocks.

use proc_macro2::TokenStream;
use quote::quote;

use super::Position;
use super::jump::Frame;
use crate::emit::code::{Code, Context};
use crate::emit::{Emitter, lints};
use crate::facts::control::{Jump, can_complete, escaping_jumps, is_table};
use crate::ir::{Expression, ExpressionKind, ForEach, LabelId, Loop, Statement, Type};

impl<'a> Emitter<'a> {
    pub(super) fn repeat(&mut self, repeat: &'a Loop) -> TokenStream {
        let head = match &repeat.condition {
            Some(condition) => {
                let condition = self.condition(condition);
                quote!(while #condition)
            }
            None => {
                self.scope
                    .lints
                    .add_if(repeat.body.iter().all(Statement::is_trivia), lints::EMPTY_LOOP);
                quote!(loop)
            }
        };
        let (label, body) =
            self.labelled(Frame::Loop(repeat.label, false), &repeat.body, Position::Inner);
        quote!(#label #head { #body })
    }

    /// A loop takes the items of a short literal from an array.
    fn iterable(&mut self, iterable: &'a Expression) -> Code {
        if let ExpressionKind::Library(function, operands) = &iterable.kind
            && let ("List::items", [list]) = (function.name, &operands[..])
            && let ExpressionKind::List(items, _) = &list.kind
            && items.len() > 1
            && !is_table(list)
            && !items.iter().any(|own| own.ty == Type::Dynamic)
        {
            return self.array(items, Context::Open);
        }
        self.expression(iterable, Context::Open)
    }

    pub(super) fn for_each(&mut self, each: &'a ForEach) -> TokenStream {
        let iterable = self.iterable(&each.iterable);
        let mut pattern = self.pattern(each.variable);
        let mut prologue = TokenStream::new();
        if let Type::Iterator { throws: true, .. } = each.iterable.ty {
            let name = self.names.variable(each.variable);
            let item = self.located(quote!(#name), each.iterable.span);
            prologue = if self.program.variables[each.variable].is_read
                || self.survey.facts(each.variable).assignments > 0
            {
                quote!(let #pattern = #item?;)
            } else {
                quote!(#item?;)
            };
            pattern = quote!(#name);
        }
        prologue.extend(self.share(each.variable));
        let mut iterable = quote!(#iterable);
        if let Some(index) = each.index {
            let index = self.pattern(index);
            (pattern, iterable) = (quote!((#index, #pattern)), quote!((0_i64..).zip(#iterable)));
        }
        let (label, body) =
            self.labelled(Frame::Loop(each.label, false), &each.body, Position::Inner);
        quote!(#label for #pattern in #iterable { #prologue #body })
    }

    pub(super) fn nested_block(
        &mut self,
        label: Option<LabelId>,
        body: &'a [Statement],
        position: Position,
    ) -> TokenStream {
        let (label, body) = match label {
            Some(label) => self.labelled(Frame::Block(label), body, position),
            None => (None, self.block(body, position)),
        };
        quote!(#label { #body })
    }

    /// A body, and the label to write ahead of it if a jump needs one.
    fn labelled(
        &mut self,
        frame: Frame,
        body: &'a [Statement],
        position: Position,
    ) -> (Option<TokenStream>, TokenStream) {
        if let Frame::Loop(label, _) = frame {
            let repeats =
                can_complete(body) || escaping_jumps(body).contains(&Jump::Continue(label));
            self.scope.lints.add_if(!repeats, lints::ONE_ROUND);
        }
        self.scope.frames.push(frame);
        let body = self.block(body, position);
        let label = match self.scope.frames.pop() {
            Some(Frame::Loop(label, true) | Frame::Block(label)) => Some(self.lifetime(label)),
            _ => None,
        };
        (label.map(|label| quote!(#label:)), body)
    }
}
