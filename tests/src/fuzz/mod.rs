//! A fuzzer for every dialect. It mutates and joins the fixtures, and breeds from each result that
//! reaches something new.
//!
//! It looks for scripts on which the library panics or hangs, and for accepted ones whose Rust does
//! not compile without a warning. It never runs a mutant.

mod combination;
mod compilation;
mod coverage;
mod mutation;

use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;
use std::{fmt, fs, thread};

use fastrand::Rng;
use rustward::{Diagnostic, Dialect, Error, Options, Script, Translation, translate};

use self::combination::Combination;
use self::coverage::{Branches, Features, Meetings};
use crate::{Fixture, files_under};

/// A translation that takes longer than this counts as a hang.
const PATIENCE: Duration = Duration::from_secs(60);

/// One mutant in so many is two scripts joined.
const JOINED_ONE_IN: u8 = 4;

/// A script is joined with the one among so many that brings the most new pairs of features.
const PARTNERS: usize = 6;

/// How often the names that clash in a joined script are changed.
const MOST_MENDINGS: usize = 3;

/// In bytes. Larger scripts would slow every later round.
const LARGEST_PARENT: usize = 8000;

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

/// A script to make others from.
struct Parent {
    /// Its fixture's path, which its imports are relative to.
    path: PathBuf,
    text: String,
    /// Empty if it is refused.
    features: Features,
}

/// What Rustward makes of a script.
enum Verdict {
    Accepted(Translation),
    /// With the message of each error.
    Refused(Vec<String>),
    Mishandled(String),
}

/// Makes and tries the mutants of one dialect.
pub struct Fuzzer {
    dialect: &'static Dialect,
    /// The fixtures, and then each mutant that reached something new.
    corpus: Vec<Parent>,
    branches: Option<Branches>,
    branch_count: usize,
    meetings: Meetings,
    random: Rng,
    /// Holds the compiled preludes, and the last mutant in case it ends the whole process.
    folder: PathBuf,
}

impl Fuzzer {
    /// A fuzzer that works in `folder`. The same seed and fixtures give the same mutants, unless
    /// branches are counted.
    pub fn new(dialect: &'static Dialect, seed: u64, folder: &Path) -> Self {
        fs::create_dir_all(folder).unwrap();
        let mut fuzzer = Self {
            dialect,
            corpus: Vec::new(),
            branches: Branches::of_this_process(),
            branch_count: 0,
            meetings: Meetings::default(),
            random: Rng::with_seed(seed),
            folder: folder.into(),
        };
        for path in files_under(&Fixture::root()).into_iter().filter(|path| dialect.claims(path)) {
            let Ok(text) = fs::read_to_string(&path) else { continue };
            let verdict = fuzzer.translate(&path, &text, true);
            let (features, _) = fuzzer.measure(&text, &verdict);
            fuzzer.corpus.push(Parent { path, text, features });
        }
        fuzzer
    }

    /// Translates `mutants` scripts, and compiles up to `most_compiled` of those that are accepted,
    /// first those that reached something new.
    pub fn round(&mut self, mutants: usize, most_compiled: usize) -> Round {
        let mut round = Round::default();
        let mut accepted: Vec<(bool, String, bool, Translation)> = Vec::new();
        for _ in 0..mutants {
            let (parent, infer) =
                (self.random.usize(..self.corpus.len()), self.random.u8(..4) != 0);
            let (text, verdict) = self.offspring(parent, infer);
            let (features, is_new) = self.measure(&text, &verdict);
            match verdict {
                Verdict::Accepted(translation) if text != self.corpus[parent].text => {
                    if is_new && text.len() <= LARGEST_PARENT {
                        let path = self.corpus[parent].path.clone();
                        self.corpus.push(Parent { path, text: text.clone(), features });
                    }
                    accepted.push((is_new, text, infer, translation));
                }
                Verdict::Mishandled(fault) => round.findings.push(Finding { text, infer, fault }),
                _ => {}
            }
        }
        round.accepted = accepted.len();
        accepted.sort_by_key(|&(is_new, ..)| !is_new);
        accepted.truncate(most_compiled);
        round.compiled = accepted.len();
        let translations: Vec<&Translation> = accepted.iter().map(|(.., rust)| rust).collect();
        for (index, fault) in compilation::complaints(&translations, &self.folder) {
            let (_, text, infer, _) = &accepted[index];
            round.findings.push(Finding { text: text.clone(), infer: *infer, fault });
        }
        round
    }

    /// How far it has got, in words.
    pub fn progress(&self) -> String {
        let branches = self.branches.as_ref().map(|_| format!(", {} branches", self.branch_count));
        let (scripts, pairs) = (self.corpus.len(), self.meetings.pair_count());
        format!("{scripts} scripts kept, {pairs} pairs of features{}", branches.unwrap_or_default())
    }

    /// A mutant of a script of the corpus, or that script joined with another.
    fn offspring(&mut self, parent: usize, infer: bool) -> (String, Verdict) {
        let Parent { path, text, features } = &self.corpus[parent];
        let is_joined = !features.is_empty() && self.random.u8(..JOINED_ONE_IN) == 0;
        let mut other = || &self.corpus[self.random.usize(..self.corpus.len())];
        if !is_joined {
            let mutant = mutation::mutate(text, &other().text, &mut self.random);
            let verdict = self.translate(path, &mutant, infer);
            return (mutant, verdict);
        }
        let partners = [(); PARTNERS].map(|()| other()).into_iter();
        let partner =
            partners.max_by_key(|partner| self.meetings.gain(features, &partner.features));
        let mark = self.random.u16(..);
        let mut joined = Combination::new(text, partner.map_or("", |one| &one.text), mark);
        let mut verdict = self.translate(path, &joined.text(), infer);
        for _ in 0..MOST_MENDINGS {
            match &verdict {
                Verdict::Refused(errors) if joined.mend(errors, mark) => {}
                _ => break,
            }
            verdict = self.translate(path, &joined.text(), infer);
        }
        (joined.text(), verdict)
    }

    /// The features of the script that was just translated, and whether it reached something new.
    fn measure(&mut self, text: &str, verdict: &Verdict) -> (Features, bool) {
        let branches = self.branches.as_mut().map_or(0, Branches::newly_taken);
        self.branch_count += branches;
        let Verdict::Accepted(translation) = verdict else { return (Features::new(), false) };
        let (features, has_new_feature) = self.meetings.note(text, translation);
        (features, has_new_feature || branches > 0)
    }

    fn translate(&self, path: &Path, text: &str, infer: bool) -> Verdict {
        let last = self.folder.join("last").with_extension(self.dialect.extensions[0]);
        fs::write(last, text).unwrap();
        let (script, options) = (Script::new(path, text), Options { infer, ..Options::default() });
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || {
            let verdict = match translate(&script, &options) {
                Ok(translation) => Verdict::Accepted(translation),
                // Printing the diagnostics is under test too.
                Err(refusal) if refusal.to_string().is_empty() => {
                    Verdict::Mishandled("a refusal says nothing".into())
                }
                Err(Error::Refused { diagnostics, .. }) => {
                    let errors = diagnostics.into_iter().filter(Diagnostic::is_error);
                    Verdict::Refused(errors.map(|error| error.message).collect())
                }
                Err(other) => Verdict::Mishandled(other.to_string()),
            };
            sender.send(verdict).ok()
        });
        let answer = receiver.recv_timeout(PATIENCE);
        answer.unwrap_or_else(|error| Verdict::Mishandled(format!("no answer: {error}")))
    }
}
