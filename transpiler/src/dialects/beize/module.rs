//! Files and imports.
//!
//! `module.name` is resolved here, to the other file's own variable. A module becomes a value only
//! where its alias is used in some other way.

use std::collections::HashMap;

use tree_sitter::{Node, Tree};

use super::scope::{Binding, Position, declared_names};
use super::{Lowering, literal};
use crate::diagnostic::Diagnostic;
use crate::dialects::common::tree::{children, descendants, field};
use crate::ir::{
    Block, Expression, ExpressionKind, Function, Literal, ModuleId, Program, Statement,
    StatementKind, VariableId,
};
use crate::source::{FileId, ImportRequest, ImportTarget, SearchPlace, SourceFile, Span};
use crate::syntax::ParsedFile;

/// What a file declares at its top level.
pub(super) struct Exports<'a> {
    module: ModuleId,
    /// In the order of their declarations.
    names: Vec<(&'a str, Binding)>,
    by_name: HashMap<&'a str, Binding>,
}

pub(super) fn imports(tree: &Tree, source: &SourceFile) -> Vec<ImportRequest> {
    let nodes = descendants(tree.root_node(), |_| true);
    let paths =
        nodes.filter(|node| node.kind() == "import_statement").map(|node| field(node, "path"));
    let requests = paths.map(|path| {
        let text = source.text_of(path);
        let name = literal::string(text).unwrap_or_else(|_| text.to_owned());
        ImportRequest {
            span: source.span(path),
            target: ImportTarget::File(vec![name.into()]),
            search: &[SearchPlace::BesideImporter, SearchPlace::IncludeFolders],
            optional: false,
        }
    });
    requests.collect()
}

pub(super) fn imported_file(import: Node<'_>, file: &ParsedFile) -> Option<FileId> {
    file.imported(file.span(field(import, "path"))).first().copied()
}

/// Declares every file's top level before any is lowered, since imports may form a cycle.
pub(super) fn declare_all<'a>(files: &'a [ParsedFile], program: &mut Program) -> Vec<Exports<'a>> {
    let exports = files.iter().map(|file| {
        let stem = file.source.path.file_stem().unwrap_or_default().to_string_lossy();
        let module = program.add_module(&stem, file.source.id);
        let names = declared_names(&children(file.tree.root_node()), file, program);
        Exports { module, by_name: names.iter().copied().collect(), names }
    });
    exports.collect()
}

impl<'a> Lowering<'a> {
    pub(super) fn module(mut self) {
        let exports = &self.modules[self.file.source.id.index()];
        let root = self.file.tree.root_node();
        let body = self.scope(&exports.names, |this, block| this.statements(root, block));
        self.program.set_module_body(exports.module, body);
    }

    pub(super) fn import(&mut self, node: Node<'a>, position: Position, block: &mut Block) {
        let Some(file) = imported_file(node, self.file) else { return };
        let load = ExpressionKind::Load(self.modules[file.index()].module);
        block.push(Statement::evaluate(Expression::new(load, self.span(node))));
        if let Some(alias) = node.child_by_field_name("alias") {
            if self.own_binding(alias) != Some(Binding::Module(file)) {
                self.refuse_taken_name(alias);
            }
            return;
        }
        for name in children(field(node, "names")) {
            let span = self.span(name);
            let value = match self.exported(file, self.text(name)) {
                Some(binding) => self.read(binding, span),
                None => self.missing_export(self.text(name), span),
            };
            self.declare(name, value, position, block);
        }
    }

    pub(super) fn exported(&self, file: FileId, name: &str) -> Option<Binding> {
        self.modules[file.index()].by_name.get(name).copied()
    }

    pub(super) fn missing_export(&mut self, name: &str, span: Span) -> Expression {
        let message = format!("the module does not declare `{name}`, so this is null");
        let help = "check the spelling, or declare it at the top level of that module";
        self.diagnostics.push(Diagnostic::warning(span, message).with_help(help));
        Expression::absent(span)
    }

    /// The value of a variable, or a module as a value.
    pub(super) fn read(&mut self, binding: Binding, span: Span) -> Expression {
        match binding {
            Binding::Variable(variable) => Expression::variable(variable, span),
            Binding::Module(file) => self.module_value(file, span),
        }
    }

    /// A module as a value: a function that reads and one that writes each of its variables.
    fn module_value(&mut self, file: FileId, span: Span) -> Expression {
        let mut operands = vec![Expression::literal(Literal::Float(file.0.into()), span)];
        for &(name, binding) in &self.modules[file.index()].names {
            let Binding::Variable(variable) = binding else { continue };
            operands.push(Expression::text(name, span));
            operands.extend(self.accessors(variable, span));
        }
        self.library_call("module_value", operands, span)
    }

    fn accessors(&mut self, variable: VariableId, span: Span) -> [Expression; 2] {
        let read = StatementKind::Return(Some(Expression::variable(variable, span)));
        let value = self.program.add_temporary("value", span);
        let write = Statement::assign(variable, Expression::variable(value, span), span);
        [(Vec::new(), Statement::new(read, span)), (vec![value], write)].map(
            |(parameters, body)| {
                self.program.define(Function {
                    span,
                    parameters,
                    body: vec![body],
                    ..Function::default()
                })
            },
        )
    }
}
