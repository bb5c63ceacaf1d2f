//! Explains syntax errors.
//!
//! An `ERROR` node covers whatever recovery threw away, which is often good text well before the
//! mistake. So a file with an error is parsed again with the parser's log on, which tells exactly
//! where it was stuck and in which state. The state tells what could have come next.

mod echoes;
mod expectation;
mod tokens;
mod trace;
mod unclosed;

use tree_sitter::{Parser, Tree};

use self::echoes::Echoes;
use self::expectation::Expectation;
use self::tokens::{Found, Token};
use self::trace::{Stuck, Trace};
use super::descendants;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::{SourceFile, Span};

/// The most text that is parsed again and again, with changes, to make a message better.
const PROBED_BYTES: usize = 16 << 10;

/// The errors of a file that did not parse. There is always at least one.
pub fn describe(parser: &mut Parser, source: &SourceFile, tree: Option<&Tree>) -> Vec<Diagnostic> {
    let trace = Trace::record(parser, source);
    let mut diagnostics: Vec<Diagnostic> = Vec::new();
    let mut echoes = Echoes::new(source);
    let mut explained_line = 0;
    let mut previous: Option<&Stuck> = None;
    for stuck in &trace.errors {
        let before = &trace.tokens[..stuck.tokens_read];
        let found = Found::at(source, stuck);
        let previous = previous.replace(stuck);
        if previous.is_some_and(|previous| found.is_end() || echoes.include(stuck, previous)) {
            continue;
        }
        // Each explanation goes over all the tokens so far, so a line gets only one try.
        let found_line = source.line(found.span.start);
        if std::mem::replace(&mut explained_line, found_line) == found_line {
            continue;
        }
        // All that follows one of these was read inside out.
        let unclosed = unclosed::text(source, before, &found);
        if let Some(error) = unclosed.or_else(|| unclosed::block(source, before, &found)) {
            diagnostics.push(error);
            break;
        }
        // Recovery may have closed any bracket that was open at the last error.
        let since = previous.map_or(0, |previous| previous.offset);
        let open = tokens::open_brackets(source, before)
            .into_iter()
            .rfind(|&(opener, closer)| closer == '}' || opener.span.start as usize >= since);
        let expected = expectation(parser, source, stuck, &found, open.map(|(_, closer)| closer));
        let error = unexpected(source, &expected, before.last(), open, &found);
        let line = |diagnostic: &Diagnostic| source.line(diagnostic.span.start);
        if diagnostics.last().is_none_or(|last| line(last) < line(&error)) {
            echoes.leave_out(parser, line(&error));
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

fn expectation(
    parser: &mut Parser,
    source: &SourceFile,
    stuck: &Stuck,
    found: &Found<'_>,
    closer: Option<char>,
) -> Expectation {
    let language = parser.language().expect("the parser has been used");
    let mut expected = expectation::of(&language, stuck.state, closer);
    // A state is shared by many places in the grammar, so it lists more than fits here. After a
    // block it allows any statement, even where only `catch` can follow.
    let prefix = source.text.get(..stuck.offset).filter(|text| text.len() <= PROBED_BYTES);
    let mut fits = |token: &str| {
        let probe = SourceFile::new(source.id, "", format!("{} {token} ", prefix?));
        Some(Trace::record(parser, &probe).errors.iter().all(|error| error.offset != stuck.offset))
    };
    if expected.allows_statement() && found.text.starts_with(char::is_alphabetic) {
        expected.keep_keywords(|keyword| fits(keyword).unwrap_or(false));
    } else {
        expected.keep_separators(|token| token != found.text && fits(token).unwrap_or(true));
    }
    expected
}

/// "expected this, found that", at the place that most likely needs the change.
fn unexpected(
    source: &SourceFile,
    expected: &Expectation,
    last_token: Option<&Token>,
    open: Option<(Token, char)>,
    found: &Found<'_>,
) -> Diagnostic {
    let message = match expected.words() {
        Some(words) => format!("expected {words}, found {found}"),
        None => format!("did not expect {found} here"),
    };

    // When a line stops in the middle of something, the next line is not to blame.
    let unfinished = last_token.filter(|previous| {
        let broke_off = source.line(previous.span.end) < source.line(found.span.start)
            && !previous.text(source).ends_with([',', ';', '{', '[', '('])
            && !expected.allows_statement()
            && expected.words().is_some();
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
