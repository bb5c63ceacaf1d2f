//! Who declares, assigns and uses each variable.

use indexmap::IndexSet;
use la_arena::ArenaMap;

use super::calls::with_nested;
use crate::ir::visit::{Visitor, walk_expression, walk_statement};
use crate::ir::{
    Expression, ExpressionKind, ForEach, FunctionForm, FunctionId, ModuleId, Program, Statement,
    StatementKind, VariableId,
};

/// Facts about a program, true until a pass changes it.
#[derive(Default)]
pub(crate) struct Survey {
    /// The functions that the tree defines, each after the one around it.
    pub functions: Vec<FunctionId>,
    definitions: ArenaMap<FunctionId, Definition>,
    variables: ArenaMap<VariableId, Facts>,
}

pub(crate) struct Definition {
    pub module: ModuleId,
    pub parent: Option<FunctionId>,
    /// Whether it is evaluated at most once: at a module's top level and outside any loop.
    pub is_top_level: bool,
    /// The outside variables that it or a function in it mentions.
    pub free: IndexSet<VariableId>,
}

#[derive(Default)]
pub(crate) struct Facts {
    pub owner: Option<FunctionId>,
    /// Whether it is declared at most once: at a module's top level and outside any loop.
    pub is_top_level: bool,
    /// Whether its `Let` has no value.
    pub is_hoisted: bool,
    pub assignments: usize,
    pub reads: usize,
    /// The functions that mention it themselves.
    pub users: IndexSet<FunctionId>,
}

impl Survey {
    pub(crate) fn of(program: &Program) -> Self {
        let mut survey = Self::default();
        for (variable, _) in program.variables.iter() {
            survey.variables.insert(variable, Facts::default());
        }
        for (module, contents) in program.modules.iter() {
            let function = contents.body;
            let mut surveyor =
                Surveyor { program, survey: &mut survey, module, function, loops: 0 };
            surveyor.function(function, None);
        }
        survey.find_free_variables();
        survey
    }

    pub(crate) fn definition(&self, function: FunctionId) -> &Definition {
        &self.definitions[function]
    }

    pub(crate) fn facts(&self, variable: VariableId) -> &Facts {
        &self.variables[variable]
    }

    /// A variable that a pass has made since the survey counts as assigned.
    pub(crate) fn is_assigned(&self, variable: VariableId) -> bool {
        self.variables.get(variable).is_none_or(|facts| facts.assignments > 0)
    }

    /// The variables that the tree declares.
    pub(crate) fn variables(&self) -> impl Iterator<Item = (VariableId, &Facts)> {
        self.variables.iter().filter(|(_, facts)| facts.owner.is_some())
    }

    pub(crate) fn module_of(&self, variable: VariableId) -> Option<ModuleId> {
        self.facts(variable).owner.map(|owner| self.definition(owner).module)
    }

    /// Whether a function other than its owner mentions the variable.
    pub(crate) fn is_captured(&self, variable: VariableId) -> bool {
        let facts = self.facts(variable);
        facts.users.iter().any(|&user| Some(user) != facts.owner)
    }

    /// Whether `user` can borrow the variable: only callbacks stand between it and the owner.
    pub(crate) fn is_only_lent_to(
        &self,
        program: &Program,
        variable: VariableId,
        user: FunctionId,
    ) -> bool {
        let mut between =
            self.enclosing(user).take_while(|&own| Some(own) != self.facts(variable).owner);
        between.all(|own| matches!(program.functions[own].form, FunctionForm::Callback { .. }))
    }

    /// A function and those around it, innermost first.
    pub(crate) fn enclosing(&self, function: FunctionId) -> impl Iterator<Item = FunctionId> {
        std::iter::successors(Some(function), |&function| self.definition(function).parent)
    }

    fn find_free_variables(&mut self) {
        for (variable, facts) in self.variables.iter() {
            for &user in &facts.users {
                let mut next = Some(user);
                while let Some(function) = next.filter(|&function| Some(function) != facts.owner) {
                    let definition = &mut self.definitions[function];
                    let is_new = definition.free.insert(variable);
                    next = definition.parent.filter(|_| is_new);
                }
            }
        }
    }
}

/// The functions that the tree defines. Those in code that a pass removed are left out.
pub(crate) fn defined_functions(program: &Program) -> Vec<FunctionId> {
    with_nested(program, program.modules.values().map(|module| module.body).collect())
}

struct Surveyor<'a> {
    program: &'a Program,
    survey: &'a mut Survey,
    module: ModuleId,
    function: FunctionId,
    loops: usize,
}

impl Surveyor<'_> {
    fn function(&mut self, id: FunctionId, parent: Option<FunctionId>) {
        let is_top_level = self.is_top_level();
        let definition =
            Definition { module: self.module, parent, is_top_level, free: IndexSet::new() };
        self.survey.definitions.insert(id, definition);
        self.survey.functions.push(id);

        let outer = std::mem::replace(&mut self.function, id);
        let function = &self.program.functions[id];
        function.bindings().for_each(|variable| self.declare(variable));
        self.block(&function.body);
        self.function = outer;
    }

    fn is_top_level(&self) -> bool {
        self.loops == 0 && self.program.functions[self.function].form == FunctionForm::ModuleBody
    }

    fn declare(&mut self, variable: VariableId) {
        let is_top_level = self.is_top_level();
        let facts = &mut self.survey.variables[variable];
        facts.owner = Some(self.function);
        facts.is_top_level = is_top_level;
    }

    fn mention(&mut self, variable: VariableId) -> &mut Facts {
        let facts = &mut self.survey.variables[variable];
        facts.users.insert(self.function);
        facts
    }
}

impl Visitor for Surveyor<'_> {
    fn statement(&mut self, statement: &Statement) {
        let is_loop = matches!(statement.kind, StatementKind::Loop(_) | StatementKind::ForEach(_));
        self.loops += usize::from(is_loop);
        if let Some(variable) = statement.declared_variable() {
            self.declare(variable);
        }
        match statement.kind {
            StatementKind::ForEach(ForEach { index: Some(index), .. }) => self.declare(index),
            StatementKind::Let(variable, None) => self.survey.variables[variable].is_hoisted = true,
            StatementKind::Assign(variable, _) => self.mention(variable).assignments += 1,
            _ => {}
        }
        walk_statement(self, statement);
        self.loops -= usize::from(is_loop);
    }

    fn expression(&mut self, expression: &Expression) {
        match expression.kind {
            ExpressionKind::Variable(variable, _) => self.mention(variable).reads += 1,
            ExpressionKind::Function(inner) => self.function(inner, Some(self.function)),
            ExpressionKind::Is(ref subject, ref test) => {
                self.expression(subject);
                test.bindings().into_iter().for_each(|variable| self.declare(variable));
            }
            _ => walk_expression(self, expression),
        }
    }
}
