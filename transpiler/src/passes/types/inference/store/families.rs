//! Families: the lists, objects or functions that can meet, and so have one Rust type.
//!
//! A family starts with the narrowest shape that its literal allows, and gives way as uses demand:
//! a tuple becomes a list, an object a map, and anything *escapes* into its dynamic form.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;

use super::{Cell, FamilyId, FormId, FormSet, Forms, Kind, Origin, Store, Term};
use crate::ir::{FunctionId, ModuleId, RecordId, Type};
use crate::source::Span;

/// What the members of a family are. Each but `Object` goes with a list of cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// A prelude type, with its type arguments.
    Named(&'static str),
    /// An iterator, with its item.
    Iterator {
        throws: bool,
    },
    /// A short list, with its elements.
    Tuple,
    Object,
    /// A declared struct, with its fields.
    Record(RecordId),
    /// A function, with its parameters and then its result.
    Function,
}

impl Shape {
    pub(crate) const LIST: Self = Self::Named(Type::LIST);
    pub(crate) const MAP: Self = Self::Named(Type::MAP);
}

pub(crate) struct Family {
    parent: FamilyId,
    pub shape: Shape,
    pub cells: Vec<Cell>,
    pub objects: Option<Box<Objects>>,
    /// Whether anything takes elements out of a list of this family.
    pub shrinks: bool,
    escape: Option<Origin>,
    /// The functions that looked at the family since it last changed.
    readers: Vec<FunctionId>,
}

/// The forms in a family of objects.
#[derive(Clone)]
pub(crate) struct Objects {
    /// The first place that makes one.
    pub home: (Span, ModuleId),
    /// The fields of each form. One that is not among the form's keys starts absent.
    pub fields: BTreeMap<FormId, IndexMap<String, Cell>>,
    /// The keys that are assigned, or that a literal may give the absent value.
    pub unsteady: BTreeSet<String>,
    /// Those among them of which a struct cannot tell whether an object has them, or where.
    pub obscure: BTreeSet<String>,
}

impl Objects {
    /// A key under which every form has constant text.
    pub(crate) fn tag<'a>(&self, forms: &'a Forms) -> Option<&'a str> {
        let first = forms.get(*self.fields.keys().next()?);
        let mut keys = first.tags.iter().map(|(key, _)| key.as_str());
        keys.find(|key| self.fields.keys().all(|&form| forms.get(form).tag(key).is_some()))
    }

    /// Whether the forms can be told apart at run time. If not, they all have the same fields.
    pub(crate) fn has_variants(&self, forms: &Forms) -> bool {
        self.fields.keys().any(|&form| !forms.get(form).is_data()) || self.tag(forms).is_some()
    }

    fn cells(&self) -> Vec<Cell> {
        self.fields.values().flat_map(IndexMap::values).copied().collect()
    }
}

impl Store {
    pub(crate) fn family(&mut self, shape: Shape, cells: Vec<Cell>) -> Term {
        let id = FamilyId(self.families.len());
        let readers = Vec::new();
        self.families.push(Family {
            parent: id,
            shape,
            cells,
            objects: None,
            shrinks: false,
            escape: None,
            readers,
        });
        Term::of(Kind::Heap(id, FormSet::default()))
    }

    /// A new family with one form, which has a cell for each of its keys.
    pub(crate) fn object(
        &mut self,
        form: FormId,
        cells: Vec<Cell>,
        home: (Span, ModuleId),
    ) -> Term {
        let id = FamilyId(self.families.len());
        self.family(Shape::Object, Vec::new());
        let own = self.forms.get(form).keys.iter().cloned().zip(cells).collect();
        let objects = Objects {
            home,
            fields: [(form, own)].into(),
            unsteady: BTreeSet::new(),
            obscure: BTreeSet::new(),
        };
        self.families[id.0].objects = Some(Box::new(objects));
        Term::of(Kind::Heap(id, self.forms.set([form])))
    }

    /// A member of each family that is neither merged into another nor dynamic.
    pub(crate) fn living(&self) -> Vec<Term> {
        let families = self.families.iter().enumerate();
        let living = families.filter(|(id, own)| own.parent.0 == *id && own.escape.is_none());
        living.map(|(id, _)| Term::of(Kind::Heap(FamilyId(id), FormSet::default()))).collect()
    }

    fn family_root(&mut self, mut id: FamilyId) -> FamilyId {
        while self.families[id.0].parent != id {
            let grandparent = self.families[self.families[id.0].parent.0].parent;
            self.families[id.0].parent = grandparent;
            id = grandparent;
        }
        id
    }

