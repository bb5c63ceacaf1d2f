//! Cutting a command line into words. Only spaces and quotes mean anything: there is no shell.

use rustward_prelude::{List, Str};

/// The words of a line, and whether every quote in it was closed.
///
/// Quotes around a whole word are dropped; quotes that open inside a word stay part of it.
pub(super) fn words<'a>(line: &'a str, quotes: &[char], gaps: &[char]) -> (Vec<&'a str>, bool) {
    let mut words = Vec::new();
    let mut rest = line.trim_start_matches(gaps);
    while !rest.is_empty() {
        let stop =
            rest.char_indices().find(|(_, next)| quotes.contains(next) || gaps.contains(next));
        let (word, after) = match stop {
            None => (rest, ""),
            Some((end, gap)) if gaps.contains(&gap) => rest.split_at(end),
            Some((open, quote)) => {
                let start = usize::from(open == 0);
                let Some(length) = rest[open + 1..].find(quote) else {
                    words.push(&rest[start..]);
                    return (words, false);
                };
                let end = open + length + 2;
                (&rest[start..end - start], &rest[end..])
            }
        };
        words.push(word);
        rest = after.trim_start_matches(gaps);
    }
    (words, true)
}

/// The words of a command line; single or double quotes keep a word with spaces together.
#[doc(alias = "SplitCmdLine")]
pub fn split_command_line(line: &str) -> List<Str> {
    let (words, _) = words(line, &['"', '\''], &[' ', '\n']);
    words.into_iter().map(|word| Str::from(word.trim())).collect()
}
