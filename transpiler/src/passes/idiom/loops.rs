//! Spells three-part loops in Rust, which has none.
//!
//! A loop that counts up to a fixed end becomes a `ForEach` over a range. Any other gets its step
//! at the end of its body and ahead of each `Continue`.

use crate::facts::control::{Jump, escaping_jumps, is_pure, mentions};
use crate::facts::survey::Survey;
use crate::ir::visit::{Node, Tree, rewrite_blocks};
use crate::ir::{
    Block, Expression, ExpressionKind, ForEach, LabelId, Literal, Loop, Operator, Program, Range,
    Statement, StatementKind, Storage, Type, VariableId,
};

pub(in crate::passes) fn run(program: &mut Program) {
    let survey = Survey::of(program);
    for &function in &survey.functions {
        program.rewrite(function, |program, body| {
            rewrite_blocks(body, |block| {
                for mut statement in std::mem::take(block) {
                    if let StatementKind::Loop(repeat) = &mut statement.kind {
                        match counting_loop(program, &survey, block, repeat) {
                            Some(each) => statement.kind = StatementKind::ForEach(each),
                            None => merge_step(program, repeat),
                        }
                    }
                    block.push(statement);
                }
            });
            rewrite_blocks(body, unwrap_lone_loops);
        });
    }
}

/// Takes the loop and the declaration of its counter, which ends `before`, if the loop counts.
fn counting_loop(
    program: &Program,
    survey: &Survey,
    before: &mut Block,
    repeat: &mut Loop,
) -> Option<ForEach> {
    let declaration = before.iter().rposition(|statement| !statement.is_trivia())?;
    let StatementKind::Let(counter, Some(start)) = &before[declaration].kind else { return None };
    let counter = *counter;
    let condition = repeat.condition.as_ref()?;
    let (comparison, end) = applied_to(counter, condition)?;
    let step = step_size(counter, &repeat.step)?;

    let mut reads = 0;
    repeat.body.for_each(|node| reads += usize::from(node.mentioned_variable() == Some(counter)));
    let facts = survey.facts(counter);
    // The header reads the counter twice; any other read outside the body would miss its last value.
    let counts = matches!(comparison, Operator::Less | Operator::LessOrEqual)
        && program.variables[counter].storage == Storage::Local
        && facts.assignments == 1
        && facts.reads == reads + 2 + reads_in_closures(program, &repeat.body, counter);
    let walks =
        comparison == Operator::Less && step == 1.0 && start.as_literal() == Some(&Literal::Int(0));
    if let Some(list) = measured(end).filter(|own| {
        counts && walks && own.ty != Type::Text && is_invariant(program, survey, own, repeat)
    }) {
        let list = list.clone();
        before.remove(declaration);
        return Some(walk(program, list, counter, take_body(repeat), repeat.label));
    }
    // Text never changes, and so neither does its length.
    let limit = measured(end).filter(|own| own.ty == Type::Text).unwrap_or(end);
    if !counts || !is_invariant(program, survey, limit, repeat) {
        return None;
    }
    let range = Range {
        start: start.clone(),
        end: end.clone(),
        is_inclusive: comparison == Operator::LessOrEqual,
        step: (step != 1.0).then_some(step),
    };
    let ty = Type::Iterator { item: Box::new(start.ty.clone()), throws: false };
    let iterable =
        Expression::new(ExpressionKind::Range(Box::new(range)), condition.span).typed(ty);
    before.remove(declaration);
    Some(ForEach {
        label: repeat.label,
        variable: counter,
        index: None,
        iterable,
        body: take_body(repeat),
    })
}

fn take_body(repeat: &mut Loop) -> Block {
    let mut body = std::mem::take(&mut repeat.body);
    body.extend(repeat.step.drain(..).filter(Statement::is_trivia));
    body
}

/// The list or the text whose length an expression is.
fn measured(length: &Expression) -> Option<&Expression> {
    let ExpressionKind::Library(function, operands) = &length.kind else { return None };
    operands.first().filter(|_| function.is_length())
}

/// A loop over a list's items, if the body starts by taking one, and otherwise over its indexes.
fn walk(
    program: &Program,
    list: Expression,
    counter: VariableId,
    mut body: Block,
    label: LabelId,
) -> ForEach {
    let is_item = |value: &Expression| {
        matches!(&value.kind, ExpressionKind::Library(function, operands) if function.name == "List::nth"
            && operands[0].as_variable().is_some_and(|own| list.as_variable() == Some(own))
            && operands[1].as_variable() == Some(counter))
    };
    let (variable, index, method, item) = match body.first().map(|first| &first.kind) {
        Some(StatementKind::Let(item, Some(value))) if is_item(value) => {
            let (item, ty) = (*item, value.ty.clone());
            body.remove(0);
            let is_read =
                mentions(&body[..], counter) || reads_in_closures(program, &body, counter) > 0;
            (item, is_read.then_some(counter), "List::items", ty)
        }
        _ => (counter, None, "List::indexes", Type::Int),
    };
    let (span, method) = (list.span, program.conventions.library.function(method));
    let ty = Type::Iterator { item: Box::new(item), throws: false };
    let iterable = Expression::new(ExpressionKind::Library(method, vec![list]), span).typed(ty);
    ForEach { label, variable, index, iterable, body }
}

