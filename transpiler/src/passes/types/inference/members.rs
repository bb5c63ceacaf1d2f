//! The fields, accessors and methods of records.

use std::rc::Rc;

use indexmap::IndexMap;

use super::Solver;
use super::candidates::Operand;
use super::store::{Cell, Empty, Form, FormId, Kind, Reason, Shape, Term};
use crate::facts::control::is_pure;
use crate::ir::{Candidate, FunctionId, Role};

/// What an access to a member comes to.
#[derive(Clone)]
pub(super) enum Reach {
    /// No form that gets here has it.
    Nothing,
    /// A field that this form has, among others.
    Field(FormId),
    Direct(FunctionId),
    /// A function that depends on the form, which may be one that lacks it.
    Virtual {
        role: Role,
        may_miss: bool,
    },
}

impl Solver<'_> {
    /// The form of a term that a literal has just made.
    pub(super) fn own_form(&mut self, object: Term) -> Option<FormId> {
        let Kind::Heap(_, forms) = self.store.current(object).kind else { return None };
        self.store.forms.members(forms).first().copied()
    }

    /// The forms that an access to an object has to be ready for.
    fn forms_at(&mut self, object: Term) -> Option<Vec<(FormId, Rc<Form>)>> {
        let Kind::Heap(_, set) = self.store.current(object).kind else { return None };
        let (objects, forms) = self.store.objects_of(object)?;
        let ids = match objects.has_variants(forms) {
            true => forms.members(set).to_vec(),
            false => objects.fields.keys().copied().collect(),
        };
        Some(ids.into_iter().map(|id| (id, Rc::clone(forms.get(id)))).collect())
    }

    pub(super) fn declared_field(&mut self, record: Term, name: &str) -> Option<Cell> {
        let family = self.store.family_of(record)?;
        let Shape::Record(id) = family.shape else { return None };
        let position = self.program.records[id].fields.iter().position(|own| own.name == name);
        position.map(|position| family.cells[position])
    }

    fn field_of(&mut self, object: Term, form: FormId, key: &str) -> Option<Cell> {
        self.store.objects_of(object)?.0.fields.get(&form)?.get(key).copied()
    }

    pub(super) fn fits_member(&mut self, candidate: &Candidate, operands: &[Operand<'_>]) -> bool {
        let Some(object) = operands.first().map(|first| first.term) else { return false };
        let (key, role, arguments) = match (candidate, operands) {
            (Candidate::Field, [_, key]) => (key.key(), Role::Getter, &[][..]),
            (Candidate::SetField, [_, key, _]) => (key.key(), Role::Setter, &operands[2..]),
            (Candidate::Method, [_, key, arguments @ ..]) => (key.key(), Role::Method, arguments),
            (Candidate::TextMethod(name), [_]) => return self.has_text_method(object, name),
            _ => return false,
        };
        if self.declared_field(object, key).is_some() {
            return role != Role::Method;
        }
        let Some(forms) = self.forms_at(object) else { return false };
        let fields: Vec<Cell> =
            forms.iter().filter_map(|&(form, _)| self.field_of(object, form, key)).collect();
        let functions = forms.iter().filter(|(_, form)| form.has_function(key)).count();
        let is_missing = fields.len() + functions < forms.len();
        if is_missing && (self.program.conventions.is_special_key)(key) {
            return false;
        }
        if functions == 0 && role != Role::Method {
            return true;
        }
        if functions == 0 && !fields.is_empty() {
            let cell = self.store.unify_all(fields).expect("there are fields");
            let callee = self.store.read(cell);
            let may_miss = is_missing || callee.empty.is_some();
            return callee.empty != Some(Empty::Blank)
                && (!may_miss || self.program.conventions.missing_method.is_some())
                && (callee.kind == Kind::Unknown || self.can_call(callee.present(), arguments));
        }
        let may_miss = role == Role::Method && self.program.conventions.missing_method.is_some();
        let targets = self.targets(object, key, role);
        let takes_arguments = |&id: &FunctionId| {
            let function = &self.program.functions[id];
            let mut extra = arguments.iter().skip(function.parameters.len());
            function.rest.or(function.arguments).is_none()
                && extra.all(|argument| is_pure(argument.expression))
        };
        fields.is_empty()
            && (!is_missing || may_miss)
            && forms.iter().all(|(_, own)| own.has_function(key) == own.method(key, role).is_some())
            && targets.keys().all(takes_arguments)
    }

    pub(super) fn has_text_method(&mut self, object: Term, name: &str) -> bool {
        let has_it = |(_, form): &(FormId, Rc<Form>)| form.method(name, Role::Method).is_some();
        self.forms_at(object).is_some_and(|forms| forms.iter().all(has_it))
            && self.targets(object, name, Role::Method).into_keys().all(|id| {
                let function = &self.program.functions[id];
                function.rest.or(function.arguments).is_none()
                    && matches!(self.store.read(self.results[id]), Term::NEVER | Term::TEXT)
            })
    }

    /// Each function that a family has under a name, with the forms that have that one.
    pub(super) fn targets(
        &mut self,
        object: Term,
        name: &str,
        role: Role,
    ) -> IndexMap<FunctionId, Vec<FormId>> {
        let mut targets: IndexMap<FunctionId, Vec<FormId>> = IndexMap::new();
        if let Some((objects, forms)) = self.store.objects_of(object) {
            for &form in objects.fields.keys() {
                if let Some(function) = forms.get(form).method(name, role) {
                    targets.entry(function).or_default().push(form);
                }
            }
        }
        targets
    }

    pub(super) fn apply_member(
        &mut self,
        candidate: &Candidate,
        operands: &[Operand<'_>],
    ) -> (Term, Option<Reach>) {
        let object = operands[0].term;
        let (key, role) = match candidate {
            Candidate::Field => (operands[1].key(), Role::Getter),
            Candidate::SetField => (operands[1].key(), Role::Setter),
            Candidate::TextMethod(name) => (*name, Role::Method),
            _ => (operands[1].key(), Role::Method),
        };
        let arguments = operands.get(2..).unwrap_or_default();
        let Some(forms) = self.forms_at(object) else {
            let cell = self.declared_field(object, key);
            return (cell.map_or(Term::NEVER, |own| self.access(own, role, arguments)), None);
        };
        let has_field = forms.iter().any(|&(form, _)| self.field_of(object, form, key).is_some());
        if forms.iter().any(|(_, form)| form.has_function(key))
            || role == Role::Method && !has_field
        {
            let may_miss = forms.iter().any(|(_, form)| !form.has_function(key));
            let (result, reach) = self.dispatch(object, key, role, may_miss, arguments);
            return (if role == Role::Setter { Term::ABSENT } else { result }, Some(reach));
        }
        if role == Role::Setter {
            forms.iter().for_each(|&(form, _)| _ = self.store.add_field(object, form, key));
            let value = arguments[0].term;
            self.store.mark_unsteady(object, key, value.empty.is_some() || value.is_dynamic());
        }
        let fields =
            forms.iter().filter_map(|&(own, _)| Some((own, self.field_of(object, own, key)?)));
        let fields: Vec<(FormId, Cell)> = fields.collect();
        let Some(cell) = self.store.unify_all(fields.iter().map(|&(_, cell)| cell)) else {
            return (Term::ABSENT, Some(Reach::Nothing));
        };
        let mut result = self.access(cell, role, arguments);
        if fields.len() < forms.len() && role == Role::Getter {
            if result.empty == Some(Empty::Blank) {
                let origin = self.store.here(Reason::Other(&"both empty values meet"));
                self.store.flow(Term::dynamic(origin), cell);
            }
            result = self.store.read(cell).or_absent();
        }
        (result, Some(Reach::Field(fields[0].0)))
    }

    fn access(&mut self, field: Cell, role: Role, arguments: &[Operand<'_>]) -> Term {
        match role {
            Role::Getter => self.store.read(field),
            Role::Setter => {
                self.pass(arguments[0], field);
                Term::ABSENT
            }
            Role::Method => {
                let callee = self.store.read(field);
                self.call(callee.present(), arguments)
            }
        }
    }

    /// Calls every function that the family has under a name. They share one Rust signature.
    fn dispatch(
        &mut self,
        object: Term,
        name: &str,
        role: Role,
        may_miss: bool,
        arguments: &[Operand<'_>],
    ) -> (Term, Reach) {
        let targets = self.targets(object, name, role);
        let Some(family) = self.store.family_id(object) else {
            return (Term::NEVER, Reach::Nothing);
        };
        let mut parameters: Vec<Cell> = Vec::new();
        for (&id, forms) in &targets {
            let function = &self.program.functions[id];
            if let Some(receiver) = function.receiver {
                let forms = self.store.forms.set(forms.iter().copied());
                self.store.flow(Term::of(Kind::Heap(family, forms)), self.variables[receiver]);
            }
            for (position, &parameter) in function.parameters.iter().enumerate() {
                match parameters.get(position) {
                    Some(&shared) => self.store.unify(shared, self.variables[parameter]),
                    None => parameters.push(self.variables[parameter]),
                }
            }
        }
        let results: Vec<Cell> = targets.keys().map(|&id| self.results[id]).collect();
        self.store.unify_all(results);
        self.pass_all(arguments, &parameters);
        let result = targets.keys().fold(Term::NEVER, |_, &id| self.result_of(id));
        match targets.first() {
            None => (result, Reach::Nothing),
            Some((&only, _)) if targets.len() == 1 && !may_miss => (result, Reach::Direct(only)),
            Some(_) => (result, Reach::Virtual { role, may_miss }),
        }
    }
}
