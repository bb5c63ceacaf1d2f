//! What tests show of a variable: that it is there, which forms it has, and what bounds it.
//!
//! ```text
//! if node.kind == "number" { return node.value }      // a number, and never null
//! ```

use std::collections::HashMap;

use super::bounds::Room;
use super::store::{FormSet, Interval, Kind, Term};
use super::{Site, Solver, Stage};
use crate::ir::visit::{Node, Tree};
use crate::ir::{
    Candidate, Expression, ExpressionKind, Logic, Operator, Statement, StatementKind, Storage,
    VariableId,
};

#[derive(Clone, Copy, Default)]
struct Fact {
    is_present: bool,
    forms: Option<FormSet>,
    bounds: Option<Interval>,
    room: Option<Room>,
}

/// Long runs of guards would make each branch slow to examine, and teach little.
const MOST_FACTS: usize = 32;

#[derive(Clone, Default)]
pub(super) struct Knowledge(HashMap<VariableId, Fact>);

impl Knowledge {
    pub(super) fn forget(&mut self, variable: VariableId) {
        self.0.remove(&variable);
    }

    pub(super) fn room(&self, variable: VariableId) -> Option<Room> {
        self.0.get(&variable)?.room
    }

    fn learn(&mut self, variable: VariableId, change: impl FnOnce(&mut Fact)) {
        if self.0.len() < MOST_FACTS || self.0.contains_key(&variable) {
            change(self.0.entry(variable).or_default());
        }
    }
}

/// A test of which form a variable has.
pub(super) struct FormTest {
    pub variable: VariableId,
    /// The variable's term before the test.
    pub term: Term,
    pub passing: FormSet,
    pub failing: FormSet,
}

