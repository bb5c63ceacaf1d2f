//! Scripts that a program loads while it runs, packages, and imports that are missing.

use std::fs;

use rustward_tests::{Run, Sandbox};

use crate::sandbox;

const TOOL: &str = r#"ref "std/io"
ref "std/lang"
ref "./words"
stdout.puts(OX.file(argv[1])(greet("tool")))
"#;

/// A tool that is a package, with two scripts that differ only in what they import.
fn project() -> Sandbox {
    let user = sandbox();
    user.write("project/tool/tool.ox", TOOL);
    user.write("project/tool/package.ox", r#"{"name": "tool", "libraries": ["words"]}"#);
    user.write("project/tool/words.ox", r#"public greet: func(who) => "hello {who}""#);
    for name in ["first", "second"] {
        let script = "ref \"tool\"\nref \"./name\"\n\"{argv[0]}, {greet(NAME)}\"\n";
        user.write(format!("project/jobs/{name}/build.ox"), script);
        user.write(format!("project/jobs/{name}/name.ox"), format!("public NAME: \"{name}\""));
    }
    user
}

#[test]
fn a_loaded_script_is_found_after_a_move_and_refused_after_a_change() {
    let user = project();
    let build = "rustward build project/tool/tool.ox -o program \
        --load project/jobs/first/build.ox --load project/jobs/second/build.ox";
    user.shell(build).run().succeeded();
    let run = |line: &str| user.shell(line).run();
    run("./program project/jobs/first/build.ox").printed("hello tool, hello first");

    fs::rename(user.path("project"), user.path("moved")).unwrap();
    run("cd moved/jobs/second && ../../../program build.ox").printed("hello tool, hello second");
    run("./program moved/jobs/first/name.ox").failed(1, &["name.ox", "not compiled in", "--load"]);

    user.write("moved/jobs/first/name.ox", "public NAME: \"another\"");
    run("./program moved/jobs/first/build.ox").failed(1, &["name.ox", "has changed", "--load"]);
    user.write("project/jobs/second/build.ox", "\"edited\"");
    run("./program project/jobs/second/build.ox").failed(1, &["build.ox", "has changed", "--load"]);

    fs::remove_dir_all(user.path("moved")).unwrap();
    run("./program jobs/first/build.ox").printed("hello tool, hello first");
    run("./program jobs/second/build.ox").failed(1, &["AccessError: cannot open file"]);
}

#[test]
fn check_says_when_load_is_needed_or_wrong() {
    let user = project();
    let check =
        |options: &str| user.shell(&format!("rustward check {options} project/tool/tool.ox")).run();
    let warned = check("");
    assert_eq!(warned.status, Some(0));
    assert!(warned.stderr.contains("tool.ox:4:13") && warned.stderr.contains("--load"), "{warned}");
    let quiet = check("--load project");
    assert_eq!((quiet.status, quiet.stderr.as_str()), (Some(0), ""));
    check("--load absent").failed(65, &["cannot use `--load absent`"]);
}

#[test]
fn a_tool_that_is_started_through_a_link_finds_its_scripts() {
    let user = project();
    user.shell("ln -s project/tool/tool.ox link.ox && rustward check link.ox").run().succeeded();
}

#[test]
fn a_package_is_found_wherever_it_is_installed() {
    let user = sandbox();
    user.write("main.ox", "ref \"xml\"\nscan(\"\")\n");
    user.write("pkg/all/xml/package.ox", r#"{"libraries": ["xml"]}"#);
    user.write("pkg/all/xml/xml.ox", "ref \"./xml_input\"\npublic scan: XmlInput.from_str\n");
    user.write("pkg/all/xml/xml_input.oxn", "");
    for folder in ["pkg", "pkg/all", "pkg/all/xml"] {
        let checked = user.rustward(&["check", "-I", folder, "main.ox"]).run();
        assert_eq!((checked.status, checked.stderr.as_str()), (Some(0), ""), "{folder}");
    }
    user.write("pkg/all/xml/package.ox", r#"{"libraries": ["xml", "gone"]}"#);
    user.rustward(&["check", "-I", "pkg", "main.ox"]).run().failed(65, &["main.ox:1:5", "`gone`"]);
    user.write("pkg/all/xml/package.ox", r#"{"libraries": ["#);
    user.rustward(&["check", "-I", "pkg", "main.ox"])
        .run()
        .failed(65, &["package.ox` is malformed"]);
}

#[test]
fn check_lists_every_blocker_when_an_import_is_missing_or_broken() {
    let user = sandbox();
    let main = "ref \"./absent\"\nref \"./broken\" helper\nref \"./fine\"\nhelper(&unknown)\n";
    user.write("main.ox", main).write("broken.ox", "x = = 1\n").write("fine.ox", "break\n");
    let checked = user.rustward(&["check", "main.ox"]).run();
    assert!(
        !checked.stderr.contains("not defined") && !checked.stderr.contains("no public"),
        "{checked}"
    );
    checked.failed(65, &["main.ox:1:5", "main.ox:4:8", "broken.ox:1:", "fine.ox:1:1"]);
}

#[cfg(feature = "beize")]
#[test]
fn the_names_of_a_missing_import_are_not_reported_again() {
    let user = sandbox();
    let script = "import \"a.beize\" as a;\nimport \"b.beize\" only b;\nprint a.f(b);\nbreak;\n";
    let checked = user.write("main.beize", script).rustward(&["check", "main.beize"]).run();
    assert!(!checked.stderr.contains("warning"), "{checked}");
    checked.failed(65, &["main.beize:1:", "main.beize:2:", "main.beize:4:"]);
}
