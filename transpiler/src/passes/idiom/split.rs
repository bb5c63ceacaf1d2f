//! Splits a very long top level into parts.
//!
//! The time that rustc takes grows much faster than the length of a function, above all when many
//! values are alive in it. A variable that more than one part uses becomes a static.

use std::collections::HashMap;

use crate::facts::control::{can_complete, escaping_jumps};
use crate::facts::survey::Survey;
use crate::ir::visit::{Node, Tree};
use crate::ir::{
    Block, Expression, ExpressionKind, Function, FunctionForm, ModuleId, Program, Statement,
    StatementKind, Storage, Type, VariableId,
};

/// A top level of more nodes than this is split. It is some hundreds of lines of a script.
const LONGEST_WHOLE: usize = 2500;
const LONGEST_PART: usize = 400;

pub(in crate::passes) fn run(program: &mut Program) {
    let survey = Survey::of(program);
    let bodies: Vec<_> = program.modules.iter().map(|(id, module)| (id, module.body)).collect();
    for (module, body) in bodies {
        if size(program, &program.functions[body].body) > LONGEST_WHOLE {
            program.rewrite(body, |program, body| {
                let runs = runs(program, std::mem::take(body));
                share_variables(program, &survey, module, &runs);
                *body = outline(program, module, runs);
            });
        }
    }
}

fn size(program: &Program, block: &[Statement]) -> usize {
    let mut size = 0;
    block.for_each(|node| {
        size += match node {
            Node::Statement(statement) => usize::from(!statement.is_trivia()),
            Node::Expression(_) => 1,
        };
        if let Node::Expression(Expression { kind: ExpressionKind::Function(id), .. }) = node
            && matches!(program.functions[*id].form, FunctionForm::Callback { .. })
        {
            size += self::size(program, &program.functions[*id].body);
        }
    });
    size
}

/// Consecutive statements that become one part, or that stay where they are.
struct Run {
    statements: Block,
    size: usize,
    can_move: bool,
}

fn runs(program: &Program, body: Block) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    let mut trivia = Block::new();
    for statement in body {
        let is_trailing =
            matches!(&statement.kind, StatementKind::Comment(comment) if comment.is_trailing);
        if statement.is_trivia() {
            match runs.last_mut().filter(|_| is_trailing && trivia.is_empty()) {
                Some(run) => run.statements.push(statement),
                None => trivia.push(statement),
            }
            continue;
        }
        let alone = std::slice::from_ref(&statement);
        let (size, can_move) =
            (size(program, alone), escaping_jumps(alone).is_empty() && can_complete(alone));
        trivia.push(statement);
        match runs.last_mut() {
            Some(run) if run.can_move == can_move && run.size + size <= LONGEST_PART => {
                run.size += size;
                run.statements.append(&mut trivia);
            }
            _ => runs.push(Run { statements: std::mem::take(&mut trivia), size, can_move }),
        }
    }
    runs.push(Run { statements: trivia, size: 0, can_move: false });
    runs
}

fn share_variables(program: &mut Program, survey: &Survey, module: ModuleId, runs: &[Run]) {
    let mut homes: HashMap<VariableId, usize> = HashMap::new();
    for (index, run) in runs.iter().enumerate() {
        let mut mentioned = Vec::new();
        run.statements.for_each(|node| match node {
            Node::Expression(Expression { kind: ExpressionKind::Function(id), .. }) => {
                mentioned.extend(&survey.definition(*id).free);
            }
            Node::Statement(statement) => {
                mentioned.extend(statement.declared_variable().or(node.mentioned_variable()))
            }
            Node::Expression(_) => mentioned.extend(node.mentioned_variable()),
        });
        for id in mentioned {
            let variable = &mut program.variables[id];
            if *homes.entry(id).or_insert(index) != index && variable.storage == Storage::Local {
                variable.storage = Storage::Global(module);
            }
            // What it would borrow from may be a static now.
            variable.is_reference = false;
        }
    }
}

fn outline(program: &mut Program, module: ModuleId, runs: Vec<Run>) -> Block {
    let mut body = Block::new();
    let mut parts = 0;
    for Run { mut statements, can_move, .. } in runs {
        let Some(span) = statements.last().map(|last| last.span).filter(|_| can_move) else {
            body.append(&mut statements);
            continue;
        };
        parts += 1;
        statements.push(Statement::new(StatementKind::Return(None), span));
        let id = program.functions.alloc(Function {
            name: Some(format!("part_{parts}")),
            span,
            body: statements,
            form: FunctionForm::Item,
            module: Some(module),
            result: Type::Unit,
            is_part: true,
            ..Function::default()
        });
        for kind in [ExpressionKind::Function(id), ExpressionKind::Call(id, Vec::new())] {
            body.push(Statement::evaluate(Expression::new(kind, span).typed(Type::Unit)));
        }
    }
    body
}
