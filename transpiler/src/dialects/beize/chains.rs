//! Names, and the chains of accesses, calls and awaits that follow a value.
//!
//! A chain is lowered as a whole, because `?.` on null skips all the rest of it.

use tree_sitter::Node;

use super::assignments::Assignment;
use super::expressions::is_absent;
use super::names::Binding;
use super::operations::TO_STRING;
use super::{Lowering, literals};
use crate::dialects::common::tree::{children, field, has_field, without_parentheses};
use crate::ir::{Block, Candidate, Expression, ExpressionKind, Operation};
use crate::source::{FileId, Span};

/// The methods that only a list has, or only a string, and whose results are worth a type.
const LIST_METHODS: &[&str] =
    &["filter", "find", "findIndex", "forEach", "join", "map", "sort", "sorted"];
const TEXT_METHODS: &[&str] = &[
    "charAt",
    "codeUnitAt",
    "endsWith",
    "padLeft",
    "padRight",
    "split",
    "startsWith",
    "substring",
    "toLowerCase",
    "toUpperCase",
    "trim",
    "trimLeft",
    "trimRight",
];

/// What a chain has come to so far. All but a value have members that are known ahead of time.
pub(super) enum Head<'a> {
    Value(Expression),
    Module(FileId),
    /// A global of the library, such as `Math`.
    Builtin(&'a str),
    /// `super` in a method of a class that has a parent.
    Super {
        this: Box<Expression>,
        parent: Box<Expression>,
    },
}

impl<'a> Lowering<'a> {
    pub(super) fn chain(&mut self, node: Node<'a>) -> Expression {
        self.chain_ending_in(node, None)
    }

    /// Lowers a chain. With an assignment, its last link is written rather than read.
    pub(super) fn chain_ending_in(
        &mut self,
        mut node: Node<'a>,
        assignment: Option<Assignment<'a>>,
    ) -> Expression {
        let span = self.span(node);
        let mut links = Vec::new();
        while let "member" | "index" | "call" | "await" = node.kind() {
            links.push(node);
            node = field(node, if node.kind() == "call" { "function" } else { "object" });
        }
        let mut head = match node.kind() {
            "identifier" => self.name(node),
            _ => Head::Value(self.expression(node)),
        };
        // For each `?.`: the statements that keep its operand, and the test for null.
        let mut guards: Vec<(Block, Expression)> = Vec::new();
        while let Some(link) = links.pop() {
            if let (true, Head::Value(value)) = (has_field(link, "optional"), &mut head) {
                let mut prologue = Block::new();
                *value = self.program.reusable("object", value.take(), &mut prologue);
                guards.push((prologue, is_absent(value.clone(), span)));
            }
            let is_call =
                |next: &mut Node<'_>| next.kind() == "call" && !has_field(*next, "optional");
            head = match (link.kind(), assignment) {
                (_, Some(assignment)) if links.is_empty() => {
                    Head::Value(self.assign_member(assignment, head))
                }
                ("call", _) => Head::Value(self.call(head, link)),
                ("await", _) => Head::Value(self.awaited(head, link)),
                _ => match links.pop_if(is_call) {
                    Some(call) => Head::Value(self.method_call(head, link, call)),
                    None => self.access(head, link),
                },
            };
        }
        let value = self.value_of(head, span);
        guards.into_iter().rfold(value, |value, (prologue, is_null)| {
            Expression::conditional(is_null, Expression::absent(span), value, span).after(prologue)
        })
    }

    fn name(&mut self, node: Node<'a>) -> Head<'a> {
        let (name, span) = (self.text(node), self.span(node));
        match self.resolve(name) {
            Some(binding) => head_of(binding, span),
            None if let Some(member) = self.file.embedding.host.global(name) => {
                Head::Value(member.value(span))
            }
            None if !self.is_predefined(name) => Head::Value(self.undefined(name, span)),
            None if name == "this" => Head::Value(self.this(span)),
            None if name == "super" => self.superior(span),
            None => Head::Builtin(name),
        }
    }

    pub(super) fn value_of(&mut self, head: Head<'a>, span: Span) -> Expression {
        match head {
            Head::Value(value) => value,
            Head::Module(file) => self.read(Binding::Module(file), span),
            Head::Builtin(name) => self.builtin_value(name, span),
            Head::Super { this, .. } => *this,
        }
    }

    /// The name that `.name` or `["name"]` selects.
    pub(super) fn constant_key(&self, link: Node<'_>) -> Option<String> {
        match link.child_by_field_name("key").map(without_parentheses) {
            Some(key) if key.kind() == "string" => literals::string(self.text(key)).ok(),
            Some(_) => None,
            None => Some(self.text(field(link, "name")).to_owned()),
        }
    }

    pub(super) fn key(&mut self, link: Node<'a>) -> Expression {
        match self.constant_key(link) {
            Some(name) => Expression::key(name, self.link_span(link)),
            None => self.expression(field(link, "key")),
        }
    }

    /// The link's own part, so that an error in a chain of several lines names the right one.
    fn link_span(&self, link: Node<'_>) -> Span {
        let own =
            ["name", "key", "arguments"].iter().find_map(|name| link.child_by_field_name(name));
        self.span(own.unwrap_or(link))
    }

    pub(super) fn member(&self, object: Expression, key: Expression, span: Span) -> Expression {
        let is_constant = matches!(key.kind, ExpressionKind::Key(_));
        let operation = if is_constant { &self.operations.get } else { &self.operations.index };
        Expression::operation(operation.clone(), vec![object, key], span)
    }

    fn access(&mut self, head: Head<'a>, link: Node<'a>) -> Head<'a> {
        let span = self.link_span(link);
        let object = match (head, self.constant_key(link)) {
            (Head::Module(file), Some(name)) => {
                let exported = self.exported(file, &name).map(|binding| head_of(binding, span));
                return exported.unwrap_or_else(|| Head::Value(self.missing_export(&name, span)));
            }
            (Head::Builtin(global), Some(name)) => match self.builtin_constant(global, &name, span)
            {
                Some(constant) => return Head::Value(constant),
                None => self.builtin_value(global, span),
            },
            (Head::Super { this, parent }, name) => {
                let key = match name {
                    Some(name) => Expression::text(name, span),
                    None => self.key(link),
                };
                let operands = vec![*this, *parent, key];
                return Head::Value(self.library_call("Operators::inherited", operands, span));
            }
            (head, _) => self.value_of(head, span),
        };
        let key = self.key(link);
        Head::Value(self.member(object, key, span))
    }

