//! Applies what inference decided: every expression gets its type, every operation becomes its
//! chosen candidate, and every widening becomes an explicit `Convert`.
//!
//! ```text
//! total + items[0]      =>      total + convert(items.item(0) ?? 0)
//! ```

mod candidates;
mod certainties;
mod choices;
mod coercion;
mod copies;
mod dispatch;
mod doubts;
mod library;
mod literals;
mod members;

use std::collections::{HashMap, HashSet};

pub(in crate::passes) use coercion::coerce;

use super::inference::{Site, Solution};
use crate::facts::survey::Survey;
use crate::ir::visit::{VisitorMut, rewrite_blocks, walk_expression_mut, walk_statement_mut};
use crate::ir::{
    Block, Expression, ExpressionKind, ForEach, FunctionForm, FunctionId, Program, Statement,
    StatementKind, Type, VariableId,
};
use crate::source::Span;

pub(in crate::passes) fn run(program: &mut Program, solution: &Solution) {
    certainties::run(program, &solution.certain);
    let survey = &Survey::of(program);
    let mut dispatchers = dispatch::Dispatchers::default();
    // A function comes after the one that defines it, which settles its form and result.
    for &function in &survey.functions {
        program.rewrite(function, |program, body| {
            let (aliases, subjects) = (HashMap::new(), HashSet::new());
            let dispatchers = &mut dispatchers;
            let mut resolver =
                Resolver { program, survey, solution, dispatchers, function, aliases, subjects };
            resolver.block(body);
            resolver.drop_unread_subjects(body);
            if program.functions[function].result == Type::Unit {
                rewrite_blocks(body, discard_returned_values);
            }
        });
    }
    dispatchers.define(program);
}

fn discard_returned_values(block: &mut Block) {
    for mut statement in std::mem::take(block) {
        if let StatementKind::Return(value) = &mut statement.kind {
            block.extend(value.take().map(Statement::evaluate));
        }
        block.push(statement);
    }
}

struct Resolver<'a> {
    program: &'a mut Program,
    survey: &'a Survey,
    solution: &'a Solution,
    dispatchers: &'a mut dispatch::Dispatchers,
    function: FunctionId,
    /// The checked variables that proved needless, with the variables that they stand for.
    aliases: HashMap<VariableId, VariableId>,
    /// The variables that hold a tag, and whose tests now ask for the variant instead.
    subjects: HashSet<VariableId>,
}

