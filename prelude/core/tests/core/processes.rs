//! How a program ends. Each test runs itself again in a child process, and looks at that.

use std::hint::black_box;
use std::process::Command;

use rustward_prelude::*;

static MAP: ScriptMap = ScriptMap {
    sites: &[
        Site { file: "a.ox", line: 2, column: 5, function: "inner" },
        Site { file: "a.ox", line: 9, column: 1, function: "" },
    ],
    lines: &[RustLine { file: "processes.rs", line: 1, site: 1 }],
};

/// The standard error of a child that prints a line, runs `body` and has to fail.
fn failure_of(test: &str, body: fn() -> Result) -> String {
    const IN_CHILD: &str = "RUSTWARD_TEST_CHILD";
    if std::env::var_os(IN_CHILD).is_some() {
        MAP.install();
        output::write_line("printed before");
        launch(body, |error| Report::failure(error.value().as_str().unwrap()));
        exit(1);
    }
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output = command
        .args(["--exact", &format!("processes::{test}")])
        .env(IN_CHILD, "1")
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).ends_with("printed before\n"));
    assert_eq!(output.status.code(), Some(1));
    String::from_utf8(output.stderr).unwrap()
}

fn recurse(depth: u64) -> u64 {
    let _frame = keep_frame();
    let padding = black_box([depth; 64]);
    if depth == 0 { 0 } else { recurse(depth - 1) + padding[0] }
}

#[test]
fn a_million_calls_fit() {
    crate::script(|| {
        assert_eq!(recurse(1_000_000), 500_000_500_000);
        Ok(())
    });
}

#[test]
fn runaway_recursion_is_named() {
    let errors = failure_of("runaway_recursion_is_named", || {
        Coroutine::new(CoroutineKind::Task, |_| Ok(Value::Int(recurse(u64::MAX) as i64)))
            .resume(Value::Null)
            .map(drop)
    });
    assert!(errors.contains("recursion is too deep"), "{errors}");
}

#[test]
fn an_uncaught_error_shows_its_call_stack() {
    let errors = failure_of("an_uncaught_error_shows_its_call_stack", || {
        Err(Error::new("broken")).at(0).at(1)
    });
    assert_eq!(errors, "a.ox:2:5: error: broken\n    at a.ox:2:5 in inner\n    at a.ox:9:1\n");
}

#[test]
fn a_long_call_stack_is_cut_short() {
    let errors = failure_of("a_long_call_stack_is_cut_short", || {
        Err((0..1000).fold(Error::new("deep"), |error, site| error.at(site % 2)))
    });
    assert!(errors.lines().count() < 25 && errors.contains("... 980 more"), "{errors}");
}

#[test]
fn a_fatal_error_names_its_line() {
    assert_eq!(
        failure_of("a_fatal_error_names_its_line", || fatal("trapped")),
        "a.ox:9:1: error: trapped\n"
    );
}
