//! Wallaby's sites, served on loopback. The sites and their requests are in `tests/sites`.

mod commands;
mod limits;
mod saving;
mod transcript;

use std::fs::File;
use std::io::Write;
use std::net::{TcpListener, TcpStream};
use std::os::unix::fs::symlink;
use std::process::Command;
use std::thread;

use rustward_tests::{Request, Run, Sandbox, Server, files_under, repository};
use serde_json::json;

use crate::sandbox;

/// A folder with a copy of the named site in `site`.
fn with_site(name: &str) -> Sandbox {
    let (user, original) = (sandbox(), repository().join("tests/sites").join(name));
    for file in files_under(&original) {
        let copy = user.path("site").join(file.strip_prefix(&original).unwrap());
        user.write(copy, std::fs::read(&file).unwrap());
    }
    user
}

/// A command that serves `site`, which has been built by now, and logs to `log`.
fn serving(user: &Sandbox) -> Command {
    user.rustward(&["run", "site", "--help"]).run().succeeded();
    let mut command = user.rustward(&["run", "site"]);
    command.stderr(File::options().create(true).append(true).open(user.path("log")).unwrap());
    command.env("NO_PROXY", "127.0.0.1").env("no_proxy", "127.0.0.1");
    command
}

#[test]
fn a_flat_site_keeps_to_its_folders() {
    let user = with_site("flat");
    user.write("outside.txt", "outside").write("site/.git/config", "hidden");
    user.write("site/settings.txt", "# A comment.\nproject_id = \"from-the-file\"\n");
    for (name, target) in [
        ("style.css", "style.css"),
        ("docs", "../docs"),
        ("outside", "../../outside.txt"),
        ("git", "../.git"),
        ("settings", "../settings.txt"),
        ("nowhere", "../../absent.txt"),
    ] {
        symlink(target, user.path(format!("site/public/link-to-{name}"))).unwrap();
    }
    let server = Server::start(serving(&user).args(["--settings", "site/settings.txt"]));
    transcript::play("flat", &server, &user.path("log"));
}

#[test]
fn a_site_of_apps_has_the_whole_platform() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let mock = listener.local_addr().unwrap();
    thread::spawn(move || listener.incoming().flatten().for_each(answer_as_provider));

    let user = with_site("apps");
    let mut settings = "github_auth_client_id=one\ngithub_auth_secret=hush\n\
        github_auth_redirect_url=/back\ngoogle_auth_client_id=overridden\n"
        .to_owned();
    for name in ["github", "google"] {
        settings += &format!("{name}_auth_token_url=http://{mock}/{name}\n");
        settings += &format!("{name}_auth_user_url=http://{mock}/user\n");
    }
    let mut command = serving(user.write("site/.env", settings));
    // One thread, so that whatever a request left behind would show in the next.
    command.env("WALLABY_THREADS", "1");
    command.env("WALLABY_GOOGLE_AUTH_CLIENT_ID", "two").env("google_auth_secret", "shush");
    command.env("WALLABY_JWT_SECRET", "a secret for these tests, and for nothing else");
    transcript::play("apps", &Server::start(&mut command), &user.path("log"));
    assert_eq!(user.read("site/apps/shop/data/orders/last.txt"), "tea");
    assert_eq!(user.read("site/data/last.txt"), "cake");
    assert!(!user.read("log").contains("WALLABY_JWT_SECRET"));

    command.env_remove("WALLABY_JWT_SECRET").env("WALLABY_TRUST_PROXY", "true");
    transcript::play("apps_behind_proxy", &Server::start(&mut command), &user.path("log"));
}

/// Gives the form that it was sent as the access token, and the `Authorization` as the profile.
fn answer_as_provider(mut stream: TcpStream) {
    let request = Request::read(&stream);
    let form = &request.body;

    let (status, content) = match request.line() {
        "GET /user" => (200, json!({"id": 5, "sent": request.header("authorization")})),
        _ if form.contains("code=good") => (200, json!({"access_token": form})),
        "POST /github" => (200, json!({"error": "bad_verification_code"})),
        _ => (400, json!({"error": "invalid_grant"})),
    };
    let length = content.to_string().len();
    let head = format!("HTTP/1.1 {status} Done\r\nConnection: close\r\nContent-Length: {length}");
    stream.write_all(format!("{head}\r\n\r\n{content}").as_bytes()).unwrap();
}
