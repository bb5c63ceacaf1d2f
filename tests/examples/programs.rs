//! Judges the random programs of a range of seeds, and keeps those that fail.
//!
//!     programs RUSTWARD FOLDER FIRST..END [DIALECT...]
//!     programs DIALECT SEED
//!
//! The second form prints one program.
//!
//! A failing script goes to `FOLDER/found`, beside a `.txt` file that says what is wrong. The first
//! `$SHRINK` of each kind of fault are shrunk, by default 2. `$JOBS` limits the cores in use, and
//! `$OX` and `$GENTEE` may name upstream's interpreters.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{self, Path};
use std::process::ExitCode;
use std::sync::Mutex;
use std::time::Instant;
use std::{env, fs, thread};

use rustward_tests::{Campaign, Ending, Fault, Programs};

/// How many programs share a call of rustc. More save nothing, and an error costs a second call.
const BATCH: u64 = 40;

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    if let Some(script) = named_script(&arguments) {
        print!("{script}");
        return ExitCode::SUCCESS;
    }
    let Some((rustward, folder, seeds, dialects)) = parse(&arguments) else {
        eprintln!("usage: programs RUSTWARD FOLDER FIRST..END [beize|gentee|ox|wallaby...]");
        eprintln!("       programs DIALECT SEED");
        return ExitCode::from(2);
    };
    let [rustward, folder] = [rustward, folder].map(|path| path::absolute(path).unwrap());
    let mut faults = 0;
    for programs in &dialects {
        let campaign = Campaign::new(programs, &rustward, &folder);
        faults += Survey::new(programs, campaign, &folder.join("found")).run(seeds.clone());
    }
    if faults == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn named_script(arguments: &[String]) -> Option<String> {
    let [name, seed] = arguments else { return None };
    let programs = Programs::all().into_iter().find(|programs| programs.dialect.name == name)?;
    Some(programs.script(seed.parse().ok()?))
}

fn parse(arguments: &[String]) -> Option<(&str, &str, Range<u64>, Vec<Programs>)> {
    let [rustward, folder, seeds, names @ ..] = arguments else { return None };
    let (first, end) = seeds.split_once("..")?;
    let mut dialects = Programs::all();
    dialects.retain(|one| names.is_empty() || names.iter().any(|name| name == one.dialect.name));
    let seeds = first.parse().ok()?..end.parse().ok()?;
    (dialects.len() >= names.len()).then_some((rustward, folder, seeds, dialects))
}

fn setting(name: &str) -> Option<usize> {
    env::var(name).ok()?.parse().ok()
}

/// What has become of one dialect's programs so far.
struct Survey<'a> {
    programs: &'a Programs,
    campaign: Campaign<'a>,
    found: &'a Path,
    endings: Mutex<BTreeMap<Ending, usize>>,
    faults: Mutex<BTreeMap<String, usize>>,
}

impl<'a> Survey<'a> {
    fn new(programs: &'a Programs, campaign: Campaign<'a>, found: &'a Path) -> Self {
        Self { programs, campaign, found, endings: Mutex::default(), faults: Mutex::default() }
    }

    /// Gives the number of faulty programs.
    fn run(self, seeds: Range<u64>) -> usize {
        let (start, firsts) = (Instant::now(), Mutex::new(seeds.clone().step_by(BATCH as usize)));
        let next =
            || firsts.lock().unwrap().next().map(|first| first..seeds.end.min(first + BATCH));
        let cores = thread::available_parallelism().map_or(1, usize::from);
        thread::scope(|scope| {
            for _ in 0..setting("JOBS").unwrap_or(cores).max(1) {
                scope.spawn(|| std::iter::from_fn(next).for_each(|batch| self.judge(batch)));
            }
        });
        let (endings, faults) = (self.endings.lock().unwrap(), self.faults.lock().unwrap());
        let (name, faulty) = (self.programs.dialect.name, faults.values().sum());
        println!("{name} {seeds:?}: {faulty} faulty, {endings:?}, in {:.0?}", start.elapsed());
        faults.iter().for_each(|(kind, count)| println!("{count:6}  {kind}"));
        faulty
    }

    fn judge(&self, batch: Range<u64>) {
        for (seed, verdict) in self.campaign.run(batch) {
            match verdict {
                Ok(ending) => *self.endings.lock().unwrap().entry(ending).or_default() += 1,
                Err(fault) => self.keep(seed, &fault),
            }
        }
    }

    fn keep(&self, seed: u64, fault: &Fault) {
        let mut faults = self.faults.lock().unwrap();
        let count = *faults.entry(fault.kind.clone()).and_modify(|count| *count += 1).or_insert(1);
        drop(faults);
        self.save(&format!("seed_{seed}"), &self.programs.script(seed), fault);
        if count <= setting("SHRINK").unwrap_or(2) {
            let (script, fault) = self.campaign.shrink(seed, fault);
            self.save(&format!("shrunk_{seed}"), &script, &fault);
        }
    }

    fn save(&self, stem: &str, script: &str, fault: &Fault) {
        let path = self.found.join(format!("{stem}.{}", self.programs.dialect.extensions[0]));
        fs::create_dir_all(self.found).unwrap();
        fs::write(&path, script).unwrap();
        fs::write(path.with_added_extension("txt"), format!("{fault}\n")).unwrap();
        println!("{}: {}", path.display(), fault.kind);
    }
}
