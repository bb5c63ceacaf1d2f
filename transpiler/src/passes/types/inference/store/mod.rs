//! The constraint store: what is known so far of every value.
//!
//! Numbers, booleans and text flow one way, since converting a copy harms nobody. Lists, objects
//! and functions have identity, so all that can meet in one place form a *family* with one Rust
//! type. Which of a family's *forms* an object has flows one way again, and tests narrow it.

mod families;
mod forms;
mod intervals;
mod terms;

pub(super) use families::{Family, Shape};
pub(super) use forms::{Form, FormId, FormSet, Forms};
pub(super) use intervals::Interval;
pub(super) use terms::{Cell, Empty, FamilyId, Kind, Origin, Reason, Term};

use crate::ir::FunctionId;
use crate::source::Span;

/// The bounds of a cell's numbers grow exactly this many times, and then by thresholds.
const EXACT_GROWTHS: u8 = 3;

struct CellState {
    parent: Cell,
    term: Term,
    growths: u8,
    /// The functions that looked at the cell since it last changed.
    readers: Vec<FunctionId>,
}

#[derive(Default)]
pub(super) struct Store {
    cells: Vec<CellState>,
    families: Vec<Family>,
    pub forms: Forms,
    /// The prelude types that no `Value` can hold.
    pub typed_only: &'static [&'static str],
    /// The function being examined, which depends on everything that is read.
    pub reader: Option<FunctionId>,
    /// The place in the script that gets the blame for what happens.
    pub place: Span,
    /// What gets the blame instead, while a class is built.
    pub culprit: Option<Origin>,
    /// The functions to examine again.
    pub woken: Vec<FunctionId>,
}

impl Store {
    pub(super) fn new(typed_only: &'static [&'static str]) -> Self {
        Self { typed_only, ..Self::default() }
    }

    pub(super) fn cell(&mut self, term: Term) -> Cell {
        let cell = Cell(self.cells.len());
        self.cells.push(CellState { parent: cell, term, growths: 0, readers: Vec::new() });
        cell
    }

    pub(super) fn here(&self, reason: Reason) -> Origin {
        self.culprit.unwrap_or(Origin { span: self.place, reason })
    }

    fn root(&mut self, mut cell: Cell) -> Cell {
        while self.cells[cell.0].parent != cell {
            let grandparent = self.cells[self.cells[cell.0].parent.0].parent;
            self.cells[cell.0].parent = grandparent;
            cell = grandparent;
        }
        cell
    }

    pub(super) fn read(&mut self, cell: Cell) -> Term {
        let root = self.root(cell);
        let state = &mut self.cells[root.0];
        if !state.term.is_dynamic() && state.readers.last() != self.reader.as_ref() {
            state.readers.extend(self.reader);
        }
        let term = state.term;
        self.current(term)
    }

    /// Widens a cell so that it can hold a value.
    pub(super) fn flow(&mut self, value: Term, cell: Cell) {
        // Joining two families can come back to this cell, so go on until it stands still.
        loop {
            let root = self.root(cell);
            let held = self.cells[root.0].term;
            let mut joined = self.joined(held, value);
            if self.root(cell) != root || self.cells[root.0].term != held {
                continue;
            }
            if joined != self.current(held) {
                let state = &mut self.cells[root.0];
                if let (Kind::Whole(before), Kind::Whole(after)) = (held.kind, &mut joined.kind) {
                    state.growths = state.growths.saturating_add(1);
                    if state.growths > EXACT_GROWTHS {
                        *after = after.widened(before);
                    }
                }
                state.term = joined;
                self.woken.append(&mut state.readers);
            }
            return;
        }
    }

    /// Makes two cells one.
    pub(super) fn unify(&mut self, first: Cell, second: Cell) {
        let (first, second) = (self.root(first), self.root(second));
        if first == second {
            return;
        }
        let (kept, term) = (self.cells[first.0].term, self.cells[second.0].term);
        self.cells[second.0].parent = first;
        let mut readers = std::mem::take(&mut self.cells[second.0].readers);
        self.cells[first.0].readers.append(&mut readers);
        if kept != term {
            self.woken.append(&mut self.cells[first.0].readers);
        }
        self.flow(term, first);
    }

    /// Makes all these cells one, and gives it.
    pub(super) fn unify_all(&mut self, cells: impl IntoIterator<Item = Cell>) -> Option<Cell> {
        let mut cells = cells.into_iter();
        let first = cells.next()?;
        cells.for_each(|other| self.unify(first, other));
        Some(first)
    }

    pub(super) fn joined(&mut self, first: Term, second: Term) -> Term {
        let (first, second) = (self.current(first), self.current(second));
        let kind = match (first.kind, second.kind) {
            (Kind::Unknown, other) | (other, Kind::Unknown) => Some(other),
            (one, other) if one == other => Some(one),
            (Kind::Whole(one), Kind::Whole(other)) => Some(Kind::Whole(one.join(other))),
            // Only a host's function gives an `Int` where numbers are floats.
            (Kind::Whole(_), Kind::Float | Kind::Int)
            | (Kind::Float | Kind::Int, Kind::Whole(_)) => Some(Kind::Float),
            (Kind::Heap(one, forms), Kind::Heap(other, more)) if self.merge(one, other) => {
                Some(Kind::Heap(one, self.forms.union(forms, more)))
            }
            _ => None,
        };
        let empties_agree = first.empty.zip(second.empty).is_none_or(|(one, other)| one == other);
        let origin = match kind {
            Some(Kind::Dynamic(origin)) => origin,
            Some(kind) if empties_agree => {
                return self.current(Term { kind, empty: first.empty.or(second.empty) });
            }
            Some(_) => self.here(Reason::Other(&"both empty values meet")),
            None => first.origin().or(second.origin()).unwrap_or_else(|| {
                let nouns = (self.noun(first), self.noun(second));
                self.here(Reason::Meeting(nouns.0, nouns.1))
            }),
        };
        self.escape(first, origin);
        self.escape(second, origin);
        Term::dynamic(origin)
    }

    fn noun(&mut self, term: Term) -> terms::Noun {
        match (term.kind, self.family_of(term).map(|family| family.shape)) {
            (Kind::Bool, _) => &"a boolean",
            (Kind::Int, _) => &"an integer",
            (Kind::Whole(_) | Kind::Float, _) => &"a number",
            (Kind::Char | Kind::Text, _) => &"text",
            (_, Some(Shape::Function)) => &"a function",
            (_, Some(Shape::Tuple | Shape::LIST)) => &"a list",
            (_, Some(Shape::Object | Shape::Record(_) | Shape::MAP)) => &"an object",
            _ => &"a library object",
        }
    }
}
