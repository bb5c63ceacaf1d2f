//! Moves hoisted variables down to where they get their values.
//!
//! A hoisted variable whose every use follows an assignment in the same block is declared by that
//! assignment. If there are several, each declares a variable of its own, with its own type:
//!
//! ```text
//! let i;  i = 0; use(i);  i = "a"; use(i);      =>      let i = 0; use(i);  let i = "a"; use(i);
//! ```

use std::collections::HashMap;

use indexmap::IndexMap;

use crate::facts::survey::Survey;
use crate::ir::visit::{
    Visitor, VisitorMut, rewrite_blocks, walk_expression, walk_expression_mut, walk_statement,
    walk_statement_mut,
};
use crate::ir::{
    Block, Expression, ExpressionKind, Program, Statement, StatementKind, Type, VariableId,
};
use crate::passes::assigning_branches::{ends_in_assignment, last_assigned, take_assigned_value};

pub(in crate::passes) fn run(program: &mut Program) {
    let survey = Survey::of(program);
    for &function in &survey.functions {
        program.rewrite(function, |program, body| {
            assign_by_branches(&survey, body);
            let mut collector = Collector::new(&survey);
            collector.block(body);
            if !collector.hoisted.is_empty() {
                collector.plan(program).block(body);
            }
            adopt_loop_variables(program, &survey, body);
        });
    }
}

/// Makes one assignment of an `if` that gives a hoisted variable a value on every way through.
fn assign_by_branches(survey: &Survey, body: &mut Block) {
    rewrite_blocks(body, |block| {
        for statement in
            block.iter_mut().filter(|statement| matches!(statement.kind, StatementKind::If { .. }))
        {
            if let Some(variable) = last_assigned(statement)
                && survey.facts(variable).is_hoisted
                && !survey.is_captured(variable)
                && ends_in_assignment(statement, variable)
            {
                let span = statement.span;
                *statement = Statement::assign(
                    variable,
                    take_assigned_value(statement, &Type::Dynamic),
                    span,
                );
            }
        }
    });
}

/// A statement, as the number of its block in walking order and its index there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Position {
    block: usize,
    index: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Read,
    Write,
    Capture,
}

#[derive(Clone, Copy)]
struct Mention {
    position: Position,
    access: Access,
}

struct BlockFacts {
    /// The statement that holds the block.
    holder: Position,
    repeats: bool,
}

struct Collector<'a> {
    survey: &'a Survey,
    blocks: Vec<BlockFacts>,
    position: Position,
    in_loop_header: bool,
    /// For each hoisted variable, the block of its `Let` and its mentions in order.
    hoisted: IndexMap<VariableId, (usize, Vec<Mention>)>,
}

impl<'a> Collector<'a> {
    fn new(survey: &'a Survey) -> Self {
        let position = Position { block: 0, index: 0 };
        Self {
            survey,
            blocks: Vec::new(),
            position,
            in_loop_header: false,
            hoisted: IndexMap::new(),
        }
    }

    fn mention(&mut self, variable: VariableId, access: Access) {
        if let Some((_, mentions)) = self.hoisted.get_mut(&variable) {
            mentions.push(Mention { position: self.position, access });
        }
    }

    /// The statement of `block` that holds `position`, and the block in it that leads there.
    fn ancestor(&self, block: usize, mut position: Position) -> (Position, Option<usize>) {
        let mut child = None;
        while position.block > block {
            child = Some(position.block);
            position = self.blocks[position.block].holder;
        }
        (position, child)
    }

    /// Adds the assignments that can declare the variable, or fails if some use may see no value.
    fn find_definitions(
        &self,
        block: usize,
        mentions: &[Mention],
        found: &mut Vec<Position>,
    ) -> Option<()> {
        let statement_of = |mention: &Mention| self.ancestor(block, mention.position).0;
        let child_of = |mention: &Mention| self.ancestor(block, mention.position).1;
        let mut is_defined = false;
        for group in mentions.chunk_by(|a, b| statement_of(a) == statement_of(b)) {
            match group {
                [only] if only.access == Access::Write && only.position.block == block => {
                    found.push(only.position);
                    is_defined = true;
                }
                _ if is_defined => {}
                _ => {
                    for inner in group.chunk_by(|a, b| child_of(a) == child_of(b)) {
                        self.find_definitions(child_of(&inner[0])?, inner, found)?;
                    }
                }
            }
        }
        Some(())
    }

    /// The innermost block that holds every mention and runs no more often than `block`.
    fn narrowest_block(&self, mut block: usize, mentions: &[Mention]) -> usize {
        let ends = mentions.first().zip(mentions.last());
        // Mentions are in order, so a block that holds the first and the last holds them all.
        while let Some((first, last)) = ends
            && let Some(child) = self.ancestor(block, first.position).1
            && self.ancestor(block, last.position).1 == Some(child)
            && !self.blocks[child].repeats
        {
            block = child;
        }
        block
    }

    /// A captured variable must stay one variable, made no more often than before.
    fn single_definition(&self, block: usize, mentions: &[Mention], first: Position) -> bool {
        let inside =
            |mention: &Mention| self.ancestor(first.block, mention.position).0.block == first.block;
        let mut around = std::iter::successors(Some(first.block), |&inner| {
            Some(self.blocks[inner].holder.block)
        })
        .take_while(|&inner| inner != block);
        mentions.iter().all(inside) && !around.any(|inner| self.blocks[inner].repeats)
    }

