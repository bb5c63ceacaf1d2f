//! Lets the values of one function's statements and expressions flow.

use super::candidates::Operand;
use super::store::{Cell, Empty, Kind, Reason, Shape, Term};
use super::{Site, Solver};
use crate::facts::control::{can_complete, is_table};
use crate::ir::{
    Choice, Expression, ExpressionKind, ForEach, Logic, Loop, Statement, StatementKind, Try,
};

impl Solver<'_> {
    /// Says whether control may run off the end. What follows a certain exit is not examined, and
    /// is pruned before anything needs its types.
    pub(super) fn block(&mut self, block: &[Statement]) -> bool {
        block.iter().all(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &Statement) -> bool {
        match &statement.kind {
            StatementKind::Let(variable, Some(value)) | StatementKind::Assign(variable, value) => {
                self.flow(value, self.variables[*variable]);
                self.assign(*variable, value);
            }
            StatementKind::Return(value) => {
                if let Some((value, function)) = value.as_ref().zip(self.store.reader) {
                    self.flow(value, self.results[function]);
                }
                return false;
            }
            StatementKind::Throw(error) => {
                self.value(error);
                return false;
            }
            StatementKind::Break(_) | StatementKind::Continue(_) => return false,
            StatementKind::Expression(value) => _ = self.value(value),
            StatementKind::If { condition, then, otherwise } => {
                return self.branch(condition, |solver, truth| {
                    solver.block(if truth { then } else { otherwise })
                });
            }
            StatementKind::Block(None, body) => return self.block(body),
            StatementKind::Block(Some(_), body) => self.apart(statement, |own| _ = own.block(body)),
            StatementKind::Loop(repeat) => self.apart(statement, |own| own.repeat(repeat)),
            StatementKind::ForEach(each) => self.for_each(statement, each),
            StatementKind::Try(attempt) => self.attempt(statement, attempt),
            _ => {}
        }
        true
    }

    fn repeat(&mut self, repeat: &Loop) {
        if let Some(condition) = &repeat.condition {
            self.condition(condition);
            self.assume(condition, true);
        }
        self.apart(&repeat.body[..], |solver| _ = solver.block(&repeat.body));
        self.block(&repeat.step);
    }

    fn for_each(&mut self, statement: &Statement, each: &ForEach) {
        let iterable = self.value(&each.iterable);
        if let Some(&item) = self.store.cells_of(iterable).first() {
            let item = self.store.read(item);
            self.store.flow(item, self.variables[each.variable]);
        }
        self.apart(statement, |solver| _ = solver.block(&each.body));
    }

    fn attempt(&mut self, statement: &Statement, attempt: &Try) {
        let handler = attempt.catch.as_ref().map(|catch| &catch.body);
        for block in [&attempt.body].into_iter().chain(handler).chain(&attempt.finally) {
            self.apart(statement, |solver| _ = solver.block(block));
        }
    }

    pub(super) fn flow(&mut self, value: &Expression, cell: Cell) {
        let term = self.value(value);
        self.pass(Operand { term, expression: value }, cell);
    }

    /// Lets an operand flow into a cell.
    pub(super) fn pass(&mut self, operand: Operand<'_>, cell: Cell) {
        if let (Term::NEVER, Some(variable)) = (operand.term, operand.expression.as_variable()) {
            self.expectations.entry(variable).or_insert(cell);
        }
        self.store.flow(operand.term, cell);
    }

    /// Examines an expression, and leaves it with the blame for what its value causes.
    pub(super) fn value(&mut self, expression: &Expression) -> Term {
        let term = self.evaluate(expression);
        self.values[expression.id.index()] = term;
        self.store.place = expression.span;
        self.store.current(term)
    }

    /// Examines the condition of a branch or a loop, in which each side of `&&` narrows the next.
    pub(super) fn condition(&mut self, condition: &Expression) {
        let ExpressionKind::Logical(Logic::And, left, right) = &condition.kind else {
            self.value(condition);
            return;
        };
        self.condition(left);
        self.apart(&**right, |solver| {
            solver.assume(left, true);
            solver.condition(right);
        });
        self.values[condition.id.index()] = Term::BOOL;
    }

    fn evaluate(&mut self, expression: &Expression) -> Term {
        match &expression.kind {
            ExpressionKind::Literal(literal) => self.literal(literal),
            ExpressionKind::Key(_) => Term::of(Kind::Key),
            ExpressionKind::Default(ty) => self.once(expression, |solver| solver.term_of(ty)),
            ExpressionKind::Variable(variable, _) => self.read(*variable),
            ExpressionKind::List(..) | ExpressionKind::Object(..)
                if !self.in_table && is_table(expression) =>
            {
                self.in_table = true;
                let table = self.evaluate(expression);
                self.in_table = false;
                table
            }
            ExpressionKind::List(items, declared) => {
                self.list(expression, items, declared.as_ref())
            }
            ExpressionKind::Object(fields, attach) => {
                self.object(expression, fields, attach.is_some())
            }
            ExpressionKind::Instance(class, fields) => self.instance(expression, *class, fields),
            ExpressionKind::Record(record, fields) => self.record(*record, fields),
            ExpressionKind::Function(function) => self.function(expression, *function),
            ExpressionKind::Operation(operation, operands) => {
                let operands: Vec<Operand<'_>> = operands
                    .iter()
                    .map(|expression| Operand { term: self.value(expression), expression })
                    .collect();
                self.store.place = expression.span;
                self.operate(Site::Own(expression.id), operation, &operands)
            }
            ExpressionKind::Logical(_, left, right) => self.after([&**left, right], Term::BOOL),
            ExpressionKind::Not(operand) => self.after([&**operand], Term::BOOL),
            ExpressionKind::Concat(parts) => self.after(parts, Term::TEXT),
            ExpressionKind::Choose(choice, left, right) => {
                self.choose(expression, choice, left, right)
            }
            ExpressionKind::If(condition, then, otherwise) => {
                let meeting = self.meeting(expression);
                self.branch(condition, |solver, truth| {
                    solver.flow(if truth { then } else { otherwise }, meeting);
                    true
                });
                self.store.read(meeting)
            }
            ExpressionKind::Block(statements, value) => {
                let completes = self.block(statements) && can_complete(statements);
                let term = self.value(value);
                if completes { term } else { Term::NEVER }
            }
            ExpressionKind::Range(range) => {
                let item = self.meeting(expression);
                self.flow(&range.start, item);
                self.flow(&range.end, item);
                self.once(expression, |solver| {
                    solver.store.family(Shape::Iterator { throws: false }, vec![item])
                })
            }
            ExpressionKind::Load(_) => Term::ABSENT,
            ExpressionKind::Present(_, operands) => {
                self.after(&operands[1..], Term::NEVER);
                self.value(&operands[0]).present()
            }
            ExpressionKind::Call(function, operands) => {
                for (binding, operand) in self.program.functions[*function].bindings().zip(operands)
                {
                    self.flow(operand, self.variables[binding]);
                }
                self.result_of(*function)
            }
            ExpressionKind::Class(class, construction) => {
                let origin = self.store.here(Reason::Class(*class));
                let outer = self.store.culprit.replace(origin);
                let built = self.value(construction);
                self.store.culprit = outer;
                self.store.escape(built, origin);
                Term::dynamic(origin)
            }
            ExpressionKind::CallClosure(_)
            | ExpressionKind::Variant(..)
            | ExpressionKind::Library(..)
            | ExpressionKind::Native(..)
            | ExpressionKind::IsAbsent(_)
            | ExpressionKind::Unwrap(_)
            | ExpressionKind::Is(..)
            | ExpressionKind::Field(..)
            | ExpressionKind::SetField(..)
            | ExpressionKind::Convert(_) => unreachable!("a lowering spells these as operations"),
        }
    }

    fn after<'tree>(
        &mut self,
        operands: impl IntoIterator<Item = &'tree Expression>,
        result: Term,
    ) -> Term {
        operands.into_iter().for_each(|operand| _ = self.value(operand));
        result
    }

    pub(super) fn once(
        &mut self,
        expression: &Expression,
        make: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        if let Some(&term) = self.made.get(&expression.id) {
            return term;
        }
        self.store.place = expression.span;
        let term = make(self);
        self.made.insert(expression.id, term);
        term
    }

    fn meeting(&mut self, expression: &Expression) -> Cell {
        *self.meetings.entry(expression.id).or_insert_with(|| self.store.cell(Term::NEVER))
    }

    fn choose(
        &mut self,
        expression: &Expression,
        choice: &Choice,
        left: &Expression,
        right: &Expression,
    ) -> Term {
        let meeting = self.meeting(expression);
        let term = self.value(left);
        if let Choice::Truthy(test) | Choice::Falsy(test) = choice {
            self.operate(Site::Operand(left.id), test, &[Operand { term, expression: left }]);
        }
        let kept = match (choice, term.empty) {
            // What is always true if it is there is kept only when it is not.
            (Choice::Falsy(_), empty) if self.is_true_if_present(term) => {
                Term { kind: Kind::Unknown, empty }
            }
            (Choice::Falsy(_), _) => term,
            (Choice::Present, Some(Empty::Blank)) => {
                let origin = self.store.here(Reason::Other(&"both empty values meet"));
                self.store.escape(term, origin);
                Term::dynamic(origin)
            }
            _ => term.present(),
        };
        if let (Kind::Unknown, Some(variable)) = (term.kind, left.as_variable()) {
            self.expectations.entry(variable).or_insert(meeting);
        }
        self.store.flow(kept, meeting);
        self.flow(right, meeting);
        self.store.read(meeting)
    }
}
