//! The forms of objects: what the place that makes an object says about it.

use std::rc::Rc;

use indexmap::IndexSet;

use crate::ir::{ClassId, FunctionId, Method, Role};

#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Form {
    pub class: Option<ClassId>,
    /// The fields that it starts with, in order.
    pub keys: Vec<String>,
    /// Each field that holds constant text which the program tests for, with that text.
    pub tags: Vec<(String, String)>,
    pub methods: Vec<Method>,
}

impl Form {
    pub(crate) fn tag(&self, key: &str) -> Option<&str> {
        self.tags.iter().find(|(own, _)| own == key).map(|(_, text)| text.as_str())
    }

    pub(crate) fn method(&self, name: &str, role: Role) -> Option<FunctionId> {
        let is_it = |method: &&Method| method.name == name && method.role == role;
        self.methods.iter().find(is_it).map(|method| method.function)
    }

    pub(crate) fn has_function(&self, name: &str) -> bool {
        self.methods.iter().any(|method| method.name == name)
    }

    /// Whether it is nothing but its fields.
    pub(crate) fn is_data(&self) -> bool {
        self.class.is_none() && self.methods.is_empty()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FormId(u32);

/// A set of forms. The default is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct FormSet(u32);

pub(crate) struct Forms {
    forms: IndexSet<Rc<Form>>,
    /// Each is sorted.
    sets: IndexSet<Vec<FormId>>,
}

impl Default for Forms {
    fn default() -> Self {
        Self { forms: IndexSet::new(), sets: IndexSet::from([Vec::new()]) }
    }
}

impl Forms {
    pub(crate) fn intern(&mut self, form: Form) -> FormId {
        FormId(self.forms.insert_full(Rc::new(form)).0 as u32)
    }

    pub(crate) fn get(&self, id: FormId) -> &Rc<Form> {
        &self.forms[id.0 as usize]
    }

    pub(crate) fn set(&mut self, forms: impl IntoIterator<Item = FormId>) -> FormSet {
        let mut forms = Vec::from_iter(forms);
        forms.sort_unstable();
        forms.dedup();
        FormSet(self.sets.insert_full(forms).0 as u32)
    }

    pub(crate) fn members(&self, set: FormSet) -> &[FormId] {
        &self.sets[set.0 as usize]
    }

    pub(crate) fn union(&mut self, one: FormSet, other: FormSet) -> FormSet {
        if one == other {
            return one;
        }
        self.set([self.members(one), self.members(other)].concat())
    }

    pub(crate) fn filter(&mut self, set: FormSet, keep: impl Fn(FormId, &Form) -> bool) -> FormSet {
        let members = self.members(set).iter().copied();
        let kept: Vec<FormId> = members.filter(|&id| keep(id, self.get(id))).collect();
        self.set(kept)
    }
}
