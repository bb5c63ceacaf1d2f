//! The scripts that `--load` compiles in.
//!
//! For `OX.script` such a file is a module like any other. For `OX.file` its top level is a
//! function, with new variables in each run. One more module tells the prelude of them all.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use super::expressions::Purpose;
use super::functions::Frame;
use super::linking::Unit;
use super::modules::load;
use super::statements::{evaluate, hoist};
use super::{Lowering, Script};
use crate::diagnostic::Diagnostic;
use crate::ir::{Block, Expression, Function, ModuleId, Statement, StatementKind};
use crate::source::{FileId, Span};
use crate::syntax::ParsedFile;

#[derive(Default)]
pub(super) struct Loadables {
    /// The modules that hold a file as a function.
    functions: HashSet<ModuleId>,
    ways: BTreeMap<FileId, Ways>,
}

/// The functions by which `OX.file` and `OX.script` run one file.
#[derive(Default)]
struct Ways {
    file: Option<Expression>,
    script: Option<Expression>,
}

impl Loadables {
    /// Decides on each file's forms, and adds a second unit for a file that has both.
    pub(super) fn plan(files: &[ParsedFile], units: &mut Vec<Unit>, script: &mut Script) -> Self {
        let (runs_files, runs_scripts) =
            (script.reflection.uses("file"), script.reflection.uses("script"));
        let imported: HashSet<FileId> = files.iter().flat_map(imports_of).collect();
        let mut loadables = Self::default();
        for file in files.iter().filter(|file| file.origin.is_loadable) {
            let id = file.source.id;
            if !runs_files && !runs_scripts {
                let message =
                    "`--load` has no effect, as the program uses neither `OX.file` nor `OX.script`";
                script.diagnostics.push(Diagnostic::warning(Span::default(), message));
                break;
            }
            loadables.ways.insert(id, Ways::default());
            if runs_files && (runs_scripts || imported.contains(&id)) {
                let unit = Unit::declare(file, script);
                loadables.functions.insert(unit.module);
                units.push(unit);
            } else if runs_files {
                loadables.functions.insert(units[id.index()].module);
            }
        }
        loadables
    }

    /// Lowers any unit, in the form that it was planned to have.
    pub(super) fn lower(&mut self, unit: &Unit, lowering: &mut Lowering<'_>) {
        match self.ways.get_mut(&unit.file) {
            Some(ways) if self.functions.contains(&unit.module) => {
                ways.file = Some(lowering.file_function(unit))
            }
            Some(ways) if lowering.script.reflection.uses("script") => {
                lowering.module(unit);
                ways.script = Some(lowering.script_function(unit));
            }
            _ => lowering.module(unit),
        }
    }

    /// Makes the program begin by telling the prelude of its loadable scripts.
    pub(super) fn register(self, files: &[ParsedFile], script: &mut Script) {
        if self.ways.is_empty() {
            return;
        }
        let start = Span::default();
        let of_program = reachable(files, FileId::default());
        let mut body = Block::new();
        let mut call = |path: &str, operands| {
            let function = script.operations.library.function(path);
            evaluate(Expression::operation(function, operands, start), &mut body);
        };
        let path_text = |path: &Path| Expression::text(path.to_string_lossy(), start);
        let fingerprint = |id: FileId| {
            Expression::text(format!("{:016x}", files[id.index()].origin.fingerprint), start)
        };
        for (id, ways) in self.ways {
            let origin = &files[id.index()].origin;
            let path = || path_text(&origin.path);
            let [file, script] =
                [ways.file, ways.script].map(|way| way.unwrap_or(Expression::absent(start)));
            call("lang::add_script", vec![path(), fingerprint(id), file, script]);
            for &import in
                reachable(files, id).difference(&of_program).filter(|&&import| import != id)
            {
                let relative = relative_path(&origin.path, &files[import.index()].origin.path);
                call("lang::add_import", vec![path(), path_text(&relative), fingerprint(import)]);
            }
            if let Some(package) = &origin.package {
                call("lang::add_to_package", vec![path(), Expression::text(package, start)]);
            }
        }
        let program = &mut script.program;
        let module = program.add_module("loadable_scripts", FileId::default());
        program.set_module_body(module, body);
        let entry = program.modules.values().next().expect("the entry is a module").body;
        let entry = &mut program.functions[entry].body;
        let is_hoisted =
            |statement: &&Statement| matches!(statement.kind, StatementKind::Let(_, None));
        entry.insert(entry.iter().take_while(is_hoisted).count(), load(module, start));
    }
}

fn imports_of(file: &ParsedFile) -> impl Iterator<Item = FileId> {
    file.imports.iter().flat_map(|import| import.files.iter().copied())
}

/// A file and all that it imports, at any remove.
fn reachable(files: &[ParsedFile], start: FileId) -> BTreeSet<FileId> {
    let (mut reached, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(id) = pending.pop() {
        if reached.insert(id) {
            pending.extend(imports_of(&files[id.index()]));
        }
    }
    reached
}

/// The way from the folder of the file `from` to `to`.
fn relative_path(from: &Path, to: &Path) -> PathBuf {
    let climbs = from.ancestors().skip(1).enumerate();
    let mut ways = climbs.filter_map(|(count, folder)| {
        Some(Path::new(&"../".repeat(count)).join(to.strip_prefix(folder).ok()?))
    });
    ways.next().unwrap_or_else(|| to.to_owned())
}

impl Lowering<'_> {
    /// Makes the file a function that gives its last value, and puts its public names on `this`.
    fn file_function(&mut self, unit: &Unit) -> Expression {
        let root = self.file.tree.root_node();
        let span = Span::new(unit.file, 0..0);
        self.frame = Frame::loaded_file();
        let mut statements = Block::new();
        let value = hoist(self.block_value(root, Purpose::Value), &mut statements);
        let value_span = value.span;
        statements.push(Statement::new(StatementKind::Return(Some(value)), value_span));

        let mut body = self.opening(unit);
        let receiver =
            (!unit.exports.is_empty()).then(|| self.script.program.add_variable("this", span));
        for (this, (name, binding)) in receiver.iter().cycle().zip(&unit.exports) {
            let value = self.read_binding(binding, span);
            evaluate(
                self.with_current_value(Expression::variable(*this, span), name, value),
                &mut body,
            );
        }
        let statements = self.closing(&unit.variables, statements);
        body.extend(self.in_stack_entry(root, statements));

        let program = &mut self.script.program;
        let (name, arguments) = (Some("top_level".to_owned()), self.frame.arguments);
        let function = program.define(Function {
            name,
            span,
            receiver,
            arguments,
            body,
            ..Function::default()
        });
        let variable = program.add_variable("top_level", span);
        program
            .set_module_body(unit.module, vec![Statement::declare(variable, Some(function), span)]);
        Expression::variable(variable, span).after(vec![load(unit.module, span)])
    }

    /// A function that runs the module, unless it has run, and gives its script object.
    fn script_function(&mut self, unit: &Unit) -> Expression {
        let span = Span::default();
        let object = self.script_object(&unit.exports, span);
        let body = vec![
            load(unit.module, span),
            Statement::new(StatementKind::Return(Some(object)), span),
        ];
        self.script.program.define(Function { span, body, ..Function::default() })
    }
}
