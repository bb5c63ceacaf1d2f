//! Type annotations. A mismatch is refused where it is plain to see, and otherwise traps.

use tree_sitter::Node;

use super::Lowering;
use super::names::Meaning;
use super::native_types::{self, Width};
use crate::dialects::common::tree::{field, has_field, without_parentheses};
use crate::ir::{Candidate, Expression, ExpressionKind, Literal, Operation, Type};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Annotation {
    Int,
    Float,
    Bool,
    String,
    Array,
    /// An `int` that must fit.
    Sized(Width),
    /// A `float` that is rounded to 32 bits.
    Single,
    /// Only for a result: there is none.
    Void,
}

impl Annotation {
    const ALL: [Self; 6] =
        [Self::Int, Self::Float, Self::Bool, Self::String, Self::Array, Self::Void];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Int | Self::Sized(_) => "int",
            Self::Float | Self::Single => "float",
            Self::Bool => "bool",
            Self::String => "string",
            Self::Array => "array",
            Self::Void => "void",
        }
    }

    /// The type without its size.
    fn plain(self) -> Self {
        match self {
            Self::Sized(_) => Self::Int,
            Self::Single => Self::Float,
            other => other,
        }
    }

    /// The type of a variable so annotated. An array's is left to inference.
    pub(super) fn ty(self) -> Option<Type> {
        match self {
            Self::Int | Self::Sized(_) => Some(Type::Int),
            Self::Float | Self::Single => Some(Type::Float),
            Self::Bool => Some(Type::Bool),
            Self::String => Some(Type::Text),
            Self::Array | Self::Void => None,
        }
    }
}

impl<'a> Lowering<'a> {
    /// The annotation under this field of `owner`, if it has one.
    pub(super) fn annotation(&mut self, owner: Node<'a>, field: &str) -> Option<Annotation> {
        let node = owner.child_by_field_name(field)?;
        let name = node.child_by_field_name("name").map_or("", |name| self.text(name));
        let known = Annotation::ALL.into_iter().find(|known| {
            known.name() == name && (*known != Annotation::Void || field == "result")
        });
        let known = known.or_else(|| native_types::named(name));
        if has_field(node, "unit") {
            self.unsupported(node, "units", "use a plain `float`");
        } else if name == "int" && has_field(node, "arguments") {
            self.unsupported(node, "ranged integers", "use a plain `int`, which has 64 bits");
        } else if name == "type" || has_field(node, "arguments") {
            self.unsupported(
                node,
                "templates",
                "leave the annotation out, or use `array` for any array",
            );
        } else if known.is_none() && name.starts_with("__") {
            let help = "use `__i1` to `__i64`, `__u1` to `__u64`, `__f32` or `__f64`";
            self.unsupported(node, &format!("machine types such as `{name}`"), help);
        } else if known.is_none() {
            self.refuse(
                node,
                format!("`{}` is not a type", self.text(node)),
                "use `int`, `float`, `bool`, `string` or `array`",
            );
        } else {
            return known;
        }
        None
    }

    /// Lowers an expression that must have this type.
    pub(super) fn expression_of(
        &mut self,
        node: Node<'a>,
        wanted: Option<Annotation>,
    ) -> Expression {
        let value = self.expression(node);
        self.checked(node, value, wanted)
    }

    /// Checks the value that was lowered from `node`.
    pub(super) fn checked(
        &mut self,
        node: Node<'a>,
        value: Expression,
        wanted: Option<Annotation>,
    ) -> Expression {
        if let (&ExpressionKind::Literal(Literal::Int(integer)), Some(Annotation::Sized(width))) =
            (&value.kind, wanted)
            && !width.range().contains(&integer.into())
        {
            let (least, most) = width.range().into_inner();
            let message = format!("{integer} does not fit in {} bits", width.bits);
            return self.refuse(node, message, format!("this type holds {least} to {most}"));
        }
        match (self.evident_type(node).map(Annotation::plain), wanted.map(Annotation::plain)) {
            (Some(found), Some(plain))
                if found != plain && (found, plain) != (Annotation::Int, Annotation::Float) =>
            {
                let message = format!("expected `{}`, found `{}`", plain.name(), found.name());
                self.refuse(
                    node,
                    message,
                    "convert it with `int()`, `float()` or `string()`, or change the annotation",
                )
            }
            _ => self.checked_when_run(value, wanted),
        }
    }

    pub(super) fn checked_when_run(
        &self,
        value: Expression,
        wanted: Option<Annotation>,
    ) -> Expression {
        let span = value.span;
        match (&value.kind, wanted) {
            (_, None | Some(Annotation::Void))
            | (ExpressionKind::Literal(Literal::Int(_)), Some(Annotation::Int)) => value,
            (&ExpressionKind::Literal(Literal::Int(integer)), Some(Annotation::Float)) => {
                Expression::literal(Literal::Float(integer as f64), span)
            }
            (&ExpressionKind::Literal(Literal::Int(integer)), Some(Annotation::Sized(width)))
                if width.range().contains(&integer.into()) =>
            {
                value
            }
            (_, Some(Annotation::Sized(Width { bits, is_signed }))) => {
                let check = if is_signed { "expect::signed" } else { "expect::unsigned" };
                let integer = self.checked_when_run(value, Some(Annotation::Int));
                let bits = Expression::literal(Literal::Int(bits.into()), span);
                Expression::operation(self.library.candidate(check), vec![integer, bits], span)
            }
            (_, Some(Annotation::Single)) => {
                let number = self.checked_when_run(value, Some(Annotation::Float));
                Expression::operation(self.library.candidate("float::single"), vec![number], span)
            }
            (_, Some(wanted)) => {
                let unchanged = wanted.ty().map_or(Candidate::IdentityOfList, Candidate::Identity);
                let check = self.library.candidate(&format!("expect::{}", wanted.name()));
                Expression::operation(Operation::new([unchanged, check]), vec![value], span)
            }
        }
    }

    /// The type of an expression, where a literal or an annotation gives it.
    pub(super) fn evident_type(&self, node: Node<'a>) -> Option<Annotation> {
        let node = without_parentheses(node);
        match node.kind() {
            "number" if super::numbers::is_float(self.text(node)) => Some(Annotation::Float),
            "number" => Some(Annotation::Int),
            "string" | "character" => Some(Annotation::String),
            "boolean" => Some(Annotation::Bool),
            "array" => Some(Annotation::Array),
            "identifier" => match self.find(node)?.meaning {
                Meaning::Variable { annotation, .. } => annotation,
                Meaning::Function(_) => None,
            },
            "call" => {
                self.function_named(field(node, "callee"))
                    .filter(|function| !function.is_generator)?
                    .result
            }
            _ => None,
        }
    }
}
