//! Has every function that may recurse check the depth of the stack.
//!
//! An overflow ends an ordinary program. In a server it must end only the request.

use std::collections::{HashMap, HashSet};

use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;

use crate::ir::visit::{Node, Tree};
use crate::ir::{
    Candidate, Expression, ExpressionKind, FunctionForm, FunctionId, Program, Statement,
    StatementKind, VariableId,
};

pub(in super::super) fn guard_recursion(program: &mut Program) {
    let check = program.conventions.library.function("site::check_depth");
    let harmless = unable_to_recurse(program);
    for (id, function) in program.functions.iter_mut() {
        // A callback or a module's top level can only be reached again through another function.
        if function.form == FunctionForm::Dynamic && !harmless.contains(&id) {
            let call = Expression::operation(check, Vec::new(), function.span);
            function.body.insert(0, Statement::evaluate(call));
        }
    }
}

/// How a variable is used.
#[derive(Default)]
struct Uses {
    /// For each value that it is given, the function that this is.
    values: Vec<Option<FunctionId>>,
    readers: Vec<FunctionId>,
    calls: usize,
}

/// The functions that are only ever called by name, and by nothing that they lead to themselves.
fn unable_to_recurse(program: &Program) -> HashSet<FunctionId> {
    let mut variables: HashMap<VariableId, Uses> = HashMap::new();
    let mut leads_to: DiGraphMap<FunctionId, ()> = DiGraphMap::new();
    for (id, function) in program.functions.iter() {
        function.body.for_each(|node| match node {
            Node::Statement(statement) => {
                if let StatementKind::Let(variable, Some(value))
                | StatementKind::Assign(variable, value) = &statement.kind
                {
                    variables.entry(*variable).or_default().values.push(defined_by(value));
                }
            }
            Node::Expression(expression) => {
                leads_to.extend(defined_by(expression).map(|inner| (id, inner)));
                if let Some(variable) = expression.as_variable() {
                    variables.entry(variable).or_default().readers.push(id);
                } else if let Some(variable) = callee(expression) {
                    variables.entry(variable).or_default().calls += 1;
                }
            }
        });
    }

    let mut harmless = HashSet::new();
    for uses in variables.values() {
        if let [Some(function)] = uses.values[..] {
            leads_to.extend(uses.readers.iter().map(|&reader| (reader, function)));
            harmless.extend((uses.calls == uses.readers.len()).then_some(function));
        }
    }
    for group in tarjan_scc(&leads_to) {
        if group.len() > 1 || leads_to.contains_edge(group[0], group[0]) {
            group.iter().for_each(|function| _ = harmless.remove(function));
        }
    }
    harmless
}

fn defined_by(expression: &Expression) -> Option<FunctionId> {
    match expression.kind {
        ExpressionKind::Function(function) => Some(function),
        _ => None,
    }
}

fn callee(expression: &Expression) -> Option<VariableId> {
    let ExpressionKind::Operation(operation, operands) = &expression.kind else { return None };
    matches!(operation.candidates.first(), Some(Candidate::Call))
        .then(|| operands[0].as_variable())?
}
