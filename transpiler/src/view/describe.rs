//! What inference found, for people to read.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Write;

use crate::facts::survey::Survey;
use crate::ir::{Cause, FunctionId, Program, Variable};
use crate::source::{Sources, Span};

/// One line for each of the script's variables, which says for a dynamic one where it became so.
/// The causes follow, the costliest first.
pub(crate) fn describe_types(program: &Program, sources: &Sources) -> String {
    let place = |span: Span| {
        format!("{}:{}", sources[span.file].name(), sources[span.file].line(span.start))
    };
    let variables = own_variables(program);
    let mut text = String::new();
    for variable in &variables {
        let ty = variable.ty.display(program);
        _ = write!(text, "{}: {}: {ty}", place(variable.span), variable.name);
        if let Some(cause) = &variable.cause {
            _ = write!(text, ", made dynamic at {}", place(cause.span));
        }
        text.push('\n');
    }
    let costs = ranked_causes(&variables);
    text.push_str(if costs.is_empty() {
        ""
    } else {
        "\nWhat makes variables dynamic, and how many:\n"
    });
    for (cause, count) in costs {
        _ = writeln!(text, "{count:6}  {}  {}", place(cause.span), cause.reason);
    }
    text
}

/// The variables that the script names, in the order of its text.
pub(super) fn own_variables(program: &Program) -> Vec<&Variable> {
    let survey = Survey::of(program);
    let is_own = |owner: FunctionId| program.functions[owner].forwards_to.is_none();
    let mut variables: Vec<_> = survey
        .variables()
        .filter(|(_, facts)| facts.owner.is_some_and(is_own))
        .map(|(id, _)| &program.variables[id])
        .filter(|variable| !variable.is_temporary)
        .collect();
    variables.sort_by_key(|variable| variable.span);
    variables
}

/// Each cause with the number of variables that it makes dynamic, the costliest first.
pub(super) fn ranked_causes<'a>(variables: &[&'a Variable]) -> Vec<(&'a Cause, usize)> {
    let mut costs: BTreeMap<&Cause, usize> = BTreeMap::new();
    for cause in variables.iter().filter_map(|variable| variable.cause.as_ref()) {
        *costs.entry(cause).or_default() += 1;
    }
    let mut costs = Vec::from_iter(costs);
    costs.sort_by_key(|&(_, count)| Reverse(count));
    costs
}
