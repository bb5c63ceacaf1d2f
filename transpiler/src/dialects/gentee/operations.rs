//! Operators. Each one is a call of a function with a fixed name, such as `Add`, which a script may
//! also call by that name or overload for its own types.

use std::cmp::Ordering;

use tree_sitter::Node;

use super::calls::Callee;
use super::literals::join;
use super::lowering::{Checked, Lowering, Value};
use super::types::Type;
use crate::dialects::common::tree::field;
use crate::ir::{Candidate, Expression, ExpressionKind, Literal, Logic, Operator};
use crate::source::Span;

/// An operator function that needs no library.
#[derive(Clone, Debug)]
pub(super) enum Primitive {
    /// A Rust operator on this type. Where that is `float`, an `int` operand is converted.
    Rust(Operator, Type),
    Join,
    Not,
}

/// A Rust operator on operands of this type.
pub(super) fn native(
    operator: Operator,
    ty: &Type,
    operands: Vec<Expression>,
    span: Span,
) -> Expression {
    Expression::operation(Candidate::Native(operator, ty.representation()), operands, span)
}

/// The function behind a binary operator. `!=`, `<=` and `>=` negate its result.
pub(super) fn binary_function(symbol: &str) -> &'static str {
    match symbol {
        "+" => "Add",
        "-" => "Sub",
        "*" => "Mul",
        "/" => "Div",
        "%" => "Mod",
        "<<" => "LShift",
        ">>" => "RShift",
        "&" => "BitAnd",
        "|" => "BitOr",
        "^" => "BitXor",
        "==" | "!=" => "Equal",
        "<" | ">=" => "Less",
        ">" | "<=" => "Greater",
        _ => "NewRange",
    }
}

fn unary_function(symbol: &str) -> &'static str {
    match symbol {
        "-" => "Sign",
        "*" => "Len",
        "^" => "BitNot",
        "!" => "Not",
        "?" => "bool",
        "|" => "Shift",
        "||" => "PrintShift",
        _ => "Ctx",
    }
}

impl Primitive {
    pub(super) fn find(name: &str, operands: &[Type]) -> Option<Self> {
        use Type::{Bool, Char, Float, Int, Str};

        let operator = match (name, operands) {
            ("Add", [Str | Char, Str | Char]) => return Some(Self::Join),
            ("Not", [Bool]) => return Some(Self::Not),
            ("Add", [Int | Float, Int | Float]) => Operator::Add,
            ("Sub", [Int | Float, Int | Float]) => Operator::Subtract,
            ("Mul", [Int | Float, Int | Float]) => Operator::Multiply,
            ("Div", [Int | Float, Int | Float]) => Operator::Divide,
            ("Sign", [Int | Float]) => Operator::Negate,
            ("Mod", [Int, Int]) => Operator::Remainder,
            ("LShift", [Int, Int]) => Operator::ShiftLeft,
            ("RShift", [Int, Int]) => Operator::ShiftRight,
            ("BitAnd", [Int, Int]) => Operator::BitAnd,
            ("BitOr", [Int, Int]) => Operator::BitOr,
            ("BitXor", [Int, Int]) => Operator::BitXor,
            ("BitNot", [Int]) => Operator::BitNot,
            (_, [Int, Int] | [Float, Int | Float] | [Char, Char] | [Str, Str]) => match name {
                "Equal" => Operator::Equal,
                "Less" => Operator::Less,
                "Greater" => Operator::Greater,
                _ => return None,
            },
            _ => return None,
        };
        let ty = if operands.contains(&Float) { Float } else { operands.first()?.clone() };
        Some(Self::Rust(operator, ty))
    }
}