    fn call(&mut self, head: Head<'a>, link: Node<'a>) -> Expression {
        let (span, arguments) = (self.link_span(link), field(link, "arguments"));
        if let Head::Builtin(global) = head
            && let Some(call) = self.builtin_call(&format!("{global}()"), arguments, span)
        {
            return call;
        }
        let mut operands = vec![self.value_of(head, span)];
        operands.extend(self.expressions(arguments));
        Expression::operation(self.operations.call.clone(), operands, span)
    }

    /// Lowers `head.link(...)`.
    fn method_call(&mut self, head: Head<'a>, link: Node<'a>, call: Node<'a>) -> Expression {
        let (span, arguments) = (self.link_span(link), field(call, "arguments"));
        let name = self.constant_key(link);
        if let (Head::Builtin(global), Some(name)) = (&head, &name)
            && let Some(call) = self.builtin_call(&format!("{global}.{name}"), arguments, span)
        {
            return call;
        }
        let (operation, mut operands) = match (head, name) {
            (Head::Super { this, parent }, Some(_)) => {
                let general = self.library.candidate("Operators::call_inherited");
                (Operation::new([Candidate::Inherited, general]), vec![*this, *parent])
            }
            (head @ (Head::Module(_) | Head::Super { .. }), _) => {
                let function = self.access(head, link);
                return self.call(function, call);
            }
            (head, Some(name)) => {
                let object = self.value_of(head, span);
                (
                    self.method(&name, children(arguments).len()),
                    vec![self.receiver(object, &name, span)],
                )
            }
            (head, None) => {
                let (object, mut prologue) = (self.value_of(head, span), Block::new());
                let object =
                    self.keep(object, "object", &[field(link, "key"), arguments], &mut prologue);
                let key = self.key(link);
                let mut operands = vec![self.member(object.clone(), key, span), object];
                operands.extend(self.expressions(arguments));
                return Expression::operation(self.operations.call_on.clone(), operands, span)
                    .after(prologue);
            }
        };
        operands.push(self.key(link));
        operands.extend(self.expressions(arguments));
        Expression::operation(operation, operands, span)
    }

    /// Tells a dynamic receiver's type from the name of its method, where nothing else has that name.
    fn receiver(&self, mut object: Expression, name: &str, span: Span) -> Expression {
        let embedding = &self.file.embedding;
        let is_library_method = !self.survey.may_define(name)
            && !embedding.is_library
            && embedding.host.file().is_none();
        let check = match name {
            _ if LIST_METHODS.contains(&name) => Some("Operators::list_for"),
            _ if TEXT_METHODS.contains(&name) => Some("Operators::text_for"),
            _ => None,
        };
        if let Some(check) = check.filter(|_| is_library_method) {
            let check = Operation::new([Candidate::Except(None), self.library.candidate(check)]);
            object = Expression::operation(check, vec![object, Expression::key(name, span)], span);
        }
        match name {
            "join" if is_library_method => {
                Expression::operation(Operation::joinable(Some(TO_STRING)), vec![object], span)
            }
            _ => object,
        }
    }

    /// The typed methods that scripts know by this name, and then the dynamic call.
    fn method(&self, name: &str, argument_count: usize) -> Operation {
        let typed = self.library.aliased(&format!(".{name}")).into_iter().map(Candidate::Library);
        let is_length = name == "length" && argument_count == 0 && !self.survey.may_define(name);
        let general = if is_length { "length_of" } else { "Operators::call_method" };
        Operation::new(
            [Candidate::Method].into_iter().chain(typed).chain([self.library.candidate(general)]),
        )
        .with_presence(self.library.function("Option::present"))
        .with_conversions(&self.operations.argument_checks)
    }

    fn awaited(&mut self, head: Head<'a>, link: Node<'a>) -> Expression {
        let span = self.span(link);
        if !self.context.may_await {
            let help = if self.enclosing.is_empty() {
                "only the entry script may await at its top level"
            } else {
                "write the function as `-> async ...`"
            };
            self.refuse(span, "`.await` is outside any async function", help);
        }
        let value = self.value_of(head, span);
        let typed = Operation::new([self.library.candidate("Pending::wait"), Candidate::Unchanged]);
        // What the work gives is awaited in its turn.
        let rest = Operation::new([
            Candidate::Except(Some("Pending")),
            self.library.candidate("Operators::awaited"),
        ]);
        Expression::operation(rest, vec![Expression::operation(typed, vec![value], span)], span)
    }
}

fn head_of<'a>(binding: Binding, span: Span) -> Head<'a> {
    match binding {
        Binding::Variable(variable) => Head::Value(Expression::variable(variable, span)),
        Binding::Module(file) => Head::Module(file),
    }
}
