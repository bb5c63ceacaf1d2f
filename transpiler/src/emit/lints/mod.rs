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
    Expression, ExpressionKind, FunctionId, Program, Record, RecordId, Statement, StatementKind,
    Test, Type,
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

/// Whether clippy may find a type too complex. It adds up the nesting of each part, as this does.
pub(super) fn is_complex(ty: &Type) -> bool {
    /// Clippy's limit, less what a `Result` or a `Slot` around the type may add.
    const LIMIT: usize = 18;

    fn weight(ty: &Type, depth: usize) -> usize {
        let (own, inner) = match ty {
            Type::Optional(inner) | Type::Blankable(inner) => {
                return depth + weight(inner, depth + 1);
            }
            Type::Record(_) => (2 * depth + 1, depth),
            Type::Closure(..) => (2 * depth + 1, depth + 2),
            _ => (depth, depth + 1),
        };
        own + ty.parts().into_iter().map(|part| weight(part, inner)).sum::<usize>()
    }

    weight(ty, 1) > LIMIT
}

/// What the program makes use of.
#[derive(Default)]
pub(super) struct Uses {
    pub functions: HashSet<FunctionId>,
    /// The records that are made or mentioned, and the variants that are made.
    records: HashSet<RecordId>,
    variants: HashSet<(RecordId, usize)>,
    pub fields: HashSet<(RecordId, String)>,
    /// The fields that a pattern binds, each with its variant.
    pub bound: HashSet<(RecordId, usize, String)>,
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
                    .for_each(|node| pending.extend(node.reached_functions(program)));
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
                    (ExpressionKind::Is(subject, Test::Variants(variants, fields)), _) => {
                        for (&variant, (name, _)) in variants
                            .iter()
                            .flat_map(|own| fields.iter().map(move |field| (own, field)))
                        {
                            uses.bound.extend(
                                subject
                                    .ty
                                    .as_record()
                                    .map(|record| (record, variant, name.clone())),
                            );
                        }
                    }
                    (&ExpressionKind::Variant(record, index, _), _) => {
                        _ = uses.variants.insert((record, index))
                    }
                    (ExpressionKind::Record(record, _), _) => _ = uses.records.insert(*record),
                    (_, &Type::Record(record)) if program.records[record].is_declared => {
                        _ = uses.records.insert(record)
                    }
                    _ => {}
                }
            });
        }
        uses
    }

    /// Whether the code makes a record, and each of its variants.
    pub(super) fn is_made(&self, id: RecordId, record: &Record) -> bool {
        match record.variants.len() {
            0 => self.records.contains(&id),
            count => (0..count).all(|index| self.variants.contains(&(id, index))),
        }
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
