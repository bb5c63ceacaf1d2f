//! What Wallaby's operators and conversions mean, as candidates for type inference to choose from.

use std::rc::Rc;

use crate::ir::{self, Candidate, Expression, ExpressionKind, Literal, Operation, Operator, Type};
use crate::library::{Library, Parameter, Pattern};
use crate::source::Span;

/// A way to make any value fit a typed parameter. It vanishes where the value has that type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Conversion {
    #[default]
    None,
    /// Whether the value counts as success.
    Success,
    Number,
    /// As `Number`, but `undefined` stays.
    OptionalNumber,
    Text,
    /// As `Text`, but `undefined` stays.
    OptionalText,
    /// As `Text`, but `undefined` and `null` are errors.
    Subject,
    /// Only an array will do.
    Array,
    /// An array, or the characters of a string.
    Items,
}

impl Conversion {
    /// The conversion to this type.
    pub(super) fn to(pattern: &Pattern) -> Self {
        match pattern {
            Pattern::Bool => Self::Success,
            Pattern::Float | Pattern::Number => Self::Number,
            Pattern::Optional(Pattern::Float | Pattern::Number) => Self::OptionalNumber,
            Pattern::Text => Self::Text,
            Pattern::Optional(Pattern::Text) => Self::OptionalText,
            Pattern::Named(Type::LIST, _) => Self::Array,
            _ => Self::None,
        }
    }

    /// The conversion of an argument. A parameter called `subject` is the string to work on.
    pub(super) fn for_parameter(parameter: &Parameter) -> Self {
        match Self::to(&parameter.pattern) {
            Self::Text if parameter.name == "subject" => Self::Subject,
            other => other,
        }
    }
}

/// Builds the expressions that depend on their operands' types.
pub(super) struct Operations {
    library: &'static Library,
    pub success: Operation,
    pub call: Operation,
}

impl Operations {
    pub(super) fn new(library: &'static Library) -> Self {
        let success = Operation::new([
            Candidate::Identity(Type::Bool),
            Candidate::IsPresent,
            library.candidate("Option::is_true"),
            library.candidate("Option::is_array"),
            library.candidate("Operators::is_success"),
        ]);
        let call = Operation::new([Candidate::Call, library.candidate("Operators::call")])
            .with_presence(library.function("Option::required"));
        Self { library, success, call }
    }

    /// The typed candidates, and after them these functions of the prelude.
    fn choice<const N: usize>(&self, typed: [Candidate; N], functions: &[&str]) -> Operation {
        let functions = functions.iter().map(|name| self.library.candidate(name));
        Operation::new(typed.into_iter().chain(functions))
    }

    /// Spreads structs into a new one, or else calls this function.
    pub(super) fn merging(&self, function: &str) -> Operation {
        self.choice([Candidate::Merge], &[function])
    }

    fn to_text(&self) -> Operation {
        self.choice([Candidate::Identity(Type::Text)], &["digits", "decimal", "Operators::to_text"])
    }

    /// Lets a typed candidate take a first operand that may be `undefined`, by failing on it first.
    pub(super) fn requiring_value(&self, operation: Operation) -> Operation {
        operation.with_presence(self.library.function("Option::required"))
    }

    /// An access by a computed key, which a map takes as its text.
    fn keyed_by_text(&self, operation: Operation) -> Operation {
        let key = ir::Conversion::Argument(Type::Text, self.to_text());
        self.requiring_value(operation).with_conversions(&Rc::from([key]))
    }

    pub(super) fn convert(&self, conversion: Conversion, value: Expression) -> Expression {
        let identity = Candidate::Identity;
        let is_absent = matches!(value.kind, ExpressionKind::Literal(Literal::Absent));
        let operation = match conversion {
            Conversion::None => return value,
            Conversion::Success => return value.into_condition(&self.success),
            Conversion::OptionalNumber | Conversion::OptionalText if is_absent => return value,
            Conversion::Number => {
                self.choice([identity(Type::Float)], &["or_nan", "Operators::to_number"])
            }
            Conversion::OptionalNumber => self.choice(
                [identity(Type::Float), identity(Type::Float.or_absent())],
                &["Operators::to_optional_number"],
            ),
            Conversion::Text => self.to_text(),
            Conversion::OptionalText => self.choice(
                [identity(Type::Text), identity(Type::Text.or_absent())],
                &["Operators::to_optional_text"],
            ),
            Conversion::Subject => self.choice([identity(Type::Text)], &["Operators::expect_text"]),
            Conversion::Array => self.requiring_value(
                self.choice([Candidate::IdentityOfList], &["Operators::expect_array"]),
            ),
            Conversion::Items => self.requiring_value(
                self.choice([Candidate::IdentityOfList], &["Operators::to_items"]),
            ),
        };
        let span = value.span;
        Expression::operation(operation, vec![value], span)
    }

