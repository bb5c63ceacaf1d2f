//! OX's operators, as candidates for type inference.
//!
//! Each lists what Rust can do natively, then the prelude's typed overloads, which carry the
//! operator's spelling as an alias, and last the function that takes any value.

use std::rc::Rc;

use crate::ir::{
    Candidate, Choice, Conversion, Expression, ExpressionKind, Literal, Operation, Operator, Type,
};
use crate::library::Library;
use crate::source::Span;

pub(super) struct Operations {
    pub library: &'static Library,
    truthiness: Operation,
    to_text: Operation,
    to_number: Operation,
    null_is_zero: Rc<[Conversion]>,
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

/// A map knows nothing of the keys that mean something to OX.
fn on_map<'names>(key: &str, functions: &'names [&str]) -> &'names [&'names str] {
    if key.starts_with('$') { &[] } else { functions }
}

impl Operations {
    pub(super) fn new(library: &'static Library) -> Self {
        let truthy = [
            Candidate::Identity(Type::Bool),
            library.candidate("is_nonzero"),
            library.candidate("Str::has_text"),
            Candidate::IsPresent,
        ];
        let textual = [
            Candidate::Identity(Type::Text),
            library.candidate("digits"),
            library.candidate("number_text"),
            library.candidate("bool_text"),
            Candidate::TextMethod("$to_str"),
        ];
        let numeric = [Candidate::Identity(Type::Float)];
        let null_is_zero = Rc::from([Conversion::Absent(Literal::Float(0.0))]);
        Self {
            library,
            truthiness: overloaded(library, truthy, "if", "Operators::is_truthy"),
            to_text: overloaded(library, textual, "{}", "Operators::to_text"),
            to_number: overloaded(library, numeric, "+x", "Operators::to_number")
                .with_conversions(&null_is_zero),
            null_is_zero,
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
        let operation = overloaded(self.library, native, "-x", "Operators::negate")
            .with_conversions(&self.null_is_zero);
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
            "%" => (
                vec![Candidate::Whole(Operator::Remainder), self.library.candidate("remainder")],
                "rem",
            ),
            "**" => (vec![self.library.candidate("power")], "pow"),
            "<" => (ordering(Operator::Less), "less"),
            "<=" => (ordering(Operator::LessOrEqual), "less_or_equal"),
            ">" => (ordering(Operator::Greater), "greater"),
            ">=" => (ordering(Operator::GreaterOrEqual), "greater_or_equal"),
            "==" => {
                let scalars = on(Operator::Equal, &[Type::Float, Type::Text, Type::Bool]);
                ([scalars, vec![Candidate::IsSame]].concat(), "equals")
            }
            "&" => (vec![Candidate::Whole(Operator::BitAnd)], "bit_and"),
            "|" => (vec![Candidate::Whole(Operator::BitOr)], "bit_or"),
            "^" => (vec![Candidate::Whole(Operator::BitXor)], "bit_xor"),
            "<<" => (vec![Candidate::Whole(Operator::ShiftLeft)], "shift_left"),
            ">>" => (vec![Candidate::Whole(Operator::ShiftRight)], "shift_right"),
            ">>>" => (vec![Candidate::Whole(Operator::ShiftRight)], "shift_right_unsigned"),
            "~" => (Vec::new(), "matched"),
            "instof" => (vec![Candidate::InstanceOf], "instance_of"),
            _ => unreachable!("the grammar has no operator `{operator}`"),
        };
        let operation =
            overloaded(self.library, natives, operator, &format!("Operators::{fallback}"));
        match operator {
            "==" | "~" | "instof" => operation,
            _ => operation.with_conversions(&self.null_is_zero),
        }
    }

    /// An access whose typed candidates also take a receiver that may be null.
    fn access(
        &self,
        native: impl IntoIterator<Item = Candidate>,
        typed: &[&str],
        alias: &str,
        fallback: &str,
    ) -> Operation {
        let typed = typed.iter().map(|name| self.library.candidate(name));
        let operation = overloaded(self.library, native.into_iter().chain(typed), alias, fallback);
        Operation { presence: self.library.aliased("?").first().copied(), ..operation }
    }

