//! The state of the one pass that checks a script and builds its IR.

use std::collections::{HashMap, HashSet};
use std::mem;

use tree_sitter::Node;

use super::builtins::Builtins;
use super::constants::Startup;
use super::functions::{Frame, Local};
use super::names::Namespace;
use super::structs::Field;
use super::types::Type;
use crate::Options;
use crate::diagnostic::Diagnostic;
use crate::dialects::common::tree::{descendants, field};
use crate::dialects::common::{Scopes, Trivia};
use crate::ir::{self, Conventions, Expression, Literal, ModuleId, Program, VariableId};
use crate::library::Library;
use crate::source::{FileId, Span};
use crate::syntax::ParsedFile;

/// A result, or the reason why the statement or declaration at hand is refused.
pub(super) type Checked<T = ()> = Result<T, Diagnostic>;

/// A checked expression.
#[derive(Clone, Debug)]
pub(super) struct Value {
    pub code: Expression,
    pub ty: Type,
    /// What it comes to, where that follows from literals and constants alone.
    pub known: Option<Literal>,
    pub origin: Origin,
}

/// Who else may hold a value of a reference type. It decides whether `=` has to copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    /// Nobody holds it or any part of it.
    Fresh,
    /// It is this variable or a part of it.
    Variable(VariableId),
    Unknown,
}

impl Value {
    pub(super) fn new(code: Expression, ty: Type) -> Self {
        Self { code, ty, known: None, origin: Origin::Unknown }
    }

    pub(super) fn fresh(code: Expression, ty: Type) -> Self {
        Self { origin: Origin::Fresh, ..Self::new(code, ty) }
    }

    pub(super) fn literal(literal: Literal, span: Span) -> Self {
        let ty = match literal {
            Literal::Absent | Literal::Blank => Type::Nothing,
            Literal::Bool(_) => Type::Bool,
            Literal::Int(_) => Type::Int,
            Literal::Float(_) => Type::Float,
            Literal::Char(_) => Type::Char,
            Literal::Text(_) | Literal::Bytes(_) => Type::Str,
        };
        Self { known: Some(literal.clone()), ..Self::new(Expression::literal(literal, span), ty) }
    }

    pub(super) fn text(text: &str, span: Span) -> Self {
        Self::literal(Literal::Text(text.to_owned()), span)
    }

    pub(super) fn known_int(&self) -> Option<i64> {
        match self.known {
            Some(Literal::Int(number)) => Some(number),
            _ => None,
        }
    }

    /// Whether another holder could see a change that is made through this value.
    pub(super) fn may_be_shared(&self) -> bool {
        self.ty.is_reference() && self.origin != Origin::Fresh
    }
}

/// The file being lowered.
pub(super) struct Unit<'files> {
    pub file: &'files ParsedFile,
    pub module: ModuleId,
    pub trivia: Trivia<'files>,
    pub names: Namespace,
    /// The offset at which the latest block that opened with a colon ends.
    pub colon_end: usize,
    /// Whether its top level has anything to run.
    pub needs_loading: bool,
}

#[derive(Clone)]
pub(super) enum Progress {
    NotStarted,
    Started,
    Finished(Namespace),
}

/// What the script uses anywhere, for the features that cost something everywhere.
#[derive(Clone, Copy, Default)]
pub(super) struct Needs {
    /// It has a `go`.
    pub threads: bool,
    /// It may suspend or terminate a thread, so loops must look out for that.
    pub checkpoints: bool,
    /// It asks for a trace, so calls must be recorded.
    pub call_traces: bool,
    /// It asks for the trace of an error, so built-ins that can fail must be recorded too.
    pub error_traces: bool,
}

/// What has been seen of the variables so far.
#[derive(Default)]
pub(super) struct Sightings {
    pub mentioned: HashSet<VariableId>,
    pub assigned: HashSet<VariableId>,
    /// Those whose value, or a part of it, something else may hold too.
    pub shared: HashSet<VariableId>,
    /// Those that can change in the middle of an expression.
    pub unstable: HashSet<VariableId>,
    /// Those that are local functions, which may assign the variables around them.
    pub local_functions: HashSet<VariableId>,
}

pub(super) struct Lowering<'files> {
    files: &'files [ParsedFile],
    pub library: &'static Library,
    pub builtins: Builtins,
    pub needs: Needs,
    pub program: Program,
    pub diagnostics: Vec<Diagnostic>,
    /// How far each file has got.
    pub progress: Vec<Progress>,
    pub unit: Unit<'files>,
    pub frame: Frame,
    pub scopes: Scopes<Local>,
    /// The fields of each struct, under the struct's form in the IR.
    pub fields: HashMap<ir::Type, Vec<Field>>,
    /// The structs that start with a `char` somewhere in them.
    pub records_with_chars: HashSet<ir::RecordId>,
    pub sightings: Sightings,
    pub startup: Startup,
    /// The value of `IOTA`, while there is one.
    pub iota: Option<i64>,
}

