//! `run`, `func` and `local`, and returning from them.

use std::cell::Cell;
use std::collections::HashSet;
use std::mem;
use std::rc::Rc;

use tree_sitter::Node;

use super::lowering::{Checked, Lowering, Origin, Value};
use super::names::Symbol;
use super::statements::Enclosing;
use super::types::{Type, describe_call};
use crate::diagnostic::Diagnostic;
use crate::dialects::common::tree::{children, field, fields};
use crate::ir::{Block, Expression, Function, Statement, StatementKind, VariableId};
use crate::source::Span;

/// A function of the script's own.
#[derive(Debug)]
pub(super) struct Routine {
    pub variable: VariableId,
    pub parameters: Vec<Type>,
    /// The type of each argument after those, if it is variadic.
    pub rest: Option<Type>,
    pub optional: Vec<(String, Type)>,
    pub result: Type,
    /// Whether nothing else holds its result. That is known once its body has been checked.
    pub result_is_fresh: Cell<bool>,
}

/// What a name inside a function stands for. A variable and a local function may share a name.
#[derive(Debug)]
pub(super) enum Local {
    Variable(VariableId, Type),
    Function(Rc<Routine>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum FrameKind {
    /// The entry's `run`, whose result is printed.
    #[default]
    Run,
    Function,
    Local,
    Thread,
}

/// The function being lowered.
#[derive(Default)]
pub(super) struct Frame {
    pub kind: FrameKind,
    /// Its name in a trace.
    pub name: String,
    pub result: Type,
    /// The statements around the current one that a jump can aim at, innermost last.
    pub enclosing: Vec<Enclosing>,
    /// The parameter that brings each optional variable, under the span of the variable's name.
    pub optional: Vec<(Span, VariableId)>,
    /// Its own variables.
    pub variables: HashSet<VariableId>,
    returned: Vec<Origin>,
}

impl Frame {
    pub(super) fn new(kind: FrameKind, name: &str, result: Type) -> Self {
        Self { kind, name: name.to_owned(), result, ..Self::default() }
    }
}

/// The head of a function, with the nodes that name its parameters.
struct Head<'tree> {
    routine: Rc<Routine>,
    names: Vec<Node<'tree>>,
    optional_names: Vec<Node<'tree>>,
}

impl Lowering<'_> {
    /// `run name int { ... }`
    pub(super) fn run_declaration(&mut self, node: Node<'_>, block: &mut Block) -> Checked {
        let result = match (node.child_by_field_name("name"), node.child_by_field_name("result")) {
            (None, Some(word)) if !self.text(word).contains('.') => {
                self.type_named(self.text(word)).unwrap_or_default()
            }
            (Some(name), _) if self.type_named(self.text(name)).is_some() => {
                return self.refuse(name, "the name of `run` comes before its result type");
            }
            _ => self.result_type(node)?,
        };
        if self.unit.is_program() {
            self.startup.current = None;
            self.frame = Frame::new(FrameKind::Run, "run", result);
            block.extend(self.function_body(field(node, "body")));
        } else {
            // The `run` of an included file is checked, though nothing can call it.
            let head =
                self.head(node, ("run".to_owned(), self.span(node)), result, FrameKind::Local)?;
            self.startup.current = Some(head.routine.variable);
            self.define(node, &head, FrameKind::Local, block);
            if self.unit.is_entry() {
                self.export(head.routine.variable);
            }
        }
        Ok(())
    }

