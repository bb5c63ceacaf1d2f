//! Chooses the candidate of an operation.

use super::conversions::Adaptation;
use super::members::Reach;
use super::store::{Cell, Empty, Interval, Kind, Reason, Shape, Term};
use super::{Site, Solver, Stage};
use crate::ir::{Candidate, Expression, Literal, Operation, Operator, Type};

/// The longest tuple of arguments that the prelude's closures take.
const MOST_ARGUMENTS: usize = 12;

#[derive(Clone, Copy)]
pub(super) struct Operand<'tree> {
    pub term: Term,
    pub expression: &'tree Expression,
}

impl<'tree> Operand<'tree> {
    pub(super) fn key(&self) -> &'tree str {
        self.expression.as_key().unwrap_or_default()
    }

    /// The position that this literal spells.
    fn position(&self) -> Option<usize> {
        let &Literal::Float(number) = self.expression.as_literal()? else { return None };
        (number >= 0.0 && number.fract() == 0.0).then_some(number as usize)
    }
}

/// The latest choice at a site.
#[derive(Clone)]
pub(super) struct Chosen {
    pub candidate: usize,
    pub adaptation: Adaptation,
    /// The first operand, the name of a member, and what that name reaches.
    pub member: Option<(Term, String, Reach)>,
    pub result: Term,
}

