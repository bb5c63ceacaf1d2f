//! `run`, `build`, `emit`, `check` and `completions`.

use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use rustward_tests::Run;
use serde_json::{Value, json};

use crate::sandbox;

const DOUBLE: &str = "double := -> n { return 2 * n; };\nprint double(21);\n";

#[test]
fn run_passes_on_arguments_input_and_status() {
    let user = sandbox();
    user.write(
        "echo.g",
        "run {\n    Println(Join(Args(), `|`), ReadString(``))\n    error(3, `stop`)\n}\n",
    );
    let outcome = user.rustward(&["run", "echo.g", "--help", "a b", "--", "-I"]).feed(b"typed\n");
    assert_eq!(
        (outcome.status, &*outcome.stdout),
        (Some(3), "--help|a b|--|-I typed\n"),
        "{outcome}"
    );
}

#[test]
fn run_becomes_the_program_so_signals_reach_it() {
    let user = sandbox();
    user.write("chatter.beize", "while (true) { print 1; }");
    let mut child =
        user.rustward(&["run", "chatter.beize"]).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "1");
    user.shell(&format!("kill -TERM {}", child.id())).run().succeeded();
    assert_eq!(child.wait().unwrap().signal(), Some(15));
    // The pipe ends only if no other process still writes to it.
    lines.for_each(drop);
}

#[test]
fn a_script_may_come_from_standard_input() {
    let user = sandbox();
    user.rustward(&["run", "--dialect", "beize", "-"]).feed(DOUBLE.as_bytes()).printed("42\n");
    user.rustward(&["run", "-"]).feed(DOUBLE.as_bytes()).failed(65, &["--dialect"]);
}

#[test]
fn a_path_alone_is_run_as_a_shebang_line_would() {
    let user = sandbox();
    user.write("tool.beize", format!("#!/usr/bin/env rustward\n{DOUBLE}"));
    user.rustward(&["./tool.beize"]).run().printed("42\n");
}

#[test]
fn an_uncaught_error_names_the_lines_it_came_through() {
    let user = sandbox();
    user.write("main.beize", "import \"lib/risky.beize\" as risky;\nprint 1;\nrisky.fail();\n");
    user.write("lib/risky.beize", "fail := -> {\n    throw \"broken\";\n};\n");
    let outcome = user.rustward(&["run", "main.beize"]).run();
    assert_eq!(outcome.stdout, "1\n");
    outcome.failed(1, &["broken", "lib/risky.beize:2", "main.beize:3"]);
}

#[test]
fn a_closed_pipe_ends_both_the_script_and_rustward_quietly() {
    let user = sandbox();
    user.write("chatter.beize", "while (true) { print 1; }");
    user.shell("rustward run chatter.beize | head -n 1").run().printed("1\n");
    user.write("long.beize", "print 1;\n".repeat(5000));
    user.shell("rustward emit --stage tree long.beize | head -c 1 | wc -c | tr -d ' '")
        .run()
        .printed("1\n");
}

#[test]
fn build_writes_an_executable_and_never_over_the_script() {
    let user = sandbox();
    user.write("tools/double.beize", DOUBLE).write("bare", DOUBLE);
    user.rustward(&["build", "tools/double.beize"]).run().printed("");
    user.command(user.path("double")).env_clear().run().printed("42\n");
    user.rustward(&["build", "tools/double.beize", "-o", "new/folder/it"]).run().printed("");
    user.command(user.path("new/folder/it")).run().printed("42\n");

    user.rustward(&["build", "--dialect=beize", "bare"]).run().failed(2, &["own source"]);
    user.rustward(&["build", "tools/double.beize", "-o", "tools"])
        .run()
        .failed(2, &["is a folder"]);
    assert_eq!(user.read("bare"), DOUBLE);
}

