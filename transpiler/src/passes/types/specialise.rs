//! Gives a function that is called with different types a copy for each.
//!
//! ```text
//! first := -> items : items[0];            fn first(items: &List<i64>) -> Option<i64>
//! first([1]); first(["a"]);         =>     fn first_2(items: &List<Str>) -> Option<Str>
//! ```
//!
//! A function whose parameters come out dynamic is tried with one copy for each call. Copies that
//! then have the same types, or gain nothing, become one again.

use std::collections::{HashMap, HashSet};

use indexmap::{IndexMap, IndexSet};
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::inference::{self, Findings};
use crate::facts::calls::{calls_in, nested_functions};
use crate::facts::survey::defined_functions;
use crate::ir::visit::{Tree, rewrite_blocks, rewrite_expressions};
use crate::ir::{
    Expression, ExpressionKind, Field, FunctionForm, FunctionId, Program, Statement, Type,
};

const MOST_COPIES: usize = 4;
const MOST_OPTIONS: usize = 4;
const MOST_CALLS: usize = 16;
/// In nodes of the tree, for one function and for all the copies that are tried.
const LARGEST_FUNCTION: usize = 250;
const LARGEST_TRIAL: usize = 6000;

/// Infers types, with as many copies of each function as help.
pub(in crate::passes) fn solve(program: &mut Program, infer: bool) -> Findings {
    let findings = inference::solve(program, infer);
    if !infer {
        return findings;
    }
    let mut suspects: IndexMap<FunctionId, usize> = IndexMap::new();
    for id in defined_functions(program).into_iter().filter(|&id| can_copy(program, id)) {
        suspects.extend(Some((id, blur(program, &findings, id))).filter(|&(_, blur)| blur > 0));
    }
    if suspects.is_empty() {
        return findings;
    }
    let mut trial = program.clone();
    let copies = copy_for_each_call(&mut trial, &suspects);
    if copies.is_empty() {
        return findings;
    }
    let tried = inference::solve(&mut trial, infer);
    let mut merged: HashMap<FunctionId, FunctionId> = HashMap::new();
    for (&original, own) in &copies {
        let mut groups: IndexMap<Option<Vec<String>>, FunctionId> = IndexMap::new();
        for &id in [original].iter().chain(own) {
            let gains = blur(&trial, &tried, id) < suspects[&original];
            let types = gains.then(|| signature(&trial, &tried, id));
            let types = types.filter(|own| {
                groups.len() < MOST_COPIES || groups.contains_key(&Some(own.clone()))
            });
            merged.insert(id, *groups.entry(types).or_insert(id));
        }
    }
    if !merge(&mut trial, &copies, &merged) {
        return findings;
    }
    *program = trial;
    inference::solve(program, infer)
}

fn size(program: &Program, function: FunctionId) -> usize {
    let mut size = 0;
    for id in nested_functions(program, function) {
        program.functions[id].body.for_each(|_| size += 1);
    }
    size
}

fn can_copy(program: &Program, id: FunctionId) -> bool {
    let function = &program.functions[id];
    function.form == FunctionForm::Item
        && function.receiver.is_none()
        && function.method_name.is_none()
        && function.bindings().all(|own| program.variables[own].declared_type.is_none())
        && size(program, id) <= LARGEST_FUNCTION
}

/// How many of a function's parameters are dynamic, or are objects that have nothing in common.
fn blur(program: &Program, findings: &Findings, function: FunctionId) -> usize {
    let is_blurred = |ty: &Type| match ty {
        Type::Record(id) => findings.records.get(id).is_some_and(|record| {
            let (fields, is_missing) = (&record.fields, |field: &Field| field.may_be_missing);
            // A few fields that may be missing are options.
            record.variants.is_empty()
                && fields.iter().any(is_missing)
                && (fields.iter().any(|own| own.ty == Type::Dynamic)
                    || fields.len() > MOST_OPTIONS && fields.iter().all(is_missing))
        }),
        _ => *ty == Type::Dynamic,
    };
    let types = program.functions[function].bindings().map(|own| &findings.variables[own].0);
    types.filter(|ty| ty.mentions(&is_blurred)).count()
}

/// The types of a function's parameters, as far as they would clash.
fn signature(program: &Program, findings: &Findings, function: FunctionId) -> Vec<String> {
    fn outline(findings: &Findings, ty: &Type) -> String {
        let parts: Vec<String> =
            ty.parts().into_iter().map(|part| outline(findings, part)).collect();
        match ty.present() {
            Type::Record(id) if let Some(record) = findings.records.get(id) => {
                let keys: std::collections::BTreeSet<&str> =
                    record.all_fields().map(|own| &*own.key).collect();
                format!("{}{keys:?}", record.name)
            }
            Type::Int | Type::Float => "number".to_owned(),
            Type::Named(name, _) => format!("{name}{parts:?}"),
            Type::Tuple(_) | Type::Closure(..) => format!("{parts:?}"),
            other => format!("{other:?}"),
        }
    }
    program.functions[function]
        .bindings()
        .map(|own| outline(findings, &findings.variables[own].0))
        .collect()
}

