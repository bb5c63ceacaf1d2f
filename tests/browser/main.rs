//! The page that `emit --html` writes and the example site, in headless Chromium.
//!
//! `$CHROMIUM` names another program.

use std::env;
use std::ffi::OsStr;
use std::path::Path;

use rustward_tests::{Run, Sandbox, Server, repository};

const MAIN: &str = r#"import "shapes.beize" as shapes;

# </code></div><script>document.title = "taken"</script> &amp; <!--
steps := 0;
while (steps < 3) {
    steps++;
}
print "<img src=x onerror=\"document.title = 'taken'\">" + shapes.area(steps);
"#;

#[test]
fn the_page_works() {
    let user = Sandbox::new(env!("CARGO_BIN_EXE_rustward"), "").with_own_cache();
    user.write("<b>main.beize", MAIN).write("shapes.beize", "area := -> side : side * side;\n");
    user.rustward(&["emit", "--html", "page.html", "<b>main.beize"]).run().printed("");
    let script = serde_json::json!(MAIN).to_string().replace('<', "\\u003c");
    let checks =
        format!("<script>const SCRIPT = {script};\n{}</script>", include_str!("checks.js"));
    user.write("checked.html", user.read("page.html").replace("</body>", &checks));
    expect_checks_to_pass(&user, user.path("checked.html"), &[]);
}

#[test]
fn the_example_site_works() {
    let shared = || Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache").into();
    let cache = env::var_os("RUSTWARD_CACHE").unwrap_or_else(shared);
    let user = Sandbox::new(env!("CARGO_BIN_EXE_rustward"), cache);
    user.copy_from(&repository().join("examples/notebook"));
    user.write("docs/comments/tides.json", "[]");
    user.write("public/checks.html", include_str!("site_checks.html"));
    let server = Server::start(&mut user.rustward(&["run", "."]));
    let url = format!("http://{}/public/checks.html", server.address);
    expect_checks_to_pass(&user, url, &["--virtual-time-budget=20000", "--no-proxy-server"]);
}

/// Opens a page whose script writes a report into a `<samp>`.
fn expect_checks_to_pass(user: &Sandbox, page: impl AsRef<OsStr>, options: &[&str]) {
    let mut chromium = user.command(env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    // Chromium's own sandbox does not start as root, which is who runs this in a container.
    chromium.args(["--headless", "--no-sandbox", "--disable-gpu", "--window-size=1200,700"]);
    chromium.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--no-first-run",
    ]);
    chromium.arg(format!("--user-data-dir={}", user.path("profile").display())).arg("--dump-dom");
    let page = chromium.args(options).arg(page).run().succeeded();

    let report =
        page.rsplit("<samp>").next().and_then(|rest| rest.split("</samp>").next()).unwrap();
    println!("{report}");
    assert!(report.ends_with("finished") && !report.contains("FAILED"));
}
