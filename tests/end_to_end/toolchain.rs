//! Which tools a build runs, and what it says when the machine will not let it finish.

use std::fs;

use rustward_tests::{Run, Sandbox, files_under, repository};

use crate::cache::{fresh_script, with_faulty_compiler};
use crate::sandbox;

/// A user with a new script, whose prelude is in the cache so that cargo has nothing to do.
fn with_prelude() -> Sandbox {
    let user = sandbox();
    user.write("first.beize", "print 1;").rustward(&["run", "first.beize"]).run().printed("1\n");
    fresh_script(&user, "new.beize");
    user
}

#[test]
fn another_or_a_changed_linker_links_again() {
    let user = with_prelude();
    let linker = |name: &str, says: &str| {
        let log = user.path("log");
        user.write_program(name, &format!("echo {says} > {log:?}\nexec cc \"$@\""));
    };
    let linked_by = |settings: &str| {
        user.write("log", "").write("home/config", settings);
        user.rustward(&["run", "new.beize"]).env("CARGO_HOME", "home").run().printed("false\n");
        user.read("log")
    };
    let named = |path: &str| format!("[target.'cfg(unix)']\nlinker = '{path}'\n");
    linker("tools/first", "first");
    linker("tools/second", "second");
    assert_eq!(linked_by(""), "");
    assert_eq!(linked_by(&named("tools/first")), "first\n");
    assert_eq!(linked_by(&named("tools/first")), "");
    assert_eq!(linked_by(&named("tools/second")), "second\n");
    linker("tools/second", "updated");
    assert_eq!(linked_by(&named("tools/second")), "updated\n");
}

#[test]
fn a_wrapper_in_the_settings_is_used_unless_the_variable_is_empty() {
    let user = with_prelude();
    user.write("home/config.toml", "build.rustc-wrapper = './refuses'");
    user.write_program("refuses", "echo wrapped >&2; exit 1");
    let run = || {
        let mut run = user.rustward(&["run", "new.beize"]);
        run.env("CARGO_HOME", "home").env_remove("RUSTC_WRAPPER");
        run
    };
    run().run().failed(70, &["wrapped"]);
    run().env("RUSTC_WRAPPER", "").run().printed("false\n");
}

#[test]
fn nothing_is_built_outside_the_cache() {
    let user = sandbox().with_own_cache();
    let outside = user.path("outside");
    user.write(
        "home/config.toml",
        format!("build = {{ build-dir = {outside:?}, target-dir = {outside:?} }}"),
    );
    user.write("one.beize", "print 1;");
    // Cargo has laid out its folders by the time that it first compiles, so this need not finish.
    user.write_program(
        "stops",
        "case \"$*\" in *--emit*) echo stopped >&2; exit 1;; esac\nexec \"$@\"",
    );
    let line = "own=${CARGO_HOME:-$HOME/.cargo}; ln -s \"$own/registry\" home/\n\
        cat \"$own/config.toml\" >> home/config.toml\n\
        CARGO_HOME=home RUSTC_WRAPPER=./stops rustward run one.beize";
    user.shell(line).run().failed(70, &["stopped"]);
    assert!(files_under(&user.path("cache")).iter().any(|path| path.ends_with(".cargo-lock")));
    assert!(!outside.exists());
}

#[test]
fn a_script_builds_under_a_limit_on_address_space() {
    let user = with_prelude();
    user.shell("ulimit -v 1500000; rustward run new.beize").run().printed("false\n");
    user.shell("ulimit -v 300000; rustward run new.beize").run().printed("false\n");
}

#[test]
fn a_limit_of_the_machine_is_not_our_bug() {
    let user = with_prelude();
    let limited =
        |limit: &str| user.shell(&format!("ulimit {limit}; rustward run new.beize")).run();
    let outcomes = [
        (limited("-v 300000"), "ulimit -v"),
        (limited("-f 200"), "ulimit -f"),
        (with_faulty_compiler(&user, "kill -s XCPU $$"), "ulimit -t"),
        (with_faulty_compiler(&user, "kill -s TERM $$"), "SIGTERM"),
    ];
    for (outcome, advice) in outcomes {
        assert!(!outcome.stderr.contains("bug in rustward"), "{outcome}");
        outcome.failed(70, &[advice]);
    }
}

#[test]
fn a_symptom_in_the_script_is_not_taken_for_the_machine() {
    let error = r#"printf 'error: wrong\n --> main.rs:1:1\n1 | "out of memory"\n' >&2; exit 1"#;
    with_faulty_compiler(&sandbox(), error).failed(70, &["a bug in rustward"]);
}

#[test]
fn the_manual_the_manifest_and_the_build_want_the_same_rust() {
    let promise = format!("Rust {} or later", env!("CARGO_PKG_RUST_VERSION"));
    let mut pages = files_under(&repository().join("docs"));
    pages.push(repository().join("README.md"));
    let mut promises = 0;
    for text in pages.iter().flat_map(fs::read_to_string) {
        let words: Vec<&str> = text.split_whitespace().collect();
        for phrase in words.windows(4).filter(|words| words[0] == "Rust" && words[2] == "or") {
            assert!(phrase.join(" ").starts_with(&promise) || !phrase[1].starts_with("1."));
            promises += 1;
        }
    }
    assert!(promises >= 2);

    let user = sandbox();
    fresh_script(&user, "new.beize");
    user.write_program("old", "rustc \"$@\" | sed 's/^release: .*/release: 1.90.0/'");
    let outcome = user.rustward(&["run", "new.beize"]).env("RUSTC", "./old").run();
    outcome.failed(70, &[&promise, "rustup update"]);
}
