//! Prints a file, and puts back what a syntax tree cannot hold: comments, blank lines, origins.

use std::path::PathBuf;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Mode, RustFile, lints};
use crate::source::Span;

const MARKER_START: &str = "rustward_marker!(";

/// Stands for `text!`, since prettyplease lays out a call but not an unknown macro. Its last
/// character is one that a string literal would spell as an escape.
pub(super) const TEXT_MACRO: &str = "text\u{20e1}";

/// Stands in the tree as a macro statement, which prints on a line of its own.
pub(super) enum Marker {
    /// A whole line of comment, with its slashes.
    Comment(String),
    /// A comment for the end of the line above.
    AfterPrevious(String),
    /// A comment for the end of the next line of code.
    AfterNext(String),
    /// A line of comment for the end of the block. No statement may follow a block's value.
    BeforeClosing(String),
    BlankLine,
    /// What the lines from here on came from.
    Origin(Option<Span>),
}

#[derive(Default)]
pub(super) struct Markers(Vec<Marker>);

impl Markers {
    pub(super) fn add(&mut self, marker: Marker) -> TokenStream {
        let index = Literal::usize_unsuffixed(self.0.len());
        self.0.push(marker);
        quote!(rustward_marker!(#index);)
    }

    /// Lines of documentation. Text that rustdoc would take for code or markup is fenced as text.
    pub(super) fn documentation(&mut self, slashes: &str, lines: &[&str]) -> TokenStream {
        let fence = lines.iter().any(|line| looks_like_markup(line)).then(|| {
            let runs = lines.iter().flat_map(|line| line.split(|character| character != '`'));
            "`".repeat(runs.map(str::len).max().unwrap_or_default().max(2) + 1)
        });
        let opening = fence.as_ref().map(|fence| format!("{fence}text"));
        let lines =
            opening.as_deref().into_iter().chain(lines.iter().copied()).chain(fence.as_deref());
        lines.map(|line| self.add(Marker::Comment(comment(slashes, line)))).collect()
    }

    pub(super) fn print(&self, path: PathBuf, tokens: TokenStream, mode: Mode) -> RustFile {
        let mut tree =
            syn::parse2(tokens).unwrap_or_else(|error| panic!("the Rust does not parse: {error}"));
        if mode == Mode::Readable {
            lints::style::allow(&mut tree);
        }
        let mut page = Page::default();
        for line in prettyplease::unparse(&tree).replace(TEXT_MACRO, "text!").lines() {
            let content = line.trim_start();
            let indent = &line[..line.len() - content.len()];
            let index = content.strip_prefix(MARKER_START).and_then(|rest| rest.strip_suffix(");"));
            match index.and_then(|index| index.parse::<usize>().ok()) {
                Some(index) => page.marker(&self.0[index], indent),
                None => page.code(line, indent.len()),
            }
        }
        let (lines, origins): (Vec<String>, _) = page.lines.into_iter().unzip();
        RustFile { path, text: lines.join("\n") + "\n", origins }
    }
}

/// A line of comment. rustc refuses some characters there, which are spelled out instead.
pub(super) fn comment(slashes: &str, text: &str) -> String {
    let mut line = format!("{slashes} ");
    for character in text.chars() {
        match character {
            '\t' => line.push_str("    "),
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\0'..='\x1f' => {
                line.extend(character.escape_unicode());
            }
            other => line.push(other),
        }
    }
    line.trim_end().to_owned()
}

fn looks_like_markup(line: &str) -> bool {
    let after_number = line.trim_start_matches(|character: char| character.is_ascii_digit());
    line.starts_with([' ', '\t', '-', '*', '+', '>', '#', '=', '|'])
        || after_number.len() < line.len() && after_number.starts_with(['.', ')'])
        || ["```", "~~~", "[", "<", "://"].iter().any(|markup| line.contains(markup))
}

/// Whether a line is one such statement, and has no comment.
fn is_jump_or_assignment(line: &str) -> bool {
    let Some(code) = line.strip_suffix(';').filter(|code| !code.contains("//")) else {
        return false;
    };
    let mut words = code.split_whitespace();
    matches!(words.next(), Some("return" | "break" | "continue"))
        || matches!(words.next(), Some("=" | "+=" | "-=" | "*="))
}

#[derive(Default)]
struct Page<'a> {
    lines: Vec<(String, Option<Span>)>,
    /// The origins in force with the indents of their statements, outermost first.
    origins: Vec<(usize, Option<Span>)>,
    wants_blank_line: bool,
    in_item_macro: bool,
    /// The indents of the arguments of each `format!` that is spread over lines and still open.
    open_formats: Vec<usize>,
    after_next: Vec<&'a str>,
    before_closing: Vec<(usize, &'a str)>,
}

impl<'a> Page<'a> {
    fn marker(&mut self, marker: &'a Marker, indent: &str) {
        match marker {
            Marker::Comment(text) => self.push(format!("{indent}{text}"), None),
            Marker::AfterPrevious(text) => match self.lines.last_mut() {
                Some((line, _)) => line.extend([" ", text]),
                None => self.push(format!("{indent}{text}"), None),
            },
            Marker::AfterNext(text) => self.after_next.push(text),
            Marker::BeforeClosing(text) => self.before_closing.push((indent.len(), text)),
            Marker::BlankLine => self.wants_blank_line = true,
            Marker::Origin(span) => {
                self.origins.retain(|&(other, _)| other < indent.len());
                self.origins.push((indent.len(), *span));
            }
        }
    }

    fn code(&mut self, line: &str, indent: usize) {
        let still_open = self.before_closing.partition_point(|&(other, _)| other <= indent);
        for (indent, text) in self.before_closing.split_off(still_open) {
            self.push(format!("{:indent$}{text}", ""), None);
        }
        self.origins.retain(|&(other, _)| other <= indent);
        // rustfmt would keep a macro's last comma even after joining its lines.
        let is_opening =
            |(last, _): &(String, _)| last.ends_with("format!(") || last.ends_with("text!(");
        self.open_formats.extend(self.lines.last().is_some_and(is_opening).then_some(indent));
        if self.open_formats.pop_if(|other| *other > indent).is_some()
            && line[indent..].starts_with(')')
            && let Some((last, _)) = self.lines.last_mut().filter(|(last, _)| last.ends_with(','))
        {
            last.pop();
        }
        // prettyplease ends a jump or an assignment with a semicolon, which would keep an arm's braces.
        if line[indent..].starts_with('}')
            && let [.., (arm, _), (only, _)] = &mut self.lines[..]
            && arm.ends_with("=> {")
            && is_jump_or_assignment(only)
        {
            only.pop();
        }
        self.wants_blank_line &= !line[indent..].starts_with('}');
        // prettyplease prints the tokens of an unknown macro with a space around each colon.
        self.in_item_macro |=
            indent == 0 && line.split_once("!(").is_some_and(|(name, _)| !name.contains(' '));
        let mut line = if self.in_item_macro { line.replace(" :", ":") } else { line.to_owned() };
        self.in_item_macro &= !line.ends_with(';');
        self.after_next.drain(..).for_each(|text| line.extend([" ", text]));
        self.push(line, self.origins.last().and_then(|&(_, span)| span));
    }

    fn push(&mut self, line: String, origin: Option<Span>) {
        let follows_text = self.lines.last().is_some_and(|(last, _)| !last.ends_with('{'));
        if std::mem::take(&mut self.wants_blank_line) && follows_text {
            self.lines.push((String::new(), None));
        }
        self.lines.push((line, origin));
    }
}
