//! The scripts under `fixtures`, each with what is expected of it in the files beside it.
//!
//! | File | Holds |
//! |---|---|
//! | `NAME.out` | its standard output |
//! | `NAME.in` | its standard input |
//! | `NAME.status` | its exit status if that is not 0, or `nonzero` |
//! | `NAME.err` | lines that must each occur in its standard error |
//! | `NAME.options` | what to pass before the script's name, such as `-I lib` |
//! | `NAME.reject` | in place of an output, the line at which it must be refused |
//!
//! A script with neither `.out` nor `.reject` is only there to be imported.

use std::path::{Path, PathBuf};
use std::{env, fs};

use rustward::Dialect;

use crate::{Outcome, files_under, repository};

/// One script.
pub struct Fixture {
    /// Its path under `fixtures`.
    pub name: PathBuf,
    /// Whether it runs or is refused.
    pub expectation: Expectation,
}

/// What must become of a script.
pub enum Expectation {
    /// It runs and prints this.
    Prints(String),
    /// It is refused at this line.
    RefusedAt(String),
}

impl Fixture {
    /// The folder of all fixtures.
    pub fn root() -> PathBuf {
        repository().join("fixtures")
    }

    /// The fixtures of the dialects in this build. If `$FIXTURES` is set, only those whose path
    /// contains one of its comma-separated parts.
    pub fn all() -> Vec<Self> {
        let filter = env::var("FIXTURES").unwrap_or_default();
        let scripts = files_under(&Self::root()).into_iter();
        let fixtures = scripts.filter(|path| Dialect::of_path(path).is_some()).filter_map(|path| {
            let name = path.strip_prefix(Self::root()).ok()?.to_owned();
            let expectation = match beside(&name, "reject") {
                Some(line) => Expectation::RefusedAt(line.trim().to_owned()),
                None => Expectation::Prints(beside(&name, "out")?),
            };
            let is_wanted = filter.split(',').any(|part| name.to_string_lossy().contains(part));
            is_wanted.then_some(Self { name, expectation })
        });
        let fixtures: Vec<Self> = fixtures.collect();
        assert!(!fixtures.is_empty(), "no fixture matches `{filter}`");
        fixtures
    }

    /// Those of [`Fixture::all`] that are not refused.
    pub fn accepted() -> Vec<Self> {
        let mut fixtures = Self::all();
        fixtures.retain(|fixture| matches!(fixture.expectation, Expectation::Prints(_)));
        fixtures
    }

    /// Its folder in `root`, which holds the fixtures or a copy of them.
    pub fn folder(&self, root: &Path) -> PathBuf {
        root.join(self.name.parent().expect("it is a file"))
    }

    /// Its options and then its name, as a command in its folder takes them.
    pub fn arguments(&self) -> Vec<String> {
        let options = beside(&self.name, "options").unwrap_or_default();
        let script = self.name.file_name().expect("it is a file").to_string_lossy();
        options.split_whitespace().chain([&*script]).map(String::from).collect()
    }

    /// Its standard input.
    pub fn input(&self) -> Vec<u8> {
        fs::read(Self::root().join(&self.name).with_extension("in")).unwrap_or_default()
    }

    /// Says how `outcome` differs from what is expected.
    pub fn judge(&self, outcome: &Outcome) -> Result<(), String> {
        let wrong_end = |wanted: &str| Err(format!("expected {wanted}, got {outcome}"));
        match &self.expectation {
            Expectation::RefusedAt(line) => {
                let mut places = outcome.stderr.lines().filter(|text| text.contains("--> "));
                let named = places.any(|place| place.rsplit(':').nth(1) == Some(line));
                if outcome.status != Some(65) || !named {
                    return wrong_end(&format!("a refusal at line {line}"));
                }
            }
            Expectation::Prints(output) => {
                let status = beside(&self.name, "status").unwrap_or_else(|| "0".to_owned());
                let as_expected = match status.trim() {
                    "nonzero" => !matches!(outcome.status, None | Some(0 | 65 | 70 | 101)),
                    exact => outcome.status == exact.parse().ok(),
                };
                if !as_expected {
                    return wrong_end(&format!("status {}", status.trim()));
                }
                outcome.compare_output(output)?;
            }
        }
        let errors = beside(&self.name, "err").unwrap_or_default();
        match errors.lines().find(|line| !outcome.stderr.contains(line)) {
            Some(missing) => wrong_end(&format!("{missing:?} on standard error")),
            None => Ok(()),
        }
    }
}

fn beside(name: &Path, extension: &str) -> Option<String> {
    let bytes = fs::read(Fixture::root().join(name).with_extension(extension)).ok()?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}
