//! Number literals.

use tree_sitter::Node;

use super::Lowering;
use crate::ir::{Expression, Literal};

/// The base, and the rest of the literal without its separators.
fn radix_and_digits(number: &str) -> (u32, String) {
    let (radix, digits) = match number.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => (16, digits),
        Some(("0o" | "0O", digits)) => (8, digits),
        Some(("0b" | "0B", digits)) => (2, digits),
        Some(("0d" | "0D", digits)) => (10, digits),
        _ => (10, number),
    };
    (radix, digits.replace(['_', '\''], ""))
}

pub(super) fn is_float(number: &str) -> bool {
    let (radix, digits) = radix_and_digits(number);
    digits.contains(['.', 'p', 'P']) || (radix == 10 && digits.contains(['e', 'E']))
}

pub(super) fn integer(number: &str) -> Option<i128> {
    let (radix, digits) = radix_and_digits(number);
    i128::from_str_radix(&digits, radix).ok()
}

fn float(number: &str) -> Option<f64> {
    let value = match radix_and_digits(number) {
        (10, digits) => digits.parse().ok(),
        (16, digits) => hexadecimal_float(&digits),
        _ => None,
    };
    value.filter(|value| value.is_finite())
}

/// `1.8p3`, whose exponent is decimal and counts powers of two.
fn hexadecimal_float(text: &str) -> Option<f64> {
    let (digits, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let fraction = fraction.trim_end_matches('0');
    let mantissa = u128::from_str_radix(&format!("0{whole}{fraction}"), 16).ok()?;
    let exponent = i32::from(exponent.parse::<i16>().ok()?) - 4 * fraction.len() as i32;
    // In two steps, since the power alone may be out of range where the number is not.
    let scale = |exponent: i32| f64::from(exponent).exp2();
    Some(mantissa as f64 * scale(exponent / 2) * scale(exponent - exponent / 2))
}

impl<'a> Lowering<'a> {
    /// The sign is part of the literal, since the least integer has no positive counterpart.
    pub(super) fn number(&mut self, node: Node<'a>, sign: i8) -> Expression {
        let text = self.text(node);
        let literal = if is_float(text) {
            float(text).map(|number| Literal::Float(number * f64::from(sign)))
        } else {
            integer(text)
                .and_then(|integer| i64::try_from(integer * i128::from(sign)).ok())
                .map(Literal::Int)
        };
        match literal {
            Some(literal) => Expression::literal(literal, self.span(node)),
            None => self.refuse(
                node,
                format!("`{text}` is not a number that fits in 64 bits"),
                "check its size, and that its digits suit its base",
            ),
        }
    }
}
