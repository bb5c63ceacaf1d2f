//! OX: a dynamic language with function scope, classes, patterns and fibers.
//!
//! A file is lowered in two steps. `declarations` lists the names that a function declares, since
//! any of them may be used before its assignment; the other modules then turn the tree into IR.

mod assignments;
mod branches;
mod builtins;
mod call_stack;
mod calls;
mod chains;
mod classes;
mod collections;
mod declarations;
mod expressions;
mod functions;
mod host;
mod linking;
mod literals;
mod loadable;
mod manifest;
mod modules;
mod names;
mod operations;
mod packages;
mod patterns;
mod references;
mod reflection;
mod statements;
mod tree;

use std::collections::{HashMap, HashSet};

use tree_sitter::Node;

use self::builtins::Builtins;
use self::functions::Frame;
use self::linking::Gaps;
use self::names::Binding;
use self::operations::Operations;
use self::reflection::Reflection;
use super::Dialect;
use super::common::{Scopes, Trivia};
use crate::Options;
use crate::diagnostic::Diagnostic;
use crate::embedding::{Manners, Typing};
use crate::ir::visit::rewrite_blocks;
use crate::ir::{Conventions, Expression, Program, StatementKind, VariableId};
use crate::library::Library;
use crate::source::{FileId, Loading, Span};
use crate::syntax::{ParsedFile, grammars};

/// The OX front end.
pub static DIALECT: Dialect = Dialect {
    name: "ox",
    extensions: &["ox"],
    folder_layouts: &[],
    language: grammars::ox::language,
    highlights: grammars::ox::HIGHLIGHTS,
    imports: references::requests,
    loading: Loading {
        survives_missing_imports: true,
        package_of_loadable: Some(packages::package_of),
    },
    lower,
    manners: Manners {
        typing: Typing::Floats,
        casing: str::to_owned,
        dynamic_call: Some("Access::call"),
        has_native_modules: true,
        exported_kinds: &[],
    },
};

fn lower(files: &[ParsedFile], _: &Options, diagnostics: &mut Vec<Diagnostic>) -> Program {
    let library = Library::of(DIALECT.name);
    let conventions = Conventions {
        text_is_unicode: false,
        numbers_are_floats: true,
        typed_only: &["Map", "Dict", "Set", "StringBuilder", "Matched"],
        shrinking: &["List::pop", "List::remove_at", "List::remove_many"],
        is_special_key: |key| key.starts_with('$'),
        missing_method: Some(library.function("missing_method")),
        ..Conventions::new(library)
    };
    let mut script = Script {
        program: Program::new(conventions),
        diagnostics: Vec::new(),
        builtins: Builtins::new(library),
        operations: Operations::new(library),
        reflection: Reflection::of(files),
        private_names: HashMap::new(),
        volatile: HashSet::new(),
    };
    modules::lower_files(files, &mut script);
    strip_documentation_markers(&mut script.program);
    diagnostics.append(&mut script.diagnostics);
    script.program
}

/// Upstream's documentation tool reads comments whose lines start with `?`.
fn strip_documentation_markers(program: &mut Program) {
    for (_, function) in program.functions.iter_mut() {
        rewrite_blocks(&mut function.body, |block| {
            block.retain_mut(|statement| {
                let StatementKind::Comment(comment) = &mut statement.kind else { return true };
                if let Some(text) = comment.text.strip_prefix("? ") {
                    comment.text = text.to_owned();
                }
                comment.text != "?"
            });
        });
    }
}

/// What the files of a script share.
struct Script {
    program: Program,
    diagnostics: Vec<Diagnostic>,
    builtins: Builtins,
    operations: Operations,
    reflection: Reflection,
    /// The first file to use each `#name` as a property.
    private_names: HashMap<String, FileId>,
    /// The variables that a call may change, because an inner function assigns to `@name`.
    volatile: HashSet<VariableId>,
}

/// Lowers one file.
struct Lowering<'a> {
    script: &'a mut Script,
    file: &'a ParsedFile,
    trivia: Trivia<'a>,
    scopes: Scopes<Binding>,
    /// The function that is being lowered.
    frame: Frame,
    /// What `this` means here, and whether anything has used it.
    receiver: Option<(VariableId, bool)>,
    /// The variables that have been read by name.
    mentioned: HashSet<VariableId>,
    /// Why the file may have imported names that we cannot see.
    gaps: Gaps,
}

impl<'a> Lowering<'a> {
    fn span(&self, node: Node<'_>) -> Span {
        self.file.span(node)
    }

    fn text(&self, node: Node<'_>) -> &'a str {
        self.file.text(node)
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.script.diagnostics.push(diagnostic);
    }

    /// Refuses the script, and gives a stand-in so that the lowering can go on.
    fn refuse(&mut self, node: Node<'_>, message: impl Into<String>) -> Expression {
        let span = self.span(node);
        self.report(Diagnostic::error(span, message));
        Expression::absent(span)
    }

    /// Calls the library function with this Rust path.
    fn library_call(&self, path: &str, operands: Vec<Expression>, span: Span) -> Expression {
        Expression::operation(self.script.operations.library.function(path), operands, span)
    }
}
