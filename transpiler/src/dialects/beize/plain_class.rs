//! Plain classes, whose instances type inference can make structs.
//!
//! The constructor of such a class becomes a function that starts from an object literal. The class
//! then has no constructor, which is sound only if every instance comes from a call that names it.

use std::collections::HashSet;

use tree_sitter::Node;

use super::Lowering;
use super::classes::member_name;
use super::functions::Owner;
use super::names::{Binding, Position, declared_names};
use crate::dialects::common::tree::{children, descendants, field, has_field};
use crate::ir::{Block, Class, Expression, ExpressionKind, Statement, StatementKind, VariableId};
use crate::syntax::ParsedFile;

const CONSTRUCTOR: &str = "__constructor__";

/// The declaration of a plain class, and the parts of its constructor's body.
pub(super) struct PlainClass<'a> {
    declaration: Node<'a>,
    constructor: Node<'a>,
    /// The statements before the first that mentions `this`.
    preparation: Vec<Node<'a>>,
    /// The name and the value of each `this.name = value` that follows.
    fields: Vec<(&'a str, Node<'a>)>,
    rest: Vec<Node<'a>>,
}

/// A member of a plain class, with the variable that holds its function.
struct Member<'a> {
    node: Node<'a>,
    key: &'a str,
    is_static: bool,
    variable: VariableId,
}

impl<'a> PlainClass<'a> {
    /// The class that a top-level statement declares, if its shape is plain.
    pub(super) fn of(statement: Node<'a>, file: &'a ParsedFile) -> Option<Self> {
        let declaration = expression_of(statement).filter(|node| node.kind() == "declaration")?;
        let class = Some(field(declaration, "value"))
            .filter(|class| class.kind() == "class" && !has_field(*class, "parent"))?;
        let mut names = HashSet::new();
        let mut constructor = None;
        for member in children(class) {
            let (key, value) = (field(member, "key"), field(member, "value"));
            let is_static = has_field(member, "static");
            let is_plain = key.kind() == "identifier"
                && value.kind() == "function"
                && names.insert(file.text(key))
                && !(is_static && mentions_this(value, file));
            if !is_plain {
                return None;
            }
            constructor =
                constructor.or((file.text(key) == CONSTRUCTOR && !is_static).then_some(value));
        }
        let constructor = constructor.filter(|function| !has_field(*function, "async"))?;
        let body = Some(field(constructor, "body")).filter(|body| body.kind() == "block")?;
        let mut own_nodes = descendants(body, |node| node.kind() != "function");
        if own_nodes.any(|node| node.kind() == "return_statement") {
            return None;
        }

        let mut preparation = children(body);
        let first = preparation.iter().position(|&statement| mentions_this(statement, file))?;
        let mut rest = preparation.split_off(first);
        let assignments = rest.iter().map_while(|&statement| field_assignment(statement, file));
        let fields: Vec<_> = assignments.take_while(|&(name, _)| names.insert(name)).collect();
        rest.drain(..fields.len());
        (!fields.is_empty()).then_some(Self { declaration, constructor, preparation, fields, rest })
    }