    /// Brings a term up to date with what has happened to its family.
    pub(crate) fn current(&mut self, term: Term) -> Term {
        let Kind::Heap(id, forms) = term.kind else { return term };
        let id = self.family_root(id);
        let family = &mut self.families[id.0];
        if let Some(origin) = family.escape {
            return Term::dynamic(origin);
        }
        if family.readers.last() != self.reader.as_ref() {
            family.readers.extend(self.reader);
        }
        let forms = if family.shape == Shape::Object { forms } else { FormSet::default() };
        Term { kind: Kind::Heap(id, forms), ..term }
    }

    pub(crate) fn family_id(&mut self, term: Term) -> Option<FamilyId> {
        let Kind::Heap(id, _) = self.current(term).kind else { return None };
        Some(id)
    }

    pub(crate) fn family_of(&mut self, term: Term) -> Option<&Family> {
        self.family_id(term).map(|id| &self.families[id.0])
    }

    pub(crate) fn shape_of(&mut self, term: Term) -> Option<Shape> {
        self.family_of(term).map(|family| family.shape)
    }

    /// The cells of a term's family, or all its fields.
    pub(crate) fn cells_of(&mut self, term: Term) -> Vec<Cell> {
        self.family_id(term).map(|id| self.contents(id)).unwrap_or_default()
    }

    pub(crate) fn objects_of(&mut self, term: Term) -> Option<(&Objects, &Forms)> {
        let id = self.family_id(term)?;
        Some((self.families[id.0].objects.as_deref()?, &self.forms))
    }

    fn contents(&self, id: FamilyId) -> Vec<Cell> {
        let family = &self.families[id.0];
        family.objects.as_ref().map_or_else(|| family.cells.clone(), |objects| objects.cells())
    }

    fn touch(&mut self, id: FamilyId) {
        self.woken.append(&mut self.families[id.0].readers);
    }

    /// The cell of a form's field, which is added if the form lacks it.
    pub(crate) fn add_field(&mut self, object: Term, form: FormId, key: &str) -> Option<Cell> {
        let id = self.family_id(object)?;
        if let Some(&cell) = self.families[id.0].objects.as_ref()?.fields[&form].get(key) {
            return Some(cell);
        }
        let cell = self.cell(Term::ABSENT);
        let fields = self.families[id.0].objects.as_mut()?.fields.get_mut(&form)?;
        fields.insert(key.to_owned(), cell);
        self.touch(id);
        Some(cell)
    }

    pub(crate) fn mark_shrinking(&mut self, list: Term) {
        if let Some(id) = self.family_id(list)
            && !std::mem::replace(&mut self.families[id.0].shrinks, true)
        {
            self.touch(id);
        }
    }

    pub(crate) fn mark_unsteady(&mut self, object: Term, key: &str, is_obscure: bool) {
        if let Some(id) = self.family_id(object)
            && let Some(objects) = &mut self.families[id.0].objects
            && (!objects.unsteady.contains(key) || is_obscure && !objects.obscure.contains(key))
        {
            objects.unsteady.insert(key.to_owned());
            objects.obscure.extend(is_obscure.then(|| key.to_owned()));
            self.touch(id);
        }
    }

    /// Gives a family of functions at least this many parameters.
    pub(crate) fn add_parameters(&mut self, function: Term, count: usize) {
        if let Some(id) = self.family_id(function) {
            self.pad(id, count + 1);
        }
    }

    fn pad(&mut self, function: FamilyId, length: usize) {
        while self.families[function.0].cells.len() < length {
            // The calls so far are examined again, and give the new parameter the absent value.
            let cell = self.cell(Term::NEVER);
            let cells = &mut self.families[function.0].cells;
            cells.insert(cells.len() - 1, cell);
            self.touch(function);
        }
    }

    /// Makes a list of a tuple, or a map of an object, if that is the shape that is wanted.
    pub(crate) fn give_way(&mut self, term: Term, wanted: Shape) {
        if let Some(id) = self.family_id(term) {
            self.reshape(id, wanted);
        }
    }

    fn reshape(&mut self, id: FamilyId, wanted: Shape) {
        let (family, parts) = (&self.families[id.0], self.contents(id));
        let is_data = |objects: &Objects| {
            objects.fields.keys().all(|&form| self.forms.get(form).is_data())
                && self.typed_only.contains(&Type::MAP)
        };
        let element = match (family.shape, wanted) {
            (Shape::Tuple, Shape::LIST) => {
                self.families[id.0].cells.truncate(1);
                parts[0]
            }
            (Shape::Object, Shape::MAP) if family.objects.as_deref().is_some_and(is_data) => {
                let key = self.cell(if parts.is_empty() { Term::NEVER } else { Term::TEXT });
                let element = self.cell(Term::NEVER);
                self.families[id.0].cells = vec![key, element];
                self.families[id.0].objects = None;
                element
            }
            _ => return,
        };
        self.families[id.0].shape = wanted;
        self.touch(id);
        parts.into_iter().for_each(|part| self.unify(element, part));
    }

