//! The tokens around an error.

use std::fmt;

use unicode_ident::is_xid_continue;

use super::trace::Stuck;
use crate::source::{SourceFile, Span};
use crate::syntax::nesting::Bracket;

/// The characters that begin and end a string in some dialect.
pub const QUOTES: [char; 3] = ['"', '\'', '`'];

/// The most characters of a token that a message quotes.
const QUOTED_LENGTH: usize = 30;

/// A token that the parser accepted.
#[derive(Clone, Copy)]
pub struct Token {
    /// Where it is.
    pub span: Span,
}

impl Token {
    /// Its text.
    pub fn text(self, source: &SourceFile) -> &str {
        source.text.get(self.span.range()).unwrap_or_default()
    }

    /// The bracket that it is, if it is one.
    pub fn bracket(self, source: &SourceFile) -> Option<Bracket> {
        let text = self.text(source);
        let is_punctuation = text.len() <= 3 && !text.contains(char::is_alphanumeric);
        Bracket::of(text).filter(|_| is_punctuation)
    }
}

/// The brackets that are open after `tokens`, the innermost last, each with what closes it.
pub fn open_brackets(source: &SourceFile, tokens: &[Token]) -> Vec<(Token, char)> {
    let mut open: Vec<(Token, char)> = Vec::new();
    for &token in tokens {
        match token.bracket(source) {
            Some(Bracket::Opening(closer)) => open.push((token, closer)),
            Some(Bracket::Closing(closer)) => {
                let partner = open.iter().rposition(|&(_, wanted)| wanted == closer);
                open.truncate(partner.unwrap_or(open.len()));
            }
            None => {}
        }
    }
    open
}

/// What the parser could not use. It may be no token of the language, so this is a guess at one.
pub struct Found<'a> {
    /// Where it is.
    pub span: Span,
    /// Its text, which is empty at the end of the file.
    pub text: &'a str,
}

impl<'a> Found<'a> {
    /// The word, number or symbol at which the parser was stuck.
    pub fn at(source: &'a SourceFile, stuck: &Stuck) -> Self {
        let rest = source.text.get(stuck.offset..).unwrap_or_default();
        // An unusual space may itself be what the language does not know.
        let rest = if stuck.unrecognised { rest.trim_ascii_start() } else { rest.trim_start() };
        let start = source.text.len() - rest.len();
        let word = rest.find(|character| !is_xid_continue(character)).unwrap_or(rest.len());
        let length = if word > 0 { word } else { rest.chars().next().map_or(0, char::len_utf8) };
        Self { span: Span::new(source.id, start..start + length), text: &rest[..length] }
    }

    /// Whether there is nothing more in the file.
    pub fn is_end(&self) -> bool {
        self.text.is_empty()
    }

    /// Whether it is `)`, `]` or `}`.
    pub fn is_closing_bracket(&self) -> bool {
        matches!(Bracket::of(self.text), Some(Bracket::Closing(_)))
    }
}

impl fmt::Display for Found<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.text.chars().next() {
            None => formatter.write_str("the end of the file"),
            Some(first) if QUOTES.contains(&first) => formatter.write_str("a string"),
            // It may be invisible, or look just like the ASCII that was meant.
            Some(first) if !first.is_ascii_graphic() && !first.is_alphanumeric() => {
                write!(formatter, "the character U+{:04X}", u32::from(first))
            }
            Some(_) => write!(formatter, "`{:.QUOTED_LENGTH$}`", self.text),
        }
    }
}
