//! Tells a new error from the wake of an earlier one.

use std::time::Instant;

use tree_sitter::Parser;

use super::PROBED_BYTES;
use super::trace::{Stuck, Trace};
use crate::limits;
use crate::source::SourceFile;

/// After an error, the parser must get this many tokens further for the next one to be news.
const TOKENS_TO_RECOVER: usize = 3;

/// An error is an echo if it goes away when the lines of the earlier errors are left out.
pub struct Echoes<'a> {
    source: &'a SourceFile,
    /// The text with those lines turned into spaces.
    remainder: String,
    /// Where that text has errors, unless finding out would take too long.
    remaining_errors: Option<Vec<usize>>,
    started: Instant,
}

impl<'a> Echoes<'a> {
    /// Begins with no line left out.
    pub fn new(source: &'a SourceFile) -> Self {
        Self {
            source,
            remainder: source.text.clone(),
            remaining_errors: None,
            started: Instant::now(),
        }
    }

    /// Leaves out the line of a reported error, but for braces that pair with other lines.
    pub fn leave_out(&mut self, parser: &mut Parser, line: u32) {
        self.remaining_errors = None;
        if self.remainder.len() > PROBED_BYTES || self.started.elapsed() > limits::RECOVERY_TIME {
            return;
        }
        let range = self.source.line_range(line);
        let text = &self.source.text[range.clone()];
        let unpaired = text.matches('{').count() != text.matches('}').count();
        let keep = |byte: u8| unpaired && matches!(byte, b'{' | b'}');
        let spaces: String =
            text.bytes().map(|b| if keep(b) { char::from(b) } else { ' ' }).collect();
        self.remainder.replace_range(range, &spaces);
        let probe = SourceFile::new(self.source.id, "", &*self.remainder);
        let errors = Trace::record(parser, &probe).errors;
        self.remaining_errors = Some(errors.iter().map(|error| error.offset).collect());
    }

    /// Whether `error`, which follows `previous`, is one of the echoes.
    pub fn include(&self, error: &Stuck, previous: &Stuck) -> bool {
        match &self.remaining_errors {
            Some(offsets) => !offsets.contains(&error.offset),
            None => error.tokens_read < previous.tokens_read + TOKENS_TO_RECOVER,
        }
    }
}
