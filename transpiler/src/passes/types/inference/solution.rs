//! Turns the solver's terms into types.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use indexmap::IndexMap;
use la_arena::{ArenaMap, RawIdx};

use super::candidates::Chosen;
use super::conversions::Adaptation;
use super::layout::{Layout, TypedForm, lay_out};
use super::members::Reach;
use super::store::{Cell, Empty, FamilyId, Kind, Origin, Shape, Term};
use super::{Site, Solver};
use crate::ir::{
    Cause, ClassId, ExpressionId, FunctionId, Program, Record, RecordId, Role, Type, VariableId,
};
use crate::source::Span;

/// What inference decided about expressions.
pub(in crate::passes) struct Solution {
    types: Vec<Type>,
    selections: HashMap<Site, Selection>,
    /// The conditions that always come out one way, and can go.
    pub certain: HashMap<ExpressionId, bool>,
    /// The variant that each literal makes, where its record has any.
    pub variants: HashMap<ExpressionId, usize>,
    /// For each test of a tag: the variable, the text and whether it asks for equality.
    pub tag_tests: HashMap<ExpressionId, (VariableId, String, String, bool)>,
    /// The class of each variant of a record, or of the record itself if it has no variants.
    pub classes: HashMap<RecordId, Vec<Option<ClassId>>>,
}

/// The candidate that an operation takes at one site.
pub(in crate::passes) struct Selection {
    pub candidate: usize,
    pub(in crate::passes::types) adaptation: Adaptation,
    /// The arguments of a library function's type parameters.
    pub generics: Vec<Type>,
    pub result: Type,
    pub member: Option<Member>,
}

/// What an access to a member of an inferred record comes to.
pub(in crate::passes) enum Member {
    Missing,
    Tag,
    Field(String),
    Direct(FunctionId),
    Virtual(Dispatch),
}

#[derive(Clone)]
pub(in crate::passes) struct Dispatch {
    pub name: String,
    pub role: Role,
    /// Each function, with the variants that have it.
    pub targets: Vec<(FunctionId, Vec<usize>)>,
    /// Whether the value may be of a variant that has none.
    pub may_miss: bool,
}

impl Solution {
    pub(in crate::passes) fn type_of(&self, expression: ExpressionId) -> &Type {
        &self.types[expression.index()]
    }

    pub(in crate::passes::types) fn selection(&self, site: Site) -> &Selection {
        &self.selections[&site]
    }
}

/// A solution, and the types that belong in the program.
pub(in crate::passes) struct Findings {
    solution: Solution,
    pub variables: ArenaMap<VariableId, (Type, Option<Cause>)>,
    pub results: ArenaMap<FunctionId, Type>,
    /// The records that inference made, which are numbered on from the program's own.
    pub records: IndexMap<RecordId, Record>,
    /// The classes whose instances are needed as dynamic values, each with the reason.
    pub dynamic_classes: Vec<(ClassId, Cause)>,
}

impl Findings {
    /// The class of each form of a record.
    pub(in crate::passes) fn classes_of(&self, record: RecordId) -> &[Option<ClassId>] {
        self.solution.classes.get(&record).map_or(&[], Vec::as_slice)
    }

    pub(in crate::passes) fn apply(self, program: &mut Program) -> Solution {
        for (id, (ty, cause)) in self.variables {
            (program.variables[id].ty, program.variables[id].cause) = (ty, cause);
        }
        for (id, ty) in self.results {
            program.functions[id].result = ty;
        }
        program.records.alloc_many(self.records.into_values());
        self.solution
    }
}

