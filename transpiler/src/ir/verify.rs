//! Checks the rules that the passes rely on. A debug build runs it after every pass.

use std::collections::HashSet;

use super::visit::{Visitor, walk_expression, walk_statement};
use super::{
    Expression, ExpressionKind, FunctionId, LabelId, Program, Statement, StatementKind, Type,
    VariableId,
};

/// The first rule that a program breaks. Once it `is_typed`, more rules hold.
pub(crate) fn verify(program: &Program, is_typed: bool) -> Result<(), String> {
    let mut verifier = Verifier {
        program,
        is_typed,
        defined: HashSet::new(),
        declared: HashSet::new(),
        mentioned: Vec::new(),
        labels: Vec::new(),
        fault: None,
    };
    program.modules.values().for_each(|module| verifier.function(module.body));
    for variable in std::mem::take(&mut verifier.mentioned) {
        verifier.require(verifier.declared.contains(&variable), variable, "is never declared");
    }
    verifier.fault.map_or(Ok(()), Err)
}

struct Verifier<'a> {
    program: &'a Program,
    is_typed: bool,
    defined: HashSet<FunctionId>,
    declared: HashSet<VariableId>,
    mentioned: Vec<VariableId>,
    /// The labels of the statements around this one, in the same function.
    labels: Vec<LabelId>,
    fault: Option<String>,
}

impl Verifier<'_> {
    fn forbid(&mut self, is_broken: bool, fault: &str) {
        if is_broken {
            self.fault.get_or_insert_with(|| fault.to_owned());
        }
    }

    fn require(&mut self, holds: bool, variable: VariableId, fault: &str) {
        if !holds {
            self.forbid(true, &format!("`{}` {fault}", self.program.variables[variable].name));
        }
    }

    fn function(&mut self, id: FunctionId) {
        let is_new = self.defined.insert(id);
        self.forbid(!is_new, "a function is defined twice");
        let (function, outer) = (&self.program.functions[id], std::mem::take(&mut self.labels));
        function.bindings().for_each(|variable| self.declare(variable));
        self.block(&function.body);
        self.labels = outer;
    }

    fn declare(&mut self, variable: VariableId) {
        let is_new = self.declared.insert(variable);
        self.require(is_new, variable, "is declared twice");
    }

    fn condition(&mut self, condition: &Expression) {
        let is_bool = matches!(condition.ty, Type::Bool | Type::Never);
        self.forbid(self.is_typed && !is_bool, "a condition is not a `Bool`");
    }
}

impl Visitor for Verifier<'_> {
    fn statement(&mut self, statement: &Statement) {
        statement.declared_variable().into_iter().for_each(|variable| self.declare(variable));
        match &statement.kind {
            StatementKind::Assign(variable, _) => self.mentioned.push(*variable),
            StatementKind::ForEach(each) => {
                each.index.into_iter().for_each(|own| self.declare(own))
            }
            StatementKind::If { condition, .. } => self.condition(condition),
            StatementKind::Loop(repeat) => {
                repeat.condition.iter().for_each(|own| self.condition(own))
            }
            StatementKind::Break(label) | StatementKind::Continue(label) => {
                self.forbid(!self.labels.contains(label), "a jump is outside its target");
            }
            StatementKind::Label(_) | StatementKind::Goto(_) => {
                self.forbid(true, "a `goto` is left")
            }
            _ => {}
        }
        let depth = self.labels.len();
        self.labels.extend(statement.own_label());
        walk_statement(self, statement);
        self.labels.truncate(depth);
    }

    fn expression(&mut self, expression: &Expression) {
        match &expression.kind {
            ExpressionKind::Variable(variable, _) => self.mentioned.push(*variable),
            ExpressionKind::Function(function) => self.function(*function),
            ExpressionKind::If(condition, ..) | ExpressionKind::Not(condition) => {
                self.condition(condition)
            }
            ExpressionKind::Is(_, test) => {
                test.bindings().into_iter().for_each(|own| self.declare(own))
            }
            ExpressionKind::Call(function, arguments) => {
                let count = self.program.functions[*function].bindings().count();
                self.forbid(count != arguments.len(), "a call has the wrong number of operands");
            }
            ExpressionKind::Operation(..)
            | ExpressionKind::Present(..)
            | ExpressionKind::Class(..)
            | ExpressionKind::Instance(..) => {
                self.forbid(self.is_typed, "an operation is left unresolved")
            }
            _ => {}
        }
        walk_expression(self, expression);
    }
}
