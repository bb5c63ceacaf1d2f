//! What kind of token each part of a text is.

use std::ops::Range;

use tree_sitter::{Query, QueryCursor, StreamingIterator};

use crate::dialects::Dialect;
use crate::syntax::ParsedFile;

/// A kind of token that has a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Keyword,
    String,
    Constant,
    Comment,
    Function,
    Type,
    Property,
}

impl Style {
    /// The style of a capture in a highlight query, such as `function.method`.
    fn of_capture(name: &str) -> Self {
        match name.split('.').next().unwrap_or(name) {
            "keyword" => Self::Keyword,
            "variable" if name.ends_with(".builtin") => Self::Keyword,
            "string" | "character" => Self::String,
            "number" | "constant" | "boolean" | "escape" => Self::Constant,
            "comment" => Self::Comment,
            "function" => Self::Function,
            "type" | "constructor" | "module" => Self::Type,
            "property" | "label" => Self::Property,
            _ => Self::Plain,
        }
    }
}

/// The style of each byte of a script file, by its dialect's highlight query.
pub fn script_styles(file: &ParsedFile, dialect: &Dialect) -> Vec<Style> {
    let text = file.source.text.as_bytes();
    let mut styles = vec![Style::Plain; text.len()];
    let Ok(query) = Query::new(&(dialect.language)(), dialect.highlights) else { return styles };
    let mut found: Vec<(Range<usize>, Style)> = Vec::new();
    let mut cursor = QueryCursor::new();
    let mut matches = cursor.matches(&query, file.tree.root_node(), text);
    while let Some(one) = matches.next() {
        found.extend(one.captures().iter().map(|capture| {
            let name = query.capture_names()[capture.index as usize];
            (capture.node.byte_range(), Style::of_capture(name))
        }));
    }
    // An inner node is painted over an outer one, and a telling style over a vague one.
    let rank = |style| [Style::Plain, Style::Property].iter().position(|&vague| vague == style);
    found.sort_by_key(|(range, style)| (usize::MAX - range.len(), rank(*style).unwrap_or(2)));
    for (range, style) in found {
        styles[range].fill(style);
    }
    styles
}

/// Divides `range` into the longest pieces in which `key` of each byte stays the same.
pub fn runs<K: PartialEq>(
    range: Range<usize>,
    key: impl Fn(usize) -> K,
) -> impl Iterator<Item = (Range<usize>, K)> {
    let mut start = range.start;
    std::iter::from_fn(move || {
        let first = (start < range.end).then(|| key(start))?;
        let end = (start..range.end).find(|&offset| key(offset) != first).unwrap_or(range.end);
        Some((std::mem::replace(&mut start, end)..end, first))
    })
}
