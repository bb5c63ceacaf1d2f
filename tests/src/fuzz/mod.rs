//! A mutation fuzzer for every dialect, seeded from the fixtures.
//!
//! It looks for scripts on which the library panics or hangs, and for accepted ones whose Rust does
//! not compile without a warning. It never runs a mutant.

mod compilation;
mod mutation;

use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;
use std::{fmt, fs, thread};

use fastrand::Rng;
use rustward::{Dialect, Error, Options, Script, Translation, translate};

use crate::{Fixture, files_under};

/// A translation that takes longer than this counts as a hang.
const PATIENCE: Duration = Duration::from_secs(60);

/// A script that Rustward mishandles.
pub struct Finding {
    /// The mutant.
    pub text: String,
    /// Whether types were inferred.
    pub infer: bool,
    /// What went wrong.
    pub fault: String,
}

impl fmt::Display for Finding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let option = if self.infer { "" } else { "with --no-infer, " };
        write!(formatter, "{option}{}", self.fault.trim_end())
    }
}

/// What one round came to.
#[derive(Default)]
pub struct Round {
    /// How many mutants were accepted.
    pub accepted: usize,
    /// How many of those went to rustc.
    pub compiled: usize,
    /// The mutants that were mishandled.
    pub findings: Vec<Finding>,
}

/// Makes and tries the mutants of one dialect.
pub struct Fuzzer {
    dialect: &'static Dialect,
    /// The path and the text of each fixture.
    seeds: Vec<(PathBuf, String)>,
    random: Rng,
    /// Holds the compiled preludes, and the last mutant in case it ends the whole process.
    folder: PathBuf,
}

impl Fuzzer {
    /// A fuzzer that works in `folder`. The same seed and fixtures give the same mutants.
    pub fn new(dialect: &'static Dialect, seed: u64, folder: &Path) -> Self {
        let scripts = files_under(&Fixture::root()).into_iter().filter(|path| dialect.claims(path));
        let seeds = scripts.filter_map(|path| Some((path.clone(), fs::read_to_string(path).ok()?)));
        fs::create_dir_all(folder).unwrap();
        Self {
            dialect,
            seeds: seeds.collect(),
            random: Rng::with_seed(seed),
            folder: folder.into(),
        }
    }

    /// Translates `mutants` scripts, and compiles up to `most_compiled` of those that are accepted.
    pub fn round(&mut self, mutants: usize, most_compiled: usize) -> Round {
        let mut round = Round::default();
        let mut accepted: Vec<(String, bool, Translation)> = Vec::new();
        for _ in 0..mutants {
            let [(path, script), (_, donor)] =
                [(); 2].map(|()| self.random.choice(&self.seeds).expect("there are fixtures"));
            let text = mutation::mutate(script, donor, &mut self.random);
            let infer = self.random.u8(..4) != 0;
            match self.translate(path, &text, infer) {
                Ok(Some(translation)) if text != *script => {
                    accepted.push((text, infer, translation))
                }
                Ok(_) => {}
                Err(fault) => round.findings.push(Finding { text, infer, fault }),
            }
        }
        round.accepted = accepted.len();
        accepted.truncate(most_compiled);
        round.compiled = accepted.len();
        let translations: Vec<&Translation> = accepted.iter().map(|(.., rust)| rust).collect();
        for (index, fault) in compilation::complaints(&translations, &self.folder) {
            let (text, infer, _) = &accepted[index];
            round.findings.push(Finding { text: text.clone(), infer: *infer, fault });
        }
        round
    }

    /// The translation, or none for a refusal. The mutant takes its fixture's path, for its imports.
    fn translate(
        &self,
        path: &Path,
        text: &str,
        infer: bool,
    ) -> Result<Option<Translation>, String> {
        let last = self.folder.join("last").with_extension(self.dialect.extensions[0]);
        fs::write(last, text).unwrap();
        let (script, options) = (Script::new(path, text), Options { infer, ..Options::default() });
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || {
            let outcome = match translate(&script, &options) {
                Ok(translation) => Ok(Some(translation)),
                Err(Error::Internal(message)) => Err(message),
                // Printing the diagnostics is under test too.
                Err(refusal) if refusal.to_string().is_empty() => {
                    Err("a refusal says nothing".into())
                }
                Err(_) => Ok(None),
            };
            sender.send(outcome).ok()
        });
        receiver.recv_timeout(PATIENCE).map_err(|error| format!("no answer: {error}"))?
    }
}
