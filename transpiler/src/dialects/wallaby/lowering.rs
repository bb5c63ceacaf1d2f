//! The state of the lowering, and its way through a script's files.

use std::collections::HashSet;

use tree_sitter::Node;

use super::functions::Frame;
use super::members;
use super::modules::ScriptModule;
use super::names::Binding;
use super::operations::Operations;
use super::site::{self, GivenVariables, Site};
use super::survey::Survey;
use super::tree::is_inert;
use crate::Options;
use crate::diagnostic::Diagnostic;
use crate::dialects::common::members::missing_members;
use crate::dialects::common::tree::without_parentheses;
use crate::dialects::common::{Scopes, Trivia};
use crate::ir::{Block, Conventions, Expression, ExpressionKind, Program, VariableId};
use crate::library::Library;
use crate::source::Span;
use crate::syntax::ParsedFile;

/// Lowers one file, into a program that all the files share.
pub(super) struct Lowering<'script, 'shared> {
    pub program: &'shared mut Program,
    pub diagnostics: &'shared mut Vec<Diagnostic>,
    pub library: &'static Library,
    pub operations: &'shared Operations,
    pub survey: &'shared Survey<'script>,
    /// Indexed by file.
    pub modules: &'shared [ScriptModule<'script>],
    /// None unless the script is a site's folder.
    pub site: Option<&'shared Site<'script>>,
    pub given: GivenVariables,
    pub file: &'script ParsedFile,
    pub trivia: Trivia<'script>,
    pub scopes: Scopes<Binding>,
    /// The function being lowered, or the top level.
    pub frame: Frame,
    /// The variables that a function has used from outside itself.
    pub captured: HashSet<VariableId>,
    /// The variables that have been assigned.
    pub assigned: HashSet<VariableId>,
    /// The variables that a function has used ahead of their declaration.
    pub hoisted: HashSet<VariableId>,
}

/// Turns a script's files into the IR.
pub(super) fn lower(
    files: &[ParsedFile],
    _options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Program {
    let library = Library::of("wallaby");
    let mut program = Program::new(Conventions {
        absent_name: Some("UNDEFINED"),
        absence_test: Some("is_undefined"),
        blank_name: Some("NULL"),
        numbers_are_floats: true,
        typed_only: &["Map"],
        shrinking: &["array::pop", "array::shift", "array::splice", "array::split_off"],
        ..Conventions::new(library)
    });
    let operations = Operations::new(library);
    let survey = Survey::of(files);
    let modules: Vec<_> =
        files.iter().map(|file| ScriptModule::declare(file, files, &mut program)).collect();
    let site = Site::of(files, &modules, &mut program);

    for (file, module) in files.iter().zip(&modules) {
        let root = file.tree.root_node();
        let mut lowering = Lowering {
            program: &mut program,
            diagnostics,
            library,
            operations: &operations,
            survey: &survey,
            modules: &modules,
            site: site.as_ref(),
            given: GivenVariables::default(),
            file,
            trivia: Trivia::new(file.source.id, &file.source.text, root),
            scopes: Scopes::default(),
            frame: Frame::default(),
            captured: HashSet::new(),
            assigned: HashSet::new(),
            hoisted: HashSet::new(),
        };
        let body = lowering.module_body(root);
        program.set_module_body(module.id, body);
    }
    diagnostics.extend(missing_members(&program, |ty, name| members::lack(library, ty, name)));
    if site.is_some() {
        site::guard_recursion(&mut program);
    }
    program
}

impl<'script> Lowering<'script, '_> {
    pub(super) fn span(&self, node: Node<'_>) -> Span {
        self.file.span(node)
    }

    pub(super) fn text(&self, node: Node<'_>) -> &'script str {
        self.file.text(node)
    }

    /// Reports a diagnostic, and gives a value to carry on with.
    pub(super) fn report(&mut self, diagnostic: Diagnostic) -> Expression {
        let placeholder = Expression::absent(diagnostic.span);
        self.diagnostics.push(diagnostic);
        placeholder
    }

    pub(super) fn refuse(&mut self, node: Node<'_>, message: impl Into<String>) -> Expression {
        self.report(Diagnostic::error(self.span(node), message))
    }

    /// A call of the prelude's function with this Rust path.
    pub(super) fn invoke(&self, path: &str, operands: Vec<Expression>, span: Span) -> Expression {
        Expression::operation(self.library.function(path), operands, span)
    }

    /// Makes `value` safe to read at any later time, by binding it unless it cannot change.
    pub(super) fn pin(&mut self, name: &str, value: Expression, block: &mut Block) -> Expression {
        if self.is_fixed(&value) {
            return value;
        }
        let own_name =
            value.as_variable().map(|variable| self.program.variables[variable].name.clone());
        self.program.bind(own_name.as_deref().unwrap_or(name), value, block)
    }

    /// Whether the expression is a constant, or a variable that keeps its first value.
    pub(super) fn is_fixed(&self, value: &Expression) -> bool {
        match value.kind {
            ExpressionKind::Literal(_) | ExpressionKind::Key(_) => true,
            ExpressionKind::Variable(variable, _) => {
                !self.survey.changing.contains(self.program.variables[variable].name.as_str())
            }
            _ => false,
        }
    }

    /// Makes `value` safe to read again while the expressions in `others` are evaluated.
    pub(super) fn pin_during(
        &mut self,
        others: &[Node<'_>],
        name: &str,
        value: Expression,
        block: &mut Block,
    ) -> Expression {
        if others.iter().all(|other| is_inert(without_parentheses(*other))) {
            self.program.reusable(name, value, block)
        } else {
            self.pin(name, value, block)
        }
    }
}
