//! Object and class literals.

use std::collections::HashSet;

use tree_sitter::Node;

use super::Lowering;
use super::functions::Owner;
use crate::diagnostic::Diagnostic;
use crate::dialects::common::tree::{children, field, has_field};
use crate::ir::{
    Block, Class, Expression, ExpressionKind, Literal, Member, MemberKind, Role, Statement,
    StatementKind,
};
use crate::source::Span;

const CONSTRUCTOR: &str = "__constructor__";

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
            ExpressionKind::Object(fields, completion) => {
                *completion = Some(attach);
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

    /// Lowers a class, whose members are defined at the end of `block`.
    pub(super) fn class(
        &mut self,
        node: Node<'a>,
        name: Option<&str>,
        block: &mut Block,
    ) -> Expression {
        let span = self.span(node);
        let mut description =
            Class::new(name.unwrap_or_default(), span, self.operations.call.clone());
        description.inherits_constructor = false;
        // The blank line keeps the class's own comment apart from its first method's.
        block.extend(name.map(|_| Statement::new(StatementKind::BlankLine, span)));
        let parent = node.child_by_field_name("parent").map(|parent| {
            self.warn_if_sealed(parent);
            let parent = self.expression(parent);
            match parent.as_variable() {
                Some(_) if !self.is_reassigned(&parent) => parent,
                _ => {
                    self.program.bind(&format!("{}_parent", name.unwrap_or("class")), parent, block)
                }
            }
        });
        description.parent = parent.as_ref().and_then(Expression::as_variable);
        let start = if parent.is_some() { "subclass_of" } else { "new_class" };
        let mut class = self.library_call(start, Vec::from_iter(parent), span);
        for member in children(node).into_iter().filter(|child| child.kind() == "class_member") {
            class = self.with_member(class, member, &mut description, block);
        }
        let id = self.program.classes.alloc(description);
        Expression::new(ExpressionKind::Class(id, Box::new(class)), span)
    }

    fn warn_if_sealed(&mut self, parent: Node<'_>) {
        let name = self.text(parent);
        if name.starts_with(char::is_uppercase)
            && self.is_predefined(name)
            && self.resolve(name).is_none()
        {
            let message =
                format!("the library's `{name}` cannot be extended, so reaching this throws");
            let warning = Diagnostic::warning(self.span(parent), message);
            self.diagnostics.push(warning.with_help("keep one in a field instead"));
        }
    }

    fn with_member(
        &mut self,
        class: Expression,
        member: Node<'a>,
        description: &mut Class,
        block: &mut Block,
    ) -> Expression {
        let (span, is_static) = (self.span(member), has_field(member, "static"));
        if !is_static && field(member, "value").kind() != "function" {
            let help = "mark it `static`, or set it on `this` in `__constructor__`";
            self.refuse(span, "this member of a class is not a function", help);
        }
        let (parent, is_named) = (description.parent, !description.name.is_empty());
        if is_named {
            self.trivia.before(member, block);
        }
        let owner = if is_static { Owner::Class { parent } } else { Owner::Instance { parent } };
        let (key, mut value) = self.entry(member, owner, is_named.then_some(&description.name));
        let Some(name) = constant_name(&key) else {
            description.keep_dynamic(span, "a member's name is computed");
            let adder = if is_static {
                "Value::with_computed_static"
            } else {
                "Value::with_computed_method"
            };
            return self.library_call(adder, vec![class, key, value], span);
        };
        let uses_this =
            value.as_function().is_some_and(|own| self.program.functions[own].receiver.is_some());
        let kind = match name {
            _ if is_static => MemberKind::Static { is_constant: false },
            CONSTRUCTOR => MemberKind::Constructor,
            _ => MemberKind::Instance(Role::Method),
        };
        if description.members.iter().any(|own| own.name == name && own.kind == kind) {
            description.keep_dynamic(span, &format!("it defines `{name}` twice"));
        } else if is_static && (uses_this || name.starts_with("__")) {
            description.keep_dynamic(span, "a static function uses the class itself");
        }
        // A value has to wait for the effects of the members that are left in the chain.
        if is_named && (description.cause.is_none() || value.as_function().is_some()) {
            let variable = self.program.add_variable(&member_name(&description.name, name), span);
            block.push(Statement::declare(variable, Some(value), span));
            description.members.push(Member { name: name.to_owned(), kind, variable });
            value = Expression::variable(variable, span);
        }
        let adder = if is_static { "Value::with_static" } else { "Value::with_method" };
        self.library_call(adder, vec![class, Expression::key(name, span), value], span)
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
fn member_name(class: &str, member: &str) -> String {
    format!("{class}_{}", member.trim_matches('_'))
}

fn constant_name(key: &Expression) -> Option<&str> {
    match &key.kind {
        ExpressionKind::Literal(Literal::Text(name)) => Some(name),
        _ => None,
    }
}
