//! Makes statements of a layout.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::graph::Graph;
use super::layout::Piece;
use crate::ir::visit::{Node, Tree, rewrite_blocks};
use crate::ir::{
    Block, Candidate, Expression, ExpressionKind, LabelId, Loop, Operator, Program, Statement,
    StatementKind, Type, VariableId,
};
use crate::passes::shape::prune::keep_comments;
use crate::source::Span;

pub(super) fn statements(program: &mut Program, mut graph: Graph, pieces: &[Piece]) -> Block {
    let mut positions = HashMap::new();
    for piece in pieces {
        piece.for_each_node(&mut |node| _ = positions.insert(node, positions.len()));
    }
    let mut block = Block::new();
    let mut dropped = Block::new();
    for (_, node) in
        graph.nodes.iter_mut().enumerate().filter(|(index, _)| !positions.contains_key(index))
    {
        dropped.append(&mut node.statements);
    }
    let lives = lives(program, &graph, &dropped, &positions);
    let mut builder = Builder {
        program,
        graph,
        positions,
        lives,
        hoisted: HashSet::new(),
        routes: HashMap::new(),
        states: HashMap::new(),
    };
    builder.sequence(pieces, &Onward::default(), &mut block);
    keep_comments(program, &dropped, &mut block);
    block
}

/// The stretch of the layout in which a variable of the block is mentioned.
struct Life {
    first: usize,
    last: usize,
    /// Where its `Let` is, unless that cannot be reached.
    declaration: Option<usize>,
}

fn lives(
    program: &Program,
    graph: &Graph,
    dropped: &Block,
    positions: &HashMap<usize, usize>,
) -> IndexMap<VariableId, Life> {
    let nodes = || {
        graph
            .nodes
            .iter()
            .enumerate()
            .filter_map(|(index, node)| Some((*positions.get(&index)?, &node.statements)))
    };
    let mut lives = IndexMap::new();
    for (declaration, statements) in
        nodes().map(|(position, statements)| (Some(position), statements)).chain([(None, dropped)])
    {
        for statement in statements {
            if let StatementKind::Let(variable, _) = statement.kind {
                let (first, last) =
                    declaration.map_or((usize::MAX, 0), |position| (position, position));
                lives.insert(variable, Life { first, last, declaration });
            }
        }
    }
    for (position, statements) in nodes() {
        for_each_mention(program, statements, &mut |variable| {
            if let Some(life) = lives.get_mut(&variable) {
                (life.first, life.last) = (life.first.min(position), life.last.max(position));
            }
        });
    }
    lives.retain(|_, life| life.first < life.last || life.declaration.is_none());
    lives
}

fn for_each_mention(program: &Program, block: &[Statement], action: &mut dyn FnMut(VariableId)) {
    block.for_each(|node| match node {
        Node::Expression(Expression { kind: ExpressionKind::Function(id), .. }) => {
            for_each_mention(program, &program.functions[*id].body, action);
        }
        _ => node.mentioned_variable().into_iter().for_each(&mut *action),
    });
}

/// How a jump gets to a node from the place that is being built.
#[derive(Clone)]
struct Route {
    /// The `Break` or the `Continue`, unless running off the end will do.
    jump: Option<StatementKind>,
    /// Whether it leads to the dispatch of a loop with several entries.
    needs_state: bool,
}

impl Route {
    fn to(entries: &[usize], jump: Option<StatementKind>) -> Self {
        Self { jump, needs_state: entries.len() > 1 }
    }
}

/// Where control goes without a jump.
#[derive(Clone, Default)]
struct Onward<'layout> {
    /// The nodes that it gets to by running off the end.
    by_ending: &'layout [usize],
    /// The loops that are being built, outermost first, each with the nodes that follow it.
    by_leaving: Vec<(LabelId, &'layout [usize])>,
}

