//! Hiko's jumps: what shape they take in Rust, and that they go where a direct evaluator goes.

use rustward_tests::{JumpScript, Run};

use crate::sandbox;

const FUNCTIONS_IN_A_SCRIPT: usize = 60;

fn translation(script: &str) -> String {
    sandbox().write("main.hkm", script).rustward(&["emit", "main.hkm"]).run().succeeded()
}

/// `SEEDS=100..200` tries other scripts.
#[test]
fn random_jumps_leave_the_trace_that_the_evaluator_does() {
    let range = std::env::var("SEEDS").unwrap_or_else(|_| "0..3".to_owned());
    let (start, end) = range.split_once("..").expect("SEEDS is a range such as 0..3");
    let mut state_machines = 0;
    for seed in start.parse().unwrap()..end.parse::<u64>().unwrap() {
        let (user, script) = (sandbox(), JumpScript::random(seed, FUNCTIONS_IN_A_SCRIPT));
        let (text, path) = (script.to_string(), crate::lasting(&format!("jumps_{seed}.hkm")));
        std::fs::write(&path, &text).unwrap();
        let outcome = user.rustward(&["run"]).arg(&path).run();
        assert_eq!(outcome.status, Some(0), "{}: {}", path.display(), outcome.stderr);
        if let Err(fault) = outcome.compare_output(&script.traces()) {
            panic!("{}: {fault}", path.display());
        }
        state_machines += translation(&text).matches("state ==").count();
        std::fs::remove_file(&path).unwrap();
    }
    assert!(state_machines > 0, "no script had irreducible flow, so that went untested");
}

#[test]
fn jumps_keep_their_labels_and_need_no_state() {
    let rust = translation(
        "var n = 0
         goto test
         body: n += 1
         test: if (n < 3) { goto body }
         again: n += 1
         if (n < 6) { goto again }
         if (n == 6) { goto done }
         print(n)
         done: print(n)",
    );
    for wanted in ["'test: loop", "'again: loop", "continue 'again", "'done: {", "break 'done"] {
        assert!(rust.contains(wanted), "no {wanted} in:\n{rust}");
    }
    assert!(!rust.contains("state"), "{rust}");
}

#[test]
fn a_cycle_with_two_entries_has_states_named_after_its_labels() {
    let rust = translation(
        "var n = 5
         if (n > 2) { goto odd }
         even: n -= 1
         odd: n -= 1
         if (n > 0) { goto even }",
    );
    assert!(rust.contains("state = \"odd\"") && rust.contains("state = \"even\""), "{rust}");
}
