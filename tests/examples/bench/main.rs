//! Times the workloads in `fixtures/bench` as rustward compiles them, beside hand-written Rust and
//! the interpreters that are installed.
//!
//!     bench RUSTWARD [CHART.svg]
//!
//! It prints Markdown tables. `$WORKLOADS` picks workloads by comma-separated parts of their names,
//! and `$RUNS` says how often each is run.

mod build_times;
mod chart;
mod measuring;
mod tables;

use std::collections::BTreeMap;
use std::path::{self, Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs, thread};

use rustward::DIALECTS;
use rustward_tests::{Fixture, Run, Sandbox};

use crate::measuring::{Cost, measure, median};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// What every time is compared with.
const BASELINE: &str = "Rust";

/// Each peer's name, program and script.
const INTERPRETERS: [(&str, &str, &str); 3] = [
    ("LuaJIT", "luajit", "main.lua"),
    ("Node.js", "node", "main.js"),
    ("Lua 5.4", "lua5.4", "main.lua"),
];

/// One way to run the workloads, with what each of them cost.
struct Contender {
    name: String,
    is_ours: bool,
    /// By the workload's index. Hiko has only some of them.
    costs: BTreeMap<usize, Cost>,
}

impl Contender {
    /// The geometric mean of its times over those of `baseline`.
    fn relative_to(&self, baseline: &Self) -> f64 {
        let pairs = self.costs.iter().map(|(workload, own)| (own, baseline.costs[workload]));
        let logarithms: f64 = pairs.map(|(own, other)| (own.seconds / other.seconds).ln()).sum();
        (logarithms / self.costs.len() as f64).exp()
    }
}

fn main() -> ExitCode {
    match compare() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn compare() -> Result {
    let mut arguments = env::args_os().skip(1);
    let rustward = path::absolute(arguments.next().ok_or("usage: bench RUSTWARD [CHART.svg]")?)?;
    let runs = env::var("RUNS").map_or(Ok(3), |runs| runs.parse::<usize>())?.max(1);
    let filter = env::var("WORKLOADS").unwrap_or_default();
    let workloads = workloads(&filter)?;
    let bench = Bench(Sandbox::new(rustward, "").with_own_cache());

    // First, while the cache is still empty.
    let build_times = build_times::table(&bench, runs)?;
    let mut contenders: Vec<Contender> = Vec::new();
    for (index, workload) in workloads.iter().enumerate() {
        eprintln!("Timing {}", workload.display());
        let expected = fs::read(workload.join("expected.out"))?;
        let mut entries = bench.entries(workload)?;
        let mut costs = vec![Vec::new(); entries.len()];
        // In turns, so that a slow spell of the machine falls on all of them.
        for _ in 0..runs {
            for ((_, _, command), costs) in entries.iter_mut().zip(&mut costs) {
                costs.push(measure(command, &expected)?);
            }
        }
        for (column, ((name, is_ours, _), costs)) in entries.into_iter().zip(costs).enumerate() {
            let known = contenders.iter().position(|contender| contender.name == name);
            if known.is_none() {
                contenders.insert(column, Contender { name, is_ours, costs: BTreeMap::new() });
            }
            let seconds = median(costs.iter().map(|cost| cost.seconds));
            let megabytes = median(costs.iter().map(|cost| cost.megabytes));
            contenders[known.unwrap_or(column)].costs.insert(index, Cost { seconds, megabytes });
        }
    }

    println!("{}\n{build_times}", tables::results(&workloads, &contenders, runs));
    if let Some(chart) = arguments.next().filter(|_| filter.is_empty()) {
        // A mean over fewer workloads cannot stand beside the others.
        contenders.retain(|contender| contender.costs.len() == workloads.len());
        fs::write(chart, chart::draw(&contenders))?;
    }
    Ok(())
}

fn workloads(filter: &str) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(Fixture::root().join("bench"))?.flatten();
    let wanted = |name: &str| filter.split(',').any(|part| name.contains(part));
    let named = entries.filter(|entry| wanted(&entry.file_name().to_string_lossy()));
    let mut folders: Vec<PathBuf> = named.map(|entry| entry.path()).collect();
    folders.retain(|folder| folder.join("expected.out").is_file());
    folders.sort();
    if folders.is_empty() { Err("no workload has such a name".into()) } else { Ok(folders) }
}

/// A scratch folder with a cache of its own.
struct Bench(Sandbox);

impl Bench {
    /// Rustward with the settings that a user has.
    fn rustward(&self, verb: &str, script: &Path) -> Command {
        let mut command = self.0.rustward(&[verb]);
        command.arg(script).env_remove("RUSTWARD_PROFILE").env_remove("RUSTWARD_WARNINGS");
        command
    }

    /// Compiles a workload, and gives each contender's name, whether it is ours, and its command.
    /// The baseline is first.
    fn entries(&self, workload: &Path) -> Result<Vec<(String, bool, Command)>> {
        let mut rustc = self.0.command("rustc");
        rustc.args(["--edition=2021", "-O"]).arg(workload.join("main.rs"));
        let mut compilers = vec![(BASELINE.to_owned(), false, rustc)];
        for dialect in DIALECTS {
            let script = workload.join("main").with_extension(dialect.extensions[0]);
            if script.is_file() {
                compilers.push((dialect.name.to_owned(), true, self.rustward("build", &script)));
            }
        }
        // Nothing is being timed, so the compilers can run side by side.
        let compile = |(name, is_ours, mut compiler): (String, bool, Command)| {
            let executable = self.0.path(&name);
            let compiled = compiler.arg("-o").arg(&executable).run().into_result();
            compiled.map(|_| (name, is_ours, Command::new(executable)))
        };
        let mut entries = thread::scope(|scope| {
            let running =
                Vec::from_iter(compilers.into_iter().map(|own| scope.spawn(move || compile(own))));
            let ended =
                running.into_iter().map(|own| own.join().expect("a compiler can be started"));
            ended.collect::<std::result::Result<Vec<_>, _>>()
        })?;
        for (name, program, script) in INTERPRETERS {
            if Command::new(program).arg("-v").output().is_ok() {
                let mut command = Command::new(program);
                command.arg(workload.join(script));
                entries.push((name.to_owned(), false, command));
            }
        }
        Ok(entries)
    }
}
