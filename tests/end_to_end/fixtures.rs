//! Every fixture does what is recorded beside it, and its Rust compiles with no warning.

use rustward_tests::{Fixture, Run, check_all};

use crate::sandbox;

fn run_all(fixtures: &[Fixture], options: &[&str]) {
    // Some fixtures write files.
    let copy = sandbox();
    copy.copy_from(&Fixture::root());
    check_all(fixtures, |fixture| {
        let mut command = copy.rustward(&["run"]);
        command.args(options).args(fixture.arguments()).current_dir(fixture.folder(&copy.path("")));
        let verdict = fixture.judge(&command.feed(&fixture.input()));
        verdict.map_err(|fault| format!("{}: {fault}", fixture.name.display()))
    });
}

#[test]
fn with_inference() {
    run_all(&Fixture::all(), &[]);
}

#[test]
fn without_inference() {
    run_all(&Fixture::accepted(), &["--no-infer"]);
}
