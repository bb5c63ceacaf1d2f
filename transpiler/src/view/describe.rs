//! What inference found, for people to read.

use std::fmt::Write;

use crate::facts::survey::Survey;
use crate::ir::{FunctionId, Program, Type};
use crate::source::{Sources, Span};

/// One line for each of the script's variables, which says for a dynamic one what made it so.
pub(crate) fn describe_types(program: &Program, sources: &Sources) -> String {
    let place = |span: Span| {
        format!("{}:{}", sources[span.file].name(), sources[span.file].line(span.start))
    };
    let survey = Survey::of(program);
    let is_own = |owner: FunctionId| program.functions[owner].forwards_to.is_none();
    let mut variables: Vec<_> = survey
        .variables()
        .filter(|(_, facts)| facts.owner.is_some_and(is_own))
        .map(|(id, _)| &program.variables[id])
        .filter(|variable| !variable.is_temporary)
        .collect();
    variables.sort_by_key(|variable| variable.span);

    let mut text = String::new();
    for variable in variables {
        let ty = variable.ty.display(program);
        let reason = match (&variable.ty, variable.dynamic_since, &variable.declared_type) {
            (Type::Dynamic, _, Some(_)) => ", as declared".to_owned(),
            (Type::Dynamic, Some(span), None) => format!(", made dynamic at {}", place(span)),
            (Type::Dynamic, None, None) => {
                format!(", since nothing at {} or later gives it a type", place(variable.span))
            }
            _ => String::new(),
        };
        _ = writeln!(text, "{}: {}: {ty}{reason}", place(variable.span), variable.name);
    }
    text
}
