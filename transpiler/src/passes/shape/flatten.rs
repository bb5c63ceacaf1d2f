//! Turns expressions that are there for their effects into statements.
//!
//! A lowering may treat every assignment and branch as an expression. This pass gives the result
//! the shape that a person would write, and leaves each `Try` with one clause.

use crate::facts::control::{diverges, has_own_effect, is_pure};
use crate::ir::visit::{Node, Tree, VisitorMut, walk_expression_mut, walk_statement_mut};
use crate::ir::{
    Block, Candidate, Choice, Expression, ExpressionKind, FunctionForm, Literal, Logic, Loop,
    Operator, Program, Statement, StatementKind, Try, Type,
};
use crate::passes::Stage;

pub(in crate::passes) fn untyped(program: &mut Program, body: &mut Block) {
    Flattener { program, stage: Stage::Untyped }.block(body);
}

pub(in crate::passes) fn typed(program: &mut Program, body: &mut Block) {
    Flattener { program, stage: Stage::Typed }.block(body);
}

struct Flattener<'a> {
    program: &'a Program,
    stage: Stage,
}

impl VisitorMut for Flattener<'_> {
    fn block(&mut self, block: &mut Block) {
        for mut statement in std::mem::take(block) {
            walk_statement_mut(self, &mut statement);
            self.push(statement, block);
        }
    }

    fn expression(&mut self, expression: &mut Expression) {
        walk_expression_mut(self, expression);
        if let ExpressionKind::Not(inner) = &mut expression.kind
            && let ExpressionKind::Not(operand) = &mut inner.kind
        {
            *expression = operand.take();
        }
        if self.stage == Stage::Typed {
            stop_at_divergence(expression);
        }
        if let Some(literal) = negative_literal(expression) {
            expression.kind = ExpressionKind::Literal(literal);
        }
        // What is left of `value?.member` when the value cannot be absent.
        if let ExpressionKind::If(condition, then, otherwise) = &mut expression.kind
            && matches!(condition.kind, ExpressionKind::Literal(Literal::Bool(false)))
            && matches!(then.kind, ExpressionKind::Literal(_))
            && self.stage == Stage::Typed
        {
            *expression = otherwise.take();
        }
        if let ExpressionKind::Choose(Choice::Present, left, _) = &mut expression.kind
            && let ExpressionKind::Convert(present) = &mut left.kind
            && present.ty == expression.ty
            && !present.ty.is_optional()
            && present.ty != Type::Dynamic
        {
            *expression = present.take();
        }
        if let ExpressionKind::Block(statements, value) = &mut expression.kind {
            hoist_prologue(value, statements);
            if statements.is_empty() {
                *expression = value.take();
            }
        }
    }
}

impl Flattener<'_> {
    /// Appends a statement whose parts are flat already.
    fn push(&self, mut statement: Statement, block: &mut Block) {
        let span = statement.span;
        match &mut statement.kind {
            StatementKind::Expression(value) => return self.discard(value.take(), block),
            StatementKind::Assign(variable, value) => {
                hoist_prologue(value, block);
                if self.stage == Stage::Typed && value.as_variable() == Some(*variable) {
                    return;
                }
            }
            StatementKind::Return(Some(value)) => {
                hoist_prologue(value, block);
                if let ExpressionKind::If(condition, then, otherwise) = &mut value.kind
                    && (self.is_involved(then) || self.is_involved(otherwise))
                {
                    let [then, otherwise] = [then, otherwise].map(|value| {
                        let mut arm = Block::new();
                        let span = value.span;
                        self.push(
                            Statement::new(StatementKind::Return(Some(value.take())), span),
                            &mut arm,
                        );
                        arm
                    });
                    return block.push(Statement::branch(condition.take(), then, otherwise, span));
                }
            }
            StatementKind::Let(_, Some(value))
            | StatementKind::Throw(value)
            | StatementKind::If { condition: value, .. } => hoist_prologue(value, block),
            StatementKind::ForEach(each) => hoist_prologue(&mut each.iterable, block),
            StatementKind::Loop(repeat) => simplify_condition(repeat),
            StatementKind::Try(attempt) if attempt.catch.is_some() && attempt.finally.is_some() => {
                let body = std::mem::take(&mut attempt.body);
                let inner = Try { body, catch: attempt.catch.take(), finally: None };
                attempt.body = vec![Statement::new(StatementKind::Try(inner), span)];
            }
            _ => {}
        }
        block.push(statement);
    }

    /// Whether a returned arm reads better as a `return` of its own.
    fn is_involved(&self, arm: &Expression) -> bool {
        arm.any(|node| match node {
            Node::Statement(_) => true,
            Node::Expression(inner) => self.stage == Stage::Typed && has_own_effect(inner),
        })
    }

    fn discarded(&self, value: Expression) -> Block {
        let mut block = Block::new();
        self.discard(value, &mut block);
        block
    }

    /// Appends the effects of an expression whose value is not needed.
    fn discard(&self, mut value: Expression, block: &mut Block) {
        hoist_prologue(&mut value, block);
        let span = value.span;
        let (condition, then, otherwise) = match value.kind {
            ExpressionKind::Function(id)
                if self.program.functions[id].form == FunctionForm::Item =>
            {
                return block.push(Statement::evaluate(value));
            }
            _ if is_pure(&value) && !defines_function(&value) => return,
            ExpressionKind::If(condition, then, otherwise) => {
                (*condition, self.discarded(*then), self.discarded(*otherwise))
            }
            ExpressionKind::Logical(Logic::And, left, right) => {
                (*left, self.discarded(*right), vec![])
            }
            ExpressionKind::Logical(Logic::Or, left, right) => {
                (*left, vec![], self.discarded(*right))
            }
            ExpressionKind::Choose(Choice::Falsy(truthiness), left, right) => {
                (left.into_condition(&truthiness), self.discarded(*right), vec![])
            }
            ExpressionKind::Choose(Choice::Truthy(truthiness), left, right) => {
                (left.into_condition(&truthiness), vec![], self.discarded(*right))
            }
            ExpressionKind::Choose(Choice::Present, left, right)
                if self.stage == Stage::Untyped =>
            {
                let is_absent = Expression::operation(Candidate::IsAbsent, vec![*left], span);
                (is_absent, self.discarded(*right), vec![])
            }
            ExpressionKind::Convert(operand)
            | ExpressionKind::Not(operand)
            | ExpressionKind::Unwrap(operand)
            | ExpressionKind::Field(operand, _) => {
                return self.discard(*operand, block);
            }
            ExpressionKind::Native(_, operands) | ExpressionKind::Concat(operands) => {
                return operands.into_iter().for_each(|operand| self.discard(operand, block));
            }
            _ => return block.push(Statement::evaluate(value)),
        };
        let statement = match (then.is_empty(), otherwise.is_empty()) {
            (true, true) => return self.discard(condition, block),
            (true, false) => Statement::branch(negated(condition), otherwise, then, span),
            (false, _) => Statement::branch(condition, then, otherwise, span),
        };
        self.push(statement, block);
    }
}

