//! Measures a Wallaby site beside a Koa app that makes the same page. Needs Linux, Node.js and npm.
//!
//!     bench_site RUSTWARD FOLDER
//!
//! The server and Koa's packages are put in FOLDER.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, fs, thread};

use rustward_tests::{Response, Run, Server, repository};

const CONNECTIONS: usize = 16;
const WARM_UP: usize = 4_000;
const ROUNDS: usize = 5;
const OUR_ROUND: usize = 20_000;
const KOA_ROUND: usize = 4_000;

/// The unit of the times in `/proc`.
const TICKS_PER_SECOND: f64 = 100.0;

struct Round {
    per_second: f64,
    per_cpu_second: f64,
    megabytes: f64,
}

fn main() {
    let arguments: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let [rustward, folder] = &arguments[..] else { panic!("usage: bench_site RUSTWARD FOLDER") };
    let sources = repository().join("tests/examples/bench_site");
    let (site, program) = (sources.join("site"), folder.join("server"));
    Command::new(rustward).arg("build").arg(&site).arg("-o").arg(&program).run().succeeded();
    let script = install_koa(&sources.join("koa"), folder);

    // Our log is written as ever, but kept nowhere.
    let ours = Server::start(Command::new(program).arg("--root").arg(&site).stderr(Stdio::null()));
    let koa = Server::start(Command::new("node").arg(script).arg("--root").arg(&site));
    let page = fetch(&ours).body;
    // The two break the lines of a table differently.
    assert_eq!(page.replace('\n', ""), fetch(&koa).body.replace('\n', ""), "the two pages differ");
    load(&ours, WARM_UP);
    load(&koa, WARM_UP);
    // In turns, so that whatever else the machine is doing weighs on both.
    let (our_rounds, koa_rounds): (Vec<_>, Vec<_>) =
        (0..ROUNDS).map(|_| (load(&ours, OUR_ROUND), load(&koa, KOA_ROUND))).unzip();

    println!(
        "A page of {} bytes, on {CONNECTIONS} connections; medians of {ROUNDS} rounds.\n",
        page.len()
    );
    println!("| | Wallaby | Koa | ratio |\n|---|--:|--:|--:|");
    let row = |name: &str, figure: fn(&Round) -> f64| {
        let (ours, koa) = (median(&our_rounds, figure), median(&koa_rounds, figure));
        println!("| {name} | {ours:.0} | {koa:.0} | {:.2} |", ours / koa);
    };
    row("Requests a second", |round| round.per_second);
    row("Requests a CPU second of the server", |round| round.per_cpu_second);
    row("Resident memory, MB", |round| round.megabytes);
    let memory = Vec::from_iter(our_rounds.iter().map(|round| format!("{:.1}", round.megabytes)));
    println!("\nWallaby's MB after each {OUR_ROUND} requests: {}.", memory.join(", "));
}

fn install_koa(sources: &Path, folder: &Path) -> PathBuf {
    for name in ["package.json", "server.js"] {
        fs::copy(sources.join(name), folder.join(name)).unwrap();
    }
    let install = ["install", "--ignore-scripts", "--no-audit", "--no-fund"];
    Command::new("npm").args(install).current_dir(folder).run().succeeded();
    folder.join("server.js")
}

fn fetch(server: &Server) -> Response {
    server.connect().unwrap().ask("GET /sourdough.md", &[], "").unwrap()
}

fn load(server: &Server, requests: usize) -> Round {
    let (start, cpu_before) = (Instant::now(), cpu_seconds(server));
    thread::scope(|scope| {
        for _ in 0..CONNECTIONS {
            scope.spawn(|| {
                let mut connection = server.connect().unwrap();
                for _ in 0..requests / CONNECTIONS {
                    assert_eq!(connection.ask("GET /sourdough.md", &[], "").unwrap().status, 200);
                }
            });
        }
    });
    Round {
        per_second: requests as f64 / start.elapsed().as_secs_f64(),
        per_cpu_second: requests as f64 / (cpu_seconds(server) - cpu_before),
        megabytes: megabytes(server),
    }
}

/// User and system time, which are the 12th and 13th fields after the program's name.
fn cpu_seconds(server: &Server) -> f64 {
    let fields = fs::read_to_string(format!("/proc/{}/stat", server.id())).unwrap();
    let ticks = fields.rsplit(") ").next().unwrap().split(' ').skip(11).take(2);
    ticks.map(|ticks| ticks.parse::<f64>().unwrap()).sum::<f64>() / TICKS_PER_SECOND
}

fn megabytes(server: &Server) -> f64 {
    let status = fs::read_to_string(format!("/proc/{}/status", server.id())).unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
    line.trim_end_matches("kB").trim().parse::<f64>().unwrap() * 1024.0 / 1e6
}

fn median(rounds: &[Round], figure: fn(&Round) -> f64) -> f64 {
    let mut figures = Vec::from_iter(rounds.iter().map(figure));
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}
