//! Numbers, strings, templates, arrays and maps.

use std::collections::HashSet;
use std::iter::Peekable;
use std::str::Chars;

use tree_sitter::Node;

use super::builtins::Argument;
use super::lowering::Lowering;
use super::operations::Conversion;
use crate::dialects::common::tree::{children, field};
use crate::ir::{Expression, ExpressionKind, Literal};
use crate::source::Span;

impl Lowering<'_, '_> {
    pub(super) fn number(&self, node: Node<'_>) -> Expression {
        Expression::literal(Literal::Float(number_value(self.text(node))), self.span(node))
    }

    pub(super) fn string(&mut self, node: Node<'_>) -> Expression {
        self.escaped_text(unquoted(self.text(node)), node)
    }

    /// The text of a string literal, if the node is one and can serve as a constant key.
    pub(super) fn constant_text(&self, node: Node<'_>) -> Option<String> {
        let escaped = (node.kind() == "string").then(|| unquoted(self.text(node)))?;
        String::from_utf16(&code_units(escaped)?).ok()
    }

    fn escaped_text(&mut self, escaped: &str, node: Node<'_>) -> Expression {
        let Some(units) = code_units(escaped) else {
            return self.refuse(node, r"a `\x` or `\u` escape in this string is not valid");
        };
        if units.iter().any(|unit| (0xD800..0xE000).contains(unit)) {
            // The script can now cut a surrogate pair in two.
            self.program.conventions.text_is_unicode = false;
        }
        let literal =
            String::from_utf16(&units).map_or_else(|_| Literal::Bytes(wtf8(&units)), Literal::Text);
        Expression::literal(literal, self.span(node))
    }

    pub(super) fn template(&mut self, node: Node<'_>) -> Expression {
        let items = children(node);
        let is_text = |item: &Node<'_>| item.kind() == "template_text";
        let mut pieces = Vec::new();
        for run in items.chunk_by(|left, right| is_text(left) && is_text(right)) {
            pieces.push(if is_text(&run[0]) {
                let escaped: String = run.iter().map(|item| self.text(*item)).collect();
                self.escaped_text(&escaped, run[0])
            } else {
                let value = self.expression(field(run[0], "value"));
                self.operations.convert(Conversion::Text, value)
            });
        }
        let span = self.span(node);
        match pieces.len() {
            0 | 1 => pieces.pop().unwrap_or(Expression::text("", span)),
            _ => Expression::new(ExpressionKind::Concat(pieces), span),
        }
    }

    /// A new array of these elements: the first plain ones, extended by each run that follows.
    pub(super) fn list(&mut self, elements: Vec<Argument<'_>>, span: Span) -> Expression {
        let literal = |items| Expression::new(ExpressionKind::List(items, None), span);
        let mut elements = elements.into_iter().peekable();
        let mut list = None;
        while elements.peek().is_some() {
            let is_spread = elements.peek().is_some_and(Argument::is_spread);
            let run = match elements.next_if(Argument::is_spread) {
                Some(spread) => {
                    let value = self.argument(spread);
                    self.operations.convert(Conversion::Items, value)
                }
                None => {
                    let plain = std::iter::from_fn(|| elements.next_if(|next| !next.is_spread()));
                    literal(plain.map(|element| self.argument(element)).collect())
                }
            };
            list = Some(match list {
                Some(list) => self.invoke("List::extended", vec![list, run], span),
                None if is_spread => self.invoke("List::copied", vec![run], span),
                None => run,
            });
        }
        list.unwrap_or(literal(Vec::new()))
    }

