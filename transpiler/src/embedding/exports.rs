//! Gives a library a module with one function for each export.
//!
//! For `total := -> item, count { ... }` that is `(item: any, count: any) { total(item, count) }`.
//! Its declared parameters tell inference about the callers that it cannot see.

use std::collections::HashMap;

use super::{EXPORTS_MODULE, Manners, Typing};
use crate::Diagnostic;
use crate::dialects::common::tree::descendants;
use crate::ir::visit::rewrite_blocks;
use crate::ir::{
    Block, Candidate, Export, Expression, ExpressionKind, Function, FunctionId, Operation, Program,
    Statement, StatementKind, Type, VariableId,
};
use crate::source::{FileId, Span};
use crate::syntax::ParsedFile;

/// The statement that first gives a top-level variable its value.
#[derive(Default)]
struct Definition {
    comments: Block,
    function: Option<FunctionId>,
}

pub(super) fn define(
    program: &mut Program,
    manners: &Manners,
    entry: &ParsedFile,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut public = std::mem::take(&mut program.boundary.public);
    public.extend(top_level_names(program, manners.exported_kinds, entry));
    public.sort_by_key(|(_, variable)| program.variables[*variable].span);
    if public.is_empty() {
        let warning = Diagnostic::warning(Span::default(), "this library exports nothing");
        let help = match manners.exported_kinds {
            [] => "declare as public what Rust is to call",
            _ => "declare at the top level the functions that Rust is to call",
        };
        diagnostics.push(warning.with_help(help));
    }

    let definitions = definitions(program);
    let module = program.add_module(EXPORTS_MODULE, FileId::default());
    let (mut body, unknown) = (Block::new(), Definition::default());
    for (name, variable) in public {
        let span = program.variables[variable].span;
        let definition = definitions.get(&variable).unwrap_or(&unknown);
        let callee = definition.function.map(|id| &program.functions[id]);
        let is_variadic = callee.is_some_and(|own| own.rest.or(own.arguments).is_some());
        let called = definition.function.filter(|_| !is_variadic);
        let mut function = adapter(program, manners, variable, called);

        // The emitter gives it the script's name. Until then it must hide nothing.
        let own_name = format!("export_{}", program.boundary.exports.len());
        function.name = Some(own_name.clone());
        let (function, holder) =
            (program.functions.alloc(function), program.add_variable(&own_name, span));
        let value = Expression::new(ExpressionKind::Function(function), span);
        body.extend(definition.comments.iter().cloned());
        body.push(Statement::declare(holder, Some(value), span));
        program.boundary.exports.push(Export { name, function, is_variadic });
    }
    program.set_module_body(module, body);
    program.boundary.library = Some(module);
    program.boundary.integers_wrap = manners.typing == Typing::Static;
}

/// What the top level declares by one of these kinds of node. A name that starts with `_` is private.
fn top_level_names(
    program: &Program,
    kinds: &[&str],
    entry: &ParsedFile,
) -> Vec<(String, VariableId)> {
    let variables = program.variables.iter().filter(|(_, variable)| !variable.is_temporary);
    let by_name: HashMap<(Span, &str), VariableId> =
        variables.rev().map(|(id, variable)| ((variable.span, &*variable.name), id)).collect();
    let is_outside = |node: tree_sitter::Node<'_>| {
        !kinds.contains(&node.kind())
            && !node.kind().contains("block")
            && !node.kind().starts_with("for")
    };
    let exported = descendants(entry.tree.root_node(), is_outside).filter_map(|node| {
        let value = node.child_by_field_name("value").unwrap_or(node);
        let name = ["name", "target"].iter().find_map(|field| node.child_by_field_name(field))?;
        let (span, name) = (entry.span(name), entry.text(name));
        let is_exported = kinds.contains(&value.kind()) && !name.starts_with('_');
        Some((name.to_owned(), *by_name.get(&(span, name)).filter(|_| is_exported)?))
    });
    exported.collect()
}

fn definitions(program: &mut Program) -> HashMap<VariableId, Definition> {
    let mut found = HashMap::new();
    for module in program.modules.values() {
        rewrite_blocks(&mut program.functions[module.body].body, |block| {
            for (position, statement) in block.iter().enumerate() {
                let (StatementKind::Let(variable, Some(value))
                | StatementKind::Assign(variable, value)) = &statement.kind
                else {
                    continue;
                };
                let is_above = |above: &Statement| matches!(&above.kind, StatementKind::Comment(comment) if !comment.is_trailing);
                let start = block[..position].iter().rposition(|above| !is_above(above));
                found.entry(*variable).or_insert_with(|| Definition {
                    comments: block[start.map_or(0, |last| last + 1)..position].to_vec(),
                    function: match value.kind {
                        ExpressionKind::Function(function) => Some(function),
                        _ => None,
                    },
                });
            }
        });
    }
    found
}

/// A function that calls `called`, which `variable` holds, or else gives the variable's value.
fn adapter(
    program: &mut Program,
    manners: &Manners,
    variable: VariableId,
    called: Option<FunctionId>,
) -> Function {
    let span = program.variables[variable].span;
    let mut function = Function { span, is_exported: true, ..Function::default() };
    let mut value = Expression::variable(variable, span);
    function.declared_result = program.variables[variable].declared_type.clone();
    if let Some(called) = called {
        function.declared_result = program.functions[called].declared_result.clone();
        let mut operands = vec![value];
        for own in program.functions[called].parameters.clone() {
            let own = program.variables[own].clone();
            let ty = own.declared_type.unwrap_or(Type::Dynamic);
            let parameter = program.add_typed_variable(&own.name, ty, own.span);
            function.parameters.push(parameter);
            operands.push(Expression::variable(parameter, span));
        }
        let general = manners.dynamic_call.map(|name| program.conventions.library.candidate(name));
        let call = Operation::new([Candidate::Call].into_iter().chain(general));
        value = Expression::operation(call, operands, span);
    }
    function.body = vec![match function.declared_result {
        Some(Type::Unit) => Statement::evaluate(value),
        Some(_) => Statement::new(StatementKind::Return(Some(value)), span),
        None => Statement::new(StatementKind::Return(Some(plain_or_dynamic(value))), span),
    }];
    function
}

/// Anything that Rust has no plain type for is dynamic, so that the caller can use its members.
fn plain_or_dynamic(value: Expression) -> Expression {
    let plain = [Type::Bool, Type::Float, Type::Int, Type::Text];
    let optional = plain.clone().map(Type::or_absent);
    let types = [Type::Unit].into_iter().chain(plain).chain(optional).chain([Type::Dynamic]);
    let span = value.span;
    Expression::operation(Operation::new(types.map(Candidate::Identity)), vec![value], span)
}
