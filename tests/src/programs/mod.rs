//! Random whole programs, which must do the same with inference as without, and as upstream.
//!
//! A seed and a grammar in `tests/grammars` give a program. A [`Campaign`] judges many of them with
//! one call of rustc, and shrinks those that fail.

mod batch;
mod draft;
mod grammar;
mod judge;
mod scope;
mod shrink;
mod writer;

use std::ops::Range;
use std::path::Path;

use rustward::{DIALECTS, Dialect};

use self::draft::{Cuts, Draft};
use self::grammar::Grammar;
use self::judge::Judge;
pub use self::judge::{Ending, Fault};
use self::writer::Writer;

/// The programs of one dialect.
pub struct Programs {
    /// Their language.
    pub dialect: &'static Dialect,
    grammar: Grammar,
}

impl Programs {
    /// Those of each dialect in this build that has a grammar.
    pub fn all() -> Vec<Self> {
        let of = |&dialect: &&'static Dialect| {
            Some(Self { dialect, grammar: Grammar::of(dialect.name)? })
        };
        DIALECTS.iter().filter_map(of).collect()
    }

    /// The program for this seed.
    pub fn script(&self, seed: u64) -> String {
        self.draft(seed).script(&Cuts::new())
    }

    /// The shortest version that is found of the program for `seed` of which `still_fail` holds.
    pub fn shrink(&self, seed: u64, still_fail: impl Fn(&[String]) -> Vec<bool>) -> String {
        shrink::shrink(&self.draft(seed), still_fail)
    }

    fn draft(&self, seed: u64) -> Draft {
        Writer::program(&self.grammar, seed)
    }
}

/// Puts the programs of one dialect through one rustward.
pub struct Campaign<'a> {
    programs: &'a Programs,
    judge: Judge,
}

impl<'a> Campaign<'a> {
    /// Compiles the repository's prelude, which is kept in `folder`.
    pub fn new(programs: &'a Programs, rustward: &Path, folder: &Path) -> Self {
        Self { programs, judge: Judge::new(programs.dialect, rustward, folder) }
    }

    /// Judges the program of each seed, as one batch.
    pub fn run(&self, seeds: Range<u64>) -> Vec<(u64, Result<Ending, Fault>)> {
        let scripts: Vec<String> = seeds.clone().map(|seed| self.programs.script(seed)).collect();
        seeds.zip(self.judge.judge(&scripts)).collect()
    }

    /// A short script with the same kind of fault as the program for `seed`, and its own fault.
    pub fn shrink(&self, seed: u64, fault: &Fault) -> (String, Fault) {
        let script = self.programs.shrink(seed, |scripts| {
            let verdicts = self.judge.judge(scripts).into_iter();
            verdicts.map(|verdict| verdict.is_err_and(|other| other.kind == fault.kind)).collect()
        });
        let verdict = self.judge.judge(std::slice::from_ref(&script)).remove(0);
        (script, verdict.err().unwrap_or_else(|| fault.clone()))
    }
}
