//! The constraint store: what is known so far of every value.
//!
//! Numbers, booleans and text flow one way, since boxing a copy harms nobody. Lists, records and
//! functions have identity, so all that can meet in one place form a *class* with one Rust type.
//! A class that meets anything else *escapes*: all its members get their dynamic form.

use std::rc::Rc;

use crate::ir::{FunctionId, RecordId};
use crate::source::Span;

/// A place that values flow into: a variable, a result, a field, the elements of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Cell(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ClassId(usize);

/// What is known of a value. It only ever widens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Term {
    pub kind: Kind,
    /// The empty value that it may be instead.
    pub empty: Option<Empty>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    /// Nothing has flowed here yet.
    #[default]
    Unknown,
    Bool,
    Int,
    Float,
    Char,
    Text,
    Key,
    Heap(ClassId),
    Dynamic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Empty {
    Absent,
    Blank,
}

impl Term {
    pub(super) const NEVER: Self = Self::of(Kind::Unknown);
    pub(super) const ABSENT: Self = Self { kind: Kind::Unknown, empty: Some(Empty::Absent) };
    pub(super) const BLANK: Self = Self { kind: Kind::Unknown, empty: Some(Empty::Blank) };
    pub(super) const DYNAMIC: Self = Self::of(Kind::Dynamic);

    pub(super) const fn of(kind: Kind) -> Self {
        Self { kind, empty: None }
    }

    pub(super) const fn present(self) -> Self {
        Self::of(self.kind)
    }

    pub(super) fn or_absent(self) -> Self {
        if self.kind == Kind::Dynamic { self } else { Self { empty: Some(Empty::Absent), ..self } }
    }
}

/// What the members of a class are. Each goes with a list of cells.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// A prelude type, with its type arguments.
    Named(&'static str),
    /// An iterator, with its item.
    Iterator { throws: bool },
    /// An object literal, with its fields.
    Object(Rc<Members>),
    /// A declared struct, with its fields.
    Record(RecordId),
    /// A function, with its parameters and then its result.
    Function,
}

/// The names in an object literal, each list sorted.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Members {
    pub fields: Vec<String>,
    pub methods: Vec<(String, FunctionId)>,
}

pub(super) struct Class {
    pub shape: Shape,
    pub cells: Vec<Cell>,
    /// Holds `Dynamic` once the class has escaped. Being a cell, it can wake those who read it.
    escape: Cell,
}

struct CellState {
    parent: Cell,
    term: Term,
    dynamic_since: Option<Span>,
    /// The functions that looked at the cell since it last changed.
    readers: Vec<FunctionId>,
}

#[derive(Default)]
pub(super) struct Terms {
    cells: Vec<CellState>,
    classes: Vec<(ClassId, Class)>,
    /// The function being examined, which depends on every cell that is read.
    pub reader: Option<FunctionId>,
    /// The place in the script that gets the blame for what happens.
    pub place: Option<Span>,
    /// The functions to examine again.
    pub woken: Vec<FunctionId>,
}

impl Terms {
    pub(super) fn cell(&mut self, term: Term) -> Cell {
        let cell = Cell(self.cells.len());
        self.cells.push(CellState { parent: cell, term, dynamic_since: None, readers: Vec::new() });
        cell
    }

    pub(super) fn class(&mut self, shape: Shape, cells: Vec<Cell>) -> Term {
        let id = ClassId(self.classes.len());
        let escape = self.cell(Term::NEVER);
        self.classes.push((id, Class { shape, cells, escape }));
        Term::of(Kind::Heap(id))
    }

