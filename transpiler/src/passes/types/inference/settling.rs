//! Settles what is still unknown when nothing more flows, with the least harmful step first.

use super::Solver;
use super::store::{Cell, Kind, Origin, Reason, Shape, Term};
use crate::ir::{FunctionId, VariableId};

/// Deeper types than this help nobody, and some are infinite: a list may hold itself.
const DEEPEST_TYPE: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    /// An operation waits for its operands, and a branch for a value that takes it.
    Waiting,
    /// Branches wait no longer, and a value that has only been absent is taken to be so.
    Probing,
    /// Nothing waits.
    Settled,
}

impl Solver<'_> {
    pub(super) fn settle(&mut self) {
        loop {
            let changed = self.lend_receivers()
                || self.advance(Stage::Probing)
                || self.meet_expectations()
                || self.fill_parameters(|solver, function| !solver.reached.contains(&function))
                || self.fill_contents()
                || self.fill_parameters(|_, _| true)
                || self.fill_variables(self.survey.variables().map(|(id, _)| id).collect())
                || self.fill_results()
                || self.limit_depth()
                || self.advance(Stage::Settled);
            if !changed {
                return;
            }
            self.propagate();
        }
    }

    fn advance(&mut self, stage: Stage) -> bool {
        let is_new = self.stage < stage;
        if is_new {
            self.stage = stage;
            self.store.woken.extend(&self.survey.functions);
        }
        is_new
    }

    fn is_unknown(&mut self, cell: Cell) -> bool {
        self.store.read(cell).kind == Kind::Unknown
    }

    /// Gives each method that nothing calls an instance for its receiver, and the parameters of
    /// the method that hides it.
    fn lend_receivers(&mut self) -> bool {
        let (program, mut changed) = (self.program, false);
        for (class, instance) in self.made_instances.clone() {
            let methods = &program.classes[class].methods;
            for method in methods.iter().filter(|method| !self.reached.contains(&method.function)) {
                let function = &program.functions[method.function];
                let visible = methods
                    .iter()
                    .find(|other| (&other.name, other.role) == (&method.name, method.role))
                    .map_or(function, |other| &program.functions[other.function]);
                for (&own, &other) in function.parameters.iter().zip(&visible.parameters) {
                    self.expectations.entry(own).or_insert(self.variables[other]);
                }
                if let Some(receiver) = function.receiver {
                    let cell = self.variables[receiver];
                    if self.store.read(cell) == Term::NEVER {
                        self.store.flow(instance, cell);
                        changed = true;
                    }
                }
            }
        }
        changed
    }

    /// Code that never runs would make dynamic all that it touches, so its unknown values take the
    /// types that their uses expect.
    fn meet_expectations(&mut self) -> bool {
        let mut expectations = Vec::from_iter(self.expectations.clone());
        expectations.sort_unstable_by_key(|&(variable, _)| variable);
        let mut changed = false;
        for (variable, expected) in expectations {
            let (cell, expected) = (self.variables[variable], self.store.read(expected));
            if self.is_unknown(cell) && expected.kind != Kind::Unknown {
                self.store.flow(expected.present(), cell);
                changed = true;
            }
        }
        changed
    }

    fn fill_parameters(&mut self, is_due: fn(&Self, FunctionId) -> bool) -> bool {
        let due = self.survey.functions.iter().filter(|&&function| is_due(self, function));
        let parameters = due.flat_map(|&function| self.program.functions[function].bindings());
        self.fill_variables(parameters.collect())
    }

    fn fill_variables(&mut self, variables: Vec<VariableId>) -> bool {
        let cells = variables.into_iter().map(|id| {
            let origin = Origin { span: self.program.variables[id].span, reason: Reason::Unused };
            (self.variables[id], origin)
        });
        self.fill(cells.collect())
    }

    fn fill_contents(&mut self) -> bool {
        let mut cells = std::mem::take(&mut self.contents);
        // Giving way and adding fields make cells of their own.
        for family in self.store.living() {
            if matches!(self.store.shape_of(family), Some(Shape::Object | Shape::MAP)) {
                let origin = Origin { reason: Reason::Unused, ..Origin::default() };
                cells.extend(self.store.cells_of(family).into_iter().map(|cell| (cell, origin)));
            }
        }
        self.fill(cells)
    }

    fn fill(&mut self, cells: Vec<(Cell, Origin)>) -> bool {
        let mut changed = false;
        for (cell, origin) in cells {
            if self.is_unknown(cell) {
                self.store.flow(Term::dynamic(origin), cell);
                changed = true;
            }
        }
        changed
    }

    /// A function that never returns is given the result `()`, as is a parameter that none takes.
    fn fill_results(&mut self) -> bool {
        let mut cells: Vec<Cell> =
            self.survey.functions.iter().map(|&id| self.results[id]).collect();
        for family in self.store.living() {
            if self.store.shape_of(family) == Some(Shape::Function) {
                cells.extend(self.store.cells_of(family));
            }
        }
        let mut changed = false;
        for cell in cells {
            if matches!(self.store.read(cell), Term::NEVER | Term::BLANK) {
                self.store.flow(Term::ABSENT, cell);
                changed = true;
            }
        }
        changed
    }

    fn limit_depth(&mut self) -> bool {
        let mut changed = false;
        for family in self.store.living() {
            if self.exceeds(family, DEEPEST_TYPE + self.declared_depth) {
                let reason = Reason::Other(&"it is nested too deeply, or holds its own kind");
                self.store.escape(family, Origin { reason, ..Origin::default() });
                changed = true;
            }
        }
        changed
    }

    /// Whether a type is nested deeper than `depth`. A struct has a name, which ends the nesting.
    fn exceeds(&mut self, term: Term, depth: usize) -> bool {
        if matches!(self.store.shape_of(term), None | Some(Shape::Object | Shape::Record(_))) {
            return false;
        }
        let Some(depth) = depth.checked_sub(1) else { return true };
        self.store.cells_of(term).into_iter().any(|cell| {
            let part = self.store.read(cell);
            self.exceeds(part, depth)
        })
    }
}
