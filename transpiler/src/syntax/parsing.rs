//! Runs the parser, within the limits.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

use tree_sitter::{Language, ParseOptions, ParseState, Parser, Tree};

use super::{ParsedFile, errors, nesting};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::{Origin, SourceFile, Span};

/// Parses a file, and adds its syntax errors to `diagnostics`. A file past the limits has no tree.
pub fn parse(
    source: Arc<SourceFile>,
    language: &Language,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<ParsedFile> {
    let mut parser = Parser::new();
    parser.set_language(language).expect("parsers are generated for this tree-sitter");
    let parsed = parse_in_time(&mut parser, &source.text);
    if let Some(too_deep) = parsed.as_ref().ok().and_then(|tree| nesting::check(tree, &source)) {
        diagnostics.push(too_deep);
        return None;
    }
    match &parsed {
        Ok(tree) if !tree.root_node().has_error() => {}
        Ok(tree) => diagnostics.extend(errors::describe(&mut parser, &source, Some(tree))),
        Err(GaveUp::Recovering) => diagnostics.extend(errors::describe(&mut parser, &source, None)),
        &Err(GaveUp::Parsing(offset)) => {
            let span = Span::new(source.id, offset..offset);
            let error = Diagnostic::error(span, "this takes too long to parse");
            diagnostics.push(error.with_help("nest it less deeply"));
        }
    }
    Some(ParsedFile {
        source,
        tree: parsed.ok()?,
        imports: Vec::new(),
        origin: Origin::default(),
        embedding: Default::default(),
    })
}

/// What the parser was doing when its time ran out.
pub(super) enum GaveUp {
    /// Reading on after an error, which on garbage can take quadratic time.
    Recovering,
    /// Reading correct text, at this offset.
    Parsing(usize),
}

pub(super) fn parse_in_time(parser: &mut Parser, text: &str) -> Result<Tree, GaveUp> {
    let started = Instant::now();
    let mut first_error = None;
    let mut offset = 0;
    let mut watch = |state: &ParseState| {
        offset = state.current_byte_offset();
        if state.has_error() {
            first_error.get_or_insert_with(Instant::now);
        }
        let late = started.elapsed() > limits::PARSING_TIME
            || first_error.is_some_and(|since| since.elapsed() > limits::RECOVERY_TIME);
        if late { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    parser.reset();
    let mut read = |offset: usize, _| text.as_bytes().get(offset..).unwrap_or_default();
    let options = ParseOptions::new().progress_callback(&mut watch);
    let tree = parser.parse_with_options(&mut read, None, Some(options));
    tree.ok_or(if first_error.is_some() { GaveUp::Recovering } else { GaveUp::Parsing(offset) })
}
