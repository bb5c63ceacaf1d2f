//! Object literals, with their fields and methods.

use std::rc::Rc;

use super::Solver;
use super::terms::{Cell, Kind, Members, Shape, Term};
use crate::ir::{Class, Expression, ExpressionKind, FunctionId, VariableId};

const MOST_FIELDS: usize = 64;

/// What a method call on a record calls.
#[derive(Clone, Copy)]
pub(super) enum Callee {
    Method(FunctionId),
    /// The function value in a field.
    Field(Term),
}

impl Solver<'_> {
    pub(super) fn object(
        &mut self,
        literal: &Expression,
        fields: &[(String, Expression)],
        class: Option<&Class>,
    ) -> Term {
        let object = self.once(literal, |solver| match solver.members(fields, class) {
            Some(members) => {
                let cells = members.fields.iter().map(|_| solver.content_cell()).collect();
                solver.terms.class(Shape::Object(Rc::new(members)), cells)
            }
            None => Term::DYNAMIC,
        });
        // The methods of a struct are never values, which would make their parameters dynamic.
        for (name, value) in fields {
            if self.method(object, name).is_none() {
                self.fill_field(object, name, value);
            }
        }
        let receivers: Vec<VariableId> = match self.terms.class_of(object).map(|class| &class.shape)
        {
            Some(Shape::Object(members)) => members
                .methods
                .iter()
                .filter_map(|&(_, method)| self.program.functions[method].receiver)
                .collect(),
            _ => Vec::new(),
        };
        receivers
            .into_iter()
            .for_each(|receiver| self.terms.flow(object, self.variables[receiver]));
        if let Some(value) = class.and_then(|class| class.value.as_deref())
            && self.terms.current(object).kind == Kind::Dynamic
        {
            let class = self.value(value);
            self.terms.escape(class);
        }
        object
    }

    /// The members of the struct that a literal could be.
    fn members(&self, fields: &[(String, Expression)], class: Option<&Class>) -> Option<Members> {
        let function = |value: &Expression| match value.kind {
            ExpressionKind::Function(id) => Some(&self.program.functions[id]),
            _ => None,
        };
        let mut members = Members::default();
        for (name, value) in fields {
            match function(value).filter(|function| class.is_some() && function.receiver.is_some())
            {
                Some(method) => members.methods.push((name.clone(), method.forwards_to?)),
                None => members.fields.push(name.clone()),
            }
        }
        for (name, value) in class.iter().flat_map(|class| &class.methods) {
            members.methods.push((name.clone(), function(value)?.forwards_to?));
        }
        members.fields.sort_unstable();
        members.methods.sort_unstable();
        // An empty object is there to be filled, and a huge one to be searched.
        (self.infer && !self.in_table && (1..=MOST_FIELDS).contains(&members.fields.len()))
            .then_some(members)
    }

    pub(super) fn fill_field(&mut self, record: Term, name: &str, value: &Expression) {
        let value = self.value(value);
        match self.field(record, name) {
            Some(cell) => self.terms.flow(value, cell),
            None => self.terms.escape(value),
        }
    }

    pub(super) fn field(&mut self, record: Term, name: &str) -> Option<Cell> {
        let class = self.terms.class_of(record)?;
        let position = match &class.shape {
            Shape::Object(members) => {
                members.fields.binary_search_by(|other| other.as_str().cmp(name)).ok()
            }
            Shape::Record(id) => {
                self.program.records[*id].fields.iter().position(|field| field.name == name)
            }
            _ => None,
        };
        position.map(|position| class.cells[position])
    }

    fn method(&mut self, record: Term, name: &str) -> Option<FunctionId> {
        let Shape::Object(members) = &self.terms.class_of(record)?.shape else { return None };
        members.methods.iter().find(|(other, _)| other == name).map(|&(_, method)| method)
    }

    pub(super) fn callee(&mut self, record: Term, name: &str) -> Option<Callee> {
        match self.field(record, name) {
            Some(cell) => Some(Callee::Field(self.terms.read(cell))),
            None => self.method(record, name).map(Callee::Method),
        }
    }

    /// Whether anything has read a disposable variable. Any other is always needed.
    pub(super) fn is_needed(&mut self, variable: VariableId) -> bool {
        self.demands.get(&variable).is_none_or(|&demand| self.terms.read(demand) == Term::DYNAMIC)
    }
}
