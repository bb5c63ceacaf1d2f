//! What evaluating an expression may do.
//!
//! Gentee evaluates the right side of an assignment first, and indexes from the last to the first.
//! The IR goes from left to right, so a temporary is needed wherever the difference could show.

use tree_sitter::Node;

use super::lowering::{Lowering, Sightings};
use super::types::Type;
use crate::dialects::common::tree::{descendants, field, without_parentheses};
use crate::ir::visit::{Visitor, walk_expression, walk_statement};
use crate::ir::{Candidate, Expression, ExpressionKind, Statement, StatementKind};
use crate::library::{Pattern, Signature};

/// Each effect includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effect {
    None,
    /// It reads a variable that another expression may assign.
    ReadsVariables,
    /// It looks into an array, a map, a struct or the world outside.
    Observes,
    /// It changes one of those.
    Acts,
    AssignsVariables,
}

impl Effect {
    /// Whether it could matter which of two expressions is evaluated first.
    pub(super) fn conflicts_with(self, other: Self) -> bool {
        match (self.min(other), self.max(other)) {
            (Self::None, _) => false,
            (Self::ReadsVariables, greater) => greater == Self::AssignsVariables,
            (_, greater) => greater >= Self::Acts,
        }
    }
}

impl Lowering<'_> {
    pub(super) fn effect(&self, expression: &Expression) -> Effect {
        let mut finder = EffectFinder { sightings: &self.sightings, effect: Effect::None };
        finder.expression(expression);
        finder.effect
    }

    /// Notes the variables in scope that the body of a local function assigns. That is done ahead of
    /// lowering the body, which may call itself before it gets to the assignment.
    pub(super) fn note_assignments_in(&mut self, body: Node<'_>) {
        for node in descendants(body, |_| true) {
            let Some(mut target) = node.child_by_field_name("target").map(without_parentheses)
            else {
                continue;
            };
            while target.kind() == "index_expression" {
                target = without_parentheses(field(target, "owner"));
            }
            let Some((variable, ty)) = self.find_variable(self.text(target)) else { continue };
            if !ty.is_reference() || ty == Type::Object || field(node, "operator").kind() == "&=" {
                self.sightings.unstable.insert(variable);
            }
        }
    }

    pub(super) fn assigns_variables(&self, expression: &Expression) -> bool {
        self.effect(expression) == Effect::AssignsVariables
    }
}

struct EffectFinder<'lowering> {
    sightings: &'lowering Sightings,
    effect: Effect,
}

impl Visitor for EffectFinder<'_> {
    fn statement(&mut self, statement: &Statement) {
        if let StatementKind::Assign(..) = statement.kind {
            self.effect = Effect::AssignsVariables;
        }
        walk_statement(self, statement);
    }

    fn expression(&mut self, expression: &Expression) {
        let own = match &expression.kind {
            ExpressionKind::Variable(variable, _)
                if self.sightings.local_functions.contains(variable) =>
            {
                Effect::AssignsVariables
            }
            ExpressionKind::Variable(variable, _) if self.sightings.unstable.contains(variable) => {
                Effect::ReadsVariables
            }
            ExpressionKind::Operation(operation, _) => match operation.candidates.first() {
                Some(Candidate::Native(..)) => Effect::None,
                Some(Candidate::Field) => Effect::Observes,
                Some(Candidate::Library(signature)) if !acts(signature) => Effect::Observes,
                _ => Effect::Acts,
            },
            _ => Effect::None,
        };
        self.effect = self.effect.max(own);
        walk_expression(self, expression);
    }
}

/// Whether a library function may change something that a script can see. One that takes the
/// script's object and gives nothing, or that object again, has changed it.
fn acts(signature: &Signature) -> bool {
    const ACTING: &[&str] = &[
        "CommandOutput",
        "CopyFile",
        "CtxSet",
        "Download",
        "Print",
        "Println",
        "PrintShift",
        "Read",
        "ReadFile",
        "ReadString",
        "SetEnv",
        "SetPos",
        "Toggle",
        "Map::entry",
        "Obj::entry_key",
        "traced",
    ];
    let returns_its_object = matches!(signature.result, Pattern::Named(..))
        && signature.parameters.first().is_some_and(|first| first.pattern == signature.result);
    signature.result == Pattern::Unit
        || returns_its_object
        || signature.aliases.iter().chain([&signature.name]).any(|name| ACTING.contains(name))
}
