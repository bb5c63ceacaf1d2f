//! A project that the first release converted builds and runs on today's prelude.
//!
//! Each folder of `tests/released` is the `src` of one, as commit 1469139 wrote it, with the output
//! that it must give. That Rust is never edited: when it stops compiling, the prelude is at fault.

use std::fs;

use rustward_tests::{Run, check_all, repository};

use crate::{lasting, sandbox};

/// Each dialect's prelude, with the features that the projects' own manifests asked for.
const PRELUDES: [(&str, &[&str]); 5] = [
    ("beize", &["convert"]),
    ("gentee", &["base64"]),
    ("hiko", &[]),
    ("ox", &[]),
    ("wallaby", &[]),
];

const SETTINGS: &str = "\
[package]
name = 'released'
edition = '2024'
[workspace]
[lints.rust]
arithmetic_overflow = 'allow'
[profile.dev]
debug = false
incremental = false
overflow-checks = false
";

/// Makes all the projects programs of one package, so that cargo builds each prelude only once.
fn joint_manifest(names: &[String]) -> String {
    let mut manifest = SETTINGS.to_owned();
    for (dialect, features) in PRELUDES {
        let path = repository().join("prelude").join(dialect);
        manifest += &format!(
            "[dependencies.rustward-{dialect}]\npath = {path:?}\nfeatures = {features:?}\n"
        );
    }
    for name in names {
        let path = repository().join("tests/released").join(name).join("main.rs");
        manifest += &format!("[[bin]]\nname = '{name}'\npath = {path:?}\n");
    }
    manifest
}

#[test]
fn its_projects_build_and_run() {
    let projects = repository().join("tests/released");
    let folders = fs::read_dir(&projects).unwrap().flatten();
    let names: Vec<String> =
        folders.map(|entry| entry.file_name().into_string().unwrap()).collect();
    let (user, target) = (sandbox(), lasting("released"));
    user.write("Cargo.toml", joint_manifest(&names));
    user.write("Cargo.lock", fs::read(repository().join("Cargo.lock")).unwrap());

    let mut cargo = user.command("cargo");
    cargo.args(["build", "--quiet", "--keep-going", "--message-format=short"]);
    let built = cargo.env("CARGO_TARGET_DIR", &target).run();
    let errors: Vec<&str> = built.stderr.lines().filter(|line| line.contains("error")).collect();
    assert_eq!(built.status, Some(0), "\n{}", errors.join("\n"));

    check_all(&names, |name| {
        let expected = fs::read_to_string(projects.join(name).join("expected.out")).unwrap();
        let outcome = user.command(target.join("debug").join(name)).run();
        let verdict = outcome.compare_output(&expected).and(outcome.into_result());
        verdict.map(drop).map_err(|fault| format!("{name}: {fault}"))
    });
}
