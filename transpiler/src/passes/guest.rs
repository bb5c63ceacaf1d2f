//! Makes a library do by itself what a program leaves to its process and its cargo profile.
//!
//! A library takes no signals, so `f := -> n { return f(n) + 1; }` starts with
//! `guest::check_depth()?`. Its caller's profile may check for overflow, so where integers wrap,
//! `a + b` becomes `i64::wrapping_add(a, b)`.

use std::collections::HashSet;

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use quote::format_ident;

use crate::embedding::{lasting, signature};
use crate::facts::survey::defined_functions;
use crate::ir::visit::{Node, Tree, rewrite_expressions};
use crate::ir::{
    Expression, ExpressionKind, FunctionForm, FunctionId, Operator, Program, Statement, Type,
};
use crate::library::Signature;

const CHECK_DEPTH: &str = "guest::check_depth";

pub(super) fn run(program: &mut Program) {
    if program.boundary.library.is_none() {
        return;
    }
    check_depth(program);
    if program.boundary.integers_wrap {
        wrap_integers(program);
    }
}

/// Whether a call of `function` takes a bounded amount of stack: all that it reaches works on
/// plain data, which runs no code of the script's, and none of it recurses.
pub(crate) fn is_shallow(program: &Program, function: FunctionId) -> bool {
    let (mut seen, mut pending) = (HashSet::from([function]), vec![function]);
    while let Some(function) = pending.pop() {
        let is_deep = program.functions[function].body.any(|node| {
            pending.extend(node.reached_functions(program).into_iter().filter(|&callee| seen.insert(callee)));
            matches!(node, Node::Expression(expression) if !is_plain(&expression.ty)
                || matches!(expression.kind, ExpressionKind::Library(called, _) if called.name == CHECK_DEPTH))
        });
        if is_deep {
            return false;
        }
    }
    true
}

fn is_plain(ty: &Type) -> bool {
    match ty.present() {
        Type::Never
        | Type::Unit
        | Type::Bool
        | Type::Int
        | Type::Float
        | Type::Char
        | Type::Text => true,
        Type::Named(Type::LIST, items) => items.iter().all(is_plain),
        Type::Iterator { item, .. } => is_plain(item),
        _ => false,
    }
}

/// Every endless chain of calls passes through a cycle of direct calls, or through a function value.
fn check_depth(program: &mut Program) {
    let check = lasting(signature(CHECK_DEPTH, &syn::parse_quote!(fn check_depth() -> Result<()>)));
    let functions = defined_functions(program);
    let mut calls: DiGraphMap<FunctionId, ()> = DiGraphMap::new();
    for &function in &functions {
        program.functions[function].body.for_each(|node| {
            node.reached_functions(program)
                .into_iter()
                .for_each(|callee| _ = calls.add_edge(function, callee, ()));
        });
    }
    let cycles = kosaraju_scc(&calls).into_iter();
    let cycles =
        cycles.filter(|members| members.len() > 1 || calls.contains_edge(members[0], members[0]));
    let recursive: HashSet<FunctionId> = cycles.flatten().collect();
    for id in functions {
        let needs_check = match program.functions[id].form {
            FunctionForm::ModuleBody | FunctionForm::Callback { .. } => false,
            FunctionForm::Item => recursive.contains(&id),
            _ => recursive.contains(&id) || !is_shallow(program, id),
        };
        if needs_check {
            let function = &mut program.functions[id];
            let call = Expression::new(ExpressionKind::Library(check, Vec::new()), function.span);
            function.body.insert(0, Statement::evaluate(call.typed(Type::Unit)));
        }
    }
}

fn wrap_integers(program: &mut Program) {
    let operators = [
        (Operator::Add, "add"),
        (Operator::Subtract, "sub"),
        (Operator::Multiply, "mul"),
        (Operator::Negate, "neg"),
    ];
    let wrapping = operators.map(|(operator, name)| -> (Operator, &'static Signature) {
        let name = format_ident!("wrapping_{name}");
        let right = (operator != Operator::Negate).then(|| quote::quote!(right: i64));
        let declaration = syn::parse_quote!(fn #name(left: i64, #right) -> i64);
        (operator, lasting(signature(&format!("i64::{name}"), &declaration)))
    });
    for function in program.functions.values_mut() {
        rewrite_expressions(&mut function.body, |expression| {
            if let (ExpressionKind::Native(operator, operands), Type::Int) =
                (&mut expression.kind, &expression.ty)
                && let Some((_, function)) = wrapping.iter().find(|(own, _)| own == operator)
            {
                expression.kind = ExpressionKind::Library(function, std::mem::take(operands));
            }
        });
    }
}
