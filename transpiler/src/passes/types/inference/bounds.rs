//! Indexes that are known to be within a list, so that what they select is never absent.
//!
//! ```text
//! for (i := 0; i < items.length(); i++) total += items[i];      // a number, and never null
//! ```
//!
//! A comparison with a list's length holds for as long as the index stays as it is, provided that
//! nothing in the program ever shortens a list of that family.

use super::candidates::Operand;
use super::members::Reach;
use super::store::Shape;
use super::{Site, Solver};
use crate::ir::{Candidate, Expression, ExpressionKind, Operator};

/// `number + margin <= length`, for the list that a path leads to.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub path: usize,
    pub margin: i64,
}

impl Room {
    pub(super) fn widened(self, by: i64) -> Self {
        Self { margin: self.margin.saturating_add(by), ..self }
    }
}

impl Solver<'_> {
    pub(super) fn is_in_bounds(&mut self, list: &Operand<'_>, index: &Operand<'_>) -> bool {
        let family = self.store.family_of(list.term);
        family.is_some_and(|own| own.shape == Shape::LIST && !own.shrinks)
            && self.store.cells_of(list.term).iter().all(|&own| !self.store.read(own).is_dynamic())
            && index.term.interval().is_some_and(|own| own.low >= 0)
            && self.room(index.expression).is_some_and(|room| {
                room.margin > 0 && self.path(list.expression) == Some(room.path)
            })
    }

    /// The candidate that an operation which has been examined has taken, and its operands.
    fn taken<'tree>(
        &self,
        call: &'tree Expression,
    ) -> Option<(&'tree Candidate, &'tree [Expression])> {
        let ExpressionKind::Operation(operation, operands) = &call.kind else { return None };
        Some((&operation.candidates[self.choices.get(&Site::Own(call.id))?.candidate], operands))
    }

    /// What is known of how far a whole number is below the length of a list.
    pub(super) fn room(&mut self, number: &Expression) -> Option<Room> {
        self.values[number.id.index()].interval()?;
        if let Some(variable) = number.as_variable() {
            return self.known.room(variable);
        }
        match self.taken(number)? {
            (Candidate::Identity(_), [same]) => self.room(same),
            (Candidate::Library(function), [list, ..]) if function.is_length() => {
                Some(Room { path: self.path(list)?, margin: 0 })
            }
            (Candidate::Native(operator, _) | Candidate::Whole(operator), [left, right]) => {
                let other = self.values[right.id.index()].interval()?;
                match operator {
                    Operator::Add => Some(self.room(left)?.widened(-other.high)),
                    Operator::Subtract => Some(self.room(left)?.widened(other.low)),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// A number for a variable that never changes, or for a field of one that never does.
    fn path(&mut self, list: &Expression) -> Option<usize> {
        let (owner, key) = match self.taken(list) {
            Some((Candidate::Field, [owner, key])) => {
                let (key, chosen) = (key.as_key()?, &self.choices[&Site::Own(list.id)]);
                let &(object, _, Reach::Field(_)) = chosen.member.as_ref()? else { return None };
                let is_fixed = !self.store.objects_of(object)?.0.unsteady.contains(key);
                is_fixed.then_some((owner, Some(key.to_owned())))?
            }
            _ => (list, None),
        };
        let variable = owner.as_variable()?;
        let variable = self.originals.get(&variable).copied().unwrap_or(variable);
        (self.survey.facts(variable).assignments == 0)
            .then(|| self.paths.insert_full((variable, key)).0)
    }
}
