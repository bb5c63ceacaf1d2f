//! The page that `emit --html` writes, in headless Chromium. `$CHROMIUM` names another program.

use std::env;

use rustward_tests::{Run, Sandbox};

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

    let mut chromium = user.command(env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    // Chromium's own sandbox does not start as root, which is who runs this in a container.
    chromium.args(["--headless", "--no-sandbox", "--disable-gpu", "--window-size=1200,700"]);
    chromium.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--no-first-run",
    ]);
    chromium.arg(format!("--user-data-dir={}", user.path("profile").display())).arg("--dump-dom");
    let page = chromium.arg(user.path("checked.html")).run().succeeded();

    let report =
        page.rsplit("<samp>").next().and_then(|rest| rest.split("</samp>").next()).unwrap();
    println!("{report}");
    assert!(report.ends_with("finished") && !report.contains("FAILED"));
}
