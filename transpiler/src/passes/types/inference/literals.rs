//! The values that literals make: numbers, lists, objects, instances and functions.

use super::Solver;
use super::candidates::Operand;
use super::store::{Empty, Form, Interval, Kind, Reason, Shape, Term};
use crate::ir::{
    ClassId, Expression, FunctionForm, FunctionId, Literal, Method, RecordId, Role, Type,
};

/// A larger object is there to be searched.
const MOST_FIELDS: usize = 64;
const LONGEST_TUPLE: usize = 6;

type Fields = [(String, Expression)];

impl Solver<'_> {
    pub(super) fn literal(&self, literal: &Literal) -> Term {
        Term::of(match literal {
            Literal::Absent => return Term::ABSENT,
            Literal::Blank => return Term::BLANK,
            Literal::Bool(_) => Kind::Bool,
            Literal::Int(_) => Kind::Int,
            Literal::Float(number) => Interval::of_literal(*number)
                .filter(|_| self.finds_integers())
                .map_or(Kind::Float, Kind::Whole),
            Literal::Char(_) => Kind::Char,
            Literal::Text(_) | Literal::Bytes(_) => Kind::Text,
        })
    }

    pub(super) fn list(
        &mut self,
        literal: &Expression,
        items: &[Expression],
        declared: Option<&Type>,
    ) -> Term {
        let list = self.once(literal, |solver| {
            let may_be_tuple = solver.infer && declared.is_none() && !solver.in_table;
            if may_be_tuple && (2..=LONGEST_TUPLE).contains(&items.len()) {
                let cells = items.iter().map(|_| solver.content_cell()).collect();
                return solver.store.family(Shape::Tuple, cells);
            }
            let element = solver.declared_cell(declared, false);
            solver.contents.push((element, solver.store.here(Reason::Unused)));
            solver.store.family(Shape::LIST, vec![element])
        });
        for (position, item) in items.iter().enumerate() {
            let term = self.value(item);
            let cells = self.store.family_of(list).map_or(&[][..], |family| &family.cells);
            if let Some(&cell) = cells.get(position).or(cells.first()) {
                self.pass(Operand { term, expression: item }, cell);
            }
        }
        list
    }

    pub(super) fn record(&mut self, id: RecordId, fields: &Fields) -> Term {
        let record = self.declared_record(id);
        for (name, value) in fields {
            match self.declared_field(record, name) {
                Some(cell) => self.flow(value, cell),
                None => _ = self.value(value),
            }
        }
        record
    }

    pub(super) fn object(
        &mut self,
        literal: &Expression,
        fields: &Fields,
        has_methods: bool,
    ) -> Term {
        let object = self.once(literal, |solver| match solver.form_of(fields, has_methods) {
            Ok(form) => solver.family_with(form, literal),
            Err(reason) => Term::dynamic(solver.store.here(reason)),
        });
        self.fill_fields(object, fields);
        // A method of a struct is never a value, which would make its parameters dynamic.
        if let Some(form) = self.own_form(object) {
            for method in &self.store.forms.get(form).clone().methods {
                if let Some(receiver) = self.program.functions[method.function].receiver {
                    self.store.flow(object, self.variables[receiver]);
                }
            }
        }
        object
    }

    /// The form of the struct that a literal could be.
    fn form_of(&self, fields: &Fields, has_methods: bool) -> Result<Form, Reason> {
        if !self.infer {
            return Err(Reason::Declared);
        }
        if self.in_table || fields.len() > MOST_FIELDS {
            return Err(Reason::Other(&"so large a literal is kept as data"));
        }
        let mut form = Form::default();
        for (name, value) in fields {
            let function = value.as_function().map(|id| &self.program.functions[id]);
            if let Some(method) = function.filter(|own| has_methods && own.receiver.is_some()) {
                let captures = Reason::Other(&"a method uses a variable of the function around it");
                let function = method.forwards_to.ok_or(captures)?;
                form.methods.push(Method { name: name.clone(), role: Role::Method, function });
                continue;
            }
            if let Some(Literal::Text(text)) = value.as_literal().filter(|_| self.tags.is_key(name))
            {
                form.tags.push((name.clone(), text.clone()));
            }
            form.keys.push(name.clone());
        }
        Ok(form)
    }

    pub(super) fn family_with(&mut self, form: Form, literal: &Expression) -> Term {
        let cells = form.keys.iter().map(|_| self.content_cell()).collect();
        let function = self.store.reader.expect("a literal stands in a function");
        let (form, module) =
            (self.store.forms.intern(form), self.survey.definition(function).module);
        self.store.object(form, cells, (literal.span, module))
    }

    pub(super) fn instance(&mut self, literal: &Expression, id: ClassId, fields: &Fields) -> Term {
        let class = &self.program.classes[id];
        let instance = self.once(literal, |solver| {
            let keys = fields.iter().map(|(name, _)| name.clone()).collect();
            let form =
                Form { class: Some(id), keys, tags: Vec::new(), methods: class.methods.clone() };
            let instance = solver.family_with(form, literal);
            solver.made_instances.push((id, instance));
            instance
        });
        self.fill_fields(instance, fields);
        // The class will have to be built after all. Showing now what that leads to saves a round.
        if let Some(origin) = self.store.current(instance).origin() {
            for method in &class.methods {
                for binding in self.program.functions[method.function].bindings() {
                    self.store.flow(Term::dynamic(origin), self.variables[binding]);
                }
                let result = self.result_of(method.function);
                self.store.escape(result, origin);
            }
        }
        instance
    }

    fn fill_fields(&mut self, object: Term, fields: &Fields) {
        for (name, value) in fields {
            let form = self.own_form(object);
            if form.is_some_and(|form| self.store.forms.get(form).has_function(name)) {
                continue;
            }
            let operand = Operand { term: self.value(value), expression: value };
            if operand.term.empty == Some(Empty::Absent) || operand.term.is_dynamic() {
                self.store.mark_unsteady(object, name, true);
            }
            let field = form.and_then(|form| self.store.add_field(object, form, name));
            // Without the field it has become a map, whose last cell holds its values.
            match field.or_else(|| self.store.cells_of(object).pop()) {
                Some(cell) => self.pass(operand, cell),
                None => {
                    let origin = self.store.current(object).origin().unwrap_or_default();
                    self.store.escape(operand.term, origin);
                }
            }
        }
    }

    pub(super) fn function(&mut self, expression: &Expression, id: FunctionId) -> Term {
        let function = &self.program.functions[id];
        if function.form == FunctionForm::Item {
            return Term::ABSENT;
        }
        self.once(expression, |solver| {
            solver.reached.insert(id);
            if solver.dormant.remove(&id) {
                solver.store.woken.push(id);
            }
            let parameters =
                function.parameters.iter().map(|&parameter| solver.variables[parameter]);
            let cells = parameters.chain([solver.results[id]]).collect();
            let term = solver.store.family(Shape::Function, cells);
            let lists = || function.rest.into_iter().chain(function.arguments);
            let is_typed_already = function.declared_result.is_some()
                || matches!(function.form, FunctionForm::Callback { .. });
            let reason = match () {
                () if function.receiver.is_some() => Reason::Other(&"a function value uses `this`"),
                () if lists().next().is_some() => {
                    Reason::Other(&"a function value takes any number of arguments")
                }
                () if !solver.infer && !is_typed_already => Reason::Declared,
                () => return term,
            };
            let origin = solver.store.here(reason);
            solver.store.escape(term, origin);
            for variable in lists() {
                let element = solver.store.cell(Term::dynamic(origin));
                let list = solver.store.family(Shape::LIST, vec![element]);
                solver.store.flow(list, solver.variables[variable]);
            }
            if let Some(receiver) = function.receiver {
                solver.store.flow(Term::dynamic(origin), solver.variables[receiver]);
            }
            term
        })
    }
}
