//! `include` and `import`.

use std::path::PathBuf;

use tree_sitter::{Node, Tree};

use super::literals::constant_text;
use super::lowering::{Checked, Lowering, Progress};
use crate::dialects::common::tree::{children, field, fields};
use crate::ir::{Block, Expression, ExpressionKind, Statement, VariableId};
use crate::source::{ImportRequest, ImportTarget, SearchPlace, SourceFile};

/// The files that a file includes or imports.
pub(super) fn requests(tree: &Tree, source: &SourceFile) -> Vec<ImportRequest> {
    let declarations = children(tree.root_node()).into_iter();
    let paths = declarations.flat_map(|declaration| fields(declaration, "path"));
    paths
        .filter_map(|path| {
            let name = expand_environment(&constant_text(path, source)?);
            Some(ImportRequest {
                span: source.span(path),
                target: ImportTarget::File(vec![PathBuf::from(name)]),
                search: &[SearchPlace::BesideImporter, SearchPlace::IncludeFolders],
                optional: false,
            })
        })
        .collect()
}

/// Replaces each `$NAME` and `${NAME}` by that environment variable, or by nothing if it is unset.
fn expand_environment(path: &str) -> String {
    let mut pieces = path.split('$');
    let mut expanded = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let braced = piece.strip_prefix('{').and_then(|piece| piece.split_once('}'));
        let (name, rest) = braced.unwrap_or_else(|| {
            let end = piece.find(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
            piece.split_at(end.unwrap_or(piece.len()))
        });
        match name {
            "" => expanded.push('$'),
            _ => expanded.push_str(&std::env::var(name).unwrap_or_default()),
        }
        expanded.push_str(rest);
    }
    expanded
}

impl Lowering<'_> {
    /// Offers a library's callers what an importer would get.
    pub(super) fn note_exports(&mut self) {
        if !self.unit.is_program() {
            Vec::from_iter(self.unit.names.public())
                .into_iter()
                .for_each(|variable| self.export(variable));
        }
    }

    pub(super) fn export(&mut self, variable: VariableId) {
        // The constants that it needs are computed at the start, as those of `run` are.
        self.startup.current = None;
        self.startup.mention(variable);
        let name = self.program.variables[variable].name.clone();
        self.program.boundary.public.push((name, variable));
    }

    /// `include { "a.g" }` or `import { "a.g" }`
    pub(super) fn include(&mut self, node: Node<'_>, block: &mut Block) -> Checked {
        let is_import = field(node, "keyword").kind() == "import";
        for path in fields(node, "path") {
            let span = self.span(path);
            let Some(&file) = self.unit.file.imported(span).first() else {
                return self.refuse(path, "the path of an included file must be a plain string");
            };
            if let Progress::NotStarted = self.progress[file.index()]
                && let Some(module) = self.lower_included(file)
            {
                block
                    .push(Statement::evaluate(Expression::new(ExpressionKind::Load(module), span)));
            }
            let Progress::Finished(names) = &self.progress[file.index()] else {
                return self.refuse(path, "this file includes itself, directly or through others");
            };
            if let Some(name) = self.unit.names.adopt(names, is_import).first() {
                return self.refuse(path, format!("this file declares `{name}` a second time"));
            }
        }
        Ok(())
    }
}