#[test]
fn build_takes_a_target() {
    let user = sandbox();
    user.write("double.beize", DOUBLE);
    let build = "rustward build double.beize --target $(rustc -vV | sed -n 's/^host: //p')";
    user.shell(&format!("{build} && ./double")).run().printed("42\n");
    let unknown = user.rustward(&["build", "double.beize", "--target", "pdp11-dec-unix"]).run();
    unknown.failed(2, &["pdp11-dec-unix", "target-list"]);
}

#[test]
fn only_run_runs_the_script() {
    let user = sandbox();
    user.write("mark.g", "run {\n    WriteFile(`ran`, `yes`)\n}\n");
    for command in [&["check"][..], &["emit"], &["build"], &["convert", "-o", "project"]] {
        user.rustward(command).arg("mark.g").run().succeeded();
    }
    assert!(!user.path("ran").exists());
    user.rustward(&["run", "mark.g"]).run().succeeded();
    assert_eq!(user.read("ran"), "yes");
}

#[test]
fn emit_shows_each_stage() {
    let user = sandbox();
    user.write("double.beize", DOUBLE);
    let stage = |name| user.rustward(&["emit", "--stage", name, "double.beize"]).run().succeeded();
    assert!(stage("tree").contains("identifier 1:1 \"double\""));
    assert!(stage("ir").contains("double"));
    assert!(stage("types").contains("n: i64"));
    assert!(stage("rust").contains("fn double(n: i64) -> i64"));
}

#[test]
fn colour_is_for_terminals_and_yields_to_no_color() {
    let user = sandbox();
    user.write("double.beize", DOUBLE);
    let emit = |variables: &[(&str, &str)]| {
        user.rustward(&["emit", "double.beize"]).envs(variables.iter().copied()).run().succeeded()
    };
    assert!(!emit(&[]).contains('\x1b'));
    assert!(emit(&[("CLICOLOR_FORCE", "1")]).contains("\x1b[35mfn\x1b[0m"));
    assert_eq!(emit(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]), emit(&[]));
}

#[test]
fn check_goes_through_every_script() {
    let user = sandbox();
    user.write("good.beize", DOUBLE).write("bad.beize", "a := ;\nprint 1;\nb := (2;\n");
    user.write("lost.beize", "import \"gone.beize\" as gone;\n");
    user.rustward(&["check", "good.beize"]).run().printed("");
    user.rustward(&["check", "--syntax", "lost.beize"]).run().printed("");
    let all = user.rustward(&["check", "bad.beize", "absent.g", "lost.beize", "good.beize"]).run();
    all.failed(65, &["bad.beize:1:6", "bad.beize:3:8", "cannot read `absent.g`", "lost.beize:1:"]);
}

#[test]
fn check_speaks_json() {
    let user = sandbox();
    user.write("good.beize", DOUBLE).write("bad.beize", "\né := ;\n");
    user.rustward(&["check", "--format=json", "good.beize"]).run().printed("[]\n");
    let outcome = user.rustward(&["check", "--format=json", "bad.beize", "absent.g"]).run();
    assert_eq!((outcome.status, &*outcome.stderr), (Some(65), ""));
    let report: Value = serde_json::from_str(&outcome.stdout).unwrap();
    let fields = ["severity", "path", "line"].map(|field| report[0][field].clone());
    assert_eq!(fields, [json!("error"), json!("bad.beize"), json!(2)]);
    assert_eq!(report[1]["path"], "absent.g");
}

#[test]
fn completions_know_the_commands_and_the_dialects() {
    for shell in ["bash", "fish", "zsh"] {
        let script = sandbox().rustward(&["completions", shell]).run().succeeded();
        assert!(
            ["convert", "no-infer", "gentee"].iter().all(|word| script.contains(word)),
            "{shell}"
        );
    }
}

#[test]
fn every_option_is_in_the_manual() {
    let manual = include_str!("../../docs/command-line.md");
    for command in ["run", "build", "emit", "convert", "check"] {
        let help = sandbox().rustward(&[command, "--help"]).run().succeeded();
        for option in help.split_whitespace().filter(|word| word.starts_with("--")) {
            assert!(manual.contains(option), "{command} {option}");
        }
    }
}
