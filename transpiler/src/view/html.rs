//! One self-contained page with a script and its Rust side by side.

use std::ops::Range;

use super::describe::{own_variables, ranked_causes};
use super::highlight::{Style, runs, script_styles};
use super::rust_tokens::rust_styles;
use super::variables::{Mention, mentions};
use crate::emit::RustFile;
use crate::ir::Program;
use crate::pipeline::{LoweredScript, Translation};
use crate::source::{FileId, Sources};
use crate::syntax::ParsedFile;

/// The page for an analysed script and its translation.
pub fn page(script: &LoweredScript<'_>, translation: &Translation) -> String {
    let Translation { dialect, sources, files, .. } = translation;
    let mentions = mentions(&script.program, sources);
    let script_listings = script.files.iter().map(|file| {
        let code = script_lines(file, &script_styles(file, dialect), &mentions);
        (file.source.name(), code)
    });
    let rust_listings = files
        .iter()
        .map(|file| (format!("src/{}", file.path.display()), rust_lines(file, sources)));
    format!(
        include_str!("page.html"),
        title = escape(&sources[FileId(0)].name()),
        dialect = dialect.name,
        script_pane = pane("script", script_listings),
        rust_pane = pane("rust", rust_listings),
        causes = causes(&script.program, sources),
        style = include_str!("page.css"),
        behaviour = include_str!("page.js"),
    )
}

/// What makes variables dynamic, as links to those lines of the script.
fn causes(program: &Program, sources: &Sources) -> String {
    let items = ranked_causes(&own_variables(program)).into_iter().map(|(cause, count)| {
        let (id, file) = (cause.span.file.0, &sources[cause.span.file]);
        let (name, line, reason) = (escape(&file.name()), file.line(cause.span.start), escape(&cause.reason));
        format!("<li value=\"{count}\"><a href=\"#\" data-target=\"{id}:{line}\">{name}:{line}</a> {reason}</li>\n")
    });
    match items.collect::<String>() {
        items if items.is_empty() => items,
        items => format!(
            "<details id=\"causes\"><summary>What makes variables dynamic, and how many</summary><ol>\n{items}</ol></details>\n"
        ),
    }
}

/// One side of the page: a tab and a listing for each file.
fn pane(side: &str, listings: impl Iterator<Item = (String, String)>) -> String {
    let (mut tabs, mut panels) = (String::new(), String::new());
    for (index, (name, lines)) in listings.enumerate() {
        let (name, id, first) = (escape(&name), format!("{side}-{index}"), index == 0);
        tabs += &format!(
            "<button role=\"tab\" aria-controls=\"{id}\" aria-selected=\"{first}\">{name}</button>"
        );
        panels += &format!(
            "<div class=\"listing\" id=\"{id}\" role=\"tabpanel\" aria-label=\"{name}\" \
            tabindex=\"0\"{}>\n{lines}</div>\n",
            if first { "" } else { " hidden" }
        );
    }
    format!(
        "<section class=\"pane\" id=\"{side}\">\n<nav role=\"tablist\">{tabs}</nav>\n{panels}</section>"
    )
}

fn script_lines(file: &ParsedFile, styles: &[Style], mentions: &[Mention]) -> String {
    let source = &file.source;
    let mut notes: Vec<Option<&str>> = vec![None; source.text.len()];
    for mention in mentions.iter().filter(|mention| mention.span.file == source.id) {
        notes.get_mut(mention.span.range()).unwrap_or_default().fill(Some(&mention.note));
    }
    let lines = line_ranges(&source.text).zip(1..).map(|(range, number)| {
        let code = marked_up(&source.text, range, |offset| (styles[offset], notes[offset]));
        line(Some((source.id, number)), &code)
    });
    lines.collect()
}

fn rust_lines(file: &RustFile, sources: &Sources) -> String {
    let styles = rust_styles(&file.text);
    let lines = line_ranges(&file.text).enumerate().map(|(index, range)| {
        let origin = file.origins.get(index).copied().flatten().filter(|_| !range.is_empty());
        let place = origin.map(|span| (span.file, sources[span.file].line(span.start)));
        line(place, &marked_up(&file.text, range, |offset| (styles[offset], None)))
    });
    lines.collect()
}

/// Lines of both sides that have the same script line as their `place` are counterparts.
fn line(place: Option<(FileId, u32)>, code: &str) -> String {
    let place = place.map(|(file, line)| format!(" data-place=\"{}:{line}\"", file.0));
    format!("<div class=\"line\"{}><code>{code}</code></div>\n", place.unwrap_or_default())
}

fn line_ranges(text: &str) -> impl Iterator<Item = Range<usize>> {
    text.split_terminator('\n').scan(0, |next, line| {
        let start = std::mem::replace(next, *next + line.len() + 1);
        Some(start..start + line.len())
    })
}

fn marked_up<'a>(
    text: &str,
    range: Range<usize>,
    look: impl Fn(usize) -> (Style, Option<&'a str>),
) -> String {
    let pieces = runs(range, look).map(|(range, (style, note))| {
        let piece = escape(text.get(range).unwrap_or_default());
        let class = format!("{style:?}").to_lowercase();
        match note {
            Some(note) => {
                format!("<var class=\"{class}\" data-note=\"{}\">{piece}</var>", escape(note))
            }
            None if style == Style::Plain => piece,
            None => format!("<span class=\"{class}\">{piece}</span>"),
        }
    });
    pieces.collect()
}

/// Makes text safe both between tags and in a quoted attribute.
fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
