//! Functions and lambdas, with their parameters, `this`, `argv` and `$N`.

use std::mem;

use tree_sitter::Node;

use super::names::{Binding, Variable};
use super::statements::evaluate;
use super::tree::{self, field};
use super::{Lowering, declarations};
use crate::ir::{
    Block, Expression, ExpressionKind, Function, LabelId, Literal, Statement, StatementKind, Try,
    VariableId,
};
use crate::source::{FileId, Span};

/// The names of `$0`, `$1` and so on. A later argument is read from `argv`.
const ARGUMENT_NAMES: &[&str] = &["first", "second", "third", "fourth"];

/// What keeps a lambda from being lowered in place.
const NEEDING_A_FRAME: &[&str] =
    &["argv", "assignment", "return_statement", "break_statement", "continue_statement"];

/// The state of one function while it is lowered.
#[derive(Default)]
pub(super) struct Frame {
    pub is_top_level: bool,
    /// The loops that enclose the current statement, innermost last.
    pub loops: Vec<LabelId>,
    declares_parameters: bool,
    /// The parameters that `$N` has called for so far.
    numbered: Vec<VariableId>,
    pub arguments: Option<VariableId>,
    /// The line that `OX.stack` has been told of, inside a call.
    pub noted_line: Option<u32>,
    /// The one argument of a lambda that is being lowered in place.
    subject: Option<Expression>,
}

impl Frame {
    pub(super) fn top_level() -> Self {
        Self { is_top_level: true, ..Self::default() }
    }

    /// The top level of a file that `OX.file` runs, which has arguments but no parameters.
    pub(super) fn loaded_file() -> Self {
        Self { declares_parameters: true, ..Self::default() }
    }
}

impl<'a> Lowering<'a> {
    /// A function that takes `this` from its surroundings.
    pub(super) fn function(&mut self, node: Node<'a>, name: Option<String>) -> Expression {
        let function = self.lower_function(node);
        self.script.program.define(Function { name, ..function })
    }

    /// A function with a `this` of its own.
    pub(super) fn method(&mut self, node: Node<'a>, name: Option<String>) -> Expression {
        let this = self.script.program.add_variable("this", self.span(node));
        let outer = self.receiver.replace((this, false));
        let function = self.lower_function(node);
        let own = mem::replace(&mut self.receiver, outer);
        let receiver = own.filter(|&(_, is_used)| is_used).map(|(this, _)| this);
        self.script.program.define(Function { name, receiver, ..function })
    }

    /// Applies `(… $ …)` to one argument, in place where that means the same as a call.
    pub(super) fn apply_lambda(&mut self, node: Node<'a>, argument: Expression) -> Expression {
        let mut prologue = Vec::new();
        let subject = self.stable("subject", argument, &[], &mut prologue);
        if tree::contains(node, NEEDING_A_FRAME) {
            let lambda = self.function(node, None);
            let call = self.script.operations.call(lambda, vec![subject], self.span(node));
            return call.after(prologue);
        }
        let outer = self.frame.subject.replace(subject);
        let variables = self.enter_scope(None, tree::inner(node));
        prologue.extend(self.hoisted(&variables));
        let value = self.expression(node);
        self.scopes.leave();
        self.frame.subject = outer;
        value.after(prologue)
    }

    fn body(&mut self, function: Node<'a>, block: &mut Block) {
        let body = body_of(function);
        if body.kind() == "block" {
            block.extend(self.block(body));
        } else {
            let value = self.expression(body);
            block.push(Statement::new(StatementKind::Return(Some(value)), self.span(body)));
        }
    }

    fn lower_function(&mut self, node: Node<'a>) -> Function {
        let parameters = node.child_by_field_name("parameters");
        let items = parameters.map(|list| self.pattern_items(list)).unwrap_or_default();
        let frame = Frame { declares_parameters: !items.is_empty(), ..Frame::default() };
        let outer = mem::replace(&mut self.frame, frame);
        let variables = self.enter_scope(parameters, body_of(node));

        let mut function = Function { span: self.span(node), ..Function::default() };
        let mut statements = Vec::new();
        for item in items {
            let parameter = self.parameter(item, &function, &mut statements);
            match item.kind() {
                "rest_pattern" => function.rest = Some(parameter),
                _ => function.parameters.push(parameter),
            }
        }
        self.body(node, &mut statements);

        let mut locals = variables.clone();
        locals.retain(|variable| function.bindings().all(|bound| bound != variable.id));
        function.body = self.hoisted(&locals);
        let statements = self.closing(&variables, statements);
        function.body.extend(self.in_stack_entry(node, statements));
        self.scopes.leave();

        let frame = mem::replace(&mut self.frame, outer);
        if let [only] = frame.numbered[..] {
            "it".clone_into(&mut self.script.program.variables[only].name);
        }
        function.parameters.extend(frame.numbered);
        function.arguments = frame.arguments;
        function
    }

