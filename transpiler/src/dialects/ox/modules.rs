//! Links the files of a script: what each declares, exports and imports.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use tree_sitter::Node;

use super::declarations::{self, Kind};
use super::functions::Frame;
use super::names::{Binding, Exports, Variable};
use super::references::{Item, Reference, references};
use super::{Lowering, Script};
use crate::diagnostic::Diagnostic;
use crate::dialects::common::{Scopes, Trivia};
use crate::ir::{
    Block, Expression, ExpressionKind, Function, ModuleId, Statement, StatementKind, VariableId,
};
use crate::source::{FileId, Span};
use crate::syntax::ParsedFile;

/// A file whose top-level names are known.
struct Unit {
    module: ModuleId,
    variables: Vec<Variable>,
    /// What its top level declares.
    own: Exports,
    imported: Exports,
    exports: Exports,
    /// The files to run first, with the `ref` that names each.
    dependencies: Vec<(ModuleId, Span)>,
    /// The imports that need a variable in this file.
    copies: Vec<ImportCopy>,
    is_linked: bool,
}

struct ImportCopy {
    variable: VariableId,
    source: Source,
    is_public: bool,
}

enum Source {
    /// An exported variable that may change later. An import keeps the value that it found.
    Variable(VariableId),
    /// The script object of a file or a package.
    Script(Rc<Exports>),
    /// The script object of one built-in module.
    Builtin(&'static str),
}

pub(super) fn lower_files(files: &[ParsedFile], script: &mut Script) {
    let units = files.iter().map(|file| declare(file, script)).collect();
    let mut linker = Linker { files, script, units };
    linker.link(FileId::default());
    let units = linker.units;
    for (file, unit) in files.iter().zip(units) {
        let trivia = Trivia::new(file.source.id, &file.source.text, file.tree.root_node());
        let lowering = Lowering {
            script,
            file,
            trivia,
            scopes: Scopes::default(),
            frame: Frame::top_level(),
            receiver: None,
            mentioned: HashSet::new(),
        };
        lowering.unit(unit);
    }
}

fn declare(file: &ParsedFile, script: &mut Script) -> Unit {
    let name = file.source.path.file_stem().unwrap_or_default().to_string_lossy();
    let mut unit = Unit {
        module: script.program.add_module(&name, file.source.id),
        variables: Vec::new(),
        own: Exports::new(),
        imported: Exports::new(),
        exports: Exports::new(),
        dependencies: Vec::new(),
        copies: Vec::new(),
        is_linked: false,
    };
    let root = file.tree.root_node();
    let declared = declarations::collect(file, None, root, &mut script.diagnostics);
    for declaration in declared.iter().filter(|declaration| declaration.kind != Kind::Outer) {
        let variable = script.declare(file, declaration);
        unit.variables.push(variable);
        unit.own.insert(declaration.name.to_owned(), Binding::Variable(variable));
        if declaration.is_public {
            unit.exports.insert(declaration.name.to_owned(), Binding::Variable(variable));
        }
    }
    unit
}

struct Linker<'a> {
    files: &'a [ParsedFile],
    script: &'a mut Script,
    units: Vec<Unit>,
}

