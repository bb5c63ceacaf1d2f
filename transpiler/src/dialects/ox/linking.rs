//! Links the files of a script: what each declares, exports and imports.

use std::collections::HashMap;
use std::rc::Rc;

use tree_sitter::Node;

use super::declarations::{self, Kind};
use super::names::{Binding, Exports, Variable};
use super::references::{Item, Reference, references};
use super::{Lowering, Script};
use crate::diagnostic::Diagnostic;
use crate::ir::{Expression, ModuleId, VariableId};
use crate::source::{FileId, Span};
use crate::syntax::{Import, ParsedFile};

/// A file whose top-level names are known.
pub(super) struct Unit {
    pub file: FileId,
    pub module: ModuleId,
    pub variables: Vec<Variable>,
    /// What its top level declares.
    pub own: Exports,
    pub imported: Exports,
    pub exports: Exports,
    /// The files to run first, with the `ref` that names each.
    pub dependencies: Vec<(ModuleId, Span)>,
    /// The imports that need a variable in this file.
    pub copies: Vec<ImportCopy>,
    pub gaps: Gaps,
    /// The gaps that its `public ref`s pass on.
    exported_gaps: Gaps,
    is_linked: bool,
}

pub(super) struct ImportCopy {
    pub variable: VariableId,
    pub source: Source,
    pub is_public: bool,
}

pub(super) enum Source {
    /// An exported variable that may change later. An import keeps the value that it found.
    Variable(VariableId),
    /// The script object of a file or a package.
    Script(Rc<Exports>),
    /// The script object of one built-in module.
    Builtin(&'static str),
}

/// The imports whose public names are not known.
#[derive(Clone, Default)]
pub(super) struct Gaps {
    /// Whether one is missing or broken, so that the script is refused anyway.
    has_missing: bool,
    natives: Vec<String>,
}

impl Gaps {
    fn is_empty(&self) -> bool {
        !self.has_missing && self.natives.is_empty()
    }

    fn add(&mut self, other: &Self) {
        self.has_missing |= other.has_missing;
        self.natives.extend(other.natives.iter().cloned());
        self.natives.sort();
        self.natives.dedup();
    }
}

impl Unit {
    /// Gives a file a new module, and new variables for what its top level declares.
    pub(super) fn declare(file: &ParsedFile, script: &mut Script) -> Self {
        let name = file.source.path.file_stem().unwrap_or_default().to_string_lossy();
        let mut unit = Self {
            file: file.source.id,
            module: script.program.add_module(&name, file.source.id),
            variables: Vec::new(),
            own: Exports::new(),
            imported: Exports::new(),
            exports: Exports::new(),
            dependencies: Vec::new(),
            copies: Vec::new(),
            gaps: Gaps::default(),
            exported_gaps: Gaps::default(),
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
}

/// Resolves the `ref`s of all units. The first are those that a `ref` finds, by their files' ids.
pub(super) fn link(files: &[ParsedFile], units: &mut [Unit], script: &mut Script) {
    let mut linker = Linker { files, script, units };
    for index in 0..linker.units.len() {
        linker.link(index);
    }
}

struct Linker<'a> {
    files: &'a [ParsedFile],
    script: &'a mut Script,
    units: &'a mut [Unit],
}

/// What lies at the path of a `ref`.
struct Offer {
    names: Rc<Exports>,
    /// The built-in module, if that is all there is.
    builtin: Option<&'static str>,
    gaps: Gaps,
}

impl Linker<'_> {
    /// In a cycle, a file offers only what it has linked so far.
    fn link(&mut self, index: usize) {
        if std::mem::replace(&mut self.units[index].is_linked, true) {
            return;
        }
        let file = &self.files[self.units[index].file.index()];
        let mut named = HashMap::new();
        for reference in references(&file.tree, &file.source) {
            let span = file.span(reference.path_node());
            if let Some(import) = file.imports.iter().find(|import| import.span == span) {
                let offer = self.offer(index, import);
                self.link_reference(index, &reference, &offer, &mut named);
            } else {
                self.refuse(
                    span,
                    "the path of a `ref` must be plain text, and not empty".to_owned(),
                );
            }
        }
    }

