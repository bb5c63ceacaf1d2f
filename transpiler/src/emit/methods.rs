//! Finds the parameters that can borrow a struct without its `Gc`, and so the functions that can be
//! Rust methods.

use std::collections::{HashMap, HashSet};

use crate::facts::survey::Survey;
use crate::ir::visit::{Node, Tree};
use crate::ir::{
    Expression, ExpressionKind, FunctionForm, FunctionId, Program, RecordId, VariableId,
};

/// The parameters that are `&T`. One that is stored, compared or returned needs the `Gc`.
pub(super) fn bare_parameters(program: &Program, survey: &Survey) -> HashSet<VariableId> {
    let mut borrows: HashMap<VariableId, usize> = HashMap::new();
    // For each parameter, the variables that are passed to it.
    let mut lenders: HashMap<VariableId, Vec<VariableId>> = HashMap::new();
    for &function in &survey.functions {
        let mut borrow = |operand: &Expression| {
            let variable = operand.as_variable().filter(|_| operand.ty.as_record().is_some())?;
            *borrows.entry(variable).or_default() +=
                usize::from(survey.is_only_lent_to(program, variable, function));
            Some(variable)
        };
        program.functions[function].body.for_each(|node| {
            let Node::Expression(Expression { kind, .. }) = node else { return };
            match kind {
                ExpressionKind::Field(record, _)
                | ExpressionKind::SetField(record, ..)
                | ExpressionKind::Is(record, _) => _ = borrow(record),
                ExpressionKind::Call(callee, operands) => {
                    for (parameter, operand) in program.functions[*callee].bindings().zip(operands)
                    {
                        lenders.entry(parameter).or_default().extend(borrow(operand));
                    }
                }
                _ => {}
            }
        });
    }
    let items = survey.functions.iter().map(|&id| &program.functions[id]);
    let parameters = items
        .filter(|own| own.form == FunctionForm::Item && !own.is_exported)
        .flat_map(|own| own.bindings());
    let (mut bare, mut whole): (HashSet<VariableId>, HashSet<VariableId>) =
        parameters.partition(|&own| {
            let facts = survey.facts(own);
            program.variables[own].ty.as_record().is_some()
                && facts.assignments == 0
                && facts.reads == borrows.get(&own).copied().unwrap_or_default()
        });
    let exports =
        survey.functions.iter().map(|&id| &program.functions[id]).filter(|own| own.is_exported);
    whole.extend(exports.flat_map(|own| own.bindings()));
    while !whole.is_empty() {
        let passed = whole.iter().flat_map(|own| lenders.get(own)).flatten();
        whole = passed.copied().filter(|own| bare.remove(own)).collect();
    }
    bare
}

/// The constructors, and the methods that can take `&self`, with their structs.
pub(super) fn find(
    program: &Program,
    survey: &Survey,
    bare: &HashSet<VariableId>,
) -> HashMap<FunctionId, RecordId> {
    let owner = |id: FunctionId| {
        let function = &program.functions[id];
        let record = match function.receiver {
            Some(receiver) => {
                let (record, facts) =
                    (program.variables[receiver].ty.as_record()?, survey.facts(receiver));
                let is_copied = program.records[record].is_plain
                    && facts.assignments == 0
                    && facts
                        .users
                        .iter()
                        .all(|&user| survey.is_only_lent_to(program, receiver, user));
                (is_copied || bare.contains(&receiver)).then_some(record)?
            }
            None => function.result.as_record().filter(|_| function.is_constructor)?,
        };
        let is_beside = program.records[record].module == survey.definition(id).module;
        (function.method_name.is_some() && is_beside).then_some((id, record))
    };
    survey.functions.iter().copied().filter_map(owner).collect()
}
