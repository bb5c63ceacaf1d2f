//! Wallaby's `fetch`, against a server on loopback.

use std::io::Write;
use std::net::{TcpListener, TcpStream};
use std::thread;

use rustward_tests::{Request, Run};
use serde_json::json;

use crate::sandbox;

const SCRIPT: &str = r"
import std.string as str;

fn show(reply) {
  info(`${reply.line} | ${reply.type} | ${reply.token} | ${reply.body}`);
}

show(fetch('get', SERVER + '/echo?a=1', {q: 'tea & cake', tag: [1, 2], none: null}, {}, 'json'));
show(fetch('post', SERVER + '/echo', {name: 'Zoë'}, {'X-Token': 7}));
show(fetch('put', SERVER + '/echo', {a: 'b c'}, {'Content-Type': 'application/x-www-form-urlencoded'}));
show(fetch('PATCH', SERVER + '/echo', 'as it is'));
show(fetch('delete', SERVER + '/echo'));
show(fetch('get', SERVER + '/moved'));

info(str.starts_with(fetch('get', SERVER + '/echo', {}, {}, 'text'), '{'));
info(fetch('get', SERVER + '/plain', {}, {}, 'json'));
info(len(fetch('get', SERVER + '/plain', {}, {}, 'stream')));

try {
  fetch('get', SERVER + '/missing');
} catch (error) {
  info([error.name, error.status, error.data]);
}
try {
  fetch('get', SERVER + '/hang-up');
} catch (error) {
  info(error.name);
}
try {
  fetch('get', 'not a url');
} catch (error) {
  info(error.name);
}
";

const OUTPUT: &str = concat!(
    "GET /echo?a=1&q=tea%20%26%20cake&tag=1&tag=2 | null | null | \n",
    "POST /echo | application/json | 7 | {\"name\":\"Zoë\"}\n",
    "PUT /echo | application/x-www-form-urlencoded | null | a=b%20c\n",
    "PATCH /echo | text/plain; charset=utf-8 | null | as it is\n",
    "DELETE /echo | null | null | \n",
    "GET /echo | null | null | \n",
    "true\nnot JSON\n8\n",
    "[\"FetchError\",404,{\"why\":\"gone\"}]\nFetchError\nFetchError\n",
);

fn answer(mut stream: TcpStream) {
    let request = Request::read(&stream);
    let body = &request.body;

    let line = request.line();
    let (status, content) = match line {
        "GET /hang-up" => return,
        "GET /moved" => ("302 Found\r\nLocation: /echo", String::new()),
        "GET /plain" => ("200 OK", "not JSON".to_owned()),
        "GET /missing" => ("404 Not Found", json!({"why": "gone"}).to_string()),
        _ => {
            let (kind, token) = (request.header("content-type"), request.header("x-token"));
            (
                "200 OK",
                json!({"line": line, "type": kind, "token": token, "body": body}).to_string(),
            )
        }
    };
    let length = content.len();
    let reply = format!(
        "HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n{content}"
    );
    stream.write_all(reply.as_bytes()).unwrap();
}

#[test]
fn fetch_sends_requests_and_reads_replies() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let server = format!("let SERVER = 'http://{}';", listener.local_addr().unwrap());
    thread::spawn(move || listener.incoming().flatten().for_each(answer));

    let user = sandbox();
    let mut command = user.write("fetch.wby", server + SCRIPT).rustward(&["run", "fetch.wby"]);
    command.env("NO_PROXY", "127.0.0.1").env("no_proxy", "127.0.0.1").run().printed(OUTPUT);
}
