//! The inferred type of each variable, at each place where the script names it.

use unicode_ident::is_xid_continue;

use crate::facts::survey::defined_functions;
use crate::ir::visit::{Node, Tree};
use crate::ir::{Program, Variable, VariableId};
use crate::source::{Sources, Span};

/// A variable's name in the script, with what to tell the reader about it.
pub struct Mention {
    /// Where the name is.
    pub span: Span,
    /// Such as `steps: f64`.
    pub note: String,
}

/// Every mention of a variable in an analysed program.
pub fn mentions(program: &Program, sources: &Sources) -> Vec<Mention> {
    let mut places: Vec<(&Variable, Span)> = Vec::new();
    // What forwards to a `fn` has copies of its parameters, with the types of a function value.
    let functions = defined_functions(program).into_iter().map(|id| &program.functions[id]);
    for function in functions.filter(|function| function.forwards_to.is_none()) {
        let declared = |id: VariableId| (&program.variables[id], program.variables[id].span);
        places.extend(function.bindings().map(declared));
        function.body.for_each(|node| {
            let span = match node {
                Node::Statement(statement) => statement.span,
                Node::Expression(expression) => expression.span,
            };
            if let Some(id) = node.mentioned_variable() {
                places.extend([declared(id), (&program.variables[id], span)]);
            }
        });
    }
    let named = places.into_iter().filter(|(variable, _)| !variable.is_temporary);
    let mentions = named.filter_map(|(variable, span)| {
        let span = name_within(span, &variable.name, sources)?;
        Some(Mention { span, note: note(variable, program, sources) })
    });
    mentions.collect()
}

fn note(variable: &Variable, program: &Program, sources: &Sources) -> String {
    let cause = variable.cause.as_ref().map(|cause| {
        let file = &sources[cause.span.file];
        format!(", made dynamic at {}:{}", file.name(), file.line(cause.span.start))
    });
    format!("{}: {}{}", variable.name, variable.ty.display(program), cause.unwrap_or_default())
}

/// The first place in `span` where `name` stands as a whole word.
fn name_within(span: Span, name: &str, sources: &Sources) -> Option<Span> {
    let text = sources.text(span);
    let (offset, _) = text.match_indices(name).find(|&(offset, _)| {
        !text[..offset].ends_with(is_xid_continue)
            && !text[offset + name.len()..].starts_with(is_xid_continue)
    })?;
    let start = span.start as usize + offset;
    Some(Span::new(span.file, start..start + name.len()))
}