    /// `named` holds the names that the file imports one by one, which `*` does not replace.
    fn link_reference(
        &mut self,
        index: usize,
        reference: &Reference<'_>,
        offer: &Offer,
        named: &mut HashMap<String, String>,
    ) {
        let file = &self.files[self.units[index].file.index()];
        let span = file.span(reference.path_node());
        self.units[index].gaps.add(&offer.gaps);
        if reference.is_public {
            self.units[index].exported_gaps.add(&offer.gaps);
        }
        for item in reference.items() {
            let (alias, binding) = match item {
                Item::All => {
                    for (name, binding) in offer.names.iter() {
                        if !named.contains_key(name) && !self.units[index].own.contains_key(name) {
                            self.import(index, name, binding.clone(), reference.is_public, span);
                        }
                    }
                    continue;
                }
                Item::Namespace { alias } => {
                    let variable = self.script.program.add_variable(file.text(alias), span);
                    let source = offer
                        .builtin
                        .map_or(Source::Script(Rc::clone(&offer.names)), Source::Builtin);
                    let is_public = reference.is_public;
                    self.units[index].copies.push(ImportCopy { variable, source, is_public });
                    (alias, Binding::Namespace(variable, Rc::clone(&offer.names)))
                }
                Item::Name { name, alias } => {
                    let Some(binding) = offer.names.get(file.text(name)) else {
                        if offer.gaps.is_empty() {
                            let (path, missing) = (&reference.path, file.text(name));
                            self.refuse(
                                file.span(name),
                                format!("`{path}` has no public `{missing}`"),
                            );
                        }
                        continue;
                    };
                    (alias, binding.clone())
                }
            };
            self.check_alias(index, alias, reference, named);
            self.import(index, file.text(alias), binding, reference.is_public, span);
        }
    }

    fn check_alias(
        &mut self,
        index: usize,
        alias: Node<'_>,
        reference: &Reference<'_>,
        named: &mut HashMap<String, String>,
    ) {
        let file = &self.files[self.units[index].file.index()];
        let name = file.text(alias);
        if let Some(path) = named.insert(name.to_owned(), reference.path.clone()) {
            self.refuse(file.span(alias), format!("`{name}` is already imported from `{path}`"));
        }
        if let Some(Binding::Variable(own)) = self.units[index].own.get(name) {
            let span = self.script.program.variables[own.id].span;
            self.refuse(span, format!("cannot assign to `{name}`, which is imported"));
        }
    }

    fn offer(&mut self, index: usize, import: &Import) -> Offer {
        let Import { span, ref files, ref builtins, ref natives, is_incomplete } = *import;
        let (supplied, natives) = super::host::stand_ins(&self.files[0].embedding.host, natives);
        for native in &natives {
            let message = format!("native modules are not supported: `{native}.oxn`");
            let warning = Diagnostic::warning(span, message);
            self.script
                .diagnostics
                .push(warning.with_help("each of its names throws if it is reached"));
        }
        let mut gaps = Gaps { has_missing: is_incomplete, natives };
        let exports = builtins.iter().flat_map(|module| self.script.builtins.exports(module));
        let mut names: Exports =
            exports.map(|builtin| (builtin.name.to_owned(), Binding::Builtin(builtin))).collect();
        names.extend(supplied);
        let own = self.units[index].file;
        for &id in files.iter().filter(|&&id| id != own) {
            self.link(id.index());
            let Unit { module, ref exports, ref exported_gaps, .. } = self.units[id.index()];
            names.extend(exports.clone());
            gaps.add(exported_gaps);
            let dependencies = &mut self.units[index].dependencies;
            // The entry script is running already.
            if id != FileId::default() && dependencies.iter().all(|(known, _)| *known != module) {
                dependencies.push((module, span));
            }
        }
        let builtin = builtins
            .first()
            .copied()
            .filter(|_| builtins.len() == 1 && files.is_empty() && import.natives.is_empty());
        Offer { names: Rc::new(names), builtin, gaps }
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
    /// Reads a name that nothing declares, if an import that we cannot see into may have it.
    pub(super) fn name_in_gap(&mut self, name: &str, span: Span) -> Option<Expression> {
        if self.gaps.has_missing {
            return Some(Expression::absent(span));
        }
        let natives = self.gaps.natives.iter().map(|native| format!("{native}.oxn"));
        let natives = natives.reduce(|all, next| format!("{all} or {next}"))?;
        let message = format!("`{name}` is not defined, unless by {natives}");
        let help = "native modules are not supported, so reaching it throws a `TypeError`";
        self.report(Diagnostic::warning(span, message).with_help(help));
        let operands = vec![Expression::text(name, span), Expression::text(natives, span)];
        Some(self.library_call("native_name", operands, span))
    }
}
