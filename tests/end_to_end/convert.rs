//! `rustward convert`

use std::fs;
use std::os::unix::fs::symlink;
use std::process::Command;

use rustward_tests::{Run, Sandbox, files_under};

use crate::{lasting, sandbox};

fn with_script() -> Sandbox {
    let user = sandbox();
    user.write(
        "Word Count.beize",
        "import \"lib/maths.beize\" as maths;\nprint maths.double(21);\n",
    );
    user.write("lib/maths.beize", "double := -> n { return 2 * n; };\n");
    user
}

fn convert(user: &Sandbox, folder: &str) -> Command {
    user.rustward(&["convert", "Word Count.beize", "-o", folder])
}

fn cargo(user: &Sandbox, folder: &str, arguments: &[&str]) -> Command {
    let mut cargo = user.command("cargo");
    cargo.arg("--quiet").args(arguments).current_dir(user.path(folder));
    cargo.env("CARGO_TARGET_DIR", lasting("projects")).env("CARGO_PROFILE_DEV_DEBUG", "false");
    cargo
}

#[test]
fn a_project_can_be_moved_documented_and_edited() {
    let user = with_script();
    convert(&user, "made/here").run().printed("");
    // It lands inside a workspace that knows nothing of it.
    user.write("theirs/Cargo.toml", "[workspace]\nmembers = []\n");
    fs::rename(user.path("made/here"), user.path("theirs/moved")).unwrap();
    assert!(files_under(&user.path("made")).is_empty());
    let names = |folder: &str| {
        let entries = fs::read_dir(user.path("theirs/moved").join(folder)).unwrap().flatten();
        let mut names: Vec<_> =
            entries.map(|entry| entry.file_name().into_string().unwrap()).collect();
        names.sort();
        names.join(" ")
    };
    assert_eq!(names(""), ".gitignore Cargo.lock Cargo.toml README.md prelude rustfmt.toml src");
    assert_eq!(names("prelude"), "LICENSE-MIT beize core");
    assert_eq!(names("src"), "main.rs maths.rs");
    assert!(user.read("theirs/moved/Cargo.toml").contains("name = \"word-count\""));
    cargo(&user, "theirs/moved", &["run", "--locked"]).run().printed("42\n");

    let module = user.read("theirs/moved/src/maths.rs").replace("2 * n", "triple(n)");
    user.write(
        "theirs/moved/src/maths.rs",
        module + "\nfn triple(n: i64) -> i64 {\n    3 * n\n}\n",
    );
    cargo(&user, "theirs/moved", &["run"]).run().printed("63\n");
    let document = ["doc", "--no-deps", "-p", "rustward-beize", "-p", "rustward-prelude"];
    cargo(&user, "theirs/moved", &document).run().printed("");
}

#[test]
fn what_is_added_to_a_project_prints_in_its_place() {
    let user = sandbox();
    user.write("order.beize", "for (i := 0; i < 1000; i++) print i;\nprint \"last\";\n");
    user.rustward(&["convert", "order.beize", "-o", "out"]).run().printed("");
    let added = |line: &str| match line.contains("\"last\"") {
        true => format!("println!(\"line\");\nprint!(\"part \");\n{line}\n"),
        false => format!("{line}\n"),
    };
    let rust: String = user.read("out/src/main.rs").lines().map(added).collect();
    user.write("out/src/main.rs", rust);
    let output = cargo(&user, "out", &["run"]).run().succeeded();
    assert!(output.ends_with("\n999\nline\npart last\n"), "{output}");
}

#[test]
fn projects_join_a_workspace_that_lists_them() {
    let user = with_script();
    user.write("Cargo.toml", "[workspace]\nresolver = \"3\"\nmembers = [\"crates/*\"]\n");
    user.write("other.beize", "print 7;");
    convert(&user, "crates/first").run().printed("");
    user.rustward(&["convert", "other.beize", "-o", "crates/second"]).run().printed("");
    cargo(&user, "", &["run", "-p", "word-count"]).run().printed("42\n");
    cargo(&user, "", &["tree", "-p", "other"]).run().succeeded();
}

#[test]
fn only_force_writes_into_a_full_folder_and_only_its_own_files() {
    let user = with_script();
    fs::create_dir(user.path("out")).unwrap();
    convert(&user, "out").run().printed("");
    let translated = user.read("out/src/main.rs");
    user.write("out/src/main.rs", "edited")
        .write("out/src/mine.rs", "mine")
        .write("out/notes", "mine");

    convert(&user, "out").run().failed(2, &["not empty", "--force"]);
    assert_eq!(user.read("out/src/main.rs"), "edited");
    convert(&user, "out").arg("--force").run().printed("");
    assert_eq!(user.read("out/src/main.rs"), translated);
    assert_eq!([user.read("out/src/mine.rs"), user.read("out/notes")], ["mine", "mine"]);
}

#[test]
fn force_does_not_write_through_links() {
    let user = with_script();
    user.write("elsewhere/main.rs", "theirs").write("out/notes", "");
    symlink("../elsewhere", user.path("out/src")).unwrap();
    convert(&user, "out").arg("--force").run().failed(2, &["out/src", "in the way"]);
    assert!(!user.path("out/Cargo.toml").exists());

    fs::remove_file(user.path("out/src")).unwrap();
    symlink("../elsewhere/main.rs", user.path("out/README.md")).unwrap();
    convert(&user, "out").arg("--force").run().printed("");
    assert_eq!(user.read("elsewhere/main.rs"), "theirs");
}

#[test]
fn a_refused_script_leaves_nothing() {
    let user = sandbox();
    user.write("bad.beize", "x := ;")
        .rustward(&["convert", "bad.beize", "-o", "out"])
        .run()
        .failed(65, &[]);
    assert!(!user.path("out").exists());
}

#[test]
fn it_needs_no_toolchain() {
    let user = with_script();
    convert(&user, "out").env("PATH", "").run().printed("");
    assert!(user.read("out/src/maths.rs").contains("fn double"));
}
