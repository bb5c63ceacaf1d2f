//! Large requests, slow visitors, and the end of the server.

use std::fs::File;
use std::thread;
use std::time::Duration;

use rustward_tests::Server;

use super::{serving, with_site};

#[test]
fn large_and_slow_requests_are_turned_away() {
    let user = with_site("flat");
    let large_file = "x".repeat(32 << 20);
    user.write("site/public/large.txt", &large_file);
    let server = Server::start(serving(&user).env("WALLABY_CLIENT_TIMEOUT", "2"));
    let connect = || server.connect().unwrap();

    let (mut slow_head, mut slow_body, mut slow_reader) = (connect(), connect(), connect());
    slow_reader.send("GET /public/large.txt HTTP/1.1\r\n\r\n").unwrap();
    slow_head.send("GET / HTTP/1.1\r\nHost").unwrap();
    slow_body.send("POST /add HTTP/1.1\r\nContent-Length: 2\r\n\r\n1").unwrap();

    let status =
        |line, headers: &[&str], body: &str| connect().ask(line, headers, body).unwrap().status;
    assert_eq!(status("POST /add", &[], &"x".repeat((1 << 20) + 1)), 413);
    assert_eq!(status("POST /add", &["Content-Length: 99999999999"], ""), 413);
    assert_eq!(status("GET /", &[&format!("Cookie: {}", "x".repeat(17 << 10))], ""), 431);
    let deep = "[".repeat(101) + &"]".repeat(101);
    assert_eq!(status("POST /add", &["Content-Type: application/json"], &deep), 400);
    assert!(connect().ask("GET /public/large.txt", &[], "").unwrap().body == large_file);

    assert_eq!(slow_body.receive().unwrap().status, 408);
    assert!(slow_head.receive().is_err());
    // The server ends only when it has given up on the reader, or that has read everything.
    server.signal("TERM");
    assert!(server.wait().success());
    assert!(slow_reader.receive().is_err());
    assert!(!user.path("site/docs/saved").exists());
}

#[test]
fn a_page_that_waits_too_long_gives_503_and_holds_up_no_other() {
    let user = with_site("flat");
    let server = Server::start(serving(&user).env("WALLABY_PAGE_TIMEOUT", "2"));
    let folder = File::open(user.path("site")).unwrap();
    folder.lock().unwrap();

    let mut waiting = server.connect().unwrap();
    waiting.send("POST /add HTTP/1.1\r\n\r\n").unwrap();
    let reading = server.connect().unwrap().ask("GET /?file=/docs/private.txt", &[], "");
    assert_eq!(reading.unwrap().body, "private\n");
    assert_eq!(waiting.receive().unwrap().status, 503);
}

#[test]
fn an_open_request_is_finished_before_the_server_ends() {
    let user = with_site("flat");
    let server = Server::start(&mut serving(&user));
    let (mut open, _idle) = (server.connect().unwrap(), server.connect().unwrap());
    open.send("POST /add HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: 4\r\n\r\n").unwrap();
    assert_eq!(open.receive().unwrap().status, 100);

    server.signal("TERM");
    while server.connect().is_ok() {
        thread::sleep(Duration::from_millis(5));
    }
    open.send("last").unwrap();
    assert_eq!(open.receive().unwrap().body, "saved");
    assert!(server.wait().success());
    assert_eq!(user.read("site/docs/saved/list.json"), r#"["last"]"#);
}
