//! Strings, characters, and the formats of `print`.

use std::collections::HashMap;
use std::sync::LazyLock;

use tree_sitter::Node;
use unicode_charname::CharName;

use super::Lowering;
use crate::ir::Expression;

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

fn character_named(name: &str) -> Option<char> {
    static BY_NAME: LazyLock<HashMap<String, char>> = LazyLock::new(|| {
        let named = |character: char| Some((character.property_name()?.to_string(), character));
        (char::MIN..=char::MAX).filter_map(named).collect()
    });
    BY_NAME.get(&name.to_ascii_uppercase()).copied()
}

fn unescape(mut rest: &str) -> Option<String> {
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let mut characters = escape.chars();
        let first = characters.next()?;
        rest = characters.as_str();
        text.push_str(plain);
        text.push(match first {
            'a' => '\u{7}',
            'b' => '\u{8}',
            'f' => '\u{c}',
            'v' => '\u{b}',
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
            'N' => {
                let (name, after) = rest.strip_prefix('{')?.split_once('}')?;
                rest = after;
                character_named(name)?
            }
            _ => return None,
        });
    }
    Some(text + rest)
}

/// The text of a string or a character literal, unless it has an unknown escape.
pub(super) fn unquote(literal: &str) -> Option<String> {
    let quoted = literal.strip_prefix('r').unwrap_or(literal);
    let (quote, inside) = (&quoted[..1], &quoted[1..quoted.len() - 1]);
    if literal.starts_with('r') {
        Some(inside.replace(&quote.repeat(2), quote))
    } else {
        unescape(inside)
    }
}

impl<'a> Lowering<'a> {
    /// A string, or a character, which is a string of one.
    pub(super) fn string(&mut self, node: Node<'a>) -> Expression {
        match unquote(self.text(node)) {
            Some(text) if node.kind() == "character" && text.chars().count() != 1 => {
                self.refuse(node, "this is not one character", "put a string in double quotes")
            }
            Some(text) => Expression::text(text, self.span(node)),
            None => self.refuse(
                node,
                format!("this {} has an unknown escape", node.kind()),
                r#"the escapes are \a \b \f \n \r \t \v \0 \\ \" \' \u{HEX} and \N{UNICODE NAME}"#,
            ),
        }
    }
}
