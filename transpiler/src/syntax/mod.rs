//! Parsing: from a file's text to a tree-sitter tree, and from a broken tree to diagnostics.

#[cfg(test)]
mod corpus;
mod errors;
mod nesting;
mod parsing;
mod printing;
mod walking;

/// The generated parsers: `grammars::DIALECT::language` and `grammars::DIALECT::HIGHLIGHTS`.
pub mod grammars {
    include!(concat!(env!("OUT_DIR"), "/grammars.rs"));
}

use std::sync::Arc;

pub use parsing::parse;
pub use printing::print_tree;
use tree_sitter::{Node, Tree};
pub use walking::descendants;

use crate::source::{FileId, Origin, SourceFile, Span};

/// A file with its tree. A lowering is only given trees that have no syntax error.
#[derive(Debug)]
pub struct ParsedFile {
    /// The file.
    pub source: Arc<SourceFile>,
    /// Its syntax tree.
    pub tree: Tree,
    /// What each of its import requests led to, in the order of the requests.
    pub imports: Vec<Import>,
    /// Where it came from.
    pub origin: Origin,
    /// The Rust around the script, which all its files share.
    pub(crate) embedding: std::rc::Rc<crate::embedding::Embedding>,
}

/// The files that one import request led to.
#[derive(Clone, Debug, Default, Hash)]
pub struct Import {
    /// The request's span.
    pub span: Span,
    /// The scripts: one file, or a package's.
    pub files: Vec<FileId>,
    /// The modules of the prelude.
    pub builtins: Vec<&'static str>,
    /// The native modules, for which the prelude has no counterpart.
    pub natives: Vec<String>,
    /// Whether some of it is missing or broken, which has been reported.
    pub is_incomplete: bool,
}

impl ParsedFile {
    /// The span of a node of this file's tree.
    pub fn span(&self, node: Node<'_>) -> Span {
        self.source.span(node)
    }

    /// The text of a node of this file's tree.
    pub fn text(&self, node: Node<'_>) -> &str {
        self.source.text_of(node)
    }

    /// The files found for the requests that were made with `span`.
    pub fn imported(&self, span: Span) -> Vec<FileId> {
        let imports = self.imports.iter().filter(|import| import.span == span);
        imports.flat_map(|import| import.files.iter().copied()).collect()
    }
}
