//! Calls a host's functions directly, where a script names them.
//!
//! A dialect lowers `price(item)` as a call of the value `price`, and `redis.get(key)` as a call of
//! a member of the value `redis`. Here both become an operation whose candidates are bindings.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::{Host, Member, Members};
use crate::Diagnostic;
use crate::ir::visit::rewrite_expressions;
use crate::ir::{Candidate, Expression, ExpressionKind, Operation, Program};
use crate::source::Span;

/// Every member, by the function that gives it as a value.
type Index<'host> = HashMap<&'static str, &'host Member>;

impl Host {
    pub(in crate::embedding) fn call_directly(
        &self,
        program: &mut Program,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        let mut index = Index::new();
        add_to(&mut index, &self.globals);
        for function in program.functions.values_mut() {
            rewrite_expressions(&mut function.body, |expression| {
                match resolved(&index, expression) {
                    Some(Ok(direct)) => *expression = direct,
                    Some(Err(refusal)) => diagnostics.push(refusal),
                    None => {}
                }
            });
        }
    }
}

fn add_to<'host>(index: &mut Index<'host>, members: &'host Members) {
    for member in members.values() {
        index.insert(member.value.name, member);
        add_to(index, &member.members);
    }
}

/// What a call of a member, or an access to a member of one, comes to.
fn resolved(index: &Index<'_>, whole: &Expression) -> Option<Result<Expression, Diagnostic>> {
    let ExpressionKind::Operation(operation, operands) = &whole.kind else { return None };
    let (subject, operands) = operands.split_first()?;
    let ExpressionKind::Operation(naming, _) = &subject.kind else { return None };
    let [Candidate::Library(value)] = *naming.candidates else { return None };
    let (member, span) = (index.get(value.name)?, subject.span.to(whole.span));
    let inner = || match &operands.first()?.kind {
        ExpressionKind::Key(name) if !member.members.is_empty() => Some(member.inner(name, span)),
        _ => None,
    };
    Some(match operation.candidates.first()? {
        Candidate::Call => member.call(operands.to_vec(), span),
        Candidate::Field => inner()?.map(|inner| inner.value(span)),
        Candidate::Method => inner()?.and_then(|inner| inner.call(operands[1..].to_vec(), span)),
        _ => return None,
    })
}

impl Member {
    /// What a module or a type holds under `name`.
    pub(crate) fn inner(&self, name: &str, span: Span) -> Result<&Self, Diagnostic> {
        self.members.get(name).map(AsRef::as_ref).ok_or_else(|| {
            let known: Vec<&str> = self.members.keys().map(String::as_str).collect();
            let refusal =
                Diagnostic::error(span, format!("the host's `{}` has no `{name}`", self.name));
            if known.is_empty() {
                refusal
            } else {
                refusal.with_help(format!("it has {}", known.join(", ")))
            }
        })
    }

    /// A direct call. That of a type is a call of its `new`.
    pub(crate) fn call(
        &self,
        arguments: Vec<Expression>,
        span: Span,
    ) -> Result<Expression, Diagnostic> {
        let (name, count) = (&self.name, arguments.len());
        let Some(callee) = &self.callee else {
            return Err(Diagnostic::error(span, format!("the host's `{name}` cannot be called")));
        };
        if !callee.counts.iter().any(|counts| counts.contains(&count)) {
            let mut counts: Vec<String> = callee.counts.iter().map(describe).collect();
            counts.dedup();
            let noun = if counts == ["1"] { "argument" } else { "arguments" };
            let counts = counts.join(" or ");
            let message =
                format!("the host's `{name}` takes {counts} {noun}, but is given {count}");
            return Err(Diagnostic::error(span, message));
        }
        let typed = callee.typed.iter().copied().filter(|typed| typed.accepts_count(count));
        let operation = Operation::new(typed.chain([callee.general]).map(Candidate::Library));
        Ok(Expression::operation(operation, arguments, span))
    }
}

fn describe(counts: &RangeInclusive<usize>) -> String {
    match (*counts.start(), *counts.end()) {
        (least, usize::MAX) => format!("at least {least}"),
        (least, most) if least == most => least.to_string(),
        (least, most) => format!("{least} to {most}"),
    }
}
