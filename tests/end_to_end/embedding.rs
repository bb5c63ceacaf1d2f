//! Scripts with a host, and as libraries. The scripts and the Rust are in `tests/embedding`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use rustward::Build;
use rustward_tests::{Run, Sandbox, check_all, files_under, repository};

use crate::{lasting, sandbox};

fn with_files() -> Sandbox {
    let user = sandbox();
    user.copy_from(&repository().join("tests/embedding"));
    user
}

fn cargo(user: &Sandbox, folder: &Path, verb: &str) -> Command {
    let mut cargo = user.command("cargo");
    cargo.args(["--quiet", verb]).current_dir(folder);
    cargo.env("CARGO_TARGET_DIR", lasting("libraries")).env("CARGO_PROFILE_DEV_DEBUG", "false");
    cargo
}

/// `uses.ox` prints what `uses.ox.out` holds, with inference and without.
#[test]
fn scripts_use_their_host() {
    let user = with_files();
    let mut expectations = files_under(&user.path("programs"));
    expectations.retain(|path| path.extension().is_some_and(|extension| extension == "out"));
    assert_eq!(expectations.len(), rustward::DIALECTS.len());
    let cases: Vec<(&PathBuf, &[&str])> =
        expectations.iter().flat_map(|path| [(path, &[][..]), (path, &["--no-infer"])]).collect();
    check_all(&cases, |(expected, flags)| {
        let mut run = user.rustward(&["run", "--host", "host.rs"]);
        let outcome = run.args(*flags).arg(expected.with_extension("")).run();
        let compared = outcome.compare_output(&fs::read_to_string(expected).unwrap());
        compared.map_err(|fault| format!("{} {flags:?}: {fault}; {outcome}", expected.display()))
    });
}

#[test]
fn rust_calls_libraries_in_every_dialect() {
    let user = with_files();
    for script in files_under(&user.path("libraries")) {
        Build::new(script).host(user.path("host.rs")).out_dir(user.path("")).try_compile().unwrap();
    }
    let prelude = |dialect: &&rustward::Dialect| {
        let (name, folder) = (dialect.name, repository().join("prelude").join(dialect.name));
        format!("rustward-{name} = {{ path = {folder:?}, features = [\"library\", \"serde\"] }}\n")
    };
    let manifest = format!(
        "[package]\nname = \"caller\"\nedition = \"2024\"\n[[bin]]\nname = \"caller\"\n\
        path = \"caller.rs\"\n[dependencies]\nserde_json = \"1\"\n{}",
        rustward::DIALECTS.iter().map(prelude).collect::<String>()
    );
    user.write("Cargo.toml", manifest);
    fs::copy(repository().join("Cargo.lock"), user.path("Cargo.lock")).unwrap();
    let printed = "before: cafe opens\ncafe opens\nbroken starts\nmain is an export\nafter\n";
    let outcome = cargo(&user, &user.path(""), "run").run();
    assert_eq!((outcome.status, &*outcome.stdout), (Some(0), printed), "{outcome}");
    assert!(outcome.stderr.ends_with("error: cracked when HOT\n"), "{outcome}");
}

#[test]
fn a_converted_library_is_a_clean_crate_with_its_hosts_dependencies() {
    let user = with_files();
    let dependency =
        "//! ```cargo\n//! [dependencies]\n//! units = { path = \"units\" }\n//! ```\n";
    let function = "pub fn dozen() -> u8 { units::DOZEN }\n";
    user.write("host.rs", format!("{dependency}{}{function}", user.read("host.rs")));
    write_units(&user, 12);
    let convert = ["convert", "--lib", "--host", "host.rs", "libraries/cafe.beize", "-o", "cafe"];
    user.rustward(&convert).run().printed("");
    let exports = user.read("cafe/src/script/exports.rs");
    let below_comment = exports.split("/// Counts the calls on this thread.\n").nth(1);
    let function = below_comment.and_then(|rest| rest.split("pub fn ").nth(1));
    assert!(function.is_some_and(|function| function.starts_with("serve()")), "{exports}");
    assert!(!exports.contains("secret"), "{exports}");
    let checked = cargo(&user, &user.path("cafe"), "check").run();
    assert_eq!((checked.status, &*checked.stderr), (Some(0), ""));
}

