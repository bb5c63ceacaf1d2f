//! OX's operators, as candidates for type inference.
//!
//! Each lists what Rust can do natively, then the prelude's typed overloads, which carry the
//! operator's spelling as an alias, and last the function that takes any value.

use crate::ir::{
    Candidate, Choice, Expression, ExpressionKind, Literal, Operation, Operator, Type,
};
use crate::library::Library;
use crate::source::Span;

pub(super) struct Operations {
    pub library: &'static Library,
    truthiness: Operation,
    to_text: Operation,
    to_number: Operation,
}

/// The native candidates, the overloads with this alias and the fallback, in that order.
fn overloaded(
    library: &'static Library,
    natives: impl IntoIterator<Item = Candidate>,
    alias: &str,
    fallback: &str,
) -> Operation {
    let overloads = library.aliased(alias).into_iter().map(Candidate::Library);
    Operation::new(natives.into_iter().chain(overloads).chain([library.candidate(fallback)]))
}

impl Operations {
    pub(super) fn new(library: &'static Library) -> Self {
        let truthy = [
            Candidate::Identity(Type::Bool),
            library.candidate("is_nonzero"),
            library.candidate("Str::has_text"),
            Candidate::RecordIsPresent,
        ];
        let textual = [
            Candidate::Identity(Type::Text),
            library.candidate("number_text"),
            library.candidate("bool_text"),
        ];
        let numeric = [Candidate::Identity(Type::Float)];
        Self {
            library,
            truthiness: overloaded(library, truthy, "if", "Operators::is_truthy"),
            to_text: overloaded(library, textual, "{}", "Operators::to_text"),
            to_number: overloaded(library, numeric, "+x", "Operators::to_number"),
        }
    }

    pub(super) fn as_condition(&self, value: Expression) -> Expression {
        value.into_condition(&self.truthiness)
    }

    pub(super) fn as_text(&self, value: Expression) -> Expression {
        let span = value.span;
        match value.kind {
            ExpressionKind::Literal(Literal::Text(_)) | ExpressionKind::Concat(_) => value,
            _ => Expression::operation(self.to_text.clone(), vec![value], span),
        }
    }

    pub(super) fn as_number(&self, value: Expression) -> Expression {
        let span = value.span;
        Expression::operation(self.to_number.clone(), vec![value], span)
    }

    pub(super) fn negate(&self, value: Expression, span: Span) -> Expression {
        if let ExpressionKind::Literal(Literal::Float(number)) = value.kind {
            return Expression::literal(Literal::Float(-number), span);
        }
        let native = [Candidate::Native(Operator::Negate, Type::Float)];
        let operation = overloaded(self.library, native, "-x", "Operators::negate");
        Expression::operation(operation, vec![value], span)
    }

    pub(super) fn is_null(value: Expression) -> Expression {
        let span = value.span;
        Expression::operation(Candidate::IsAbsent, vec![value], span)
    }

    pub(super) fn binary(
        &self,
        operator: &str,
        left: Expression,
        right: Expression,
        span: Span,
    ) -> Expression {
        let is_null =
            |value: &Expression| matches!(value.kind, ExpressionKind::Literal(Literal::Absent));
        match operator {
            "||" => Expression::choose(Choice::Truthy(self.truthiness.clone()), left, right, span),
            "&&" => Expression::choose(Choice::Falsy(self.truthiness.clone()), left, right, span),
            "!=" => Expression::negation(self.binary("==", left, right, span), span),
            "==" if is_null(&right) => Self::is_null(left),
            "==" if is_null(&left) => Self::is_null(right),
            _ => Expression::operation(self.strict_binary(operator), vec![left, right], span),
        }
    }

