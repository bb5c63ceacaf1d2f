//! Imports, and what one file can see of another.

use std::collections::BTreeMap;
use std::path::PathBuf;

use tree_sitter::{Node, Tree};

use super::builtins::library_modules;
use super::functions::arity;
use super::lowering::Lowering;
use super::names::Binding;
use super::tree::declared_names;
use crate::diagnostic::Diagnostic;
use crate::dialects::common::tree::{children, descendants, field};
use crate::ir::{Expression, ExpressionKind, ModuleId, Program, Statement};
use crate::source::{FileId, ImportRequest, ImportTarget, SearchPlace, SourceFile, Span};
use crate::syntax::ParsedFile;

/// The top-level names of a file. They are made before any file is lowered, since imports may
/// form a cycle.
pub(super) struct ScriptModule<'script> {
    pub id: ModuleId,
    pub is_imported: bool,
    /// Each is a `Binding::Upcoming`.
    pub variables: BTreeMap<&'script str, Binding>,
    /// Each is a `Binding::Function`, for the last function of its name.
    pub functions: BTreeMap<&'script str, Binding>,
}

impl<'script> ScriptModule<'script> {
    pub(super) fn declare(
        file: &'script ParsedFile,
        files: &[ParsedFile],
        program: &mut Program,
    ) -> Self {
        let (root, source) = (file.tree.root_node(), &file.source);
        let stem = source.path.file_stem().unwrap_or_default().to_string_lossy();
        let mut imports = files.iter().flat_map(|file| &file.imports);
        let mut module = Self {
            id: program.add_module(&stem, source.id),
            is_imported: imports.any(|import| import.files.contains(&source.id)),
            variables: BTreeMap::new(),
            functions: BTreeMap::new(),
        };
        for identifier in declared_names(root) {
            let name = file.text(identifier);
            let variable = || Binding::Upcoming(program.add_variable(name, file.span(identifier)));
            module.variables.entry(name).or_insert_with(variable);
        }
        module.variables.remove("_");
        let functions = children(root).into_iter().rev();
        for function in functions.filter(|item| item.kind() == "function_declaration") {
            let (name, span) =
                (file.text(field(function, "name")), file.span(field(function, "name")));
            let binding = || Binding::Function(program.add_variable(name, span), arity(function));
            module.functions.entry(name).or_insert_with(binding);
        }
        module
    }
}

/// The files that a file's imports name.
pub(super) fn requests(tree: &Tree, source: &SourceFile) -> Vec<ImportRequest> {
    let paths = descendants(tree.root_node(), |_| true).filter(|node| node.kind() == "module_path");
    let request = |path: Node<'_>| {
        let segments = segments(path, source);
        let file = PathBuf::from_iter(&segments).with_extension("wby");
        library_path(&segments).is_none().then(|| ImportRequest {
            span: source.span(path),
            target: ImportTarget::File(vec![file]),
            search: &[SearchPlace::BesideEntry, SearchPlace::IncludeFolders],
            optional: false,
        })
    };
    paths.filter_map(request).collect()
}

fn segments<'text>(path: Node<'_>, source: &'text SourceFile) -> Vec<&'text str> {
    children(path).into_iter().map(|segment| source.text_of(segment)).collect()
}

/// The usual spelling of a path that points into the library.
fn library_path(segments: &[&str]) -> Option<String> {
    match segments {
        ["std", _, ..] => Some(segments.join(".")),
        ["ex" | "ext", "MarkDownIt" | "ShowDown" | "Showdown"] => Some("ext.markdownit".into()),
        ["ex" | "ext", rest @ ..] if !rest.is_empty() => Some(format!("ext.{}", rest.join("."))),
        _ => None,
    }
}

impl Lowering<'_, '_> {
    /// Binds the alias of an import.
    pub(super) fn bind_import(&mut self, import: Node<'_>) {
        let path = field(import, "path");
        let binding = match library_path(&segments(path, &self.file.source)) {
            Some(name) => self.library_module(&name, path),
            None => self.imported_file(import).map_or(Binding::Refused, Binding::Module),
        };
        self.scopes.bind(self.text(field(import, "alias")), binding);
    }

    fn library_module(&mut self, name: &str, path: Node<'_>) -> Binding {
        let stand_in = self.file.embedding.host.stand_in(name).filter(|_| name.starts_with("ext."));
        if let Some(module) = stand_in {
            return Binding::Host(module.signature());
        }
        let modules = library_modules(self.library);
        if let Some(module) = modules.get(name) {
            let is_admitted = self.admit_module(name, path);
            return if is_admitted { Binding::Library(module) } else { Binding::Refused };
        }
        let known = Vec::from_iter(modules).join(", ");
        let message = format!("the module `{name}` is not supported");
        let diagnostic = Diagnostic::error(self.span(path), message);
        self.report(diagnostic.with_help(format!("the library has {known}")));
        Binding::Refused
    }

    fn imported_file(&self, import: Node<'_>) -> Option<FileId> {
        self.file.imported(self.span(field(import, "path"))).first().copied()
    }

    /// Runs the top level of an imported file. A module of the library needs nothing.
    pub(super) fn load(&self, import: Node<'_>) -> Option<Statement> {
        let load = ExpressionKind::Load(self.modules[self.imported_file(import)?.index()].id);
        Some(Statement::evaluate(Expression::new(load, self.span(import))))
    }

    /// What `alias.name` stands for, when the alias is that of `file`.
    pub(super) fn export(&mut self, file: FileId, name: &str, access: Node<'_>) -> Binding {
        let module = &self.modules[file.index()];
        if let Some(binding) = module.variables.get(name).or(module.functions.get(name)) {
            return *binding;
        }
        let module = &self.program.modules[module.id].name;
        self.refuse(access, format!("the module `{module}` declares no `{name}`"));
        Binding::Refused
    }

    /// A module used as a value is a map of its members as they are now.
    pub(super) fn module_as_map(&self, file: FileId, span: Span) -> Expression {
        let module = &self.modules[file.index()];
        let members = BTreeMap::from_iter(module.functions.iter().chain(&module.variables));
        let mut members: Vec<_> = (members.into_iter())
            .filter_map(|(name, binding)| match *binding {
                Binding::Upcoming(variable) | Binding::Function(variable, _) => {
                    Some((name.to_string(), variable))
                }
                _ => None,
            })
            .collect();
        members.sort_by_key(|(_, variable)| self.program.variables[*variable].span);
        let entries = members
            .into_iter()
            .map(|(name, variable)| (name, Expression::variable(variable, span)));
        Expression::new(ExpressionKind::Object(entries.collect(), None), span)
    }
}
