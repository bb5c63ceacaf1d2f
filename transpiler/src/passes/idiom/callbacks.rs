//! Makes a loop of a call that only hands each item to a callback.

use crate::facts::survey::defined_functions;
use crate::ir::visit::rewrite_blocks;
use crate::ir::{Expression, ExpressionKind, ForEach, Program, Statement, StatementKind, Type};

pub(in crate::passes) fn run(program: &mut Program) {
    // Inner functions come first, so that their bodies are final when they move.
    for function in defined_functions(program).into_iter().rev() {
        program.rewrite(function, |program, body| {
            rewrite_blocks(body, |block| {
                for statement in block {
                    if let Some(each) = as_loop(program, statement) {
                        statement.kind = StatementKind::ForEach(each);
                    }
                }
            });
        });
    }
}

fn as_loop(program: &mut Program, statement: &mut Statement) -> Option<ForEach> {
    let StatementKind::Expression(Expression {
        kind: ExpressionKind::Library(called, operands),
        span,
        ..
    }) = &mut statement.kind
    else {
        return None;
    };
    let (_, items) =
        program.conventions.loop_function.filter(|(each, _)| each.name == called.name)?;
    let [list, Expression { kind: ExpressionKind::Function(callback), .. }] =
        operands.as_mut_slice()
    else {
        return None;
    };
    let (&[variable], Type::Named(_, element)) =
        (program.functions[*callback].parameters.as_slice(), &list.ty)
    else {
        return None;
    };
    let ty = Type::Iterator { item: Box::new(element.first()?.clone()), throws: false };
    let iterable =
        Expression::new(ExpressionKind::Library(items, vec![list.take()]), *span).typed(ty);

    let label = program.add_label(None);
    let mut body = std::mem::take(&mut program.functions[*callback].body);
    drop_last_return(&mut body);
    rewrite_blocks(&mut body, |block| {
        for statement in
            block.iter_mut().filter(|statement| matches!(statement.kind, StatementKind::Return(_)))
        {
            statement.kind = StatementKind::Continue(label);
        }
    });
    Some(ForEach { label, variable, index: None, iterable, body })
}

fn drop_last_return(block: &mut Vec<Statement>) {
    let Some(last) = block.iter().rposition(|statement| !statement.is_trivia()) else { return };
    match &mut block[last].kind {
        StatementKind::Return(_) => _ = block.remove(last),
        StatementKind::If { then, otherwise, .. } => {
            drop_last_return(then);
            drop_last_return(otherwise);
        }
        _ => {}
    }
}
