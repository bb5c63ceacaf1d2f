//! Declaring and resolving names.
//!
//! Beize looks a name up when it is evaluated. Straight-line code therefore sees only what has
//! been declared so far, while a function also sees what its surroundings declare after it.

use std::collections::{HashMap, HashSet};

use tree_sitter::Node;

use super::Lowering;
use super::modules::imported_file;
use crate::diagnostic::Diagnostic;
use crate::dialects::common::Scopes;
use crate::dialects::common::tree::{children, descendants, field};
use crate::ir::{Block, Expression, Program, Statement, VariableId};
use crate::source::{FileId, Span};
use crate::syntax::ParsedFile;

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Binding {
    Variable(VariableId),
    /// The alias of an `import`.
    Module(FileId),
}

/// How surely a declaration runs, given that its scope does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Position {
    /// It is a statement of the scope itself.
    Statement,
    /// It starts a `for` that is a statement of the scope.
    LoopHeader,
    /// It is part of a larger statement or expression.
    Nested,
}

/// How far the lowering has come with a name of an open scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Progress {
    Ahead,
    /// Inside the declaration's value, whose functions are taken to run before it is bound.
    Initializing,
    Declared(Position),
}

/// One name of one scope.
#[derive(Clone, Copy, Debug)]
struct Entry {
    binding: Binding,
    /// How many functions surround the scope.
    function_depth: usize,
}

/// The names in scope.
#[derive(Default)]
pub(super) struct Names {
    scopes: Scopes<Entry>,
    progress: HashMap<VariableId, Progress>,
    /// The variables that have no `Let` at their declaration, and need one atop their scope.
    hoisted: HashSet<VariableId>,
    used: HashSet<VariableId>,
}

/// Makes a binding for each name that `statements` declare in their own scope.
pub(super) fn declared_names<'a>(
    statements: &[Node<'a>],
    file: &'a ParsedFile,
    program: &mut Program,
) -> Vec<(&'a str, Binding)> {
    let shares_scope = |node: Node<'_>| !matches!(node.kind(), "block" | "function");
    let mut seen = HashSet::new();
    let mut names = Vec::new();
    for node in statements.iter().flat_map(|&statement| descendants(statement, shares_scope)) {
        let (declared, module) = match (node.kind(), node.child_by_field_name("alias")) {
            ("declaration", _) => (vec![field(node, "name")], None),
            ("import_statement", Some(alias)) => (vec![alias], imported_file(node, file)),
            ("import_statement", None) => (children(field(node, "names")), None),
            _ => continue,
        };
        for name in declared.into_iter().filter(|&name| seen.insert(file.text(name))) {
            let binding = match module {
                Some(module) => Binding::Module(module),
                None => Binding::Variable(program.add_variable(file.text(name), file.span(name))),
            };
            names.push((file.text(name), binding));
        }
    }
    names
}

impl<'a> Lowering<'a> {
    /// Lowers a scope that declares `names`, with a `Let` in front for each hoisted variable.
    pub(super) fn scope(
        &mut self,
        names: &[(&str, Binding)],
        lower: impl FnOnce(&mut Self, &mut Block),
    ) -> Block {
        self.names.scopes.enter();
        for &(name, binding) in names {
            self.names.scopes.bind(name, Entry { binding, function_depth: self.enclosing.len() });
        }
        let mut body = Block::new();
        lower(self, &mut body);
        self.names.scopes.leave();
        let hoisted = names.iter().filter_map(|(_, binding)| match *binding {
            Binding::Variable(variable) if self.names.hoisted.contains(&variable) => {
                Some(Statement::declare(variable, None, self.program.variables[variable].span))
            }
            _ => None,
        });
        hoisted.chain(body).collect()
    }

    /// Makes the variable for a parameter or a caught value, which needs no declaration.
    pub(super) fn bound_variable(&mut self, name: Node<'_>) -> VariableId {
        let variable = self.program.add_variable(self.text(name), self.span(name));
        self.names.progress.insert(variable, Progress::Declared(Position::Statement));
        variable
    }

    pub(super) fn is_used(&self, variable: VariableId) -> bool {
        self.names.used.contains(&variable)
    }

