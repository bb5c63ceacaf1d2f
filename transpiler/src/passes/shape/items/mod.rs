//! Makes `fn` items of the functions that can be, and calls them directly.
//!
//! A function can be an item if its name is never bound to anything else, and the outside variables
//! that it uses are top-level ones, other items, or unchanging ones that its callers can pass.
//! Where it is needed as a value, a small closure forwards to it.

mod cells;
mod selection;

use std::collections::HashMap;

use selection::{Selection, direct_call};

use crate::facts::survey::Survey;
use crate::ir::visit::{VisitorMut, rewrite_expressions, walk_expression_mut, walk_statement_mut};
use crate::ir::{
    Block, Expression, ExpressionKind, Function, FunctionForm, FunctionId, Program, Statement,
    StatementKind, VariableId,
};
use crate::source::Span;

pub(in crate::passes) fn run(program: &mut Program) {
    cells::run(program);
    let survey = Survey::of(program);
    let selection = Selection::of(program, &survey);
    for (&variable, &function) in &selection.bound {
        program.functions[function].form = FunctionForm::Item;
        program.functions[function].name = Some(program.variables[variable].name.clone());
    }
    for &function in &survey.functions {
        program.rewrite(function, |program, body| {
            Lifter { program, survey: &survey, selection: &selection, definitions: Vec::new() }
                .block(body);
        });
    }
    for &function in selection.bound.values() {
        let mut parameters = HashMap::new();
        for &outer in &selection.passed[&function] {
            let parameter = program.variables.alloc(program.variables[outer].clone());
            program.functions[function].parameters.push(parameter);
            parameters.insert(outer, parameter);
        }
        if !parameters.is_empty() {
            substitute(program, function, &parameters);
        }
    }
}

/// Replaces variables in a function and in its closures.
fn substitute(
    program: &mut Program,
    function: FunctionId,
    replacements: &HashMap<VariableId, VariableId>,
) {
    program.rewrite(function, |program, body| {
        rewrite_expressions(body, |expression| match &mut expression.kind {
            ExpressionKind::Variable(variable, _) => {
                *variable = replacements.get(variable).copied().unwrap_or(*variable)
            }
            &mut ExpressionKind::Function(inner)
                if program.functions[inner].form != FunctionForm::Item =>
            {
                substitute(program, inner, replacements);
            }
            _ => {}
        });
    });
}

struct Lifter<'a> {
    program: &'a mut Program,
    survey: &'a Survey,
    selection: &'a Selection,
    /// Items lifted out of the current statement, such as the methods of a class.
    definitions: Vec<Statement>,
}

impl VisitorMut for Lifter<'_> {
    fn block(&mut self, block: &mut Block) {
        let outer = std::mem::take(&mut self.definitions);
        for mut statement in std::mem::take(block) {
            match &mut statement.kind {
                StatementKind::Let(variable, None)
                    if self.selection.bound.contains_key(variable) => {}
                StatementKind::Let(variable, Some(value))
                | StatementKind::Assign(variable, value)
                    if self.selection.bound.contains_key(variable) =>
                {
                    block.push(Statement::new(
                        StatementKind::Expression(value.take()),
                        statement.span,
                    ));
                }
                _ => {
                    walk_statement_mut(self, &mut statement);
                    block.append(&mut self.definitions);
                    block.push(statement);
                }
            }
        }
        self.definitions = outer;
    }

    fn expression(&mut self, expression: &mut Expression) {
        let span = expression.span;
        let called = direct_call(self.program, &self.selection.bound, expression);
        match (&mut expression.kind, called) {
            (ExpressionKind::Operation(_, operands), Some((_, function))) => {
                let arguments = operands.drain(1..).collect();
                expression.kind =
                    ExpressionKind::Call(function, self.operands(function, arguments, span));
                walk_expression_mut(self, expression);
            }
            (ExpressionKind::Variable(variable, _), _) => {
                if let Some(&function) = self.selection.bound.get(variable) {
                    // A lowering mentions its temporary where it defines it, as with a method.
                    let is_only_value = self.program.variables[*variable].is_temporary
                        && self.survey.facts(*variable).reads == 1;
                    *expression = self.forwarder(function, span);
                    if let ExpressionKind::Function(forwarder) = expression.kind {
                        self.program.functions[forwarder].is_only_value = is_only_value;
                    }
                }
            }
            (&mut ExpressionKind::Function(function), _) => {
                // A forwarder is newer than the survey.
                if self.program.functions[function].forwards_to.is_none()
                    && self.survey.definition(function).is_top_level
                {
                    self.lift_named(function, expression);
                }
            }
            (ExpressionKind::Object(fields, Some(_)), _) => {
                for (_, value) in fields {
                    if let ExpressionKind::Function(function) = value.kind
                        && self.program.functions[function].receiver.is_some()
                    {
                        self.lift_named(function, value);
                    }
                }
                walk_expression_mut(self, expression);
            }
            _ => walk_expression_mut(self, expression),
        }
    }
}

impl Lifter<'_> {
    /// Makes an item of a function that no variable holds, if it has a name and captures nothing.
    fn lift_named(&mut self, function: FunctionId, definition: &mut Expression) {
        if self.program.functions[function].name.is_some()
            && self.selection.is_closed(function, self.survey)
        {
            self.program.functions[function].form = FunctionForm::Item;
            let forwarder = self.forwarder(function, definition.span);
            self.definitions.push(Statement::evaluate(std::mem::replace(definition, forwarder)));
        }
    }

    /// One operand for each binding of the function.
    fn operands(&self, id: FunctionId, arguments: Vec<Expression>, span: Span) -> Vec<Expression> {
        let function = &self.program.functions[id];
        let absent = || Expression::absent(span);
        let mut arguments = arguments.into_iter();
        let mut operands: Vec<Expression> = function.receiver.iter().map(|_| absent()).collect();
        operands
            .extend(function.parameters.iter().map(|_| arguments.next().unwrap_or_else(absent)));
        operands.extend(
            self.selection.passed[&id].iter().map(|&outer| Expression::variable(outer, span)),
        );
        if function.rest.is_some() {
            operands.push(Expression::new(ExpressionKind::List(arguments.collect(), None), span));
        }
        operands
    }

    fn forwarder(&mut self, target: FunctionId, span: Span) -> Expression {
        let Program { functions, variables, .. } = &mut *self.program;
        let original = &functions[target];
        let mut copy = |variable: VariableId| variables.alloc(variables[variable].clone());
        let mut forwarder = Function {
            span,
            receiver: original.receiver.map(&mut copy),
            parameters: original.parameters.iter().copied().map(&mut copy).collect(),
            rest: original.rest.map(&mut copy),
            arguments: original.arguments.map(&mut copy),
            declared_result: original.declared_result.clone(),
            forwards_to: Some(target),
            ..Function::default()
        };
        let operands = forwarder.bindings().map(|variable| Expression::variable(variable, span));
        let call = Expression::new(ExpressionKind::Call(target, operands.collect()), span);
        forwarder.body.push(Statement::new(StatementKind::Return(Some(call)), span));
        self.program.define(forwarder)
    }
}
