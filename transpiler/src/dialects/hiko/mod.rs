//! Hiko: the statement language of a draft, with `goto`, catch clauses and checked errors.
//!
//! The lowering is one walk. It leaves jumps as `Label` and `Goto` for the shared pass, and notes
//! where errors arise and go, so that `checking` can say afterwards which calls are left unguarded.

mod annotations;
mod arguments;
mod assignments;
mod branches;
mod calls;
mod catching;
mod checking;
mod expressions;
mod families;
mod function_values;
mod functions;
mod host;
mod jumps;
mod literals;
mod loops;
mod names;
mod native_types;
mod numbers;
mod operations;
mod statements;
mod switches;

use std::collections::HashMap;

use tree_sitter::Node;

use self::arguments::Expansion;
use self::checking::{ErrorFlow, Sink};
use self::families::Families;
use self::functions::{Frame, FrameKind};
use self::names::Names;
use super::Dialect;
use super::common::Trivia;
use crate::Options;
use crate::diagnostic::Diagnostic;
use crate::embedding::{Manners, Typing};
use crate::ir::{Conventions, Expression, LabelId, Program, Statement, StatementKind};
use crate::library::Library;
use crate::source::{FileId, Loading, Span};
use crate::syntax::{ParsedFile, grammars};

/// The Hiko front end.
pub static DIALECT: Dialect = Dialect {
    name: "hiko",
    extensions: &["hkm"],
    folder_layouts: &[],
    language: grammars::hiko::language,
    highlights: grammars::hiko::HIGHLIGHTS,
    imports: |_, _| Vec::new(),
    loading: Loading::NAMED_IMPORTS,
    lower,
    manners: Manners {
        typing: Typing::Integers,
        casing: str::to_owned,
        dynamic_call: Some("value::try_call"),
        has_native_modules: false,
        exported_kinds: &["function_declaration"],
    },
};

fn lower(files: &[ParsedFile], _: &Options, diagnostics: &mut Vec<Diagnostic>) -> Program {
    let (file, library) = (&files[0], Library::of(DIALECT.name));
    let root = file.tree.root_node();
    let mut flow = ErrorFlow::default();
    let mut lowering = Lowering {
        file,
        library,
        program: Program::new(Conventions::new(library)),
        trivia: Trivia::new(FileId::default(), &file.source.text, root),
        names: Names::default(),
        families: Families::of(file, diagnostics),
        frame: Frame::new(FrameKind::TopLevel, flow.sink()),
        flow,
        labels: HashMap::new(),
        tasks: HashMap::new(),
        expansion: Expansion::default(),
        diagnostics,
    };
    let module = lowering.program.add_module("main", FileId::default());
    let body = lowering.top_level(root);
    lowering.program.set_module_body(module, body);
    lowering.diagnostics.extend(lowering.flow.unguarded_errors());
    lowering.program
}

struct Lowering<'a> {
    file: &'a ParsedFile,
    library: &'static Library,
    program: Program,
    diagnostics: &'a mut Vec<Diagnostic>,
    trivia: Trivia<'a>,
    names: Names<'a>,
    families: Families<'a>,
    flow: ErrorFlow<'a>,
    /// The function that is being lowered.
    frame: Frame<'a>,
    /// The label of each `label` and `case_label` node that has been asked for.
    labels: HashMap<Node<'a>, LabelId>,
    /// What each `task` node can throw.
    tasks: HashMap<Node<'a>, Sink>,
    expansion: Expansion<'a>,
}

impl<'a> Lowering<'a> {
    fn span(&self, node: Node<'_>) -> Span {
        self.file.span(node)
    }

    fn text(&self, node: Node<'_>) -> &'a str {
        self.file.text(node)
    }

    fn statement_at(&self, node: Node<'_>, kind: StatementKind) -> Statement {
        Statement::new(kind, self.span(node))
    }

    /// Refuses the script, and gives a stand-in so that the lowering can go on.
    fn refuse(
        &mut self,
        node: Node<'_>,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Expression {
        let span = self.span(node);
        self.diagnostics.push(Diagnostic::error(span, message).with_help(help));
        Expression::absent(span)
    }

    /// Refuses a part of the draft that lies outside this dialect.
    fn unsupported(&mut self, node: Node<'_>, what: &str, help: &str) -> Expression {
        self.refuse(node, format!("{what} are not supported"), help)
    }

    /// Applies the first of these library functions that fits the operands.
    fn library_call(
        &self,
        paths: &[&str],
        operands: Vec<Expression>,
        node: Node<'_>,
    ) -> Expression {
        Expression::operation(self.library.operation(paths), operands, self.span(node))
    }
}