    /// The variable that receives an argument. A default or a pattern is applied in `prologue`.
    fn parameter(
        &mut self,
        item: Node<'a>,
        function: &Function,
        prologue: &mut Block,
    ) -> VariableId {
        let span = self.span(item);
        let target = field(item, "target");
        let name = match target.kind() {
            "identifier" => self.text(target),
            "array_pattern" => "items",
            "object_pattern" => "object",
            _ => {
                self.refuse(target, "a parameter must be a name or a pattern");
                return self.script.program.add_temporary("argument", span);
            }
        };
        let is_numbered = declarations::argument_position(name).is_some();
        if target.kind() == "identifier"
            && item.child_by_field_name("default").is_none()
            && !self.refuse_keyword(target)
            && let Some(Binding::Variable(Variable { id, .. })) = self.binding(target)
            && function.bindings().all(|bound| bound != id)
        {
            return id;
        }
        let parameter = self.script.program.add_variable(name, span);
        if !is_numbered {
            self.bind_item(item, Expression::variable(parameter, span), prologue);
        }
        parameter
    }

    /// Makes `statements` close the `#name` variables on every way out, the latest first.
    pub(super) fn closing(&self, variables: &[Variable], statements: Block) -> Block {
        let mut finally = Vec::new();
        for variable in variables.iter().rev().filter(|variable| variable.closes) {
            let span = self.script.program.variables[variable.id].span;
            let value = Expression::variable(variable.id, span);
            evaluate(self.library_call("Access::close", vec![value], span), &mut finally);
        }
        let Some(span) = finally.first().map(|statement| statement.span) else { return statements };
        let attempt = Try { body: statements, catch: None, finally: Some(finally) };
        vec![Statement::new(StatementKind::Try(attempt), span)]
    }

    pub(super) fn this(&mut self, node: Node<'a>) -> Expression {
        let Some((this, _)) = self.receiver else {
            return self.refuse(node, "`this` is allowed only in a class or an object's function");
        };
        self.receiver = Some((this, true));
        Expression::variable(this, self.span(node))
    }

    /// `argv`
    pub(super) fn all_arguments(&mut self, span: Span) -> Expression {
        if self.frame.is_top_level && self.file.source.id != FileId::default() {
            return Expression::new(ExpressionKind::List(Vec::new(), None), span);
        }
        if self.frame.is_top_level {
            return self.library_call("argv", Vec::new(), span);
        }
        let program = &mut self.script.program;
        let all = self.frame.arguments.get_or_insert_with(|| program.add_variable("argv", span));
        Expression::variable(*all, span)
    }

    /// `$N`
    pub(super) fn argument(&mut self, position: usize, span: Span) -> Expression {
        let frame = &mut self.frame;
        match &frame.subject {
            Some(subject) if position == 0 => return Expression { span, ..subject.clone() },
            Some(_) => return Expression::absent(span),
            None => {}
        }
        if frame.is_top_level || frame.declares_parameters || position >= ARGUMENT_NAMES.len() {
            let all = self.all_arguments(span);
            let position = Expression::literal(Literal::Float(position as f64), span);
            return self.script.operations.element(all, position, span);
        }
        for name in ARGUMENT_NAMES.iter().take(position + 1).skip(frame.numbered.len()) {
            frame.numbered.push(self.script.program.add_variable(name, span));
        }
        Expression::variable(frame.numbered[position], span)
    }
}

/// The block or the expression that a function or a lambda evaluates.
fn body_of(function: Node<'_>) -> Node<'_> {
    function.child_by_field_name("body").unwrap_or_else(|| tree::inner(function))
}
