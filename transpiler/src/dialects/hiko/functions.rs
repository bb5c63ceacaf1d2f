//! Functions, generators and tasks.

use std::rc::Rc;

use tree_sitter::Node;

use super::Lowering;
use super::annotations::Annotation;
use super::checking::{Handling, Sink};
use super::jumps::Jumps;
use super::names::{Binding, Meaning};
use crate::dialects::common::tree::{children, descendants, field, has_field};
use crate::ir::{
    Block, Expression, ExpressionKind, Function, Statement, StatementKind, VariableId,
};

const LITERALS: [&str; 4] = ["number", "string", "character", "boolean"];

/// What a caller needs to know of a declared function.
pub(super) struct Header<'a> {
    pub name: String,
    pub variable: VariableId,
    pub parameters: Vec<Parameter<'a>>,
    /// For a generator, the type of what it yields.
    pub result: Option<Annotation>,
    pub is_generator: bool,
    pub returns_value: bool,
    /// What its body can throw. For a generator, that is when it is asked for a value.
    pub errors: Sink,
}

#[derive(Clone, Copy)]
pub(super) struct Parameter<'a> {
    pub name: Node<'a>,
    pub variable: VariableId,
    pub annotation: Option<Annotation>,
    pub default: Option<Node<'a>>,
}

impl Header<'_> {
    pub(super) fn has_defaults(&self) -> bool {
        self.parameters.iter().any(|parameter| parameter.default.is_some())
    }
}

pub(super) enum FrameKind<'a> {
    TopLevel,
    Function(Rc<Header<'a>>),
    Task,
}

/// The state of the function that is being lowered.
pub(super) struct Frame<'a> {
    kind: FrameKind<'a>,
    pub is_in_named_function: bool,
    pub handling: Handling,
    /// In a catch clause, its error and which ones that can be.
    pub current_error: Option<(VariableId, Sink)>,
    pub jumps: Jumps<'a>,
}

impl<'a> Frame<'a> {
    pub(super) fn new(kind: FrameKind<'a>, errors: Sink) -> Self {
        Self {
            is_in_named_function: matches!(kind, FrameKind::Function(_)),
            kind,
            handling: Handling { sink: errors, is_guarded: false, is_condition: false },
            current_error: None,
            jumps: Jumps::default(),
        }
    }
}

/// The nodes of a body, without those of the functions and tasks in it.
pub(super) fn own_nodes(body: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    descendants(body, |node| !matches!(node.kind(), "function_declaration" | "task"))
}

