//! Functions, closures and calls.

use tree_sitter::Node;

use super::builtins::Argument;
use super::lowering::Lowering;
use super::names::{Binding, Referent};
use super::operations::Conversion;
use super::tree::is_spread;
use crate::diagnostic::Diagnostic;
use crate::dialects::common::tree::{children, field, without_parentheses};
use crate::ir::{Block, Expression, Function, LabelId, Statement, StatementKind};

/// What the lowering knows about the function that it is in.
#[derive(Default)]
pub(super) struct Frame {
    /// How many scopes were open outside the function; none at the top level.
    pub outer_depth: usize,
    /// The same for the innermost function that is declared by name.
    pub declaration_depth: usize,
    /// The enclosing loops, innermost last.
    pub loops: Vec<LabelId>,
    /// What the library function that calls this one makes of its result.
    pub result: Conversion,
}

/// How many arguments a function can use.
pub(super) fn arity(function: Node<'_>) -> usize {
    let parameters = children(field(function, "parameters"));
    let has_rest = parameters.iter().any(|parameter| parameter.kind() == "rest_parameter");
    if has_rest { usize::MAX } else { parameters.len() }
}

impl Lowering<'_, '_> {
    pub(super) fn function_declaration(&mut self, node: Node<'_>, block: &mut Block) {
        let identifier = field(node, "name");
        let (name, span) = (self.text(identifier), self.span(identifier));
        if self.scopes.depth() > 1 {
            return self.declare_function(identifier, node, block);
        }
        let variable = match self.modules[span.file.index()].functions.get(name) {
            Some(&Binding::Function(last, _)) if self.program.variables[last].span == span => last,
            _ => {
                let message = format!("`{name}` is declared again below, and the later one counts");
                self.report(Diagnostic::warning(span, message));
                self.program.add_variable(name, span)
            }
        };
        let function = self.function(node, Some(name), Conversion::None);
        block.push(Statement::declare(variable, Some(function), self.span(node)));
    }

    /// Declares a variable that holds a function, which may use that variable to call itself.
    pub(super) fn declare_function(
        &mut self,
        identifier: Node<'_>,
        node: Node<'_>,
        block: &mut Block,
    ) {
        let name = self.text(identifier);
        let upcoming = match self.scopes.find_innermost(name) {
            Some(&Binding::Upcoming(variable)) => Some(variable),
            _ => None,
        };
        self.scopes.enter();
        if let Some(variable) = upcoming {
            self.scopes.bind(name, Binding::Variable(variable));
        }
        let function = self.function(node, Some(name), Conversion::None);
        self.scopes.leave();
        self.hoisted.extend(upcoming.filter(|variable| self.captured.contains(variable)));
        block.push(self.declare(identifier, Some(function)));
    }

    /// Lowers a declared function or a closure.
    pub(super) fn function(
        &mut self,
        node: Node<'_>,
        name: Option<&str>,
        result: Conversion,
    ) -> Expression {
        let outer_depth = self.scopes.depth();
        let is_declared = node.kind() == "function_declaration";
        let declaration_depth =
            if is_declared { outer_depth } else { self.frame.declaration_depth };
        let frame = Frame { outer_depth, declaration_depth, loops: Vec::new(), result };
        let outer = std::mem::replace(&mut self.frame, frame);
        self.scopes.enter();

        let span = self.span(node);
        let mut function = Function { name: name.map(str::to_owned), span, ..Function::default() };
        for parameter in children(field(node, "parameters")) {
            if function.rest.is_some() {
                self.refuse(parameter, "nothing can follow a rest parameter");
            } else if parameter.kind() == "rest_parameter" {
                function.rest = Some(self.introduce(field(parameter, "name")));
            } else {
                function.parameters.push(self.introduce(parameter));
            }
        }
        function.body = self.function_body(field(node, "body"));

        self.scopes.leave();
        self.frame = outer;
        self.program.define(function)
    }

    fn function_body(&mut self, node: Node<'_>) -> Block {
        let span = self.span(node);
        if node.kind() != "block" {
            let value = self.expression(node);
            return vec![Statement::new(self.give_back(value), span)];
        }
        let mut body = self.block(node);
        let returns = children(node).last().is_some_and(|last| last.kind() == "return_statement");
        if self.frame.result != Conversion::None && !returns {
            body.push(Statement::new(self.give_back(Expression::absent(span)), span));
        }
        body
    }

    pub(super) fn return_statement(&mut self, node: Node<'_>) -> StatementKind {
        if self.frame.outer_depth == 0 && !self.is_page() {
            let diagnostic = Diagnostic::error(self.span(node), "`return` is outside any function");
            self.report(diagnostic.with_help("`stop` ends the script"));
        }
        match self.optional_expression(node, "value") {
            Some(value) => self.give_back(value),
            None if self.frame.result == Conversion::None => StatementKind::Return(None),
            None => self.give_back(Expression::absent(self.span(node))),
        }
    }

    fn give_back(&self, value: Expression) -> StatementKind {
        StatementKind::Return(Some(self.operations.convert(self.frame.result, value)))
    }

    /// Lowers a call. For a deferred one, `now` takes the evaluation of its callee and arguments.
    pub(super) fn call(&mut self, node: Node<'_>, mut now: Option<&mut Block>) -> Expression {
        if let Some(dispatch) = self.dispatch(node, now.as_deref_mut()) {
            return dispatch;
        }
        let callee_node = without_parentheses(field(node, "callee"));
        let mut callee = match self.referent(callee_node) {
            Some(Referent::Builtin(builtin)) if builtin.is_function() => {
                let arguments = self.arguments(node, now);
                return self.call_builtin(&builtin, arguments, node);
            }
            Some(referent) => self.read(referent, callee_node),
            None if callee_node.kind() == "member" => {
                let (owner, key) =
                    (self.expression(field(callee_node, "object")), self.key(callee_node));
                self.operations.get_to_call(owner, key, self.span(callee_node))
            }
            None => self.expression(callee_node),
        };
        if let Some(now) = &mut now {
            callee = self.pin("deferred", callee, now);
        }
        let arguments = self.arguments(node, now);
        self.call_value(callee, arguments, node)
    }

    fn arguments<'tree>(
        &mut self,
        call: Node<'tree>,
        now: Option<&mut Block>,
    ) -> Vec<Argument<'tree>> {
        let nodes = children(field(call, "arguments"));
        let Some(now) = now else {
            return nodes.into_iter().map(Argument::from).collect();
        };
        if nodes.iter().any(is_spread) {
            let all = self.list(nodes.into_iter().map(Argument::from).collect(), self.span(call));
            return vec![Argument::Spread(Box::new(Argument::Value(self.pin(
                "arguments",
                all,
                now,
            ))))];
        }
        let evaluate = |node| {
            let value = self.expression(node);
            Argument::Value(self.pin("argument", value, now))
        };
        nodes.into_iter().map(evaluate).collect()
    }

    /// Calls whatever `callee` turns out to be.
    pub(super) fn call_value(
        &mut self,
        callee: Expression,
        arguments: Vec<Argument<'_>>,
        node: Node<'_>,
    ) -> Expression {
        let span = self.span(node);
        if arguments.iter().any(Argument::is_spread) {
            let arguments = self.list(arguments, span);
            return self.invoke("Operators::apply", vec![callee, arguments], span);
        }
        let arguments = arguments.into_iter().map(|argument| self.argument(argument));
        let operands = [callee].into_iter().chain(arguments).collect();
        Expression::operation(self.operations.call.clone(), operands, span)
    }
}
