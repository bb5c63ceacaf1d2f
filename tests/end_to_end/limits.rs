//! Each limit in `docs/limits.md`: a script at the limit is accepted, and one past it is refused.

use rustward::DIALECTS;
use rustward_tests::{Outcome, Run};

use crate::sandbox;

/// Gives the script to a rustward that may use 2 GB of address space.
fn confined(command: &str, name: &str, script: &str) -> Outcome {
    let cap = if cfg!(target_os = "linux") { "ulimit -v 2000000" } else { "true" };
    sandbox().write(name, script).shell(&format!("{cap}; rustward {command} {name}")).run()
}

fn run(script: &str) -> Outcome {
    sandbox().write("script.beize", script).rustward(&["run", "script.beize"]).run()
}

#[test]
fn the_size_of_a_file() {
    let blank = "\n".repeat(16 << 20);
    confined("check", "large.beize", &blank).printed("");
    confined("check", "large.beize", &(blank + "\n")).failed(65, &["large.beize:1:1", "16 MiB"]);
    let endless = sandbox().rustward(&["check", "--dialect=beize", "/dev/zero"]).run();
    endless.failed(65, &["16 MiB"]);
}

#[test]
fn the_number_of_files() {
    let user = sandbox();
    let mut main = String::new();
    for index in 1..2000 {
        user.write(format!("{index}.beize"), "");
        main += &format!("import \"{index}.beize\" as m{index};\n");
    }
    user.write("main.beize", &main).rustward(&["check", "main.beize"]).run().printed("");
    user.write("last.beize", "").write("main.beize", main + "import \"last.beize\" as last;\n");
    user.rustward(&["check", "main.beize"]).run().failed(65, &["main.beize:2000:", "2000 files"]);
}

#[test]
fn the_nesting_of_brackets() {
    let nested =
        |depth: usize| format!("x := {}1{};\nprint x;", "(".repeat(depth), ")".repeat(depth));
    run(&nested(500)).printed("1\n");
    run(&nested(501)).failed(65, &["script.beize:1:506", "500 deep"]);
}

#[test]
fn a_flood_of_brackets_is_refused_in_every_dialect() {
    for dialect in DIALECTS {
        let name = format!("flood.{}", dialect.extensions[0]);
        for [opening, closing] in [["(", ")"], ["[", "]"], ["{", "}"], ["(", ""], ["", "}"]] {
            let flood = format!("x = {}1{}\n", opening.repeat(200_000), closing.repeat(200_000));
            confined("emit", &name, &flood).failed(65, &[&format!("{name}:1:")]);
        }
    }
}

#[test]
fn a_flood_of_errors_on_one_line_is_one_error() {
    for dialect in DIALECTS {
        let name = format!("flood.{}", dialect.extensions[0]);
        let outcome = confined("check", &name, &"x = (a, ?".repeat(50_000));
        assert_eq!(outcome.stderr.matches("-->").count(), 1, "{outcome}");
    }
}

#[test]
fn the_length_of_a_chain() {
    let sum = |parts: usize| format!("x := 1;\nprint x{};", " + x".repeat(parts - 1));
    run(&sum(1000)).printed("1000\n");
    confined("emit", "sum.beize", &sum(4990)).succeeded();
    confined("emit", "sum.beize", &sum(5010)).failed(65, &["sum.beize:2:", "5000 levels"]);
}

#[test]
fn a_ladder_of_a_thousand_rungs() {
    let rungs = (0..1000).map(|rung| format!("if (x < {rung}) {{ print {rung}; }}"));
    run(&format!("x := 998;\n{}", rungs.collect::<Vec<_>>().join(" else "))).printed("999\n");
}

#[test]
fn a_long_top_level_keeps_its_variables_across_parts() {
    let steps = (1..=1500).map(|step| format!("v{step} := [v{}[0] + 1, \"s\"];\n", step / 2));
    let steps: String = steps.collect();
    let script =
        format!("v0 := [0];\nbump := -> : v0[0] += 5;\n{steps}bump();\nprint [v1500, v0];");
    run(&script).printed("[[11, s], [5]]\n");
}

#[test]
fn a_large_table_is_made_anew_each_time() {
    let rows: String =
        (0..2000).map(|id| format!("{{ id: {id}, tags: [-1, null, 'x'] }},\n")).collect();
    let script = format!("rows := -> : [{rows}];\nrows()[7].id = 0;\nprint rows()[7];");
    run(&script).printed("{id: 7, tags: [-1, null, x]}\n");
}

#[test]
fn the_number_of_diagnostics() {
    let count = |outcome: Outcome| outcome.stderr.matches("-->").count();
    assert_eq!(count(run(&"x := ;\nprint 1;\n".repeat(50))), 20);
    let flood = run(&"break;\n".repeat(150));
    assert!(flood.stderr.ends_with("50 more are not shown\n"));
    assert_eq!(count(flood), 100);
}

#[test]
fn recursion_a_million_calls_deep() {
    let dive = "dive := -> n { if (n == 0) { return 0; } return dive(n - 1) + 1; };\n";
    run(&format!("{dive}print dive(1000000);")).printed("1000000\n");
    let runaway = run(&format!("{dive}print 1;\nprint dive(-1);"));
    assert_eq!(runaway.stdout, "1\n");
    runaway.failed(1, &["recursion"]);
}