impl Solver<'_> {
    pub(super) fn operate(
        &mut self,
        site: Site,
        operation: &Operation,
        operands: &[Operand<'_>],
    ) -> Term {
        if self.must_wait(operation, operands) {
            self.expect_numbers(operation, operands);
            return Term::NEVER;
        }
        // A candidate withdraws when its result has to be what it cannot give.
        loop {
            let (candidate, adaptation) = self.select(site, operation, operands);
            let adapted = self.adapt(operation, &adaptation, operands);
            let mut chosen = Chosen { candidate, adaptation, member: None, result: Term::NEVER };
            if let Some(result) = self.apply(site, operation, &mut chosen, &adapted) {
                self.choices.insert(site, Chosen { result, ..chosen });
                return result;
            }
            self.withdrawn.insert((site, candidate));
        }
    }

    fn must_wait(&mut self, operation: &Operation, operands: &[Operand<'_>]) -> bool {
        let takes_absent = self.stage == Stage::Probing && operation.has_meaning_for_absent();
        let is_awaited = |operand: &Operand<'_>| {
            operand.term.kind == Kind::Unknown
                && operand.expression.as_literal().is_none()
                && !(takes_absent && operand.term == Term::ABSENT)
        };
        let first = &operation.candidates[0];
        let has_choice = operation.candidates.len() > 1;
        if !has_choice || self.stage == Stage::Settled || !operands.iter().any(is_awaited) {
            return false;
        }
        // The first operand of these settles the choice, so the others need not be waited for.
        let mut present = operands.to_vec();
        present[0].term = present[0].term.present();
        !(matches!(
            first,
            Candidate::Call | Candidate::CallOn | Candidate::Method | Candidate::SetField
        ) && self.fits(first, &present))
    }

    fn expect_numbers(&mut self, operation: &Operation, operands: &[Operand<'_>]) {
        let is_arithmetic = |own: &Candidate| matches!(own, Candidate::Native(_, Type::Float));
        let is_number = |own: &Operand<'_>| matches!(own.term.kind, Kind::Float | Kind::Whole(_));
        if operation.candidates.iter().any(is_arithmetic) && operands.iter().any(is_number) {
            for variable in operands.iter().filter_map(|own| own.expression.as_variable()) {
                self.expectations.entry(variable).or_insert_with(|| self.store.cell(Term::FLOAT));
            }
        }
    }

    pub(super) fn fits(&mut self, candidate: &Candidate, operands: &[Operand<'_>]) -> bool {
        let is_there = operands.first().is_none_or(|first| first.term.empty.is_none());
        match (candidate, operands) {
            (Candidate::Library(signature), _) => self.fits_signature(signature, operands),
            (Candidate::Native(Operator::Equal | Operator::NotEqual, ty), [left, right])
                if self.infer =>
            {
                left.term.empty.zip(right.term.empty).is_none_or(|(one, other)| one == other)
                    && operands.iter().all(|operand| self.has_type(operand.term.present(), ty))
            }
            (Candidate::Native(_, ty) | Candidate::Identity(ty), _) => {
                operands.iter().all(|operand| self.has_type(operand.term, ty))
            }
            (Candidate::Whole(operator), _) if operator.is_comparison() => {
                operands.iter().all(|own| own.term.interval().is_some())
            }
            (Candidate::Whole(operator), _) => whole_result(*operator, operands).is_some(),
            (Candidate::IdentityOfList, [list]) => {
                is_there
                    && matches!(self.store.shape_of(list.term), Some(Shape::LIST | Shape::Tuple))
            }
            (Candidate::Join(_), [left, right]) => [left.term, right.term].contains(&Term::TEXT),
            (Candidate::IsAbsent | Candidate::IsInstance(_) | Candidate::Unchanged, [_]) => true,
            (Candidate::Except(name), [only, ..]) => {
                !only.term.is_dynamic()
                    && name
                        .is_none_or(|own| self.store.shape_of(only.term) != Some(Shape::Named(own)))
            }
            (Candidate::ItemTexts(name), [list]) => {
                is_there && self.have_text_method(list.term, name)
            }
            (Candidate::ViewedItems, [list]) => is_there && self.needs_stand_in(list),
            (Candidate::Merge, _) => self.can_merge(operands),
            (Candidate::MergeStrictly(is_hidden), _) => {
                operands.iter().all(|own| self.shows_all(own.term, *is_hidden))
                    && self.can_merge(operands)
            }
            (Candidate::InBounds, [list, index]) => is_there && self.is_in_bounds(list, index),
            (Candidate::IsBlank, [only]) => !only.term.is_dynamic() && only.term != Term::BLANK,
            (Candidate::IsPresent, [only]) => self.is_true_if_present(only.term),
            (Candidate::IsSame, [left, right]) => {
                let shape = self.store.shape_of(left.term);
                matches!(shape, Some(Shape::Object | Shape::Record(_) | Shape::LIST))
                    && shape == self.store.shape_of(right.term)
                    && left.term.empty.zip(right.term.empty).is_none_or(|(one, other)| one == other)
            }
            (Candidate::Element, [tuple, index]) => {
                is_there && self.element(tuple, index).is_some()
            }
            (Candidate::Call, [callee, arguments @ ..])
            | (Candidate::CallOn, [callee, _, arguments @ ..]) => {
                self.can_call(callee.term, arguments)
            }
            _ => is_there && self.fits_member(candidate, operands),
        }
    }

    /// Lets the operands flow into a candidate, and gives its result unless it withdraws.
    fn apply(
        &mut self,
        site: Site,
        operation: &Operation,
        chosen: &mut Chosen,
        operands: &[Operand<'_>],
    ) -> Option<Term> {
        let first = operands.first().map_or(Term::NEVER, |operand| operand.term);
        let candidate = &operation.candidates[chosen.candidate];
        Some(match (candidate, operands) {
            (Candidate::Library(signature), _) => {
                let is_last = chosen.candidate + 1 == operation.candidates.len();
                self.apply_signature((site, chosen.candidate), signature, operands, is_last)?
            }
            (Candidate::Native(operator, _) | Candidate::Whole(operator), _)
                if operator.is_comparison() =>
            {
                Term::BOOL
            }
            (Candidate::Native(_, Type::Float), _)
                if self.stage < Stage::Settled
                    && operands.iter().any(|own| own.term == Term::NEVER) =>
            {
                Term::NEVER
            }
            (Candidate::Native(Operator::Divide, ty), _) => self.term_of(ty),
            (Candidate::Native(operator, ty), _) => {
                whole_result(*operator, operands).unwrap_or_else(|| self.term_of(ty))
            }
            (Candidate::Whole(operator), _) => whole_result(*operator, operands)?,
            (Candidate::Identity(Type::Dynamic), _) => {
                let origin = first.origin().unwrap_or(self.store.here(Reason::Declared));
                self.store.escape(first, origin);
                Term::dynamic(origin)
            }
            (
                Candidate::Identity(_)
                | Candidate::IdentityOfList
                | Candidate::Unchanged
                | Candidate::Except(_),
                _,
            ) => first,
            (Candidate::Join(to_text), _) => {
                for operand in operands {
                    self.operate(Site::Operand(operand.expression.id), to_text, &[*operand]);
                }
                Term::TEXT
            }
            (Candidate::IsSame, [left, right]) => {
                let meeting = self.store.cell(left.term);
                self.store.flow(right.term, meeting);
                Term::BOOL
            }
            (Candidate::Element, [tuple, index]) => {
                self.element(tuple, index).map_or(Term::NEVER, |cell| self.store.read(cell))
            }
            (Candidate::ItemTexts(name), [list]) => self.item_texts(list, name),
            (Candidate::ViewedItems, [list]) => self.viewed_items(list),
            (Candidate::Merge | Candidate::MergeStrictly(_), _) => self.merge(site, operands)?,
            (Candidate::InBounds, _) => {
                self.store.cells_of(first).first().map_or(Term::NEVER, |&own| self.store.read(own))
            }
            (Candidate::Call, [_, arguments @ ..])
            | (Candidate::CallOn, [_, _, arguments @ ..]) => self.call(first, arguments),
            (
                Candidate::Field
                | Candidate::SetField
                | Candidate::Method
                | Candidate::TextMethod(_),
                _,
            ) => {
                let (result, reach) = self.apply_member(candidate, operands);
                let name = match candidate {
                    Candidate::TextMethod(name) => name,
                    _ => operands[1].key(),
                };
                chosen.member = reach.map(|reach| (first, name.to_owned(), reach));
                result
            }
            _ => Term::BOOL,
        })
    }

    fn element(&mut self, tuple: &Operand<'_>, index: &Operand<'_>) -> Option<Cell> {
        let family = self.store.family_of(tuple.term).filter(|own| own.shape == Shape::Tuple)?;
        family.cells.get(index.position()?).copied()
    }

    pub(super) fn can_call(&mut self, callee: Term, arguments: &[Operand<'_>]) -> bool {
        callee.empty.is_none()
            && self.store.shape_of(callee) == Some(Shape::Function)
            && arguments.len() <= MOST_ARGUMENTS
    }

    pub(super) fn call(&mut self, callee: Term, arguments: &[Operand<'_>]) -> Term {
        self.store.add_parameters(callee, arguments.len());
        let cells = self.store.cells_of(callee);
        let Some((&result, parameters)) = cells.split_last() else { return Term::NEVER };
        self.pass_all(arguments, parameters);
        self.store.read(result)
    }

    pub(super) fn pass_all(&mut self, arguments: &[Operand<'_>], parameters: &[Cell]) {
        for (position, &parameter) in parameters.iter().enumerate() {
            match arguments.get(position) {
                Some(&argument) => self.pass(argument, parameter),
                None => self.store.flow(Term::ABSENT, parameter),
            }
        }
    }

    /// Whether a term's only false values are the empty ones.
    pub(super) fn is_true_if_present(&mut self, term: Term) -> bool {
        match self.store.shape_of(term) {
            None => false,
            Some(_) if !self.program.conventions.empty_is_false => true,
            Some(Shape::Object) => self.store.objects_of(term).is_some_and(|(objects, forms)| {
                objects.fields.keys().all(|&form| !forms.get(form).keys.is_empty())
            }),
            Some(shape) => matches!(shape, Shape::Function | Shape::Tuple | Shape::Record(_)),
        }
    }

    pub(super) fn has_type(&mut self, term: Term, ty: &Type) -> bool {
        match ty {
            Type::Dynamic => true,
            Type::Float => term == Term::FLOAT || term.interval().is_some(),
            Type::Optional(inner) => {
                term.empty == Some(Empty::Absent) && self.has_type(term.present(), inner)
            }
            Type::Named(name, _) => {
                self.store.give_way(term, Shape::Named(name));
                term.empty.is_none() && self.store.shape_of(term) == Some(Shape::Named(name))
            }
            Type::Closure(..) => self.can_call(term, &[]),
            other => term == self.term_of(other),
        }
    }
}

fn whole_result(operator: Operator, operands: &[Operand<'_>]) -> Option<Term> {
    let intervals: Option<Vec<Interval>> = operands.iter().map(|own| own.term.interval()).collect();
    Some(Term::of(Kind::Whole(Interval::apply(operator, &intervals?)?)))
}
