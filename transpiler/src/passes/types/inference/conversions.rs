//! Lets typed candidates take operands that may be absent, or that need converting.
//!
//! A dialect writes each candidate for plain types alone. What an operation does on an `Option`
//! follows from that, and from what the operation says of the absent value.

use super::candidates::Operand;
use super::store::{Empty, Kind, Term};
use super::{Site, Solver, Stage};
use crate::ir::{Candidate, Conversion, Literal, Operation, Type};
use crate::library::Pattern;

/// What is done to the operands ahead of the candidate.
#[derive(Clone, Default)]
pub(in crate::passes::types) struct Adaptation {
    pub absence: Absence,
    /// The position of each operand that is converted, and that of its conversion.
    pub conversions: Vec<(usize, usize)>,
}

/// What becomes of a first operand that may be absent.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::passes::types) enum Absence {
    /// The candidate takes it as it is.
    #[default]
    Taken,
    /// The operation's presence check throws.
    Checked,
    /// The last candidate is given the absent value instead.
    LeftToLast,
}

impl Solver<'_> {
    /// The first candidate that fits, as the operands are or else once they are converted.
    pub(super) fn select(
        &mut self,
        site: Site,
        operation: &Operation,
        operands: &[Operand<'_>],
    ) -> (usize, Adaptation) {
        let last = operation.candidates.len() - 1;
        let absence = absence(operation, operands);
        let mut present = operands.to_vec();
        present.iter_mut().take(1).for_each(|first| first.term = first.term.present());
        let converts = self.infer && !operation.conversions.is_empty();
        for is_converting in [false, true].into_iter().take(1 + usize::from(converts)) {
            for (index, candidate) in operation.candidates[..last].iter().enumerate() {
                if self.withdrawn.contains(&(site, index)) {
                    continue;
                }
                let attempts = [(Absence::Taken, operands), (absence, &present[..])];
                let count = 1 + usize::from(absence != Absence::Taken);
                for (absence, operands) in attempts.into_iter().take(count) {
                    let conversions = match is_converting {
                        true => self.conversions(operation, candidate, operands),
                        false => self.fits(candidate, operands).then(Vec::new),
                    };
                    if let Some(conversions) = conversions {
                        return (index, Adaptation { absence, conversions });
                    }
                }
            }
        }
        (last, Adaptation::default())
    }

    /// The conversions after which a candidate fits.
    fn conversions(
        &mut self,
        operation: &Operation,
        candidate: &Candidate,
        operands: &[Operand<'_>],
    ) -> Option<Vec<(usize, usize)>> {
        let (mut chosen, mut converted) = (Vec::new(), operands.to_vec());
        for (position, operand) in converted.iter_mut().enumerate() {
            let wanted = wanted_type(candidate, operands, position);
            if wanted.as_ref().is_some_and(|ty| self.has_type(operand.term, ty)) {
                continue;
            }
            let mut conversions = operation.conversions.iter().enumerate();
            let found = conversions.find_map(|(index, conversion)| {
                Some((index, self.converted(conversion, operand.term, position, wanted.as_ref())?))
            });
            if let Some((index, term)) = found {
                operand.term = term;
                chosen.push((position, index));
            }
        }
        (!chosen.is_empty() && self.fits(candidate, &converted)).then_some(chosen)
    }

    /// What a conversion would make of a term, if it applies.
    fn converted(
        &mut self,
        conversion: &Conversion,
        term: Term,
        position: usize,
        wanted: Option<&Type>,
    ) -> Option<Term> {
        let may_be_absent = term.empty == Some(Empty::Absent);
        match conversion {
            Conversion::Absent(literal) => {
                // Rust warns of a comparison with a literal NaN.
                let is_nan = matches!(literal, Literal::Float(number) if number.is_nan());
                if is_nan && term == Term::ABSENT && self.stage == Stage::Settled {
                    return None;
                }
                let (literal, wanted) = (self.literal(literal), wanted?);
                let is_alike = term == Term::ABSENT || self.has_type(term.present(), wanted);
                (may_be_absent && is_alike && self.has_type(literal, wanted))
                    .then(|| self.store.joined(term.present(), literal))
            }
            Conversion::AbsentIsEmpty => {
                let is_container = term.is_heap() || term.kind == Kind::Text;
                (position == 0 && may_be_absent && is_container).then(|| term.present())
            }
            Conversion::Argument(ty, _) => {
                let applies = position > 0 && wanted == Some(ty) && !term.is_heap();
                applies.then(|| self.term_of(ty))
            }
        }
    }

    /// The operands as the candidate gets them.
    pub(super) fn adapt<'tree>(
        &mut self,
        operation: &Operation,
        adaptation: &Adaptation,
        operands: &[Operand<'tree>],
    ) -> Vec<Operand<'tree>> {
        let mut adapted = operands.to_vec();
        if adaptation.absence != Absence::Taken {
            adapted[0].term = adapted[0].term.present();
        }
        for &(position, index) in &adaptation.conversions {
            let operand = adapted[position];
            adapted[position].term = match &operation.conversions[index] {
                Conversion::Absent(literal) => {
                    self.store.joined(operand.term.present(), self.literal(literal))
                }
                Conversion::AbsentIsEmpty => operand.term.present(),
                Conversion::Argument(_, convert) => {
                    self.operate(Site::Operand(operand.expression.id), convert, &[operand])
                }
            };
        }
        adapted
    }
}

fn absence(operation: &Operation, operands: &[Operand<'_>]) -> Absence {
    let gives_text = |last: &Candidate| matches!(last, Candidate::Library(signature) if signature.result == Pattern::Text);
    match operands {
        [first, ..] if first.term.empty.is_none() || first.term.kind == Kind::Unknown => {
            Absence::Taken
        }
        [_, ..] if operation.presence.is_some() => Absence::Checked,
        [only] if only.term.is_heap() && operation.candidates.last().is_some_and(gives_text) => {
            Absence::LeftToLast
        }
        _ => Absence::Taken,
    }
}

/// The plain type that a candidate wants of one operand.
fn wanted_type(candidate: &Candidate, operands: &[Operand<'_>], position: usize) -> Option<Type> {
    let signature = match candidate {
        Candidate::Native(_, ty) | Candidate::Identity(ty) => return Some(ty.clone()),
        Candidate::Whole(_) => return Some(Type::Float),
        Candidate::Library(signature) => signature,
        _ => return None,
    };
    let is_dropped =
        |operand: &&Operand<'_>| operand.term.kind == Kind::Key && !signature.takes_key();
    let dropped = operands[..position].iter().filter(is_dropped).count();
    match signature.parameter_for(position - dropped)?.pattern {
        _ if operands[position].term.kind == Kind::Key => None,
        Pattern::Float | Pattern::Number => Some(Type::Float),
        Pattern::Text => Some(Type::Text),
        _ => None,
    }
}
