//! Carries a file's comments and blank lines into the IR.

use std::collections::VecDeque;
use std::ops::Range;

use tree_sitter::Node;

use crate::ir::{Block, Comment, Statement, StatementKind};
use crate::source::{FileId, Span};

/// The comments of one file that have not been placed yet.
///
/// A lowering calls [`before`](Self::before) ahead of each statement and
/// [`finish`](Self::finish) at the end of each block. A comment inside an expression or a header
/// thereby lands at the next boundary between statements, and none is dropped.
pub(crate) struct Trivia<'source> {
    file: FileId,
    text: &'source str,
    pending: VecDeque<Range<usize>>,
}

impl<'source> Trivia<'source> {
    /// Collects the nodes whose kind ends in `comment`.
    pub(crate) fn new(file: FileId, text: &'source str, root: Node<'_>) -> Self {
        let mut pending = VecDeque::new();
        let mut cursor = root.walk();
        'nodes: loop {
            if cursor.node().kind().ends_with("comment") {
                pending.push_back(cursor.node().byte_range());
            } else if cursor.goto_first_child() {
                continue;
            }
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    break 'nodes;
                }
            }
        }
        Self { file, text, pending }
    }

    /// Adds to `block` the comments and the blank line that precede a statement.
    pub(crate) fn before(&mut self, statement: Node<'_>, block: &mut Block) {
        self.flush(statement.start_byte(), block);
        self.blank_line(statement.start_byte(), block);
    }

    /// Adds to `block` the comments left in `container`: a block's node, or the root.
    pub(crate) fn finish(&mut self, container: Node<'_>, block: &mut Block) {
        let is_root = container.parent().is_none();
        self.flush(if is_root { self.text.len() } else { container.end_byte() }, block);
    }

    fn flush(&mut self, offset: usize, block: &mut Block) {
        while let Some(range) = self.pending.front().filter(|range| range.start < offset).cloned() {
            self.pending.pop_front();
            let comment = &self.text[range.clone()];
            if range.start == 0 && comment.starts_with("#!") {
                continue;
            }
            self.blank_line(range.start, block);
            let before = self.text[..range.start].trim_end_matches([' ', '\t']);
            let mut is_trailing = !before.is_empty() && !before.ends_with('\n');
            for line in comment_lines(comment) {
                let comment = Comment { text: line.to_owned(), is_trailing };
                block.push(Statement::new(StatementKind::Comment(comment), self.span(&range)));
                is_trailing = false;
            }
        }
    }

    fn blank_line(&self, offset: usize, block: &mut Block) {
        let before = &self.text[..offset];
        let gap = &before[before.trim_end().len()..];
        if gap.matches('\n').count() > 1 && !block.is_empty() {
            block.push(Statement::new(StatementKind::BlankLine, self.span(&(offset..offset))));
        }
    }

    fn span(&self, range: &Range<usize>) -> Span {
        Span { file: self.file, start: range.start as u32, end: range.end as u32 }
    }
}

/// The lines of a comment without their markers, and without the one space that follows a marker.
fn comment_lines(comment: &str) -> Vec<&str> {
    fn tidy(line: &str) -> &str {
        line.strip_prefix(' ').unwrap_or(line).trim_end()
    }

    let Some(inner) = comment.strip_prefix("/*") else {
        let lines = comment.trim_end().lines().map(str::trim_start);
        return lines
            .map(|line| match line.strip_prefix("//") {
                Some(rest) => tidy(rest.trim_start_matches('/')),
                None => tidy(line.trim_start_matches('#')),
            })
            .collect();
    };
    let inner = inner.strip_suffix("*/").unwrap_or(inner).trim_matches('*').trim();
    inner.lines().map(|line| tidy(line.trim_start().trim_start_matches('*'))).collect()
}