impl Solver<'_> {
    pub(super) fn finish(mut self) -> Findings {
        self.store.reader = None;
        let (program, survey) = (self.program, self.survey);
        let mut families: Vec<(Span, FamilyId, Term)> = Vec::new();
        for term in self.store.living() {
            let home = self.store.objects_of(term).map(|(objects, _)| objects.home.0);
            families.extend(home.zip(self.store.family_id(term)).map(|(at, id)| (at, id, term)));
        }
        families.sort_unstable_by_key(|&(home, id, _)| (home, id));
        let numbers =
            (program.records.len() as u32..).map(|own| RecordId::from_raw(RawIdx::from(own)));
        let ids = families.iter().map(|&(_, family, _)| family).zip(numbers).collect();
        let mut reader =
            Reader { solver: self, ids, layouts: HashMap::new(), records: IndexMap::new() };
        let mut classes = HashMap::new();
        for (_, family, term) in families {
            classes.insert(reader.ids[&family], reader.record(family, term));
        }

        let variables = survey.variables().map(|(id, _)| {
            let cell = reader.solver.variables[id];
            let cause =
                reader.origin_in(cell).map(|own| own.cause(program, program.variables[id].span));
            (id, (reader.cell(cell), cause))
        });
        let variables = variables.collect();
        let results =
            survey.functions.iter().map(|&id| (id, reader.cell(reader.solver.results[id])));
        let results = results.collect();
        let dynamic_classes = std::mem::take(&mut reader.solver.made_instances).into_iter();
        let dynamic_classes = dynamic_classes.filter_map(|(class, instance)| {
            let origin = reader.solver.store.current(instance).origin()?;
            Some((class, origin.cause(program, program.classes[class].span)))
        });
        let dynamic_classes = dynamic_classes.collect();
        let solution = reader.solution(classes);
        Findings { solution, variables, results, records: reader.records, dynamic_classes }
    }
}

struct Reader<'a> {
    solver: Solver<'a>,
    ids: HashMap<FamilyId, RecordId>,
    layouts: HashMap<FamilyId, Layout>,
    records: IndexMap<RecordId, Record>,
}

