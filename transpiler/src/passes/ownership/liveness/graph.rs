//! A function's reads and writes of its variables, as a control-flow graph.
//!
//! The graph sees the code as rustc will. The body of a `try` is a closure there, so it uses the
//! variables around it all at once, when it starts.

use std::collections::{HashMap, HashSet};

use crate::facts::control::{Jump, can_complete, diverges, escaping_jumps, yielded_by};
use crate::facts::survey::Survey;
use crate::ir::visit::{Node, Tree, Visitor, walk_expression, walk_statement};
use crate::ir::{
    Expression, ExpressionId, ExpressionKind, ForEach, FunctionId, Loop, Program, Statement,
    StatementKind, Try, Type, VariableId,
};
use crate::library::Yield;

pub(super) type Point = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Event {
    /// The variable comes into being without a value.
    Declare,
    /// The variable comes into being with a value.
    Initialise,
    Assign,
    /// A read that may move the value out, if nothing needs it later.
    Read(ExpressionId),
    /// A use that leaves the value in place.
    Borrow,
}

#[derive(Default)]
pub(super) struct Graph {
    pub predecessors: Vec<Vec<Point>>,
    pub successors: Vec<Vec<Point>>,
    pub events: HashMap<VariableId, Vec<(Point, Event)>>,
    /// What the bodies of `try`s do with the variables around them, and a use where each ends.
    pub enclosed_events: HashMap<VariableId, Vec<(Point, Event)>>,
    /// The reads whose variables are assigned while an enclosing call still needs them.
    pub snapshots: HashSet<ExpressionId>,
    /// The variables that a closure or a `try` assigns.
    pub assigned_inside: HashSet<VariableId>,
}

impl Graph {
    pub(super) fn of(program: &Program, survey: &Survey, function: FunctionId) -> Self {
        let mut builder = Builder {
            program,
            survey,
            graph: Self::default(),
            current: 0,
            targets: HashMap::new(),
            levels: HashMap::new(),
            tries: Vec::new(),
            held: Vec::new(),
            holders: HashMap::new(),
        };
        builder.current = builder.point();
        let function = &program.functions[function];
        function.bindings().for_each(|variable| builder.declare(variable, Event::Initialise));
        builder.block(&function.body);
        builder.graph
    }
}

struct Builder<'a> {
    program: &'a Program,
    survey: &'a Survey,
    graph: Graph,
    current: Point,
    targets: HashMap<Jump, Point>,
    /// For each of the function's variables, how many `try` bodies are around its declaration.
    levels: HashMap<VariableId, usize>,
    /// For each open `try` body, the variables around it that it mentions.
    tries: Vec<Vec<VariableId>>,
    /// The variables that evaluated operands borrow until their calls are made, innermost last.
    held: Vec<VariableId>,
    holders: HashMap<VariableId, Vec<Option<ExpressionId>>>,
}

