//! Pairs the arguments of a call with the parameters of a function, by position and by name.
//!
//! As the draft has it, a default is evaluated at each call and in the caller's scope, so it is
//! lowered there. It also sees the parameters before its own.

use tree_sitter::Node;

use super::Lowering;
use super::calls::{Argument, counted};
use super::functions::{Header, Parameter};
use super::names::{Binding, Meaning};
use crate::diagnostic::Diagnostic;
use crate::dialects::common::tree::{children, descendants, field};
use crate::ir::{Block, Expression, ExpressionKind};

/// How many defaults one default may bring in through the calls in it.
const MOST_NESTED_DEFAULTS: usize = 200;

/// The defaults that are being lowered.
#[derive(Default)]
pub(super) struct Expansion<'a> {
    open: Vec<Node<'a>>,
    /// How many were begun since the outermost.
    count: usize,
}

/// What is wrong with a call: the place, the message and the help.
type Refusal<'a> = (Node<'a>, String, &'static str);

/// The name of an argument that is written `name = value`.
fn name_of(argument: Node<'_>) -> Option<Node<'_>> {
    let is_plain = argument.kind() == "assignment" && field(argument, "operator").kind() == "=";
    argument.child_by_field_name("left").filter(|left| is_plain && left.kind() == "identifier")
}

impl<'a> Lowering<'a> {
    /// The arguments of a call. For a declared function there is one for each parameter, in their
    /// order and of their types, and `prologue` gets what must be evaluated first.
    pub(super) fn arguments(&mut self, call: Node<'a>, prologue: &mut Block) -> Vec<Argument<'a>> {
        let nodes = children(field(call, "arguments"));
        let Some(header) = self.function_named(field(call, "callee")) else {
            return nodes.into_iter().map(|node| (node, self.unnamed(node))).collect();
        };
        let Some(given) = self.paired(&header, &nodes, call) else { return Vec::new() };
        let mut values: Vec<Option<Expression>> = vec![None; header.parameters.len()];
        let omitted: Vec<usize> = (0..values.len())
            .filter(|index| given.iter().all(|(taken, _)| taken != index))
            .collect();
        let order = given.iter().map(|&(index, _)| index).chain(omitted.iter().copied());
        let needs_variables = !order.is_sorted()
            || omitted.iter().any(|&index| self.default_uses_parameters(&header, index));

        for (index, source) in given {
            let parameter = &header.parameters[index];
            let mut value = self.expression_of(source, parameter.annotation);
            if needs_variables {
                value = self.program.bind(self.text(parameter.name), value, prologue);
            }
            values[index] = Some(value);
        }
        for index in omitted {
            let earlier: Vec<Expression> = values[..index].iter().flatten().cloned().collect();
            let mut value = self.default_of(&header, index, needs_variables.then_some(&earlier));
            if needs_variables {
                value =
                    self.program.bind(self.text(header.parameters[index].name), value, prologue);
            }
            values[index] = Some(value);
        }
        values.into_iter().flatten().map(|value| (call, value)).collect()
    }

    /// The default of a parameter. `earlier` reads the variables that hold the arguments before it.
    pub(super) fn default_of(
        &mut self,
        header: &Header<'a>,
        index: usize,
        earlier: Option<&[Expression]>,
    ) -> Expression {
        let Parameter { name, annotation, default, .. } = header.parameters[index];
        let Some(source) = default else { return Expression::absent(self.span(name)) };
        let expansion = &mut self.expansion;
        expansion.count = if expansion.open.is_empty() { 0 } else { expansion.count + 1 };
        if expansion.open.contains(&source) || expansion.count > MOST_NESTED_DEFAULTS {
            let message = "this default needs itself, or too many others";
            return self.refuse(source, message, "pass the arguments of the calls in it");
        }
        expansion.open.push(source);
        let value = self.scoped(source, |this| {
            for (parameter, value) in header.parameters.iter().zip(earlier.unwrap_or_default()) {
                if let ExpressionKind::Variable(variable, ..) = value.kind {
                    let annotation = parameter.annotation;
                    let meaning = Meaning::Variable { is_mutable: false, annotation, errors: None };
                    this.bind_again(parameter.name, Binding { variable, meaning });
                }
            }
            this.expression_of(source, annotation)
        });
        self.expansion.open.pop();
        value
    }

    fn default_uses_parameters(&self, header: &Header<'a>, index: usize) -> bool {
        let is_earlier = |node: Node<'_>| {
            let mut earlier = header.parameters[..index].iter();
            earlier.any(|parameter| self.text(parameter.name) == self.text(node))
        };
        let default = header.parameters[index].default;
        default.is_some_and(|default| descendants(default, |_| true).any(is_earlier))
    }

    /// Each argument's parameter and value, as they are written; none if the call is refused.
    fn paired(
        &mut self,
        header: &Header<'a>,
        nodes: &[Node<'a>],
        call: Node<'a>,
    ) -> Option<Vec<(usize, Node<'a>)>> {
        let (culprit, message, help) = match self.pairs(header, nodes, call, name_of) {
            Ok(given) => return Some(given),
            Err(refusal) => refusal,
        };
        // What cannot be named arguments may still be assignments.
        let assigns =
            nodes.iter().filter_map(|&node| name_of(node)).all(|name| self.find(name).is_some());
        if assigns && let Ok(given) = self.pairs(header, nodes, call, |_| None) {
            for &node in nodes.iter().filter(|&&node| name_of(node).is_some()) {
                self.warn_of_assignment(node, &message);
            }
            return Some(given);
        }
        self.refuse(culprit, message, help);
        None
    }

    fn pairs(
        &self,
        header: &Header<'a>,
        nodes: &[Node<'a>],
        call: Node<'a>,
        name_of: fn(Node<'a>) -> Option<Node<'a>>,
    ) -> Result<Vec<(usize, Node<'a>)>, Refusal<'a>> {
        let (function, parameters) = (&header.name, &header.parameters);
        let names: Vec<&str> =
            parameters.iter().map(|parameter| self.text(parameter.name)).collect();
        let mut given: Vec<(usize, Node<'a>)> = Vec::new();
        let mut follows_name = false;
        for (position, &node) in nodes.iter().enumerate() {
            let name = name_of(node).map(|name| self.text(name));
            let index =
                name.map_or(Some(position), |name| names.iter().position(|&own| own == name));
            let (message, help) = match (name, index) {
                (Some(name), None) => (
                    format!("`{function}` has no parameter `{name}`"),
                    "to pass an assignment, put it in parentheses of its own",
                ),
                (None, _) if follows_name => (
                    "an argument without a name follows a named one".to_owned(),
                    "name it too, or move it up",
                ),
                (Some(name), _) if given.iter().any(|&(taken, _)| Some(taken) == index) => {
                    (format!("`{name}` is given twice"), "give each parameter one argument")
                }
                (_, Some(index)) if index < names.len() => {
                    follows_name = name.is_some();
                    given.push((index, if follows_name { field(node, "right") } else { node }));
                    continue;
                }
                _ => {
                    let (most, count) = (counted(names.len(), "argument"), nodes.len());
                    (
                        format!("`{function}` takes {most}, but is given {count}"),
                        "leave the rest out",
                    )
                }
            };
            return Err((node, message, help));
        }
        let is_missing = |&index: &usize| {
            parameters[index].default.is_none() && given.iter().all(|&(taken, _)| taken != index)
        };
        if let Some(index) = (0..names.len()).find(is_missing) {
            let message = format!("`{function}` needs an argument for `{}`", names[index]);
            return Err((call, message, "give one for each parameter that has no default"));
        }
        Ok(given)
    }

    /// An argument of something whose parameters have no names that are known here.
    fn unnamed(&mut self, node: Node<'a>) -> Expression {
        match name_of(node) {
            None => {}
            Some(name) if self.find(name).is_some() => {
                self.warn_of_assignment(node, "the names of the parameters are not known here");
            }
            Some(_) => {
                let message = "named arguments need a function that is called by its own name";
                return self.refuse(node, message, "pass this one by position");
            }
        }
        self.expression(node)
    }

    fn warn_of_assignment(&mut self, argument: Node<'a>, reason: &str) {
        let warning =
            Diagnostic::warning(self.span(argument), format!("this assigns, since {reason}"));
        self.diagnostics.push(warning.with_help("put it in parentheses of its own"));
    }
}
