//! Turns `Label` and `Goto` into labelled blocks and loops.
//!
//! A `Goto` names a `Label` of its own block or of one around it. So each block with labels is
//! handled alone, inner ones first: `graph` cuts it into nodes, `layout` nests those, and `rebuild`
//! makes statements of them again.
//!
//! ```text
//! again:                         'again: loop {
//! work();                            work();
//! if more { goto again }     =>      if more { continue 'again }
//! if quiet { goto done }             break
//! report();                      }
//! done:                          'done: { if quiet { break 'done }  report() }
//! ```
//!
//! Only a cycle with several entries needs more: a variable that says which entry is next.

mod graph;
mod layout;
mod rebuild;

use self::graph::Graph;
use crate::ir::visit::rewrite_blocks;
use crate::ir::{Block, ExpressionKind, FunctionForm, Program, StatementKind};

/// Leaves no `Label` and no `Goto` in the program.
pub(in crate::passes) fn structure(program: &mut Program) {
    let functions: Vec<_> = program.functions.iter().map(|(id, _)| id).collect();
    for function in functions {
        program.rewrite(function, |program, body| {
            let is_module = program.functions[function].form == FunctionForm::ModuleBody;
            let definitions =
                (is_module && has_labels(body)).then(|| take_definitions(program, body));
            rewrite_blocks(body, |block| structure_block(program, block));
            body.splice(..0, definitions.into_iter().flatten());
        });
    }
}

fn has_labels(block: &Block) -> bool {
    block.iter().any(|statement| matches!(statement.kind, StatementKind::Label(_)))
}

/// Takes out what must stay at a module's top level: its named functions with their comments, and
/// the variables that were hoisted for their sake.
fn take_definitions(program: &Program, body: &mut Block) -> Block {
    let hoisted = body
        .iter()
        .take_while(|statement| matches!(statement.kind, StatementKind::Let(_, None)))
        .count();
    let mut definitions: Block = body.drain(..hoisted).collect();
    for statement in std::mem::take(body) {
        if let StatementKind::Let(_, Some(value)) = &statement.kind
            && let ExpressionKind::Function(function) = value.kind
            && program.functions[function].name.is_some()
        {
            let code = body.iter().rposition(|earlier| !earlier.is_trivia());
            definitions.extend(body.drain(code.map_or(0, |last| last + 1)..).chain([statement]));
        } else {
            body.push(statement);
        }
    }
    definitions
}

fn structure_block(program: &mut Program, block: &mut Block) {
    if has_labels(block) {
        let graph = Graph::of(std::mem::take(block));
        let pieces = layout::arrange(&graph);
        *block = rebuild::statements(program, graph, &pieces);
    }
}
