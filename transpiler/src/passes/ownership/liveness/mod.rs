//! Liveness and mutation: which reads can move, which variables need `mut` or an initial value.

mod graph;

use std::collections::HashSet;

use graph::{Event, Graph, Point};

use crate::facts::survey::Survey;
use crate::ir::visit::{Node, Tree, rewrite_blocks, rewrite_expressions};
use crate::ir::{
    Block, Expression, ExpressionId, ExpressionKind, FunctionId, Program, Statement, StatementKind,
    Storage, Usage, VariableId,
};

/// Gives each hoisted variable that may be read before it is assigned its initial value.
///
/// From here on a `Let` without a value is Rust's deferred initialisation.
pub(in crate::passes) fn initialise_hoisted(program: &mut Program) {
    let survey = Survey::of(program);
    let owners: HashSet<FunctionId> = survey
        .variables()
        .filter(|(_, facts)| facts.is_hoisted)
        .filter_map(|(_, facts)| facts.owner)
        .collect();
    for function in owners {
        let graph = Graph::of(program, &survey, function);
        let mut search = Search::new(&graph);
        program.rewrite(function, |program, body| {
            rewrite_blocks(body, |block| {
                for statement in block {
                    let StatementKind::Let(variable, value @ None) = &mut statement.kind else {
                        continue;
                    };
                    let events = graph.events.get(variable).map_or(&[][..], Vec::as_slice);
                    search.find_live(events);
                    let declared = program.variables[*variable].declared_type.clone();
                    if survey.is_captured(*variable)
                        || survey.facts(*variable).assignments == 0
                        || events
                            .iter()
                            .any(|&(point, event)| event == Event::Declare && search.reached(point))
                    {
                        *value = Some(Expression::initial(declared, statement.span));
                    }
                }
            });
        });
    }
}

pub(in crate::passes) fn run(program: &mut Program) {
    program.number_expressions();
    let survey = Survey::of(program);
    let updates: HashSet<ExpressionId> =
        survey.functions.iter().flat_map(|&function| mark_reads(program, function)).collect();
    for &function in &survey.functions {
        let graph = Graph::of(program, &survey, function);
        let mut search = Search::new(&graph);
        let mut last_uses = HashSet::new();
        for (&id, events) in &graph.events {
            let variable = &mut program.variables[id];
            if matches!(variable.storage, Storage::Global(_) | Storage::Constant(_)) {
                continue;
            }
            let is_shared = variable.storage == Storage::Shared;
            variable.is_mutable =
                !is_shared && (graph.assigned_inside.contains(&id) || search.is_reassigned(events));
            if variable.is_read && !is_shared && search.has_futile_update(events, &updates) {
                program.functions[function].has_dead_store = true;
            }
            search.find_live(events);
            for &(_, event) in events.iter().filter(|&&(point, _)| !search.reached(point)) {
                match event {
                    Event::Read(read) => _ = last_uses.insert(read),
                    Event::Initialise | Event::Assign if variable.is_read && !is_shared => {
                        program.functions[function].has_dead_store = true;
                    }
                    _ => {}
                }
            }
        }
        for (&id, events) in &graph.enclosed_events {
            search.find_live(events);
            program.functions[function].has_dead_store |= program.variables[id].storage
                == Storage::Local
                && events.iter().any(|&(at, event)| event == Event::Assign && !search.reached(at));
        }
        mark_usages(&mut program.functions[function].body, &last_uses, &graph.snapshots);
    }
}

/// Marks the variables whose values matter. As in rustc, `x += 1` alone does not read `x`.
/// Gives the reads that are part of such an update.
fn mark_reads(program: &mut Program, function: FunctionId) -> HashSet<ExpressionId> {
    let mut updates = HashSet::new();
    let mut read: Vec<VariableId> = Vec::new();
    program.functions[function].body.for_each(|node| match node {
        Node::Statement(Statement { kind: StatementKind::Assign(variable, value), .. }) => {
            if let ExpressionKind::Native(_, operands) = &value.kind
                && let [first, _] = operands.as_slice()
                && first.as_variable() == Some(*variable)
                && program.variables[*variable].storage == Storage::Local
            {
                updates.insert(first.id);
            }
            read.extend(
                (program.variables[*variable].storage == Storage::Shared).then_some(*variable),
            );
        }
        Node::Expression(expression) if !updates.contains(&expression.id) => {
            read.extend(expression.as_variable());
        }
        _ => {}
    });
    for variable in read {
        program.variables[variable].is_read = true;
    }
    updates
}

fn mark_usages(
    body: &mut Block,
    last_uses: &HashSet<ExpressionId>,
    snapshots: &HashSet<ExpressionId>,
) {
    rewrite_expressions(body, |expression| {
        if let ExpressionKind::Variable(_, usage) = &mut expression.kind {
            if snapshots.contains(&expression.id) {
                *usage = Usage::Snapshot;
            } else if last_uses.contains(&expression.id) {
                *usage = Usage::Last;
            }
        }
    });
}

/// Searches of one graph. Marks carry the number of their search, so none need clearing.
struct Search<'a> {
    graph: &'a Graph,
    number: usize,
    reached: Vec<usize>,
    barriers: Vec<usize>,
}

impl<'a> Search<'a> {
    fn new(graph: &'a Graph) -> Self {
        let marks = vec![0; graph.successors.len()];
        Self { graph, number: 0, reached: marks.clone(), barriers: marks }
    }

    fn reached(&self, point: Point) -> bool {
        self.reached[point] == self.number
    }

    /// Reaches the points after which the variable with these events is live.
    fn find_live(&mut self, events: &[(Point, Event)]) {
        let is_use = |event| matches!(event, Event::Read(_) | Event::Borrow);
        self.spread(&self.graph.predecessors, events, is_use, |event| !is_use(event));
    }

    /// Whether the result of some `x += 1` is read by nothing but more such updates.
    fn has_futile_update(
        &mut self,
        events: &[(Point, Event)],
        updates: &HashSet<ExpressionId>,
    ) -> bool {
        let (mut others, mut results) = (Vec::new(), Vec::new());
        let mut is_updating = false;
        for &(point, event) in events {
            match event {
                Event::Read(read) if updates.contains(&read) => is_updating = true,
                Event::Assign if std::mem::take(&mut is_updating) => results.push(point),
                _ => others.push((point, event)),
            }
        }
        if !results.is_empty() {
            self.find_live(&others);
        }
        results.iter().any(|&point| !self.reached(point))
    }

    fn is_reassigned(&mut self, events: &[(Point, Event)]) -> bool {
        let assignments = || events.iter().filter(|(_, event)| *event == Event::Assign);
        if events.iter().any(|(_, event)| *event == Event::Initialise) {
            return assignments().next().is_some();
        }
        let successors = &self.graph.successors;
        self.spread(
            successors,
            events,
            |event| event == Event::Assign,
            |event| event == Event::Declare,
        );
        assignments().any(|&(point, _)| self.reached(point))
    }

    fn spread(
        &mut self,
        edges: &[Vec<Point>],
        events: &[(Point, Event)],
        starts: impl Fn(Event) -> bool,
        stops: impl Fn(Event) -> bool,
    ) {
        self.number += 1;
        let mut pending = Vec::new();
        for &(point, event) in events {
            if starts(event) {
                pending.push(point);
            } else if stops(event) {
                self.barriers[point] = self.number;
            }
        }
        while let Some(point) = pending.pop() {
            for &next in &edges[point] {
                if !self.reached(next) {
                    self.reached[next] = self.number;
                    pending.extend((self.barriers[next] != self.number).then_some(next));
                }
            }
        }
    }
}
