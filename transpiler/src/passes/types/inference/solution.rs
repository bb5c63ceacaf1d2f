//! Turns the solver's terms into types.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;
use la_arena::RawIdx;

use super::terms::{Cell, ClassId, Empty, Kind, Shape, Term};
use super::{Site, Solver};
use crate::facts::survey::Survey;
use crate::ir::visit::{Node, Tree};
use crate::ir::{
    Expression, ExpressionId, ExpressionKind, Field, FunctionId, Program, Record, RecordId, Type,
    VariableId,
};
use crate::source::Span;

/// What inference decided about expressions.
pub(in crate::passes) struct Solution {
    types: Vec<Type>,
    selections: HashMap<Site, Selection>,
    /// The disposable variables that nothing needs.
    pub disposed: HashSet<VariableId>,
}

/// The candidate that an operation takes at one site.
pub(in crate::passes) struct Selection {
    pub candidate: usize,
    pub checks_presence: bool,
    /// The arguments of a library function's type parameters.
    pub generics: Vec<Type>,
    pub result: Type,
    pub method: Option<FunctionId>,
}

impl Solution {
    pub(in crate::passes) fn type_of(&self, expression: ExpressionId) -> &Type {
        &self.types[expression.index()]
    }

    pub(in crate::passes) fn selection(&self, site: Site) -> &Selection {
        &self.selections[&site]
    }
}

/// A solution, and the types that belong in the program.
pub(super) struct Findings {
    solution: Solution,
    variables: Vec<(VariableId, Type, Option<Span>)>,
    results: Vec<(FunctionId, Type)>,
    records: Vec<Record>,
}

impl Findings {
    pub(super) fn apply(self, program: &mut Program) -> Solution {
        for (id, ty, dynamic_since) in self.variables {
            (program.variables[id].ty, program.variables[id].dynamic_since) = (ty, dynamic_since);
        }
        for (id, ty) in self.results {
            program.functions[id].result = ty;
        }
        program.records.alloc_many(self.records);
        self.solution
    }
}

impl Solver<'_> {
    pub(super) fn finish(mut self, survey: &Survey) -> Findings {
        self.terms.reader = None;
        let records = self.find_records(survey);
        let first_record = self.program.records.len();
        let numbered = records.keys().enumerate();
        let ids = numbered.map(|(index, &class)| {
            (class, RecordId::from_raw(RawIdx::from((first_record + index) as u32)))
        });
        let mut reader = TypeReader { records: ids.collect(), solver: self };

        let records = records
            .into_iter()
            .map(|(class, record)| reader.with_field_types(class, record))
            .collect();
        let variables = survey.variables().map(|(id, _)| {
            let cell = reader.solver.variables[id];
            (id, reader.cell(cell), reader.solver.terms.dynamic_since(cell))
        });
        let variables = variables.collect();
        let results = survey
            .functions
            .iter()
            .map(|&id| (id, reader.cell(reader.solver.results[id])))
            .collect();
        let types = std::mem::take(&mut reader.solver.values)
            .into_iter()
            .map(|term| reader.term(term))
            .collect();
        let mut selections = HashMap::new();
        for (site, chosen) in std::mem::take(&mut reader.solver.choices) {
            let instance = reader.solver.instances.remove(&(site, chosen.candidate));
            let generics = instance.into_iter().flat_map(|instance| instance.generics);
            let selection = Selection {
                candidate: chosen.candidate,
                checks_presence: chosen.checks_presence,
                generics: generics.map(|cell| reader.cell(cell)).collect(),
                result: reader.term(chosen.result),
                method: reader.solver.methods.get(&site).copied(),
            };
            selections.insert(site, selection);
        }
        let disposed = survey
            .variables()
            .map(|(id, _)| id)
            .filter(|&id| !reader.solver.is_needed(id))
            .collect();
        Findings { solution: Solution { types, selections, disposed }, variables, results, records }
    }

    /// A record for each class of object literals that has not escaped, laid out like its first.
    fn find_records(&mut self, survey: &Survey) -> IndexMap<ClassId, Record> {
        let program = self.program;
        let mut records = IndexMap::new();
        for &function in &survey.functions {
            program.functions[function].body.for_each(|node| {
                if let Node::Expression(Expression {
                    kind: ExpressionKind::Object(fields, class),
                    id,
                    span,
                    ..
                }) = node
                    && let Kind::Heap(found) = self.terms.current(self.values[id.index()]).kind
                {
                    let class =
                        class.as_ref().and_then(|class| class.value.as_ref()?.as_variable());
                    let field = |name: &String| Field {
                        name: name.clone(),
                        ty: Type::Dynamic,
                        is_mutable: false,
                    };
                    records.entry(found).or_insert_with(|| Record {
                        name: class
                            .map(|class| program.variables[class].name.clone())
                            .unwrap_or_default(),
                        span: *span,
                        module: survey.definition(function).module,
                        fields: fields.iter().map(|(name, _)| field(name)).collect(),
                        is_declared: false,
                        documentation: Vec::new(),
                    });
                }
            });
        }
        records
    }
}

struct TypeReader<'a> {
    solver: Solver<'a>,
    records: HashMap<ClassId, RecordId>,
}

impl TypeReader<'_> {
    fn with_field_types(&mut self, class: ClassId, mut record: Record) -> Record {
        // A name without a cell is a method's.
        record.fields.retain_mut(|field| {
            let cell = self.solver.field(Term::of(Kind::Heap(class)), &field.name);
            cell.map(|cell| field.ty = self.cell(cell)).is_some()
        });
        record
    }

    fn cell(&mut self, cell: Cell) -> Type {
        let term = self.solver.terms.read(cell);
        self.term(term)
    }

    fn term(&mut self, term: Term) -> Type {
        let term = self.solver.terms.current(term);
        let ty = match term.kind {
            Kind::Unknown => Type::Never,
            Kind::Bool => Type::Bool,
            Kind::Int => Type::Int,
            Kind::Float => Type::Float,
            Kind::Char => Type::Char,
            Kind::Text => Type::Text,
            Kind::Key => Type::Key,
            Kind::Heap(class) => self.class(class),
            Kind::Dynamic => Type::Dynamic,
        };
        match (term.empty, ty) {
            (None, ty) => ty,
            (Some(Empty::Absent), ty) => ty.or_absent(),
            (Some(Empty::Blank), Type::Never) => Type::Dynamic,
            (Some(Empty::Blank), ty) => Type::Blankable(Box::new(ty)),
        }
    }

    fn class(&mut self, id: ClassId) -> Type {
        let Some(class) = self.solver.terms.class_of(Term::of(Kind::Heap(id))) else {
            return Type::Dynamic;
        };
        let (shape, cells) = match &class.shape {
            Shape::Object(_) => return Type::Record(self.records[&id]),
            Shape::Record(record) => return Type::Record(*record),
            shape => (shape.clone(), class.cells.clone()),
        };
        let mut parts: Vec<Type> = cells.into_iter().map(|cell| self.cell(cell)).collect();
        if let Shape::Named(name) = shape {
            return Type::Named(name, parts);
        }
        let last = Box::new(parts.pop().unwrap_or_default());
        match shape {
            Shape::Iterator { throws } => Type::Iterator { item: last, throws },
            _ => Type::Closure(parts, last),
        }
    }
}
