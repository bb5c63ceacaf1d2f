//! `ref` statements, and the files and built-in modules that they name.

use std::path::{Path, PathBuf};

use tree_sitter::{Node, Tree};

use super::tree::{children, field};
use super::{DIALECT, builtins, literals};
use crate::library::Library;
use crate::source::{ImportRequest, ImportTarget, SearchPlace, SourceFile};

/// One `ref "path" items`.
pub(super) struct Reference<'a> {
    pub node: Node<'a>,
    pub path: String,
    pub is_public: bool,
}

/// What a `ref` brings into scope.
pub(super) enum Item<'a> {
    /// Every public name.
    All,
    /// `* as alias`
    Namespace { alias: Node<'a> },
    /// `name` or `name as alias`
    Name { name: Node<'a>, alias: Node<'a> },
}

/// The `ref` statements of a file. Wherever they stand, they take effect before its first line.
pub(super) fn references<'a>(tree: &'a Tree, source: &SourceFile) -> Vec<Reference<'a>> {
    let reference = |statement: Node<'a>| {
        let is_public = statement.kind() == "public_statement";
        let node = if is_public { children(statement).pop()? } else { statement };
        (node.kind() == "reference").then(|| {
            let path = literals::constant_text(source, field(node, "path")).unwrap_or_default();
            Reference { node, path, is_public }
        })
    };
    children(tree.root_node()).into_iter().filter_map(reference).collect()
}

pub(super) fn requests(tree: &Tree, source: &SourceFile) -> Vec<ImportRequest> {
    references(tree, source).iter().filter_map(|reference| reference.request(source)).collect()
}

impl<'a> Reference<'a> {
    pub(super) fn path_node(&self) -> Node<'a> {
        field(self.node, "path")
    }

    pub(super) fn items(&self) -> Vec<Item<'a>> {
        let nodes =
            match (self.node.child_by_field_name("list"), self.node.child_by_field_name("item")) {
                (Some(list), _) => children(list),
                (None, Some(item)) => vec![item],
                (None, None) => return vec![Item::All],
            };
        let item = |node: Node<'a>| {
            let name = field(node, "name");
            match (name.kind(), node.child_by_field_name("alias")) {
                ("wildcard", None) => Item::All,
                ("wildcard", Some(alias)) => Item::Namespace { alias },
                (_, alias) => Item::Name { name, alias: alias.unwrap_or(name) },
            }
        };
        nodes.into_iter().map(item).collect()
    }

    /// Whether the path leads to a file, rather than into a package.
    pub(super) fn is_file_path(&self) -> bool {
        self.path.starts_with("./")
            || self.path.starts_with("../")
            || Path::new(&self.path).is_absolute()
    }

    /// The built-in modules that it names. Inside a package's folder, `./script` may be one.
    pub(super) fn builtin_modules(&self, source: &SourceFile) -> Vec<&'static str> {
        let library = Library::of(DIALECT.name);
        let Some(script) = self.path.strip_prefix("./") else {
            return builtins::modules_at(library, &self.path);
        };
        let package = source.path.parent().and_then(Path::file_name).unwrap_or_default();
        builtins::modules_at(library, &format!("{}/{script}", package.to_string_lossy()))
    }

    /// Why the script is refused, if it is.
    pub(super) fn refusal(&self) -> Option<String> {
        let path = &self.path;
        if path.is_empty() {
            return Some("the path of a `ref` must be plain text, and not empty".to_owned());
        }
        let feature = builtins::unsupported_feature(path).filter(|_| path.contains(['/', '.']))?;
        Some(format!("{feature} are not supported: `{path}`"))
    }

    fn request(&self, source: &SourceFile) -> Option<ImportRequest> {
        if self.refusal().is_some() {
            return None;
        }
        let optional = !self.builtin_modules(source).is_empty();
        let has_extension = DIALECT.claims(Path::new(&self.path));
        let name = if has_extension { self.path.clone() } else { format!("{}.ox", self.path) };
        let file = ImportTarget::File(vec![PathBuf::from(name)]);
        let (target, search): (_, &[_]) = if self.is_file_path() {
            (file, &[SearchPlace::BesideImporter])
        } else if !self.path.contains('/') {
            (ImportTarget::Folder(PathBuf::from(&self.path)), &[SearchPlace::IncludeFolders])
        } else if optional {
            return None;
        } else {
            (file, &[SearchPlace::IncludeFolders])
        };
        Some(ImportRequest { span: source.span(self.path_node()), target, search, optional })
    }
}
