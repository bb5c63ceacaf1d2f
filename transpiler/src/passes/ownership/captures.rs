//! Decides what each closure captures, and which variables need a shared cell.

use std::collections::HashSet;

use crate::facts::control::mentions;
use crate::facts::survey::Survey;
use crate::ir::visit::{Node, Tree};
use crate::ir::{Expression, ExpressionKind, FunctionForm, Program, Storage, VariableId};

pub(in crate::passes) fn run(program: &mut Program) {
    let survey = Survey::of(program);
    let mut shared = HashSet::new();
    for &id in &survey.functions {
        let free = survey.definition(id).free.iter().copied();
        let captures: Vec<VariableId> = free
            .filter(|&variable| program.variables[variable].storage == Storage::Local)
            .collect();
        // A callback does not outlive its call, so it can borrow what it changes.
        if !matches!(program.functions[id].form, FunctionForm::Callback { .. }) {
            shared.extend(&captures);
        }
        program.functions[id].captures = captures;
    }
    for &id in &survey.functions {
        program.functions[id].body.for_each(|node| {
            if let Node::Expression(Expression {
                kind: ExpressionKind::Library(_, operands) | ExpressionKind::Call(_, operands),
                ..
            }) = node
            {
                shared.extend(contested(program, operands));
            }
        });
    }
    for variable in shared {
        if survey.facts(variable).assignments > 0 {
            program.variables[variable].storage = Storage::Shared;
        }
    }
}

/// The variables that a callback borrows while a later operand of the same call uses them.
fn contested(program: &Program, operands: &[Expression]) -> Vec<VariableId> {
    let captures = |operand: &Expression| match operand.kind {
        ExpressionKind::Function(function) => program.functions[function].captures.as_slice(),
        _ => &[],
    };
    let uses = |operand: &Expression, variable: VariableId| {
        mentions(operand, variable)
            || operand.any(|node| matches!(node, Node::Expression(inner) if captures(inner).contains(&variable)))
    };
    let mut contested = Vec::new();
    for (position, operand) in operands.iter().enumerate() {
        let later = &operands[position + 1..];
        let is_contested =
            |&&variable: &&VariableId| later.iter().any(|other| uses(other, variable));
        contested.extend(captures(operand).iter().filter(is_contested));
    }
    contested
}
