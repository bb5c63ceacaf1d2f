//! Lets a function that only calls one of its parameters take a plain Rust closure there.
//!
//! ```text
//! fn twice(f: &Closure<(f64,), f64>, x: f64)      =>      fn twice(f: impl Fn(f64) -> Result<f64>, x: f64)
//! twice(&Closure::new(|(x,): (f64,)| ..), 1.0)            twice(|x| .., 1.0)
//! ```

use std::collections::{HashMap, HashSet};

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use crate::facts::calls::{calls_in, nested_functions};
use crate::facts::survey::Survey;
use crate::ir::visit::{Node, Tree};
use crate::ir::{
    Expression, ExpressionKind, FunctionForm, FunctionId, Program, Statement, StatementKind,
    Storage, Type, VariableId,
};

pub(in crate::passes) fn run(program: &mut Program) {
    let survey = Survey::of(program);
    let mut arguments: HashMap<VariableId, Vec<Option<FunctionId>>> = HashMap::new();
    let mut calls: HashMap<VariableId, usize> = HashMap::new();
    for &function in &survey.functions {
        program.functions[function].body.for_each(|node| match node {
            Node::Expression(Expression {
                kind: ExpressionKind::Call(callee, operands), ..
            }) => {
                for (parameter, operand) in program.functions[*callee].bindings().zip(operands) {
                    if matches!(program.variables[parameter].ty, Type::Closure(..)) {
                        arguments.entry(parameter).or_default().push(operand.as_function());
                    }
                }
            }
            Node::Expression(Expression {
                kind: ExpressionKind::CallClosure(operands), ..
            }) => {
                let is_lent = |&own: &VariableId| survey.is_only_lent_to(program, own, function);
                operands[0]
                    .as_variable()
                    .filter(is_lent)
                    .into_iter()
                    .for_each(|own| *calls.entry(own).or_default() += 1);
            }
            _ => {}
        });
    }
    // A recursive generic function could need an endless chain of instances.
    let recursive =
        if arguments.is_empty() { HashSet::new() } else { recursive_functions(program, &survey) };
    for (parameter, literals) in arguments {
        let facts = survey.facts(parameter);
        let Some(literals) = literals.into_iter().collect::<Option<Vec<FunctionId>>>() else {
            continue;
        };
        if facts.assignments == 0
            && calls.get(&parameter) == Some(&facts.reads)
            && facts
                .owner
                .is_some_and(|own| !recursive.contains(&own) && !program.functions[own].is_exported)
            && literals.iter().all(|&own| !assigns_outside(program, &survey, own))
        {
            program.variables[parameter].is_callback = true;
            for literal in literals {
                let function = &mut program.functions[literal];
                function.form = FunctionForm::Callback { parameters: function.parameters.len() };
            }
        }
    }
}

fn recursive_functions(program: &Program, survey: &Survey) -> HashSet<FunctionId> {
    let mut graph: DiGraphMap<FunctionId, ()> = DiGraphMap::new();
    for &function in &survey.functions {
        calls_in(program, function)
            .into_iter()
            .for_each(|callee| _ = graph.add_edge(function, callee, ()));
        if let Some(parent) = survey.definition(function).parent {
            graph.add_edge(parent, function, ());
        }
    }
    let cycles = kosaraju_scc(&graph).into_iter();
    cycles.filter(|own| own.len() > 1 || graph.contains_edge(own[0], own[0])).flatten().collect()
}

/// Whether a function assigns to a local variable of one around it.
fn assigns_outside(program: &Program, survey: &Survey, function: FunctionId) -> bool {
    let free = &survey.definition(function).free;
    nested_functions(program, function).into_iter().any(|own| {
        program.functions[own].body.any(|node| {
            matches!(node, Node::Statement(Statement { kind: StatementKind::Assign(own, _), .. })
                if free.contains(own) && program.variables[*own].storage == Storage::Local)
        })
    })
}