fn reads_in_closures(program: &Program, code: &[Statement], variable: VariableId) -> usize {
    let mut reads = 0;
    code.for_each(|node| {
        if let Node::Expression(Expression { kind: ExpressionKind::Function(function), .. }) = node
            && program.functions[*function].captures.contains(&variable)
        {
            let body = &program.functions[*function].body;
            body.for_each(|node| reads += usize::from(node.mentioned_variable() == Some(variable)));
            reads += reads_in_closures(program, body, variable);
        }
    });
    reads
}

/// The operator and right operand of `variable OPERATOR operand`.
fn applied_to(variable: VariableId, expression: &Expression) -> Option<(Operator, &Expression)> {
    let ExpressionKind::Native(operator, operands) = &expression.kind else { return None };
    let [left, right] = operands.as_slice() else { return None };
    (left.as_variable() == Some(variable)).then_some((*operator, right))
}

fn step_size(counter: VariableId, step: &[Statement]) -> Option<f64> {
    let mut statements = step.iter().filter(|statement| !statement.is_trivia());
    let (StatementKind::Assign(assigned, value), None) =
        (&statements.next()?.kind, statements.next())
    else {
        return None;
    };
    match (applied_to(counter, value)?, *assigned == counter) {
        ((Operator::Add, size), true) => match size.kind {
            ExpressionKind::Literal(Literal::Int(1)) => Some(1.0),
            ExpressionKind::Literal(Literal::Float(size)) if size > 0.0 => Some(size),
            _ => None,
        },
        _ => None,
    }
}

/// Whether an expression has the same value in every round.
fn is_invariant(program: &Program, survey: &Survey, value: &Expression, repeat: &Loop) -> bool {
    let varies = |variable: VariableId| {
        let is_assigned = |node: Node<'_>| {
            matches!(node, Node::Statement(_)) && node.mentioned_variable() == Some(variable)
        };
        survey.facts(variable).assignments > 0
            && (program.variables[variable].storage != Storage::Local
                || survey.is_captured(variable)
                || repeat.body.any(is_assigned)
                || repeat.step.any(is_assigned))
    };
    is_pure(value)
        && !value.any(|node| {
            node.mentioned_variable().is_some_and(varies)
                || matches!(node, Node::Expression(Expression { kind: ExpressionKind::Field(record, name), .. })
 if record.ty.as_record().and_then(|own| program.records[own].field(name)).is_none_or(|own| own.is_mutable))
        })
}

fn merge_step(program: &mut Program, repeat: &mut Loop) {
    let mut step = std::mem::take(&mut repeat.step);
    let Some(span) = step.iter().find(|statement| !statement.is_trivia()).map(|first| first.span)
    else {
        return repeat.body.append(&mut step);
    };
    let label = repeat.label;
    if can_repeat(&step) && !continues_from_try(&repeat.body, label) {
        replace_continues(&mut repeat.body, label, |jump, block| {
            block.extend(step.iter().filter(|statement| !statement.is_trivia()).cloned());
            block.push(jump);
        });
    } else if escaping_jumps(&repeat.body).contains(&Jump::Continue(label)) {
        let round = program.add_label(Some("round"));
        replace_continues(&mut repeat.body, label, |jump, block| {
            block.push(Statement::new(StatementKind::Break(round), jump.span));
        });
        let body = std::mem::take(&mut repeat.body);
        repeat.body.push(Statement::new(StatementKind::Block(Some(round), body), span));
    }
    repeat.body.append(&mut step);
}

/// Whether a step is simple enough to stand in several places.
fn can_repeat(step: &[Statement]) -> bool {
    !step.any(|node| match node {
        Node::Statement(statement) => {
            !statement.is_trivia()
                && !matches!(
                    statement.kind,
                    StatementKind::Assign(..) | StatementKind::Expression(_)
                )
        }
        Node::Expression(expression) => matches!(expression.kind, ExpressionKind::Function(_)),
    })
}

/// A step must run after any `finally`, and out of reach of any `catch`.
fn continues_from_try(body: &[Statement], label: LabelId) -> bool {
    body.any(|node| match node {
        Node::Statement(Statement { kind: StatementKind::Try(attempt), .. }) => {
            escaping_jumps(&attempt.body).contains(&Jump::Continue(label))
        }
        _ => false,
    })
}

fn replace_continues(
    body: &mut Block,
    label: LabelId,
    mut replace: impl FnMut(Statement, &mut Block),
) {
    rewrite_blocks(body, |block| {
        for statement in std::mem::take(block) {
            match statement.kind {
                StatementKind::Continue(target) if target == label => replace(statement, block),
                _ => block.push(statement),
            }
        }
    });
}

/// Drops the braces that only gave a scope to a counter or an iterator's temporary.
fn unwrap_lone_loops(block: &mut Block) {
    for statement in std::mem::take(block) {
        match statement.kind {
            StatementKind::Block(None, inner) if is_lone_loop(&inner) => block.extend(inner),
            _ => block.push(statement),
        }
    }
}

fn is_lone_loop(block: &[Statement]) -> bool {
    let mut statements =
        block.iter().filter(|statement| !statement.is_trivia()).map(|inner| &inner.kind);
    matches!(statements.next_back(), Some(StatementKind::Loop(_) | StatementKind::ForEach(_)))
        && statements.all(|kind| matches!(kind, StatementKind::Let(..)))
}