impl Builder<'_> {
    fn point(&mut self) -> Point {
        self.graph.predecessors.push(Vec::new());
        self.graph.successors.push(Vec::new());
        self.graph.successors.len() - 1
    }

    fn link(&mut self, to: Point) {
        self.graph.predecessors[to].push(self.current);
        self.graph.successors[self.current].push(to);
    }

    fn enter(&mut self, point: Point) {
        self.link(point);
        self.current = point;
    }

    fn advance(&mut self) -> Point {
        let point = self.point();
        self.enter(point);
        point
    }

    fn stop(&mut self) {
        self.current = self.point();
    }

    fn jump(&mut self, jump: Jump) {
        if let Some(&target) = self.targets.get(&jump) {
            self.link(target);
        }
    }

    fn declare(&mut self, variable: VariableId, event: Event) {
        self.levels.insert(variable, self.tries.len());
        self.record(variable, event);
    }

    fn record(&mut self, variable: VariableId, event: Event) {
        let Some(&level) = self.levels.get(&variable) else { return };
        let point = self.advance();
        if let Some(mentioned) = self.tries.get_mut(level) {
            mentioned.push(variable);
            self.graph.enclosed_events.entry(variable).or_default().push((point, event));
            self.graph.assigned_inside.extend((event == Event::Assign).then_some(variable));
        } else {
            self.graph.events.entry(variable).or_default().push((point, event));
        }
    }

    fn hold(&mut self, variable: VariableId, read: Option<ExpressionId>) {
        self.held.push(variable);
        self.holders.entry(variable).or_default().push(read);
    }

    fn release(&mut self, count: usize) {
        for variable in self.held.split_off(count) {
            self.holders.entry(variable).or_default().pop();
        }
    }

    fn invalidate_holders(&mut self, variable: VariableId) {
        self.graph.snapshots.extend(self.holders.get(&variable).into_iter().flatten().flatten());
    }

    /// Evaluates an expression whose borrows end with it.
    fn value(&mut self, expression: &Expression) {
        let held = self.held.len();
        self.expression(expression);
        self.release(held);
    }

    fn either(&mut self, first: impl FnOnce(&mut Self), second: impl FnOnce(&mut Self)) {
        let fork = self.current;
        first(self);
        let join = self.advance();
        self.current = fork;
        second(self);
        self.enter(join);
    }

    fn repeat(&mut self, repeat: &Loop) {
        let (head, step, exit) = (self.advance(), self.point(), self.point());
        self.targets
            .extend([(Jump::Break(repeat.label), exit), (Jump::Continue(repeat.label), step)]);
        if let Some(condition) = &repeat.condition {
            self.value(condition);
            self.link(exit);
        }
        self.block(&repeat.body);
        self.enter(step);
        self.block(&repeat.step);
        self.link(head);
        self.current = exit;
    }

    fn for_each(&mut self, each: &ForEach) {
        let (head, exit) = (self.advance(), self.point());
        self.targets.extend([(Jump::Break(each.label), exit), (Jump::Continue(each.label), head)]);
        self.link(exit);
        for variable in each.index.into_iter().chain([each.variable]) {
            self.declare(variable, Event::Initialise);
        }
        self.block(&each.body);
        self.link(head);
        self.current = exit;
    }

    /// Adds code that runs in a closure as a graph apart, and a use of all that it captures.
    fn enclosed(&mut self, code: impl FnOnce(&mut Self)) {
        let (start, targets) = (self.current, std::mem::take(&mut self.targets));
        self.tries.push(Vec::new());
        self.stop();
        code(self);
        let end = self.advance();
        for &variable in self.tries.iter().flatten().collect::<HashSet<_>>() {
            self.graph.enclosed_events.entry(variable).or_default().push((end, Event::Borrow));
        }
        (self.current, self.targets) = (start, targets);
        let mut captured = self.tries.pop().unwrap_or_default();
        captured.sort_unstable();
        captured.dedup();
        captured.into_iter().for_each(|variable| self.record(variable, Event::Borrow));
    }

    fn attempt(&mut self, attempt: &Try) {
        let yielded = yielded_by(self.program, attempt);
        self.enclosed(|builder| match yielded {
            Some((before, _, value)) => {
                builder.block(before);
                builder.value(value);
            }
            None => builder.block(&attempt.body),
        });
        if let Some(finally) = &attempt.finally {
            self.block(finally);
        }
        self.either(
            |builder| {
                if let Some((_, variable, _)) = yielded {
                    builder.invalidate_holders(variable);
                    builder.record(variable, Event::Assign);
                }
                escaping_jumps(&attempt.body).into_iter().for_each(|jump| builder.jump(jump));
                if !can_complete(&attempt.body) {
                    builder.stop();
                }
            },
            |builder| match &attempt.catch {
                Some(catch) => {
                    builder.declare(catch.error, Event::Initialise);
                    builder.block(&catch.body);
                }
                None => builder.stop(),
            },
        );
    }

    fn capture(&mut self, function: FunctionId) {
        let survey = self.survey;
        for &variable in &survey.definition(function).free {
            self.record(variable, Event::Borrow);
            if assigns(self.program, function, variable) {
                self.graph.assigned_inside.insert(variable);
                self.invalidate_holders(variable);
            }
            self.hold(variable, None);
        }
    }
}