    pub(super) fn negate(&self, operand: Expression, span: Span) -> Expression {
        if let ExpressionKind::Literal(Literal::Float(number)) = operand.kind {
            return Expression::literal(Literal::Float(-number), span);
        }
        let operand = self.convert(Conversion::Number, operand);
        Expression::operation(Candidate::Native(Operator::Negate, Type::Float), vec![operand], span)
    }

    /// Any binary operator but `&&` and `||`.
    pub(super) fn binary(
        &self,
        operator: &str,
        left: Expression,
        right: Expression,
        span: Span,
    ) -> Expression {
        let native = |operator| Candidate::Native(operator, Type::Float);
        let undefined_is_nan = Rc::from([ir::Conversion::Absent(Literal::Float(f64::NAN))]);
        let comparison = |operator, function| {
            self.choice([native(operator)], &[function]).with_conversions(&undefined_is_nan)
        };
        let (operation, conversion) = match operator {
            "==" => return self.equal(left, right, span),
            "!=" => return Expression::negation(self.equal(left, right, span), span),
            "<" => (comparison(Operator::Less, "Operators::less"), Conversion::None),
            "<=" => (comparison(Operator::LessOrEqual, "Operators::at_most"), Conversion::None),
            ">" => (comparison(Operator::Greater, "Operators::greater"), Conversion::None),
            ">=" => (comparison(Operator::GreaterOrEqual, "Operators::at_least"), Conversion::None),
            "+" => {
                let typed = [native(Operator::Add), Candidate::Join(self.to_text())];
                (
                    self.choice(typed, &["Operators::add"]).with_conversions(&undefined_is_nan),
                    Conversion::None,
                )
            }
            "-" => (native(Operator::Subtract).into(), Conversion::Number),
            "*" => (native(Operator::Multiply).into(), Conversion::Number),
            "/" => (native(Operator::Divide).into(), Conversion::Number),
            _ => (
                self.choice([Candidate::Whole(Operator::Remainder)], &["remainder"]),
                Conversion::Number,
            ),
        };
        let operands = vec![self.convert(conversion, left), self.convert(conversion, right)];
        Expression::operation(operation, operands, span)
    }

    /// `==`. Rust's own will do for numbers only when one of them cannot be NaN.
    pub(super) fn equal(&self, left: Expression, right: Expression, span: Span) -> Expression {
        let literal = |operand: &Expression| match &operand.kind {
            ExpressionKind::Literal(literal) => Some(literal.clone()),
            _ => None,
        };
        let (left, right) = if literal(&left).is_some() { (right, left) } else { (left, right) };
        let native = |ty| Candidate::Native(Operator::Equal, ty);
        let operation = match literal(&right) {
            Some(Literal::Absent) => {
                return Expression::operation(Candidate::IsAbsent, vec![left], span);
            }
            Some(Literal::Blank) => {
                let is_blank = self.choice([Candidate::IsBlank], &["Operators::is_blank"]);
                return Expression::operation(is_blank, vec![left], span);
            }
            Some(Literal::Float(_)) => self.choice([native(Type::Float)], &["Operators::equals"]),
            _ => self.choice(
                [native(Type::Text), native(Type::Bool), Candidate::Whole(Operator::Equal)],
                &["same_number", "Operators::equals"],
            ),
        };
        Expression::operation(operation, vec![left, right], span)
    }

    /// `object.name` if the key is a `Key`, and otherwise `object[key]`.
    pub(super) fn get(&self, object: Expression, key: Expression, span: Span) -> Expression {
        let operation = if let ExpressionKind::Key(_) = key.kind {
            let get = self.choice([Candidate::Field], &["Map::member", "Operators::get"]);
            get.with_presence(self.library.function("Option::having"))
        } else {
            let functions = ["List::item", "Str::unit", "Map::get", "Operators::get_at"];
            self.keyed_by_text(self.choice([Candidate::InBounds, Candidate::Element], &functions))
        };
        Expression::operation(operation, vec![object, key], span)
    }

    /// As [`get`](Self::get) with a constant key, but a call of what is missing names the key.
    pub(super) fn get_to_call(
        &self,
        object: Expression,
        key: Expression,
        span: Span,
    ) -> Expression {
        let get = self.choice([Candidate::Field], &["Operators::closure"]);
        let get = get.with_presence(self.library.function("Option::having"));
        Expression::operation(get, vec![object, key], span)
    }

    /// The assignment that matches [`get`](Self::get).
    pub(super) fn set(
        &self,
        object: Expression,
        key: Expression,
        value: Expression,
        span: Span,
    ) -> Expression {
        let operation = if let ExpressionKind::Key(_) = key.kind {
            let set = self.choice([Candidate::SetField], &["Map::set_member", "Operators::set"]);
            set.with_presence(self.library.function("Option::having"))
        } else {
            let functions = ["List::set_item", "Map::set", "Operators::set_at"];
            self.keyed_by_text(self.choice([], &functions))
        };
        Expression::operation(operation, vec![object, key, value], span)
    }
}
