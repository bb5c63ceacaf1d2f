//! A file of requests, with what must come of them.
//!
//! Blank lines part the exchanges. Each has one or more lines such as `GET /`, and then:
//!
//! | prefix | what follows |
//! |---|---|
//! | `>`, `>>` | a header of the request; a piece of its body, with `\r`, `\n` and `\t` |
//! | `<` | the status, and then headers that the response has |
//! | <code>&#124;</code> | a line of the whole body |
//! | `!` | text that is nowhere in the response, in any case |
//! | `log` | text in the server's log |

use std::fs;
use std::path::Path;

use rustward_tests::{Server, repository};

/// Plays `tests/sites/NAME.requests` in order, on one connection for each request.
#[track_caller]
pub fn play(name: &str, server: &Server, log: &Path) {
    let path = repository().join(format!("tests/sites/{name}.requests"));
    let mut faults = Vec::new();
    for exchange in fs::read_to_string(path).unwrap().split("\n\n") {
        let requests = exchange.lines().filter(|line| line.starts_with(char::is_uppercase));
        assert_ne!(requests.clone().count(), 0, "there is no request in {exchange}");
        faults.extend(requests.filter_map(|line| check(line, exchange, server, log).err()));
    }
    let log = fs::read_to_string(log).unwrap();
    assert!(faults.is_empty(), "{}\n\nThe log:\n{log}", faults.join("\n\n"));
}

fn check(line: &str, exchange: &str, server: &Server, log: &Path) -> Result<(), String> {
    let after =
        |prefix| Vec::from_iter(exchange.lines().filter_map(|one| one.strip_prefix(prefix)));
    let body = after(">> ").concat().replace(r"\r", "\r").replace(r"\n", "\n").replace(r"\t", "\t");
    let response = server.connect().and_then(|mut open| open.ask(line, &after("> "), &body));
    let response = response.map_err(|error| format!("{line}: {error}"))?;

    let (head, lines) = (after("< "), after("| "));
    let (shown, log) = (format!("{response:#?}"), fs::read_to_string(log).unwrap());
    let is_right = head[0] == response.status.to_string()
        && head[1..].iter().all(|header| response.headers.iter().any(|own| own == header))
        && (lines.is_empty() || response.body.lines().eq(lines))
        && !after("! ").iter().any(|text| shown.to_lowercase().contains(text))
        && after("log ").iter().all(|text| log.contains(text));
    if is_right { Ok(()) } else { Err(format!("{line} gave {shown}\nin\n{exchange}")) }
}