/// Whether a function, or one that it defines, assigns a variable.
fn assigns(program: &Program, function: FunctionId, variable: VariableId) -> bool {
    program.functions[function].body.any(|node| match node {
        Node::Statement(Statement { kind: StatementKind::Assign(assigned, _), .. }) => {
            *assigned == variable
        }
        Node::Expression(Expression { kind: ExpressionKind::Function(inner), .. }) => {
            assigns(program, *inner, variable)
        }
        _ => false,
    })
}

impl Visitor for Builder<'_> {
    fn statement(&mut self, statement: &Statement) {
        let held = self.held.len();
        match &statement.kind {
            StatementKind::Let(variable, None) => self.declare(*variable, Event::Declare),
            StatementKind::Let(variable, Some(value)) => {
                self.value(value);
                self.declare(*variable, Event::Initialise);
            }
            StatementKind::Assign(variable, value) => {
                self.value(value);
                self.invalidate_holders(*variable);
                self.record(*variable, Event::Assign);
            }
            StatementKind::If { condition, then, otherwise } => {
                self.value(condition);
                self.either(|builder| builder.block(then), |builder| builder.block(otherwise));
            }
            StatementKind::Loop(repeat) => self.repeat(repeat),
            StatementKind::ForEach(each) => {
                self.expression(&each.iterable);
                self.for_each(each);
            }
            StatementKind::Block(Some(label), body) => {
                let exit = self.point();
                self.targets.insert(Jump::Break(*label), exit);
                self.block(body);
                self.enter(exit);
            }
            StatementKind::Try(attempt) => self.attempt(attempt),
            StatementKind::Break(label) => self.jump(Jump::Break(*label)),
            StatementKind::Continue(label) => self.jump(Jump::Continue(*label)),
            _ => walk_statement(self, statement),
        }
        self.release(held);
        if matches!(
            statement.kind,
            StatementKind::Break(_)
                | StatementKind::Continue(_)
                | StatementKind::Return(_)
                | StatementKind::Throw(_)
        ) {
            self.stop();
        }
    }

    fn expression(&mut self, expression: &Expression) {
        let held = self.held.len();
        match &expression.kind {
            ExpressionKind::Variable(variable, _) => {
                let is_held = !expression.ty.is_copy()
                    && self.holders.get(variable).is_some_and(|holders| !holders.is_empty());
                self.record(
                    *variable,
                    if is_held { Event::Borrow } else { Event::Read(expression.id) },
                );
                let lenders = |&own: &VariableId| self.program.variables[own].lender;
                for lender in Vec::from_iter(std::iter::successors(lenders(variable), lenders)) {
                    self.record(lender, Event::Borrow);
                    self.hold(lender, Some(expression.id));
                }
                return self.hold(*variable, Some(expression.id));
            }
            ExpressionKind::Function(function) => return self.capture(*function),
            ExpressionKind::Is(subject, test) => {
                self.expression(subject);
                test.bindings().into_iter().for_each(|own| self.declare(own, Event::Initialise));
            }
            ExpressionKind::If(condition, then, otherwise) => {
                self.value(condition);
                self.either(|builder| builder.value(then), |builder| builder.value(otherwise));
            }
            ExpressionKind::Logical(_, left, right) | ExpressionKind::Choose(_, left, right) => {
                self.value(left);
                self.either(|builder| builder.value(right), |_| {});
            }
            _ => walk_expression(self, expression),
        }
        if !borrows_from_operands(expression) {
            self.release(held);
        }
        if matches!(
            expression.kind,
            ExpressionKind::Library(..)
                | ExpressionKind::Operation(..)
                | ExpressionKind::Default(_)
        ) && diverges(expression)
        {
            self.stop();
        }
    }
}

fn borrows_from_operands(expression: &Expression) -> bool {
    match &expression.kind {
        ExpressionKind::Field(..) | ExpressionKind::Unwrap(_) | ExpressionKind::Concat(_) => true,
        ExpressionKind::Library(signature, _) => {
            matches!(signature.yields, Yield::Borrowed | Yield::StringSlice | Yield::Display)
                || matches!(expression.ty, Type::Iterator { .. })
        }
        _ => false,
    }
}
