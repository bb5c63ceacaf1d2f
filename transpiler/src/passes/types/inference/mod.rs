//! Type inference over the whole program.
//!
//! It starts from knowing nothing and widens as values flow, examining a function again whenever
//! something that it read has changed. An operation waits until its operands are known, so that
//! recursion does not spoil a type. What is still unknown at the end is made dynamic in stages.

mod objects;
mod operations;
mod patterns;
mod solution;
mod terms;
mod walk;

use std::collections::{HashMap, HashSet, VecDeque};

use la_arena::ArenaMap;
pub(super) use solution::{Selection, Solution};
use terms::{Cell, Empty, Kind, Shape, Term, Terms};

use crate::facts::survey::Survey;
use crate::ir::visit::{Node, Tree};
use crate::ir::{
    ExpressionId, FunctionForm, FunctionId, Program, RecordId, Statement, StatementKind, Type,
    VariableId,
};

/// Deeper types than this help nobody, and some are infinite: a list may hold itself.
const DEEPEST_TYPE: usize = 6;

/// A place where an operation is applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Site {
    /// The expression is the operation.
    Own(ExpressionId),
    /// The operation is applied to the expression on behalf of its parent: to text, or as a test.
    Operand(ExpressionId),
}

/// Gives variables, functions and records their types, and says how to resolve each expression.
pub(in crate::passes) fn solve(program: &mut Program, infer: bool) -> Solution {
    let expressions = program.number_expressions();
    let survey = Survey::of(program);
    let mut solver = Solver::new(program, infer, expressions);
    solver.declare(&survey);
    solver.terms.woken.extend(&survey.functions);
    solver.propagate();
    solver.settle(&survey);
    solver.finish(&survey).apply(program)
}

struct Solver<'a> {
    program: &'a Program,
    infer: bool,
    /// Set once nothing more can be learnt, when operations stop waiting for unknown operands.
    is_settled: bool,
    /// How deeply a type may nest: `DEEPEST_TYPE` levels more than any that the script declares.
    deepest_type: usize,
    /// Whether the expression being examined is in a table, whose objects are dynamic.
    in_table: bool,
    terms: Terms,
    variables: ArenaMap<VariableId, Cell>,
    results: ArenaMap<FunctionId, Cell>,
    records: HashMap<RecordId, Term>,
    /// The latest term of each expression.
    values: Vec<Term>,
    /// The values that expressions make, kept so that each examination sees the same class.
    made: HashMap<ExpressionId, Term>,
    /// The cells in which the arms of an expression meet.
    meetings: HashMap<ExpressionId, Cell>,
    /// For each candidate that was tried at a site, its type parameters and its result.
    instances: HashMap<(Site, usize), patterns::Instance>,
    choices: HashMap<Site, operations::Chosen>,
    /// The method that a site calls.
    methods: HashMap<Site, FunctionId>,
    /// For each disposable variable, a cell that becomes dynamic when it is read.
    demands: HashMap<VariableId, Cell>,
    /// The forwarders that have not been made into values, and may never be.
    dormant: HashSet<FunctionId>,
    /// The cells that must have a Rust type even if nothing flows into them.
    contents: Vec<Cell>,
    queue: VecDeque<FunctionId>,
    queued: HashSet<FunctionId>,
    active: HashSet<FunctionId>,
}

impl<'a> Solver<'a> {
    fn new(program: &'a Program, infer: bool, expressions: usize) -> Self {
        Self {
            program,
            infer,
            is_settled: false,
            deepest_type: DEEPEST_TYPE,
            in_table: false,
            terms: Terms::default(),
            variables: ArenaMap::new(),
            results: ArenaMap::new(),
            records: HashMap::new(),
            values: vec![Term::NEVER; expressions],
            made: HashMap::new(),
            meetings: HashMap::new(),
            instances: HashMap::new(),
            choices: HashMap::new(),
            methods: HashMap::new(),
            demands: HashMap::new(),
            dormant: HashSet::new(),
            contents: Vec::new(),
            queue: VecDeque::new(),
            queued: HashSet::new(),
            active: HashSet::new(),
        }
    }

    fn declare(&mut self, survey: &Survey) {
        for (id, variable) in self.program.variables.iter() {
            let cell = self.declared_cell(variable.declared_type.as_ref(), variable.is_temporary);
            self.variables.insert(id, cell);
            if variable.is_disposable && self.infer {
                self.demands.insert(id, self.terms.cell(Term::NEVER));
            }
        }
        for &id in &survey.functions {
            let function = &self.program.functions[id];
            let is_module = function.form == FunctionForm::ModuleBody;
            let cell = self.declared_cell(function.declared_result.as_ref(), is_module);
            self.results.insert(id, cell);
            self.dormant.extend(function.forwards_to.map(|_| id));
        }
        for &id in &survey.functions {
            self.find_caught_errors(id);
        }
    }

    fn find_caught_errors(&mut self, function: FunctionId) {
        self.program.functions[function].body.for_each(|node| {
            if let Node::Statement(Statement { kind: StatementKind::Try(attempt), .. }) = node
                && let Some(catch) = &attempt.catch
            {
                let cell = self.declared_cell(Some(&Type::error()), true);
                self.variables.insert(catch.error, cell);
            }
        });
    }

    fn declared_cell(&mut self, declared: Option<&Type>, always_infer: bool) -> Cell {
        let term = match declared {
            Some(ty) => {
                self.deepest_type = self.deepest_type.max(DEEPEST_TYPE + ty.depth());
                self.term_of(ty)
            }
            None if self.infer || always_infer => Term::NEVER,
            None => Term::DYNAMIC,
        };
        self.terms.cell(term)
    }

