//! The build cache, and the tools that fill it.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use rustward_tests::{Outcome, Run, Sandbox, files_under};

use crate::sandbox;

/// A script that no cache has seen, since its text holds the sandbox's name.
pub fn fresh_script(user: &Sandbox, name: &str) {
    user.write(name, format!("print {:?} == \"\";", user.path("")));
}

/// Runs rustward through a `RUSTC_WRAPPER`, and gives the names of the crates that it compiled.
fn compiled_by(user: &Sandbox, mut rustward: Command, output: &str) -> Vec<String> {
    user.write("log", "").write_program("logger", "echo \"$*\" >> \"${0%/*}/log\"\nexec \"$@\"");
    rustward.env("RUSTC_WRAPPER", "./logger").run().printed(output);
    let log = user.read("log").replace("--crate-name=", "--crate-name ");
    let names = log.split("--crate-name ").skip(1).filter_map(|rest| rest.split(' ').next());
    names.filter(|name| *name != "___").map(String::from).collect()
}

/// Runs a new script with a compiler that does `instead` when it is given that script.
pub fn with_faulty_compiler(user: &Sandbox, instead: &str) -> Outcome {
    fresh_script(user, "new.beize");
    user.write_program(
        "faulty",
        &format!("case \"$*\" in *=script*) {instead};; esac\nexec \"$@\""),
    );
    user.rustward(&["run", "new.beize"]).env("RUSTC_WRAPPER", "./faulty").run()
}

fn entries(user: &Sandbox, area: &str) -> Vec<PathBuf> {
    let folder = fs::read_dir(user.path("cache/store-1").join(area));
    folder.into_iter().flatten().flatten().map(|entry| entry.path()).collect()
}

/// These steps are one test because each cache costs a build of the prelude.
#[test]
fn the_life_of_a_cache() {
    let user = sandbox().with_own_cache();
    user.rustward(&["cache", "dir"]).run().printed(&format!("{}\n", user.path("cache").display()));
    surround_with_settings(&user);
    kill_the_first_build(&user);
    run_eight_namesakes_at_once(&user);
    assert_eq!(fs::metadata(user.path("cache")).unwrap().permissions().mode() & 0o777, 0o700);
    rebuild_only_on_a_change(&user);

    // What a killed build left is gone after the next, and the limit spares only the newest.
    user.write("cache/store-1/scratch/left/over", "").write("last.beize", "print 0;");
    user.rustward(&["run", "last.beize"]).env("RUSTWARD_CACHE_LIMIT", "0").run().printed("0\n");
    let counts =
        ["programs", "libraries", "workshops", "scratch"].map(|area| entries(&user, area).len());
    assert_eq!(counts, [1, 0, 0, 0]);

    user.write("cache/theirs", "kept").rustward(&["cache", "clean"]).run().printed("");
    assert!(entries(&user, "programs").is_empty());
    assert_eq!(user.read("cache/theirs"), "kept");
}

/// They are around both the scripts and the cache, and each would break any build that saw it.
fn surround_with_settings(user: &Sandbox) {
    user.write("rust-toolchain.toml", "[toolchain]\npath = \"/no/such/toolchain\"\n");
    user.write(
        ".cargo/config.toml",
        "[build]\nrustflags = [\"--nonsense\"]\ntarget = \"nonsense\"\n",
    );
    user.write("Cargo.toml", "[workspace]\nmembers = [\"nonsense\"]\n");
}

fn kill_the_first_build(user: &Sandbox) {
    user.write("first.beize", "print 1;");
    let mut first = user.rustward(&["run", "first.beize"]);
    let mut child = first.process_group(0).stdout(Stdio::null()).spawn().unwrap();
    let is_library = |path: &PathBuf| path.extension().is_some_and(|extension| extension == "rlib");
    while !files_under(&user.path("cache")).iter().any(is_library) {
        assert!(child.try_wait().unwrap().is_none(), "the first build ended early");
        thread::sleep(Duration::from_millis(20));
    }
    user.shell(&format!("kill -s KILL -- -{}", child.id())).run().succeeded();
    child.wait().unwrap();
}

