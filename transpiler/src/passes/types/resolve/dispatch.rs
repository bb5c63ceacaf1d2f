//! Methods that differ between the variants of a record.
//!
//! ```text
//! fn area(&self) -> f64 {
//!     match &self.kind {
//!         ShapeKind::Circle { radius } => 3.0 * radius * radius,      // a short one moves here
//!         ShapeKind::Polygon { .. } => self.polygon_area(),
//!     }
//! }
//! ```

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use crate::facts::calls::calls_in;
use crate::facts::survey::defined_functions;
use crate::ir::visit::{Node, Tree, rewrite_blocks};
use crate::ir::{
    Block, Expression, ExpressionKind, Function, FunctionForm, FunctionId, Method, Program,
    RecordId, Renaming, Role, Statement, StatementKind, Test, Type,
};
use crate::passes::types::inference::Dispatch;

/// A method of more statements than this stays a function of its own.
const LONGEST_ARM: usize = 8;

#[derive(Default)]
pub(super) struct Dispatchers(IndexMap<(RecordId, String, Role), (FunctionId, Dispatch)>);

impl Dispatchers {
    /// The function that picks among a record's methods. It has no body until `define`.
    pub(super) fn get(
        &mut self,
        program: &mut Program,
        record: RecordId,
        dispatch: &Dispatch,
    ) -> FunctionId {
        let entry = self.0.entry((record, dispatch.name.clone(), dispatch.role));
        let (function, known) =
            entry.or_insert_with(|| (declare(program, record, dispatch), dispatch.clone()));
        known.may_miss |= dispatch.may_miss;
        *function
    }

    pub(super) fn define(self, program: &mut Program) {
        if self.0.is_empty() {
            return;
        }
        let functions = defined_functions(program);
        let mut uses: HashMap<FunctionId, usize> = HashMap::new();
        for callee in functions.iter().flat_map(|&function| calls_in(program, function)) {
            *uses.entry(callee).or_default() += 1;
        }
        let targets = self.0.values().flat_map(|(_, dispatch)| &dispatch.targets);
        targets.clone().for_each(|(target, _)| *uses.entry(*target).or_default() += 1);
        let is_short = |&target: &FunctionId| {
            let mut statements = 0;
            program.functions[target].body.for_each(|node| {
                statements += usize::from(matches!(node, Node::Statement(own) if !own.is_trivia()));
            });
            uses[&target] == 1 && statements <= LONGEST_ARM
        };
        let moved: HashSet<FunctionId> =
            targets.map(|&(target, _)| target).filter(is_short).collect();
        let mut comments = remove_definitions(program, &functions, &moved);
        for ((record, ..), (function, dispatch)) in self.0 {
            let mut arms: Vec<(Vec<usize>, Block)> = Vec::new();
            for (target, variants) in &dispatch.targets {
                let arm = match comments.remove(target) {
                    Some(comments) => [comments, moved_body(program, *target, function)].concat(),
                    None => forwarding(program, *target, function),
                };
                arms.push((variants.clone(), arm));
            }
            let span = program.functions[function].span;
            let last = match dispatch.may_miss {
                true => vec![Statement::evaluate(missing_method(
                    program,
                    Expression::key(&dispatch.name, span).typed(Type::Key),
                ))],
                false => arms.pop().map(|(_, arm)| arm).unwrap_or_default(),
            };
            let this = program.functions[function].receiver.expect("it is a method");
            program.functions[function].body =
                arms.into_iter().rfold(last, |otherwise, (variants, arm)| {
                    let test = program.read(this, span).is(Test::Variants(variants, Vec::new()));
                    vec![Statement::branch(test, arm, otherwise, span)]
                });
            program.define_item(function, program.records[record].module);
        }
    }
}

fn declare(program: &mut Program, record: RecordId, dispatch: &Dispatch) -> FunctionId {
    let targets = dispatch.targets.iter().map(|&(target, _)| target);
    let widest = targets.rev().max_by_key(|&own| program.functions[own].parameters.len());
    let widest = widest.expect("there is something to dispatch to");
    let Function { span, parameters, result, .. } = program.functions[widest].clone();
    let name =
        Method { name: dispatch.name.clone(), role: dispatch.role, function: widest }.rust_name();
    let receiver = program.add_resolved("this", &Type::Record(record), span);
    let parameters =
        parameters.into_iter().map(|own| program.variables.alloc(program.variables[own].clone()));
    let parameters = parameters.collect();
    program.functions.alloc(Function {
        name: Some(name.clone()),
        method_name: Some(name),
        span,
        receiver: Some(receiver),
        parameters,
        result,
        form: FunctionForm::Item,
        ..Function::default()
    })
}

/// Throws as the dialect does for a method that is not there.
pub(super) fn missing_method(program: &Program, key: Expression) -> Expression {
    let function = program.conventions.missing_method.expect("inference checked that there is one");
    let span = key.span;
    Expression::new(ExpressionKind::Library(function, vec![key]), span).typed(Type::Never)
}

/// Takes out the definitions of some functions, and gives the comments that stood above each.
fn remove_definitions(
    program: &mut Program,
    functions: &[FunctionId],
    moved: &HashSet<FunctionId>,
) -> HashMap<FunctionId, Block> {
    let mut comments = HashMap::new();
    for &function in functions {
        rewrite_blocks(&mut program.functions[function].body, |block| {
            for statement in std::mem::take(block) {
                match statement.defined_function().filter(|own| moved.contains(own)) {
                    Some(target) => {
                        let kept = block.iter().rposition(|own| own.comment_text().is_none());
                        comments.insert(target, block.split_off(kept.map_or(0, |last| last + 1)));
                    }
                    None => block.push(statement),
                }
            }
        });
    }
    comments
}

fn moved_body(program: &mut Program, target: FunctionId, dispatcher: FunctionId) -> Block {
    let (from, to) = (&program.functions[target], &program.functions[dispatcher]);
    let pairs = from.parameters.iter().copied().zip(to.parameters.iter().copied());
    let mut renaming = Renaming::of(from.receiver.zip(to.receiver).into_iter().chain(pairs));
    let mut body = std::mem::take(&mut program.functions[target].body);
    program.rename(&mut body, &mut renaming);
    body
}

fn forwarding(program: &Program, target: FunctionId, dispatcher: FunctionId) -> Block {
    let (callee, own) = (&program.functions[target], &program.functions[dispatcher]);
    let bindings =
        own.bindings().skip(callee.receiver.is_none().into()).take(callee.bindings().count());
    let operands = bindings.map(|binding| program.read(binding, callee.span)).collect();
    let call = Expression::new(ExpressionKind::Call(target, operands), callee.span)
        .typed(own.result.clone());
    match own.result {
        Type::Unit => vec![
            Statement::evaluate(call),
            Statement::new(StatementKind::Return(None), callee.span),
        ],
        _ => vec![Statement::returning(call)],
    }
}
