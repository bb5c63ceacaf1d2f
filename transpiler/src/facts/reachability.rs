//! Where control can go from statements that may still hold labels and dead code.

use indexmap::IndexSet;

use crate::facts::control::diverges;
use crate::ir::visit::{Visitor, walk_expression, walk_statement};
use crate::ir::{Expression, LabelId, Statement, StatementKind};

/// Whether control can run off the end of a block that it enters at the top.
pub(crate) fn can_reach_end(block: &[Statement]) -> bool {
    Reach::of(block).is_live
}

/// The outcome of following control through some statements.
pub(crate) struct Reach {
    /// Whether control gets to the present place.
    pub is_live: bool,
    /// The labels of the `Goto`s and `Break`s that it got to.
    pub targets: IndexSet<LabelId>,
}

impl Reach {
    pub(crate) fn of(block: &[Statement]) -> Self {
        let mut reach = Self { is_live: true, targets: IndexSet::new() };
        reach.block(block);
        reach
    }

    /// Follows a block that control may enter, and says whether it gets through.
    fn enter(&mut self, block: &[Statement]) -> bool {
        self.is_live = true;
        self.block(block);
        self.is_live
    }
}

impl Visitor for Reach {
    fn block(&mut self, block: &[Statement]) {
        let is_entered = self.is_live;
        let mut passed_over = Vec::new();
        // A jump backwards may reach a label that was dead on the way down.
        loop {
            for statement in block {
                match statement.kind {
                    StatementKind::Label(label) if self.targets.contains(&label) => {
                        self.is_live = true
                    }
                    StatementKind::Label(label) if !self.is_live => passed_over.push(label),
                    _ if self.is_live => self.statement(statement),
                    _ => {}
                }
            }
            if !passed_over.drain(..).any(|label| self.targets.contains(&label)) {
                return;
            }
            self.is_live = is_entered;
        }
    }

    fn statement(&mut self, statement: &Statement) {
        self.is_live = match &statement.kind {
            StatementKind::Goto(label) | StatementKind::Break(label) => {
                self.targets.insert(*label);
                false
            }
            StatementKind::Continue(_) | StatementKind::Return(_) | StatementKind::Throw(_) => {
                walk_statement(self, statement);
                false
            }
            StatementKind::If { condition, then, otherwise } => {
                self.expression(condition);
                self.enter(then) | self.enter(otherwise)
            }
            StatementKind::Loop(repeat) => {
                repeat.condition.iter().for_each(|condition| self.expression(condition));
                self.enter(&repeat.body);
                self.enter(&repeat.step);
                repeat.condition.is_some() || self.targets.contains(&repeat.label)
            }
            StatementKind::Block(label, body) => {
                self.enter(body) || label.is_some_and(|label| self.targets.contains(&label))
            }
            StatementKind::Try(attempt) => {
                let completes = self.enter(&attempt.body);
                let recovers = attempt.catch.as_ref().is_some_and(|catch| self.enter(&catch.body));
                attempt.finally.as_ref().is_none_or(|finally| self.enter(finally))
                    && (completes || recovers)
            }
            StatementKind::Expression(value) => {
                self.expression(value);
                !diverges(value)
            }
            _ => {
                walk_statement(self, statement);
                true
            }
        };
    }

    fn expression(&mut self, expression: &Expression) {
        self.is_live = true;
        walk_expression(self, expression);
    }
}