struct Builder<'program> {
    program: &'program mut Program,
    graph: Graph,
    /// Each node's place in the layout.
    positions: HashMap<usize, usize>,
    /// The variables that may yet have to be declared ahead of their `Let`.
    lives: IndexMap<VariableId, Life>,
    hoisted: HashSet<VariableId>,
    routes: HashMap<usize, Route>,
    /// For each entry of a loop that has several, the variable that chooses among them.
    states: HashMap<usize, VariableId>,
}

impl Builder<'_> {
    fn sequence<'layout>(
        &mut self,
        pieces: &'layout [Piece],
        outer: &Onward<'layout>,
        block: &mut Block,
    ) {
        for (index, piece) in pieces.iter().enumerate() {
            self.declare_state(pieces.get(index + 1).map_or(&[], Piece::entries), block);
            self.hoist_variables(piece, block);
            let by_ending = pieces.get(index + 1).map_or(outer.by_ending, Piece::entries);
            let onward = Onward { by_ending, ..outer.clone() };
            match piece {
                Piece::Node(node) => self.node(*node, &onward, block),
                Piece::Dispatch(entries) => self.dispatch(entries, by_ending, block),
                Piece::Block { entries, body } => {
                    let label = self.label(entries);
                    let body = self.routed(entries, StatementKind::Break(label), body, &onward);
                    block.push(Statement::new(
                        StatementKind::Block(Some(label), body),
                        self.span(entries),
                    ));
                }
                Piece::Loop { entries, body } => {
                    let label = self.label(entries);
                    let mut onward = Onward { by_ending: entries, ..onward };
                    onward.by_leaving.push((label, by_ending));
                    let body = self.routed(entries, StatementKind::Continue(label), body, &onward);
                    let repeat = Loop { label, condition: None, body, step: Block::new() };
                    block.push(Statement::new(StatementKind::Loop(repeat), self.span(entries)));
                }
            }
        }
    }

    /// Builds the body of a block or a loop, within which `jump` leads to `entries`.
    fn routed<'layout>(
        &mut self,
        entries: &[usize],
        jump: StatementKind,
        body: &'layout [Piece],
        onward: &Onward<'layout>,
    ) -> Block {
        let route = Route::to(entries, Some(jump));
        let outer: Vec<_> = entries
            .iter()
            .map(|&entry| (entry, self.routes.insert(entry, route.clone())))
            .collect();
        let mut block = Block::new();
        self.sequence(body, onward, &mut block);
        for (entry, route) in outer {
            match route {
                Some(route) => self.routes.insert(entry, route),
                None => self.routes.remove(&entry),
            };
        }
        block
    }

    fn node(&mut self, index: usize, onward: &Onward<'_>, block: &mut Block) {
        let node = &mut self.graph.nodes[index];
        let (mut statements, next, span) =
            (std::mem::take(&mut node.statements), node.next, node.span);
        let reached = std::mem::take(&mut node.jumps);
        statements.retain_mut(|statement| self.assign_if_hoisted(statement));
        rewrite_blocks(&mut statements, |inner| {
            for statement in std::mem::take(inner) {
                let target = match statement.kind {
                    StatementKind::Goto(label) => self.graph.labels.get(&label),
                    _ => None,
                };
                match target {
                    Some(target) if reached.contains(target) => {
                        self.jump(*target, self.routes[target].clone(), statement.span, inner)
                    }
                    // It cannot be reached, so any way of not going on will do.
                    Some(_) => {
                        inner.push(Statement::new(StatementKind::Return(None), statement.span))
                    }
                    None => inner.push(statement),
                }
            }
        });
        block.append(&mut statements);
        let Some(next) = next else { return };
        let route = match onward.by_leaving.iter().rfind(|(_, following)| following.contains(&next))
        {
            _ if onward.by_ending.contains(&next) => Route::to(onward.by_ending, None),
            Some(&(label, following)) => Route::to(following, Some(StatementKind::Break(label))),
            None => self.routes[&next].clone(),
        };
        self.jump(next, route, span, block);
    }

    /// Turns the `Let` of a hoisted variable into an assignment, and says if anything is left of it.
    fn assign_if_hoisted(&self, statement: &mut Statement) -> bool {
        if let StatementKind::Let(id, value) = &mut statement.kind
            && self.hoisted.contains(id)
        {
            let variable = &self.program.variables[*id];
            if value.is_none() && variable.is_result_of_try {
                return false;
            }
            let initial = || Expression::initial(variable.declared_type.clone(), statement.span);
            *statement =
                Statement::assign(*id, value.take().unwrap_or_else(initial), statement.span);
        }
        true
    }

    fn jump(&self, target: usize, route: Route, span: Span, block: &mut Block) {
        if route.needs_state {
            block.push(Statement::assign(
                self.states[&target],
                Expression::text(self.state_name(target), span),
                span,
            ));
        }
        block.extend(route.jump.map(|jump| Statement::new(jump, span)));
    }

    fn dispatch(&self, entries: &[usize], following: &[usize], block: &mut Block) {
        for entry in entries.iter().filter(|entry| !following.contains(entry)) {
            let span = self.graph.nodes[*entry].span;
            let operands = vec![
                Expression::variable(self.states[entry], span),
                Expression::text(self.state_name(*entry), span),
            ];
            let is_next = Expression::operation(
                Candidate::Native(Operator::Equal, Type::Text),
                operands,
                span,
            );
            let mut jump = Block::new();
            self.jump(*entry, self.routes[entry].clone(), span, &mut jump);
            block.push(Statement::branch(is_next, jump, Block::new(), span));
        }
    }

    /// Declares the state of a loop with several entries, ahead of the piece that leads into it.
    fn declare_state(&mut self, entries: &[usize], block: &mut Block) {
        if entries.len() > 1 && !self.states.contains_key(&entries[0]) {
            let span = self.span(entries);
            let state = self.program.add_temporary("state", span);
            self.program.variables[state].declared_type = Some(Type::Text);
            self.states.extend(entries.iter().map(|&entry| (entry, state)));
            block.push(Statement::declare(state, None, span));
        }
    }

    /// Declares the variables that first appear in `piece`, unless it can keep them to itself.
    fn hoist_variables(&mut self, piece: &Piece, block: &mut Block) {
        let (mut first, mut last) = (usize::MAX, 0);
        piece.for_each_node(&mut |node| {
            (first, last) = (first.min(self.positions[&node]), self.positions[&node])
        });
        self.lives.retain(|&variable, life| {
            let is_node = matches!(piece, Piece::Node(_));
            if !(first..=last).contains(&life.first) || (life.last <= last && !is_node) {
                return true;
            }
            if !is_node || life.declaration != Some(first) {
                block.push(Statement::declare(
                    variable,
                    None,
                    self.program.variables[variable].span,
                ));
                self.hoisted.insert(variable);
            }
            false
        });
    }

    fn label(&mut self, entries: &[usize]) -> LabelId {
        let &[entry] = entries else { return self.program.add_label(Some("states")) };
        let original =
            self.graph.nodes[entry].label.map(|label| self.program.labels[label].clone());
        self.program.labels.alloc(original.unwrap_or_default())
    }

    fn name(&self, node: usize) -> Option<String> {
        self.program.labels[self.graph.nodes[node].label?].name.clone()
    }

    /// The label's name, with a number if an earlier entry of the loop has that name too.
    fn state_name(&self, node: usize) -> String {
        let name = self.name(node);
        let is_rival = |(&other, state): (&usize, &VariableId)| {
            other < node && *state == self.states[&node] && self.name(other) == name
        };
        let is_taken = self.states.iter().any(is_rival);
        match name {
            Some(name) if !is_taken => name,
            name => format!("{} {node}", name.as_deref().unwrap_or("state")),
        }
    }

    fn span(&self, entries: &[usize]) -> Span {
        self.graph.nodes[entries[0]].span
    }
}
