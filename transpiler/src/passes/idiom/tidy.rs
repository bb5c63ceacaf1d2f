//! Says in Rust's idiom what a script says in its own. Nothing here changes what the code does.

use super::appending::push_directly;
use crate::facts::survey::Survey;
use crate::ir::visit::{rewrite_blocks, rewrite_expressions};
use crate::ir::{
    Block, Expression, ExpressionKind, Literal, Logic, Operator, Program, Statement, StatementKind,
    Storage, Type,
};
use crate::passes::assigning_branches::{ends_in_assignment, take_assigned_value};

pub(in crate::passes) fn run(program: &mut Program) {
    let survey = Survey::of(program);
    for &function in &survey.functions {
        program.rewrite(function, |program, body| {
            rewrite_expressions(body, simplify_truth);
            rewrite_blocks(body, |block| {
                unwrap_lone_block(block);
                for mut statement in std::mem::take(block) {
                    collapse_nested_if(&mut statement);
                    return_condition(&mut statement);
                    merge_with_declaration(program, &survey, &mut statement, block);
                    push_directly(program, &survey, &mut statement, block);
                    block.push(statement);
                }
            });
        });
    }
}

fn truth(expression: &Expression) -> Option<bool> {
    match expression.kind {
        ExpressionKind::Literal(Literal::Bool(truth)) => Some(truth),
        _ => None,
    }
}

fn unless(keep: bool, condition: Expression) -> Expression {
    let span = condition.span;
    if keep { condition } else { Expression::negation(condition, span).typed(Type::Bool) }
}

/// `x == true` and `if x { true } else { false }` are `x`.
fn simplify_truth(expression: &mut Expression) {
    match &mut expression.kind {
        ExpressionKind::Native(operator @ (Operator::Equal | Operator::NotEqual), operands) => {
            if let Some(position) = operands.iter().position(|operand| truth(operand).is_some()) {
                let keep = truth(&operands[position]) == Some(*operator == Operator::Equal);
                *expression = unless(keep, operands[1 - position].take());
            }
        }
        ExpressionKind::If(condition, then, otherwise) => {
            if let Some((keep, _)) =
                truth(then).zip(truth(otherwise)).filter(|(one, other)| one != other)
            {
                *expression = unless(keep, condition.take());
            }
        }
        _ => {}
    }
}

fn unwrap_lone_block(block: &mut Block) {
    if let [Statement { kind: StatementKind::Block(None, inner), .. }] = block.as_mut_slice() {
        *block = std::mem::take(inner);
    }
}

/// `if a { if b { .. } }` is `if a && b { .. }`.
fn collapse_nested_if(statement: &mut Statement) {
    if let StatementKind::If { condition, then, otherwise } = &mut statement.kind
        && let [
            Statement {
                kind: StatementKind::If { condition: second, then: body, otherwise: inner },
                ..
            },
        ] = then.as_mut_slice()
        && otherwise.is_empty()
        && inner.is_empty()
    {
        let span = condition.span;
        *condition = Expression::logical(Logic::And, condition.take(), second.take(), span)
            .typed(Type::Bool);
        *then = std::mem::take(body);
    }
}

/// `if a { return true } else { return false }` is `return a`, and likewise for an assignment.
fn return_condition(statement: &mut Statement) {
    let StatementKind::If { condition, then, otherwise } = &mut statement.kind else { return };
    let ([then], [otherwise]) = (then.as_slice(), otherwise.as_slice()) else { return };
    let (one, other, variable) = match (&then.kind, &otherwise.kind) {
        (StatementKind::Return(Some(one)), StatementKind::Return(Some(other))) => {
            (one, other, None)
        }
        (StatementKind::Assign(variable, one), StatementKind::Assign(same, other))
            if variable == same =>
        {
            (one, other, Some(*variable))
        }
        _ => return,
    };
    if let Some((keep, _)) = truth(one).zip(truth(other)).filter(|(one, other)| one != other) {
        let value = unless(keep, condition.take());
        statement.kind = match variable {
            Some(variable) => StatementKind::Assign(variable, value),
            None => StatementKind::Return(Some(value)),
        };
    }
}

/// Folds the declaration that ends `before` into the statement, where that is all it is there for.
fn merge_with_declaration(
    program: &Program,
    survey: &Survey,
    statement: &mut Statement,
    before: &mut Block,
) {
    let Some(position) = before.iter().rposition(|earlier| !earlier.is_trivia()) else { return };
    let StatementKind::Let(variable, initial) = &mut before[position].kind else { return };
    let variable = *variable;
    if program.variables[variable].storage != Storage::Local || survey.is_captured(variable) {
        return;
    }
    let is_assigned_here = initial.is_none() && ends_in_assignment(statement, variable);
    match (initial, &mut statement.kind) {
        (Some(initial), StatementKind::Return(Some(value)))
            if value.as_variable() == Some(variable) =>
        {
            *value = initial.take();
        }
        _ if is_assigned_here => {
            let (span, value) =
                (statement.span, take_assigned_value(statement, &program.variables[variable].ty));
            *statement = Statement::declare(variable, Some(value), span);
        }
        _ => return,
    }
    before.remove(position);
}