    /// `func name(int a b, str rest...) int { ... }`
    pub(super) fn function_declaration(&mut self, node: Node<'_>, block: &mut Block) -> Checked {
        let name_node = field(node, "name");
        let name = self.lowercase_name(name_node)?;
        let named = (name.to_owned(), self.span(name_node));
        let head = self.head(node, named, self.result_type(node)?, FrameKind::Function)?;
        let routine = &head.routine;

        let has_variadic = self.unit.names.functions(name).any(|other| other.rest.is_some())
            || self.builtins.has_variadic(name);
        let parameters = if routine.rest.is_some() { &[] } else { routine.parameters.as_slice() };
        if (routine.rest.is_some() && has_variadic) || self.resolve(name, parameters).is_some() {
            let call = describe_call(name, parameters);
            return self.refuse(name_node, format!("another function already answers to `{call}`"));
        }
        // Rust has no overloads, so a later one is named after its parameters too.
        if self.unit.names.functions(name).next().is_some() {
            let types = routine.parameters.iter().chain(&routine.rest);
            let suffix: String = types.map(|ty| format!("_{ty}").replace('.', "_")).collect();
            self.program.variables[routine.variable].name.push_str(&suffix);
        }

        self.declare(node, name_node, Symbol::Function(Rc::clone(routine)));
        self.startup.current = Some(routine.variable);
        self.define(node, &head, FrameKind::Function, block);
        Ok(())
    }

    /// `local name(int a) int { ... }`
    pub(super) fn local_declaration(&mut self, node: Node<'_>, block: &mut Block) -> Checked {
        let name_node = field(node, "name");
        let name = self.lowercase_name(name_node)?;
        if self.local_function(name).is_some() {
            return self.refuse(name_node, format!("there is already a local function `{name}`"));
        }
        let named = (name.to_owned(), self.span(name_node));
        let head = self.head(node, named, self.result_type(node)?, FrameKind::Local)?;
        if head.routine.rest.is_some() {
            return self.refuse(name_node, "a local function cannot be variadic");
        }
        self.scopes.bind(name, Local::Function(Rc::clone(&head.routine)));
        self.sightings.local_functions.insert(head.routine.variable);
        self.note_assignments_in(field(node, "body"));
        self.define(node, &head, FrameKind::Local, block);
        Ok(())
    }

    pub(super) fn local_function(&self, name: &str) -> Option<Rc<Routine>> {
        self.scopes.all(name).find_map(|(_, local)| match local {
            Local::Function(routine) => Some(Rc::clone(routine)),
            Local::Variable(..) => None,
        })
    }

