//! Type inference over the whole program.
//!
//! ```text
//! total = 0                            let mut total = 0.0;
//! for items as item {          =>      for item in items.items() {
//!     total += item.price                  total += item.price;
//! }                                    }
//! ```
//!
//! It starts from knowing nothing and widens as values flow, examining a function again whenever
//! something that it read has changed. An operation waits until its operands are known, so that
//! recursion does not spoil a type. What is still unknown at the end is settled in stages.

mod bounds;
mod candidates;
mod conversions;
mod copies;
mod declarations;
mod layout;
mod literals;
mod members;
mod narrowing;
mod settling;
mod signatures;
mod solution;
mod store;
mod views;
mod walk;

use std::collections::{HashMap, HashSet, VecDeque};

pub(super) use conversions::Absence;
use indexmap::IndexSet;
use la_arena::ArenaMap;
use settling::Stage;
pub(in crate::passes) use solution::Findings;
pub(super) use solution::{Dispatch, Member, Selection, Solution};
use store::{Cell, Origin, Reason, Store, Term};

use crate::facts::survey::Survey;
use crate::facts::tags::Tags;
use crate::ir::{ClassId, ExpressionId, FunctionId, Program, RecordId, VariableId};

/// A place where an operation is applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Site {
    /// The expression is the operation.
    Own(ExpressionId),
    /// The operation is applied to the expression on behalf of its parent: to text, or as a test.
    Operand(ExpressionId),
}

/// Finds a type for everything, and says how to resolve each expression.
pub(in crate::passes) fn solve(program: &mut Program, infer: bool) -> Findings {
    let expressions = program.number_expressions();
    let survey = Survey::of(program);
    let tags = Tags::of(program, &survey);
    let mut solver = Solver::new(program, &survey, &tags, infer, expressions);
    solver.declare();
    solver.store.woken.extend(&survey.functions);
    solver.propagate();
    solver.settle();
    solver.finish()
}

struct Solver<'a> {
    program: &'a Program,
    survey: &'a Survey,
    tags: &'a Tags,
    infer: bool,
    stage: Stage,
    /// How many levels the deepest type that the script declares has.
    declared_depth: usize,
    /// Whether the expression being examined is in a table, whose parts get no narrow types.
    in_table: bool,
    store: Store,
    /// What the tests on the way to the current place have shown.
    known: narrowing::Knowledge,
    variables: ArenaMap<VariableId, Cell>,
    results: ArenaMap<FunctionId, Cell>,
    records: HashMap<RecordId, Term>,
    /// The latest term of each expression.
    values: Vec<Term>,
    /// The values that expressions make, kept so that each examination sees the same family.
    made: HashMap<ExpressionId, Term>,
    /// The lists that stand in for an expression's, by whether their elements are dynamic.
    stand_ins: HashMap<(ExpressionId, bool), Term>,
    /// The object that each merge makes, with the keys that it is sure to have.
    merges: HashMap<Site, (Vec<String>, Term)>,
    /// The candidates whose results have to be what they cannot give.
    withdrawn: HashSet<(Site, usize)>,
    /// The variables, and the fields of variables, whose lengths have been compared with.
    paths: IndexSet<(VariableId, Option<String>)>,
    /// For each variable that holds another once that is known to be there, the other.
    originals: HashMap<VariableId, VariableId>,
    /// The cells in which the arms of an expression meet.
    meetings: HashMap<ExpressionId, Cell>,
    /// For each candidate that was tried at a site, its type parameters and its result.
    instances: HashMap<(Site, usize), signatures::Instance>,
    choices: HashMap<Site, candidates::Chosen>,
    /// The conditions that always come out one way, because earlier tests leave no other form.
    certain: HashMap<ExpressionId, bool>,
    /// For a variable that nothing flows into, what its uses expect.
    expectations: HashMap<VariableId, Cell>,
    /// An instance of each class, with the expression that makes it.
    made_instances: Vec<(ClassId, Term)>,
    /// The functions that something calls, or makes a value of.
    reached: HashSet<FunctionId>,
    /// The forwarders that have not been made into values, and may never be.
    dormant: HashSet<FunctionId>,
    /// The cells that must have a Rust type even if nothing flows into them.
    contents: Vec<(Cell, Origin)>,
    queue: VecDeque<FunctionId>,
    queued: HashSet<FunctionId>,
    active: HashSet<FunctionId>,
}

impl<'a> Solver<'a> {
    fn new(
        program: &'a Program,
        survey: &'a Survey,
        tags: &'a Tags,
        infer: bool,
        expressions: usize,
    ) -> Self {
        Self {
            program,
            survey,
            tags,
            infer,
            stage: Stage::Waiting,
            declared_depth: 0,
            in_table: false,
            store: Store::new(program.conventions.typed_only),
            known: narrowing::Knowledge::default(),
            variables: ArenaMap::new(),
            results: ArenaMap::new(),
            records: HashMap::new(),
            values: vec![Term::NEVER; expressions],
            made: HashMap::new(),
            stand_ins: HashMap::new(),
            merges: HashMap::new(),
            withdrawn: HashSet::new(),
            paths: IndexSet::new(),
            originals: HashMap::new(),
            meetings: HashMap::new(),
            instances: HashMap::new(),
            choices: HashMap::new(),
            certain: HashMap::new(),
            expectations: HashMap::new(),
            made_instances: Vec::new(),
            reached: HashSet::new(),
            dormant: HashSet::new(),
            contents: Vec::new(),
            queue: VecDeque::new(),
            queued: HashSet::new(),
            active: HashSet::new(),
        }
    }

    /// Whether a float that is always whole may be an `i64`.
    fn finds_integers(&self) -> bool {
        self.infer && self.program.conventions.numbers_are_floats && !self.in_table
    }

    fn content_cell(&mut self) -> Cell {
        let cell = self.store.cell(Term::NEVER);
        self.contents.push((cell, self.store.here(Reason::Unused)));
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
        for function in self.store.woken.drain(..) {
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
        let outer = (self.store.reader.replace(function), self.store.place);
        let known = std::mem::take(&mut self.known);
        self.block(&self.program.functions[function].body);
        (self.store.reader, self.store.place) = outer;
        self.known = known;
        self.active.remove(&function);
    }

    /// The result of a call whose arguments have flowed.
    fn result_of(&mut self, function: FunctionId) -> Term {
        self.reached.insert(function);
        self.refresh(function);
        self.store.read(self.results[function])
    }
}
