//! Dynamic views: a library function that only looks at a value is shown a dynamic copy of it, so
//! the value keeps its type.

use std::collections::HashSet;

use super::Solver;
use super::store::{Empty, Form, Origin, Shape, Term};

impl Solver<'_> {
    /// Makes dynamic those parts of a value that a copy could not stand for.
    pub(super) fn view(&mut self, value: Term, origin: Origin) {
        let (mut pending, mut seen) = (vec![value], HashSet::new());
        while let Some(term) = pending.pop() {
            if !self.store.family_id(term).is_some_and(|family| seen.insert(family)) {
                continue;
            }
            if !self.has_view(term) {
                self.store.escape(term, origin);
                continue;
            }
            let is_object = self.store.shape_of(term) == Some(Shape::Object);
            for cell in self.store.cells_of(term) {
                // Only the code for a struct can say which empty value its `None` is.
                if !is_object && self.store.read(cell).empty == Some(Empty::Blank) {
                    self.store.flow(Term::dynamic(origin), cell);
                }
                pending.push(self.store.read(cell));
            }
        }
    }

    fn has_view(&mut self, term: Term) -> bool {
        match self.store.shape_of(term) {
            Some(Shape::Tuple | Shape::LIST) => self.infer,
            Some(Shape::Named(name)) => {
                self.store.typed_only.contains(&name) && !self.store.cells_of(term).is_empty()
            }
            Some(Shape::Object) => self.has_known_keys(term),
            _ => false,
        }
    }

    /// Whether the struct shows which keys an object has and in which order, and no hook sees it.
    fn has_known_keys(&mut self, object: Term) -> bool {
        let program = self.program;
        let is_special = |name: &String| (program.conventions.is_special_key)(name);
        let has_hook = |form: &Form| match form.class {
            Some(class) => program.classes[class].lineage.iter().any(|&own| {
                let mut members = program.classes[own].members.iter();
                members.any(|own| {
                    own.kind != crate::ir::MemberKind::Constructor && is_special(&own.name)
                })
            }),
            None => !form.methods.is_empty(),
        };
        let Some((objects, forms)) = self.store.objects_of(object) else { return false };
        let has_variants = objects.has_variants(forms);
        // The one key that only assignments add comes last.
        let is_literal =
            |key: &&String| objects.fields.keys().any(|&own| forms.get(own).keys.contains(key));
        let late: Vec<&String> = objects.unsteady.iter().filter(|key| !is_literal(key)).collect();
        let has_place = |key: &String| {
            !objects.unsteady.contains(key) || late == [key] && !objects.obscure.contains(key)
        };
        let is_known = |(&id, fields): (_, &indexmap::IndexMap<String, _>)| {
            let form = forms.get(id);
            let mut added = fields.keys().filter(|key| !form.keys.contains(key));
            !has_hook(form)
                && !fields.keys().any(is_special)
                && added.all(|key| !has_variants && has_place(key))
        };
        let orders = objects.fields.keys().map(|&form| &forms.get(form).keys[..]);
        objects.fields.iter().all(is_known) && (has_variants || common_order(orders).is_some())
    }
}

/// One order of all the keys that each of these orders is a part of.
pub(super) fn common_order<'a>(orders: impl Iterator<Item = &'a [String]>) -> Option<Vec<String>> {
    let mut all: Vec<String> = Vec::new();
    for order in orders {
        let mut next = 0;
        for key in order {
            match all.iter().position(|known| known == key) {
                Some(position) if position < next => return None,
                Some(position) => next = position,
                None => all.insert(next, key.clone()),
            }
            next += 1;
        }
    }
    Some(all)
}