    fn head<'tree>(
        &mut self,
        node: Node<'tree>,
        (name, span): (String, Span),
        result: Type,
        kind: FrameKind,
    ) -> Checked<Head<'tree>> {
        let (mut names, mut parameters, mut rest) = (Vec::new(), Vec::new(), None);
        for group in node.child_by_field_name("parameters").map(children).unwrap_or_default() {
            if rest.is_some() {
                return self.refuse(group, "a variadic parameter comes last");
            }
            let ty = self.written_type(field(group, "type"))?;
            names.extend(fields(group, "name"));
            parameters.resize(names.len(), ty);
            if group.child_by_field_name("variadic").is_some() {
                rest = parameters.pop();
            }
        }

        // Optional parameters are declared in the body, but a recursive call needs them all.
        let (mut optional_names, mut optional) = (Vec::new(), Vec::new());
        for statement in children(field(node, "body")) {
            if kind == FrameKind::Function && statement.child_by_field_name("optional").is_some() {
                let ty = self.written_type(field(statement, "type"))?;
                for name in fields(statement, "name") {
                    optional_names.push(name);
                    optional.push((self.text(name).to_owned(), ty.clone()));
                }
            }
        }

        let variable = self.program.add_variable(&name, span);
        let result_is_fresh = Cell::new(false);
        let routine = Routine { variable, parameters, rest, optional, result, result_is_fresh };
        Ok(Head { routine: Rc::new(routine), names, optional_names })
    }

    fn define(&mut self, node: Node<'_>, head: &Head<'_>, kind: FrameKind, block: &mut Block) {
        let routine = &head.routine;
        let name = node.child_by_field_name("name").map_or("run", |name| self.text(name));
        let traced_name = if kind == FrameKind::Local { &self.frame.name } else { name };
        let frame = Frame::new(kind, traced_name, routine.result.clone());
        let outer = mem::replace(&mut self.frame, frame);
        self.scopes.enter();

        let types = routine.parameters.iter().cloned().chain(routine.rest.clone().map(Type::array));
        let mut parameters = Vec::new();
        for (&name, ty) in head.names.iter().zip(types) {
            let parameter = self.declare_variable(name, &ty);
            self.sightings.shared.insert(parameter);
            parameters.push(parameter);
        }
        for (&node, (name, ty)) in head.optional_names.iter().zip(&routine.optional) {
            let span = self.span(node);
            let given =
                self.program.add_typed_variable(name, ty.representation().or_absent(), span);
            self.frame.optional.push((span, given));
            parameters.push(given);
        }
        let body = self.function_body(field(node, "body"));

        self.scopes.leave();
        let frame = mem::replace(&mut self.frame, outer);
        routine.result_is_fresh.set(frame.returned.iter().all(|origin| match origin {
            Origin::Fresh => true,
            Origin::Variable(own) => {
                frame.variables.contains(own) && !self.sightings.shared.contains(own)
            }
            Origin::Unknown => false,
        }));

        let span = self.span(node);
        let function = self.program.define(Function {
            name: Some(self.program.variables[routine.variable].name.clone()),
            span,
            parameters,
            declared_result: Some(routine.result.representation()),
            body,
            ..Function::default()
        });
        block.push(Statement::declare(routine.variable, Some(function), span));
    }

    fn function_body(&mut self, node: Node<'_>) -> Block {
        let body = self.block(node);
        let returns = children(node).last().is_some_and(|last| last.kind() == "return_statement");
        if self.frame.result != Type::Nothing && !returns {
            let span = self.span(node);
            let end = Span { start: span.end - 1, ..span };
            let message = format!("this function must end by returning {}", self.frame.result);
            self.diagnostics.push(Diagnostic::error(end, message));
        }
        body
    }

    pub(super) fn return_statement(&mut self, node: Node<'_>, block: &mut Block) -> Checked {
        let span = self.span(node);
        let result = self.frame.result.clone();
        let mut returned = match (node.child_by_field_name("value"), &result) {
            (None, Type::Nothing) => None,
            (None, _) => return self.refuse(node, format!("this function must return {result}")),
            (Some(value), Type::Nothing) => {
                return self
                    .refuse(value, "this function has no result type, so it returns no value");
            }
            (Some(node), _) => {
                let value = self.inspect(node)?;
                self.expect(&result, &value, node)?;
                if !matches!(value.origin, Origin::Variable(own) if self.frame.variables.contains(&own))
                {
                    self.share(&value);
                }
                self.frame.returned.push(value.origin);
                Some(value.code)
            }
        };
        if let Some(value) = returned.take_if(|_| self.frame.kind == FrameKind::Run) {
            block.push(Statement::evaluate(match result {
                // A handle has no form to show.
                Type::Handle => value,
                _ => self.call("print_result", vec![value], span),
            }));
        }
        block.push(Statement::new(StatementKind::Return(returned), span));
        Ok(())
    }

    /// A function without parameters that gives this value.
    pub(super) fn thunk(&mut self, name: Option<String>, value: Value) -> Expression {
        self.function_giving(name, Vec::new(), value)
    }

    /// A function of these parameters that gives this value.
    pub(super) fn function_giving(
        &mut self,
        name: Option<String>,
        parameters: Vec<VariableId>,
        value: Value,
    ) -> Expression {
        let span = value.code.span;
        let statement = match value.ty {
            Type::Nothing => Statement::evaluate(value.code),
            _ => Statement::new(StatementKind::Return(Some(value.code)), span),
        };
        let declared_result = Some(value.ty.representation());
        let body = vec![statement];
        let function =
            Function { name, span, parameters, declared_result, body, ..Function::default() };
        self.program.define(function)
    }
}
