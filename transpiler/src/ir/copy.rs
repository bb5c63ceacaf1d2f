//! Copies of functions, with variables, labels and inner functions of their own.

use std::collections::HashMap;

use super::visit::{Node, Tree, VisitorMut, walk_expression_mut, walk_statement_mut};
use super::{
    Expression, ExpressionKind, FunctionId, LabelId, Program, Statement, StatementKind, VariableId,
};

/// What stands for what, in code that is copied or moved.
#[derive(Default)]
pub(crate) struct Renaming {
    pub variables: HashMap<VariableId, VariableId>,
    labels: HashMap<LabelId, LabelId>,
    functions: HashMap<FunctionId, FunctionId>,
}

impl Program {
    /// Copies a function, which the caller has to define somewhere. The copy calls itself where the
    /// original does.
    pub(crate) fn copy_function(&mut self, original: FunctionId) -> FunctionId {
        let mut renaming = Renaming::default();
        let copy = self.copy_declarations(original, &mut renaming);
        let copies: Vec<FunctionId> = renaming.functions.values().copied().collect();
        for id in copies {
            let function = &mut self.functions[id];
            let single = [&mut function.receiver, &mut function.rest, &mut function.arguments];
            for variable in single.into_iter().flatten().chain(&mut function.parameters) {
                renaming.variable(variable);
            }
            function.forwards_to.iter_mut().for_each(|target| renaming.function(target));
            renaming.block(&mut function.body);
        }
        copy
    }

    fn copy_declarations(&mut self, original: FunctionId, renaming: &mut Renaming) -> FunctionId {
        let function = self.functions[original].clone();
        let mut variables: Vec<VariableId> = function.bindings().collect();
        let (mut labels, mut inner) = (Vec::new(), Vec::new());
        function.body.for_each(|node| match node {
            Node::Statement(statement) => {
                variables.extend(statement.declared_variable());
                labels.extend(statement.own_label());
                if let StatementKind::ForEach(each) = &statement.kind {
                    variables.extend(each.index);
                }
            }
            Node::Expression(Expression { kind: ExpressionKind::Function(id), .. }) => {
                inner.push(*id);
            }
            Node::Expression(_) => {}
        });
        for variable in variables {
            let copy = self.variables.alloc(self.variables[variable].clone());
            renaming.variables.insert(variable, copy);
        }
        for label in labels {
            renaming.labels.insert(label, self.labels.alloc(self.labels[label].clone()));
        }
        let copy = self.functions.alloc(function);
        renaming.functions.insert(original, copy);
        inner.into_iter().for_each(|id| _ = self.copy_declarations(id, renaming));
        copy
    }

    /// Replaces variables in some statements, and in the functions that they define.
    pub(crate) fn rename(&mut self, statements: &mut Vec<Statement>, renaming: &mut Renaming) {
        renaming.block(statements);
        let mut inner = Vec::new();
        statements.for_each(|node| {
            if let Node::Expression(Expression { kind: ExpressionKind::Function(id), .. }) = node {
                inner.push(*id);
            }
        });
        for id in inner {
            self.rewrite(id, |program, body| program.rename(body, renaming));
        }
    }
}

impl Renaming {
    pub(crate) fn of(variables: impl IntoIterator<Item = (VariableId, VariableId)>) -> Self {
        Self { variables: variables.into_iter().collect(), ..Self::default() }
    }

    fn variable(&self, variable: &mut VariableId) {
        *variable = self.variables.get(variable).copied().unwrap_or(*variable);
    }

    fn label(&self, label: &mut LabelId) {
        *label = self.labels.get(label).copied().unwrap_or(*label);
    }

    fn function(&self, function: &mut FunctionId) {
        *function = self.functions.get(function).copied().unwrap_or(*function);
    }
}

impl VisitorMut for Renaming {
    fn statement(&mut self, statement: &mut Statement) {
        match &mut statement.kind {
            StatementKind::Let(variable, _) | StatementKind::Assign(variable, _) => {
                self.variable(variable);
            }
            StatementKind::Loop(repeat) => self.label(&mut repeat.label),
            StatementKind::ForEach(each) => {
                self.label(&mut each.label);
                self.variable(&mut each.variable);
                each.index.iter_mut().for_each(|index| self.variable(index));
            }
            StatementKind::Block(Some(label), _)
            | StatementKind::Break(label)
            | StatementKind::Continue(label) => self.label(label),
            StatementKind::Try(attempt) => {
                attempt.catch.iter_mut().for_each(|catch| self.variable(&mut catch.error));
            }
            _ => {}
        }
        walk_statement_mut(self, statement);
    }

    fn expression(&mut self, expression: &mut Expression) {
        match &mut expression.kind {
            ExpressionKind::Variable(variable, _) => self.variable(variable),
            ExpressionKind::Function(function) | ExpressionKind::Call(function, _) => {
                self.function(function);
            }
            _ => {}
        }
        walk_expression_mut(self, expression);
    }
}