impl Reader<'_> {
    /// Makes the record of a family, and gives the class of each of its forms.
    fn record(&mut self, family: FamilyId, term: Term) -> Vec<Option<ClassId>> {
        let Some((objects, forms)) = self.solver.store.objects_of(term) else { return Vec::new() };
        let (objects, tag) = (objects.clone(), objects.tag(forms).map(str::to_owned));
        let forms = objects.fields.into_iter().map(|(id, fields)| TypedForm {
            id,
            form: Rc::clone(self.solver.store.forms.get(id)),
            fields: fields.into_iter().map(|(key, cell)| (key, self.cell(cell))).collect(),
        });
        let mut forms: Vec<TypedForm> = forms.collect();
        let mut record = Record::new("", objects.home.0, objects.home.1);
        let layout = lay_out(self.solver.program, &mut record, &mut forms, tag.as_deref());
        self.layouts.insert(family, layout);
        self.records.insert(self.ids[&family], record);
        forms.iter().map(|own| own.form.class).collect()
    }

    fn solution(&mut self, classes: HashMap<RecordId, Vec<Option<ClassId>>>) -> Solution {
        let values = std::mem::take(&mut self.solver.values);
        let choices = std::mem::take(&mut self.solver.choices).into_iter();
        let variants =
            std::mem::take(&mut self.solver.made).into_iter().filter_map(|(id, made)| {
                let (family, form) =
                    (self.solver.store.family_id(made)?, self.solver.own_form(made)?);
                Some((id, *self.layouts.get(&family)?.variants.get(&form)?))
            });
        let variants = variants.collect();
        let tag_tests = self.solver.tags.tests().map(|(id, test)| {
            (id, (test.variable, test.key.clone(), test.text.clone(), test.is_equality))
        });
        Solution {
            tag_tests: tag_tests.collect(),
            types: values.into_iter().map(|term| self.term(term)).collect(),
            selections: choices
                .map(|(site, chosen)| (site, self.selection(site, chosen)))
                .collect(),
            certain: std::mem::take(&mut self.solver.certain),
            variants,
            classes,
        }
    }

    fn selection(&mut self, site: Site, chosen: Chosen) -> Selection {
        let instance = self.solver.instances.remove(&(site, chosen.candidate));
        let generics = instance.into_iter().flat_map(|instance| instance.generics);
        Selection {
            candidate: chosen.candidate,
            adaptation: chosen.adaptation,
            generics: generics.map(|cell| self.cell(cell)).collect(),
            result: self.term(chosen.result),
            member: chosen.member.and_then(|(object, key, reach)| self.member(object, &key, reach)),
        }
    }

    fn member(&mut self, object: Term, key: &str, reach: Reach) -> Option<Member> {
        let layout = self.layouts.get(&self.solver.store.family_id(object)?)?;
        Some(match reach {
            Reach::Nothing => Member::Missing,
            Reach::Field(form) => {
                layout.fields[&form].get(key).cloned().map_or(Member::Tag, Member::Field)
            }
            Reach::Direct(function) => Member::Direct(function),
            Reach::Virtual { role, may_miss } => {
                let targets = self.solver.targets(object, key, role).into_iter();
                let targets = targets.map(|(function, forms)| {
                    let mut variants: Vec<usize> =
                        forms.iter().map(|form| layout.variants[form]).collect();
                    variants.sort_unstable();
                    (function, variants)
                });
                let mut targets: Vec<_> = targets.collect();
                targets.sort_by_key(|(_, variants)| variants[0]);
                Member::Virtual(Dispatch { name: key.to_owned(), role, targets, may_miss })
            }
        })
    }

    /// What made a cell dynamic, or else the first part of its type that is.
    fn origin_in(&mut self, cell: Cell) -> Option<Origin> {
        let (mut pending, mut seen) = (vec![cell], HashSet::new());
        while let Some(cell) = pending.pop() {
            let store = &mut self.solver.store;
            let term = store.read(cell);
            if term.is_dynamic() {
                return term.origin();
            }
            if !matches!(store.shape_of(term), Some(Shape::Object | Shape::Record(_))) {
                pending.extend(store.cells_of(term).into_iter().filter(|&own| seen.insert(own)));
            }
        }
        None
    }

    fn cell(&mut self, cell: Cell) -> Type {
        let term = self.solver.store.read(cell);
        self.term(term)
    }

    fn term(&mut self, term: Term) -> Type {
        let term = self.solver.store.current(term);
        let ty = match term.kind {
            Kind::Unknown => Type::Never,
            Kind::Bool => Type::Bool,
            Kind::Int | Kind::Whole(_) => Type::Int,
            Kind::Float => Type::Float,
            Kind::Char => Type::Char,
            Kind::Text => Type::Text,
            Kind::Key => Type::Key,
            Kind::Heap(family, _) => self.family(family, term),
            Kind::Dynamic(_) => Type::Dynamic,
        };
        match (term.empty, ty) {
            (None, ty) => ty,
            (Some(Empty::Absent), ty) => ty.or_absent(),
            (Some(Empty::Blank), Type::Never) => Type::Dynamic,
            (Some(Empty::Blank), ty) => Type::Blankable(Box::new(ty)),
        }
    }

    fn family(&mut self, id: FamilyId, term: Term) -> Type {
        let shape = match self.solver.store.shape_of(term) {
            None => return Type::Dynamic,
            Some(Shape::Object) => return Type::Record(self.ids[&id]),
            Some(Shape::Record(record)) => return Type::Record(record),
            Some(shape) => shape,
        };
        let cells = self.solver.store.cells_of(term);
        let mut parts: Vec<Type> = cells.into_iter().map(|cell| self.cell(cell)).collect();
        match shape {
            Shape::Named(name) => Type::Named(name, parts),
            Shape::Tuple => Type::Tuple(parts),
            Shape::Iterator { throws } => {
                Type::Iterator { item: Box::new(parts.pop().unwrap_or_default()), throws }
            }
            _ => {
                let result = Box::new(parts.pop().unwrap_or_default());
                Type::Closure(parts, result)
            }
        }
    }
}
