//! Has a test bind what the code under it takes out of an `Option` or a variant.
//!
//! ```text
//! if !is_absent(x) { unwrap(x).f }      =>      if let Some(x) = &x { x.f }
//! if node is Sum { node.left }          =>      if let Node::Sum { left, .. } = &*node { left }
//! if is_absent(x) { return }  ..        =>      let Some(x) = &x else { return };  ..
//! ```
//!
//! A variant's field that no pattern can bind is reached through an accessor.

mod accessors;

use accessors::Accessors;

use crate::facts::control::can_complete;
use crate::facts::survey::Survey;
use crate::ir::visit::{Node, Tree, VisitorMut, walk_expression_mut, walk_statement_mut};
use crate::ir::{
    Block, Expression, ExpressionKind, Field, Logic, Loop, Program, Statement, StatementKind,
    Storage, Test, Type, VariableId,
};
use crate::passes::types::resolve::coerce;

pub(in crate::passes) fn run(program: &mut Program) {
    let survey = Survey::of(program);
    let mut accessors = Accessors::default();
    for &function in &survey.functions {
        program.rewrite(function, |program, body| {
            Binder { program, survey: &survey, accessors: &mut accessors, open: Vec::new() }
                .block(body);
        });
    }
    accessors.define(program);
}

/// A test that has held on the way to the current place.
struct Open {
    subject: VariableId,
    /// None for a test of presence.
    variants: Option<Vec<usize>>,
    /// The variables that have been asked for, by their fields.
    bound: Vec<(String, VariableId)>,
    /// False once the subject may have been assigned.
    holds: bool,
}

struct Binder<'a> {
    program: &'a mut Program,
    survey: &'a Survey,
    accessors: &'a mut Accessors,
    open: Vec<Open>,
}

/// The parts of an `&&`, in order.
fn conjuncts(condition: &mut Expression) -> Vec<&mut Expression> {
    if !matches!(condition.kind, ExpressionKind::Logical(Logic::And, ..)) {
        return vec![condition];
    }
    let ExpressionKind::Logical(_, left, right) = &mut condition.kind else { return Vec::new() };
    conjuncts(left).into_iter().chain(conjuncts(right)).collect()
}

/// Whether a condition is the opposite of one test.
fn is_negative(condition: &Expression) -> bool {
    match &condition.kind {
        ExpressionKind::IsAbsent(subject) => subject.ty.is_optional(),
        ExpressionKind::Not(test) => matches!(test.kind, ExpressionKind::Is(..)),
        _ => false,
    }
}

fn negate(condition: &mut Expression) {
    *condition = match &mut condition.kind {
        ExpressionKind::Not(inner) => inner.take(),
        _ => Expression::negation(condition.take(), condition.span).typed(Type::Bool),
    };
}

/// Makes one test of `a is X || a is Y`, and of `a is not X && a is not Y`.
fn join_tests(condition: &mut Expression) {
    fn test(side: &mut Expression, logic: Logic) -> Option<(&mut Expression, &mut Vec<usize>)> {
        match (&mut side.kind, logic) {
            (ExpressionKind::Not(inner), Logic::And) => test(inner, Logic::Or),
            (ExpressionKind::Is(subject, Test::Variants(variants, _)), Logic::Or) => {
                Some((subject, variants))
            }
            _ => None,
        }
    }
    let ExpressionKind::Logical(logic, left, right) = &mut condition.kind else { return };
    join_tests(left);
    join_tests(right);
    if let Some(((one, variants), (other, more))) = test(left, *logic).zip(test(right, *logic))
        && one.as_variable().is_some()
        && one.as_variable() == other.as_variable()
    {
        more.retain(|variant| !variants.contains(variant));
        variants.append(more);
        *condition = left.take();
    }
}

