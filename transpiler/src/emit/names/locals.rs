//! Names the variables and labels of one Rust `fn`, with the closures in it.
//!
//! A variable keeps the script's name, shadowing an earlier one if need be, unless the earlier one
//! is mentioned while it is hidden. Only then does the later one get a number.

use std::collections::HashMap;

use super::Names;
use super::casing::{Namespace, snake};
use crate::emit::statement::as_guard;
use crate::ir::visit::{Visitor, walk_expression, walk_statement};
use crate::ir::{
    Expression, ExpressionKind, FunctionForm, FunctionId, Program, Statement, StatementKind,
    Storage, VariableId,
};

pub(super) fn assign(program: &Program, item: FunctionId, names: &mut Names) {
    let mut namer = Namer {
        program,
        names,
        visible: HashMap::new(),
        declared: Vec::new(),
        clashing: Vec::new(),
        taken: Namespace::default(),
        open_labels: Vec::new(),
    };
    namer.function(item);
    let Namer { clashing, mut taken, .. } = namer;
    for variable in clashing {
        let name = taken.claim(names.variables[variable].clone());
        names.variables.insert(variable, name);
    }
    names.locals.insert(item, taken);
}

struct Namer<'a> {
    program: &'a Program,
    names: &'a mut Names,
    /// For each name, the variables in scope that have it, innermost last.
    visible: HashMap<String, Vec<VariableId>>,
    /// The variables in scope, innermost last.
    declared: Vec<VariableId>,
    clashing: Vec<VariableId>,
    taken: Namespace,
    open_labels: Vec<String>,
}

impl Namer<'_> {
    fn function(&mut self, id: FunctionId) {
        let function = &self.program.functions[id];
        // The captures are bound again among the parameters, where no name may repeat.
        let is_rebinding = matches!(function.form, FunctionForm::Dynamic | FunctionForm::Typed);
        self.scoped(|namer| {
            function.bindings().for_each(|variable| namer.declare(variable));
            function.bindings().for_each(|variable| namer.mention(variable));
            function
                .captures
                .iter()
                .filter(|_| is_rebinding)
                .for_each(|&variable| namer.mention(variable));
            namer.block(&function.body);
        });
    }

    fn scoped(&mut self, contents: impl FnOnce(&mut Self)) {
        let count = self.declared.len();
        contents(self);
        for variable in self.declared.split_off(count).into_iter().rev() {
            if let Some(holders) = self.visible.get_mut(&self.names.variables[variable]) {
                holders.pop_if(|last| *last == variable);
            }
        }
    }

    fn declare(&mut self, id: VariableId) {
        let variable = &self.program.variables[id];
        if matches!(variable.storage, Storage::Global(_) | Storage::Constant(_)) {
            return;
        }
        let name = snake(&variable.name);
        let name = if variable.is_read { name } else { format!("_{}", name.trim_end_matches('_')) };
        self.taken.reserve(&name);
        self.visible.entry(name.clone()).or_default().push(id);
        self.declared.push(id);
        self.names.variables.insert(id, name);
    }

    fn mention(&mut self, variable: VariableId) {
        let holders =
            self.names.variables.get(variable).and_then(|name| self.visible.get_mut(name));
        if let Some(holders) = holders
            && let Some(position) = holders.iter().rposition(|&holder| holder == variable)
        {
            self.clashing.extend(holders.drain(position + 1..));
        }
    }
}

impl Visitor for Namer<'_> {
    fn block(&mut self, block: &[Statement]) {
        self.scoped(|namer| block.iter().for_each(|statement| namer.statement(statement)));
    }

    fn statement(&mut self, statement: &Statement) {
        let open_labels = self.open_labels.len();
        if let Some(label) = statement.own_label() {
            let fallback =
                if matches!(statement.kind, StatementKind::Block(..)) { "block" } else { "outer" };
            let mut open = Namespace::default();
            self.open_labels.iter().for_each(|name| open.reserve(name));
            let name =
                open.claim(snake(self.program.labels[label].name.as_deref().unwrap_or(fallback)));
            self.open_labels.push(name.clone());
            self.names.labels.insert(label, name);
        }
        match &statement.kind {
            StatementKind::Let(variable, value) => {
                walk_statement(self, statement);
                self.declare(*variable);
                // `let x = x;` would look like a mistake.
                value
                    .iter()
                    .filter_map(Expression::as_variable)
                    .for_each(|copied| self.mention(copied));
            }
            StatementKind::Assign(variable, value) => {
                self.mention(*variable);
                self.expression(value);
            }
            _ if let Some((subject, test, leave)) = as_guard(statement) => {
                self.expression(subject);
                self.block(leave);
                test.bindings().into_iter().for_each(|bound| self.declare(bound));
            }
            StatementKind::If { condition, then, otherwise } => {
                self.scoped(|namer| {
                    namer.expression(condition);
                    namer.block(then);
                });
                self.block(otherwise);
            }
            StatementKind::Loop(_) => self.scoped(|namer| walk_statement(namer, statement)),
            StatementKind::ForEach(each) => {
                self.expression(&each.iterable);
                self.scoped(|namer| {
                    each.index.into_iter().for_each(|index| namer.declare(index));
                    namer.declare(each.variable);
                    namer.block(&each.body);
                });
            }
            StatementKind::Try(attempt) => {
                self.block(&attempt.body);
                attempt.finally.iter().for_each(|finally| self.block(finally));
                if let Some(catch) = &attempt.catch {
                    self.scoped(|namer| {
                        namer.declare(catch.error);
                        namer.block(&catch.body);
                    });
                }
            }
            _ => walk_statement(self, statement),
        }
        self.open_labels.truncate(open_labels);
    }

    fn expression(&mut self, expression: &Expression) {
        match &expression.kind {
            ExpressionKind::Variable(variable, _) => self.mention(*variable),
            ExpressionKind::Function(id)
                if self.program.functions[*id].form != FunctionForm::Item =>
            {
                self.function(*id);
            }
            ExpressionKind::Is(subject, test) => {
                self.expression(subject);
                test.bindings().into_iter().for_each(|bound| self.declare(bound));
                // One pattern cannot bind a name twice.
                test.bindings().into_iter().for_each(|bound| self.mention(bound));
            }
            ExpressionKind::If(condition, then, otherwise) => {
                self.scoped(|namer| {
                    [condition, then].into_iter().for_each(|own| namer.expression(own))
                });
                self.expression(otherwise);
            }
            ExpressionKind::Block(statements, value) => self.scoped(|namer| {
                statements.iter().for_each(|statement| namer.statement(statement));
                namer.expression(value);
            }),
            _ => walk_expression(self, expression),
        }
    }
}
