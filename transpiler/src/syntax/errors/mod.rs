//! Explains syntax errors.
//!
//! An `ERROR` node covers whatever recovery threw away, which is often good text well before the
//! mistake. So a file with an error is parsed again with the parser's log on, which tells exactly
//! where it was stuck and in which state. The state tells what could have come next.

mod expectation;
mod tokens;
mod trace;
mod unclosed;

use tree_sitter::{Language, Parser, Tree};

use self::tokens::{Found, Token};
use self::trace::{Stuck, Trace};
use super::descendants;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::{SourceFile, Span};

/// After an error, the parser must get this many tokens further for the next one to be news.
const TOKENS_TO_RECOVER: usize = 3;

/// The errors of a file that did not parse. There is always at least one.
pub fn describe(parser: &mut Parser, source: &SourceFile, tree: Option<&Tree>) -> Vec<Diagnostic> {
    let trace = Trace::record(parser, source);
    let language = parser.language().map(|language| Language::clone(&language));
    let mut diagnostics: Vec<Diagnostic> = Vec::new();
    let mut quiet_until = 0;
    for (index, stuck) in trace.errors.iter().enumerate() {
        let before = &trace.tokens[..stuck.tokens_read];
        let is_echo = stuck.tokens_read < quiet_until;
        quiet_until = stuck.tokens_read + TOKENS_TO_RECOVER;
        let found = Found::at(source, stuck.offset);
        // Recovery may have skipped any bracket, so only the first error can blame one.
        if is_echo || (index > 0 && found.is_end()) {
            continue;
        }
        if let Some(unclosed) = unclosed::text(source, before, &found) {
            // All that follows was read inside out.
            diagnostics.push(unclosed);
            break;
        }
        if let Some(unclosed) = unclosed::block(source, before, &found).filter(|_| index == 0) {
            diagnostics.push(unclosed);
            break;
        }
        let Some(language) = &language else { break };
        let error = unexpected(source, language, stuck, before, &found);
        let line = |diagnostic: &Diagnostic| source.line(diagnostic.span.start);
        if diagnostics.last().is_none_or(|last| line(last) < line(&error)) {
            diagnostics.push(error);
        }
        if diagnostics.len() == limits::SYNTAX_ERRORS {
            break;
        }
    }
    if diagnostics.is_empty() {
        let mut nodes = tree.into_iter().flat_map(descendants).map(|visit| visit.node);
        let broken = nodes.find(|node| node.is_error() || node.is_missing());
        let span = broken.map_or(Span::new(source.id, 0..0), |node| source.span(node));
        diagnostics.push(Diagnostic::error(span, "this is not a complete statement"));
    }
    diagnostics
}

/// "expected this, found that", at the place that most likely needs the change.
fn unexpected(
    source: &SourceFile,
    language: &Language,
    stuck: &Stuck,
    before: &[Token],
    found: &Found<'_>,
) -> Diagnostic {
    let open = tokens::open_brackets(source, before).pop();
    let expected = expectation::of(language, stuck.state, open.map(|(_, closer)| closer));
    let message = match expected.words() {
        Some(words) => format!("expected {words}, found {found}"),
        None => format!("did not expect {found} here"),
    };

    // When a line stops in the middle of something, the next line is not to blame.
    let unfinished = before.last().filter(|previous| {
        let broke_off = source.line(previous.span.end) < source.line(found.span.start)
            && !previous.text(source).ends_with([',', ';', '{', '[', '('])
            && !expected.allows_statement();
        broke_off || found.is_end()
    });
    let span = unfinished.map_or(found.span, |last| Span { start: last.span.end, ..last.span });
    let error = Diagnostic::error(span, message);
    match open {
        Some((opener, closer)) if expected.allows(closer) && closer != '}' => {
            let (line, column) = source.position(opener.span.start);
            let opener = opener.text(source);
            error.with_help(format!("the `{opener}` at line {line}, column {column} is still open"))
        }
        None if found.is_closing_bracket() => error.with_help("no bracket is open here"),
        _ => error,
    }
}
