//! Finds the recursive functions that the optimiser must be held back from, or helped with.
//!
//! The optimiser turns a recursive call into a jump when nothing follows it, or only integer
//! arithmetic. The stack would then never overflow, and the script would hang instead of failing.

use std::collections::HashMap;

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use crate::facts::control::is_pure;
use crate::facts::survey::defined_functions;
use crate::ir::visit::{Node, Tree};
use crate::ir::{Expression, ExpressionKind, FunctionId, Program, Statement, StatementKind, Type};

pub(in crate::passes) fn run(program: &mut Program) {
    let mut calls: DiGraphMap<FunctionId, ()> = DiGraphMap::new();
    for id in defined_functions(program) {
        program.functions[id].is_worth_unrolling =
            is_worth_unrolling(id, &program.functions[id].body);
        let mut callees = Vec::new();
        let body = &program.functions[id].body;
        last_calls_of_block(body, &mut callees);
        body.for_each(|node| match node {
            Node::Statement(Statement { kind: StatementKind::Return(Some(value)), .. }) => {
                last_calls(value, &mut callees);
            }
            Node::Statement(Statement { kind: StatementKind::Let(_, Some(value)), .. })
                if value.ty.is_copy() =>
            {
                last_calls(value, &mut callees);
            }
            _ => {}
        });
        for callee in callees {
            calls.add_edge(id, callee, ());
        }
    }
    let cycles: HashMap<FunctionId, usize> = kosaraju_scc(&calls)
        .into_iter()
        .enumerate()
        .flat_map(|(cycle, members)| members.into_iter().map(move |member| (member, cycle)))
        .collect();
    for (caller, callee, ()) in calls.all_edges() {
        program.functions[caller].needs_frame |= cycles[&caller] == cycles[&callee];
    }
}

fn is_worth_unrolling(function: FunctionId, body: &[Statement]) -> bool {
    const MOST_NODES: usize = 60;

    let (mut nodes, mut own_calls, mut is_plain) = (0, 0, true);
    body.for_each(|node| {
        nodes += 1;
        match node {
            Node::Expression(Expression { kind: ExpressionKind::Call(callee, _), .. }) => {
                own_calls += usize::from(*callee == function)
            }
            Node::Expression(expression) => {
                is_plain &= !matches!(expression.kind, ExpressionKind::Function(_))
            }
            Node::Statement(statement) => is_plain &= statement.own_label().is_none(),
        }
    });
    is_plain && own_calls > 1 && nodes <= MOST_NODES
}

/// Adds the calls that may be the last thing that a block does.
fn last_calls_of_block(block: &[Statement], callees: &mut Vec<FunctionId>) {
    let is_work = |statement: &&Statement| {
        !statement.is_trivia()
            && !matches!(&statement.kind, StatementKind::Return(value) if value.as_ref().is_none_or(is_pure))
    };
    match block.iter().rfind(is_work).map(|statement| &statement.kind) {
        Some(StatementKind::Expression(value)) => last_calls(value, callees),
        Some(StatementKind::If { then, otherwise, .. }) => {
            last_calls_of_block(then, callees);
            last_calls_of_block(otherwise, callees);
        }
        Some(StatementKind::Block(_, body)) => last_calls_of_block(body, callees),
        _ => {}
    }
}

fn last_calls(value: &Expression, callees: &mut Vec<FunctionId>) {
    match &value.kind {
        ExpressionKind::Call(callee, _) => callees.push(*callee),
        ExpressionKind::If(_, then, otherwise) => {
            last_calls(then, callees);
            last_calls(otherwise, callees);
        }
        ExpressionKind::Block(_, last)
        | ExpressionKind::Logical(_, _, last)
        | ExpressionKind::Choose(_, _, last) => {
            last_calls(last, callees);
        }
        ExpressionKind::Native(_, operands) if value.ty == Type::Int => {
            operands.iter().for_each(|operand| last_calls(operand, callees));
        }
        _ => {}
    }
}
