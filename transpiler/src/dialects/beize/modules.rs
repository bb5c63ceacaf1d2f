//! Files and imports.
//!
//! `module.name` is resolved here, to the other file's own variable. A module becomes a value only
//! where its alias is used in some other way.

use std::cell::OnceCell;
use std::collections::HashMap;

use tree_sitter::{Node, Tree};

use super::names::{Binding, Position, declared_names};
use super::{Lowering, literals};
use crate::diagnostic::Diagnostic;
use crate::dialects::common::tree::{children, descendants, field};
use crate::ir::{
    Block, Expression, ExpressionKind, Function, Literal, ModuleId, Program, Statement,
    StatementKind, VariableId,
};
use crate::library::Library;
use crate::source::{FileId, ImportRequest, ImportTarget, SearchPlace, SourceFile, Span};
use crate::syntax::ParsedFile;

const VALUE_MAKER: &str = "as_value";

/// What a file declares at its top level.
pub(super) struct Exports<'a> {
    module: ModuleId,
    /// In the order of their declarations.
    names: Vec<(&'a str, Binding)>,
    by_name: HashMap<&'a str, Binding>,
    /// Holds the function that gives the module as a value, once something needs that.
    value_maker: OnceCell<VariableId>,
}

pub(super) fn imports(tree: &Tree, source: &SourceFile) -> Vec<ImportRequest> {
    let nodes = descendants(tree.root_node(), |_| true);
    let paths =
        nodes.filter(|node| node.kind() == "import_statement").map(|node| field(node, "path"));
    let requests = paths.map(|path| {
        let text = source.text_of(path);
        let name = literals::string(text).unwrap_or_else(|_| text.to_owned());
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
        Exports {
            module,
            by_name: names.iter().copied().collect(),
            names,
            value_maker: OnceCell::new(),
        }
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
        let Some(file) = imported_file(node, self.file) else {
            // The import has been reported as missing, so its names need no word of their own.
            let names = node.child_by_field_name("names").map(children).unwrap_or_default();
            for name in names.into_iter().chain(node.child_by_field_name("alias")) {
                let span = self.span(name);
                self.declare(self.text(name), span, Expression::absent(span), position, block);
            }
            return;
        };
        let load = ExpressionKind::Load(self.modules[file.index()].module);
        block.push(Statement::evaluate(Expression::new(load, self.span(node))));
        if let Some(alias) = node.child_by_field_name("alias") {
            if self.own_binding(self.text(alias)) != Some(Binding::Module(file)) {
                self.refuse_taken_name(self.text(alias), self.span(alias));
            }
            return;
        }
        for name in children(field(node, "names")) {
            let span = self.span(name);
            let value = match self.exported(file, self.text(name)) {
                Some(binding) => self.read(binding, span),
                None => self.missing_export(self.text(name), span),
            };
            self.declare(self.text(name), span, value, position, block);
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

    /// Calls the function that gives a module as a value. [`define_values`] writes it afterwards.
    fn module_value(&mut self, file: FileId, span: Span) -> Expression {
        let maker = &self.modules[file.index()].value_maker;
        let maker = *maker.get_or_init(|| self.program.add_variable(VALUE_MAKER, span));
        Expression::operation(
            self.operations.call.clone(),
            vec![Expression::variable(maker, span)],
            span,
        )
    }
}

/// Gives each module that is used as a value the function that makes it one.
pub(super) fn define_values(modules: &[Exports<'_>], library: &Library, program: &mut Program) {
    for (exports, number) in modules.iter().zip(0_u32..) {
        let Some(&maker) = exports.value_maker.get() else { continue };
        let body = program.modules[exports.module].body;
        let span = program.functions[body].span;
        let mut operands = vec![Expression::literal(Literal::Float(number.into()), span)];
        for &(name, binding) in &exports.names {
            if let Binding::Variable(variable) = binding {
                operands.push(Expression::text(name, span));
                operands.extend(accessors(variable, span, program));
            }
        }
        let value = Expression::operation(library.function("module_value"), operands, span);
        let function = program.define(Function {
            name: Some(VALUE_MAKER.to_owned()),
            span,
            body: vec![Statement::new(StatementKind::Return(Some(value)), span)],
            ..Function::default()
        });
        program.functions[body].body.push(Statement::declare(maker, Some(function), span));
    }
}

/// A function that reads a variable, and one that writes it.
fn accessors(variable: VariableId, span: Span, program: &mut Program) -> [Expression; 2] {
    let read =
        Statement::new(StatementKind::Return(Some(Expression::variable(variable, span))), span);
    let value = program.add_temporary("value", span);
    let write = Statement::assign(variable, Expression::variable(value, span), span);
    [(Vec::new(), read), (vec![value], write)].map(|(parameters, body)| {
        program.define(Function { span, parameters, body: vec![body], ..Function::default() })
    })
}
