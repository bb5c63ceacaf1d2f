//! Who calls, and who defines, whom.

use crate::ir::visit::{Node, Tree};
use crate::ir::{Expression, ExpressionKind, FunctionId, Program};

/// The `fn` of each direct call in a function's own statements.
pub(crate) fn calls_in(program: &Program, function: FunctionId) -> Vec<FunctionId> {
    let mut callees = Vec::new();
    program.functions[function].body.for_each(|node| {
        if let Node::Expression(Expression { kind: ExpressionKind::Call(callee, _), .. }) = node {
            callees.push(*callee);
        }
    });
    callees
}

/// A function and those that it defines at any depth, each after the one around it.
pub(crate) fn nested_functions(program: &Program, outermost: FunctionId) -> Vec<FunctionId> {
    with_nested(program, vec![outermost])
}

pub(super) fn with_nested(program: &Program, mut functions: Vec<FunctionId>) -> Vec<FunctionId> {
    let mut next = 0;
    while let Some(&function) = functions.get(next) {
        program.functions[function].body.for_each(|node| {
            if let Node::Expression(expression) = node {
                functions.extend(expression.as_function());
            }
        });
        next += 1;
    }
    functions
}
