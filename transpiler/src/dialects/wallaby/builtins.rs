//! The library, as the prelude declares it.
//!
//! A function with `#[doc(alias = "std.array.push")]` is `push` of the module `std.array`, and
//! functions that share an alias are its overloads. Most are declared for typed parameters alone,
//! and each argument is converted to its parameter's type, so typed and dynamic callers run the
//! same code. A last parameter called `rest` gathers the remaining arguments in an array.

use std::collections::BTreeSet;

use tree_sitter::Node;

use super::lowering::Lowering;
use super::names::{Binding, Referent};
use super::operations::Conversion;
use super::site::takes_view;
use super::tree::is_spread;
use crate::diagnostic::Diagnostic;
use crate::dialects::common::numbers;
use crate::dialects::common::tree::{field, without_parentheses};
use crate::ir::{Block, Expression, ExpressionKind, Function, Operation, Statement, StatementKind};
use crate::library::{Library, Parameter, Pattern, Signature, Style};

const GLOBALS: &str = "std.global";

/// The one global that only the lowering can provide.
const DEFINED_VARIABLES: &str = "get_defined_variables";

/// The functions that can bring in a surrogate pair, or half of one, that no literal shows.
const SOURCES_OF_SURROGATES: [&str; 7] = [
    "from_char_code",
    "from_code_point",
    "normalize",
    "parse_json",
    "encode_buffer",
    "fetch",
    "query",
];

/// A function or a constant of the library.
pub(super) struct Builtin {
    name: String,
    /// Empty for `get_defined_variables`.
    overloads: Vec<&'static Signature>,
}

/// An argument of a call, or an element of an array.
pub(super) enum Argument<'tree> {
    Written(Node<'tree>),
    Value(Expression),
    Spread(Box<Argument<'tree>>),
}

impl<'tree> From<Node<'tree>> for Argument<'tree> {
    fn from(node: Node<'tree>) -> Self {
        if is_spread(&node) {
            Self::Spread(Box::new(Self::Written(field(node, "value"))))
        } else {
            Self::Written(without_parentheses(node))
        }
    }
}

impl Argument<'_> {
    pub(super) fn is_spread(&self) -> bool {
        matches!(self, Self::Spread(_))
    }
}

/// Every name in the library, as its module and its member.
fn members(library: &Library) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
    let aliases = library.signatures().iter().flat_map(|signature| signature.aliases);
    aliases.filter_map(|alias| alias.rsplit_once('.'))
}

/// The modules that a script can import.
pub(super) fn library_modules(library: &Library) -> BTreeSet<&'static str> {
    members(library).map(|(module, _)| module).collect()
}

fn gathers(signature: &Signature) -> bool {
    signature.parameters.last().is_some_and(|last| last.name == "rest")
}

impl Builtin {
    fn find(library: &Library, module: &str, name: &str) -> Option<Self> {
        let overloads = library.aliased(&format!("{module}.{name}"));
        let exists = !overloads.is_empty() || (module, name) == (GLOBALS, DEFINED_VARIABLES);
        exists.then(|| Self { name: name.to_owned(), overloads })
    }

    pub(super) fn global(library: &Library, name: &str) -> Option<Self> {
        Self::find(library, GLOBALS, name)
    }

    pub(super) fn is_function(&self) -> bool {
        self.overloads.iter().all(|signature| signature.style != Style::Constant)
    }

