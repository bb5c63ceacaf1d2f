//! How long a user waits for `run` and for `build`.

use std::fs;
use std::path::Path;

use rustward::{DIALECTS, Dialect};
use rustward_tests::{Fixture, Run};

use crate::measuring::{median, wait_for};
use crate::{Bench, Result, tables};

/// The length of the script that is timed, as near as a fixture comes.
const LINES: usize = 100;

/// Times an everyday script of each dialect. The cache must be empty.
pub fn table(bench: &Bench, runs: usize) -> Result<String> {
    bench.0.write("empty.rs", "fn main() {}");
    let mut rustc = bench.0.command("rustc");
    rustc.args(["-O", "empty.rs"]);
    let unit = median((0..runs).map(|_| wait_for(&mut rustc)).collect::<Result<Vec<_>>>()?);

    let header =
        ["dialect", "lines", "first `run`", "`run`, edited", "`run`, unchanged", "`build`"];
    let mut rows = vec![header.map(String::from).to_vec()];
    for dialect in DIALECTS {
        eprintln!("Timing the builds of {}", dialect.name);
        let text = everyday_script(bench, dialect)?;
        // Line numbers are compiled in, so each new blank line at the top means a new program.
        let mut edits = 0;
        let mut time = |verb: &str, edit: usize, runs: usize| -> Result<f64> {
            let once = |_| {
                edits += edit;
                let script = Path::new("script").with_extension(dialect.extensions[0]);
                bench.0.write(&script, "\n".repeat(edits) + &text);
                wait_for(&mut bench.rustward(verb, &script))
            };
            Ok(median((0..runs).map(once).collect::<Result<Vec<_>>>()?))
        };
        rows.push(vec![
            dialect.name.to_owned(),
            text.lines().count().to_string(),
            format!("{:.1} s", time("run", 0, 1)?),
            format!("{:.2} s", time("run", 1, runs)?),
            format!("{:.1} ms", time("run", 0, 5 * runs)? * 1000.0),
            format!("{:.1} s", time("build", 1, 1)?),
        ]);
    }
    let note = format!("`rustc -O` on an empty program takes {unit:.2} s.");
    Ok(format!("Waiting time. {note}\n\n{}", tables::markdown(&rows)))
}

/// The fixture nearest to [`LINES`] that needs nothing but itself, and succeeds.
fn everyday_script(bench: &Bench, dialect: &Dialect) -> Result<String> {
    let paths = Fixture::accepted().into_iter().map(|fixture| Fixture::root().join(fixture.name));
    let plain = |path: &Path| {
        ["in", "status", "err"].iter().all(|kind| !path.with_extension(kind).exists())
    };
    let candidates = paths.filter(|path| dialect.claims(path) && plain(path));
    let mut texts: Vec<String> = candidates.flat_map(fs::read_to_string).collect();
    texts.sort_by_key(|text| text.lines().count().abs_diff(LINES));
    let stands_alone = |text: &String| {
        let mut check = bench.0.rustward(&["check", "--dialect", dialect.name, "-"]);
        let checked = check.feed(text.as_bytes());
        checked.status == Some(0) && checked.stderr.is_empty()
    };
    Ok(texts.into_iter().find(stands_alone).ok_or("a dialect has no fixture of one file")?)
}
