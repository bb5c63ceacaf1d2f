//! A site's folder on the command line, and the server's own.

use rustward_tests::{Run, Server};

use super::with_site;
use crate::sandbox;

#[test]
fn a_built_server_finds_its_site_and_explains_what_is_wrong() {
    let user = with_site("flat");
    user.rustward(&["build", "site"]).run().printed("");
    let program = || user.command(user.path("site-server"));
    for folder in [".", "site"] {
        let mut command = program();
        command.current_dir(user.path(folder)).stderr(std::process::Stdio::null());
        let server = Server::start(&mut command);
        let response = server.connect().unwrap().ask("GET /?page=/hello", &[], "").unwrap();
        assert_eq!(response.body, "hello from index in root of site");
        program().args(["--listen", &server.address]).run().failed(1, &["cannot listen on"]);
    }
    program().current_dir(user.path("site/docs")).run().failed(1, &["--root DIR"]);
    program().args(["--root", "absent"]).run().failed(1, &["cannot open `absent`"]);
    program().arg("--port").run().failed(2, &["no option `--port`", "--listen"]);
    program().env("WALLABY_THREADS", "0").run().failed(1, &["`threads` must be"]);
    user.write("site/.env", "a=b\nno equals sign\n");
    program().run().failed(1, &[".env:2: expected `key=value`"]);
}

#[test]
fn a_converted_site_has_its_data_and_keeps_what_was_saved() {
    let user = with_site("flat");
    user.write("site/.env", "jwt_secret=x");
    user.rustward(&["convert", "site", "-o", "project"]).run().printed("");
    assert!(user.read("project/src/hello.rs").contains("fn page("));
    assert_eq!(user.read("project/site/docs/private.txt"), "private\n");
    assert!(!user.path("project/site/.env").exists() && !user.path("project/site/bin").exists());

    user.write("project/site/docs/private.txt", "saved since");
    user.rustward(&["convert", "site", "-o", "project", "--force"]).run().printed("");
    assert_eq!(user.read("project/site/docs/private.txt"), "saved since");
}

#[test]
fn every_page_is_checked() {
    let user = sandbox();
    let check = |arguments: &[&str]| user.rustward(&["check"]).args(arguments).run();
    user.write("site/bin/other.wby", "info(given + absent);\n");
    check(&["site"]).failed(65, &["has no `bin/index.wby`"]);

    user.write("site/bin/index.wby", "dispatch('/other', {given: 1});\ndispatch('/gone', {});\n");
    let warning = "this names no page";
    check(&["site"]).failed(65, &["`absent` is not declared", "other.wby:1:14", warning]);
    check(&["site/bin/index.wby"]).failed(65, &["`dispatch` works only in a site"]);

    user.write("site/bin/other.wby", "let run = dispatch;\n__APP__ = 1;\n");
    check(&["site"]).failed(65, &["can only be called", "is a value that the platform sets"]);
    user.write("site/bin/other.wby", "let = ;\n");
    check(&["--syntax", "site"]).failed(65, &["other.wby:1"]);
}

#[test]
fn a_script_that_serves_nothing_needs_no_server() {
    let user = sandbox();
    user.write(
        "plain.wby",
        "import ext.markdownit as md;\npause;\ninfo(md.render_source('*a*'));\n",
    );
    user.rustward(&["convert", "plain.wby", "-o", "project"]).run().printed("");
    assert!(user.read("project/Cargo.toml").contains(r#"features = ["markdown"]"#));
}
