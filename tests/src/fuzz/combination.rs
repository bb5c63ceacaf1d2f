//! Joins two whole scripts into one, so that their features meet.

use super::mutation::renamed;

/// What Gentee's entry point becomes in the second script.
const SECOND_ENTRY: &str = "second_run";

/// Two scripts on their way to being one that is accepted.
pub(super) struct Combination {
    first: String,
    second: String,
}

impl Combination {
    /// `mark` tells this joint's new names from those of earlier ones.
    pub(super) fn new(first: &str, second: &str, mark: u16) -> Self {
        let is_repeated_import = |line: &str| {
            ["import ", "ref ", "include "].iter().any(|keyword| line.starts_with(keyword))
                && first.lines().any(|other| other == line)
        };
        let lines = second.lines().filter(|line| !is_repeated_import(line));
        let (mut first, mut second) = (first.to_owned(), Vec::from_iter(lines).join("\n"));
        // A script has one `run`, and what nothing calls would be dropped unseen.
        if let (Some(outer), Some(inner)) = (entry_of(&first), entry_of(&second))
            && let Some(brace) = first[outer..].find('{')
        {
            second
                .replace_range(inner..inner + "run".len(), &format!("func {SECOND_ENTRY}{mark}()"));
            first.insert_str(outer + brace + 1, &format!("\n{SECOND_ENTRY}{mark}()\n"));
            std::mem::swap(&mut first, &mut second);
        }
        Self { first, second }
    }

    pub(super) fn text(&self) -> String {
        format!("{}\n{}\n", self.first, self.second)
    }

    /// Renames, in one half, the name that each of these errors quotes first, since most are about a
    /// name that both halves declare. Says whether anything changed.
    pub(super) fn mend(&mut self, errors: &[String], mark: u16) -> bool {
        let before = self.second.clone();
        for quoted in errors.iter().filter_map(|error| error.split('`').nth(1)) {
            let name = quoted.split('(').next().unwrap_or(quoted);
            self.second = renamed(&self.second, name, &format!("{name}{mark}"));
        }
        self.second != before
    }
}

/// Where a line starts with `run`.
fn entry_of(script: &str) -> Option<usize> {
    let is_line_start = |&offset: &usize| offset == 0 || script[..offset].ends_with('\n');
    let mut starts = script.match_indices("run ").map(|(offset, _)| offset).filter(is_line_start);
    starts.find(|&offset| script[offset..].lines().next().is_some_and(|line| !line.contains('=')))
}
