//! Numbers, characters and strings.

use tree_sitter::Node;

use super::lowering::{Checked, Lowering, Value};
use super::types::Type;
use crate::dialects::common::tree::{children, field};
use crate::ir::{Candidate, Expression, ExpressionKind, Literal};
use crate::library::{Pattern, Signature};
use crate::source::{SourceFile, Span};

/// The text of a string that has nothing interpolated and is valid UTF-8.
pub(super) fn constant_text(node: Node<'_>, source: &SourceFile) -> Option<String> {
    if !matches!(node.kind(), "string" | "raw_string") {
        return None;
    }
    let pieces = children(node).into_iter().map(|piece| piece_bytes(piece, source));
    String::from_utf8(pieces.collect::<Option<Vec<_>>>()?.concat()).ok()
}

/// The bytes that a piece of a string stands for, unless it is interpolated or a bad escape.
fn piece_bytes(piece: Node<'_>, source: &SourceFile) -> Option<Vec<u8>> {
    let text = source.text_of(piece);
    match piece.kind() {
        "text" => Some(text.into()),
        "doubled_backquote" => Some("`".into()),
        "escape_sequence" => unescape(text),
        _ => None,
    }
}

/// The bytes of one escape sequence, with its backslash.
fn unescape(sequence: &str) -> Option<Vec<u8>> {
    let number = |digits: &str, count: usize, radix: u32| {
        let is_valid = digits.len() == count && digits.chars().all(|digit| digit.is_digit(radix));
        u32::from_str_radix(digits, radix).ok().filter(|_| is_valid)
    };
    let body = sequence.strip_prefix('\\')?;
    let character = match body.split_at_checked(1)? {
        ("a", "") => '\x07',
        ("b", "") => '\x08',
        ("f", "") => '\x0c',
        ("n", "") => '\n',
        ("r", "") => '\r',
        ("t", "") => '\t',
        ("v", "") => '\x0b',
        ("\\", "") => '\\',
        ("\"", "") => '"',
        ("u", digits) => char::from_u32(number(digits, 4, 16)?)?,
        ("U", digits) => char::from_u32(number(digits, 8, 16)?)?,
        ("x", digits) => return Some(vec![number(digits, 2, 16)?.try_into().ok()?]),
        _ => return Some(vec![number(body, 3, 8)?.try_into().ok()?]),
    };
    Some(character.to_string().into_bytes())
}

fn bytes_literal(bytes: Vec<u8>, span: Span) -> Value {
    let literal = String::from_utf8(bytes)
        .map_or_else(|invalid| Literal::Bytes(invalid.into_bytes()), Literal::Text);
    Value::literal(literal, span)
}

/// The text of a value that is known, unless that takes the library.
fn known_text(value: &Value) -> Option<String> {
    match value.known.as_ref()? {
        Literal::Text(text) => Some(text.clone()),
        Literal::Int(number) => Some(number.to_string()),
        Literal::Bool(holds) => Some(holds.to_string()),
        Literal::Char(character) => Some(character.to_string()),
        _ => None,
    }
}

/// What a call of `str` is given, if joining can take that as it is.
fn without_conversion(piece: Expression) -> Expression {
    match piece.kind {
        ExpressionKind::Operation(operation, mut operands) if matches!(*operation.candidates, [Candidate::Library(own)] if is_plain_conversion(own)) => {
            operands.remove(0)
        }
        _ => piece,
    }
}

fn is_plain_conversion(signature: &Signature) -> bool {
    signature.aliases.contains(&"str")
        && matches!(signature.parameters, [only] if matches!(only.pattern, Pattern::Int | Pattern::Bool | Pattern::Char))
}

/// Joins values of type `str`.
pub(super) fn join(pieces: Vec<Value>, span: Span) -> Value {
    let known = pieces.iter().map(known_text).collect::<Option<String>>().map(Literal::Text);
    let mut operands = Vec::new();
    for piece in pieces {
        match piece.code.kind {
            ExpressionKind::Concat(inner) => operands.extend(inner),
            _ => operands.push(piece.code),
        }
    }
    let code = match operands.len() {
        1 => operands.remove(0),
        _ => Expression::new(
            ExpressionKind::Concat(operands.into_iter().map(without_conversion).collect()),
            span,
        ),
    };
    Value { known, ..Value::new(code, Type::Str) }
}

