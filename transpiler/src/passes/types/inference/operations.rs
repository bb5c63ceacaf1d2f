//! Chooses the candidate of an operation.

use super::objects::Callee;
use super::terms::{Cell, Empty, Kind, Shape, Term};
use super::{Site, Solver};
use crate::ir::{Candidate, Expression, ExpressionKind, FunctionId, Operation, Type};

#[derive(Clone, Copy)]
pub(super) struct Operand<'tree> {
    pub term: Term,
    pub expression: &'tree Expression,
}

impl Operand<'_> {
    fn key(&self) -> Option<&str> {
        match &self.expression.kind {
            ExpressionKind::Key(name) => Some(name),
            _ => None,
        }
    }
}

/// The latest choice at a site.
#[derive(Clone, Copy)]
pub(super) struct Chosen {
    pub candidate: usize,
    pub checks_presence: bool,
    pub result: Term,
}

impl Solver<'_> {
    pub(super) fn operate(
        &mut self,
        site: Site,
        operation: &Operation,
        operands: &[Operand<'_>],
    ) -> Term {
        let is_awaited = |operand: &Operand<'_>| {
            operand.term.kind == Kind::Unknown
                && !matches!(operand.expression.kind, ExpressionKind::Literal(_))
        };
        let has_choice = operation.candidates.len() > 1;
        if has_choice
            && !self.is_settled
            && operands.iter().any(is_awaited)
            && !self.can_start(operation, operands)
        {
            return Term::NEVER;
        }
        let mut present = operands.to_vec();
        let may_check = match (present.first_mut(), operation.presence) {
            (Some(first), Some(_))
                if first.term.empty.is_some() && first.term.kind != Kind::Unknown =>
            {
                first.term = first.term.present();
                true
            }
            _ => false,
        };
        let last = operation.candidates.len() - 1;
        let fitting =
            operation.candidates[..last].iter().enumerate().find_map(|(index, candidate)| {
                if self.fits(candidate, operands) {
                    Some((index, false))
                } else {
                    (may_check && self.fits(candidate, &present)).then_some((index, true))
                }
            });
        let (index, checks_presence) = fitting.unwrap_or((last, false));
        let operands = if checks_presence { &present } else { operands };
        let result = self.apply(site, index, &operation.candidates[index], operands);
        self.choices.insert(site, Chosen { candidate: index, checks_presence, result });
        result
    }

    /// Whether the first operand settles the choice, so that the others need not be waited for.
    fn can_start(&mut self, operation: &Operation, operands: &[Operand<'_>]) -> bool {
        let present: Vec<Operand<'_>> = operands
            .iter()
            .map(|operand| Operand { term: operand.term.present(), ..*operand })
            .collect();
        let first = &operation.candidates[0];
        matches!(first, Candidate::Call | Candidate::Method | Candidate::SetField)
            && self.fits(first, &present)
    }

    fn fits(&mut self, candidate: &Candidate, operands: &[Operand<'_>]) -> bool {
        match (candidate, operands) {
            (Candidate::Library(signature), _) => self.fits_signature(signature, operands),
            (Candidate::Native(_, ty) | Candidate::Identity(ty), _) => {
                operands.iter().all(|operand| self.has_type(operand.term, ty))
            }
            (Candidate::IdentityOfList, [list]) => {
                list.term.empty.is_none() && self.has_shape(list.term, &Shape::Named(Type::LIST))
            }
            (Candidate::Join(_), [left, right]) => {
                let text = Term::of(Kind::Text);
                left.term == text || right.term == text
            }
            (Candidate::IsAbsent, [_]) => true,
            (Candidate::RecordIsBlank | Candidate::RecordIsPresent, [record]) => {
                self.is_record(record.term)
            }
            (Candidate::SameRecord, [left, right]) => {
                let shape = self.terms.class_of(left.term).map(|class| class.shape.clone());
                let empties_agree =
                    left.term.empty.zip(right.term.empty).is_none_or(|(one, other)| one == other);
                self.is_record(left.term)
                    && empties_agree
                    && shape.is_some_and(|shape| self.has_shape(right.term, &shape))
            }
            (Candidate::Field, [record, key]) | (Candidate::SetField, [record, key, _]) => {
                record.term.empty.is_none()
                    && key.key().is_some_and(|name| self.field(record.term, name).is_some())
            }
            (Candidate::Call, [callee, arguments @ ..]) => {
                self.can_call(callee.term, arguments.len())
            }
            (Candidate::Method, [record, key, arguments @ ..]) if record.term.empty.is_none() => {
                match key.key().and_then(|name| self.callee(record.term, name)) {
                    Some(Callee::Method(method)) => {
                        let method = &self.program.functions[method];
                        method.rest.or(method.arguments).is_none()
                            && arguments.len() <= method.parameters.len()
                    }
                    Some(Callee::Field(callee)) => {
                        callee == Term::NEVER || self.can_call(callee, arguments.len())
                    }
                    None => false,
                }
            }
            _ => false,
        }
    }

    /// Lets the operands flow into a candidate, and gives its result.
    fn apply(
        &mut self,
        site: Site,
        index: usize,
        candidate: &Candidate,
        operands: &[Operand<'_>],
    ) -> Term {
        let first = operands.first().map_or(Term::NEVER, |operand| operand.term);
        match (candidate, operands) {
            (Candidate::Library(signature), _) => {
                self.apply_signature((site, index), signature, operands)
            }
            (Candidate::Native(operator, _), _) if operator.is_comparison() => Term::of(Kind::Bool),
            (Candidate::Native(_, ty), _) => self.term_of(ty),
            (Candidate::Identity(Type::Dynamic), _) => {
                self.terms.escape(first);
                Term::DYNAMIC
            }
            (Candidate::Identity(_) | Candidate::IdentityOfList, _) => first,
            (Candidate::Join(to_text), _) => {
                for operand in operands {
                    self.operate(Site::Operand(operand.expression.id), to_text, &[*operand]);
                }
                Term::of(Kind::Text)
            }
            (Candidate::SameRecord, [left, right]) => {
                let meeting = self.terms.cell(left.term);
                self.terms.flow(right.term, meeting);
                Term::of(Kind::Bool)
            }
            (Candidate::Field, [_, key]) => {
                let field = key.key().and_then(|name| self.field(first, name));
                field.map_or(Term::NEVER, |cell| self.terms.read(cell))
            }
            (Candidate::SetField, [_, key, value]) => {
                if let Some(cell) = key.key().and_then(|name| self.field(first, name)) {
                    self.terms.flow(value.term, cell);
                }
                Term::ABSENT
            }
            (Candidate::Call, [_, arguments @ ..]) => self.call(first, arguments),
            (Candidate::Method, [_, key, arguments @ ..]) => {
                match key.key().and_then(|name| self.callee(first, name)) {
                    Some(Callee::Method(method)) => self.call_method(site, method, arguments),
                    Some(Callee::Field(callee)) => self.call(callee, arguments),
                    None => Term::NEVER,
                }
            }
            _ => Term::of(Kind::Bool),
        }
    }

    fn can_call(&mut self, callee: Term, arguments: usize) -> bool {
        callee.empty.is_none()
            && self.terms.class_of(callee).is_some_and(|class| {
                class.shape == Shape::Function && arguments < class.cells.len()
            })
    }

    fn call(&mut self, callee: Term, arguments: &[Operand<'_>]) -> Term {
        let cells =
            self.terms.class_of(callee).map(|class| class.cells.clone()).unwrap_or_default();
        let Some((&result, parameters)) = cells.split_last() else { return Term::NEVER };
        self.pass(arguments, parameters);
        self.terms.read(result)
    }

    fn call_method(&mut self, site: Site, method: FunctionId, arguments: &[Operand<'_>]) -> Term {
        let parameters = self.program.functions[method].parameters.iter();
        let parameters: Vec<Cell> =
            parameters.map(|&parameter| self.variables[parameter]).collect();
        self.pass(arguments, &parameters);
        self.methods.insert(site, method);
        self.refresh(method);
        self.terms.read(self.results[method])
    }

    fn pass(&mut self, arguments: &[Operand<'_>], parameters: &[Cell]) {
        let given = arguments.iter().map(|argument| argument.term);
        for (argument, &parameter) in given.chain(std::iter::repeat(Term::ABSENT)).zip(parameters) {
            self.terms.flow(argument, parameter);
        }
    }

    fn is_record(&mut self, term: Term) -> bool {
        self.terms
            .class_of(term)
            .is_some_and(|class| matches!(class.shape, Shape::Object(_) | Shape::Record(_)))
    }

    pub(super) fn has_shape(&mut self, term: Term, shape: &Shape) -> bool {
        self.terms.class_of(term).is_some_and(|class| class.shape == *shape)
    }

    fn has_type(&mut self, term: Term, ty: &Type) -> bool {
        match ty {
            Type::Dynamic => true,
            Type::Optional(inner) => {
                term.empty == Some(Empty::Absent) && self.has_type(term.present(), inner)
            }
            Type::Named(name, _) => {
                term.empty.is_none() && self.has_shape(term, &Shape::Named(name))
            }
            Type::Closure(..) => term.empty.is_none() && self.has_shape(term, &Shape::Function),
            other => term == self.term_of(other),
        }
    }
}