    fn term_of(&mut self, ty: &Type) -> Term {
        let (shape, parts): (Shape, Vec<&Type>) = match ty {
            Type::Never => return Term::NEVER,
            Type::Unit => return Term::ABSENT,
            Type::Dynamic => return Term::DYNAMIC,
            Type::Bool => return Term::of(Kind::Bool),
            Type::Int => return Term::of(Kind::Int),
            Type::Float => return Term::of(Kind::Float),
            Type::Char => return Term::of(Kind::Char),
            Type::Text => return Term::of(Kind::Text),
            Type::Key => return Term::of(Kind::Key),
            Type::Optional(inner) => return self.term_of(inner).or_absent(),
            Type::Blankable(inner) => {
                return Term { empty: Some(Empty::Blank), ..self.term_of(inner) };
            }
            Type::Record(record) => return self.declared_record(*record),
            Type::Named(name, arguments) => (Shape::Named(name), arguments.iter().collect()),
            Type::Iterator { item, throws } => (Shape::Iterator { throws: *throws }, vec![item]),
            Type::Closure(parameters, result) => {
                (Shape::Function, parameters.iter().chain([&**result]).collect())
            }
        };
        let cells = parts.into_iter().map(|part| self.declared_cell(Some(part), true)).collect();
        self.terms.class(shape, cells)
    }

    fn declared_record(&mut self, id: RecordId) -> Term {
        if let Some(&term) = self.records.get(&id) {
            return term;
        }
        // The fields may mention the record itself.
        let fields = &self.program.records[id].fields;
        let cells: Vec<Cell> = fields.iter().map(|_| self.terms.cell(Term::NEVER)).collect();
        let term = self.terms.class(Shape::Record(id), cells.clone());
        self.records.insert(id, term);
        for (field, cell) in fields.iter().zip(cells) {
            let declared = self.declared_cell(Some(&field.ty), true);
            self.terms.unify(cell, declared);
        }
        term
    }

    fn content_cell(&mut self) -> Cell {
        let cell = self.terms.cell(Term::NEVER);
        self.contents.push(cell);
        cell
    }

    /// Examines functions until none has anything new to read.
    fn propagate(&mut self) {
        self.collect_woken();
        while let Some(function) = self.queue.pop_front() {
            self.refresh(function);
            self.collect_woken();
        }
    }

    fn collect_woken(&mut self) {
        for function in self.terms.woken.drain(..) {
            if self.queued.insert(function) {
                self.queue.push_back(function);
            }
        }
    }

    /// Examines a function now if it is due, so that its caller need not wait for another round.
    fn refresh(&mut self, function: FunctionId) {
        self.collect_woken();
        if self.active.contains(&function)
            || !self.queued.remove(&function)
            || self.dormant.contains(&function)
        {
            return;
        }
        self.active.insert(function);
        let outer = (self.terms.reader.replace(function), self.terms.place);
        self.block(&self.program.functions[function].body);
        (self.terms.reader, self.terms.place) = outer;
        self.active.remove(&function);
    }

    /// Makes the unknown dynamic: first where values come from, since the rest may follow.
    fn settle(&mut self, survey: &Survey) {
        let functions = || survey.functions.iter().map(|&id| (id, &self.program.functions[id]));
        let bindings = functions().flat_map(|(_, function)| function.bindings());
        let parameters: Vec<Cell> = bindings.map(|variable| self.variables[variable]).collect();
        let results: Vec<Cell> = functions().map(|(id, _)| self.results[id]).collect();
        let variables: Vec<Cell> = survey.variables().map(|(id, _)| self.variables[id]).collect();
        loop {
            self.terms.place = None;
            let contents = std::mem::take(&mut self.contents);
            let changed = self.fill(&parameters) || self.fill(&contents) || self.fill(&variables);
            self.contents = contents;
            if !changed && !self.fill_results(&results) && !self.limit_depth() {
                if self.is_settled {
                    return;
                }
                self.is_settled = true;
                self.terms.woken.extend(&survey.functions);
            }
            self.propagate();
        }
    }

    fn fill(&mut self, cells: &[Cell]) -> bool {
        let mut changed = false;
        for &cell in cells {
            if self.terms.read(cell).kind == Kind::Unknown {
                self.terms.flow(Term::DYNAMIC, cell);
                changed = true;
            }
        }
        changed
    }

    /// A function that never returns is given the result `()`.
    fn fill_results(&mut self, results: &[Cell]) -> bool {
        let mut changed = false;
        for &cell in results {
            if matches!(self.terms.read(cell), Term::NEVER | Term::BLANK) {
                self.terms.flow(Term::ABSENT, cell);
                changed = true;
            }
        }
        changed
    }

    fn limit_depth(&mut self) -> bool {
        let mut changed = false;
        for id in self.terms.class_ids() {
            let term = Term::of(Kind::Heap(id));
            if self.exceeds(term, self.deepest_type) {
                self.terms.escape(term);
                changed = true;
            }
        }
        changed
    }

    /// Whether a type is nested deeper than `depth`. A struct has a name, which ends the nesting.
    fn exceeds(&mut self, term: Term, depth: usize) -> bool {
        let cells = match self.terms.class_of(term) {
            Some(class) if !matches!(class.shape, Shape::Object(_) | Shape::Record(_)) => {
                class.cells.clone()
            }
            _ => return false,
        };
        let Some(depth) = depth.checked_sub(1) else { return true };
        cells.into_iter().any(|cell| {
            let part = self.terms.read(cell);
            self.exceeds(part, depth)
        })
    }
}
