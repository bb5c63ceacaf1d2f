//! Works out which functions can throw, so that only those return a `Result`.

use std::collections::HashMap;

use crate::facts::control::{can_complete, escaping_jumps};
use crate::facts::survey::defined_functions;
use crate::ir::visit::{Visitor, rewrite_blocks, walk_expression, walk_statement};
use crate::ir::{
    Block, Expression, ExpressionKind, FunctionForm, FunctionId, Program, Statement, StatementKind,
    Type,
};

pub(in crate::passes) fn run(program: &mut Program) {
    let functions = defined_functions(program);
    let mut callers: HashMap<FunctionId, Vec<FunctionId>> = HashMap::new();
    let mut throwing = Vec::new();
    for &id in &functions {
        let function = &program.functions[id];
        let causes = Causes::of(program, &function.body);
        // Closures have one calling convention, and the entry's is fixed by `run`.
        let is_entry = program.modules.values().next().is_some_and(|entry| entry.body == id);
        let is_closure = !matches!(function.form, FunctionForm::Item | FunctionForm::ModuleBody);
        if causes.is_certain || is_closure || is_entry {
            throwing.push(id);
        }
        causes.callees.into_iter().for_each(|callee| callers.entry(callee).or_default().push(id));
    }
    while let Some(id) = throwing.pop() {
        program.functions[id].throws = true;
        throwing.extend(callers.remove(&id).unwrap_or_default());
    }
    for id in functions {
        program.rewrite(id, |program, body| {
            rewrite_blocks(body, |block| inline_finally(program, block))
        });
    }
}

/// A `finally` whose body has only one way out just follows it.
fn inline_finally(program: &Program, block: &mut Block) {
    for mut statement in std::mem::take(block) {
        if let StatementKind::Try(attempt) = &mut statement.kind
            && let Some(finally) = &mut attempt.finally
            && escaping_jumps(&attempt.body).is_empty()
            && !Causes::of(program, &attempt.body).can_throw(program)
            && can_complete(&attempt.body)
        {
            block.append(&mut attempt.body);
            block.append(finally);
        } else {
            block.push(statement);
        }
    }
}

/// Why an error may come out of a block.
struct Causes<'a> {
    program: &'a Program,
    is_certain: bool,
    callees: Vec<FunctionId>,
}

impl<'a> Causes<'a> {
    fn of(program: &'a Program, block: &[Statement]) -> Self {
        let mut causes = Self { program, is_certain: false, callees: Vec::new() };
        causes.block(block);
        causes
    }

    fn can_throw(&self, program: &Program) -> bool {
        self.is_certain || self.callees.iter().any(|&callee| program.functions[callee].throws)
    }
}

impl Visitor for Causes<'_> {
    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Try(attempt) => match &attempt.catch {
                Some(catch) => return self.block(&catch.body),
                // Its outcome is a `Result`, which the function passes on with `?`.
                None => {
                    self.is_certain |=
                        !escaping_jumps(&attempt.body).is_empty() || !can_complete(&attempt.body);
                }
            },
            StatementKind::Throw(_) => self.is_certain = true,
            StatementKind::ForEach(each) => {
                self.is_certain |= matches!(each.iterable.ty, Type::Iterator { throws: true, .. });
            }
            _ => {}
        }
        walk_statement(self, statement);
    }

    fn expression(&mut self, expression: &Expression) {
        match expression.kind {
            ExpressionKind::Library(signature, _) => self.is_certain |= signature.throws,
            ExpressionKind::CallClosure(_) => self.is_certain = true,
            ExpressionKind::Call(function, _) => self.callees.push(function),
            ExpressionKind::Load(module) => self.callees.push(self.program.modules[module].body),
            _ => {}
        }
        walk_expression(self, expression);
    }
}
