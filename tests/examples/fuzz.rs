//! Fuzzes each dialect for a while, and keeps one script for each kind of fault that it finds.
//!
//! `fuzz FOLDER SECONDS [SEED [DIALECT...]]`

use std::collections::HashSet;
use std::path::Path;
use std::process::ExitCode;
use std::time::{Duration, Instant};
use std::{env, fs};

use rustward::{DIALECTS, Dialect};
use rustward_tests::Fuzzer;

const MUTANTS_PER_ROUND: usize = 300;
const COMPILED_PER_ROUND: usize = 60;

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let Some((folder, duration, seed, dialects)) = parse(&arguments) else {
        eprintln!("usage: fuzz FOLDER SECONDS [SEED [DIALECT...]]");
        return ExitCode::from(2);
    };
    let folder = std::path::absolute(folder).expect("the current folder exists");
    let faults: usize =
        dialects.into_iter().map(|dialect| fuzz(dialect, seed, duration, &folder)).sum();
    if faults == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn parse(arguments: &[String]) -> Option<(&str, Duration, u64, Vec<&'static Dialect>)> {
    let [folder, seconds, rest @ ..] = arguments else { return None };
    let seed =
        rest.first().map_or_else(|| Some(fastrand::u32(..).into()), |seed| seed.parse().ok())?;
    let dialects = match rest {
        [] | [_] => DIALECTS.to_vec(),
        [_, names @ ..] => names.iter().map(|name| Dialect::named(name)).collect::<Option<_>>()?,
    };
    Some((folder, Duration::from_secs(seconds.parse().ok()?), seed, dialects))
}

/// Gives the number of kinds of fault.
fn fuzz(dialect: &'static Dialect, seed: u64, duration: Duration, folder: &Path) -> usize {
    let mut fuzzer = Fuzzer::new(dialect, seed, folder);
    let mut kinds = HashSet::new();
    let (start, mut mutants, mut accepted, mut compiled) = (Instant::now(), 0, 0, 0);
    while start.elapsed() < duration {
        let round = fuzzer.round(MUTANTS_PER_ROUND, COMPILED_PER_ROUND);
        mutants += MUTANTS_PER_ROUND;
        accepted += round.accepted;
        compiled += round.compiled;
        for finding in round.findings {
            if kinds.insert(kind(&finding.fault)) {
                let path = folder.join(format!(
                    "finding_{seed}_{}.{}",
                    kinds.len(),
                    dialect.extensions[0]
                ));
                fs::write(&path, &finding.text).unwrap();
                println!("{}: {finding}\n", path.display());
            }
        }
    }
    println!(
        "{}, seed {seed}: {mutants} mutants, {accepted} accepted, {compiled} compiled, {}, {} kinds of fault",
        dialect.name,
        fuzzer.progress(),
        kinds.len()
    );
    kinds.len()
}

/// The first line of a fault without the names that it quotes.
fn kind(fault: &str) -> String {
    fault.lines().next().unwrap_or_default().split('`').step_by(2).collect()
}
