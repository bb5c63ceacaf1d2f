//! Object and class literals.

use std::collections::HashSet;

use tree_sitter::Node;

use super::Lowering;
use super::function::Owner;
use crate::dialects::common::tree::{children, field, has_field};
use crate::ir::{Block, Expression, ExpressionKind, Literal};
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
        let object = self.object_of(entries, span);
        if uses_this { self.library_call("with_methods", vec![object], span) } else { object }
    }

    pub(super) fn class(&mut self, node: Node<'a>, name: Option<&str>) -> Expression {
        let span = self.span(node);
        let mut prologue = Block::new();
        let parent_value = match node.child_by_field_name("parent") {
            Some(parent) => {
                let parent = self.expression(parent);
                self.program.bind("parent", parent, &mut prologue)
            }
            None => Expression::absent(span),
        };
        let parent = parent_value.as_variable();
        let (mut statics, mut methods) = (Vec::new(), Vec::new());
        for member in children(node) {
            if member.kind() != "class_member" {
                continue;
            }
            if has_field(member, "static") {
                statics.push(self.entry(member, Owner::Class { parent }, name));
                continue;
            }
            if field(member, "value").kind() != "function" {
                let help = "mark it `static`, or set it on `this` in `__constructor__`";
                self.refuse(self.span(member), "this member of a class is not a function", help);
            }
            methods.push(self.entry(member, Owner::Instance { parent }, name));
        }
        let operands =
            vec![parent_value, self.object_of(statics, span), self.object_of(methods, span)];
        self.library_call("define_class", operands, span).after(prologue)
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
        let name = names.map(|(class, member)| format!("{class}_{}", member.trim_matches('_')));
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

fn constant_name(key: &Expression) -> Option<&str> {
    match &key.kind {
        ExpressionKind::Literal(Literal::Text(name)) => Some(name),
        _ => None,
    }
}
