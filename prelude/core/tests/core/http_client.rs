//! The HTTP client, against servers that each test starts on the loopback interface.

use std::cell::RefCell;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};

use rustward_prelude::http_client::{HttpRequest, HttpRules, HttpUrl};

thread_local! {
    static PROXY: RefCell<(&'static str, String)> = RefCell::default();
}

/// `/307?to` redirects, `/raw?text` is answered with that text, and anything else with an echo.
fn server() -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    std::thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            std::thread::spawn(move || (1..).all(|number| answer(&stream, number).is_some()));
        }
    });
    address
}

fn answer(mut stream: &TcpStream, number: u32) -> Option<()> {
    let mut reader = BufReader::new(stream);
    let lines = reader.by_ref().lines().map_while(Result::ok);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let header = |name: &str| head.iter().find_map(|line| line.strip_prefix(name)).unwrap_or("");
    let mut body = String::new();
    let length = header("Content-Length: ").parse().unwrap_or(0);
    reader.take(length).read_to_string(&mut body).ok()?;

    let request = head.first()?.trim_end_matches(" HTTP/1.1");
    let (status, echo) = match request.split_once(' ')?.1.split_once('?') {
        Some(("/raw", text)) => {
            let text = text.replace("%20", " ").replace('|', "\r\n");
            return stream.write_all(text.as_bytes()).ok().and(None);
        }
        Some(("/count", _)) => ("200 OK".to_owned(), number.to_string()),
        Some((path, to)) if path.starts_with("/30") => {
            (format!("{} Moved\r\nLocation: {to}", &path[1..]), String::new())
        }
        _ => {
            let parts =
                [request, header("Authorization: "), header("Proxy-Authorization: "), &body];
            let parts: Vec<&str> = parts.into_iter().filter(|part| !part.is_empty()).collect();
            ("200 OK".to_owned(), parts.join("|"))
        }
    };
    let reply = format!("HTTP/1.1 {status}\r\nContent-Length: {}\r\n\r\n{echo}", echo.len());
    stream.write_all(reply.as_bytes()).ok()
}

fn request(rules: HttpRules, method: &str, url: &str) -> HttpRequest {
    let mut request = HttpRequest::new(method, HttpUrl::parse(url, rules).unwrap());
    request.environment = |name| PROXY.with_borrow(|own| (own.0 == name).then(|| own.1.clone()));
    request
}

fn outcome(mut request: HttpRequest) -> String {
    let mut text = String::new();
    let read = request.send().and_then(|mut response| response.read_to_string(&mut text));
    read.map_or_else(|error| format!("failed: {error}"), |_| text)
}

fn get(url: &str) -> String {
    outcome(request(HttpRules::Go, "GET", url))
}

#[test]
fn addresses_are_escaped_as_each_language_does() {
    let server = server();
    for (path, go, javascript) in [
        ("/my é", "/my%20%C3%A9", "/my%20%C3%A9"),
        ("/a%2Fb(1)#part", "/a%2Fb(1)", "/a%2Fb(1)"),
        ("/a%2Fb (1)", "/a/b%20%281%29", "/a%2Fb%20(1)"),
        ("/a/../b", "/a/../b", "/b"),
        ("?q=\"é <\"", "/?q=\"é%20<\"", "/?q=%22%C3%A9%20%3C%22"),
    ] {
        for (rules, expected) in [(HttpRules::Go, go), (HttpRules::JavaScript, javascript)] {
            let echo = outcome(request(rules, "GET", &format!("http://{server}{path}")));
            assert_eq!(echo, format!("GET {expected}"));
        }
    }
    assert_eq!(get(&format!("http://a%40b:c%3Ad@{server}")), "GET /|Basic YUBiOmM6ZA==");
}

#[test]
fn a_redirect_keeps_the_method_and_body_only_where_it_should() {
    let server = server();
    for (rules, method, status, expected) in [
        (HttpRules::Go, "POST", 302, "GET /b"),
        (HttpRules::Go, "PUT", 301, "GET /b"),
        (HttpRules::JavaScript, "PUT", 301, "PUT /b|body"),
        (HttpRules::JavaScript, "PUT", 303, "GET /b"),
        (HttpRules::Go, "POST", 307, "POST /b|body"),
        (HttpRules::JavaScript, "DELETE", 308, "DELETE /b|body"),
    ] {
        let mut request = request(rules, method, &format!("http://{server}/{status}?a/../b"));
        request.body = b"body".into();
        assert_eq!(outcome(request), expected, "{method} {status}");
    }
    let endless = format!("http://{server}{}/", "/302?".repeat(10));
    assert_eq!(get(&endless), "failed: stopped after 10 redirects");
}

#[test]
fn credentials_stay_with_their_server() {
    let (own, other) = (server(), server());
    for (target, expected) in [
        (format!("http://{own}/"), "GET /|secret"),
        (format!("http://{other}/"), "GET /"),
        (format!("//{other}/302?http://{own}/"), "GET /"),
    ] {
        let mut request = request(HttpRules::Go, "GET", &format!("http://{own}/302?{target}"));
        request.add_header("Authorization", "secret");
        assert_eq!(outcome(request), expected, "{target}");
    }
}

#[test]
fn a_proxy_serves_its_own_scheme_and_never_loopback() {
    let (direct, proxy) = (server(), server());
    PROXY.set(("http_proxy", format!("u:p@{proxy}")));
    assert_eq!(get("http://site.invalid/a?b"), "GET http://site.invalid/a?b|Basic dTpw");
    assert_eq!(get(&format!("http://{direct}/a")), "GET /a");
}

#[test]
fn a_body_ends_where_the_server_says() {
    let server = server();
    for (reply, expected) in [
        ("HTTP/1.1 200 OK|Transfer-Encoding: chunked||2;x|ab|1|c|0|Late: 1||", "abc"),
        ("HTTP/1.0 200 OK||to the end", "to the end"),
        ("HTTP/1.1 103 Hints||HTTP/1.0 200|Content-Length: 1||ab", "a"),
        ("HTTP/1.0 302 Found||no target", "no target"),
        ("HTTP/1.0 200 OK|Content-Encoding: gzip||", ""),
        ("HTTP/1.1 200 OK|Content-Length: 9||cut", "failed: unexpected EOF"),
        ("HTTP/1.1 200 OK|Transfer-Encoding: chunked||2|ab|", "failed: unexpected EOF"),
        ("", "failed: EOF"),
    ] {
        assert_eq!(get(&format!("http://{server}/raw?{reply}")), expected, "{reply}");
    }
}

#[test]
fn a_connection_serves_the_next_request_too() {
    let url = format!("http://{}/count?", server());
    assert!((0..10).any(|_| get(&url) != "1"));
}

#[test]
fn a_header_cannot_hold_a_line_break() {
    let mut request = request(HttpRules::Go, "GET", &format!("http://{}", server()));
    request.add_header("Note", "a\r\nOther: b");
    assert_eq!(outcome(request), "failed: net/http: invalid header field value for \"Note\"");
}
