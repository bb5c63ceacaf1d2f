//! Lets the values of one function's statements and expressions flow.

use super::operations::Operand;
use super::terms::{Cell, Empty, Kind, Shape, Term};
use super::{Site, Solver};
use crate::facts::control::{can_complete, is_table};
use crate::ir::{
    Choice, Expression, ExpressionKind, ForEach, FunctionForm, FunctionId, Literal, Statement,
    StatementKind, Type,
};

impl Solver<'_> {
    pub(super) fn block(&mut self, block: &[Statement]) {
        block.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Let(variable, Some(value)) | StatementKind::Assign(variable, value)
                if self.is_needed(*variable) =>
            {
                self.flow(value, self.variables[*variable]);
            }
            StatementKind::Return(Some(value)) => {
                if let Some(function) = self.terms.reader {
                    self.flow(value, self.results[function]);
                }
            }
            StatementKind::Expression(value) | StatementKind::Throw(value) => _ = self.value(value),
            StatementKind::If { condition, then, otherwise } => {
                self.value(condition);
                self.block(then);
                self.block(otherwise);
            }
            StatementKind::Loop(repeat) => {
                repeat.condition.iter().for_each(|condition| _ = self.value(condition));
                self.block(&repeat.body);
                self.block(&repeat.step);
            }
            StatementKind::ForEach(each) => self.for_each(each),
            StatementKind::Block(_, body) => self.block(body),
            StatementKind::Try(attempt) => {
                self.block(&attempt.body);
                attempt.catch.iter().for_each(|catch| self.block(&catch.body));
                attempt.finally.iter().for_each(|finally| self.block(finally));
            }
            _ => {}
        }
    }

    fn for_each(&mut self, each: &ForEach) {
        let iterable = self.value(&each.iterable);
        if let Some(&item) = self.terms.class_of(iterable).and_then(|class| class.cells.first()) {
            let item = self.terms.read(item);
            self.terms.flow(item, self.variables[each.variable]);
        }
        self.block(&each.body);
    }

    fn flow(&mut self, value: &Expression, cell: Cell) {
        let term = self.value(value);
        self.terms.flow(term, cell);
    }

    /// Examines an expression, and leaves it with the blame for what its value causes.
    pub(super) fn value(&mut self, expression: &Expression) -> Term {
        let term = self.evaluate(expression);
        self.values[expression.id.index()] = term;
        self.terms.place = Some(expression.span);
        self.terms.current(term)
    }

    fn evaluate(&mut self, expression: &Expression) -> Term {
        match &expression.kind {
            ExpressionKind::Literal(literal) => literal_term(literal),
            ExpressionKind::Key(_) => Term::of(Kind::Key),
            ExpressionKind::Default(ty) => self.once(expression, |solver| solver.term_of(ty)),
            ExpressionKind::Variable(variable, _) => {
                if let Some(&demand) = self.demands.get(variable) {
                    self.terms.flow(Term::DYNAMIC, demand);
                }
                self.terms.read(self.variables[*variable])
            }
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
            ExpressionKind::Object(fields, class) => {
                self.object(expression, fields, class.as_ref())
            }
            ExpressionKind::Record(record, fields) => {
                let record = self.declared_record(*record);
                fields.iter().for_each(|(name, value)| self.fill_field(record, name, value));
                record
            }
            ExpressionKind::Function(function) => self.function(expression, *function),
            ExpressionKind::Operation(operation, operands) => {
                let operands: Vec<Operand<'_>> = operands
                    .iter()
                    .map(|expression| Operand { term: self.value(expression), expression })
                    .collect();
                self.terms.place = Some(expression.span);
                self.operate(Site::Own(expression.id), operation, &operands)
            }
            ExpressionKind::Logical(_, left, right) => self.after([&**left, right], Kind::Bool),
            ExpressionKind::Not(operand) => self.after([&**operand], Kind::Bool),
            ExpressionKind::Concat(parts) => self.after(parts, Kind::Text),
            ExpressionKind::Choose(choice, left, right) => {
                self.choose(expression, choice, left, right)
            }
            ExpressionKind::If(condition, then, otherwise) => {
                self.value(condition);
                let meeting = self.meeting(expression);
                self.flow(then, meeting);
                self.flow(otherwise, meeting);
                self.terms.read(meeting)
            }
            ExpressionKind::Block(statements, value) => {
                self.block(statements);
                let term = self.value(value);
                if can_complete(statements) { term } else { Term::NEVER }
            }
            ExpressionKind::Range(range) => {
                let item = self.meeting(expression);
                self.flow(&range.start, item);
                self.flow(&range.end, item);
                self.once(expression, |solver| {
                    solver.terms.class(Shape::Iterator { throws: false }, vec![item])
                })
            }
            ExpressionKind::Load(_) => Term::ABSENT,
            ExpressionKind::Present(_, operands) => {
                self.after(&operands[1..], Kind::Key);
                self.value(&operands[0]).present()
            }
            ExpressionKind::Call(function, operands) => {
                for (binding, operand) in self.program.functions[*function].bindings().zip(operands)
                {
                    self.flow(operand, self.variables[binding]);
                }
                self.refresh(*function);
                self.terms.read(self.results[*function])
            }
            ExpressionKind::CallClosure(_)
            | ExpressionKind::Library(..)
            | ExpressionKind::Native(..)
            | ExpressionKind::IsAbsent(_)
            | ExpressionKind::Field(..)
            | ExpressionKind::SetField(..)
            | ExpressionKind::Convert(_) => unreachable!("a lowering spells these as operations"),
        }
    }

    fn after<'tree>(
        &mut self,
        operands: impl IntoIterator<Item = &'tree Expression>,
        result: Kind,
    ) -> Term {
        operands.into_iter().for_each(|operand| _ = self.value(operand));
        Term::of(result)
    }

    pub(super) fn once(
        &mut self,
        expression: &Expression,
        make: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        if let Some(&term) = self.made.get(&expression.id) {
            return term;
        }
        self.terms.place = Some(expression.span);
        let term = make(self);
        self.made.insert(expression.id, term);
        term
    }

    fn meeting(&mut self, expression: &Expression) -> Cell {
        *self.meetings.entry(expression.id).or_insert_with(|| self.terms.cell(Term::NEVER))
    }

    fn list(
        &mut self,
        expression: &Expression,
        items: &[Expression],
        declared: Option<&Type>,
    ) -> Term {
        let list = self.once(expression, |solver| {
            let element = solver.declared_cell(declared, false);
            solver.contents.push(element);
            solver.terms.class(Shape::Named(Type::LIST), vec![element])
        });
        if let Some(&element) = self.terms.class_of(list).and_then(|class| class.cells.first()) {
            items.iter().for_each(|item| self.flow(item, element));
        }
        list
    }

    fn function(&mut self, expression: &Expression, id: FunctionId) -> Term {
        let function = &self.program.functions[id];
        if function.form == FunctionForm::Item {
            return Term::ABSENT;
        }
        self.once(expression, |solver| {
            if solver.dormant.remove(&id) {
                solver.terms.woken.push(id);
            }
            let parameters =
                function.parameters.iter().map(|&parameter| solver.variables[parameter]);
            let cells = parameters.chain([solver.results[id]]).collect();
            let term = solver.terms.class(Shape::Function, cells);
            let lists = || function.rest.into_iter().chain(function.arguments);
            let is_typed_already = function.declared_result.is_some()
                || matches!(function.form, FunctionForm::Callback { .. });
            if function.receiver.is_some()
                || lists().next().is_some()
                || !solver.infer && !is_typed_already
            {
                solver.terms.escape(term);
            }
            for variable in lists() {
                let list = solver.term_of(&Type::list(Type::Dynamic));
                solver.terms.flow(list, solver.variables[variable]);
            }
            if let Some(receiver) = function.receiver {
                solver.terms.flow(Term::DYNAMIC, solver.variables[receiver]);
            }
            term
        })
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
            (Choice::Falsy(_), _) => term,
            (_, Some(Empty::Blank)) => {
                self.terms.escape(term);
                Term::DYNAMIC
            }
            _ => term.present(),
        };
        self.terms.flow(kept, meeting);
        self.flow(right, meeting);
        // One `None` cannot stand for both an absent left and a blank right.
        if self.terms.read(meeting).empty == Some(Empty::Blank) {
            self.terms.flow(term, meeting);
        }
        self.terms.read(meeting)
    }
}

fn literal_term(literal: &Literal) -> Term {
    Term::of(match literal {
        Literal::Absent => return Term::ABSENT,
        Literal::Blank => return Term::BLANK,
        Literal::Bool(_) => Kind::Bool,
        Literal::Int(_) => Kind::Int,
        Literal::Float(_) => Kind::Float,
        Literal::Char(_) => Kind::Char,
        Literal::Text(_) | Literal::Bytes(_) => Kind::Text,
    })
}
