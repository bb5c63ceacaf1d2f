//! Classes. Each member gets a variable of its own, and a chain of calls assembles the class.

use tree_sitter::Node;

use super::Lowering;
use super::collections::{LONGEST_CHAIN, PropertyName, Step};
use super::statements::{evaluate, hoist};
use super::tree::{self, children, field, fields};
use crate::ir::{
    Block, Class, Expression, ExpressionKind, Literal, Member, MemberKind, Role, Statement,
    StatementKind, VariableId,
};
use crate::source::Span;

const CONSTRUCTOR: &str = "$init";

/// A class that is being lowered.
struct Assembly {
    description: Class,
    /// The definitions of its members.
    definitions: Block,
    /// The steps that cannot be chained.
    steps: Block,
    class: Expression,
    /// Whether a static value means the same when it is evaluated ahead of the class.
    has_separate_statics: bool,
}

impl Assembly {
    /// `Class.member`, or the member's name alone if the class has none.
    fn qualified(&self, member: &str) -> String {
        let class = &self.description.name;
        if class.is_empty() { member.to_owned() } else { format!("{class}.{member}") }
    }

    fn describe(&mut self, name: &str, kind: MemberKind, variable: VariableId, span: Span) {
        let is_static = |kind| matches!(kind, MemberKind::Static { .. });
        let is_rival = |own: &Member| {
            own.name == name && (own.kind == kind || is_static(own.kind) && is_static(kind))
        };
        if self.description.members.iter().any(is_rival) {
            self.description.members.retain(|own| !is_rival(own));
            self.description.keep_dynamic(span, &format!("it defines `{name}` twice"));
        } else {
            self.description.members.push(Member { name: name.to_owned(), kind, variable });
        }
    }
}

