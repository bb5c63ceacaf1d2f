//! Lowers the files of a script, each to a module whose top level runs once.

use std::collections::HashSet;

use super::functions::Frame;
use super::linking::{self, ImportCopy, Source, Unit};
use super::loadable::Loadables;
use super::names::Exports;
use super::{Lowering, Script};
use crate::dialects::common::{Scopes, Trivia};
use crate::ir::{Block, Expression, ExpressionKind, Function, ModuleId, Statement, StatementKind};
use crate::source::Span;
use crate::syntax::ParsedFile;

pub(super) fn lower_files(files: &[ParsedFile], script: &mut Script) {
    let mut units: Vec<Unit> = files.iter().map(|file| Unit::declare(file, script)).collect();
    let mut loadables = Loadables::plan(files, &mut units, script);
    linking::link(files, &mut units, script);
    if files.first().is_some_and(|entry| entry.embedding.is_library) {
        script.program.boundary.public = super::host::exported(&units[0].exports);
    }
    for unit in &units {
        let mut lowering = Lowering::new(&files[unit.file.index()], unit, script);
        loadables.lower(unit, &mut lowering);
    }
    loadables.register(files, script);
}

pub(super) fn load(module: ModuleId, span: Span) -> Statement {
    Statement::evaluate(Expression::new(ExpressionKind::Load(module), span))
}

impl<'a> Lowering<'a> {
    fn new(file: &'a ParsedFile, unit: &Unit, script: &'a mut Script) -> Self {
        let mut scopes = Scopes::default();
        for (name, binding) in unit.imported.iter().chain(&unit.own) {
            scopes.bind(name, binding.clone());
        }
        Self {
            script,
            file,
            trivia: Trivia::new(file.source.id, &file.source.text, file.tree.root_node()),
            scopes,
            frame: Frame::top_level(),
            receiver: None,
            mentioned: HashSet::new(),
            gaps: unit.gaps.clone(),
        }
    }

    pub(super) fn module(&mut self, unit: &Unit) {
        let root = self.file.tree.root_node();
        let statements = self.block(root);
        let mut body = self.opening(unit);
        let statements = self.closing(&unit.variables, statements);
        body.extend(self.in_stack_entry(root, statements));
        self.script.program.set_module_body(unit.module, body);
    }

    /// What comes before a file's first statement: its variables and its imports.
    pub(super) fn opening(&mut self, unit: &Unit) -> Block {
        let mut body = self.hoisted(&unit.variables);
        body.extend(unit.dependencies.iter().map(|&(module, span)| load(module, span)));
        for copy in &unit.copies {
            if copy.is_public || self.mentioned.contains(&copy.variable) {
                self.copy(copy, &mut body);
            }
        }
        body
    }

    fn copy(&mut self, copy: &ImportCopy, body: &mut Block) {
        let span = self.script.program.variables[copy.variable].span;
        let value = match &copy.source {
            &Source::Variable(original) => Expression::variable(original, span),
            Source::Builtin(module) => self.builtin_module(module, span),
            Source::Script(exports) => self.script_object(exports, span),
        };
        body.push(Statement::declare(copy.variable, Some(value), span));
    }

    /// The object of a module that has run.
    pub(super) fn script_object(&mut self, exports: &Exports, span: Span) -> Expression {
        let mut object = self.library_call("script_object", Vec::new(), span);
        for (name, binding) in exports {
            let value = self.read_binding(binding, span);
            object = if value.as_variable().is_some_and(|id| self.script.volatile.contains(&id)) {
                self.with_current_value(object, name, value)
            } else {
                let operands = vec![object, Expression::key(name, span), value];
                self.library_call("Building::with_constant", operands, span)
            };
        }
        object
    }

    /// Gives `object` a property that evaluates `value` each time it is read.
    pub(super) fn with_current_value(
        &mut self,
        object: Expression,
        name: &str,
        value: Expression,
    ) -> Expression {
        let span = value.span;
        let body = vec![Statement::new(StatementKind::Return(Some(value)), span)];
        let getter = self.script.program.define(Function { span, body, ..Function::default() });
        let operands = vec![object, Expression::key(name, span), getter];
        self.library_call("Building::with_static_getter", operands, span)
    }
}