impl Lowering<'_> {
    pub(super) fn unary(&mut self, node: Node<'_>) -> Checked<Value> {
        let operator = field(node, "operator");
        let operand = self.inspect(field(node, "operand"))?;
        let function = unary_function(operator.kind());
        let Some(callee) = self.resolve(function, std::slice::from_ref(&operand.ty)) else {
            return self
                .refuse(operator, format!("there is no `{}` for {}", operator.kind(), operand.ty));
        };
        Ok(self.apply(function, callee, vec![operand], self.span(operator)))
    }

    pub(super) fn binary(&mut self, node: Node<'_>) -> Checked<Value> {
        let operator = field(node, "operator");
        let (symbol, span) = (operator.kind(), self.span(operator));
        if let "&&" | "||" = symbol {
            let left = self.condition(field(node, "left"))?;
            let right = self.condition(field(node, "right"))?;
            return Ok(logical(
                if symbol == "&&" { Logic::And } else { Logic::Or },
                left,
                right,
                span,
            ));
        }

        let operands =
            vec![self.inspect(field(node, "left"))?, self.inspect(field(node, "right"))?];
        let types = [operands[0].ty.clone(), operands[1].ty.clone()];
        let function = binary_function(symbol);
        let Some(callee) = self.resolve(function, &types) else {
            let [left, right] = types;
            return self.refuse(operator, format!("there is no `{symbol}` for {left} and {right}"));
        };
        let negated = match symbol {
            "!=" => Operator::NotEqual,
            "<=" => Operator::LessOrEqual,
            ">=" => Operator::GreaterOrEqual,
            _ => return Ok(self.apply(function, callee, operands, span)),
        };
        if let Callee::Primitive(Primitive::Rust(_, ty)) = callee {
            return Ok(self.primitive(Primitive::Rust(negated, ty), operands, span));
        }
        let opposite = self.apply(function, callee, operands, span);
        self.expect(&Type::Bool, &opposite, operator)?;
        Ok(self.primitive(Primitive::Not, vec![opposite], span))
    }

    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        mut operands: Vec<Value>,
        span: Span,
    ) -> Value {
        match primitive {
            Primitive::Join => {
                let pieces = operands.into_iter().map(|operand| self.as_text(operand));
                join(pieces.collect(), span)
            }
            Primitive::Not => {
                let operand = operands.remove(0);
                let known = truth(&operand).map(|holds| Literal::Bool(!holds));
                Value { known, ..Value::new(Expression::negation(operand.code, span), Type::Bool) }
            }
            Primitive::Rust(operator, ty) => {
                let operands = operands.into_iter().map(|operand| match (&ty, &operand.ty) {
                    (Type::Float, Type::Int) => self.as_float(operand),
                    _ => operand,
                });
                let operands = operands.collect();
                self.rust_operator(operator, ty, operands, span)
            }
        }
    }

    fn as_float(&mut self, number: Value) -> Value {
        let span = number.code.span;
        let known = number.known_int().map(|number| Literal::Float(number as f64));
        match (known, &number.code.kind) {
            (Some(literal), ExpressionKind::Literal(_)) => Value::literal(literal, span),
            (known, _) => Value { known, ..self.builtin("float", vec![number], span) },
        }
    }

    fn rust_operator(
        &mut self,
        operator: Operator,
        ty: Type,
        operands: Vec<Value>,
        span: Span,
    ) -> Value {
        let checked =
            checked_version(operator, &ty, operands.last().and_then(|last| last.known.as_ref()));
        let known: Option<Vec<&Literal>> =
            operands.iter().map(|operand| operand.known.as_ref()).collect();
        let known = known.filter(|_| checked.is_none()).and_then(|known| fold(operator, &known));
        let operands: Vec<Expression> = operands.into_iter().map(|operand| operand.code).collect();

        let result = if operator.is_comparison() { Type::Bool } else { ty.clone() };
        let code = match (checked, &known, operands.as_slice()) {
            (Some(function), ..) => self.fallible_call(function, operands, &result, span),
            (None, Some(negative), [Expression { kind: ExpressionKind::Literal(_), .. }])
                if operator == Operator::Negate =>
            {
                Expression::literal(negative.clone(), span)
            }
            _ => native(operator, &ty, operands, span),
        };
        Value { known, ..Value::new(code, result) }
    }
}

fn truth(value: &Value) -> Option<bool> {
    match value.known {
        Some(Literal::Bool(holds)) => Some(holds),
        _ => None,
    }
}

fn logical(logic: Logic, left: Value, right: Value, span: Span) -> Value {
    let known = truth(&left).zip(truth(&right)).map(|(left, right)| match logic {
        Logic::And => Literal::Bool(left && right),
        Logic::Or => Literal::Bool(left || right),
    });
    Value {
        known,
        ..Value::new(Expression::logical(logic, left.code, right.code, span), Type::Bool)
    }
}

/// The library function to use instead of Rust's operator, unless the right operand cannot fail.
fn checked_version(operator: Operator, ty: &Type, right: Option<&Literal>) -> Option<&'static str> {
    match (operator, right) {
        (Operator::Divide | Operator::Remainder, Some(Literal::Int(..-1 | 1..)))
        | (Operator::ShiftLeft | Operator::ShiftRight, Some(Literal::Int(0..64))) => None,
        (Operator::Divide, Some(Literal::Float(divisor))) if *divisor != 0.0 => None,
        (Operator::Divide, _) if *ty == Type::Float => Some("divide_float"),
        (Operator::Divide, _) => Some("divide"),
        (Operator::Remainder, _) => Some("remainder"),
        (Operator::ShiftLeft, _) => Some("shift_left"),
        (Operator::ShiftRight, _) => Some("shift_right"),
        _ => None,
    }
}

/// The result of an operator that cannot fail on these literals.
fn fold(operator: Operator, operands: &[&Literal]) -> Option<Literal> {
    use Literal::{Char, Float, Int, Text};

    let ordering = match (operator, operands) {
        (Operator::Negate, [Int(number)]) => return Some(Int(number.wrapping_neg())),
        (Operator::Negate, [Float(number)]) => return Some(Float(-number)),
        (Operator::BitNot, [Int(number)]) => return Some(Int(!number)),
        (_, [Int(left), Int(right)]) if !operator.is_comparison() => {
            return fold_ints(operator, *left, *right).map(Int);
        }
        (_, [Float(left), Float(right)]) if !operator.is_comparison() => {
            return fold_floats(operator, *left, *right).map(Float);
        }
        (_, [Int(left), Int(right)]) => left.cmp(right),
        (_, [Float(left), Float(right)]) => left.partial_cmp(right)?,
        (_, [Char(left), Char(right)]) => left.cmp(right),
        (_, [Text(left), Text(right)]) => left.cmp(right),
        _ => return None,
    };
    let holds = match operator {
        Operator::Equal => Ordering::is_eq,
        Operator::NotEqual => Ordering::is_ne,
        Operator::Less => Ordering::is_lt,
        Operator::LessOrEqual => Ordering::is_le,
        Operator::Greater => Ordering::is_gt,
        _ => Ordering::is_ge,
    };
    Some(Literal::Bool(holds(ordering)))
}

fn fold_ints(operator: Operator, left: i64, right: i64) -> Option<i64> {
    match operator {
        Operator::Add => Some(left.wrapping_add(right)),
        Operator::Subtract => Some(left.wrapping_sub(right)),
        Operator::Multiply => Some(left.wrapping_mul(right)),
        _ => operator.on_integers(left, right),
    }
}

fn fold_floats(operator: Operator, left: f64, right: f64) -> Option<f64> {
    let result = match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        _ => left / right,
    };
    result.is_finite().then_some(result)
}
