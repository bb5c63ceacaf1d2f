//! Numbers, strings, and the formats of `print`.

use tree_sitter::Node;

use super::Lowering;
use crate::ir::{Expression, Literal};

fn radix_and_digits(text: &str) -> (u32, &str) {
    match text.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => (16, digits),
        Some(("0o" | "0O", digits)) => (8, digits),
        Some(("0b" | "0B", digits)) => (2, digits),
        Some(("0d" | "0D", digits)) => (10, digits),
        _ => (10, text),
    }
}

pub(super) fn is_float(number: &str) -> bool {
    radix_and_digits(number).0 == 10 && number.contains(['.', 'e', 'E'])
}

pub(super) fn integer(number: &str) -> Option<i128> {
    let (radix, digits) = radix_and_digits(number);
    i128::from_str_radix(&digits.replace('_', ""), radix).ok()
}

/// The text between the `{}`s of a format, or `None` if it has a stray brace.
pub(super) fn format_pieces(format: &str) -> Option<Vec<String>> {
    let (mut pieces, mut piece, mut characters) =
        (Vec::new(), String::new(), format.chars().peekable());
    while let Some(character) = characters.next() {
        match character {
            '{' if characters.next_if_eq(&'}').is_some() => pieces.push(std::mem::take(&mut piece)),
            '{' | '}' => piece.push(characters.next_if_eq(&character)?),
            _ => piece.push(character),
        }
    }
    pieces.push(piece);
    Some(pieces)
}

fn unescape(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let mut characters = escape.chars();
        let first = characters.next()?;
        rest = characters.as_str();
        text.push_str(plain);
        text.push(match first {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            '0' => '\0',
            '\\' | '"' | '\'' => first,
            'u' => {
                let (digits, after) = rest.strip_prefix('{')?.split_once('}')?;
                rest = after;
                char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
            }
            _ => return None,
        });
    }
    Some(text + rest)
}

impl<'a> Lowering<'a> {
    /// The sign is part of the literal, since the least integer has no positive counterpart.
    pub(super) fn number(&mut self, node: Node<'a>, sign: i8) -> Expression {
        let text = self.text(node);
        let literal = if is_float(text) {
            text.replace('_', "")
                .parse::<f64>()
                .ok()
                .filter(|number| number.is_finite())
                .map(|number| Literal::Float(number * f64::from(sign)))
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

    pub(super) fn string(&mut self, node: Node<'a>) -> Expression {
        let quoted = self.text(node);
        match unescape(&quoted[1..quoted.len() - 1]) {
            Some(text) => Expression::text(text, self.span(node)),
            None => self.refuse(
                node,
                "this string has an unknown escape",
                r#"the escapes are \n, \r, \t, \0, \\, \", \' and \u{HEX}"#,
            ),
        }
    }
}
