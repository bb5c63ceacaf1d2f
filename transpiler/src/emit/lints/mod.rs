//! The lints that a script's own doings set off. Each is allowed where it arises, with its reason.

pub(super) mod style;

use std::collections::{BTreeSet, HashSet};

use proc_macro2::TokenStream;
use quote::quote;

use super::names::identifier;
use crate::facts::control::escaping_jumps;
use crate::facts::survey::Survey;
use crate::ir::visit::{Node, Tree};
use crate::ir::{
    Expression, ExpressionKind, FunctionId, Program, RecordId, Statement, StatementKind, Storage,
    Type,
};

/// A lint, and what the script does that sets it off.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Lint(&'static str, &'static str);

pub(super) const UNUSED: Lint = Lint("dead_code", "the script does not use it");
pub(super) const UNREAD_FIELD: Lint = Lint("dead_code", "the script does not read every field");
pub(super) const DEAD_STORE: Lint =
    Lint("unused_assignments", "the script sets a value that it never reads");
pub(super) const LIMIT_COMPARED: Lint =
    Lint("unused_comparisons", "the script compares with the greatest or least integer");
pub(super) const UNREACHABLE: Lint =
    Lint("unreachable_code", "the script ends in the middle of an expression");
pub(super) const ENDLESS_RECURSION: Lint =
    Lint("unconditional_recursion", "the script recurses without end");

pub(super) const ONE_ROUND: Lint =
    Lint("clippy::never_loop", "the script leaves the loop in its first round");
pub(super) const EMPTY_LOOP: Lint = Lint("clippy::empty_loop", "the script waits for ever");

#[derive(Default)]
pub(super) struct Lints(BTreeSet<Lint>);

impl Lints {
    pub(super) fn add_if(&mut self, condition: bool, lint: Lint) {
        self.0.extend(condition.then_some(lint));
    }

    pub(super) fn attributes(&self) -> TokenStream {
        self.0.iter().map(|lint| lint.attribute()).collect()
    }
}

impl Lint {
    pub(super) fn attribute(self) -> TokenStream {
        let Self(name, reason) = self;
        let path = name.split("::").map(identifier);
        quote!(#[allow(#(#path)::*, reason = #reason)])
    }
}

/// What the program makes use of.
#[derive(Default)]
pub(super) struct Uses {
    pub functions: HashSet<FunctionId>,
    pub records: HashSet<RecordId>,
    /// The records that a static starts out with.
    pub defaults: HashSet<RecordId>,
    pub fields: HashSet<(RecordId, String)>,
}

impl Uses {
    pub(super) fn of(program: &Program, survey: &Survey) -> Self {
        let mut uses = Self::default();
        let mut pending: Vec<FunctionId> =
            program.modules.values().take(1).map(|entry| entry.body).collect();
        pending.extend(survey.functions.iter().filter(|&&id| program.functions[id].is_exported));
        while let Some(function) = pending.pop() {
            if uses.functions.insert(function) {
                program.functions[function]
                    .body
                    .for_each(|node| pending.extend(node.reached_function(program)));
            }
        }
        for &function in &survey.functions {
            program.functions[function].body.for_each(|node| {
                let Node::Expression(expression) = node else { return };
                match (&expression.kind, &expression.ty) {
                    (
                        ExpressionKind::Field(record, name)
                        | ExpressionKind::SetField(record, name, _),
                        _,
                    ) => {
                        if let Type::Record(record) = record.ty {
                            uses.fields.insert((record, name.clone()));
                        }
                    }
                    (_, Type::Record(record)) => _ = uses.records.insert(*record),
                    _ => {}
                }
            });
        }
        let statics = program
            .variables
            .values()
            .filter(|variable| matches!(variable.storage, Storage::Global(_)));
        let mut types: Vec<&Type> = statics.map(|variable| &variable.ty).collect();
        while let Some(ty) = types.pop() {
            if let Type::Record(record) = ty
                && uses.defaults.insert(*record)
            {
                types.extend(program.records[*record].fields.iter().map(|field| &field.ty));
            }
        }
        uses
    }
}

/// Whether every way through a block calls a function.
pub(super) fn always_calls(block: &[Statement], function: FunctionId) -> bool {
    for statement in block {
        let calls = match &statement.kind {
            StatementKind::If { condition, then, otherwise } => {
                is_always_call(condition, function)
                    || always_calls(then, function) && always_calls(otherwise, function)
            }
            StatementKind::Block(_, body) => always_calls(body, function),
            StatementKind::Let(_, Some(value))
            | StatementKind::Assign(_, value)
            | StatementKind::Expression(value)
            | StatementKind::Return(Some(value)) => is_always_call(value, function),
            _ => false,
        };
        if calls || can_leave_without_calling(statement, function) {
            return calls;
        }
    }
    false
}

fn can_leave_without_calling(statement: &Statement, function: FunctionId) -> bool {
    let can_leave =
        |block: &[Statement]| !escaping_jumps(block).is_empty() && !always_calls(block, function);
    match &statement.kind {
        StatementKind::If { then, otherwise, .. } => can_leave(then) || can_leave(otherwise),
        _ => !escaping_jumps(std::slice::from_ref(statement)).is_empty(),
    }
}

fn is_always_call(value: &Expression, function: FunctionId) -> bool {
    let any =
        |operands: &[Expression]| operands.iter().any(|operand| is_always_call(operand, function));
    match &value.kind {
        ExpressionKind::Call(callee, operands) => *callee == function || any(operands),
        ExpressionKind::Native(_, operands)
        | ExpressionKind::Library(_, operands)
        | ExpressionKind::Concat(operands)
        | ExpressionKind::List(operands, _) => any(operands),
        ExpressionKind::If(condition, then, otherwise) => {
            is_always_call(condition, function)
                || is_always_call(then, function) && is_always_call(otherwise, function)
        }
        ExpressionKind::Convert(first)
        | ExpressionKind::Not(first)
        | ExpressionKind::Logical(_, first, _) => is_always_call(first, function),
        _ => false,
    }
}
