//! `break`, `continue` and `return`, which leave the closure of a `try` as its value.

use indexmap::IndexSet;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::Position;
use crate::emit::Emitter;
use crate::emit::code::Code;
use crate::facts::control::Jump;
use crate::ir::{Function, LabelId, Type};

/// Something that a jump may leave or cross.
pub(in crate::emit) enum Frame {
    /// With whether a jump has had to name it.
    Loop(LabelId, bool),
    Block(LabelId),
    Attempt(Exits),
}

/// The ways out of the closure that holds the body of a `try`.
#[derive(Clone)]
pub(in crate::emit) struct Exits {
    pub jumps: IndexSet<Jump>,
    pub can_complete: bool,
}

impl Exits {
    /// Whether the closure has to say which way it left. With one way, its value alone will do.
    pub(super) fn needs_flow(&self) -> bool {
        let only_returns =
            !self.can_complete && self.jumps.iter().all(|jump| *jump == Jump::Return);
        !self.jumps.is_empty() && !only_returns
    }
}

impl<'a> Emitter<'a> {
    pub(in crate::emit) fn current_function(&self) -> &'a Function {
        &self.program.functions[self.scope.function.expect("statements are in a function")]
    }

    /// Whether the innermost function or closure yields plain `()`.
    pub(super) fn can_run_off_end(&self) -> bool {
        let function = self.current_function();
        !function.throws
            && function.result == Type::Unit
            && !self.scope.frames.iter().any(|frame| matches!(frame, Frame::Attempt(_)))
    }

    pub(super) fn lifetime(&self, label: LabelId) -> Lifetime {
        Lifetime::new(&format!("'{}", self.names.label(label)), Span::call_site())
    }

    pub(super) fn jump_statement(
        &mut self,
        jump: Jump,
        value: Option<Code>,
        position: Position,
    ) -> TokenStream {
        let code = self.jump(jump, value, position);
        if position == Position::Tail { code } else { quote!(#code;) }
    }

    /// The jump as an expression.
    pub(super) fn jump(
        &mut self,
        jump: Jump,
        value: Option<Code>,
        position: Position,
    ) -> TokenStream {
        let is_target = |frame: &Frame| match (frame, jump) {
            (
                Frame::Loop(own, _) | Frame::Block(own),
                Jump::Break(label) | Jump::Continue(label),
            ) => *own == label,
            (frame, _) => matches!(frame, Frame::Attempt(_)),
        };
        let depth = self.scope.frames.len();
        let throws = self.current_function().throws;
        let target = self.scope.frames.iter().rposition(is_target);
        let unit = || Code::tight(quote!(()));
        let target =
            target.and_then(|index| Some(index + 1 == depth).zip(self.scope.frames.get_mut(index)));
        let result = match target {
            Some((_, Frame::Attempt(exits))) if exits.needs_flow() => {
                let exits = exits.clone();
                let flow = self.flow(&exits, jump, &value.unwrap_or_else(unit));
                quote!(Ok(#flow))
            }
            Some((_, Frame::Attempt(_))) => value.unwrap_or_else(unit).into_result(),
            Some((true, Frame::Loop(label, _))) if !self.program.labels[*label].is_written => {
                return keyword(jump);
            }
            Some((_, Frame::Loop(label, is_named))) => {
                *is_named = true;
                let label = *label;
                return self.labelled_jump(jump, label);
            }
            Some((_, &mut Frame::Block(label))) => return self.labelled_jump(jump, label),
            None if throws => value.unwrap_or_else(unit).into_result(),
            None if position == Position::Tail && value.is_none() => return quote!({}),
            None => quote!(#value),
        };
        if position == Position::Tail { result } else { quote!(return #result) }
    }

    fn labelled_jump(&self, jump: Jump, label: LabelId) -> TokenStream {
        let (keyword, label) = (keyword(jump), self.lifetime(label));
        quote!(#keyword #label)
    }

    /// The value, or the pattern, of `Flow` that stands for a jump.
    pub(super) fn flow(&mut self, exits: &Exits, jump: Jump, value: &Code) -> TokenStream {
        let is_alike =
            |other: &&Jump| std::mem::discriminant(*other) == std::mem::discriminant(&jump);
        let is_alone = exits.jumps.iter().filter(is_alike).count() == 1;
        let (variant, content) = match jump {
            Jump::Return => ("Flow::Return", Some(quote!(#value))),
            Jump::Break(_) if is_alone => ("Flow::Break", None),
            Jump::Continue(_) if is_alone => ("Flow::Continue", None),
            Jump::Break(label) => ("Flow::BreakTo", Some(self.label_text(label))),
            Jump::Continue(label) => ("Flow::ContinueTo", Some(self.label_text(label))),
        };
        let (variant, content) = (self.prelude(variant), content.into_iter());
        quote!(#variant #((#content))*)
    }

    fn label_text(&self, label: LabelId) -> TokenStream {
        let name = self.names.label(label);
        quote!(#name)
    }
}

fn keyword(jump: Jump) -> TokenStream {
    match jump {
        Jump::Break(_) => quote!(break),
        Jump::Continue(_) => quote!(continue),
        Jump::Return => quote!(return),
    }
}
