//! Reads `if a { x = 1 } else { x = 2 }` as `x = if a { 1 } else { 2 }`.

use crate::facts::control::{can_complete, mentions};
use crate::ir::visit::{Node, Tree};
use crate::ir::{Block, Expression, Statement, StatementKind, Type, VariableId};

/// The variable that the first way through a statement ends by assigning.
pub(in crate::passes) fn last_assigned(statement: &Statement) -> Option<VariableId> {
    match &statement.kind {
        StatementKind::Assign(variable, _) => Some(*variable),
        StatementKind::If { then, otherwise, .. } => {
            let arm = if can_complete(then) { then } else { otherwise };
            last_assigned(arm.iter().rfind(|inner| !inner.is_trivia())?)
        }
        _ => None,
    }
}

/// Whether every way through a statement mentions a variable just once, to assign it at the end.
pub(in crate::passes) fn ends_in_assignment(statement: &Statement, variable: VariableId) -> bool {
    let arm = |block: &[Statement]| match block.iter().rposition(|inner| !inner.is_trivia()) {
        _ if !can_complete(block) => !mentions(block, variable),
        Some(last) => {
            !mentions(&block[..last], variable) && ends_in_assignment(&block[last], variable)
        }
        None => false,
    };
    match &statement.kind {
        StatementKind::Assign(assigned, value) => {
            *assigned == variable && !mentions(value, variable)
        }
        StatementKind::If { condition, then, otherwise } => {
            !condition.any(|node| matches!(node, Node::Statement(_)))
                && !mentions(condition, variable)
                && arm(then)
                && arm(otherwise)
        }
        _ => false,
    }
}

/// The value of a statement that ends in an assignment. The caller replaces the statement.
pub(in crate::passes) fn take_assigned_value(statement: &mut Statement, ty: &Type) -> Expression {
    let placeholder = Statement::new(StatementKind::BlankLine, statement.span);
    assigned_value(vec![std::mem::replace(statement, placeholder)], ty)
}

/// A block that ends in an assignment, as the value that it assigns.
fn assigned_value(mut block: Block, ty: &Type) -> Expression {
    let span = block.first().map(|first| first.span).unwrap_or_default();
    let last =
        block.iter().rposition(|statement| !statement.is_trivia()).filter(|_| can_complete(&block));
    let value = match last.map(|last| block.remove(last).kind) {
        Some(StatementKind::Assign(_, value)) => value,
        Some(StatementKind::If { condition, then, otherwise }) => Expression::conditional(
            condition,
            assigned_value(then, ty),
            assigned_value(otherwise, ty),
            span,
        )
        .typed(ty.clone()),
        _ => Expression::absent(span).typed(Type::Unit),
    };
    value.after(block).typed(ty.clone())
}