/// Checks a script and turns it into the IR.
pub(super) fn lower(
    files: &[ParsedFile],
    _: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Program {
    let library = Library::of("gentee");
    let needs = Needs::of(files);
    let mut program = Program::new(Conventions {
        sends_functions: needs.threads,
        text_is_unicode: false,
        record_macro: Some("record"),
        ..Conventions::new(library)
    });
    let (builtins, fields) = Builtins::read(library, &files[0].embedding.host);
    let unit = Unit::new(&files[0], &mut program);
    let mut lowering = Lowering {
        files,
        library,
        builtins,
        needs,
        program,
        diagnostics: Vec::new(),
        progress: vec![Progress::NotStarted; files.len()],
        unit,
        frame: Frame::default(),
        scopes: Scopes::default(),
        fields,
        records_with_chars: HashSet::new(),
        sightings: Sightings::default(),
        startup: Startup::default(),
        iota: None,
    };
    lowering.progress[0] = Progress::Started;
    lowering.declarations();
    lowering.note_exports();
    lowering.drop_unused_constants();
    diagnostics.append(&mut lowering.diagnostics);
    lowering.program
}

impl<'files> Unit<'files> {
    fn new(file: &'files ParsedFile, program: &mut Program) -> Self {
        let source = &file.source;
        let name = source.path.file_stem().unwrap_or_default().to_string_lossy();
        Self {
            file,
            module: program.add_module(&name, source.id),
            trivia: Trivia::new(source.id, &source.text, file.tree.root_node()),
            names: Namespace::default(),
            colon_end: 0,
            needs_loading: false,
        }
    }

    pub(super) fn is_entry(&self) -> bool {
        self.file.source.id == FileId::default()
    }

    /// Whether its `run` is what the program does. A library's is one more export.
    pub(super) fn is_program(&self) -> bool {
        self.is_entry() && !self.file.embedding.is_library
    }
}

impl Needs {
    fn of(files: &[ParsedFile]) -> Self {
        let mut needs = Self::default();
        for file in files {
            for node in descendants(file.tree.root_node(), |_| true) {
                match node.kind() {
                    "go_expression" => needs.threads = true,
                    "call_expression" => match file.text(field(node, "function")) {
                        "suspend" | "terminate" => needs.checkpoints = true,
                        "Trace" => needs.call_traces = true,
                        "ErrTrace" => (needs.call_traces, needs.error_traces) = (true, true),
                        _ => {}
                    },
                    _ => {}
                }
            }
        }
        needs
    }
}

impl<'files> Lowering<'files> {
    /// Lowers another file in the middle of the current one. Gives its module if that must be loaded.
    pub(super) fn lower_included(&mut self, file: FileId) -> Option<ModuleId> {
        self.progress[file.index()] = Progress::Started;
        let unit = Unit::new(&self.files[file.index()], &mut self.program);
        let includer = mem::replace(&mut self.unit, unit);
        self.declarations();
        let unit = mem::replace(&mut self.unit, includer);
        self.progress[file.index()] = Progress::Finished(unit.names);
        self.unit.needs_loading |= unit.needs_loading;
        unit.needs_loading.then_some(unit.module)
    }

    pub(super) fn entry_name(&self) -> String {
        self.files[0].source.name()
    }

    pub(super) fn span(&self, node: Node<'_>) -> Span {
        self.unit.file.span(node)
    }

    pub(super) fn text(&self, node: Node<'_>) -> &'files str {
        self.unit.file.text(node)
    }

    pub(super) fn refuse<T>(&self, node: Node<'_>, message: impl Into<String>) -> Checked<T> {
        Err(Diagnostic::error(self.span(node), message))
    }

    /// Notes a refusal, so that checking can go on to find the next.
    pub(super) fn report(&mut self, outcome: Checked) {
        self.diagnostics.extend(outcome.err());
    }

    /// Adds a variable of a Gentee type.
    pub(super) fn add_variable(&mut self, name: &str, ty: &Type, span: Span) -> VariableId {
        self.program.add_typed_variable(name, ty.representation(), span)
    }

    /// Evaluates `value` into a temporary at the end of `block`, and gives a read of it.
    pub(super) fn bind(&mut self, name: &str, mut value: Value, block: &mut ir::Block) -> Value {
        if let ir::ExpressionKind::Block(statements, last) = &mut value.code.kind {
            block.append(statements);
            value.code = last.take();
        }
        let is_fixed = match value.code.kind {
            ir::ExpressionKind::Literal(_) => true,
            ir::ExpressionKind::Variable(own, _) => self.program.variables[own].is_temporary,
            _ => false,
        };
        if is_fixed {
            return value;
        }
        let code = self.program.bind(name, value.code, block);
        if let Some(temporary) = code.as_variable() {
            self.program.variables[temporary].declared_type = Some(value.ty.representation());
        }
        Value { code, ..value }
    }

    /// Like [`bind`](Self::bind), but leaves a variable as it is.
    pub(super) fn reusable(&mut self, name: &str, value: Value, block: &mut ir::Block) -> Value {
        if value.code.as_variable().is_some() { value } else { self.bind(name, value, block) }
    }

    /// Notes that something other than its variable may hold this value from now on.
    pub(super) fn share(&mut self, value: &Value) {
        if let (Origin::Variable(variable), true) = (value.origin, value.ty.is_reference()) {
            self.sightings.shared.insert(variable);
        }
    }
}
