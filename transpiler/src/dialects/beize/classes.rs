//! Object and class literals.

use std::collections::HashSet;

use tree_sitter::Node;

use super::Lowering;
use super::functions::Owner;
use crate::dialects::common::tree::{children, field, has_field};
use crate::ir::{Block, Class, Expression, ExpressionKind, Literal, VariableId};
use crate::source::Span;

/// A key and its value.
type Entry = (Expression, Expression);

impl<'a> Lowering<'a> {
    pub(super) fn object(&mut self, node: Node<'a>) -> Expression {
        let span = self.span(node);
        let properties = children(node).into_iter();
        let entries: Vec<Entry> =
            properties.map(|property| self.entry(property, Owner::Object, None)).collect();
        let uses_this = entries.iter().any(|(_, value)| match value.kind {
            ExpressionKind::Function(function) => {
                self.program.functions[function].receiver.is_some()
            }
            _ => false,
        });
        let mut object = self.object_of(entries, span);
        let attach = self.library.function("with_methods");
        match &mut object.kind {
            _ if !uses_this => return object,
            ExpressionKind::Object(fields, class) => {
                *class = Some(Class { value: None, attach, methods: Vec::new() });
                for (name, value) in fields {
                    if let ExpressionKind::Function(id) = value.kind {
                        let method = &mut self.program.functions[id];
                        method.name = method.receiver.map(|_| name.clone());
                    }
                }
            }
            _ => return Expression::operation(attach, vec![object], span),
        }
        object
    }

    pub(super) fn class(&mut self, node: Node<'a>, name: Option<&str>) -> Expression {
        let span = self.span(node);
        let mut prologue = Block::new();
        let parent = node.child_by_field_name("parent").map(|parent| {
            let parent = self.expression(parent);
            match parent.as_variable() {
                Some(_) if !self.is_reassigned(&parent) => parent,
                _ => self.program.bind(
                    &format!("{}_parent", name.unwrap_or("class")),
                    parent,
                    &mut prologue,
                ),
            }
        });
        let parent_variable = parent.as_ref().and_then(Expression::as_variable);
        let start = if parent.is_some() { "subclass_of" } else { "new_class" };
        let mut class = self.library_call(start, Vec::from_iter(parent), span);
        for member in children(node).into_iter().filter(|child| child.kind() == "class_member") {
            class = self.with_member(class, member, parent_variable, name);
        }
        class.after(prologue)
    }

    fn with_member(
        &mut self,
        class: Expression,
        member: Node<'a>,
        parent: Option<VariableId>,
        class_name: Option<&str>,
    ) -> Expression {
        let (span, is_static) = (self.span(member), has_field(member, "static"));
        if !is_static && field(member, "value").kind() != "function" {
            let help = "mark it `static`, or set it on `this` in `__constructor__`";
            self.refuse(span, "this member of a class is not a function", help);
        }
        let owner = if is_static { Owner::Class { parent } } else { Owner::Instance { parent } };
        let (key, value) = self.entry(member, owner, class_name);
        let constant = constant_name(&key).map(|name| Expression::key(name, span));
        let adder = match (is_static, constant.is_some()) {
            (true, true) => "Value::with_static",
            (true, false) => "Value::with_computed_static",
            (false, true) => "Value::with_method",
            (false, false) => "Value::with_computed_method",
        };
        self.library_call(adder, vec![class, constant.unwrap_or(key), value], span)
    }

    /// Lowers `key: value`. A function is named after its class, if that has a name.
    fn entry(&mut self, node: Node<'a>, owner: Owner, class_name: Option<&str>) -> Entry {
        let (key, value) = (field(node, "key"), field(node, "value"));
        let key = match key.child_by_field_name("value") {
            Some(computed) => self.expression(computed),
            None => Expression::text(self.text(key), self.span(key)),
        };
        if value.kind() != "function" {
            return (key, self.expression(value));
        }
        let names = class_name.zip(constant_name(&key));
        let name = names.map(|(class, member)| member_name(class, member));
        (key, self.function(value, name, Some(owner)))
    }

    /// An object literal where the keys are distinct names, and otherwise a call that builds it.
    fn object_of(&self, entries: Vec<Entry>, span: Span) -> Expression {
        let mut seen = HashSet::new();
        let names: Option<Vec<String>> = entries
            .iter()
            .map(|(key, _)| constant_name(key).filter(|name| seen.insert(*name)).map(str::to_owned))
            .collect();
        match names {
            Some(names) => {
                let fields = names.into_iter().zip(entries.into_iter().map(|(_, value)| value));
                Expression::new(ExpressionKind::Object(fields.collect(), None), span)
            }
            None => {
                let operands = entries.into_iter().flat_map(|(key, value)| [key, value]);
                self.library_call("object_of", operands.collect(), span)
            }
        }
    }
}

/// What the function of a class's member is called.
pub(super) fn member_name(class: &str, member: &str) -> String {
    format!("{class}_{}", member.trim_matches('_'))
}

fn constant_name(key: &Expression) -> Option<&str> {
    match &key.kind {
        ExpressionKind::Literal(Literal::Text(name)) => Some(name),
        _ => None,
    }
}