impl VisitorMut for Binder<'_> {
    fn block(&mut self, block: &mut Block) {
        let outer = self.open.len();
        let mut guards = Vec::new();
        for (position, statement) in block.iter_mut().enumerate() {
            self.statement(statement);
            if let StatementKind::If { condition, then, otherwise } = &mut statement.kind
                && otherwise.is_empty()
                && !can_complete(then)
                && is_negative(condition)
            {
                negate(condition);
                guards.extend(self.enter(condition).then_some(position));
                negate(condition);
            }
        }
        for (position, open) in guards.into_iter().zip(self.open.split_off(outer)) {
            if let StatementKind::If { condition, .. } = &mut block[position].kind {
                negate(condition);
                open.write_into(condition);
                negate(condition);
            }
        }
    }

    fn statement(&mut self, statement: &mut Statement) {
        match &statement.kind {
            StatementKind::Loop(_) | StatementKind::ForEach(_) | StatementKind::Try(_) => {
                self.close_assigned(&*statement);
            }
            _ => {}
        }
        match &mut statement.kind {
            StatementKind::If { condition, then, otherwise } => {
                self.ladder(condition, then, otherwise, None)
            }
            StatementKind::Loop(Loop { condition: Some(condition), body, step, .. }) => {
                self.under(condition, |binder| {
                    binder.block(body);
                    binder.block(step);
                });
            }
            &mut StatementKind::Assign(variable, ref mut value) => {
                self.expression(value);
                self.close(variable);
            }
            _ => walk_statement_mut(self, statement),
        }
    }

    fn expression(&mut self, expression: &mut Expression) {
        if let ExpressionKind::If(condition, then, otherwise) = &mut expression.kind {
            let is_swapped = is_negative(condition);
            let (first, second) = if is_swapped {
                (&mut *otherwise, &mut *then)
            } else {
                (&mut *then, &mut *otherwise)
            };
            if is_swapped {
                negate(condition);
            }
            let binds = self.under(condition, |binder| binder.expression(first));
            self.expression(second);
            match (is_swapped, binds) {
                (true, true) => std::mem::swap(then, otherwise),
                (true, false) => negate(condition),
                _ => {}
            }
            return;
        }
        join_tests(expression);
        walk_expression_mut(self, expression);
        match &mut expression.kind {
            ExpressionKind::Unwrap(option) => {
                if let Some(bound) = self.binding(option, None) {
                    *expression = self.program.read(bound, expression.span);
                }
            }
            ExpressionKind::Field(object, name) | ExpressionKind::SetField(object, name, _)
                if object
                    .ty
                    .as_record()
                    .is_some_and(|id| !self.program.records[id].is_common(name)) =>
            {
                self.variant_field(expression);
            }
            _ => {}
        }
    }
}

impl Binder<'_> {
    /// Walks an `if`. `earlier` has the variants that the tests above it in a ladder have taken.
    fn ladder(
        &mut self,
        condition: &mut Expression,
        then: &mut Block,
        otherwise: &mut Block,
        earlier: Option<(VariableId, Vec<usize>)>,
    ) {
        join_tests(condition);
        if is_negative(condition) && !otherwise.is_empty() {
            negate(condition);
            let binds = self.under(condition, |binder| binder.block(otherwise));
            self.block(then);
            return if binds { std::mem::swap(then, otherwise) } else { negate(condition) };
        }
        self.under(condition, |binder| binder.block(then));
        let taken = match &condition.kind {
            ExpressionKind::Is(subject, Test::Variants(variants, _)) => {
                subject.as_variable().map(|subject| {
                    let earlier = earlier.filter(|(own, _)| *own == subject).map(|(_, own)| own);
                    (subject, [earlier.unwrap_or_default(), variants.clone()].concat())
                })
            }
            _ => None,
        };
        match (&mut otherwise[..], taken) {
            ([Statement { kind: StatementKind::If { condition, then, otherwise }, .. }], taken)
                if matches!(
                    condition.kind,
                    ExpressionKind::Is(..) | ExpressionKind::Logical(Logic::Or, ..)
                ) =>
            {
                self.ladder(condition, then, otherwise, taken);
            }
            ([_, ..], Some((subject, taken))) => self.last_arm(subject, &taken, otherwise),
            _ => self.block(otherwise),
        }
    }

    /// The end of a ladder has the remaining variants. A guard that cannot fail binds their fields.
    fn last_arm(&mut self, subject: VariableId, taken: &[usize], arm: &mut Block) {
        let read = self.program.read(subject, arm[0].span);
        let count = read.ty.as_record().map_or(0, |id| self.program.records[id].variants.len());
        let remaining = (0..count).filter(|variant| !taken.contains(variant)).collect();
        let mut test = read.is(Test::Variants(remaining, Vec::new()));
        if self.under(&mut test, |binder| binder.block(arm)) {
            let span = test.span;
            negate(&mut test);
            arm.insert(
                0,
                Statement::branch(test, vec![Statement::unreachable(span)], Block::new(), span),
            );
        }
    }

    /// Walks a condition, and then what it leads to. Says whether it binds anything.
    fn under(&mut self, condition: &mut Expression, walk: impl FnOnce(&mut Self)) -> bool {
        let outer = self.open.len();
        let mut tests = conjuncts(condition);
        tests.retain_mut(|test| {
            self.expression(test);
            self.enter(test)
        });
        walk(self);
        let open = self.open.split_off(outer);
        let binds = open.iter().any(|own| !own.bound.is_empty());
        open.into_iter().zip(tests).for_each(|(own, test)| own.write_into(test));
        binds
    }

    /// Opens a test, if it is of a variable that a pattern can borrow.
    fn enter(&mut self, test: &Expression) -> bool {
        let (subject, variants) = match &test.kind {
            ExpressionKind::Is(subject, Test::Variants(variants, _)) => {
                (subject, Some(variants.clone()))
            }
            ExpressionKind::Not(inner) => match &inner.kind {
                ExpressionKind::IsAbsent(subject) if subject.ty.is_optional() => (subject, None),
                _ => return false,
            },
            _ => return false,
        };
        let can_borrow = |&own: &VariableId| {
            let variable = &self.program.variables[own];
            variable.lender.is_some()
                || variable.storage == Storage::Local
                    && (self.survey.facts(own).assignments == 0 || !self.survey.is_captured(own))
        };
        let subject = subject.as_variable().filter(can_borrow);
        let is_total = |own: VariableId| {
            let record =
                self.program.variables[own].ty.as_record().map(|id| &self.program.records[id]);
            record
                .zip(variants.as_ref())
                .is_some_and(|(record, own)| [0, record.variants.len()].contains(&own.len()))
        };
        let Some(subject) = subject.filter(|&own| !is_total(own)) else { return false };
        self.open.push(Open { subject, variants, bound: Vec::new(), holds: true });
        true
    }

    fn close(&mut self, variable: VariableId) {
        let variables = &self.program.variables;
        for open in &mut self.open {
            let mut lenders =
                std::iter::successors(Some(open.subject), |&own| variables[own].lender);
            open.holds &= !lenders.any(|own| own == variable);
        }
    }

    fn close_assigned(&mut self, code: &Statement) {
        if !self.open.is_empty() {
            code.for_each(|node| {
                if let Node::Statement(Statement {
                    kind: StatementKind::Assign(variable, _), ..
                }) = node
                {
                    self.close(*variable);
                }
            });
        }
    }

    /// The variable that an open test binds to a field of a subject, or to what is in the subject.
    fn binding(&mut self, subject: &Expression, field: Option<&Field>) -> Option<VariableId> {
        let variable = subject.as_variable()?;
        let record = subject.ty.as_record().map(|id| &self.program.records[id]);
        let having = record.zip(field).map(|(record, field)| record.variants_with(&field.name));
        let open = self.open.iter_mut().rfind(|open| {
            let binds = match (&open.variants, &having) {
                (Some(variants), Some(having)) => variants.iter().all(|own| having.contains(own)),
                (variants, having) => variants.is_none() && having.is_none(),
            };
            open.subject == variable && open.holds && binds
        })?;
        let name = field.map_or("", |field| &field.name);
        if let Some(&(_, bound)) = open.bound.iter().find(|(own, _)| own == name) {
            return Some(bound);
        }
        let bound = match field {
            Some(field) => bind_field(self.program, field, variable),
            None => {
                // The subject keeps its name if it is to be assigned again.
                let changes = self.program.variables[variable].lender.is_none()
                    && self.survey.facts(variable).assignments > 0;
                let name = if changes {
                    "current".to_owned()
                } else {
                    self.program.variables[variable].name.clone()
                };
                let bound = self.program.add_resolved(&name, subject.ty.present(), subject.span);
                self.program.variables[bound].lender = (!subject.ty.is_copy()).then_some(variable);
                bound
            }
        };
        open.bound.push((name.to_owned(), bound));
        Some(bound)
    }

    /// Replaces a read or a write of a field that only some variants have, or a read of the tag.
    fn variant_field(&mut self, access: &mut Expression) {
        let (span, ty) = (access.span, access.ty.clone());
        let (object, name, value) = match access.take().kind {
            ExpressionKind::Field(object, name) => (*object, name, None),
            ExpressionKind::SetField(object, name, value) => (*object, name, Some(*value)),
            _ => return,
        };
        let field =
            object.ty.as_record().and_then(|id| self.program.records[id].field(&name)).cloned();
        let bound = field.as_ref().and_then(|field| self.binding(&object, Some(field)));
        *access = match bound {
            Some(bound) => use_binding(self.program, bound, value, span),
            None => self.accessors.call(self.program, object, &name, value, &ty),
        };
        coerce(&self.program.conventions, access, &ty);
    }
}

