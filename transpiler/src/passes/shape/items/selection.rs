//! Chooses the functions that become items, and what each has to be passed.

use std::collections::HashMap;

use indexmap::{IndexMap, IndexSet};

use crate::facts::control::is_pure;
use crate::facts::survey::Survey;
use crate::ir::visit::{Node, Tree, Visitor, walk_expression, walk_statement};
use crate::ir::{
    Candidate, Expression, ExpressionKind, FunctionId, Program, Statement, StatementKind,
    VariableId,
};

/// More captures than this read better in a closure than as parameters.
const MOST_CAPTURES: usize = 5;

pub(super) struct Selection {
    /// The chosen functions, by the variables that hold them.
    pub bound: IndexMap<VariableId, FunctionId>,
    /// The variables around a chosen function that it takes as extra parameters.
    pub passed: HashMap<FunctionId, IndexSet<VariableId>>,
}

impl Selection {
    pub(super) fn of(program: &Program, survey: &Survey) -> Self {
        let mut selection =
            Self { bound: bound_functions(program, survey), passed: HashMap::new() };
        loop {
            selection.find_passed(survey);
            let count = selection.bound.len();
            let passed = &selection.passed;
            selection.bound.retain(|&variable, function| {
                can_pass(survey, variable, *function, &passed[function])
            });
            if selection.bound.len() == count {
                return selection;
            }
        }
    }

    /// Whether a function needs nothing from around it but statics and items.
    pub(super) fn is_closed(&self, function: FunctionId, survey: &Survey) -> bool {
        self.needs(function, survey).is_empty()
    }

    /// What a function captures, and what it has to hand on to the items that it calls.
    fn needs(&self, function: FunctionId, survey: &Survey) -> IndexSet<VariableId> {
        let mut needs = IndexSet::new();
        for &variable in &survey.definition(function).free {
            match self.bound.get(&variable) {
                Some(callee) => needs.extend(self.passed.get(callee).into_iter().flatten()),
                None => needs.extend((!survey.facts(variable).is_top_level).then_some(variable)),
            }
        }
        needs
    }

    fn find_passed(&mut self, survey: &Survey) {
        self.passed.clear();
        let mut is_growing = true;
        while std::mem::take(&mut is_growing) {
            for &function in self.bound.values() {
                let needs = self.needs(function, survey);
                let count = needs.len();
                is_growing |=
                    self.passed.insert(function, needs).map_or(0, |old| old.len()) != count;
            }
        }
    }
}

/// Whether every call of a function can pass it these variables.
fn can_pass(
    survey: &Survey,
    holder: VariableId,
    function: FunctionId,
    passed: &IndexSet<VariableId>,
) -> bool {
    let facts = survey.facts(holder);
    // A function above the definition may stand above the variables too.
    let may_be_called_early = facts.is_hoisted
        && facts.users.iter().any(|&user| {
            Some(user) != facts.owner && !survey.enclosing(user).any(|outer| outer == function)
        });
    // A closure cannot capture the variable that is still being bound to it.
    let names_itself = !facts.is_hoisted && survey.definition(function).free.contains(&holder);
    passed.is_empty()
        || !facts.is_top_level
            && !may_be_called_early
            && (passed.len() <= MOST_CAPTURES || names_itself)
            && passed.iter().all(|&variable| survey.facts(variable).assignments == 0)
}

/// The variables that only ever hold one function, and whose identity as a value can be kept.
fn bound_functions(program: &Program, survey: &Survey) -> IndexMap<VariableId, FunctionId> {
    let mut bound = IndexMap::new();
    for &function in &survey.functions {
        let mut finder = Finder { survey, bound: &mut bound, unset: HashMap::new(), depth: 0 };
        finder.block(&program.functions[function].body);
    }
    let mut direct_calls: HashMap<VariableId, usize> = HashMap::new();
    for &function in &survey.functions {
        program.functions[function].body.for_each(|node| {
            if let Node::Expression(call) = node
                && let Some((variable, _)) = direct_call(program, &bound, call)
            {
                *direct_calls.entry(variable).or_default() += 1;
            }
        });
    }
    // Each evaluation of a nested function makes a distinct value, which one `fn` cannot mimic.
    bound.retain(|&variable, _| {
        let facts = survey.facts(variable);
        facts.is_top_level || facts.reads == direct_calls.get(&variable).copied().unwrap_or(0)
    });
    bound
}

struct Finder<'a> {
    survey: &'a Survey,
    bound: &'a mut IndexMap<VariableId, FunctionId>,
    /// The hoisted variables that nothing has read yet, with the depths of their blocks.
    unset: HashMap<VariableId, usize>,
    depth: usize,
}

impl Visitor for Finder<'_> {
    fn block(&mut self, block: &[Statement]) {
        self.depth += 1;
        for statement in block {
            walk_statement(self, statement);
            let (variable, value, assignments) = match &statement.kind {
                StatementKind::Let(variable, None) => {
                    self.unset.insert(*variable, self.depth);
                    continue;
                }
                StatementKind::Let(variable, Some(value)) => (*variable, value, 0),
                StatementKind::Assign(variable, value)
                    if self.unset.get(variable) == Some(&self.depth) =>
                {
                    (*variable, value, 1)
                }
                _ => continue,
            };
            if let ExpressionKind::Function(function) = value.kind
                && self.survey.facts(variable).assignments == assignments
            {
                self.bound.insert(variable, function);
            }
        }
        self.depth -= 1;
    }

    fn expression(&mut self, expression: &Expression) {
        if let Some(variable) = expression.as_variable() {
            self.unset.remove(&variable);
        }
        walk_expression(self, expression);
    }
}

/// The variable and function that an expression calls, if the call can be direct.
pub(super) fn direct_call(
    program: &Program,
    bound: &IndexMap<VariableId, FunctionId>,
    call: &Expression,
) -> Option<(VariableId, FunctionId)> {
    let ExpressionKind::Operation(operation, operands) = &call.kind else { return None };
    let (callee, arguments) = operands.split_first()?;
    let variable = callee.as_variable()?;
    let id = *bound.get(&variable)?;
    let function = &program.functions[id];
    let mut extra = arguments.iter().skip(function.parameters.len());
    let is_direct = matches!(operation.candidates.first(), Some(Candidate::Call))
        && function.arguments.is_none()
        && (function.rest.is_some() || extra.all(is_pure));
    is_direct.then_some((variable, id))
}