/// The members of a class body, each with whether it is static.
fn members(body: Node<'_>) -> Vec<(Node<'_>, bool)> {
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

/// Whether the member's value or computed name uses `this`, which is then the class.
fn uses_class(member: Node<'_>) -> bool {
    let value = member.child_by_field_name("value");
    let value = value.filter(|value| !matches!(value.kind(), "function" | "class"));
    let mut parts = value.into_iter().chain(member.child_by_field_name("name"));
    parts.any(|part| tree::contains(part, &["this"]))
}

/// Whether an object literal holds nothing but enumerations.
pub(super) fn is_namespace(object: Node<'_>) -> bool {
    let items = children(object);
    !items.is_empty() && items.iter().all(|item| item.kind() == "enumeration")
}

impl<'a> Lowering<'a> {
    pub(super) fn class(&mut self, node: Node<'a>, name: &str) -> Expression {
        let span = self.span(node);
        let class = self.library_call("class", vec![Expression::text(name, span)], span);
        let mut assembly = self.start_assembly(name, class);
        self.add_parents(node, &mut assembly);
        let members = members(field(node, "body"));
        let outer_receiver = self.receiver;
        let receiver = members.iter().find(|&&(member, _)| uses_class(member));
        if receiver.is_some() || members.len() > LONGEST_CHAIN {
            self.settle(&mut assembly);
        }
        if let Some(&(member, _)) = receiver {
            self.receiver = assembly.class.as_variable().map(|class| (class, true));
            assembly.has_separate_statics = false;
            assembly.description.keep_dynamic(self.span(member), "a member's value uses `this`");
        }
        for &(member, is_static) in &members {
            self.member(member, is_static, &mut assembly);
        }
        if receiver.is_some() {
            self.receiver = outer_receiver;
        }
        self.finish_assembly(assembly)
    }

    /// `name: { enum { … } }`
    pub(super) fn namespace(&mut self, node: Node<'a>, name: &str) -> Expression {
        let object = Expression::new(ExpressionKind::Object(Vec::new(), None), self.span(node));
        let mut assembly = self.start_assembly(name, object);
        assembly.definitions.clear();
        assembly.description.is_namespace = true;
        children(node).into_iter().for_each(|item| self.member(item, true, &mut assembly));
        self.finish_assembly(assembly)
    }

    fn start_assembly(&self, name: &str, class: Expression) -> Assembly {
        Assembly {
            description: Class::new(name, class.span, self.script.operations.calling()),
            // The blank line keeps the class's own comment apart from its first method's.
            definitions: vec![Statement::new(StatementKind::BlankLine, class.span)],
            steps: Block::new(),
            class,
            has_separate_statics: true,
        }
    }

    fn finish_assembly(&mut self, assembly: Assembly) -> Expression {
        let span = assembly.description.span;
        let id = self.script.program.classes.alloc(assembly.description);
        let construction = Box::new(assembly.class.after(assembly.steps));
        Expression::new(ExpressionKind::Class(id, construction), span).after(assembly.definitions)
    }

    fn add_parents(&mut self, node: Node<'a>, assembly: &mut Assembly) {
        let parents = fields(node, "parent");
        for &node in &parents {
            let (parent, span) = (self.expression(node), self.span(node));
            match parent.as_variable() {
                _ if parents.len() > 1 => {
                    assembly.description.keep_dynamic(span, "it has several parents")
                }
                Some(variable) => assembly.description.parent = Some(variable),
                None => assembly
                    .description
                    .keep_dynamic(span, "its parent is not one of the script's classes"),
            }
            let step = Step { method: "with_parent", operands: vec![parent], span };
            assembly.class = self.build(assembly.class.take(), step);
        }
    }

    /// Puts the class in a variable. Each later step is then a statement.
    fn settle(&mut self, assembly: &mut Assembly) {
        let class = assembly.class.take();
        assembly.class = self.script.program.reusable("class", class, &mut assembly.steps);
    }

    fn member(&mut self, member: Node<'a>, is_static: bool, assembly: &mut Assembly) {
        self.trivia.before(member, &mut assembly.definitions);
        let (step, is_on_interface) = match member.kind() {
            "enumeration" => (self.enumerated_constants(member, assembly), false),
            _ => self.property_step(member, is_static, assembly),
        };
        if is_on_interface {
            self.settle(assembly);
            let interface = self.script.operations.get(assembly.class.clone(), "$inf", step.span);
            evaluate(self.build(interface, step), &mut assembly.steps);
        } else if assembly.class.as_variable().is_some() {
            evaluate(self.build(assembly.class.clone(), step), &mut assembly.steps);
        } else {
            assembly.class = self.build(assembly.class.take(), step);
        }
    }

    /// Gives each member of an enumeration a constant, which stands in for reading it.
    fn enumerated_constants(&mut self, node: Node<'a>, assembly: &mut Assembly) -> Step {
        let is_bitfield = self.text(field(node, "kind")) == "bitfield";
        for (position, item) in (0..).zip(fields(node, "item")) {
            let (name, span) = (self.text(item), self.span(item));
            let number = if is_bitfield { 1_u32.wrapping_shl(position) } else { position };
            let value = Expression::literal(Literal::Float(number.into()), span);
            let variable =
                self.script.program.add_variable(&assembly.qualified(name).to_uppercase(), span);
            assembly.definitions.push(Statement::declare(variable, Some(value), span));
            assembly.describe(name, MemberKind::Static { is_constant: true }, variable, span);
        }
        // Its table of names is made only for a script that may read it.
        if let Some(name) = node.child_by_field_name("name").map(|own| self.text(own))
            && self.file.source.text.contains(&format!(".{name}"))
        {
            let span = self.span(node);
            let (object, step) = (
                Expression::new(ExpressionKind::Object(Vec::new(), None), span),
                self.enumeration(node),
            );
            let table = self.script.operations.get(self.build(object, step), name, span);
            let variable = self.script.program.add_variable(&assembly.qualified(name), span);
            self.define_member(
                name,
                MemberKind::Static { is_constant: true },
                variable,
                table,
                assembly,
            );
        }
        self.enumeration(node)
    }

    /// The step that adds a member, and whether it applies to `$inf` instead of the class.
    fn property_step(
        &mut self,
        member: Node<'a>,
        is_static: bool,
        assembly: &mut Assembly,
    ) -> (Step, bool) {
        let span = self.span(member);
        let (key, own_name) = match self.property_name(field(member, "name")) {
            PropertyName::Constant(key) => (Expression::key(&key, span), Some(key)),
            PropertyName::Computed(key) => (key, None),
        };
        let name = own_name.as_deref().unwrap_or("member");
        let operator = member.child_by_field_name("operator").map(|operator| self.text(operator));
        let is_variable = member.kind() == "field" && operator != Some(":");
        let kind = match (member.kind(), is_static) {
            _ if own_name.is_none() => Err("a member's name is computed"),
            (_, true) if name.starts_with('$') => {
                Err("it has a static member whose name starts with `$`")
            }
            ("accessor", true) => Err("it has a static accessor"),
            ("field", false) => Err("its instances share a field"),
            (_, true) => Ok(MemberKind::Static { is_constant: !is_variable }),
            ("accessor", false) => Ok(MemberKind::Instance(Role::Getter)),
            _ if name == CONSTRUCTOR => Ok(MemberKind::Constructor),
            _ => Ok(MemberKind::Instance(Role::Method)),
        };
        let kind = kind.inspect_err(|reason| assembly.description.keep_dynamic(span, reason)).ok();

        let mut operands = vec![key];
        operands.push(match member.kind() {
            "field" => self.field_value(member, name, kind, assembly),
            _ => self.define_method(member, name, kind, assembly),
        });
        let setter = member.child_by_field_name("setter");
        if let Some(setter) = setter {
            if children(field(setter, "parameters")).len() != 1 {
                self.refuse(setter, "a setter takes exactly one parameter");
            }
            let kind = kind.map(|_| MemberKind::Instance(Role::Setter));
            operands.push(self.define_method(setter, name, kind, assembly));
        }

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

    fn field_value(
        &mut self,
        member: Node<'a>,
        name: &str,
        kind: Option<MemberKind>,
        assembly: &mut Assembly,
    ) -> Expression {
        let (span, qualified) = (self.span(member), assembly.qualified(name));
        let value = match member.child_by_field_name("value") {
            Some(value) if value.kind() == "class" => self.class(value, &qualified),
            Some(_) => self.property_value(member),
            None => Expression::absent(span),
        };
        // An earlier step may have an effect, which has to come first.
        let is_separate = assembly.has_separate_statics && assembly.description.cause.is_none();
        let Some(kind) = kind.filter(|_| is_separate) else { return value };
        let value = hoist(value, &mut assembly.definitions);
        let variable = self.script.program.add_variable(&qualified, span);
        self.define_member(name, kind, variable, value, assembly)
    }

    /// Defines a method ahead of the class, below its comment, and gives a read of it.
    fn define_method(
        &mut self,
        node: Node<'a>,
        name: &str,
        kind: Option<MemberKind>,
        assembly: &mut Assembly,
    ) -> Expression {
        let span = self.span(node);
        let is_setter =
            node.parent().and_then(|own| own.child_by_field_name("setter")) == Some(node);
        let qualified =
            assembly.qualified(&if is_setter { format!("set_{name}") } else { name.to_owned() });
        let variable = self.script.program.add_temporary(&qualified, span);
        let function = self.method(node, Some(qualified));
        match kind {
            Some(kind) => self.define_member(name, kind, variable, function, assembly),
            None => {
                assembly.definitions.push(Statement::declare(variable, Some(function), span));
                Expression::variable(variable, span)
            }
        }
    }

    fn define_member(
        &self,
        name: &str,
        kind: MemberKind,
        variable: VariableId,
        value: Expression,
        assembly: &mut Assembly,
    ) -> Expression {
        let span = self.script.program.variables[variable].span;
        let uses_this = value
            .as_function()
            .is_some_and(|own| self.script.program.functions[own].receiver.is_some());
        if uses_this && matches!(kind, MemberKind::Static { .. }) {
            assembly.description.keep_dynamic(span, "a static method uses `this`");
        }
        assembly.describe(name, kind, variable, span);
        assembly.definitions.push(Statement::declare(variable, Some(value), span));
        Expression::variable(variable, span)
    }
}