    /// What a name means here, unless it is the library's or nobody's.
    pub(super) fn resolve(&mut self, name: &str) -> Option<Binding> {
        let progress = |entry: &Entry| match entry.binding {
            Binding::Variable(variable) => self.progress(variable),
            Binding::Module(_) => Progress::Declared(Position::Statement),
        };
        let entries = || self.names.scopes.all(name).map(|(_, entry)| entry);
        let is_captured = |entry: &Entry| entry.function_depth < self.enclosing.len();
        let visible = entries().find(|entry| match progress(entry) {
            Progress::Declared(_) => true,
            Progress::Ahead => is_captured(entry),
            Progress::Initializing => false,
        });
        let entry = *visible.or_else(|| entries().find(|entry| is_captured(entry)))?;
        let is_early = !matches!(progress(&entry), Progress::Declared(_));
        if let Binding::Variable(variable) = entry.binding {
            self.names.used.insert(variable);
            if is_early {
                self.names.hoisted.insert(variable);
            }
        }
        Some(entry.binding)
    }

    fn progress(&self, variable: VariableId) -> Progress {
        self.names.progress.get(&variable).copied().unwrap_or(Progress::Ahead)
    }

    /// The binding that the innermost scope has for a name that it declares.
    pub(super) fn own_binding(&self, name: &str) -> Option<Binding> {
        self.names.scopes.find_innermost(name).map(|entry| entry.binding)
    }

    /// Lowers `name := value` into `block`, and gives a read of the variable.
    pub(super) fn declaration(
        &mut self,
        node: Node<'a>,
        position: Position,
        block: &mut Block,
    ) -> Expression {
        let (name, value) = (field(node, "name"), field(node, "value"));
        let (name, span) = (self.text(name), self.span(name));
        if let Some(Binding::Variable(variable)) = self.own_binding(name)
            && self.progress(variable) == Progress::Ahead
            && !matches!(value.kind(), "function" | "object" | "class")
        {
            self.names.progress.insert(variable, Progress::Initializing);
        }
        let value = match value.kind() {
            "function" => self.function(value, Some(name.to_owned()), None),
            "class" => self.class(value, Some(name), block),
            _ => self.expression(value),
        };
        self.declare(name, span, value, position, block)
    }

    /// Binds a name that the innermost scope declares, and gives a read of it.
    pub(super) fn declare(
        &mut self,
        name: &str,
        span: Span,
        value: Expression,
        position: Position,
        block: &mut Block,
    ) -> Expression {
        let Some(Binding::Variable(variable)) = self.own_binding(name) else {
            self.refuse_taken_name(name, span);
            return value;
        };
        let statement = match self.progress(variable) {
            Progress::Declared(Position::Statement) if position == Position::Statement => {
                block.push(Statement::evaluate(value));
                Statement::evaluate(self.redeclared(name, span))
            }
            Progress::Declared(_) => Statement::assign(variable, value, span),
            Progress::Ahead | Progress::Initializing => {
                self.names.progress.insert(variable, Progress::Declared(position));
                if position == Position::Nested || self.names.hoisted.contains(&variable) {
                    self.names.hoisted.insert(variable);
                    Statement::assign(variable, value, span)
                } else {
                    Statement::declare(variable, Some(value), span)
                }
            }
        };
        block.push(statement);
        Expression::variable(variable, span)
    }

    pub(super) fn refuse_taken_name(&mut self, name: &str, span: Span) {
        let message = format!("`{name}` names an imported module and something else");
        self.refuse(span, message, "rename one of them");
    }

    /// Warns of a name that nothing declares, and gives the expression that throws for it.
    pub(super) fn undefined(&mut self, name: &str, span: Span) -> Expression {
        let message = format!("`{name}` is not declared here, so reaching this throws");
        let help = format!("check the spelling, or declare it first with `{name} := ...`");
        self.diagnostics.push(Diagnostic::warning(span, message).with_help(help));
        self.library_call("undefined_variable", vec![Expression::text(name, span)], span)
    }

    fn redeclared(&mut self, name: &str, span: Span) -> Expression {
        let message =
            format!("`{name}` is already declared in this block, so reaching this throws");
        let help = "assign to it with `=`";
        self.diagnostics.push(Diagnostic::warning(span, message).with_help(help));
        self.library_call("redeclared_variable", vec![Expression::text(name, span)], span)
    }
}
