//! Lays out generated code with rustfmt, which breaks long lines as a Rust programmer expects.

use std::collections::HashMap;
use std::fs;
use std::path::Path;
use std::time::Duration;

use super::files;
use super::isolation::{isolated, succeeds_within};
use super::project;
use crate::Translation;
use crate::source::Span;

/// rustfmt takes exponential time on some deeply nested code, which then stays as it is.
const PATIENCE: Duration = Duration::from_secs(10);
const PATIENCE_FOR_A_LINE: Duration = Duration::from_millis(1);

/// One pass does not always reach the layout that `cargo fmt --check` accepts.
const MOST_PASSES: usize = 4;

impl Translation {
    /// Formats the files with rustfmt, as the commands do. Where rustfmt is not installed or
    /// fails, they stay as they are.
    pub fn format(&mut self) {
        let Some(texts) = formatted(self) else { return };
        for (file, text) in self.files.iter_mut().zip(texts) {
            file.origins = realign(&file.text, &file.origins, &text);
            file.text = text;
        }
    }
}

fn formatted(translation: &Translation) -> Option<Vec<String>> {
    let folder = tempfile::tempdir().ok()?;
    let root = folder.path().canonicalize().ok()?;
    let sources = project::rust_files(translation);
    files::write_all(&root, &sources).ok()?;
    files::write_all(&root, &[project::rustfmt_settings()]).ok()?;

    let lines: usize = translation.files.iter().map(|file| file.origins.len()).sum();
    let read = |path: &Path| fs::read_to_string(root.join(path)).ok();
    let mut texts: Vec<String> = translation.files.iter().map(|file| file.text.clone()).collect();
    for _ in 0..MOST_PASSES {
        let mut rustfmt = isolated("rustfmt");
        rustfmt.args(["--edition", "2024"]).arg(root.join(&sources.first()?.path));
        if !succeeds_within(rustfmt, PATIENCE + PATIENCE_FOR_A_LINE * lines as u32) {
            return None;
        }
        let new = sources.iter().map(|file| read(&file.path)).collect::<Option<Vec<_>>>()?;
        if new == texts {
            break;
        }
        texts = new;
    }
    Some(texts)
}

/// The origin of each line of `new`, which is `old` laid out anew.
///
/// rustfmt adds and drops only space and punctuation, so a count of letters and digits finds the
/// same place in both texts. A line of closing brackets goes with the line that opened them.
fn realign(old: &str, origins: &[Option<Span>], new: &str) -> Vec<Option<Span>> {
    let letters = |line: &str| line.chars().filter(|one| one.is_alphanumeric()).count();
    let running_total = |total: &mut usize, line| {
        *total += letters(line);
        Some(*total)
    };
    let old_ends: Vec<usize> = old.lines().scan(0, running_total).collect();
    let mut letters_before = 0;
    let mut by_margin: HashMap<usize, Option<Span>> = HashMap::new();
    let lines = new.lines().map(|line| {
        let origin = by_margin.entry(line.find(|one| one != ' ')?).or_default();
        if letters(line) > 0 {
            let old_line = old_ends.partition_point(|&end| end <= letters_before);
            *origin = origins.get(old_line).copied().flatten();
            letters_before += letters(line);
        }
        *origin
    });
    lines.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn origins_follow_lines_that_are_joined_and_split() {
        let [a, b, c] = [1, 2, 3].map(|start| Some(Span { start, ..Span::default() }));
        let old = "list\n    .each(|x| x);\n\nif ok { run(); }\nend();\n";
        let new = "list.each(|x| x);\n\nif ok {\n    run();\n}\nend();\n";
        assert_eq!(realign(old, &[a, a, None, b, c], new), [a, None, b, b, b, c]);
    }
}