impl<'a> Lowering<'a> {
    /// The top-level statements, and then the call of `main`.
    pub(super) fn top_level(&mut self, root: Node<'a>) -> Block {
        self.declare_globals(root);
        self.note_case_gotos(root);
        let mut body = self.statements_of(root);
        self.check_skipped_declarations();
        if let Some(Binding { meaning: Meaning::Function(main), .. }) =
            self.find_name("main").cloned()
            && !self.file.embedding.is_library
        {
            let is_main = |node: &Node<'_>| {
                node.kind() == "function_declaration" && self.text(field(*node, "name")) == "main"
            };
            let node = children(root).into_iter().find(is_main).unwrap_or(root);
            if !main.parameters.is_empty() || main.is_generator {
                self.refuse(
                    node,
                    "`main` must be a plain function without parameters",
                    "give it another name",
                );
            }
            let call = self.direct_call(&main, Vec::new(), node);
            body.push(Statement::evaluate(if main.returns_value {
                self.library_call(&["set_exit_status"], vec![call], node)
            } else {
                call
            }));
        }
        self.hoist_globals(body)
    }

    /// Binds a function's name, which is all that its callers need.
    pub(super) fn declare_function(&mut self, node: Node<'a>) {
        let (name, body) = (field(node, "name"), field(node, "body"));
        if let Some(template) = node.child_by_field_name("template") {
            self.unsupported(
                template,
                "templates",
                "a parameter without an annotation takes any value",
            );
        }
        let parameter = |parameter: Node<'a>| {
            let name = field(parameter, "name");
            Parameter {
                name,
                variable: self.program.add_variable(self.text(name), self.span(name)),
                annotation: self.annotation(parameter, "type"),
                default: parameter.child_by_field_name("default"),
            }
        };
        let header = Header {
            parameters: children(field(node, "parameters")).into_iter().map(parameter).collect(),
            name: self.text(name).to_owned(),
            variable: self.program.add_variable(self.text(name), self.span(name)),
            result: self.annotation(node, "result"),
            is_generator: own_nodes(body).any(|inner| inner.kind() == "yield_statement"),
            returns_value: own_nodes(body)
                .any(|inner| inner.kind() == "return_statement" && has_field(inner, "value")),
            errors: self.flow.sink(),
        };
        let binding =
            Binding { variable: header.variable, meaning: Meaning::Function(Rc::new(header)) };
        if is_top_level(node) {
            self.bind(name, binding)
        } else {
            self.bind_skippable(name, binding)
        }
    }

    pub(super) fn function_declaration(&mut self, node: Node<'a>) -> Block {
        if !is_top_level(node) {
            self.declare_function(node);
        }
        // A second function of one name has been refused already, and the first is left out.
        let (span, name) = (self.span(node), field(node, "name"));
        let Some(header) = self
            .function_named(name)
            .filter(|header| self.program.variables[header.variable].span == self.span(name))
        else {
            return Block::new();
        };
        let mut body = self.scoped(node, |this| this.function_body(node, &header));
        let mut declared_result = None;
        if header.is_generator {
            let steps = self.program.define(Function { span, body, ..Function::default() });
            body = vec![self.statement_at(
                node,
                StatementKind::Return(Some(self.library_call(&["generator"], vec![steps], node))),
            )];
        } else if is_top_level(node) {
            // Callers check the arguments, and an inner function may have to be a dynamic value.
            declared_result = header.result.and_then(Annotation::ty);
            for &Parameter { variable, annotation, .. } in &header.parameters {
                self.program.variables[variable].declared_type =
                    annotation.and_then(Annotation::ty);
            }
        }
        let parameters = header.parameters.iter().map(|parameter| parameter.variable).collect();
        let function = self.program.define(Function {
            name: Some(header.name.clone()),
            span,
            parameters,
            declared_result,
            body,
            ..Function::default()
        });
        if is_top_level(node) {
            return vec![Statement::declare(header.variable, Some(function), span)];
        }
        vec![
            Statement::declare(header.variable, None, span),
            Statement::assign(header.variable, function, span),
        ]
    }

    fn function_body(&mut self, node: Node<'a>, header: &Rc<Header<'a>>) -> Block {
        for &Parameter { name, variable, annotation, default } in &header.parameters {
            // A default is lowered only where it is needed, but a literal is the same everywhere.
            if let Some(literal) = default.filter(|node| LITERALS.contains(&node.kind())) {
                self.expression_of(literal, annotation);
            }
            let meaning = Meaning::Variable { is_mutable: true, annotation, errors: None };
            self.bind(name, Binding { variable, meaning });
        }
        let body = field(node, "body");
        let mut block = self.in_frame(
            Frame::new(FrameKind::Function(Rc::clone(header)), header.errors),
            body,
            |this| this.block(body),
        );
        if !header.is_generator && header.result.is_some_and(|result| result != Annotation::Void) {
            let closing = body.child(body.child_count() - 1).unwrap_or(body);
            let name = Expression::text(&header.name, self.span(closing));
            block.push(Statement::evaluate(self.library_call(
                &["trap_missing_result"],
                vec![name],
                closing,
            )));
        }
        block
    }

    pub(super) fn in_frame<R>(
        &mut self,
        mut frame: Frame<'a>,
        body: Node<'a>,
        lower: impl FnOnce(&mut Self) -> R,
    ) -> R {
        frame.is_in_named_function |= self.frame.is_in_named_function;
        let outer = std::mem::replace(&mut self.frame, frame);
        self.note_case_gotos(body);
        let result = lower(self);
        self.check_skipped_declarations();
        self.frame = outer;
        result
    }

    pub(super) fn return_statement(&mut self, node: Node<'a>) -> Statement {
        let source = node.child_by_field_name("value");
        let result = match &self.frame.kind {
            FrameKind::Function(header) if header.is_generator => Some(Annotation::Void),
            FrameKind::Function(header) => header.result,
            FrameKind::Task => None,
            FrameKind::TopLevel => {
                return Statement::evaluate(self.refuse(
                    node,
                    "`return` is outside a function",
                    "put the code in `fn main()`",
                ));
            }
        };
        let value = match (source, result) {
            (Some(source), Some(Annotation::Void)) => Some(self.refuse(
                source,
                "a generator or a `void` function cannot return a value",
                "write `return` alone",
            )),
            (Some(source), _) => Some(self.expression_of(source, result)),
            (None, None | Some(Annotation::Void)) => None,
            (None, Some(result)) => Some(self.refuse(
                node,
                format!("this function must return `{}`", result.name()),
                "give a value",
            )),
        };
        self.statement_at(node, StatementKind::Return(value))
    }

    pub(super) fn yield_statement(&mut self, node: Node<'a>) -> Statement {
        let FrameKind::Function(header) = &self.frame.kind else {
            return Statement::evaluate(self.refuse(
                node,
                "`yield` is not directly in a function",
                "move it into a function, which makes that a generator",
            ));
        };
        let value = self.expression_of(field(node, "value"), header.result);
        Statement::evaluate(self.library_call(&["yield_value"], vec![value], node))
    }

    /// `async f(x)`, whose arguments are evaluated at once, and `async { }`.
    pub(super) fn task(&mut self, node: Node<'a>) -> Expression {
        let (span, work, errors) = (self.span(node), field(node, "body"), self.flow.sink());
        self.tasks.insert(node, errors);
        let mut prologue = Block::new();
        let mut arguments =
            if work.kind() == "call" { self.arguments(work, &mut prologue) } else { Vec::new() };
        for (_, value) in arguments
            .iter_mut()
            .filter(|(_, value)| !matches!(value.kind, ExpressionKind::Literal(_)))
        {
            *value = self.program.bind("argument", value.take(), &mut prologue);
        }
        let body = self.in_frame(Frame::new(FrameKind::Task, errors), work, |this| {
            if work.kind() == "block" {
                return this.task_block(work);
            }
            this.frame.handling = Handling::guarded(errors);
            let result = if work.kind() == "call" {
                this.call_with(work, arguments)
            } else {
                this.expression(work)
            };
            vec![this.statement_at(work, StatementKind::Return(Some(result)))]
        });
        let body = self.program.define(Function { span, body, ..Function::default() });
        self.library_call(&["spawn"], vec![body], node).after(prologue)
    }

    /// A task's block, whose last expression is its result.
    fn task_block(&mut self, node: Node<'a>) -> Block {
        let mut block = self.block(node);
        if children(node).last().is_some_and(|last| last.kind() == "expression_statement")
            && let Some(last) = block.iter_mut().rfind(|statement| !statement.is_trivia())
            && let StatementKind::Expression(value) = &mut last.kind
        {
            last.kind = StatementKind::Return(Some(value.take()));
        }
        block
    }
}

fn is_top_level(node: Node<'_>) -> bool {
    node.parent().is_some_and(|parent| parent.kind() == "source_file")
}
