//! Values that are made of others: a list that stands in for one that is only looked at, and an
//! object that others are spread into.

use indexmap::IndexMap;

use super::candidates::Operand;
use super::store::{Cell, Empty, Form, Kind, Reason, Shape, Term};
use super::{Site, Solver, Stage};
use crate::ir::{Candidate, Operation};

/// A field of an object that is spread.
#[derive(Clone, Copy)]
struct Entry {
    term: Term,
    /// Whether the object has it for sure, and in a known place among its keys.
    is_sure: bool,
    /// Whether it may be there and hold the absent value, which a struct cannot tell from missing.
    is_unsteady: bool,
}

impl Solver<'_> {
    fn elements(&mut self, list: Term) -> Vec<Term> {
        let is_list = matches!(self.store.shape_of(list), Some(Shape::LIST | Shape::Tuple));
        let cells = if is_list { self.store.cells_of(list) } else { Vec::new() };
        cells.into_iter().map(|cell| self.store.read(cell)).collect()
    }

    pub(super) fn have_text_method(&mut self, list: Term, name: &str) -> bool {
        let elements = self.elements(list);
        !elements.is_empty()
            && elements
                .into_iter()
                .all(|own| own.empty.is_none() && self.has_text_method(own, name))
    }

    pub(super) fn item_texts(&mut self, list: &Operand<'_>, name: &'static str) -> Term {
        self.store.give_way(list.term, Shape::LIST);
        let Some(&term) = self.elements(list.term).first() else { return Term::NEVER };
        let method = Operation::from(Candidate::TextMethod(name));
        if self.has_text_method(term, name) {
            self.operate(Site::Operand(list.expression.id), &method, &[Operand { term, ..*list }]);
        }
        self.stand_in(list, Term::TEXT)
    }

    /// Whether a list would lose its type to a function that takes its elements as dynamic values.
    /// A stand-in stays once it is used, since that function has had its type.
    pub(super) fn needs_stand_in(&mut self, list: &Operand<'_>) -> bool {
        let elements = self.elements(list.term);
        let is_narrow =
            |own: &Term| own.is_heap() || matches!(own.kind, Kind::Whole(_) | Kind::Unknown);
        let has_one = [true, false]
            .iter()
            .any(|&own| self.stand_ins.contains_key(&(list.expression.id, own)));
        elements.iter().any(|own| has_one || is_narrow(own) || *own != elements[0])
    }

    pub(super) fn viewed_items(&mut self, list: &Operand<'_>) -> Term {
        let is_unknown = self.elements(list.term).iter().any(|own| own.kind == Kind::Unknown);
        if is_unknown && self.stage < Stage::Settled {
            return Term::NEVER;
        }
        let origin = self.store.here(Reason::Other(&"a list's elements are joined as text"));
        self.view(list.term, origin);
        self.stand_in(list, Term::dynamic(origin))
    }

    fn stand_in(&mut self, list: &Operand<'_>, element: Term) -> Term {
        *self.stand_ins.entry((list.expression.id, element.is_dynamic())).or_insert_with(|| {
            let cell = self.store.cell(element);
            self.store.family(Shape::LIST, vec![cell])
        })
    }

    /// The fields of a struct that is nothing but its fields.
    fn entries(&mut self, object: Term) -> Option<IndexMap<String, Entry>> {
        let (objects, forms) = self.store.objects_of(object)?;
        let all: Vec<&Form> = objects.fields.keys().map(|&own| &**forms.get(own)).collect();
        if !all.iter().all(|own| own.is_data()) || all.len() > 1 && objects.has_variants(forms) {
            return None;
        }
        let is_ordered = super::views::common_order(all.iter().map(|own| &own.keys[..])).is_some();
        let describe = |(key, &cell): (&String, &Cell)| {
            let is_sure = is_ordered
                && object.empty.is_none()
                && all.iter().all(|own| own.keys.contains(key));
            (key.clone(), cell, is_sure, objects.unsteady.contains(key))
        };
        let fields: Vec<_> = objects.fields.values().next()?.iter().map(describe).collect();
        let entries = fields.into_iter().map(|(key, cell, is_sure, is_unsteady)| {
            (key, Entry { term: self.store.read(cell), is_sure, is_unsteady })
        });
        Some(entries.collect())
    }

    /// The fields of the object that these make, unless a struct cannot say what they are.
    fn merged(
        &mut self,
        operands: &[Operand<'_>],
    ) -> Option<IndexMap<String, (Entry, Option<Term>)>> {
        let mut merged: IndexMap<String, (Entry, Option<Term>)> = IndexMap::new();
        for operand in operands {
            for (key, entry) in self.entries(operand.term)? {
                let has_blank = entry.term.empty == Some(Empty::Blank);
                let combined = match merged.get(&key) {
                    _ if !entry.is_sure && has_blank => return None,
                    None if entry.is_sure => (entry, None),
                    None => (Entry { term: entry.term.or_absent(), ..entry }, None),
                    Some(&(earlier, _)) if entry.is_sure => {
                        (Entry { is_sure: earlier.is_sure, ..entry }, None)
                    }
                    Some(_) if entry.is_unsteady => return None,
                    Some(&(earlier, _)) => (earlier, Some(entry.term.present())),
                };
                merged.insert(key, combined);
            }
        }
        Some(merged)
    }

    /// Whether a struct is there, and has no hidden key.
    pub(super) fn shows_all(&mut self, object: Term, is_hidden: fn(&str) -> bool) -> bool {
        object.empty.is_none()
            && self.entries(object).is_some_and(|own| !own.keys().any(|key| is_hidden(key)))
    }

    pub(super) fn can_merge(&mut self, operands: &[Operand<'_>]) -> bool {
        self.merged(operands).is_some()
    }

    /// The merged object, unless it has to be something other than a struct.
    pub(super) fn merge(&mut self, site: Site, operands: &[Operand<'_>]) -> Option<Term> {
        // By the next stage the operands have all their fields, as a rule.
        if self.stage == Stage::Waiting {
            return Some(Term::NEVER);
        }
        let entries = self.merged(operands)?;
        let keys: Vec<String> = entries
            .iter()
            .filter(|(_, (own, _))| own.is_sure)
            .map(|(key, _)| key.clone())
            .collect();
        let object = match self.merges.get(&site) {
            Some((known, object)) if *known == keys => *object,
            earlier => {
                let earlier = earlier.map(|&(_, object)| object);
                let form = Form { keys: keys.clone(), ..Form::default() };
                let object = self.family_with(form, operands[0].expression);
                earlier.into_iter().for_each(|own| _ = self.store.joined(own, object));
                self.merges.insert(site, (keys, object));
                object
            }
        };
        for (key, (entry, other)) in entries {
            let form = self.own_form(object)?;
            let cell = self.store.add_field(object, form, &key)?;
            [entry.term].into_iter().chain(other).for_each(|term| self.store.flow(term, cell));
            if entry.is_unsteady || !entry.is_sure {
                self.store.mark_unsteady(object, &key, true);
            }
        }
        (self.store.shape_of(object) == Some(Shape::Object)).then_some(object)
    }
}
