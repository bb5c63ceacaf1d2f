//! Takes out the tests that every form which reaches them passes, as the last arm of a `match` is.

use std::collections::HashMap;

use crate::facts::survey::defined_functions;
use crate::ir::visit::{rewrite_blocks, rewrite_expressions};
use crate::ir::{Block, ExpressionId, ExpressionKind, Program, Statement, StatementKind};
use crate::passes::shape::prune::{self, keep_comments};

pub(super) fn run(program: &mut Program, certain: &HashMap<ExpressionId, bool>) {
    if certain.is_empty() {
        return;
    }
    for function in defined_functions(program) {
        program.rewrite(function, |program, body| {
            rewrite_blocks(body, |block| {
                block.iter_mut().for_each(|statement| decide(program, certain, statement));
            });
            rewrite_expressions(body, |expression| {
                if let ExpressionKind::If(condition, then, otherwise) = &mut expression.kind
                    && let Some(&truth) = certain.get(&condition.id)
                {
                    let (kept, dropped) = if truth { (then, otherwise) } else { (otherwise, then) };
                    let mut comments = Block::new();
                    keep_comments(program, &[Statement::evaluate(dropped.take())], &mut comments);
                    expression.kind = ExpressionKind::Block(comments, Box::new(kept.take()));
                }
            });
            prune::typed(program, body);
        });
    }
}

fn decide(program: &Program, certain: &HashMap<ExpressionId, bool>, statement: &mut Statement) {
    if let StatementKind::If { condition, then, otherwise } = &mut statement.kind
        && let Some(&truth) = certain.get(&condition.id)
    {
        let (kept, dropped) = if truth { (then, otherwise) } else { (otherwise, then) };
        keep_comments(program, dropped, kept);
        statement.kind = StatementKind::Block(None, std::mem::take(kept));
    }
}
