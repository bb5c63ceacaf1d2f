//! Gives a container class that is used with different types a copy for each place that makes one.
//!
//! ```text
//! steps := Heap();  times := Heap();      =>      struct Heap { items: List<Gc<Step>> }
//!                                                 struct Heap2 { items: List<f64> }
//! ```

use std::collections::HashSet;

use super::inference::Findings;
use crate::facts::calls::nested_functions;
use crate::facts::survey::Survey;
use crate::ir::visit::{Node, Tree, rewrite_expressions};
use crate::ir::{
    Block, Candidate, ClassId, Expression, ExpressionKind, FunctionId, MemberKind, Program,
    Statement, StatementKind, Type, VariableId,
};

const MOST_COPIES: usize = 4;

/// How much of a program lacks a fitting type. A variable counts once, however many copies it has.
pub(in crate::passes) fn vagueness(program: &Program, findings: &Findings) -> usize {
    let vague = findings.variables.iter().filter(|(_, (ty, _))| is_vague(program, findings, ty));
    vague.map(|(id, _)| program.variables[id].span).collect::<HashSet<_>>().len()
}

/// Whether a type has a part that is dynamic, or in which unrelated classes meet.
fn is_vague(program: &Program, findings: &Findings, ty: &Type) -> bool {
    ty.mentions(&|part| match part {
        Type::Record(id) => {
            let mut roots = findings
                .classes_of(*id)
                .iter()
                .map(|own| own.map(|own| program.classes[own].root()));
            roots.next().is_some_and(|first| roots.any(|other| other != first))
        }
        _ => *part == Type::Dynamic,
    })
}

/// The lowered program with copies of each class that holds something vague, if there is any.
pub(in crate::passes) fn split(
    lowered: &Program,
    program: &Program,
    findings: &Findings,
) -> Option<Program> {
    let mut suspects = HashSet::new();
    for (&id, record) in &findings.records {
        if let &[Some(class)] = findings.classes_of(id)
            && record.fields.iter().any(|field| is_vague(program, findings, &field.ty))
            && lowered.classes[class].parent.is_none()
            && lowered.classes[class]
                .members
                .iter()
                .all(|own| !matches!(own.kind, MemberKind::Static { .. }))
        {
            suspects.insert(class);
        }
    }
    let mut trial = (!suspects.is_empty()).then(|| lowered.clone())?;
    let survey = Survey::of(lowered);
    for module in lowered.modules.values() {
        let body = &lowered.functions[module.body].body;
        for (position, statement) in body.iter().enumerate().rev() {
            if let StatementKind::Let(variable, Some(value))
            | StatementKind::Assign(variable, value) = &statement.kind
                && let ExpressionKind::Class(class, _) = value.kind
                && suspects.contains(&class)
            {
                let copies =
                    copy_for_each_construction(&mut trial, &survey, body, *variable, class);
                trial.functions[module.body].body.splice(position..position, copies);
            }
        }
    }
    (trial.classes.len() > lowered.classes.len()).then_some(trial)
}

/// Has each construction but the first use a copy, and gives the definitions of those.
fn copy_for_each_construction(
    program: &mut Program,
    survey: &Survey,
    body: &[Statement],
    variable: VariableId,
    class: ClassId,
) -> Block {
    let methods: Vec<FunctionId> = program.classes[class]
        .members
        .iter()
        .filter_map(|member| {
            body.iter().find_map(|statement| match &statement.kind {
                StatementKind::Let(own, Some(value)) if *own == member.variable => {
                    value.as_function()
                }
                _ => None,
            })
        })
        .collect();
    let (facts, mut constructions) = (survey.facts(variable), 0);
    let is_construction = |call: &Expression| matches!(call.as_operation(), Some((Candidate::Call, [callee, ..])) if callee.as_variable() == Some(variable));
    for &user in &facts.users {
        program.functions[user].body.for_each(|node| {
            constructions +=
                usize::from(matches!(node, Node::Expression(own) if is_construction(own)));
        });
    }
    let mut inside = methods.iter().flat_map(|&own| nested_functions(program, own));
    if constructions != facts.reads
        || constructions > MOST_COPIES
        || inside.any(|own| facts.users.contains(&own))
    {
        return Block::new();
    }
    let mut definitions = Block::new();
    let copies = (1..constructions).map(|_| copy(program, class, &methods, &mut definitions));
    let mut holders = Vec::from_iter([variable].into_iter().chain(copies)).into_iter();
    for &user in &facts.users {
        rewrite_expressions(&mut program.functions[user].body, |call| {
            if is_construction(call)
                && let ExpressionKind::Operation(_, operands) = &mut call.kind
            {
                operands[0] =
                    Expression::variable(holders.next().unwrap_or(variable), operands[0].span);
            }
        });
    }
    definitions
}

/// A copy is never built at run time: a trial in which it would have to be is given up.
fn copy(
    program: &mut Program,
    class: ClassId,
    methods: &[FunctionId],
    definitions: &mut Block,
) -> VariableId {
    let mut copy = program.classes[class].clone();
    for (member, &method) in copy.members.iter_mut().zip(methods) {
        member.variable = program.variables.alloc(program.variables[member.variable].clone());
        let span = program.functions[method].span;
        let function =
            Expression::new(ExpressionKind::Function(program.copy_function(method)), span);
        definitions.push(Statement::declare(member.variable, Some(function), span));
    }
    let (span, holder) = (copy.span, program.add_temporary(&copy.name, copy.span));
    let class =
        ExpressionKind::Class(program.classes.alloc(copy), Box::new(Expression::absent(span)));
    definitions.push(Statement::declare(holder, Some(Expression::new(class, span)), span));
    holder
}