    pub(super) fn class_ids(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.classes.len()).map(ClassId)
    }

    fn root(&mut self, mut cell: Cell) -> Cell {
        while self.cells[cell.0].parent != cell {
            let grandparent = self.cells[self.cells[cell.0].parent.0].parent;
            self.cells[cell.0].parent = grandparent;
            cell = grandparent;
        }
        cell
    }

    fn class_root(&mut self, mut id: ClassId) -> ClassId {
        while self.classes[id.0].0 != id {
            let grandparent = self.classes[self.classes[id.0].0.0].0;
            self.classes[id.0].0 = grandparent;
            id = grandparent;
        }
        id
    }

    pub(super) fn class_of(&mut self, term: Term) -> Option<&Class> {
        let Kind::Heap(id) = self.current(term).kind else { return None };
        Some(&self.classes[id.0].1)
    }

    pub(super) fn read(&mut self, cell: Cell) -> Term {
        let term = self.watch(cell);
        self.current(term)
    }

    fn watch(&mut self, cell: Cell) -> Term {
        let root = self.root(cell);
        let state = &mut self.cells[root.0];
        if state.term.kind != Kind::Dynamic && state.readers.last() != self.reader.as_ref() {
            state.readers.extend(self.reader);
        }
        state.term
    }

    /// Brings a term up to date with what has happened to its class.
    pub(super) fn current(&mut self, term: Term) -> Term {
        let Kind::Heap(id) = term.kind else { return term };
        let id = self.class_root(id);
        match self.watch(self.classes[id.0].1.escape).kind {
            Kind::Dynamic => Term::DYNAMIC,
            _ => Term { kind: Kind::Heap(id), ..term },
        }
    }

    pub(super) fn dynamic_since(&mut self, cell: Cell) -> Option<Span> {
        let root = self.root(cell);
        let Kind::Heap(id) = self.cells[root.0].term.kind else {
            return self.cells[root.0].dynamic_since;
        };
        let id = self.class_root(id);
        self.dynamic_since(self.classes[id.0].1.escape)
    }

    /// Widens a cell so that it can hold a value.
    pub(super) fn flow(&mut self, value: Term, cell: Cell) {
        // Joining two classes can come back to this cell, so go on until it stands still.
        loop {
            let root = self.root(cell);
            let held = self.cells[root.0].term;
            let joined = self.join(held, value);
            if self.root(cell) != root || self.cells[root.0].term != held {
                continue;
            }
            if joined != self.current(held) {
                let state = &mut self.cells[root.0];
                state.term = joined;
                state.dynamic_since = self.place.filter(|_| joined == Term::DYNAMIC);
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
        let since = self.cells[second.0].dynamic_since;
        self.cells[first.0].readers.append(&mut readers);
        if kept != term {
            self.woken.append(&mut self.cells[first.0].readers);
        }
        self.flow(term, first);
        let root = self.root(first);
        self.cells[root.0].dynamic_since = since.or(self.cells[root.0].dynamic_since);
    }

    /// Gives a value, and everything in it, its dynamic form.
    pub(super) fn escape(&mut self, value: Term) {
        let Some(class) = self.class_of(value) else { return };
        let (cells, escape) = (class.cells.clone(), class.escape);
        match class.shape {
            Shape::Object(_) | Shape::Function => self.flow(Term::DYNAMIC, escape),
            // A list of values is a value already, so it can stay a list.
            Shape::Named(_) | Shape::Iterator { .. } => {}
            Shape::Record(_) => return,
        }
        for cell in cells {
            let root = self.root(cell);
            let state = &mut self.cells[root.0];
            let held = std::mem::replace(&mut state.term, Term::DYNAMIC);
            if held != Term::DYNAMIC {
                state.dynamic_since = self.place;
                self.woken.append(&mut state.readers);
                self.escape(held);
            }
        }
    }

    fn join(&mut self, first: Term, second: Term) -> Term {
        let (first, second) = (self.current(first), self.current(second));
        let kind = match (first.kind, second.kind) {
            (Kind::Unknown, other) | (other, Kind::Unknown) => other,
            (one, other) if one == other => one,
            (Kind::Heap(one), Kind::Heap(other)) if self.merge(one, other) => first.kind,
            _ => Kind::Dynamic,
        };
        let joined = self.current(Term { kind, empty: first.empty.or(second.empty) });
        let has_both_empties =
            first.empty.zip(second.empty).is_some_and(|(one, other)| one != other);
        let can_be_blank = kind == Kind::Unknown
            || self.class_of(joined).is_some_and(|class| matches!(class.shape, Shape::Object(_)));
        if joined.kind == Kind::Dynamic
            || has_both_empties
            || joined.empty == Some(Empty::Blank) && !can_be_blank
        {
            self.escape(first);
            self.escape(second);
            return Term::DYNAMIC;
        }
        joined
    }

    /// Makes two classes one, if they have the same shape.
    fn merge(&mut self, first: ClassId, second: ClassId) -> bool {
        let (kept, merged) = (&self.classes[first.0].1, &self.classes[second.0].1);
        if kept.shape != merged.shape || kept.cells.len() != merged.cells.len() {
            return false;
        }
        let mut pairs = vec![(kept.escape, merged.escape)];
        pairs.extend(kept.cells.iter().copied().zip(merged.cells.iter().copied()));
        self.classes[second.0].0 = first;
        pairs.into_iter().for_each(|(one, other)| self.unify(one, other));
        true
    }
}