    /// A new map. A spread or a repeated key starts a part that is merged into what came before.
    pub(super) fn map(&mut self, node: Node<'_>) -> Expression {
        let span = self.span(node);
        let literal = |entries| Expression::new(ExpressionKind::Object(entries, None), span);
        let mut parts = Vec::new();
        let mut entries: Vec<(String, Expression)> = Vec::new();
        let mut names = HashSet::new();
        for entry in children(node) {
            let name = self.entry_name(entry);
            let value = self.expression(entry.child_by_field_name("value").unwrap_or(entry));
            let starts_part = name.as_ref().is_none_or(|name| !names.insert(name.clone()));
            if starts_part && !entries.is_empty() {
                parts.push(literal(std::mem::take(&mut entries)));
            }
            match name {
                Some(name) => entries.push((name, value)),
                None if parts.is_empty() => parts.push(Expression::operation(
                    self.operations.merging("Operators::to_map"),
                    vec![value],
                    span,
                )),
                None => parts.push(value),
            }
        }
        parts.extend((!entries.is_empty()).then(|| literal(entries)));
        let merge = |map, part| {
            Expression::operation(
                self.operations.merging("Operators::merged"),
                vec![map, part],
                span,
            )
        };
        parts.into_iter().reduce(merge).unwrap_or(literal(Vec::new()))
    }

    /// The key of an entry of a map or of a map pattern; a spread has none.
    pub(super) fn entry_name(&mut self, entry: Node<'_>) -> Option<String> {
        let key = entry.child_by_field_name("key").unwrap_or(entry);
        Some(match key.kind() {
            "spread" => return None,
            "number" => number_value(self.text(key)).to_string(),
            "string" => self.constant_text(key).unwrap_or_else(|| {
                self.refuse(key, "this key is not valid text");
                String::new()
            }),
            _ => self.text(key).to_owned(),
        })
    }
}

fn number_value(literal: &str) -> f64 {
    let radix = match literal.get(..2) {
        Some("0x" | "0X") => 16,
        Some("0o" | "0O") => 8,
        Some("0b" | "0B") => 2,
        _ => return literal.parse().unwrap_or(f64::NAN),
    };
    let digits = &literal[2..];
    u128::from_str_radix(digits, radix).map(|whole| whole as f64).unwrap_or_else(|_| {
        let digits = digits.chars().filter_map(|digit| digit.to_digit(radix));
        digits.fold(0.0, |sum, digit| sum * f64::from(radix) + f64::from(digit))
    })
}

fn unquoted(literal: &str) -> &str {
    &literal[1..literal.len() - 1]
}

/// The UTF-16 units that text with escapes stands for; none if an escape is malformed.
fn code_units(escaped: &str) -> Option<Vec<u16>> {
    let mut units = Vec::new();
    let mut characters = escaped.chars().peekable();
    while let Some(character) = characters.next() {
        let code = match character {
            '\\' => match characters.next()? {
                '\n' => continue,
                'n' => 0x0A,
                'r' => 0x0D,
                't' => 0x09,
                'b' => 0x08,
                'f' => 0x0C,
                'v' => 0x0B,
                '0' => 0,
                'x' => hexadecimal(&mut characters, 2)?,
                'u' if characters.next_if_eq(&'{').is_some() => {
                    let count = characters.clone().position(|next| next == '}')?;
                    let code = hexadecimal(&mut characters, count).filter(|_| count > 0)?;
                    characters.next();
                    code
                }
                'u' => hexadecimal(&mut characters, 4)?,
                other => other.into(),
            },
            other => other.into(),
        };
        match u16::try_from(code) {
            Ok(unit) => units.push(unit),
            Err(_) => units.extend(&*char::from_u32(code)?.encode_utf16(&mut [0; 2])),
        }
    }
    Some(units)
}

fn hexadecimal(characters: &mut Peekable<Chars<'_>>, count: usize) -> Option<u32> {
    (0..count)
        .try_fold(0_u32, |code, _| Some(code.checked_mul(16)? + characters.next()?.to_digit(16)?))
}

/// UTF-8, with each lone surrogate encoded as if it were a character.
fn wtf8(units: &[u16]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for decoded in char::decode_utf16(units.iter().copied()) {
        match decoded.map_err(|error| error.unpaired_surrogate()) {
            Ok(character) => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            Err(unit) => {
                bytes.extend([0xED, 0x80 | (unit >> 6 & 0x3F) as u8, 0x80 | (unit & 0x3F) as u8])
            }
        }
    }
    bytes
}
