//! Strings, comments and blocks that never end. The parser notices these far from their cause.

use super::tokens::{Found, QUOTES, Token, open_brackets};
use crate::diagnostic::Diagnostic;
use crate::source::{SourceFile, Span};
use crate::syntax::nesting::Bracket;

/// Blames a string or a comment that is not closed, if the error looks like one.
pub fn text(source: &SourceFile, before: &[Token], found: &Found<'_>) -> Option<Diagnostic> {
    let at = |start: u32| Span { start, end: start + 1, ..found.span };
    let from = |start: u32| source.text.get(start as usize..).unwrap_or_default();
    let string = |start: u32| {
        let quote = from(start).chars().find(|character| QUOTES.contains(character))?;
        let error = Diagnostic::error(at(start), "this string is not closed");
        Some(error.with_help(format!("end it with {quote}")))
    };

    let mut starts =
        before.last().map(|token| token.span.start).into_iter().chain([found.span.start]);
    if let Some(start) = starts.find(|&at| from(at).starts_with("/*") && !from(at).contains("*/")) {
        return Some(
            Diagnostic::error(at(start), "this comment is not closed").with_help("end it with */"),
        );
    }

    let Strings { open, last_closed } = Strings::in_tokens(source, before);
    let line = |offset: u32| source.line(offset);
    // A lost quote turns the text up to the next one into a string, and what follows into code.
    if let Some(closed) = last_closed.filter(|closed| line(closed.start) < line(closed.end))
        && (line(closed.end) == line(found.span.start) || open.is_some())
    {
        return string(closed.start);
    }
    if let Some(start) = open {
        let last_end = before.last().map_or(start, |token| token.span.end);
        if found.is_end() || line(last_end) < line(found.span.start) {
            return string(start);
        }
    }
    let quote = found.text.chars().next().filter(|first| QUOTES.contains(first))?;
    let rest_of_line = from(found.span.end).lines().next().unwrap_or_default();
    let is_closed =
        rest_of_line.replace("\\\\", "").replace(&format!("\\{quote}"), "").contains(quote);
    if is_closed || open.is_some() { None } else { string(found.span.start) }
}

/// Where the strings are, in a grammar that makes one token of a string or a token of each quote.
#[derive(Default)]
struct Strings {
    open: Option<u32>,
    last_closed: Option<Span>,
}

impl Strings {
    fn in_tokens(source: &SourceFile, tokens: &[Token]) -> Self {
        let mut strings = Self::default();
        let mut open: Vec<(Token, char)> = Vec::new();
        for &token in tokens {
            let text = token.text(source);
            let Some(quote) = text.chars().last().filter(|last| QUOTES.contains(last)) else {
                continue;
            };
            // A prefix such as `r` or `$` may come before an opening quote.
            let is_lone =
                text.len() <= 2 && text.matches(quote).count() == 1 && !text.starts_with('\\');
            if !is_lone {
                strings.last_closed =
                    Some(token.span).filter(|_| open.is_empty()).or(strings.last_closed);
            } else if let Some((opener, _)) = open.pop_if(|(_, wanted)| *wanted == quote) {
                strings.last_closed = Some(opener.span.to(token.span));
            } else {
                open.push((token, quote));
            }
        }
        strings.open = open.first().map(|(opener, _)| opener.span.start);
        strings
    }
}

/// Blames the bracket that is still open at the end of the file.
pub fn block(source: &SourceFile, before: &[Token], found: &Found<'_>) -> Option<Diagnostic> {
    let (innermost, closer) = open_brackets(source, before).pop().filter(|_| found.is_end())?;
    let suspect = misaligned(source, before).filter(|_| closer == '}');
    let opener = suspect.filter(|one| one.span > innermost.span).unwrap_or(innermost);
    let message = format!("this `{}` is never closed", opener.text(source));
    let (line, column) = source.position(before.last()?.span.end);
    let help =
        format!("expected `{closer}` before the code ends at {}:{line}:{column}", source.name());
    Some(Diagnostic::error(opener.span, message).with_help(help))
}

/// The first `{` whose `}` starts a line further left than its own: that `}` was meant for another.
fn misaligned(source: &SourceFile, tokens: &[Token]) -> Option<Token> {
    let margin = |token: Token| {
        let line = source.line_range(source.line(token.span.start));
        let text = &source.text[line.clone()];
        let width = text.len() - text.trim_start().len();
        (width, line.start + width == token.span.start as usize)
    };
    let mut open = Vec::new();
    tokens.iter().find_map(|&token| match token.bracket(source)? {
        Bracket::Opening('}') => {
            open.push(token);
            None
        }
        Bracket::Closing('}') => {
            let (width, starts_line) = margin(token);
            open.pop().filter(|&opener| starts_line && width < margin(opener).0)
        }
        _ => None,
    })
}