    /// The overload that can take the most arguments.
    fn widest(&self) -> Option<&'static Signature> {
        self.overloads
            .iter()
            .copied()
            .max_by_key(|signature| (gathers(signature), signature.parameters.len()))
    }

    /// How many arguments it can use.
    pub(super) fn arity(&self) -> usize {
        self.widest()
            .map_or(0, |widest| if gathers(widest) { usize::MAX } else { widest.parameters.len() })
    }

    /// The overloads to choose from: those with just as many parameters as there are arguments,
    /// or else the widest.
    fn fitting(&self, arguments: &[Argument<'_>]) -> Vec<&'static Signature> {
        let of_length = |length: usize| -> Vec<_> {
            let fixed = self.overloads.iter().copied().filter(|signature| !gathers(signature));
            fixed.filter(|signature| signature.parameters.len() == length).collect()
        };
        let exact = of_length(arguments.len());
        match self.widest() {
            _ if !exact.is_empty() && !arguments.iter().any(Argument::is_spread) => exact,
            Some(widest) if gathers(widest) => vec![widest],
            Some(widest) => of_length(widest.parameters.len()),
            None => Vec::new(),
        }
    }
}

impl Lowering<'_, '_> {
    pub(super) fn library_member(
        &mut self,
        module: &str,
        name: &str,
        access: Node<'_>,
    ) -> Referent {
        if let Some(builtin) = Builtin::find(self.library, module, name) {
            return Referent::Builtin(builtin);
        }
        let mut diagnostic =
            Diagnostic::error(self.span(access), format!("`{module}` has no `{name}`"));
        let plain = |name: &str| name.replace('_', "").to_lowercase();
        let alike = members(self.library).filter(|(_, member)| plain(member) == plain(name));
        if let Some((other, member)) = alike.max_by_key(|(other, _)| *other == module) {
            diagnostic = diagnostic.with_help(format!("`{other}` has `{member}`"));
        }
        self.report(diagnostic);
        Referent::Bound(Binding::Refused)
    }

    pub(super) fn advice_on_undeclared(&self, name: &str) -> String {
        let is_meant = |module: &&str| {
            name.len() > 2 && module.rsplit('.').next().is_some_and(|last| last.starts_with(name))
        };
        match library_modules(self.library).into_iter().find(is_meant) {
            Some(module) => format!("import it with `import {module} as {name};`"),
            None => format!("declare it with `let {name} = ...;` in this block or one around it"),
        }
    }

    /// Lowers an argument; for a spread, the value to be spread.
    pub(super) fn argument(&mut self, argument: Argument<'_>) -> Expression {
        match argument {
            Argument::Written(node) => self.expression(node),
            Argument::Value(value) => value,
            Argument::Spread(inner) => self.argument(*inner),
        }
    }

    /// A constant, or a closure that stands for a function of the library.
    pub(super) fn builtin_value(&mut self, builtin: &Builtin, node: Node<'_>) -> Expression {
        let span = self.span(node);
        let Some(widest) = builtin.widest().filter(|widest| !takes_view(widest)) else {
            return self.refuse(node, format!("`{}` can only be called", builtin.name));
        };
        if !builtin.is_function() {
            return Expression::operation(widest, Vec::new(), span);
        }
        let mut function = Function { span, ..Function::default() };
        let mut arguments = Vec::new();
        for parameter in widest.parameters {
            let variable = self.program.add_temporary(parameter.name, span);
            let argument = Argument::Value(Expression::variable(variable, span));
            if parameter.name == "rest" {
                function.rest = Some(variable);
                arguments.push(Argument::Spread(Box::new(argument)));
            } else {
                function.parameters.push(variable);
                arguments.push(argument);
            }
        }
        let call = self.call_builtin(builtin, arguments, node);
        function.body = vec![Statement::new(StatementKind::Return(Some(call)), span)];
        self.program.define(function)
    }

    pub(super) fn call_builtin(
        &mut self,
        builtin: &Builtin,
        mut arguments: Vec<Argument<'_>>,
        node: Node<'_>,
    ) -> Expression {
        let span = self.span(node);
        self.pass_view(&builtin.overloads, &mut arguments, node);
        // One level is the default, and only that has an overload for arrays of one type.
        if builtin.name == "flat"
            && matches!(arguments[..], [_, Argument::Written(depth)] if self.text(depth) == "1")
        {
            arguments.pop();
        }
        let overloads = builtin.fitting(&arguments);
        let Some(&general) = overloads.last() else {
            return self.defined_variables(span);
        };
        let fixed = general.parameters.len() - usize::from(gathers(general));
        let gathered = if gathers(general) { fixed } else { usize::MAX };
        if arguments.iter().take(gathered).any(Argument::is_spread) {
            let callee = self.builtin_value(builtin, node);
            return self.call_value(callee, arguments, node);
        }
        if SOURCES_OF_SURROGATES.contains(&builtin.name.as_str()) {
            self.program.conventions.text_is_unicode = false;
        }

        let surplus = arguments.split_off(fixed.min(arguments.len()));
        arguments.resize_with(fixed, || Argument::Value(Expression::absent(span)));
        let mut prologue = Block::new();
        let mut operands = self.fixed_operands(&overloads, arguments, &mut prologue);
        if gathers(general) {
            operands.push(self.list(surplus, span));
        } else if !surplus.is_empty() {
            let message =
                format!("`{}` ignores the arguments after its first {fixed}", builtin.name);
            self.report(Diagnostic::warning(span, message));
            operands = self.pin_operands(operands, general, &mut prologue);
            prologue
                .extend(surplus.into_iter().map(|extra| Statement::evaluate(self.argument(extra))));
        }

        let mut operation = match (general.name, &mut operands[..]) {
            ("math::floor", [only]) => {
                match numbers::floor_of(self.library, unconverted(only), |own| own) {
                    Some(floor) => return floor.after(prologue),
                    None => numbers::overloads(&overloads),
                }
            }
            ("array::join", [list, _]) => {
                *list = Expression::operation(Operation::joinable(None), vec![list.take()], span);
                numbers::overloads(&overloads)
            }
            _ => numbers::overloads(&overloads),
        };
        let takes_array = |signature| conversion_at(&[signature], 0) == Some(Conversion::Array);
        if overloads.iter().copied().any(takes_array) {
            operation = self.operations.requiring_value(operation);
        }
        Expression::operation(operation, operands, span).after(prologue)
    }

    fn fixed_operands(
        &mut self,
        overloads: &[&'static Signature],
        arguments: Vec<Argument<'_>>,
        prologue: &mut Block,
    ) -> Vec<Expression> {
        let mut operands = Vec::new();
        for (position, argument) in arguments.into_iter().enumerate() {
            let operand = match overloads[overloads.len() - 1].parameters[position].pattern {
                Pattern::Callback(parameters, result) => {
                    self.callback(argument, parameters, result, &mut operands[0], prologue)
                }
                _ => {
                    let value = self.argument(argument);
                    let conversion = conversion_at(overloads, position).unwrap_or_default();
                    self.operations.convert(conversion, value)
                }
            };
            operands.push(operand);
        }
        operands
    }

    /// Evaluates the operands ahead of the call. A callback must stay where it is.
    fn pin_operands(
        &mut self,
        operands: Vec<Expression>,
        signature: &Signature,
        prologue: &mut Block,
    ) -> Vec<Expression> {
        let pin = |(operand, parameter): (_, &Parameter)| match parameter.pattern {
            Pattern::Callback(..) => operand,
            _ => self.pin(parameter.name, operand, prologue),
        };
        operands.into_iter().zip(signature.parameters).map(pin).collect()
    }
}

/// The conversion of an argument, unless the overloads differ there and so must see it as it is.
fn conversion_at(overloads: &[&'static Signature], position: usize) -> Option<Conversion> {
    let mut conversions = overloads.iter().map(|signature| {
        signature.parameters.get(position).map_or(Conversion::None, Conversion::for_parameter)
    });
    let first = conversions.next()?;
    conversions.all(|other| other == first).then_some(first)
}

/// An argument without the conversion that its parameter asked for.
fn unconverted(argument: &mut Expression) -> &mut Expression {
    match &mut argument.kind {
        ExpressionKind::Operation(_, operands) => &mut operands[0],
        _ => unreachable!("a number is always converted"),
    }
}
