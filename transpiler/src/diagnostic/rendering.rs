//! Diagnostics as text for people and as JSON for programs.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use serde_json::json;

use super::{Diagnostic, Severity};
use crate::limits;
use crate::source::Sources;

/// The diagnostics as text, with an empty line after each. A flood is cut short.
pub fn render_all(diagnostics: &[Diagnostic], sources: &Sources, colour: bool) -> String {
    let mut shown: Vec<&Diagnostic> = diagnostics.iter().collect();
    if shown.len() > limits::PRINTED_DIAGNOSTICS {
        shown.sort_by_key(|diagnostic| diagnostic.severity);
        shown.truncate(limits::PRINTED_DIAGNOSTICS);
    }
    let mut text: String = shown.iter().map(|one| one.render(sources, colour) + "\n\n").collect();
    if shown.len() < diagnostics.len() {
        text += &format!("{} more are not shown\n", diagnostics.len() - shown.len());
    }
    text
}

impl Diagnostic {
    /// The message with `path:line:column`, the script's line, and a caret under the place.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let file = &sources[self.span.file];
        let line = file.line(self.span.start);
        let bounds = file.line_range(line);
        let text = &file.text[bounds.clone()];
        // A span of many lines is shown by its first.
        let within = |offset: u32| {
            let offset = (offset as usize).clamp(bounds.start, bounds.end) - bounds.start;
            (0..=offset).rfind(|&offset| text.is_char_boundary(offset)).unwrap_or(0)
        };
        let marked = within(self.span.start)..within(self.span.end.max(self.span.start));
        let snippet = Snippet::source(text)
            .path(file.name())
            .line_start(line as usize)
            .annotation(AnnotationKind::Primary.span(marked));
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let group = Group::with_title(level.primary_title(&self.message))
            .element(snippet)
            .elements(self.help.iter().map(|help| Level::HELP.message(help)));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }

    /// One JSON object. Lines and columns count from 1, and the end is exclusive.
    pub(crate) fn to_json(&self, sources: &Sources) -> serde_json::Value {
        let file = &sources[self.span.file];
        let (line, column) = file.position(self.span.start);
        let (end_line, end_column) = file.position(self.span.end);
        json!({
            "severity": if self.is_error() { "error" } else { "warning" },
            "message": self.message,
            "help": self.help,
            "path": file.name(),
            "line": line,
            "column": column,
            "end_line": end_line,
            "end_column": end_column,
        })
    }
}