/// Gives each call but the first a copy of its own. Callers come first, so theirs count too.
fn copy_for_each_call(
    program: &mut Program,
    suspects: &IndexMap<FunctionId, usize>,
) -> IndexMap<FunctionId, Vec<FunctionId>> {
    let mut callers: HashMap<FunctionId, Vec<FunctionId>> = HashMap::new();
    let mut graph: DiGraphMap<FunctionId, ()> = DiGraphMap::new();
    for caller in defined_functions(program) {
        for callee in calls_in(program, caller) {
            callers.entry(callee).or_default().push(caller);
        }
    }
    for &suspect in suspects.keys() {
        graph.add_node(suspect);
        for inner in nested_functions(program, suspect) {
            calls_in(program, inner)
                .into_iter()
                .for_each(|callee| _ = graph.add_edge(suspect, callee, ()));
        }
    }
    let (mut copies, mut budget) = (IndexMap::new(), LARGEST_TRIAL);
    for original in
        kosaraju_scc(&graph).into_iter().rev().flatten().filter(|own| suspects.contains_key(own))
    {
        let own = nested_functions(program, original);
        let mut calls = callers.get(&original).cloned().unwrap_or_default();
        calls.retain(|caller| !own.contains(caller));
        let left = budget.checked_sub(calls.len().saturating_sub(1) * size(program, original));
        let Some(left) = left.filter(|_| (2..=MOST_CALLS).contains(&calls.len())) else { continue };
        budget = left;
        let made: Vec<FunctionId> =
            calls[1..].iter().map(|_| program.copy_function(original)).collect();
        let mut targets = [original].into_iter().chain(made.iter().copied());
        for caller in calls.into_iter().collect::<IndexSet<_>>() {
            redirect(program, caller, |callee| {
                targets.by_ref().take((callee == original).into()).next()
            });
        }
        for inner in made.iter().flat_map(|&copy| nested_functions(program, copy)) {
            calls_in(program, inner)
                .into_iter()
                .for_each(|callee| callers.entry(callee).or_default().push(inner));
        }
        copies.insert(original, made);
    }
    for function in Vec::from_iter(program.functions.iter().map(|(id, _)| id)) {
        rewrite_blocks(&mut program.functions[function].body, |block| {
            for statement in std::mem::take(block) {
                let (made, span) =
                    (statement.defined_function().and_then(|own| copies.get(&own)), statement.span);
                block.push(statement);
                let define = |&copy| {
                    Statement::evaluate(Expression::new(ExpressionKind::Function(copy), span))
                };
                block.extend(made.into_iter().flatten().map(define));
            }
        });
    }
    copies
}

fn redirect(
    program: &mut Program,
    caller: FunctionId,
    mut target: impl FnMut(FunctionId) -> Option<FunctionId>,
) {
    rewrite_expressions(&mut program.functions[caller].body, |expression| {
        if let ExpressionKind::Call(callee, _) = &mut expression.kind {
            *callee = target(*callee).unwrap_or(*callee);
        }
    });
}

/// Has each call go to the function that stands for its copy, and says whether any copy is left.
fn merge(
    program: &mut Program,
    copies: &IndexMap<FunctionId, Vec<FunctionId>>,
    merged: &HashMap<FunctionId, FunctionId>,
) -> bool {
    let functions = defined_functions(program);
    functions.iter().for_each(|&own| redirect(program, own, |callee| merged.get(&callee).copied()));
    let mut unused: HashSet<FunctionId> = copies.values().flatten().copied().collect();
    let inside: HashSet<FunctionId> =
        unused.iter().flat_map(|&own| nested_functions(program, own)).collect();
    let mut pending: Vec<FunctionId> =
        functions.iter().copied().filter(|own| !inside.contains(own)).collect();
    let count = unused.len();
    while let Some(caller) = pending.pop() {
        for callee in calls_in(program, caller).into_iter().filter(|callee| unused.remove(callee)) {
            pending.extend(nested_functions(program, callee));
        }
    }
    for function in functions {
        rewrite_blocks(&mut program.functions[function].body, |block| {
            block.retain(|statement| {
                statement.defined_function().is_none_or(|own| !unused.contains(&own))
            });
        });
    }
    unused.len() < count
}
