//! Blocks and statements.

mod assignment;
mod attempt;
mod branch;
mod jump;
mod looping;
mod matching;
mod yielding;

pub(super) use branch::as_guard;
pub(super) use jump::Frame;
pub(super) use matching::{Cases, is_exact};
use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::code::Context;
use super::layout::{Marker, comment};
use crate::facts::control::{Jump, statement_can_complete};
use crate::ir::{Comment, Expression, ExpressionKind, Statement, StatementKind, Type};

/// Whether a statement's value is that of the function or closure around it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Inner,
    Tail,
}

fn is_trailing(statement: &Statement) -> bool {
    matches!(statement.kind, StatementKind::Comment(Comment { is_trailing: true, .. }))
}

impl<'a> Emitter<'a> {
    /// The statements of a block, without its braces.
    pub(super) fn block(&mut self, statements: &'a [Statement], position: Position) -> TokenStream {
        let is_code =
            |statement: &Statement| !statement.is_trivia() && self.definition(statement).is_none();
        let mut code =
            statements.iter().enumerate().rev().filter(|(_, statement)| is_code(statement));
        let mut last = code.next().filter(|_| position == Position::Tail);
        // A function that returns nothing needs no `return` at its end.
        let omitted = last.filter(|(_, last)| {
            matches!(last.kind, StatementKind::Return(None)) && self.can_run_off_end()
        });
        if omitted.is_some() {
            last = code.next();
        }
        let (last, omitted) = (last.map(|(index, _)| index), omitted.map(|(index, _)| index));
        let value =
            last.filter(|&index| omitted.is_none() && !statement_can_complete(&statements[index]));

        let mut tokens = TokenStream::new();
        let mut ending = TokenStream::new();
        let mut next = 0;
        for (index, statement) in
            statements.iter().enumerate().filter(|(_, statement)| !statement.is_trivia())
        {
            let above = &statements[next..index];
            let following = &statements[index + 1..];
            let beside =
                &following[..following.iter().take_while(|next| is_trailing(next)).count()];
            next = index + 1 + beside.len();
            if let Some(definition) = self.definition(statement) {
                let opening = above.iter().take_while(|trivia| is_trailing(trivia)).count();
                tokens.extend(self.trivia(&above[..opening]));
                self.define(definition, statement, &above[opening..], beside);
                continue;
            }
            tokens.extend(self.trivia(above));
            if Some(index) == omitted {
                tokens.extend(self.comments(beside, Marker::Comment));
                continue;
            }
            let is_bound =
                statement.declared_variable().is_some_and(|own| self.tuples.bound.contains(&own));
            if is_bound || self.defer_subject(statement, following.first()) {
                tokens.extend(self.comments(beside, Marker::Comment));
                continue;
            }
            if self.initialiser(statements, index).is_some() {
                continue;
            }
            tokens.extend(self.origin(statement));
            if let Some(attempt) =
                index.checked_sub(1).and_then(|previous| self.initialiser(statements, previous))
            {
                tokens.extend(self.yielding(attempt, true));
                tokens.extend(self.trivia(beside));
                continue;
            }
            let position = if Some(index) == last { Position::Tail } else { Position::Inner };
            if Some(index) == value {
                tokens.extend(self.comments(beside, Marker::AfterNext));
                ending = self.statement(statement, position);
            } else {
                tokens.extend(self.statement(statement, position));
                tokens.extend(self.trivia(beside));
            }
        }
        let closing = &statements[next..];
        tokens.extend(if value.is_some() {
            self.comments(closing, Marker::BeforeClosing)
        } else {
            self.trivia(closing)
        });
        quote!(#tokens #ending)
    }

    pub(super) fn trivia(&mut self, trivia: &[Statement]) -> TokenStream {
        let markers = trivia.iter().map(|statement| match statement.comment_text() {
            Some(text) if is_trailing(statement) => Marker::AfterPrevious(comment("//", text)),
            Some(text) => Marker::Comment(comment("//", text)),
            None => Marker::BlankLine,
        });
        markers.map(|marker| self.file.markers.add(marker)).collect()
    }

    fn comments(&mut self, trivia: &[Statement], marker: fn(String) -> Marker) -> TokenStream {
        let lines = trivia.iter().filter_map(Statement::comment_text);
        lines.map(|text| self.file.markers.add(marker(comment("//", text)))).collect()
    }

    fn origin(&mut self, statement: &Statement) -> TokenStream {
        let function = self.function_name();
        if let Some(map) = &mut self.script_map {
            map.note_statement(statement.span, function);
        }
        self.file.markers.add(Marker::Origin(Some(statement.span)))
    }

    fn statement(&mut self, statement: &'a Statement, position: Position) -> TokenStream {
        // A statement that can complete has no value to give, and is the tail only of a function that needs none.
        let is_tail = position == Position::Tail
            && (self.can_run_off_end() || !statement_can_complete(statement));
        let position = if is_tail { Position::Tail } else { Position::Inner };
        match &statement.kind {
            StatementKind::Let(variable, value) => self.declaration(*variable, value.as_ref()),
            StatementKind::Assign(variable, value) => self.assignment(*variable, value),
            StatementKind::Expression(value) => self.effect(value),
            _ if let Some(guard) = as_guard(statement) => self.guard(guard),
            StatementKind::If { condition, then, otherwise } => {
                self.branch((condition, then, otherwise), position)
            }
            StatementKind::Loop(repeat) => self.repeat(repeat),
            StatementKind::ForEach(each) => self.for_each(each),
            StatementKind::Block(label, body) => self.nested_block(*label, body, position),
            StatementKind::Try(attempt) => self.attempt(attempt, position),
            StatementKind::Break(label) => self.jump_statement(Jump::Break(*label), None, position),
            StatementKind::Continue(label) => {
                self.jump_statement(Jump::Continue(*label), None, position)
            }
            StatementKind::Return(value) => {
                let value = value.as_ref().map(|value| self.owned(value, Context::Typed));
                self.jump_statement(Jump::Return, value, position)
            }
            StatementKind::Throw(error) => {
                let error = self.owned(error, Context::Typed);
                let thrown = self.located(quote!(Err(#error)), statement.span);
                if is_tail { thrown } else { quote!(return #thrown;) }
            }
            StatementKind::Label(_)
            | StatementKind::Goto(_)
            | StatementKind::Comment(_)
            | StatementKind::BlankLine => {
                unreachable!("gotos are structured by now, and trivia goes with its block")
            }
        }
    }

    /// Evaluates an expression for its effect.
    fn effect(&mut self, value: &'a Expression) -> TokenStream {
        let code = match &value.kind {
            ExpressionKind::Load(module) if !self.has_work(*module) => return TokenStream::new(),
            ExpressionKind::Library(signature, operands) => {
                self.library_call(value, signature, operands, Context::Open)
            }
            _ if value.ty == Type::Never => self.expression(value, Context::Typed),
            _ => self.expression(value, Context::Open),
        };
        let is_call = matches!(
            value.kind,
            ExpressionKind::Call(..) | ExpressionKind::CallClosure(_) | ExpressionKind::Library(..)
        );
        match value.ty {
            Type::Unit | Type::Never => quote!(#code;),
            _ if is_call => quote!(#code;),
            _ => quote!(let _ = #code;),
        }
    }
}