fn run_eight_namesakes_at_once(user: &Sandbox) {
    thread::scope(|scope| {
        for number in 0..8 {
            scope.spawn(move || {
                user.write(format!("{number}/main.beize"), format!("print {number};"));
                let mut run = user.rustward(&["run", "main.beize"]);
                run.current_dir(user.path(number.to_string())).env_remove("RUSTUP_TOOLCHAIN");
                run.env("RUSTFLAGS", "--nonsense").env("CARGO_BUILD_TARGET", "nonsense");
                run.run().printed(&format!("{number}\n"));
            });
        }
    });
    assert_eq!(entries(user, "libraries").len(), 1);
}

fn rebuild_only_on_a_change(user: &Sandbox) {
    let run = |options: &[&str], output: &str| {
        let mut command = user.rustward(&["run"]);
        command.args(options).arg("main.beize").env_remove("RUSTUP_TOOLCHAIN");
        compiled_by(user, command, output)
    };
    user.write("main.beize", "import \"part.beize\" as part;\nx := part.value;\nprint x + 1;");
    user.write("part.beize", "value := 1;");
    assert_eq!(run(&[], "2\n"), ["script"]);
    assert!(run(&[], "2\n").is_empty());
    assert_eq!(run(&["--no-infer"], "2\n"), ["script"]);
    user.write("part.beize", "value := 2;");
    assert_eq!(run(&[], "3\n"), ["script"]);
    user.rustward(&["run", "--disable-print", "main.beize"]).run().failed(65, &["main.beize:3"]);
    user.rustward(&["run", "main.beize"]).env("PATH", "").run().printed("3\n");

    // Records that a full disk or a crash has damaged, and programs that are gone, are made again.
    entries(user, "scripts").iter().for_each(|record| fs::write(record, "[\"").unwrap());
    assert!(run(&[], "3\n").is_empty());
    entries(user, "programs").iter().for_each(|program| fs::remove_file(program).unwrap());
    assert_eq!(run(&[], "3\n"), ["script"]);

    // Another compiler gets nothing that this one built.
    user.write_program("other-rustc", "case $1 in -vV|--print=sysroot) cd /; rustc $1; [ $1 != -vV ] || echo other;; *) exit 1;; esac");
    let other = user.rustward(&["run", "main.beize"]).env("RUSTC", "./other-rustc").run();
    other.failed(70, &[]);
}

#[test]
fn a_cache_that_others_could_write_to_is_closed_to_them() {
    let user = sandbox().with_own_cache();
    fs::create_dir_all(user.path("cache/store-1")).unwrap();
    let mode = |name| fs::metadata(user.path(name)).unwrap().permissions().mode() & 0o777;
    for name in ["cache", "cache/store-1"] {
        fs::set_permissions(user.path(name), PermissionsExt::from_mode(0o777)).unwrap();
    }
    user.rustward(&["cache", "clean"]).run().printed("");
    assert_eq!([mode("cache"), mode("cache/store-1")], [0o755, 0o700]);
}

#[test]
fn a_cache_that_cannot_be_used_says_what_to_set() {
    let user = sandbox().with_own_cache();
    user.write("cache", "a file").write("one.beize", "print 1;");
    user.rustward(&["run", "one.beize"]).run().failed(70, &["RUSTWARD_CACHE"]);
}

#[test]
fn a_missing_toolchain_says_how_to_get_one() {
    let user = sandbox();
    fresh_script(&user, "new.beize");
    let outcome = user.rustward(&["run", "new.beize"]).env("PATH", "").env_remove("RUSTC").run();
    outcome.failed(70, &["cargo", "rustup.rs"]);
}

#[test]
fn a_missing_linker_says_to_install_a_c_compiler() {
    let outcome = with_faulty_compiler(&sandbox(), "PATH=/nowhere");
    outcome.failed(70, &["install one", "gcc"]);
}

#[test]
fn a_full_disk_spoils_no_later_build() {
    let user = sandbox();
    let half_written =
        "for last; do :; done; echo half > \"$last\"; echo No space left on device >&2; exit 1";
    with_faulty_compiler(&user, half_written).failed(70, &["free some space"]);
    user.rustward(&["run", "new.beize"]).run().printed("false\n");
}

#[test]
fn rust_that_does_not_compile_is_our_bug() {
    let outcome = with_faulty_compiler(&sandbox(), "echo 'error[E0308]: mismatched' >&2; exit 1");
    outcome.failed(70, &["E0308", "a bug in rustward"]);
}