/// A variable for a pattern to bind to a field of `subject`.
fn bind_field(program: &mut Program, field: &Field, subject: VariableId) -> VariableId {
    let ty = if field.is_mutable {
        Type::Named("Slot", vec![field.ty.clone()])
    } else {
        field.ty.clone()
    };
    let bound = program.add_resolved(&field.key, &ty, program.variables[subject].span);
    program.variables[bound].lender = Some(subject);
    bound
}

/// Reads a bound field, or writes `value` to it.
fn use_binding(
    program: &Program,
    bound: VariableId,
    value: Option<Expression>,
    span: crate::source::Span,
) -> Expression {
    let read = program.read(bound, span);
    let Type::Named("Slot", content) = &read.ty else { return read };
    let (method, ty) =
        if value.is_some() { ("Slot::set", Type::Unit) } else { ("Slot::get", content[0].clone()) };
    let operands = [read].into_iter().chain(value).collect();
    Expression::new(
        ExpressionKind::Library(program.conventions.library.function(method), operands),
        span,
    )
    .typed(ty)
}

impl Open {
    /// Has the test that this was opened for bind the variables.
    fn write_into(self, test: &mut Expression) {
        match (&mut test.kind, self.bound.first()) {
            (ExpressionKind::Is(_, Test::Variants(_, fields)), _) => *fields = self.bound,
            (ExpressionKind::Not(inner), Some(&(_, bound))) => {
                if let ExpressionKind::IsAbsent(subject) = &mut inner.kind {
                    *test = subject.take().is(Test::Present(bound));
                }
            }
            _ => {}
        }
    }
}