    fn plan(self, program: &mut Program) -> Rewriter {
        let mut rewriter = Rewriter::default();
        for (&variable, (block, mentions)) in &self.hoisted {
            let facts = self.survey.facts(variable);
            let module = self.survey.module_of(variable);
            let is_exported =
                facts.users.iter().any(|&user| Some(self.survey.definition(user).module) != module);
            let is_captured = self.survey.is_captured(variable);
            // A declared type's default is the script's own initial value.
            if is_exported || program.variables[variable].declared_type.is_some() && !is_captured {
                continue;
            }
            let mut definitions = Vec::new();
            let mut can_sink = self.find_definitions(*block, mentions, &mut definitions).is_some();
            if is_captured {
                definitions.truncate(1);
                can_sink &= definitions
                    .first()
                    .is_some_and(|&first| self.single_definition(*block, mentions, first));
                // A function may be called above its definition, so `globals` decides about these.
                if facts.is_top_level
                    && *block == 0
                    && definitions.first().is_none_or(|first| first.block == 0 || !can_sink)
                {
                    continue;
                }
            }
            rewriter.current.insert(variable, variable);
            if can_sink {
                for (count, position) in definitions.into_iter().enumerate() {
                    let copy = || program.variables[variable].clone();
                    let split = (count > 0).then(copy).map(|copy| program.variables.alloc(copy));
                    rewriter.definitions.insert(position, split.unwrap_or(variable));
                }
            } else if let Some(first) = mentions.first() {
                let position =
                    self.ancestor(self.narrowest_block(*block, mentions), first.position).0;
                rewriter.declarations.entry(position).or_default().push(variable);
            }
        }
        rewriter
    }
}

impl Visitor for Collector<'_> {
    fn block(&mut self, statements: &[Statement]) {
        let (holder, repeats) = (self.position, self.in_loop_header);
        let block = self.blocks.len();
        self.blocks.push(BlockFacts { holder, repeats });
        for (index, statement) in statements.iter().enumerate() {
            self.position = Position { block, index };
            self.in_loop_header =
                matches!(statement.kind, StatementKind::Loop(_) | StatementKind::ForEach(_));
            walk_statement(self, statement);
            match statement.kind {
                StatementKind::Let(variable, None) => {
                    _ = self.hoisted.insert(variable, (block, Vec::new()))
                }
                StatementKind::Assign(variable, _) => self.mention(variable, Access::Write),
                _ => {}
            }
        }
        (self.position, self.in_loop_header) = (holder, repeats);
    }

    fn expression(&mut self, expression: &Expression) {
        match &expression.kind {
            ExpressionKind::Variable(variable, _) => self.mention(*variable, Access::Read),
            ExpressionKind::Function(function) => {
                for &variable in &self.survey.definition(*function).free {
                    self.mention(variable, Access::Capture);
                }
            }
            _ => walk_expression(self, expression),
        }
    }
}

/// Applies a plan. It walks in the collector's order, so that positions agree.
#[derive(Default)]
struct Rewriter {
    blocks: usize,
    /// For each variable that moves, the variable that its mentions now mean.
    current: HashMap<VariableId, VariableId>,
    /// The assignments that become declarations, with the variables that they declare.
    definitions: HashMap<Position, VariableId>,
    /// The variables that stay hoisted, by the first statement that needs them.
    declarations: HashMap<Position, Vec<VariableId>>,
}

impl Rewriter {
    fn rename(&self, variable: &mut VariableId) {
        *variable = self.current.get(variable).copied().unwrap_or(*variable);
    }
}

impl VisitorMut for Rewriter {
    fn block(&mut self, statements: &mut Block) {
        let block = self.blocks;
        self.blocks += 1;
        for (index, mut statement) in std::mem::take(statements).into_iter().enumerate() {
            let (position, span) = (Position { block, index }, statement.span);
            for variable in self.declarations.remove(&position).unwrap_or_default() {
                statements.push(Statement::declare(variable, None, span));
            }
            walk_statement_mut(self, &mut statement);
            match &mut statement.kind {
                StatementKind::Let(variable, None) if self.current.contains_key(variable) => {
                    continue;
                }
                StatementKind::Assign(variable, value) => match self.definitions.get(&position) {
                    Some(&declared) => {
                        self.current.insert(*variable, declared);
                        statement = Statement::declare(declared, Some(value.take()), span);
                    }
                    None => self.rename(variable),
                },
                _ => {}
            }
            statements.push(statement);
        }
    }

    fn expression(&mut self, expression: &mut Expression) {
        match &mut expression.kind {
            ExpressionKind::Variable(variable, _) => self.rename(variable),
            _ => walk_expression_mut(self, expression),
        }
    }
}

/// Turns `for item in .. { let x = item; .. }` into `for x in .. { .. }`.
fn adopt_loop_variables(program: &Program, survey: &Survey, body: &mut Block) {
    rewrite_blocks(body, |block| {
        for statement in block {
            let StatementKind::ForEach(each) = &mut statement.kind else { continue };
            let Some(first) = each.body.iter().position(|inner| !inner.is_trivia()) else {
                continue;
            };
            if let StatementKind::Let(variable, Some(value)) = &each.body[first].kind
                && value.as_variable() == Some(each.variable)
                && program.variables[each.variable].is_temporary
                && survey.facts(each.variable).reads == 1
            {
                each.variable = *variable;
                each.body.remove(first);
            }
        }
    });
}