impl Solver<'_> {
    /// A variable's term, as far as the tests so far narrow it.
    pub(super) fn read(&mut self, variable: VariableId) -> Term {
        let mut term = self.store.read(self.variables[variable]);
        let Some(fact) = self.known.0.get(&variable).copied() else { return term };
        if fact.is_present {
            term = term.present();
        }
        match (&mut term.kind, fact.forms, fact.bounds) {
            (Kind::Whole(interval), _, Some(bounds)) => *interval = interval.clamp(bounds),
            (Kind::Heap(_, forms), Some(narrow), _) if narrow != FormSet::default() => {
                *forms = narrow;
            }
            // No form has come this way, so far.
            (_, Some(_), _) if self.stage == Stage::Waiting => return Term::NEVER,
            _ => {}
        }
        term
    }

    /// Whether nothing but the current function's own statements can change a variable.
    fn is_steady(&self, variable: VariableId) -> bool {
        let is_own = self.program.variables[variable].storage == Storage::Local;
        self.infer
            && is_own
            && self.program.variables[variable].declared_type.is_none()
            && (self.survey.facts(variable).assignments == 0 || !self.survey.is_captured(variable))
    }

    /// Examines code that control may leave or repeat at any point. It starts and ends with what is
    /// known of the variables that `scope` does not assign.
    pub(super) fn apart(&mut self, scope: &(impl Tree + ?Sized), examine: impl FnOnce(&mut Self)) {
        self.forget_assigned(scope);
        let before = self.known.clone();
        examine(self);
        self.known = before;
    }

    fn forget_assigned(&mut self, code: &(impl Tree + ?Sized)) {
        if self.known.0.keys().any(|&variable| self.survey.facts(variable).assignments > 0) {
            code.for_each(|node| {
                if let Node::Statement(Statement { kind: StatementKind::Assign(own, _), .. }) = node
                {
                    self.known.forget(*own);
                }
            });
        }
    }

    /// Examines the sides of a branch that can be taken, and says whether any may complete.
    pub(super) fn branch(
        &mut self,
        condition: &Expression,
        mut side: impl FnMut(&mut Self, bool) -> bool,
    ) -> bool {
        self.condition(condition);
        self.certain.remove(&condition.id);
        let before = self.known.clone();
        let mut ends = Vec::new();
        for truth in [true, false] {
            self.known.clone_from(&before);
            if self.is_excluded(condition, truth) && !self.certain.contains_key(&condition.id) {
                self.certain.insert(condition.id, !truth);
                continue;
            }
            self.known.clone_from(&before);
            self.assume(condition, truth);
            if side(self, truth) {
                ends.push(std::mem::take(&mut self.known));
            }
        }
        let completes = !ends.is_empty();
        self.known =
            ends.into_iter().reduce(|one, other| self.either(one, &other)).unwrap_or(before);
        completes
    }

    /// What holds on both of two ways.
    fn either(&mut self, mut one: Knowledge, other: &Knowledge) -> Knowledge {
        one.0.retain(|variable, fact| {
            let Some(second) = other.0.get(variable) else { return false };
            *fact = Fact {
                is_present: fact.is_present && second.is_present,
                forms: fact.forms.zip(second.forms).map(|(a, b)| self.store.forms.union(a, b)),
                bounds: fact.bounds.zip(second.bounds).map(|(a, b)| a.join(b)),
                room: fact
                    .room
                    .zip(second.room)
                    .filter(|(a, b)| a.path == b.path)
                    .map(|(a, b)| if a.margin < b.margin { a } else { b }),
            };
            true
        });
        one
    }

    /// Whether a condition of nothing but form tests cannot come out this way, because every form
    /// passes one of them. It leaves the knowledge in no particular state.
    fn is_excluded(&mut self, condition: &Expression, truth: bool) -> bool {
        let (condition, truth) = self.bare(condition, truth);
        if let ExpressionKind::Logical(logic, left, right) = &condition.kind {
            let mut has_only_tests = |side| self.has_only_tests(side);
            if truth != (*logic == Logic::And) || !has_only_tests(left) || !has_only_tests(right) {
                return false;
            }
            return self.is_excluded(left, truth) || {
                self.assume(left, truth);
                self.is_excluded(right, truth)
            };
        }
        self.form_test(condition).is_some_and(|test| {
            truth != self.tags.passes_when(condition)
                && test.failing == FormSet::default()
                && test.term.empty.is_none()
        })
    }

    fn has_only_tests(&mut self, condition: &Expression) -> bool {
        let (condition, _) = self.bare(condition, true);
        match &condition.kind {
            ExpressionKind::Logical(_, left, right) => {
                self.has_only_tests(left) && self.has_only_tests(right)
            }
            _ => self.form_test(condition).is_some(),
        }
    }

    /// A condition without the negations and the tests for truth around it.
    fn bare<'tree>(&self, condition: &'tree Expression, truth: bool) -> (&'tree Expression, bool) {
        match (&condition.kind, condition.as_operation()) {
            (ExpressionKind::Not(inner), _) => self.bare(inner, !truth),
            (_, Some((Candidate::Identity(crate::ir::Type::Bool), [inner])))
                if matches!(self.values[inner.id.index()], Term::BOOL | Term::NEVER) =>
            {
                self.bare(inner, truth)
            }
            _ => (condition, truth),
        }
    }

    /// Learns what it can from a condition that has been examined, and has come out this way.
    pub(super) fn assume(&mut self, condition: &Expression, truth: bool) {
        self.assume_part(condition, truth, true);
        self.forget_assigned(condition);
    }

    /// A variable is known to be there only where a Rust pattern can bind what is in it.
    fn assume_part(&mut self, condition: &Expression, truth: bool, can_bind: bool) {
        let (condition, truth) = self.bare(condition, truth);
        match &condition.kind {
            ExpressionKind::Logical(logic, left, right) if truth == (*logic == Logic::And) => {
                self.assume_part(left, truth, can_bind && truth);
                self.assume_part(right, truth, can_bind && truth);
            }
            ExpressionKind::Logical(_, left, right) => {
                let before = self.known.clone();
                self.assume_part(left, truth, false);
                let first = std::mem::replace(&mut self.known, before);
                self.assume_part(right, truth, false);
                let second = std::mem::take(&mut self.known);
                self.known = self.either(first, &second);
            }
            ExpressionKind::Operation(operation, operands) => {
                if let Some(test) = self.form_test(condition) {
                    let passes = truth == self.tags.passes_when(condition);
                    return self.known.learn(test.variable, |fact| {
                        fact.forms = Some(if passes { test.passing } else { test.failing });
                        fact.is_present |= passes && can_bind;
                    });
                }
                let Some(chosen) = self.choices.get(&Site::Own(condition.id)) else { return };
                match (&operation.candidates[chosen.candidate], truth, &operands[..]) {
                    (Candidate::IsAbsent, false, [only]) | (Candidate::IsBlank, false, [only])
                        if can_bind && self.rules_out_empty(&operation.candidates[0], only) =>
                    {
                        self.learn_about(only, |fact| fact.is_present = true);
                    }
                    (Candidate::IsPresent, true, [only]) if can_bind => {
                        self.learn_about(only, |fact| fact.is_present = true);
                    }
                    (&Candidate::Native(operator, _), _, [left, right]) => {
                        let operator = if truth { Some(operator) } else { operator.opposite() };
                        operator.into_iter().for_each(|own| self.compare(own, left, right));
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }

    /// Whether this is the test for the empty value that an operand may be.
    fn rules_out_empty(&self, test: &Candidate, operand: &Expression) -> bool {
        let is_blank = self.values[operand.id.index()].empty == Some(super::store::Empty::Blank);
        is_blank == matches!(test, Candidate::IsBlank)
    }

    /// Forgets what was known of a variable, but for what its new value shows.
    pub(super) fn assign(&mut self, variable: VariableId, value: &Expression) {
        if let ExpressionKind::Present(_, operands) = &value.kind
            && self.program.variables[variable].is_reference
        {
            self.originals.extend(operands[0].as_variable().map(|original| (variable, original)));
        }
        let room = self.room(value).filter(|_| self.is_steady(variable));
        self.known.forget(variable);
        room.into_iter().for_each(|room| self.known.learn(variable, |fact| fact.room = Some(room)));
    }

    fn learn_about(&mut self, subject: &Expression, change: impl FnOnce(&mut Fact)) {
        if let Some(variable) = subject.as_variable().filter(|&own| self.is_steady(own)) {
            self.known.learn(variable, change);
        }
    }

    fn compare(&mut self, operator: Operator, left: &Expression, right: &Expression) {
        let interval = |side: &Expression| self.values[side.id.index()].interval();
        let Some((one, other)) = interval(left).zip(interval(right)) else { return };
        for (subject, operator, limit) in [(left, operator, other), (right, operator.mirror(), one)]
        {
            let bounds = Interval::satisfying(operator, limit);
            self.learn_about(subject, |fact| {
                fact.bounds = Some(fact.bounds.map_or(bounds, |known| known.clamp(bounds)));
            });
        }
        let (less, greater, margin) = match operator {
            Operator::Less => (left, right, 1),
            Operator::LessOrEqual => (left, right, 0),
            Operator::Greater => (right, left, 1),
            Operator::GreaterOrEqual => (right, left, 0),
            _ => return,
        };
        if let Some(room) = self.room(greater) {
            self.learn_about(less, |fact| fact.room = Some(room.widened(margin)));
        }
    }

    /// The test that an expression is, if it asks a variable for its tag or its class.
    pub(super) fn form_test(&mut self, expression: &Expression) -> Option<FormTest> {
        let tag = self.tags.test(expression);
        let (variable, class) = match expression.as_operation()? {
            (&Candidate::IsInstance(class), [subject]) => (subject.as_variable()?, Some(class)),
            _ => (tag?.variable, None),
        };
        if !self.is_steady(variable) {
            return None;
        }
        let term = self.read(variable);
        let Kind::Heap(_, forms) = term.kind else {
            let none = FormSet::default();
            let is_awaited = term == Term::NEVER && self.stage == Stage::Waiting;
            return is_awaited.then_some(FormTest { variable, term, passing: none, failing: none });
        };
        let (objects, known) = self.store.objects_of(term)?;
        if tag.is_some_and(|tag| term.empty.is_some() || objects.tag(known) != Some(&tag.key)) {
            return None;
        }
        let classes = &self.program.classes;
        let passes = |form: &super::store::Form| match (tag, form.class.zip(class)) {
            (Some(tag), _) => form.tag(&tag.key) == Some(&tag.text),
            (None, own) => own.is_some_and(|(own, class)| classes[own].lineage.contains(&class)),
        };
        let passing = self.store.forms.filter(forms, |_, form| passes(form));
        let failing = self.store.forms.filter(forms, |_, form| !passes(form));
        Some(FormTest { variable, term, passing, failing })
    }
}
