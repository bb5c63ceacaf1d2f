//! Makes statics of the top-level variables that a `fn` or another module uses.

use std::collections::HashSet;

use crate::facts::survey::Survey;
use crate::ir::visit::{Node, Tree};
use crate::ir::{
    Block, FunctionForm, FunctionId, Program, Statement, StatementKind, Storage, VariableId,
};

pub(in crate::passes) fn run(program: &mut Program) {
    let survey = Survey::of(program);
    for &function in &survey.functions {
        program.functions[function].module = Some(survey.definition(function).module);
    }
    for (variable, facts) in survey.variables().filter(|(_, facts)| facts.is_top_level) {
        let Some(module) = survey.module_of(variable) else { continue };
        let is_apart = |&user: &FunctionId| {
            survey.definition(user).module != module
                || survey
                    .enclosing(user)
                    .any(|outer| program.functions[outer].form == FunctionForm::Item)
        };
        if facts.users.iter().any(is_apart) {
            program.variables[variable].storage = Storage::Global(module);
        }
    }
    let bodies: Vec<FunctionId> = program.modules.values().map(|module| module.body).collect();
    for body in bodies {
        program.rewrite(body, |program, body| declare_at_first_assignment(program, body));
    }
}

/// Lets an assignment declare a hoisted variable, if no code that can have run by then mentions it.
fn declare_at_first_assignment(program: &Program, body: &mut Block) {
    let mut reach = Reach { program, entered: HashSet::new(), mentioned: HashSet::new() };
    let mut hoisted = HashSet::new();
    let mut declared = HashSet::new();
    for statement in body.iter_mut() {
        match &mut statement.kind {
            StatementKind::Let(variable, None) => _ = hoisted.insert(*variable),
            StatementKind::Assign(variable, value) if hoisted.contains(variable) => {
                reach.run(value);
                if reach.mentioned.insert(*variable) {
                    declared.insert(*variable);
                    statement.kind = StatementKind::Let(*variable, Some(value.take()));
                }
            }
            _ => reach.run(statement),
        }
    }
    body.retain(|statement: &Statement| {
        !matches!(statement.kind, StatementKind::Let(variable, None) if declared.contains(&variable))
    });
}

/// The variables that the code seen so far may touch, itself or through what it calls.
struct Reach<'a> {
    program: &'a Program,
    entered: HashSet<FunctionId>,
    mentioned: HashSet<VariableId>,
}

impl Reach<'_> {
    fn run(&mut self, code: &(impl Tree + ?Sized)) {
        let mut pending = Vec::new();
        code.for_each(|node| self.note(node, &mut pending));
        while let Some(function) = pending.pop() {
            if self.entered.insert(function) {
                self.program.functions[function]
                    .body
                    .for_each(|node| self.note(node, &mut pending));
            }
        }
    }

    fn note(&mut self, node: Node<'_>, pending: &mut Vec<FunctionId>) {
        self.mentioned.extend(node.mentioned_variable());
        pending.extend(node.reached_functions(self.program));
    }
}
