//! A web server that a test has started on loopback, and a client for it.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

/// Only there so that a hang fails its test.
const PATIENCE: Duration = Duration::from_secs(120);

/// A running server, which is killed when this is dropped.
pub struct Server {
    process: Child,
    /// Its host and port.
    pub address: String,
}

/// An answer from it.
#[derive(Debug)]
pub struct Response {
    /// Its status.
    pub status: u16,
    /// The lines of its head after the first.
    pub headers: Vec<String>,
    /// Its body.
    pub body: String,
}

/// One connection, which is kept open between requests.
pub struct Connection(BufReader<TcpStream>);

impl Server {
    /// Starts a program that takes `--listen`, on a free port, and waits until it prints its URL.
    pub fn start(command: &mut Command) -> Self {
        command.args(["--listen", "127.0.0.1:0"]).stdin(Stdio::null()).stdout(Stdio::piped());
        let mut server = Self { process: command.spawn().unwrap(), address: String::new() };
        let mut line = String::new();
        BufReader::new(server.process.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        let (_, url) = line.split_once("http://").unwrap_or_else(|| panic!("{command:?} failed"));
        server.address = url.trim_end().trim_end_matches('/').to_owned();
        server
    }

    /// The id of its process.
    pub fn id(&self) -> u32 {
        self.process.id()
    }

    /// Opens a connection.
    pub fn connect(&self) -> io::Result<Connection> {
        let stream = TcpStream::connect(&self.address)?;
        stream.set_read_timeout(Some(PATIENCE))?;
        stream.set_nodelay(true)?;
        Ok(Connection(BufReader::new(stream)))
    }

    /// Sends it a signal, such as `TERM`.
    pub fn signal(&self, name: &str) {
        let line = format!("kill -{name} {}", self.id());
        assert!(Command::new("sh").args(["-c", &line]).status().unwrap().success());
    }

    /// Waits for it to end.
    pub fn wait(mut self) -> ExitStatus {
        self.process.wait().unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // Both fail only if it has ended already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

impl Connection {
    /// Sends a request, whose `line` is such as `GET /`, and reads the response.
    pub fn ask(&mut self, line: &str, headers: &[&str], body: &str) -> io::Result<Response> {
        let mut head = format!("{line} HTTP/1.1\r\n");
        head.extend(headers.iter().map(|header| format!("{header}\r\n")));
        if !head.contains("\nHost:") {
            head += "Host: localhost\r\n";
        }
        if !body.is_empty() {
            head += &format!("Content-Length: {}\r\n", body.len());
        }
        self.send(&format!("{head}\r\n{body}"))?;
        self.read(!line.starts_with("HEAD "))
    }

    /// Sends text as it is.
    pub fn send(&mut self, text: &str) -> io::Result<()> {
        self.0.get_mut().write_all(text.as_bytes())
    }

    /// Reads a response.
    pub fn receive(&mut self) -> io::Result<Response> {
        self.read(true)
    }

    fn read(&mut self, has_body: bool) -> io::Result<Response> {
        let lines = self.0.by_ref().lines().take_while(|line| !matches!(line.as_deref(), Ok("")));
        let mut headers = lines.collect::<io::Result<Vec<String>>>()?;
        let status = headers.first().and_then(|line| line.split(' ').nth(1)?.parse().ok());
        let status = status.ok_or(io::ErrorKind::UnexpectedEof)?;
        headers.remove(0);
        let length = headers.iter().find_map(|header| {
            let (name, value) = header.split_once(": ")?;
            name.eq_ignore_ascii_case("content-length").then(|| value.parse().ok())?
        });
        let mut body = vec![0; length.filter(|_| has_body).unwrap_or(0)];
        self.0.read_exact(&mut body)?;
        Ok(Response { status, headers, body: String::from_utf8(body).map_err(io::Error::other)? })
    }
}
