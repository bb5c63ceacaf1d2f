//! Finds the text parameters that can be `&str`, which spares callers a conversion.

use std::collections::{HashMap, HashSet};

use crate::facts::survey::Survey;
use crate::ir::visit::{Node, Tree};
use crate::ir::{Expression, ExpressionKind, FunctionForm, Program, Type, VariableId};
use crate::library::{Passing, Pattern, Style};

/// The parameters that are only printed, joined, compared or passed on as `&str`. Any other use
/// would have to copy the text to get a `Str` back.
pub(super) fn slice_parameters(program: &Program, survey: &Survey) -> HashSet<VariableId> {
    let mut slices = HashSet::new();
    if !program.conventions.text_is_unicode {
        return slices;
    }
    for function in survey.functions.iter().map(|&id| &program.functions[id]) {
        let mut harmless: HashMap<VariableId, usize> = HashMap::new();
        function.body.for_each(|node| {
            let Node::Expression(expression) = node else { return };
            for operand in slice_operands(expression, &slices, program) {
                operand
                    .as_variable()
                    .into_iter()
                    .for_each(|read| *harmless.entry(read).or_default() += 1);
            }
        });
        let parameters = function.parameters.iter().filter(|_| function.form == FunctionForm::Item);
        slices.extend(parameters.filter(|&&parameter| {
            let facts = survey.facts(parameter);
            program.variables[parameter].ty == Type::Text
                && facts.assignments == 0
                && facts.reads == harmless.get(&parameter).copied().unwrap_or_default()
        }));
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