    /// An operator that evaluates both its operands.
    fn strict_binary(&self, operator: &str) -> Operation {
        let on = |native, types: &[Type]| -> Vec<Candidate> {
            types.iter().map(|ty| Candidate::Native(native, ty.clone())).collect()
        };
        let arithmetic = |native| on(native, &[Type::Float]);
        let ordering = |native| on(native, &[Type::Float, Type::Text]);
        let (natives, fallback) = match operator {
            "+" => {
                let join = Candidate::Join(self.to_text.clone());
                ([arithmetic(Operator::Add), vec![join]].concat(), "add")
            }
            "-" => (arithmetic(Operator::Subtract), "sub"),
            "*" => (arithmetic(Operator::Multiply), "mul"),
            "/" => (arithmetic(Operator::Divide), "div"),
            "%" => (vec![self.library.candidate("remainder")], "rem"),
            "**" => (vec![self.library.candidate("power")], "pow"),
            "<" => (ordering(Operator::Less), "less"),
            "<=" => (ordering(Operator::LessOrEqual), "less_or_equal"),
            ">" => (ordering(Operator::Greater), "greater"),
            ">=" => (ordering(Operator::GreaterOrEqual), "greater_or_equal"),
            "==" => {
                let scalars = on(Operator::Equal, &[Type::Float, Type::Text, Type::Bool]);
                ([scalars, vec![Candidate::SameRecord]].concat(), "equals")
            }
            "&" => (Vec::new(), "bit_and"),
            "|" => (Vec::new(), "bit_or"),
            "^" => (Vec::new(), "bit_xor"),
            "<<" => (Vec::new(), "shift_left"),
            ">>" => (Vec::new(), "shift_right"),
            ">>>" => (Vec::new(), "shift_right_unsigned"),
            "~" => (Vec::new(), "matched"),
            "instof" => (Vec::new(), "instance_of"),
            _ => unreachable!("the grammar has no operator `{operator}`"),
        };
        overloaded(self.library, natives, operator, &format!("Operators::{fallback}"))
    }

    /// An access whose typed candidates also take a receiver that may be null.
    fn access(&self, native: Option<Candidate>, alias: &str, fallback: &str) -> Operation {
        let operation = overloaded(self.library, native, alias, fallback);
        Operation { presence: self.library.aliased("?").first().copied(), ..operation }
    }

    /// `object.key`
    pub(super) fn get(&self, object: Expression, key: &str, span: Span) -> Expression {
        let operation = self.access(Some(Candidate::Field), &format!(".{key}"), "Access::get");
        Expression::operation(operation, vec![object, Expression::key(key, span)], span)
    }

    /// `object.key = value`
    pub(super) fn set(
        &self,
        object: Expression,
        key: &str,
        value: Expression,
        span: Span,
    ) -> Expression {
        let operation = self.access(Some(Candidate::SetField), &format!(".{key}="), "Access::set");
        Expression::operation(operation, vec![object, Expression::key(key, span), value], span)
    }

    /// `object[index]`, which sees only the object's own properties.
    pub(super) fn item(&self, object: Expression, index: Expression, span: Span) -> Expression {
        Expression::operation(self.access(None, "[]", "Access::item"), vec![object, index], span)
    }

    /// What a pattern reads at a position or a computed key, which may be inherited.
    pub(super) fn element(&self, object: Expression, index: Expression, span: Span) -> Expression {
        let operation = self.library.operation(&["List::item_at", "Access::get_at"]);
        Expression::operation(operation, vec![object, index], span)
    }

    /// `object[index] = value`
    pub(super) fn set_item(&self, operands: [Expression; 3], span: Span) -> Expression {
        Expression::operation(self.access(None, "[]=", "Access::set_item"), operands.into(), span)
    }

    /// `callee(arguments)`
    pub(super) fn call(
        &self,
        callee: Expression,
        arguments: Vec<Expression>,
        span: Span,
    ) -> Expression {
        let operation = self.access(Some(Candidate::Call), "()", "Access::call");
        Expression::operation(operation, [callee].into_iter().chain(arguments).collect(), span)
    }

    /// `object.key(arguments)`
    pub(super) fn call_method(
        &self,
        object: Expression,
        key: &str,
        arguments: Vec<Expression>,
        span: Span,
    ) -> Expression {
        let core = (key == "push").then(|| self.library.candidate("List::push"));
        let mut operation = self.access(core, &format!(".{key}()"), "Access::call_method");
        let fits = |candidate: &&Candidate| match candidate {
            Candidate::Library(method) => {
                method.takes_key() || method.accepts_count(arguments.len() + 1)
            }
            _ => true,
        };
        let library = operation.candidates.iter().filter(fits).cloned();
        operation.candidates = [Candidate::Method].into_iter().chain(library).collect();
        let operands = [object, Expression::key(key, span)].into_iter().chain(arguments);
        Expression::operation(operation, operands.collect(), span)
    }

    /// What `for source as …` walks.
    pub(super) fn iterate(&self, source: Expression) -> Expression {
        let span = source.span;
        let list = [self.library.candidate("List::items")];
        let operation = overloaded(self.library, list, "for", "each");
        Expression::operation(operation, vec![source], span)
    }
}