fn write_units(user: &Sandbox, dozen: u8) {
    user.write("units/Cargo.toml", "[package]\nname = \"units\"\nedition = \"2024\"\n");
    user.write("units/src/lib.rs", format!("pub const DOZEN: u8 = {dozen};\n"));
}

#[test]
fn a_change_to_the_host_or_to_its_crates_is_seen() {
    let user = sandbox();
    let host = |factor: u8| {
        format!(
            "//! ```cargo\n//! [dependencies]\n//! amounts = {{ package = \"units\", path = \"units\" }}\n\
            //! ```\npub fn eggs() -> u8 {{ {factor} * amounts::DOZEN }}\n"
        )
    };
    let run = || user.rustward(&["run", "--host", "host.rs", "eggs.hkm"]).run();
    user.write("eggs.hkm", "print(eggs());").write("host.rs", host(1));
    write_units(&user, 12);
    run().printed("12\n");
    user.write("host.rs", host(2));
    run().printed("24\n");
    write_units(&user, 100);
    run().printed("200\n");
}

#[test]
fn a_host_is_refused_at_its_line() {
    let cases = [
        ("pub fn open(file: std::fs::File) {}", "2:19", "cannot use `open`"),
        ("pub fn grow(items: &mut Vec<f64>) {}", "2:20", "changed in place"),
        ("pub fn each(visit: impl Fn(f64)) {}", "2:20", "may throw"),
        ("pub fn each(visit: impl Fn() -> Result + Send) {}", "2:20", "stays on its thread"),
        ("pub async fn fetch() {}", "2:5", "block on"),
        ("pub fn é(pair: (f64, f64)) {}", "2:16", "use numbers"),
        ("pub struct A; pub fn all(all: Vec<A>) {}", "2:31", "by itself"),
        ("pub struct A; impl A { pub fn me(&self) -> &Self { self } }", "2:44", "reference"),
        ("type A = B; type B = A; pub fn a(a: A) {}", "2:22", "use numbers"),
        ("mod other;", "2:5", "one file"),
        ("pub fn broken( {}", "2:14", "not Rust"),
        ("//! ```cargo\n//! [dependencies\n//! ```", "3:1", "not TOML"),
    ];
    let user = sandbox();
    user.write("empty.beize", "");
    for (item, place, phrase) in cases {
        user.write("mine.rs", format!("\n{item}\n"));
        let checked = user.rustward(&["check", "--host", "mine.rs", "empty.beize"]).run();
        checked.failed(65, &[&format!("mine.rs:{place}"), phrase]);
    }
    let absent = user.rustward(&["check", "--host", "absent.rs", "empty.beize"]).run();
    absent.failed(65, &["absent.rs", "cannot read"]);
}

#[test]
fn a_misuse_of_the_host_is_refused_at_the_scripts_line() {
    let cases = [
        ("a.beize", "half(1, 2);", "takes 1 argument, but is given 2"),
        ("a.beize", "ledger.debt();", "has no `debt`"),
        ("a.wby", "half = 1;", "the host's"),
        ("a.hkm", "unit_price(\"tea\");", "host_error"),
        ("a.g", "run { Half(\"one\") }", "there is `Half(float)`"),
    ];
    let user = with_files();
    for (name, script, phrase) in cases {
        let checked =
            user.write(name, script).rustward(&["check", "--host", "host.rs", name]).run();
        checked.failed(65, &[&format!("{name}:1:"), phrase]);
    }
}

#[test]
fn an_error_of_rustc_in_the_host_is_the_users() {
    let user = sandbox();
    user.write("empty.beize", "").write("mine.rs", "pub fn one() -> f64 {\n    \"one\"\n}\n");
    let outcome = user.rustward(&["run", "--host", "mine.rs", "empty.beize"]).run();
    assert!(!outcome.stderr.contains("bug"), "{outcome}");
    outcome.failed(65, &["mine.rs:2:5", "mismatched types", "expected `f64`"]);
}

#[test]
fn the_builder_shows_diagnostics_and_writes_nothing_for_a_refused_script() {
    let user = sandbox();
    user.write("bad.beize", "x := ;");
    let refusal = Build::new(user.path("bad.beize")).out_dir(user.path("out")).try_compile();
    assert!(refusal.unwrap_err().to_string().contains("bad.beize:1:6"));
    assert!(!user.path("out").exists());
}
