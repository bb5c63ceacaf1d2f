//! Removes statements that cannot be reached, which rustc would warn about.

use crate::facts::control::{Jump, can_complete, diverges, escaping_jumps, statement_can_complete};
use crate::facts::survey::defined_functions;
use crate::ir::visit::{Node, Tree, rewrite_blocks};
use crate::ir::{
    Block, Expression, ExpressionKind, FunctionForm, Program, Statement, StatementKind, Storage,
    Type,
};
use crate::passes::Stage;

pub(in crate::passes) fn untyped(program: &mut Program, body: &mut Block) {
    run(program, body, Stage::Untyped);
}

pub(in crate::passes) fn typed(program: &mut Program, body: &mut Block) {
    run(program, body, Stage::Typed);
}

fn run(program: &Program, body: &mut Block, stage: Stage) {
    rewrite_blocks(body, |block| {
        let mut is_reachable = true;
        for mut statement in std::mem::take(block) {
            if is_self_assignment(&statement) {
                continue;
            }
            if is_reachable {
                if matches!(&statement.kind, StatementKind::Let(_, Some(value)) if diverges(value))
                {
                    block.extend(bare_declaration(program, &statement, stage));
                }
                simplify(&mut statement);
                is_reachable = statement_can_complete(&statement);
                block.push(statement);
            } else {
                salvage(program, statement, block, stage);
            }
        }
    });
}

fn is_self_assignment(statement: &Statement) -> bool {
    matches!(&statement.kind, StatementKind::Assign(target, value) if value.as_variable() == Some(*target))
}

fn simplify(statement: &mut Statement) {
    match &mut statement.kind {
        StatementKind::Let(_, Some(value))
        | StatementKind::Assign(_, value)
        | StatementKind::Return(Some(value))
        | StatementKind::Throw(value)
            if diverges(value) =>
        {
            *statement = Statement::evaluate(value.take());
        }
        StatementKind::Loop(repeat)
            if !repeat.step.is_empty()
                && !can_complete(&repeat.body)
                && !escaping_jumps(&repeat.body).contains(&Jump::Continue(repeat.label)) =>
        {
            repeat.step.retain(Statement::is_trivia);
        }
        StatementKind::Block(label, body) => {
            *label = label.filter(|&label| escaping_jumps(body).contains(&Jump::Break(label)));
        }
        _ => {}
    }
}

/// Keeps what matters of an unreachable statement: its comments, a function that earlier code may
/// call, and a variable that such a function may use. These go ahead of the block's last statement.
fn salvage(program: &Program, statement: Statement, block: &mut Block, stage: Stage) {
    let is_definition = match &statement.kind {
        StatementKind::Let(_, Some(value)) => {
            stage == Stage::Untyped && matches!(value.kind, ExpressionKind::Function(_))
        }
        StatementKind::Expression(Expression { kind: ExpressionKind::Function(id), .. }) => {
            program.functions[*id].form == FunctionForm::Item
        }
        _ => false,
    };
    let kept = if is_definition {
        Some(statement)
    } else {
        keep_comments(program, std::slice::from_ref(&statement), block);
        bare_declaration(program, &statement, stage)
    };
    let end = block.iter().rposition(|statement| !statement.is_trivia()).unwrap_or_default();
    block.splice(end..end, kept);
}

/// A `Let` without its value, if a function may still mention the variable.
fn bare_declaration(program: &Program, statement: &Statement, stage: Stage) -> Option<Statement> {
    let StatementKind::Let(variable, _) = statement.kind else { return None };
    let may_be_used =
        stage == Stage::Untyped || program.variables[variable].storage != Storage::Local;
    may_be_used.then(|| Statement::declare(variable, None, statement.span))
}

/// Copies the comments of code that is being dropped to the end of `block`.
pub(in crate::passes) fn keep_comments(
    program: &Program,
    dropped: &[Statement],
    block: &mut Block,
) {
    dropped.for_each(|node| match node {
        Node::Statement(inner) if inner.is_trivia() => block.push(inner.clone()),
        Node::Expression(Expression { kind: ExpressionKind::Function(id), .. }) => {
            keep_comments(program, &program.functions[*id].body, block);
        }
        _ => {}
    });
}

/// Ends each function that can run off its end with a `Return`, and gives every `Return` a value.
pub(in crate::passes) fn make_returns_explicit(program: &mut Program) {
    for id in defined_functions(program) {
        let function = &mut program.functions[id];
        let mut end = function.span;
        end.start = end.end.saturating_sub(1).max(end.start);
        if can_complete(&function.body) {
            function.body.push(Statement::new(StatementKind::Return(None), end));
        }
        let default = function.declared_result.clone().filter(|ty| *ty != Type::Unit);
        rewrite_blocks(&mut function.body, |block| {
            for statement in block {
                if let StatementKind::Return(value @ None) = &mut statement.kind {
                    *value = Some(Expression::initial(default.clone(), statement.span));
                }
            }
        });
    }
}
