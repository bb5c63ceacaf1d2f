//! What the fuzzer has reached so far: branches of the transpiler, and pairs of features.
//!
//! Branches show which mutants are worth keeping. They cannot show a fault that needs two features
//! in one script, since each feature's branches are covered alone, so pairs are counted as well.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::PathBuf;
use std::{env, fs};

use rustward::Translation;

/// The counters of an instrumented build, which LLVM keeps up to date in a file.
pub(super) struct Branches {
    file: PathBuf,
    last_seen: Vec<u8>,
}

impl Branches {
    /// Nothing, unless this process was built and started as `make fuzz` does it.
    pub(super) fn of_this_process() -> Option<Self> {
        let pattern = env::var("LLVM_PROFILE_FILE").ok().filter(|name| name.contains("%c"))?;
        let file = PathBuf::from(pattern.replace("%c", ""));
        Some(Self { last_seen: fs::read(&file).ok()?, file })
    }

    /// How many counters have left zero since the last call. Nothing else in the file changes.
    pub(super) fn newly_taken(&mut self) -> usize {
        let now = fs::read(&self.file).expect("the counters' file stays");
        let pages = self.last_seen.chunks(512).zip(now.chunks(512)).filter(|(old, new)| old != new);
        let counters = pages.flat_map(|(old, new)| old.chunks(8).zip(new.chunks(8)));
        let taken = counters.filter(|(old, new)| **old == [0; 8] && old != new).count();
        self.last_seen = now;
        taken
    }
}

/// The features of a script: the words of its Rust that name a part of the prelude or of Rust.
pub(super) type Features = BTreeSet<usize>;

/// Which features have been seen, and which have met in one script.
#[derive(Default)]
pub(super) struct Meetings {
    numbers: HashMap<String, usize>,
    pairs: HashSet<(usize, usize)>,
}

impl Meetings {
    /// Notes the features of a script, and says whether one of them is new.
    pub(super) fn note(&mut self, script: &str, translation: &Translation) -> (Features, bool) {
        let plain =
            |word: &str| word.to_lowercase().replace(|letter| !char::is_alphabetic(letter), "");
        let own: HashSet<String> = words(script).map(plain).collect();
        let known = self.numbers.len();
        let mut features = Features::new();
        for file in &translation.files {
            // A word that the script has too is a feature only where the Rust calls or qualifies it.
            let is_used = |word: &str| file.text.contains(&format!("::{word}"));
            let distinct: BTreeSet<&str> = words(&file.text).collect();
            for word in
                distinct.into_iter().filter(|word| !own.contains(&plain(word)) || is_used(word))
            {
                let next = self.numbers.len();
                features.insert(*self.numbers.entry(plain(word)).or_insert(next));
            }
        }
        self.pairs.extend(pairs(&features, &features));
        (features, self.numbers.len() > known)
    }

    /// How many pairs would meet for the first time if two scripts were joined.
    pub(super) fn gain(&self, first: &Features, second: &Features) -> usize {
        let (first, second) = (first - second, second - first);
        pairs(&first, &second).filter(|pair| !self.pairs.contains(pair)).count()
    }

    pub(super) fn pair_count(&self) -> usize {
        self.pairs.len()
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|other: char| !other.is_alphanumeric() && other != '_');
    words.filter(|word| word.starts_with(char::is_alphabetic))
}

fn pairs(first: &Features, second: &Features) -> impl Iterator<Item = (usize, usize)> {
    first
        .iter()
        .flat_map(move |&one| second.iter().map(move |&other| (one.min(other), one.max(other))))
}
