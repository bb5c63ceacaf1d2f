//! Finds the errors of rustc's that are the host's, and puts them at its lines.

use super::crates::host_of;
use crate::source::Span;
use crate::{Diagnostic, Translation};

/// The errors in rustc's `output` that lie in the host's file, or in the bindings of one of its items.
pub(crate) fn diagnostics(output: &str, translation: &Translation) -> Vec<Diagnostic> {
    let Some(host) = host_of(translation) else { return Vec::new() };
    let blame = |report: &str| {
        let (headline, details) = report.split_once('\n')?;
        let place = details.lines().find_map(|line| line.trim_start().strip_prefix("--> "))?;
        let mut parts = place.rsplitn(3, ':');
        let (column, line): (usize, usize) =
            (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?);
        let name = parts.next()?.rsplit(['/', '\\']).next()?;
        let file = translation.files.iter().find(|file| file.path.as_os_str() == name)?;
        let mut span = file.origins.get(line.checked_sub(1)?).copied()??;
        if span.file != host.id {
            return None;
        }
        let mut message = headline.split_once(": ")?.1.to_owned();
        if name == "host.rs" {
            let before = host.text[span.range()].chars().take(column.saturating_sub(1));
            let start = span.start as usize + before.map(char::len_utf8).sum::<usize>();
            span = Span::new(host.id, start..start);
        } else {
            message = format!("a script cannot use this: {message}");
        }
        let (refusal, remarks) = (Diagnostic::error(span, message), remarks(details));
        Some(if remarks.is_empty() { refusal } else { refusal.with_help(remarks.join("; ")) })
    };
    let mut found: Vec<Diagnostic> = output.split("\nerror").skip(1).filter_map(blame).collect();
    found.dedup();
    found
}

/// The label under the faulty code, and rustc's notes and help.
fn remarks(details: &str) -> Vec<&str> {
    let lines = details.lines().take_while(|line| !line.is_empty()).map(str::trim);
    let remarks = lines.filter_map(|line| match line.strip_prefix('|') {
        Some(marks) => {
            marks.rsplit_once("^ ").map(|(_, label)| label.trim_start_matches(['-', ' ']))
        }
        None => {
            ["= note: ", "= help: ", "help: "].iter().find_map(|start| line.strip_prefix(start))
        }
    });
    remarks.filter(|remark| !remark.is_empty()).collect()
}
