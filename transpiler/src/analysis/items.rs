//! Finds the functions that can be `fn` items, and calls them directly.
//!
//! A function can be an item if it uses no outside variables but top-level ones and other items,
//! and if its name is never bound to anything else. Where it is needed as a value, a small closure
//! forwards to it.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::control::is_pure;
use super::survey::Survey;
use crate::ir::visit::{
    Node, Tree, Visitor, VisitorMut, walk_expression, walk_expression_mut, walk_statement,
    walk_statement_mut,
};
use crate::ir::{
    Block, Candidate, Expression, ExpressionKind, Function, FunctionForm, FunctionId, Program,
    Statement, StatementKind, VariableId,
};
use crate::source::Span;

pub(super) fn run(program: &mut Program) {
    let survey = Survey::of(program);
    let mut bound = bound_functions(program, &survey);
    keep_closed(&mut bound, &survey);
    for (&variable, &function) in &bound {
        program.functions[function].form = FunctionForm::Item;
        program.functions[function].name = Some(program.variables[variable].name.clone());
    }
    for &function in &survey.functions {
        program.rewrite(function, |program, body| {
            Lifter { program, survey: &survey, bound: &bound, definitions: Vec::new() }.block(body);
        });
    }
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

/// Drops the functions that capture something, and then those that capture one of these.
fn keep_closed(bound: &mut IndexMap<VariableId, FunctionId>, survey: &Survey) {
    loop {
        let open: HashSet<VariableId> = bound
            .iter()
            .filter(|&(_, &function)| !is_closed(function, bound, survey))
            .map(|(&variable, _)| variable)
            .collect();
        if open.is_empty() {
            return;
        }
        bound.retain(|variable, _| !open.contains(variable));
    }
}

fn is_closed(
    function: FunctionId,
    bound: &IndexMap<VariableId, FunctionId>,
    survey: &Survey,
) -> bool {
    let free = &survey.definition(function).free;
    free.iter().all(|variable| survey.facts(*variable).is_top_level || bound.contains_key(variable))
}

/// The variable and function that an expression calls, if the call can be direct.
fn direct_call(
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

struct Lifter<'a> {
    program: &'a mut Program,
    survey: &'a Survey,
    bound: &'a IndexMap<VariableId, FunctionId>,
    /// Items lifted out of the current statement, such as the methods of a class.
    definitions: Vec<Statement>,
}

impl VisitorMut for Lifter<'_> {
    fn block(&mut self, block: &mut Block) {
        let outer = std::mem::take(&mut self.definitions);
        for mut statement in std::mem::take(block) {
            match &mut statement.kind {
                StatementKind::Let(variable, None) if self.bound.contains_key(variable) => {}
                StatementKind::Let(variable, Some(value))
                | StatementKind::Assign(variable, value)
                    if self.bound.contains_key(variable) =>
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
        let called = direct_call(self.program, self.bound, expression);
        match (&mut expression.kind, called) {
            (ExpressionKind::Operation(_, operands), Some((_, function))) => {
                let arguments = operands.drain(1..).collect();
                expression.kind =
                    ExpressionKind::Call(function, self.operands(function, arguments, span));
                walk_expression_mut(self, expression);
            }
            (ExpressionKind::Variable(variable, _), _) => {
                if let Some(&function) = self.bound.get(variable) {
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
                if self.program.functions[function].name.is_some()
                    && self.survey.definition(function).is_top_level
                    && is_closed(function, self.bound, self.survey)
                {
                    self.program.functions[function].form = FunctionForm::Item;
                    let definition = std::mem::replace(expression, self.forwarder(function, span));
                    self.definitions.push(Statement::evaluate(definition));
                }
            }
            _ => walk_expression_mut(self, expression),
        }
    }
}

impl Lifter<'_> {
    /// One operand for each binding of the function.
    fn operands(&self, id: FunctionId, arguments: Vec<Expression>, span: Span) -> Vec<Expression> {
        let function = &self.program.functions[id];
        let absent = || Expression::absent(span);
        let mut arguments = arguments.into_iter();
        let mut operands: Vec<Expression> = function.receiver.iter().map(|_| absent()).collect();
        operands
            .extend(function.parameters.iter().map(|_| arguments.next().unwrap_or_else(absent)));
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
