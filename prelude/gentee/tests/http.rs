//! The HTTP functions, against a server that each test starts on the loopback interface.

#![cfg(feature = "http")]

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};

use rustward_gentee::*;

/// Starts a server and returns its address. It answers with the request line, type and body.
fn echo_server() -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || listener.incoming().flatten().for_each(answer));
    address
}

fn answer(mut stream: TcpStream) {
    let mut reader = BufReader::new(&stream);
    let lines = reader.by_ref().lines().map(Result::unwrap);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let header = |name: &str| head.iter().find_map(|line| line.strip_prefix(name)).unwrap_or("");
    let mut body = String::new();
    reader.take(header("Content-Length: ").parse().unwrap_or(0)).read_to_string(&mut body).unwrap();

    let request = head[0].trim_end_matches(" HTTP/1.1");
    let status = match request {
        "GET /moved" => "302 Found\r\nLocation: /here",
        "GET /cut" => {
            return write!(stream, "HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\ncut").unwrap();
        }
        _ if request.ends_with("/missing") => "404 Not Found",
        _ => "200 OK",
    };
    let echo = format!("{request}|{}|{body}", header("Content-Type: "));
    let headers = format!("Content-Type: text/plain\r\nContent-Length: {}", echo.len());
    let echo = if request.starts_with("HEAD") { "" } else { &echo };
    write!(stream, "HTTP/1.1 {status}\r\n{headers}\r\nConnection: close\r\n\r\n{echo}").unwrap();
}

fn map(entries: &[(&str, &str)]) -> Map<Str> {
    entries.iter().map(|&(key, value)| (key.into(), value.into())).collect()
}

#[test]
fn a_page_is_fetched_through_redirects_and_whatever_its_status() -> Result {
    let server = echo_server();
    assert_eq!(http_page(&format!("{server}/moved"))?, "GET /here||");
    assert_eq!(http_get(&format!("{server}/missing"))?.to_text(), "GET /missing||");
    Ok(())
}

#[test]
fn head_gives_status_length_and_type() -> Result {
    let info = http_head(&format!("{}/missing", echo_server()))?;
    assert_eq!((info.status(), info.length()), (404, 15));
    assert_eq!(info.content_type(), "text/plain");
    Ok(())
}

#[test]
fn a_download_is_saved() -> Result {
    let path = format!("{}/download", env!("CARGO_TARGET_TMPDIR"));
    assert_eq!(download_file(&format!("{}/file", echo_server()), &path)?, 11);
    assert_eq!(files::read(&path)?, "GET /file||");
    assert!(download_file(&format!("{}/cut", echo_server()), &path).is_err());
    assert_eq!(files::read(&path)?, "GET /file||", "a download that fails leaves the old file");
    Ok(())
}

#[test]
fn parameters_go_in_the_query_a_form_or_json() -> Result {
    let url = format!("{}/?m=0", echo_server());
    assert_eq!(
        http_request(&format!("{url}&x=%zz&y=1;2"), "GET", &map(&[("t", "~*")]), &Map::new())?,
        "GET /?m=0&t=~%2A||"
    );
    let parameters = map(&[("z", "a b"), ("a", "&")]);
    let json = map(&[("Content-Type", "application/json")]);
    assert_eq!(http_request(&url, "GET", &parameters, &Map::new())?, "GET /?a=%26&m=0&z=a+b||");
    assert_eq!(
        http_request(&url, "POST", &parameters, &Map::new())?,
        "POST /?m=0|application/x-www-form-urlencoded|a=%26&z=a+b"
    );
    assert_eq!(
        http_request(&url, "PUT", &parameters, &json)?,
        r#"PUT /?m=0|application/json|{"a":"\u0026","z":"a b"}"#
    );
    assert_eq!(http_request(&url, "DELETE", &Map::new(), &Map::new())?, "DELETE /?m=0||");
    Ok(())
}

#[test]
fn a_malformed_address_is_an_error_of_the_script() {
    let failure = caught(http_page("not an address").unwrap_err());
    assert_eq!(failure.id(), 254);
    assert!(failure.text().starts_with("Get \"not%20an%20address\": "));
}
