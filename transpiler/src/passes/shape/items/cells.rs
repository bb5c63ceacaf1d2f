//! Puts a changing variable of a declared type into a cell if a named function inside uses it.
//!
//! The cell itself never changes, so callers can pass it and the function can be an item.

use std::collections::HashMap;

use crate::facts::control::has_own_effect;
use crate::facts::survey::{Facts, Survey};
use crate::ir::visit::{Node, Tree, rewrite_blocks, rewrite_expressions};
use crate::ir::{
    Block, Candidate, Expression, ExpressionKind, Program, Statement, StatementKind, Type,
    VariableId,
};
use crate::library::Library;
use crate::source::Span;

pub(super) fn run(program: &mut Program) {
    let survey = Survey::of(program);
    let mut cells = Cells { library: program.conventions.library, cells: HashMap::new() };
    for (variable, facts) in survey.variables() {
        let mut cell = program.variables[variable].clone();
        if let Some(ty) = cell.declared_type.take()
            && needs_cell(program, &survey, facts)
        {
            cell.declared_type = Some(Type::Named("Shared", vec![ty.clone()]));
            cells.cells.insert(variable, (program.variables.alloc(cell), ty));
        }
    }
    if cells.cells.is_empty() {
        return;
    }
    for &function in &survey.functions {
        let bindings: Vec<VariableId> = program.functions[function].bindings().collect();
        let span = program.functions[function].span;
        program.rewrite(function, |_, body| {
            rewrite_blocks(body, |block| block.iter_mut().for_each(|own| cells.rewrite_write(own)));
            rewrite_expressions(body, |expression| cells.rewrite_read(expression));
            rewrite_blocks(body, |block| block.iter_mut().for_each(|own| cells.open_item(own)));
            for &binding in &bindings {
                cells.open(binding, body, span);
            }
        });
    }
}

fn needs_cell(program: &Program, survey: &Survey, facts: &Facts) -> bool {
    let is_in_named_function = |&user| {
        let mut inner = survey.enclosing(user).take_while(|&own| Some(own) != facts.owner);
        inner.any(|function| program.functions[function].name.is_some())
    };
    !facts.is_top_level && facts.assignments > 0 && facts.users.iter().any(is_in_named_function)
}

struct Cells {
    library: &'static Library,
    /// Each variable's cell, and the type of what is in it.
    cells: HashMap<VariableId, (VariableId, Type)>,
}

impl Cells {
    fn call(&self, function: &str, operands: Vec<Expression>, span: Span) -> Expression {
        Expression::operation(self.library.function(function), operands, span)
    }

    fn rewrite_write(&self, statement: &mut Statement) {
        let span = statement.span;
        let (StatementKind::Let(variable, _) | StatementKind::Assign(variable, _)) = statement.kind
        else {
            return;
        };
        let Some((cell, ty)) = self.cells.get(&variable) else { return };
        *statement = match &mut statement.kind {
            StatementKind::Assign(_, value) => {
                let (function, value) = match appended(value, variable) {
                    Some(piece) => ("Shared::append", piece),
                    None => ("Shared::set", value.take()),
                };
                let operands = vec![Expression::variable(*cell, span), value];
                Statement::evaluate(self.call(function, operands, span))
            }
            StatementKind::Let(_, value) => {
                let default = || Expression::new(ExpressionKind::Default(ty.clone()), span);
                let first = value.take().unwrap_or_else(default);
                Statement::declare(*cell, Some(self.call("Shared::new", vec![first], span)), span)
            }
            _ => return,
        };
    }

    fn rewrite_read(&self, expression: &mut Expression) {
        if let Some((cell, _)) = expression.as_variable().and_then(|own| self.cells.get(&own)) {
            let span = expression.span;
            *expression = self.call("Shared::get", vec![Expression::variable(*cell, span)], span);
        }
    }

    fn open_item(&self, statement: &mut Statement) {
        if let StatementKind::ForEach(each) = &mut statement.kind {
            self.open(each.variable, &mut each.body, statement.span);
        }
    }

    /// Moves a parameter or a loop's item into its cell, if it has one, at the start of `body`.
    fn open(&self, variable: VariableId, body: &mut Block, span: Span) {
        if let Some((cell, _)) = self.cells.get(&variable) {
            let value = self.call("Shared::new", vec![Expression::variable(variable, span)], span);
            body.insert(0, Statement::declare(*cell, Some(value), span));
        }
    }
}

/// Takes out what `value` joins to the variable, unless finding that could change the variable.
fn appended(value: &mut Expression, variable: VariableId) -> Option<Expression> {
    let may_change = value.any(|node| match node {
        Node::Statement(_) => true,
        Node::Expression(inner) => match &inner.kind {
            ExpressionKind::Operation(operation, _) => {
                operation.candidates.iter().any(|own| matches!(own, Candidate::Call))
            }
            _ => has_own_effect(inner),
        },
    });
    let ExpressionKind::Concat(parts) = &mut value.kind else { return None };
    if may_change || parts.len() < 2 || parts[0].as_variable() != Some(variable) {
        return None;
    }
    parts.remove(0);
    Some(if parts.len() == 1 { parts.remove(0) } else { value.take() })
}