    /// Gives a value, and everything in it, its dynamic form.
    pub(crate) fn escape(&mut self, value: Term, origin: Origin) {
        let Some(id) = self.family_id(value) else { return };
        let cells = self.contents(id);
        match self.families[id.0].shape {
            Shape::Record(_) => return,
            Shape::Tuple => {
                // The elements must not meet first, or the meeting would get the blame.
                self.families[id.0].shape = Shape::LIST;
                self.families[id.0].cells.truncate(1);
                self.touch(id);
            }
            Shape::Named(name) if self.typed_only.contains(&name) => self.dissolve(id, origin),
            Shape::Object | Shape::Function => self.dissolve(id, origin),
            // A list of values is a value already, so it can stay a list.
            Shape::Named(_) | Shape::Iterator { .. } => {}
        }
        for cell in cells {
            let root = self.root(cell);
            let state = &mut self.cells[root.0];
            if !state.term.is_dynamic() {
                let held = std::mem::replace(&mut state.term, Term::dynamic(origin));
                self.woken.append(&mut state.readers);
                self.escape(held, origin);
            }
        }
    }

    fn dissolve(&mut self, id: FamilyId, origin: Origin) {
        self.families[id.0].escape = Some(origin);
        self.touch(id);
    }

    /// Makes two families one, if their shapes allow it.
    pub(super) fn merge(&mut self, mut first: FamilyId, mut second: FamilyId) -> bool {
        // Giving way joins cells, which may merge or dissolve these very families.
        loop {
            (first, second) = (self.family_root(first), self.family_root(second));
            let (one, other) = (&self.families[first.0], &self.families[second.0]);
            let shapes = (one.shape, other.shape);
            let lengths = (one.cells.len(), other.cells.len());
            match shapes {
                _ if first == second => return true,
                _ if one.escape.or(other.escape).is_some() => return false,
                (Shape::Tuple, Shape::Tuple) if lengths.0 != lengths.1 => {
                    self.reshape(first, Shape::LIST);
                }
                (Shape::Function, Shape::Function) => {
                    self.pad(first, lengths.1);
                    self.pad(second, lengths.0);
                    break;
                }
                (one, other) if one == other && lengths.0 == lengths.1 => break,
                (Shape::Tuple | Shape::Object, wanted) => self.reshape(first, wanted),
                (wanted, _) => self.reshape(second, wanted),
            }
            if shapes == (self.families[first.0].shape, self.families[second.0].shape) {
                return false;
            }
        }
        self.absorb(first.min(second), first.max(second));
        true
    }

    fn absorb(&mut self, kept: FamilyId, merged: FamilyId) {
        let gone = &mut self.families[merged.0];
        gone.parent = kept;
        let shrinks = gone.shrinks;
        let (cells, objects) = (std::mem::take(&mut gone.cells), gone.objects.take());
        let mut readers = std::mem::take(&mut gone.readers);
        let family = &mut self.families[kept.0];
        let mut pairs: Vec<(Cell, Cell)> = family.cells.iter().copied().zip(cells).collect();
        let mut differs = family.shrinks != shrinks;
        family.shrinks |= shrinks;
        if let (Some(own), Some(other)) = (&mut family.objects, objects) {
            differs |= own.unsteady != other.unsteady
                || own.obscure != other.obscure
                || !own.fields.keys().eq(other.fields.keys());
            own.unsteady.extend(other.unsteady);
            own.obscure.extend(other.obscure);
            if other.home.0 < own.home.0 {
                own.home = other.home;
            }
            for (form, fields) in other.fields {
                let known = own.fields.entry(form).or_default();
                differs |= known.len() != fields.len();
                for (key, cell) in fields {
                    differs |= !known.contains_key(&key);
                    pairs.push((*known.entry(key).or_insert(cell), cell));
                }
            }
        }
        family.readers.append(&mut readers);
        if differs {
            self.touch(kept);
        }
        pairs.into_iter().for_each(|(one, other)| self.unify(one, other));
        if differs {
            self.share_fields(Term::of(Kind::Heap(kept, FormSet::default())));
        }
    }

    /// Gives forms that cannot be told apart the same fields.
    fn share_fields(&mut self, object: Term) {
        let Some((objects, forms)) = self.objects_of(object) else { return };
        if objects.has_variants(forms) {
            return;
        }
        let forms: Vec<FormId> = objects.fields.keys().copied().collect();
        let mut cells: IndexMap<String, Vec<Cell>> = IndexMap::new();
        for (key, &cell) in objects.fields.values().flatten() {
            cells.entry(key.clone()).or_default().push(cell);
        }
        for (key, mut same) in cells {
            if same.len() < forms.len() {
                same.extend(forms.iter().filter_map(|&form| self.add_field(object, form, &key)));
            }
            self.unify_all(same);
        }
    }
}
