//! Finds the text parameters that can be `&str`, which spares callers a conversion.

use std::collections::{HashMap, HashSet};

use crate::facts::survey::Survey;
use crate::ir::visit::{Node, Tree};
use crate::ir::{
    Expression, ExpressionKind, FunctionForm, Literal, Program, Storage, Type, VariableId,
};
use crate::library::{Passing, Pattern, Style};

/// A parameter that is only printed, joined, compared or passed on as `&str` can be one if all text
/// is Unicode. So can any that is only ever given literals, since the function can make the `Str`.
pub(super) fn slice_parameters(program: &Program, survey: &Survey) -> HashSet<VariableId> {
    let mut arguments: HashMap<VariableId, Vec<Option<VariableId>>> = HashMap::new();
    for &function in &survey.functions {
        program.functions[function].body.for_each(|node| {
            let Node::Expression(Expression {
                kind: ExpressionKind::Call(callee, operands), ..
            }) = node
            else {
                return;
            };
            for (parameter, operand) in program.functions[*callee].bindings().zip(operands) {
                let is_literal = matches!(operand.as_literal(), Some(Literal::Text(_)));
                arguments
                    .entry(parameter)
                    .or_default()
                    .extend((!is_literal).then(|| operand.as_variable()));
            }
        });
    }
    let mut slices = HashSet::new();
    // The second round is for what passes a parameter on to a function that is defined later.
    for &id in survey.functions.iter().chain(&survey.functions) {
        let function = &program.functions[id];
        let is_text = |&&own: &&VariableId| {
            program.variables[own].ty == Type::Text && function.form == FunctionForm::Item
        };
        for &parameter in function.parameters.iter().filter(is_text) {
            let (mut harmless, mut has_loop) = (0, false);
            function.body.for_each(|node| match node {
                Node::Statement(statement) => has_loop |= statement.own_label().is_some(),
                Node::Expression(expression) => {
                    let operands = slice_operands(expression, &slices, program).into_iter();
                    harmless += operands.filter(|own| own.as_variable() == Some(parameter)).count();
                }
            });
            let facts = survey.facts(parameter);
            let is_slice = |own: &Option<VariableId>| {
                own.is_some_and(|own| {
                    slices.contains(&own)
                        || matches!(program.variables[own].storage, Storage::Constant(_))
                })
            };
            let gets_slices = !function.is_exported
                && arguments.get(&parameter).is_some_and(|own| own.iter().all(is_slice));
            let can_be = match facts.reads - harmless {
                0 => gets_slices || program.conventions.text_is_unicode,
                1 => gets_slices && !has_loop,
                _ => false,
            };
            if can_be && facts.assignments == 0 && !survey.is_captured(parameter) {
                slices.insert(parameter);
            }
        }
    }
    slices
}

fn slice_operands<'tree>(
    expression: &'tree Expression,
    slices: &HashSet<VariableId>,
    program: &Program,
) -> Vec<&'tree Expression> {
    match &expression.kind {
        ExpressionKind::Concat(operands) if operands.len() > 1 => operands.iter().collect(),
        ExpressionKind::Native(_, operands) => operands.iter().collect(),
        ExpressionKind::Call(function, operands) => {
            let passed = program.functions[*function].bindings().zip(operands);
            passed
                .filter(|(parameter, _)| slices.contains(parameter))
                .map(|(_, operand)| operand)
                .collect()
        }
        ExpressionKind::Library(signature, operands) => {
            let is_output = signature.style == Style::Function && signature.result == Pattern::Unit;
            let takes_slice = |position: usize| {
                signature.parameter_for(position).is_some_and(|parameter| match parameter.passing {
                    Passing::StringSlice => true,
                    Passing::Operand | Passing::Convertible => is_output,
                    Passing::Borrowed => parameter.pattern == Pattern::Any && parameter.is_variadic,
                    Passing::Owned => false,
                })
            };
            operands
                .iter()
                .enumerate()
                .filter(|&(position, _)| takes_slice(position))
                .map(|(_, operand)| operand)
                .collect()
        }
        _ => Vec::new(),
    }
}
