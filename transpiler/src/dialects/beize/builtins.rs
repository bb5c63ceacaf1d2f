//! The library's globals, such as `Math` and `typeof`.
//!
//! The prelude marks what scripts call each function with `#[doc(alias = "...")]`: `Math` for the
//! global as a value, `Math.sqrt` for its member, `typeof()` for calling it, and `.trim` for a method.

use tree_sitter::Node;

use super::Lowering;
use crate::dialects::common::numbers;
use crate::dialects::common::tree::children;
use crate::ir::{Candidate, Expression, Operation, Type};
use crate::library::{Pattern, Signature, Style};
use crate::source::Span;

impl<'a> Lowering<'a> {
    /// Whether a name means something without a declaration.
    pub(super) fn is_predefined(&self, name: &str) -> bool {
        match name {
            "this" | "super" => !self.enclosing.is_empty(),
            _ => !self.library.aliased(name).is_empty(),
        }
    }

    pub(super) fn builtin_value(&self, name: &str, span: Span) -> Expression {
        Expression::operation(numbers::overloads(&self.library.aliased(name)), Vec::new(), span)
    }

    /// A constant such as `Number.NaN`.
    pub(super) fn builtin_constant(
        &self,
        global: &str,
        name: &str,
        span: Span,
    ) -> Option<Expression> {
        let constant = self.unchanged(&format!("{global}.{name}")).pop()?;
        (constant.style == Style::Constant)
            .then(|| Expression::operation(constant, Vec::new(), span))
    }

    /// A direct call of a library function, if there is one that takes this many arguments.
    pub(super) fn builtin_call(
        &mut self,
        alias: &str,
        arguments: Node<'a>,
        span: Span,
    ) -> Option<Expression> {
        let mut overloads = self.unchanged(alias);
        let given = children(arguments).len();
        overloads.retain(|overload| overload.style == Style::Function);
        let counts = overloads.iter().map(|overload| overload.parameters.len());
        let count = counts.filter(|&count| count >= given).min()?;
        overloads.retain(|overload| overload.parameters.len() == count);
        let general = *overloads.last()?;
        let mut arguments = self.expressions(arguments).into_iter();
        let operands = general.parameters.iter().map(|parameter| {
            let argument = arguments.next().unwrap_or_else(|| Expression::absent(span));
            self.checked_argument(argument, parameter.pattern)
        });
        let operands = operands.collect();
        Some(Expression::operation(numbers::overloads(&overloads), operands, span))
    }

    /// The functions with this alias, unless the script puts something else in their place.
    fn unchanged(&self, alias: &str) -> Vec<&'static Signature> {
        if self.survey.assigns(alias) { Vec::new() } else { self.library.aliased(alias) }
    }

    /// Makes sure that an argument is the number or the string that its parameter takes.
    fn checked_argument(&self, argument: Expression, pattern: Pattern) -> Expression {
        let span = argument.span;
        let (ty, check) = match pattern {
            Pattern::Float | Pattern::Number => (Type::Float, "Operators::expect_number"),
            Pattern::Text => (Type::Text, "Operators::expect_string"),
            _ => return argument,
        };
        let operation = Operation::new([Candidate::Identity(ty), self.library.candidate(check)]);
        Expression::operation(operation, vec![argument], span)
    }
}
