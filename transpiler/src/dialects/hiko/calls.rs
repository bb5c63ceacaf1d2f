//! Calls of functions, of built-ins and of methods.

use tree_sitter::Node;

use super::Lowering;
use super::checking::Filter;
use super::functions::Header;
use super::literals::format_pieces;
use crate::dialects::common::tree::field;
use crate::ir::{Block, Candidate, Expression, ExpressionKind, Literal, Operation};

/// A lowered argument, with the node that it came from.
pub(super) type Argument<'a> = (Node<'a>, Expression);

const BUILTINS: [&str; 7] = ["print", "format", "assert", "len", "int", "float", "string"];

const LENGTH: &[&str] = &["array::len", "value::len"];

/// Each method's names, its number of arguments, and the functions that implement it.
pub(super) const METHODS: [(&[&str], usize, &[&str]); 5] = [
    (&["len", "size", "length"], 0, LENGTH),
    (&["push", "append"], 1, &["List::push", "value::push"]),
    (&["pop"], 0, &["array::pop", "value::pop"]),
    (&["contains"], 1, &["value::contains"]),
    (&["next"], 0, &["next"]),
];

pub(super) fn is_builtin(name: &str) -> bool {
    BUILTINS.contains(&name)
}

fn values(arguments: Vec<Argument<'_>>) -> impl Iterator<Item = Expression> {
    arguments.into_iter().map(|(_, value)| value)
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl<'a> Lowering<'a> {
    pub(super) fn call(&mut self, node: Node<'a>) -> Expression {
        if field(node, "callee").kind() == "number" {
            return self.unsupported(node, "units", "write a plain number");
        }
        let mut prologue = Block::new();
        let arguments = self.arguments(node, &mut prologue);
        self.call_with(node, arguments).after(prologue)
    }

    pub(super) fn call_with(&mut self, node: Node<'a>, arguments: Vec<Argument<'a>>) -> Expression {
        let callee = field(node, "callee");
        if let Some(header) = self.function_named(callee) {
            self.resolve(callee);
            return self.declared_call(&header, arguments, node);
        }
        if let Some(member) = self.host_member(callee) {
            return self.host_call(member, values(arguments).collect(), node);
        }
        let is_free = |name: Node<'_>| name.kind() == "identifier" && self.find(name).is_none();
        if callee.kind() == "member" {
            let (object, name) = (field(callee, "object"), field(callee, "name"));
            let is_in_std = is_free(object) && self.text(object) == "std";
            return if is_in_std {
                self.builtin(name, arguments, node)
            } else {
                self.method(object, name, arguments, node)
            };
        }
        if is_free(callee) && is_builtin(self.text(callee)) {
            return self.builtin(callee, arguments, node);
        }
        let operands = [self.expression(callee)].into_iter().chain(values(arguments)).collect();
        self.may_throw(node, self.errors_within(callee), format!("`{}`", self.text(callee)));
        self.library_call(
            &[self.passing_or_trapping("value::try_call", "value::call")],
            operands,
            node,
        )
    }

    fn declared_call(
        &mut self,
        header: &Header<'a>,
        arguments: Vec<Argument<'a>>,
        node: Node<'a>,
    ) -> Expression {
        if !header.is_generator {
            self.may_throw(node, Some(header.errors), format!("`{}`", header.name));
        }
        self.direct_call(header, values(arguments).collect(), node)
    }

    /// Calls a declared function with arguments that have been checked.
    pub(super) fn direct_call(
        &self,
        header: &Header<'a>,
        mut arguments: Vec<Expression>,
        node: Node<'a>,
    ) -> Expression {
        let span = self.span(node);
        arguments.insert(0, Expression::variable(header.variable, span));
        Expression::operation(
            Operation::new([Candidate::Call, self.library.candidate("value::try_call")]),
            arguments,
            span,
        )
    }

    fn check_count(&mut self, name: &str, wanted: usize, given: usize, node: Node<'a>) -> bool {
        if wanted != given {
            let message =
                format!("`{name}` takes {}, but is given {given}", counted(wanted, "argument"));
            self.refuse(node, message, "give one argument for each parameter");
        }
        wanted == given
    }

    fn builtin(
        &mut self,
        name: Node<'a>,
        arguments: Vec<Argument<'a>>,
        node: Node<'a>,
    ) -> Expression {
        let (span, text) = (self.span(node), self.text(name));
        let paths = match text {
            "format" => return self.formatted(arguments, node),
            "print" => {
                let line = self.formatted(arguments, node);
                return self.library_call(&["print"], vec![line], node);
            }
            "assert" if arguments.len() == 2 => {
                return self.library_call(&["assert"], values(arguments).collect(), node);
            }
            "assert" => &["assert"],
            "len" => LENGTH,
            "int" => &["value::to_int"],
            "float" => &["value::to_float"],
            "string" => &["value::text"],
            _ => {
                return self.refuse(
                    name,
                    format!("`std` has no `{text}`"),
                    format!("it has {}", BUILTINS.join(", ")),
                );
            }
        };
        if !self.check_count(text, 1, arguments.len(), node) {
            return Expression::absent(span);
        }
        self.library_call(paths, values(arguments).collect(), node)
    }

    fn method(
        &mut self,
        object: Node<'a>,
        name: Node<'a>,
        arguments: Vec<Argument<'a>>,
        node: Node<'a>,
    ) -> Expression {
        let (receiver, text) = (self.expression(object), self.text(name));
        if self.file.embedding.host.method(text).is_some() {
            return self.host_method(receiver, text, values(arguments).collect(), node);
        }
        let Some(&(_, count, paths)) = METHODS.iter().find(|(names, ..)| names.contains(&text))
        else {
            let known: Vec<&str> = METHODS.iter().map(|(names, ..)| names[0]).collect();
            return self.refuse(
                name,
                format!("there is no method `{text}`"),
                format!("the methods are {}", known.join(", ")),
            );
        };
        self.check_count(text, count, arguments.len(), node);
        if text == "next" {
            let errors = self.flow.sink();
            self.flow.throw("stop_iteration", errors);
            if let Some(own) = self.errors_within(object) {
                self.flow.pass(own, errors, Filter::All);
            }
            self.may_throw(node, Some(errors), "`next`");
        }
        self.library_call(paths, [receiver].into_iter().chain(values(arguments)).collect(), node)
    }

    /// The text of one value, or of a format and the values for its `{}`s.
    fn formatted(&mut self, mut arguments: Vec<Argument<'a>>, node: Node<'a>) -> Expression {
        let span = self.span(node);
        if arguments.len() < 2 {
            return arguments
                .pop()
                .map_or(Expression::text("", span), |(_, value)| self.text_of(value));
        }
        let (source, ExpressionKind::Literal(Literal::Text(format))) =
            (arguments[0].0, &arguments[0].1.kind)
        else {
            return self.library_call(&["format_values"], values(arguments).collect(), node);
        };
        let Some(pieces) = format_pieces(format) else {
            return self.refuse(
                source,
                "this format has a brace that is not part of `{}`",
                "write `{{` or `}}` for a brace itself",
            );
        };
        if pieces.len() != arguments.len() {
            let message = format!(
                "this format has {}, but is given {}",
                counted(pieces.len() - 1, "place"),
                counted(arguments.len() - 1, "value")
            );
            return self.refuse(source, message, "write one `{}` for each value");
        }
        let convert = if format == "{}" { Self::text_of } else { Self::part_of_text };
        let mut shown = values(arguments).skip(1).map(|value| convert(self, value));
        let mut parts = Vec::new();
        for piece in pieces {
            parts.extend(
                (!piece.is_empty())
                    .then(|| Expression::text(piece, span))
                    .into_iter()
                    .chain(shown.next()),
            );
        }
        Expression::new(ExpressionKind::Concat(parts), span)
    }
}
