//! Classes. Each method becomes a function of its own, and a chain of calls assembles the class.

use tree_sitter::Node;

use super::Lowering;
use super::collections::{LONGEST_CHAIN, PropertyName, Step};
use super::statements::evaluate;
use super::tree::{self, children, field, fields};
use crate::ir::{Block, Expression, Statement, StatementKind};

/// A class that is being lowered.
pub(super) struct Assembly<'name> {
    name: &'name str,
    /// The definitions of its methods, and the steps that cannot be chained.
    pub block: Block,
    /// A read of each method, by its name.
    pub methods: Vec<(String, Expression)>,
    class: Expression,
}

impl Assembly<'_> {
    pub(super) fn finish(self) -> Expression {
        self.class.after(self.block)
    }
}

/// The members of a class body, each with whether it is static.
pub(super) fn members(body: Node<'_>) -> Vec<(Node<'_>, bool)> {
    let mut found = Vec::new();
    for member in children(body) {
        if member.kind() == "static_block" {
            found.extend(
                members(field(member, "body")).into_iter().map(|(member, _)| (member, true)),
            );
        } else {
            found.push((member, member.child_by_field_name("static").is_some()));
        }
    }
    found
}

/// `Class.member`, or the member's name alone if the class has none.
fn qualified(class: &str, member: &str) -> String {
    if class.is_empty() { member.to_owned() } else { format!("{class}.{member}") }
}

/// Whether the member's value or computed name uses `this`, which is then the class.
fn uses_class(member: Node<'_>) -> bool {
    let value = member.child_by_field_name("value");
    let value = value.filter(|value| !matches!(value.kind(), "function" | "class"));
    let mut parts = value.into_iter().chain(member.child_by_field_name("name"));
    parts.any(|part| tree::contains(part, &["this"]))
}

impl<'a> Lowering<'a> {
    pub(super) fn class(&mut self, node: Node<'a>, name: &str) -> Expression {
        let mut assembly = self.start_class(node, name);
        let members = members(field(node, "body"));
        let outer_receiver = self.receiver;
        let is_receiver = members.iter().any(|&(member, _)| uses_class(member));
        if is_receiver || members.len() > LONGEST_CHAIN {
            self.settle(&mut assembly);
        }
        if is_receiver {
            self.receiver = assembly.class.as_variable().map(|class| (class, true));
        }
        for (member, is_static) in members {
            self.member(member, is_static, &mut assembly);
        }
        if is_receiver {
            self.receiver = outer_receiver;
        }
        assembly.finish()
    }

    pub(super) fn start_class<'name>(
        &mut self,
        node: Node<'a>,
        name: &'name str,
    ) -> Assembly<'name> {
        let span = self.span(node);
        let mut class = self.library_call("class", vec![Expression::text(name, span)], span);
        for parent in fields(node, "parent") {
            let operands = vec![self.expression(parent)];
            class = self
                .build(class, Step { method: "with_parent", operands, span: self.span(parent) });
        }
        // The blank line keeps the class's own comment apart from its first method's.
        let block = vec![Statement::new(StatementKind::BlankLine, span)];
        Assembly { name, block, methods: Vec::new(), class }
    }

    /// Puts the class in a variable. Each later step is then a statement.
    fn settle(&mut self, assembly: &mut Assembly<'_>) {
        let class = assembly.class.take();
        assembly.class = self.script.program.reusable("class", class, &mut assembly.block);
    }

    pub(super) fn member(
        &mut self,
        member: Node<'a>,
        is_static: bool,
        assembly: &mut Assembly<'_>,
    ) {
        self.trivia.before(member, &mut assembly.block);
        let (step, is_on_interface) = match member.kind() {
            "enumeration" => (self.enumeration(member), false),
            _ => self.property_step(member, is_static, assembly),
        };
        if is_on_interface {
            self.settle(assembly);
            let interface = self.script.operations.get(assembly.class.clone(), "$inf", step.span);
            evaluate(self.build(interface, step), &mut assembly.block);
        } else if assembly.class.as_variable().is_some() {
            evaluate(self.build(assembly.class.clone(), step), &mut assembly.block);
        } else {
            assembly.class = self.build(assembly.class.take(), step);
        }
    }

    /// The step that adds a member, and whether it applies to `$inf` instead of the class.
    fn property_step(
        &mut self,
        member: Node<'a>,
        is_static: bool,
        assembly: &mut Assembly<'_>,
    ) -> (Step, bool) {
        let span = self.span(member);
        let (key, own_name) = match self.property_name(field(member, "name")) {
            PropertyName::Constant(key) => (Expression::key(&key, span), Some(key)),
            PropertyName::Computed(key) => (key, None),
        };
        let mut operands = vec![key];
        let name = own_name.as_deref().unwrap_or("member");
        let setter = member.child_by_field_name("setter");
        if member.kind() == "field" {
            operands.push(self.field_value(member, name, assembly.name));
        } else {
            let method = self.define_method(member, name, assembly);
            assembly.methods.push((name.to_owned(), method.clone()));
            operands.push(method);
        }
        if let Some(setter) = setter {
            if children(field(setter, "parameters")).len() != 1 {
                self.refuse(setter, "a setter takes exactly one parameter");
            }
            operands.push(self.define_method(setter, &format!("set_{name}"), assembly));
        }

        let operator = member.child_by_field_name("operator").map(|operator| self.text(operator));
        let is_variable = member.kind() == "field" && operator != Some(":");
        let method = match (member.kind(), own_name.is_some(), is_static) {
            ("accessor", false, _) => {
                operands.resize(3, Expression::absent(span));
                "with_accessor_at"
            }
            (_, false, _) if is_variable => "with_variable_at",
            (_, false, _) => "with_constant_at",
            ("accessor", _, true) if setter.is_some() => "with_static_accessor",
            ("accessor", _, true) => "with_static_getter",
            ("accessor", _, false) if setter.is_some() => "with_accessor",
            ("accessor", _, false) => "with_getter",
            ("method", _, true) => "with_static_method",
            ("method", _, false) => "with_method",
            _ if is_variable => "with_variable",
            _ => "with_constant",
        };
        let is_on_interface = !is_static && (own_name.is_none() || member.kind() == "field");
        (Step { method, operands, span }, is_on_interface)
    }

    fn field_value(&mut self, member: Node<'a>, name: &str, class_name: &str) -> Expression {
        match member.child_by_field_name("value") {
            Some(value) if value.kind() == "class" => {
                self.class(value, &qualified(class_name, name))
            }
            Some(_) => self.property_value(member),
            None => Expression::absent(self.span(member)),
        }
    }

    /// Defines a method ahead of the class, below its comment, and gives a read of it.
    fn define_method(
        &mut self,
        node: Node<'a>,
        name: &str,
        assembly: &mut Assembly<'_>,
    ) -> Expression {
        let span = self.span(node);
        let name = qualified(assembly.name, name);
        let variable = self.script.program.add_temporary(&name, span);
        let function = self.method(node, Some(name));
        assembly.block.push(Statement::declare(variable, Some(function), span));
        Expression::variable(variable, span)
    }
}
