//! Finds the tuples that a pattern can take apart where they are bound.
//!
//! ```text
//! for item in pairs { let a = item.0; let b = item.1; .. }      =>      for (a, b) in pairs { .. }
//! ```

use std::collections::{HashMap, HashSet};

use crate::facts::survey::Survey;
use crate::ir::visit::{Visitor, walk_block};
use crate::ir::{
    ExpressionKind, FunctionForm, Program, Statement, StatementKind, Storage, Type, VariableId,
};

#[derive(Default)]
pub(super) struct Tuples {
    /// For each tuple, the variable of each element that is used.
    pub parts: HashMap<VariableId, Vec<Option<VariableId>>>,
    /// Those variables, which need no `let` of their own.
    pub bound: HashSet<VariableId>,
}

impl Tuples {
    pub(super) fn of(program: &Program, survey: &Survey) -> Self {
        let mut finder = Finder { program, survey, found: Self::default() };
        for function in survey.functions.iter().map(|&id| &program.functions[id]) {
            if let (&[only], false) =
                (&function.parameters[..], function.form == FunctionForm::Item)
            {
                finder.take_apart(only, &function.body);
            }
            finder.block(&function.body);
        }
        finder.found
    }
}

struct Finder<'a> {
    program: &'a Program,
    survey: &'a Survey,
    found: Tuples,
}

impl Visitor for Finder<'_> {
    fn block(&mut self, block: &[Statement]) {
        for (position, statement) in block.iter().enumerate() {
            match &statement.kind {
                StatementKind::Let(own, Some(_)) => self.take_apart(*own, &block[position + 1..]),
                StatementKind::ForEach(each) => self.take_apart(each.variable, &each.body),
                _ => {}
            }
        }
        walk_block(self, block);
    }
}

impl Finder<'_> {
    /// Notes a tuple that nothing reads but the declarations which start `following`.
    fn take_apart(&mut self, id: VariableId, following: &[Statement]) {
        let (variable, facts) = (&self.program.variables[id], self.survey.facts(id));
        let Type::Tuple(types) = &variable.ty else { return };
        let mut parts = vec![None; types.len()];
        for statement in following {
            if let StatementKind::Let(part, Some(value)) = &statement.kind
                && let ExpressionKind::Field(tuple, position) = &value.kind
                && let (Ok(position), true) =
                    (position.parse::<usize>(), tuple.as_variable() == Some(id))
                && self.program.variables[*part].storage == Storage::Local
                && parts[position].is_none()
            {
                parts[position] = Some(*part);
            } else {
                break;
            }
        }
        let is_plain =
            variable.storage == Storage::Local && !variable.is_reference && facts.assignments == 0;
        if is_plain && facts.reads > 0 && facts.reads == parts.iter().flatten().count() {
            self.found.bound.extend(parts.iter().flatten());
            self.found.parts.insert(id, parts);
        }
    }
}