impl Lowering<'_> {
    /// An integer, a float, a boolean or a character.
    pub(super) fn scalar_literal(&self, node: Node<'_>) -> Checked<Value> {
        let text = self.text(node);
        let (literal, wanted) = match node.kind() {
            "integer" => (integer(text).map(Literal::Int), "a 64-bit integer"),
            "float" => {
                let number = text.parse().ok().filter(|number: &f64| number.is_finite());
                (number.map(Literal::Float), "within the range of float")
            }
            "character" => (character(text).map(Literal::Char), "one character"),
            _ => (Some(Literal::Bool(text == "true")), ""),
        };
        match literal {
            Some(literal) => Ok(Value::literal(literal, self.span(node))),
            None => self.refuse(node, format!("{text} is not {wanted}")),
        }
    }

    /// A string of either kind, or the line of a command.
    pub(super) fn string(&mut self, node: Node<'_>) -> Checked<Value> {
        let span = self.span(node);
        let mut pieces = Vec::new();
        let mut pending = Vec::new();
        for piece in children(node) {
            if let Some(bytes) = piece_bytes(piece, &self.unit.file.source) {
                pending.extend(bytes);
                continue;
            }
            if !pending.is_empty() {
                pieces.push(bytes_literal(std::mem::take(&mut pending), span));
            }
            match piece.kind() {
                "interpolation" => pieces.push(self.interpolated(field(piece, "value"))?),
                "environment_interpolation" => pieces.push(self.interpolated_environment(piece)?),
                _ => return self.refuse(piece, "there is no such escape sequence"),
            }
        }
        if pieces.is_empty() {
            return Ok(bytes_literal(pending, span));
        }
        if !pending.is_empty() {
            pieces.push(bytes_literal(pending, span));
        }
        Ok(join(pieces, span))
    }

    /// The text that an expression inside a string stands for.
    fn interpolated(&mut self, node: Node<'_>) -> Checked<Value> {
        let value = self.inspect(node)?;
        if value.ty.is_basic() {
            return Ok(self.as_text(value));
        }
        let text = self.call_overloaded("str", vec![value], node)?;
        self.expect(&Type::Str, &text, node)?;
        Ok(text)
    }

    /// `${NAME}`
    fn interpolated_environment(&mut self, node: Node<'_>) -> Checked<Value> {
        let name = self.text(node).strip_prefix("${").and_then(|rest| rest.strip_suffix('}'));
        let name = name.filter(|name| {
            name.starts_with(char::is_alphabetic)
                && name
                    .chars()
                    .all(|letter| letter.is_alphanumeric() || matches!(letter, '_' | '.'))
        });
        let Some(name) = name else {
            return self
                .refuse(node, "expected the name of an environment variable, as in `${HOME}`");
        };
        let span = self.span(node);
        Ok(self.builtin("GetEnv", vec![Value::text(name, span)], span))
    }

    /// A value of a basic type as a `str`.
    pub(super) fn as_text(&mut self, value: Value) -> Value {
        let span = value.code.span;
        match (known_text(&value), &value.code.kind) {
            _ if value.ty == Type::Str => value,
            (Some(text), ExpressionKind::Literal(_)) => Value::text(&text, span),
            (known, _) => {
                Value { known: known.map(Literal::Text), ..self.builtin("str", vec![value], span) }
            }
        }
    }
}

/// Decimal, hexadecimal after `0x`, or octal after `0`.
fn integer(text: &str) -> Option<i64> {
    match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) => i64::from_str_radix(digits, 16).ok(),
        None => i64::from_str_radix(text, if text.starts_with('0') { 8 } else { 10 }).ok(),
    }
}

fn character(literal: &str) -> Option<char> {
    let text = match literal.get(1..literal.len() - 1)? {
        "\\'" => return Some('\''),
        escape if escape.starts_with('\\') => {
            String::from_utf8_lossy(&unescape(escape)?).into_owned()
        }
        plain => plain.to_owned(),
    };
    text.parse().ok()
}