    pub(super) fn name(&self, file: &'a ParsedFile) -> &'a str {
        file.text(field(self.declaration, "name"))
    }
}

fn expression_of(statement: Node<'_>) -> Option<Node<'_>> {
    (statement.kind() == "expression_statement").then(|| field(statement, "value"))
}

fn mentions_this(root: Node<'_>, file: &ParsedFile) -> bool {
    descendants(root, |_| true).any(|node| node.kind() == "identifier" && file.text(node) == "this")
}

fn field_assignment<'a>(statement: Node<'a>, file: &'a ParsedFile) -> Option<(&'a str, Node<'a>)> {
    let node = expression_of(statement).filter(|node| node.kind() == "assignment")?;
    let (target, value) = (field(node, "target"), field(node, "value"));
    let is_plain = field(node, "operator").kind() == "="
        && target.kind() == "member"
        && file.text(field(target, "object")) == "this"
        && !mentions_this(value, file);
    is_plain.then(|| (file.text(field(target, "name")), value))
}

/// The name that the constructor of a plain class is declared under. No script can spell it.
pub(super) fn constructor_name(class: &str) -> String {
    format!("new {class}")
}

impl<'a> Lowering<'a> {
    /// Declares a function for each member, and then the class.
    pub(super) fn plain_class(&mut self, plain: &PlainClass<'a>, block: &mut Block) {
        let (name, span) = (plain.name(self.file), self.span(plain.declaration));
        let nodes = children(field(plain.declaration, "value"));
        let members: Vec<Member<'a>> =
            nodes.into_iter().map(|node| self.plain_member(node, name)).collect();
        let mut class = self.library_call("new_class", Vec::new(), span);
        for member in &members {
            self.trivia.before(member.node, block);
            let (node, span) = (field(member.node, "value"), self.span(member.node));
            if node == plain.constructor {
                let constructor = self.constructor(plain, &members);
                self.declare(
                    &constructor_name(name),
                    span,
                    constructor,
                    Position::Statement,
                    block,
                );
                continue;
            }
            let (owner, adder) = match member.is_static {
                true => (Owner::Class { parent: None }, "Value::with_static"),
                false => (Owner::Instance { parent: None }, "Value::with_method"),
            };
            let function_name = self.program.variables[member.variable].name.clone();
            let function = self.function(node, Some(function_name), Some(owner));
            block.push(Statement::declare(member.variable, Some(function), span));
            let (key, function) =
                (Expression::key(member.key, span), Expression::variable(member.variable, span));
            class = self.library_call(adder, vec![class, key, function], span);
        }
        if let Some(variable) =
            self.declare(name, span, class, Position::Statement, block).as_variable()
        {
            self.program.variables[variable].is_disposable = true;
        }
    }

    fn plain_member(&mut self, node: Node<'a>, class_name: &str) -> Member<'a> {
        let key = self.text(field(node, "key"));
        let variable = self.program.add_temporary(&member_name(class_name, key), self.span(node));
        Member { node, key, is_static: has_field(node, "static"), variable }
    }

    fn constructor(&mut self, plain: &PlainClass<'a>, members: &[Member<'a>]) -> Expression {
        let body = field(plain.constructor, "body");
        let name = constructor_name(plain.name(self.file));
        let this = self.program.add_variable("this", self.span(body));
        self.function_with(
            plain.constructor,
            Some(name),
            Some(Owner::Constructor { this }),
            |lowering| {
                let names = declared_names(&children(body), lowering.file, lowering.program);
                lowering.scope(&names, |lowering, block| {
                    lowering.statement_list(&plain.preparation, block);
                    let mut instance = lowering.instance(plain, members);
                    let span = instance.span;
                    if !plain.rest.is_empty() {
                        block.push(Statement::declare(this, Some(instance), span));
                        lowering.statement_list(&plain.rest, block);
                        instance = Expression::variable(this, span);
                    }
                    lowering.trivia.finish(body, block);
                    block.push(Statement::new(StatementKind::Return(Some(instance)), span));
                })
            },
        )
    }

    /// The object literal that a constructor starts from.
    fn instance(&mut self, plain: &PlainClass<'a>, members: &[Member<'a>]) -> Expression {
        let span = self.span(plain.constructor);
        let methods =
            members.iter().filter(|member| !member.is_static && member.key != CONSTRUCTOR);
        let methods = methods
            .map(|member| (member.key.to_owned(), Expression::variable(member.variable, span)));
        let class = Class {
            value: self
                .resolve(plain.name(self.file))
                .map(|class| Box::new(self.read(class, span))),
            attach: self.library.function("instance_of"),
            methods: methods.collect(),
        };
        let fields =
            plain.fields.iter().map(|&(name, value)| (name.to_owned(), self.expression(value)));
        Expression::new(ExpressionKind::Object(fields.collect(), Some(class)), span)
    }

    /// The constructor, if this name is that of a plain class.
    pub(super) fn plain_constructor(&mut self, name: Node<'_>) -> Option<Binding> {
        let name = self.text(name);
        self.survey.plain_class(name)?;
        self.resolve(&constructor_name(name))
    }
}
