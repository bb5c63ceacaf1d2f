//! Questions about control flow and effects that several passes ask.

use std::collections::HashSet;

use indexmap::IndexSet;

use crate::ir::visit::{Node, Tree};
use crate::ir::{
    Candidate, Expression, ExpressionKind, FunctionId, LabelId, Literal, Program, Statement,
    StatementKind, Storage, Try, Type, VariableId,
};
use crate::library::Pattern;

/// A way to leave a block early, other than an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Jump {
    Break(LabelId),
    Continue(LabelId),
    Return,
}

/// The jumps in a block that lead out of it.
pub(crate) fn escaping_jumps(block: &[Statement]) -> IndexSet<Jump> {
    let mut inner = HashSet::new();
    let mut jumps = IndexSet::new();
    block.for_each(|node| {
        let Node::Statement(statement) = node else { return };
        inner.extend(statement.own_label());
        jumps.extend(match statement.kind {
            StatementKind::Break(label) if !inner.contains(&label) => Some(Jump::Break(label)),
            StatementKind::Continue(label) if !inner.contains(&label) => {
                Some(Jump::Continue(label))
            }
            StatementKind::Return(_) => Some(Jump::Return),
            _ => None,
        });
    });
    jumps
}

/// Whether control can run off the end of a block that has no unreachable statements.
pub(crate) fn can_complete(block: &[Statement]) -> bool {
    block.iter().rfind(|statement| !statement.is_trivia()).is_none_or(statement_can_complete)
}

pub(crate) fn statement_can_complete(statement: &Statement) -> bool {
    let is_left = |body, label| escaping_jumps(body).contains(&Jump::Break(label));
    match &statement.kind {
        StatementKind::Break(_)
        | StatementKind::Continue(_)
        | StatementKind::Return(_)
        | StatementKind::Throw(_) => false,
        StatementKind::Let(_, Some(value))
        | StatementKind::Assign(_, value)
        | StatementKind::Expression(value) => !diverges(value),
        StatementKind::If { then, otherwise, .. } => can_complete(then) || can_complete(otherwise),
        StatementKind::Loop(repeat) => {
            repeat.condition.is_some()
                || is_left(&repeat.body, repeat.label)
                || is_left(&repeat.step, repeat.label)
        }
        StatementKind::Block(label, body) => {
            can_complete(body) || label.is_some_and(|label| is_left(body, label))
        }
        StatementKind::Try(attempt) => {
            let recovers = attempt.catch.as_ref().is_some_and(|catch| can_complete(&catch.body));
            (recovers || can_complete(&attempt.body))
                && attempt.finally.as_deref().is_none_or(can_complete)
        }
        _ => true,
    }
}

/// The parts of a `try` whose closure yields the value that ends its body: the statements before,
/// the variable and the value. The variable is then assigned outside the closure.
pub(crate) fn yielded_by<'tree>(
    program: &Program,
    attempt: &'tree Try,
) -> Option<(&'tree [Statement], VariableId, &'tree Expression)> {
    let (last, before) = attempt.body.split_last()?;
    let StatementKind::Assign(id, value) = &last.kind else { return None };
    let variable = &program.variables[*id];
    let is_plain = attempt.catch.is_some()
        && escaping_jumps(&attempt.body).is_empty()
        && can_complete(&attempt.body);
    (variable.is_result_of_try && variable.storage == Storage::Local && is_plain)
        .then_some((before, *id, value))
}

/// Whether an expression never yields.
pub(crate) fn diverges(expression: &Expression) -> bool {
    match &expression.kind {
        ExpressionKind::Operation(operation, _) => operation.candidates.iter().all(|candidate| {
            matches!(candidate, Candidate::Library(signature) if signature.result == Pattern::Never)
        }),
        ExpressionKind::Block(statements, value) => !can_complete(statements) || diverges(value),
        ExpressionKind::If(_, then, otherwise) => diverges(then) && diverges(otherwise),
        _ => expression.ty == Type::Never,
    }
}

/// Whether evaluating an expression has no effect and cannot fail.
pub(crate) fn is_pure(expression: &Expression) -> bool {
    !expression.any(|node| match node {
        Node::Statement(_) => true,
        Node::Expression(inner) => has_own_effect(inner),
    })
}

/// Whether an expression makes new data of nothing but literals and constants.
pub(crate) fn is_constant_data(program: &Program, expression: &Expression) -> bool {
    !expression.any(|node| {
        let Node::Expression(part) = node else { return true };
        match (&part.kind, &part.ty) {
            (&ExpressionKind::Variable(own, _), _) => {
                !matches!(program.variables[own].storage, Storage::Constant(_))
            }
            (ExpressionKind::Library(_, operands), Type::Named(name, _)) => {
                !operands.is_empty() || !program.conventions.typed_only.contains(name)
            }
            (ExpressionKind::Function(_) | ExpressionKind::Object(_, Some(_)), _) => true,
            _ => has_own_effect(part),
        }
    })
}

/// Whether an expression may have an effect besides those of its operands.
pub(crate) fn has_own_effect(expression: &Expression) -> bool {
    matches!(
        expression.kind,
        ExpressionKind::Operation(..)
            | ExpressionKind::Choose(..)
            | ExpressionKind::Class(..)
            | ExpressionKind::Load(_)
            | ExpressionKind::Call(..)
            | ExpressionKind::CallClosure(_)
            | ExpressionKind::Library(..)
            | ExpressionKind::SetField(..)
    )
}

/// Whether an expression is a list or an object of so many literals that it is best kept as data.
pub(crate) fn is_table(expression: &Expression) -> bool {
    const SMALLEST_TABLE: usize = 500;

    fn size(part: &Expression) -> Option<usize> {
        match &part.kind {
            ExpressionKind::Literal(literal) => {
                (!matches!(literal, Literal::Bytes(_))).then_some(1)
            }
            ExpressionKind::Convert(operand) => size(operand),
            ExpressionKind::List(items, _) => items.iter().map(size).chain([Some(1)]).sum(),
            ExpressionKind::Object(fields, None) => {
                fields.iter().map(|(_, value)| size(value)).chain([Some(1)]).sum()
            }
            _ => None,
        }
    }

    size(expression).is_some_and(|size| size >= SMALLEST_TABLE)
}

/// Whether a piece of the tree reads or assigns a variable, outside the functions that it defines.
pub(crate) fn mentions(tree: &(impl Tree + ?Sized), variable: VariableId) -> bool {
    tree.any(|node| node.mentioned_variable() == Some(variable))
}

/// Whether a function, or one that it defines, reads or assigns a variable.
pub(crate) fn captures(program: &Program, function: FunctionId, variable: VariableId) -> bool {
    program.functions[function].body.any(|node| match node {
        Node::Expression(Expression { kind: ExpressionKind::Function(inner), .. }) => {
            captures(program, *inner, variable)
        }
        _ => node.mentioned_variable() == Some(variable),
    })
}
