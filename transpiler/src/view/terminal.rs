//! Rust in a terminal's colours.

use super::highlight::{Style, runs};
use super::rust_tokens::rust_styles;

/// `rust` with ANSI escapes. It uses the eight basic colours, which follow the user's theme.
pub fn for_terminal(rust: &str) -> String {
    let styles = rust_styles(rust);
    let pieces = runs(0..rust.len(), |offset| styles[offset]).map(|(range, style)| {
        let code = match style {
            Style::Plain => return rust[range].to_owned(),
            Style::Comment => 2,
            Style::String => 32,
            Style::Constant => 33,
            Style::Function => 34,
            Style::Keyword => 35,
            Style::Type | Style::Property => 36,
        };
        format!("\x1b[{code}m{}\x1b[0m", &rust[range])
    });
    pieces.collect()
}