    /// `object.key`
    pub(super) fn get(&self, object: Expression, key: &str, span: Span) -> Expression {
        let operation = self.access(
            Some(Candidate::Field),
            on_map(key, &["Map::member"]),
            &format!(".{key}"),
            "Access::get",
        );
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
        let operation = self.access(
            Some(Candidate::SetField),
            on_map(key, &["Map::set_member"]),
            &format!(".{key}="),
            "Access::set",
        );
        Expression::operation(operation, vec![object, Expression::key(key, span), value], span)
    }

    /// `object[index]`, which sees only the object's own properties.
    pub(super) fn item(&self, object: Expression, index: Expression, span: Span) -> Expression {
        let typed = ["Map::get", "Map::item_if_named", "Map::item_by"];
        Expression::operation(
            self.access([Candidate::InBounds, Candidate::Element], &typed, "[]", "Access::item"),
            vec![object, index],
            span,
        )
    }

    /// What a pattern reads at a position or a computed key, which may be inherited.
    pub(super) fn element(&self, object: Expression, index: Expression, span: Span) -> Expression {
        let operation = self.access(
            [Candidate::InBounds, Candidate::Element],
            &["List::item_at"],
            "",
            "Access::get_at",
        );
        Expression::operation(operation, vec![object, index], span)
    }

    /// `object[index] = value`
    pub(super) fn set_item(&self, operands: [Expression; 3], span: Span) -> Expression {
        let typed = ["Map::set", "Map::set_item_if_named", "Map::set_item_by"];
        Expression::operation(
            self.access(None, &typed, "[]=", "Access::set_item"),
            operands.into(),
            span,
        )
    }

    pub(super) fn calling(&self) -> Operation {
        self.access(Some(Candidate::Call), &[], "()", "Access::call")
    }

    /// Calls a function that was read from `this`.
    pub(super) fn calling_on(&self) -> Operation {
        self.access(Some(Candidate::CallOn), &[], "", "Access::call_with")
    }

    /// `callee(arguments)`
    pub(super) fn call(
        &self,
        callee: Expression,
        arguments: Vec<Expression>,
        span: Span,
    ) -> Expression {
        Expression::operation(self.calling(), [callee].into_iter().chain(arguments).collect(), span)
    }

    /// `object.key(arguments)`
    pub(super) fn call_method(
        &self,
        object: Expression,
        key: &str,
        arguments: Vec<Expression>,
        span: Span,
    ) -> Expression {
        let core = match key {
            "push" => Some("List::push"),
            "match" => Some("Str::search"),
            _ => None,
        };
        let core = core.map(|name| self.library.candidate(name));
        let object = if key == "$to_str" {
            Expression::operation(Operation::joinable(Some("$to_str")), vec![object], span)
        } else {
            object
        };
        let mut operation = self.access(core, &[], &format!(".{key}()"), "Access::call_method");
        let fits = |candidate: &&Candidate| match candidate {
            Candidate::Library(method) => {
                method.takes_key() || method.accepts_count(arguments.len() + 1)
            }
            _ => true,
        };
        let library = operation.candidates.iter().filter(fits).cloned();
        operation.candidates = [Candidate::Method].into_iter().chain(library).collect();
        // These take null for an argument that is left out, and so cannot have it as text.
        let has_optional_text = matches!(key, "pad_h" | "pad_t" | "$to_str");
        let text = Conversion::Argument(Type::Text, self.to_text.clone());
        let number = Conversion::Argument(Type::Float, self.to_number.clone());
        operation.conversions =
            [number].into_iter().chain((!has_optional_text).then_some(text)).collect();
        let operands = [object, Expression::key(key, span)].into_iter().chain(arguments);
        Expression::operation(operation, operands.collect(), span)
    }

    /// What `for source as …` walks.
    pub(super) fn iterate(&self, source: Expression) -> Expression {
        let span = source.span;
        let list = [self.library.candidate("List::items")];
        let operation = overloaded(self.library, list, "for", "each")
            .with_conversions(&Rc::from([Conversion::AbsentIsEmpty]));
        Expression::operation(operation, vec![source], span)
    }
}
