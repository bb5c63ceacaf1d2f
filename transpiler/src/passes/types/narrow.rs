//! Checks a variable for absence once, ahead of the first statement that would fail on it.
//!
//! ```text
//! let b = bodies.item(j)?;
//! let b = b.present()?;        // added here; the rest of the block reads this `b`
//! b.x.set(b.x.get() + 1.0);
//! ```
//!
//! This runs before inference, so that what follows has the narrower type. Where the variable turns
//! out not to be optional, `resolve` takes the check away again.

use std::collections::HashMap;

use crate::facts::survey::Survey;
use crate::ir::visit::{VisitorMut, walk_expression_mut, walk_statement_mut};
use crate::ir::{
    Block, Candidate, Expression, ExpressionKind, Program, Statement, StatementKind, Storage,
    VariableId,
};

pub(in crate::passes) fn run(program: &mut Program) {
    let survey = Survey::of(program);
    for &function in &survey.functions {
        program.rewrite(function, |program, body| {
            Narrower { program, survey: &survey, narrowed: HashMap::new() }.block(body);
        });
    }
}

struct Narrower<'a> {
    program: &'a mut Program,
    survey: &'a Survey,
    /// For each variable that has been checked, the variable that holds its present value.
    narrowed: HashMap<VariableId, VariableId>,
}

impl VisitorMut for Narrower<'_> {
    fn block(&mut self, block: &mut Block) {
        let mut checked = Vec::new();
        for mut statement in std::mem::take(block) {
            let mut checks = Vec::new();
            if let Some(head) = head(&statement) {
                leading_checks(head, &mut checks);
            }
            for (variable, check) in checks {
                if self.can_narrow(variable) {
                    let mut present = self.program.variables[variable].clone();
                    (present.is_temporary, present.is_reference) = (true, true);
                    let present = self.program.variables.alloc(present);
                    self.narrowed.insert(variable, present);
                    checked.push(variable);
                    block.push(Statement::declare(present, Some(check), statement.span));
                }
            }
            walk_statement_mut(self, &mut statement);
            block.push(statement);
        }
        for variable in checked {
            self.narrowed.remove(&variable);
        }
    }

    fn expression(&mut self, expression: &mut Expression) {
        match &mut expression.kind {
            ExpressionKind::Variable(variable, _) => {
                *variable = self.narrowed.get(variable).copied().unwrap_or(*variable);
            }
            _ => walk_expression_mut(self, expression),
        }
    }
}

impl Narrower<'_> {
    fn can_narrow(&self, id: VariableId) -> bool {
        let (variable, facts) = (&self.program.variables[id], self.survey.facts(id));
        facts.assignments == 0
            && facts.reads > 1
            && variable.storage == Storage::Local
            && variable.declared_type.is_none()
            && !self.narrowed.contains_key(&id)
    }
}

/// The expression that a statement evaluates first, and once.
fn head(statement: &Statement) -> Option<&Expression> {
    match &statement.kind {
        StatementKind::Let(_, Some(value))
        | StatementKind::Assign(_, value)
        | StatementKind::Expression(value)
        | StatementKind::Return(Some(value))
        | StatementKind::If { condition: value, .. } => Some(value),
        StatementKind::ForEach(each) => Some(&each.iterable),
        _ => None,
    }
}

/// Collects the checks that an expression makes before it does more than read and calculate, and
/// says whether that is all it does.
fn leading_checks(expression: &Expression, checks: &mut Vec<(VariableId, Expression)>) -> bool {
    match &expression.kind {
        ExpressionKind::Literal(_) | ExpressionKind::Key(_) | ExpressionKind::Variable(..) => true,
        ExpressionKind::Not(operand) => leading_checks(operand, checks),
        ExpressionKind::Operation(operation, operands) => {
            if let Some((check, first)) = operation.presence.zip(operands.first())
                && let Some(variable) = first.as_variable()
            {
                let keys = operands
                    .iter()
                    .filter(|operand| matches!(operand.kind, ExpressionKind::Key(_)));
                let operands = [first].into_iter().chain(keys.take(check.takes_key().into()));
                let kind = ExpressionKind::Present(check, operands.cloned().collect());
                checks.push((variable, Expression::new(kind, expression.span)));
            }
            operands.iter().all(|operand| leading_checks(operand, checks))
                && matches!(
                    operation.candidates[0],
                    Candidate::Field | Candidate::Native(..) | Candidate::Identity(_)
                )
        }
        ExpressionKind::Call(_, operands) => {
            _ = operands.iter().all(|operand| leading_checks(operand, checks));
            false
        }
        ExpressionKind::Logical(_, first, _)
        | ExpressionKind::Choose(_, first, _)
        | ExpressionKind::If(first, ..) => {
            leading_checks(first, checks);
            false
        }
        _ => false,
    }
}
