//! Beize: a dynamically typed language with block scope, closures, classes and lazy `async`.

mod assignments;
mod builtins;
mod chains;
mod classes;
mod expressions;
mod functions;
mod literals;
mod members;
mod modules;
mod names;
mod operations;
mod statements;
mod survey;

use tree_sitter::Node;

use self::functions::Context;
use self::modules::Exports;
use self::names::Names;
use self::operations::Operations;
use self::survey::Survey;
use super::Dialect;
use super::common::Trivia;
use super::common::members::missing_members;
use crate::Options;
use crate::diagnostic::Diagnostic;
use crate::embedding::{Manners, Typing};
use crate::ir::{Conventions, Expression, Program};
use crate::library::Library;
use crate::source::{Loading, Span};
use crate::syntax::{ParsedFile, grammars};

pub(super) static DIALECT: Dialect = Dialect {
    name: "beize",
    extensions: &["beize", "fbs"],
    folder_layouts: &[],
    language: grammars::beize::language,
    highlights: grammars::beize::HIGHLIGHTS,
    imports: modules::imports,
    loading: Loading::NAMED_IMPORTS,
    lower,
    manners: Manners {
        typing: Typing::Floats,
        casing: heck::ToLowerCamelCase::to_lower_camel_case,
        dynamic_call: Some("Operators::call"),
        has_native_modules: false,
        exported_kinds: &["function", "object", "class"],
    },
};

fn lower(files: &[ParsedFile], options: &Options, diagnostics: &mut Vec<Diagnostic>) -> Program {
    let library = Library::of(DIALECT.name);
    let loop_function = Some((library.function("List::for_each"), library.function("List::items")));
    let mut program = Program::new(Conventions {
        loop_function,
        numbers_are_floats: true,
        empty_is_false: true,
        typed_only: &["Map", "Pending"],
        shrinking: &["List::pop", "List::remove_all", "List::remove_each", "List::remove_same"],
        is_special_key: |key| key.starts_with("__"),
        missing_method: Some(library.function("missing_method")),
        ..Conventions::new(library)
    });
    let operations = Operations::new(library);
    let modules = modules::declare_all(files, &mut program);
    let survey = Survey::of(files);
    for file in files {
        let lowering = Lowering {
            file,
            options,
            library,
            operations: &operations,
            modules: &modules,
            survey: &survey,
            program: &mut program,
            diagnostics,
            trivia: Trivia::new(file.source.id, &file.source.text, file.tree.root_node()),
            names: Names::default(),
            context: Context::top_level(file.source.id.index() == 0),
            enclosing: Vec::new(),
        };
        lowering.module();
    }
    diagnostics.extend(missing_members(&program, |ty, name| members::lack(library, ty, name)));
    modules::define_values(&modules, library, &mut program);
    program
}

/// Lowers one file.
struct Lowering<'a> {
    file: &'a ParsedFile,
    options: &'a Options,
    library: &'static Library,
    operations: &'a Operations,
    /// The top level of each file, indexed by the file's id.
    modules: &'a [Exports<'a>],
    survey: &'a Survey<'a>,
    program: &'a mut Program,
    diagnostics: &'a mut Vec<Diagnostic>,
    trivia: Trivia<'a>,
    names: Names,
    /// The function that is being lowered.
    context: Context,
    /// The functions around it, outermost first.
    enclosing: Vec<Context>,
}

impl<'a> Lowering<'a> {
    fn span(&self, node: Node<'_>) -> Span {
        self.file.span(node)
    }

    fn text(&self, node: Node<'_>) -> &'a str {
        self.file.text(node)
    }

    /// A call of one function of the prelude.
    fn library_call(&self, name: &str, operands: Vec<Expression>, span: Span) -> Expression {
        Expression::operation(self.library.function(name), operands, span)
    }

    fn refuse(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(span, message).with_help(help));
    }
}
