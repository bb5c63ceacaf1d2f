//! Warns of a member that a value plainly lacks: the value is a literal, or a variable that is only
//! ever given one.

use std::collections::HashMap;

use crate::diagnostic::Diagnostic;
use crate::ir::visit::{Node, Tree};
use crate::ir::{Expression, ExpressionKind, Literal, Program, StatementKind, VariableId};

/// The types whose members a script cannot add to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Closed {
    List,
    Text,
    Number,
}

/// Why a type has no such member.
pub(crate) struct Lack {
    /// The type as the dialect calls it, with its article.
    pub owner: &'static str,
    pub help: Option<String>,
}

/// A warning for each use of a member that `lack` says is missing.
pub(crate) fn missing_members(
    program: &Program,
    lack: impl Fn(Closed, &str) -> Option<Lack>,
) -> Vec<Diagnostic> {
    let (variables, mut warnings) = (closed_variables(program), Vec::new());
    for_each_node(program, |node| {
        if let Node::Expression(Expression { kind: ExpressionKind::Operation(_, operands), .. }) =
            node
            && let [owner, Expression { kind: ExpressionKind::Key(name), span, .. }, ..] =
                &operands[..]
            && let Some(ty) = type_of(owner).or_else(|| *variables.get(&owner.as_variable()?)?)
            && let Some(Lack { owner, help }) = lack(ty, name)
        {
            let warning = Diagnostic::warning(*span, format!("{owner} has no member `{name}`"));
            warnings.push(help.into_iter().fold(warning, Diagnostic::with_help));
        }
    });
    warnings
}

/// The known name that `name` is most likely a slip for.
pub(crate) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let distances = known.map(|other| (strsim::osa_distance(name, other), other));
    distances
        .min()
        .filter(|&(distance, _)| distance <= name.len().div_ceil(3))
        .map(|(_, other)| other)
}

/// For each declared variable that is given a value, the type that all of its values have.
fn closed_variables(program: &Program) -> HashMap<VariableId, Option<Closed>> {
    let (mut declared, mut types) = (Vec::new(), HashMap::new());
    for_each_node(program, |node| {
        let Node::Statement(statement) = node else { return };
        if let StatementKind::Let(variable, _) = statement.kind {
            declared.push(variable);
        }
        if let StatementKind::Let(variable, Some(value)) | StatementKind::Assign(variable, value) =
            &statement.kind
        {
            let ty = type_of(value);
            let known = types.entry(*variable).or_insert(ty);
            *known = ty.filter(|_| *known == ty);
        }
    });
    declared.iter().filter_map(|variable| types.remove_entry(variable)).collect()
}

fn type_of(value: &Expression) -> Option<Closed> {
    match value.kind {
        ExpressionKind::List(..) => Some(Closed::List),
        ExpressionKind::Literal(Literal::Text(_)) | ExpressionKind::Concat(_) => Some(Closed::Text),
        ExpressionKind::Literal(Literal::Float(_)) => Some(Closed::Number),
        _ => None,
    }
}

fn for_each_node(program: &Program, mut action: impl FnMut(Node<'_>)) {
    program.functions.values().for_each(|function| function.body.for_each(&mut action));
}