impl VisitorMut for Resolver<'_> {
    fn block(&mut self, block: &mut Block) {
        for mut statement in std::mem::take(block) {
            walk_statement_mut(self, &mut statement);
            match &mut statement.kind {
                StatementKind::Let(checked, Some(value))
                    if matches!(value.kind, ExpressionKind::Present(..)) =>
                {
                    let ExpressionKind::Present(_, operands) = &mut value.kind else { continue };
                    let read = match &operands[0].kind {
                        ExpressionKind::Unwrap(option) => option,
                        _ => &operands[0],
                    };
                    if let Some(original) = read.as_variable() {
                        self.aliases.insert(*checked, original);
                        continue;
                    }
                    *value = operands[0].take();
                    self.program.variables[*checked].ty = value.ty.clone();
                }
                StatementKind::Let(variable, Some(value))
                | StatementKind::Assign(variable, value) => {
                    self.coerce(value, &self.program.variables[*variable].ty);
                }
                StatementKind::Return(Some(value)) => {
                    self.coerce(value, &self.program.functions[self.function].result);
                }
                StatementKind::ForEach(each) => self.widen_item(each),
                _ => {}
            }
            block.push(statement);
        }
    }

    fn expression(&mut self, expression: &mut Expression) {
        self.drop_methods(expression);
        let operand_sites = candidates::operand_sites(expression);
        walk_expression_mut(self, expression);
        let (id, span) = (expression.id, expression.span);
        let ty = self.solution.type_of(id).clone();
        expression.ty = ty.clone();
        match &mut expression.kind {
            ExpressionKind::Literal(_)
            | ExpressionKind::List(..)
            | ExpressionKind::Object(..)
            | ExpressionKind::Instance(..)
            | ExpressionKind::Record(..) => self.literal(expression),
            &mut ExpressionKind::Variable(variable, _) => {
                *expression = self.read(variable, &ty, span)
            }
            ExpressionKind::Present(check, operands) if operands[0].ty != ty => {
                expression.kind = ExpressionKind::Library(check, std::mem::take(operands));
            }
            ExpressionKind::Class(_, construction) => {
                self.coerce(construction, &ty);
                *expression = construction.take();
            }
            ExpressionKind::Function(function) => self.give_closure_type(*function, &ty),
            ExpressionKind::Call(function, operands) => {
                for (binding, operand) in self.program.functions[*function].bindings().zip(operands)
                {
                    self.coerce(operand, &self.program.variables[binding].ty);
                }
            }
            ExpressionKind::If(_, then, otherwise) => {
                self.coerce(then, &ty);
                self.coerce(otherwise, &ty);
            }
            ExpressionKind::Block(_, last) => self.coerce(last, &ty),
            ExpressionKind::Concat(parts) => *parts = candidates::join_parts(std::mem::take(parts)),
            ExpressionKind::Operation(operation, operands) => {
                let (operation, operands) = (operation.clone(), std::mem::take(operands));
                *expression = match self.tag_test(id, &operands, span) {
                    Some(test) => test,
                    None => {
                        self.operation(Site::Own(id), &operation, operands, &operand_sites, span)
                    }
                };
            }
            ExpressionKind::Choose(choice, left, right) => {
                let (choice, sides) = (choice.clone(), [left.take(), right.take()]);
                *expression = self.choose(&choice, operand_sites[0], sides, ty, span);
            }
            _ => {}
        }
        expression.id = id;
    }
}

impl Resolver<'_> {
    fn coerce(&self, value: &mut Expression, target: &Type) {
        coerce(&self.program.conventions, value, target);
    }

    /// A read of a variable, which is unwrapped if a test has shown that it is there.
    fn read(&self, variable: VariableId, ty: &Type, span: Span) -> Expression {
        let variable = self.aliases.get(&variable).copied().unwrap_or(variable);
        let read = self.program.read(variable, span);
        match read.ty.is_optional() && !ty.is_optional() && *ty != Type::Never {
            true => read.unwrapped(),
            false => read,
        }
    }

    /// A closure takes all the arguments that any of its family does.
    fn give_closure_type(&mut self, id: FunctionId, ty: &Type) {
        let Type::Closure(parameters, _) = ty else { return };
        let span = self.program.functions[id].span;
        for ty in &parameters[self.program.functions[id].parameters.len()..] {
            let unused = self.program.add_resolved("unused", ty, span);
            self.program.functions[id].parameters.push(unused);
        }
        self.program.functions[id].form = FunctionForm::Typed;
    }

    /// Evaluates a value into a temporary at the end of `block`, and gives a read of it.
    fn bind(&mut self, name: &str, value: Expression, block: &mut Block) -> Expression {
        let (span, variable) = (value.span, self.program.add_resolved(name, &value.ty, value.span));
        block.push(Statement::declare(variable, Some(value), span));
        self.program.read(variable, span)
    }

    /// As `bind`, unless the value is a variable already.
    fn reusable(&mut self, value: Expression, block: &mut Block) -> Expression {
        if value.as_variable().is_some() { value } else { self.bind("value", value, block) }
    }

    /// Converts the item of a loop whose variable has a wider type.
    fn widen_item(&mut self, each: &mut ForEach) {
        let Type::Iterator { item, .. } = &each.iterable.ty else { return };
        let variable = self.program.variables[each.variable].clone();
        if variable.ty != **item {
            let narrow = self.program.add_resolved(&variable.name, item, variable.span);
            let mut value = self.program.read(narrow, variable.span);
            self.coerce(&mut value, &variable.ty);
            each.body.insert(0, Statement::declare(each.variable, Some(value), variable.span));
            each.variable = narrow;
        }
    }
}