/// Replaces an expression that one of its operands never lets run by the operands up to that one.
fn stop_at_divergence(expression: &mut Expression) {
    let mut operands: Vec<&mut Expression> = match &mut expression.kind {
        ExpressionKind::List(operands, _)
        | ExpressionKind::Concat(operands)
        | ExpressionKind::Call(_, operands)
        | ExpressionKind::CallClosure(operands)
        | ExpressionKind::Library(_, operands)
        | ExpressionKind::Native(_, operands) => operands.iter_mut().collect(),
        ExpressionKind::Object(fields, None)
        | ExpressionKind::Record(_, fields)
        | ExpressionKind::Variant(_, _, fields) => {
            fields.iter_mut().map(|(_, value)| value).collect()
        }
        ExpressionKind::SetField(record, _, value) => vec![record, value],
        ExpressionKind::Not(first)
        | ExpressionKind::IsAbsent(first)
        | ExpressionKind::Is(first, _)
        | ExpressionKind::Convert(first)
        | ExpressionKind::Field(first, _) => vec![first],
        _ => return,
    };
    let Some(position) = operands.iter().position(|operand| diverges(operand)) else { return };
    let last = operands[position].take();
    let earlier = operands[..position].iter_mut().filter(|operand| !is_pure(operand));
    let earlier: Block = earlier.map(|operand| Statement::evaluate(operand.take())).collect();
    *expression = last.after(earlier).typed(Type::Never);
}

/// Moves the statements that an expression starts with to the end of `block`.
fn hoist_prologue(expression: &mut Expression, block: &mut Block) {
    let first = match &mut expression.kind {
        ExpressionKind::Block(statements, value) => {
            block.append(statements);
            *expression = value.take();
            return hoist_prologue(expression, block);
        }
        ExpressionKind::Operation(_, operands)
        | ExpressionKind::Library(_, operands)
        | ExpressionKind::Call(_, operands)
        | ExpressionKind::Native(_, operands)
        | ExpressionKind::Concat(operands) => operands.iter_mut().find(|operand| {
            !matches!(operand.kind, ExpressionKind::Literal(_) | ExpressionKind::Key(_))
        }),
        ExpressionKind::Not(first)
        | ExpressionKind::Convert(first)
        | ExpressionKind::Logical(_, first, _)
        | ExpressionKind::Choose(_, first, _)
        | ExpressionKind::If(first, ..) => Some(&mut **first),
        _ => None,
    };
    if let Some(first) = first {
        hoist_prologue(first, block);
    }
}

/// Drops a condition that always holds, and moves one that needs statements into the body.
fn simplify_condition(repeat: &mut Loop) {
    let Some(mut condition) = repeat.condition.take() else { return };
    if matches!(condition.kind, ExpressionKind::Literal(Literal::Bool(true))) {
        return;
    }
    if !condition.any(|node| matches!(node, Node::Statement(_))) {
        repeat.condition = Some(condition);
        return;
    }
    let span = condition.span;
    let mut body = Block::new();
    hoist_prologue(&mut condition, &mut body);
    let leave = vec![Statement::new(StatementKind::Break(repeat.label), span)];
    body.push(Statement::branch(negated(condition), leave, Block::new(), span));
    body.append(&mut repeat.body);
    repeat.body = body;
}

/// The value of `-1`, which scripts spell as an operation.
fn negative_literal(expression: &Expression) -> Option<Literal> {
    let ExpressionKind::Operation(operation, operands) = &expression.kind else { return None };
    let [Expression { kind: ExpressionKind::Literal(literal), .. }] = operands.as_slice() else {
        return None;
    };
    operation.candidates.iter().find_map(|candidate| match (candidate, literal) {
        (Candidate::Native(Operator::Negate, Type::Float), Literal::Float(number)) => {
            Some(Literal::Float(-number))
        }
        (Candidate::Native(Operator::Negate, Type::Int), Literal::Int(number)) => {
            Some(Literal::Int(number.wrapping_neg()))
        }
        _ => None,
    })
}

fn negated(condition: Expression) -> Expression {
    let span = condition.span;
    Expression::negation(condition, span).typed(Type::Bool)
}

/// An unused function is kept for the sake of its text and comments.
fn defines_function(value: &Expression) -> bool {
    !has_own_effect(value)
        && value.any(|node| {
            matches!(node, Node::Expression(Expression { kind: ExpressionKind::Function(_), .. }))
        })
}