impl Linker<'_> {
    /// Resolves a file's `ref`s. In a cycle, a file offers only what it has linked so far.
    fn link(&mut self, id: FileId) {
        if std::mem::replace(&mut self.units[id.index()].is_linked, true) {
            return;
        }
        let file = &self.files[id.index()];
        let mut named = HashMap::new();
        for reference in references(&file.tree, &file.source) {
            if let Some(message) = reference.refusal() {
                self.refuse(file.span(reference.path_node()), message);
            } else {
                self.link_reference(file, &reference, &mut named);
            }
        }
    }

    /// `named` holds the names that the file imports one by one, which `*` does not replace.
    fn link_reference(
        &mut self,
        file: &ParsedFile,
        reference: &Reference<'_>,
        named: &mut HashMap<String, String>,
    ) {
        let index = file.source.id.index();
        let span = file.span(reference.path_node());
        let (offered, builtin) = self.offered(file, reference);
        for item in reference.items() {
            let (alias, binding) = match item {
                Item::All => {
                    for (name, binding) in offered.iter() {
                        if !named.contains_key(name) && !self.units[index].own.contains_key(name) {
                            self.import(index, name, binding.clone(), reference.is_public, span);
                        }
                    }
                    continue;
                }
                Item::Namespace { alias } => {
                    let variable = self.script.program.add_variable(file.text(alias), span);
                    let source =
                        builtin.map_or(Source::Script(Rc::clone(&offered)), Source::Builtin);
                    let is_public = reference.is_public;
                    self.units[index].copies.push(ImportCopy { variable, source, is_public });
                    (alias, Binding::Namespace(variable, Rc::clone(&offered)))
                }
                Item::Name { name, alias } => {
                    let Some(binding) = offered.get(file.text(name)) else {
                        let (path, missing) = (&reference.path, file.text(name));
                        self.refuse(file.span(name), format!("`{path}` has no public `{missing}`"));
                        continue;
                    };
                    (alias, binding.clone())
                }
            };
            self.check_alias(file, alias, reference, named);
            self.import(index, file.text(alias), binding, reference.is_public, span);
        }
    }

    fn check_alias(
        &mut self,
        file: &ParsedFile,
        alias: Node<'_>,
        reference: &Reference<'_>,
        named: &mut HashMap<String, String>,
    ) {
        let name = file.text(alias);
        if let Some(path) = named.insert(name.to_owned(), reference.path.clone()) {
            self.refuse(file.span(alias), format!("`{name}` is already imported from `{path}`"));
        }
        if let Some(Binding::Variable(own)) = self.units[file.source.id.index()].own.get(name) {
            let span = self.script.program.variables[own.id].span;
            self.refuse(span, format!("cannot assign to `{name}`, which is imported"));
        }
    }

    /// The public names at a `ref`'s path, and the built-in module if that is all there is.
    fn offered(
        &mut self,
        file: &ParsedFile,
        reference: &Reference<'_>,
    ) -> (Rc<Exports>, Option<&'static str>) {
        let span = file.span(reference.path_node());
        let files = file.imported(span);
        let mut modules = reference.builtin_modules(&file.source);
        if reference.is_file_path() && !files.is_empty() {
            modules.clear();
        }
        let builtins = modules.iter().flat_map(|module| self.script.builtins.exports(module));
        let mut offered: Exports =
            builtins.map(|builtin| (builtin.name.to_owned(), Binding::Builtin(builtin))).collect();
        for &id in files.iter().filter(|&&id| id != file.source.id) {
            self.link(id);
            let Unit { module, ref exports, .. } = self.units[id.index()];
            offered.extend(exports.clone());
            let dependencies = &mut self.units[file.source.id.index()].dependencies;
            // The entry script is running already.
            if id != FileId::default() && dependencies.iter().all(|(known, _)| *known != module) {
                dependencies.push((module, span));
            }
        }
        let alone = modules.first().filter(|_| modules.len() == 1 && files.is_empty());
        (Rc::new(offered), alone.copied())
    }

    fn import(&mut self, index: usize, name: &str, binding: Binding, is_public: bool, span: Span) {
        let unit = &mut self.units[index];
        let binding = match binding {
            Binding::Variable(Variable { id, .. }) if self.script.volatile.contains(&id) => {
                let variable = self.script.program.add_variable(name, span);
                unit.copies.push(ImportCopy { variable, source: Source::Variable(id), is_public });
                Binding::Variable(Variable::constant(variable))
            }
            Binding::Variable(Variable { id, .. }) => Binding::Variable(Variable::constant(id)),
            other => other,
        };
        if is_public {
            unit.exports.insert(name.to_owned(), binding.clone());
        }
        unit.imported.insert(name.to_owned(), binding);
    }

    fn refuse(&mut self, span: Span, message: String) {
        self.script.diagnostics.push(Diagnostic::error(span, message));
    }
}

impl Lowering<'_> {
    fn unit(mut self, unit: Unit) {
        for (name, binding) in unit.imported.into_iter().chain(unit.own) {
            self.scopes.bind(&name, binding);
        }
        let statements = self.block(self.file.tree.root_node());

        let mut body = self.hoisted(&unit.variables);
        for (module, span) in unit.dependencies {
            body.push(Statement::evaluate(Expression::new(ExpressionKind::Load(module), span)));
        }
        for copy in unit.copies {
            if copy.is_public || self.mentioned.contains(&copy.variable) {
                self.copy(copy, &mut body);
            }
        }
        body.extend(self.closing(&unit.variables, statements));
        self.script.program.set_module_body(unit.module, body);
    }

    fn copy(&mut self, copy: ImportCopy, body: &mut Block) {
        let span = self.script.program.variables[copy.variable].span;
        let value = match copy.source {
            Source::Variable(original) => Expression::variable(original, span),
            Source::Builtin(module) => self.builtin_module(module, span),
            Source::Script(exports) => self.script_object(&exports, span),
        };
        body.push(Statement::declare(copy.variable, Some(value), span));
    }

    fn script_object(&mut self, exports: &Exports, span: Span) -> Expression {
        let mut object = self.library_call("script_object", Vec::new(), span);
        for (name, binding) in exports {
            let mut value = self.read_binding(binding, span);
            let mut step = "Building::with_constant";
            if value.as_variable().is_some_and(|id| self.script.volatile.contains(&id)) {
                let body = vec![Statement::new(StatementKind::Return(Some(value)), span)];
                value = self.script.program.define(Function { span, body, ..Function::default() });
                step = "Building::with_static_getter";
            }
            object =
                self.library_call(step, vec![object, Expression::key(name, span), value], span);
        }
        object
    }
}
