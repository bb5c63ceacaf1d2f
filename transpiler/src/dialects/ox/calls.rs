//! Calls of functions, methods and built-ins.

use tree_sitter::Node;

use super::Lowering;
use super::builtins::Builtin;
use super::chains::{Link, LinkKind, unless_null};
use super::names::Binding;
use super::tree::{children, is_lambda};
use crate::ir::{Candidate, Expression, Operation};

/// How many arguments a call has, if it has no `...`.
fn argument_count(call: &Link<'_>) -> Option<usize> {
    let arguments = (call.node.kind() == "arguments").then(|| children(call.node))?;
    arguments.iter().all(|argument| argument.kind() != "spread").then_some(arguments.len())
}

fn has_spread(arguments: Node<'_>) -> bool {
    children(arguments).iter().any(|argument| argument.kind() == "spread")
}

impl<'a> Lowering<'a> {
    /// An argument, or an item of an array.
    pub(super) fn operand(&mut self, node: Node<'a>) -> Expression {
        if is_lambda(node) { self.function(node, None) } else { self.expression(node) }
    }

    fn arguments(&mut self, node: Node<'a>) -> Vec<Expression> {
        match node.kind() {
            "arguments" => children(node).into_iter().map(|node| self.operand(node)).collect(),
            _ => self.tag_arguments(node),
        }
    }

    pub(super) fn call(&mut self, callee: Expression, arguments: Node<'a>) -> Expression {
        let span = self.span(arguments);
        if has_spread(arguments) {
            return self.call_on(callee, Expression::absent(span), arguments);
        }
        let arguments = self.arguments(arguments);
        let span = if callee.as_variable().is_some() { callee.span.to(span) } else { span };
        self.script.operations.call(callee, arguments, span)
    }

    /// Calls a function value with `this`.
    fn call_on(&mut self, callee: Expression, this: Expression, arguments: Node<'a>) -> Expression {
        let span = self.span(arguments);
        let mut operands = vec![callee, this];
        if has_spread(arguments) {
            operands.push(self.array(arguments));
            return self.library_call("Access::apply", operands, span);
        }
        operands.extend(self.arguments(arguments));
        self.library_call("Access::call_with", operands, span)
    }

    /// `object.name(…)` or `object[index](…)`
    pub(super) fn method_call(
        &mut self,
        object: Expression,
        link: Link<'a>,
        call: Link<'a>,
    ) -> Expression {
        let span = self.span(link.node).to(self.span(call.node));
        if call.is_guarded || has_spread(call.node) {
            let mut prologue = Vec::new();
            let object = self.stable("object", object, &[link.node], &mut prologue);
            let method = self.read_link(object.clone(), link);
            if !call.is_guarded {
                return self.call_on(method, object, call.node).after(prologue);
            }
            let method = self.script.program.bind("method", method, &mut prologue);
            let result = self.call_on(method.clone(), object, call.node);
            return unless_null(method, result, prologue);
        }
        let mut prologue = Vec::new();
        let key = (link.kind == LinkKind::Member).then(|| self.constant_name(link.node)).flatten();
        if let Some(key) = key {
            let arguments = self.arguments(call.node);
            return self.script.operations.call_method(object, &key, arguments, span);
        }
        let object = self.stable("object", object, &[link.node, call.node], &mut prologue);
        let index = self.expression(link.node);
        let method = self.script.operations.item(object.clone(), index, span);
        let operands = [method, object].into_iter().chain(self.arguments(call.node)).collect();
        Expression::operation(self.script.operations.calling_on(), operands, span).after(prologue)
    }

    /// Lowers the first links of a chain whose head is known ahead of time, and gives the others.
    pub(super) fn resolved_start<'links>(
        &mut self,
        binding: &Binding,
        head: Node<'a>,
        links: &'links [Link<'a>],
    ) -> Option<(Expression, &'links [Link<'a>])> {
        match (binding, links) {
            (&Binding::Builtin(builtin), _) => self.builtin_start(builtin, head, links),
            (Binding::Variable(_), [interface, method, call, arguments, rest @ ..]) => {
                let call =
                    self.inherited_call(binding, head, [*interface, *method, *call, *arguments])?;
                Some((call, rest))
            }
            _ => None,
        }
    }

    /// `Parent.$inf.method.call(this, …)`
    fn inherited_call(
        &mut self,
        parent: &Binding,
        head: Node<'a>,
        links: [Link<'a>; 4],
    ) -> Option<Expression> {
        let [interface, method, call, arguments] = links;
        let is_member =
            |link: &Link<'_>| link.kind == LinkKind::Member && link.node.kind() == "identifier";
        let is_it = !arguments.is_guarded
            && links[..3].iter().all(is_member)
            && (self.text(interface.node), self.text(call.node)) == ("$inf", "call")
            && argument_count(&arguments).is_some()
            && children(arguments.node).first().is_some_and(|first| first.kind() == "this");
        if !is_it {
            return None;
        }
        let span = self.span(method.node).to(self.span(arguments.node));
        let target = [
            self.read_binding(parent, self.span(head)),
            Expression::key(self.text(method.node), span),
        ];
        let mut operands = self.arguments(arguments.node);
        operands.splice(1..1, target);
        let general = self.script.operations.library.candidate("call_inherited");
        Some(Expression::operation(Operation::new([Candidate::Inherited, general]), operands, span))
    }

    fn builtin_start<'links>(
        &mut self,
        builtin: Builtin,
        head: Node<'a>,
        links: &'links [Link<'a>],
    ) -> Option<(Expression, &'links [Link<'a>])> {
        let (member, links) = match links {
            [Link { kind: LinkKind::Member, node, .. }, rest @ ..] => {
                (Some(self.text(*node)), rest)
            }
            _ => (None, links),
        };
        if let Some(constant) = member.and_then(|name| self.script.builtins.constant(builtin, name))
        {
            return Some((Expression::operation(constant, Vec::new(), self.span(head)), links));
        }
        let (call, rest) = links.split_first()?;
        let count = argument_count(call)?;
        if builtin.name == "Function" && member.is_none() {
            let message = "loading source at run time is not supported: `Function(…)`";
            return Some((self.refuse(head, message), rest));
        }
        let callees = self.script.builtins.callees(builtin, member, count);
        if callees.is_empty() {
            return None;
        }
        let arguments = self.arguments(call.node);
        let span = self.span(head).to(self.span(call.node));
        Some((self.call_directly(&callees, arguments, span), rest))
    }
}
