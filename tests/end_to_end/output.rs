//! What a program printed gets out, in order, however the program ends and whoever reads it.

use std::io::{BufRead, BufReader, Read};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};
use std::time::Duration;
use std::{fs, thread};

use rustix::process::{Pid, Signal, kill_process};
use rustward_tests::{Run, Sandbox};

use crate::sandbox;

/// Far more than are written one by one.
const LINES: usize = 5000;

const FLOOD: &str = "for (i := 0; i < 5000; i++) print i;\n";

fn numbers(count: usize) -> String {
    (0..count).map(|number| format!("{number}\n")).collect()
}

/// A folder with the script built as `program`.
fn built(name: &str, script: &str) -> Sandbox {
    let user = sandbox();
    user.write(name, script).rustward(&["build", name, "-o", "program"]).run().succeeded();
    user
}

fn start(user: &Sandbox, line: &str) -> Child {
    user.shell(line).stdout(Stdio::piped()).spawn().unwrap()
}

fn send(child: &Child, signal: Signal) {
    kill_process(Pid::from_child(child), signal).unwrap();
}

/// Waits until the program sleeps in the kernel, which one that spins never does.
#[cfg(target_os = "linux")]
fn wait_for_sleep(child: &Child) {
    let status = || fs::read_to_string(format!("/proc/{}/stat", child.id())).unwrap();
    let sleeps = (0..6000).any(|_| {
        thread::sleep(Duration::from_millis(10));
        status().contains("(program) S")
    });
    assert!(sleeps, "the program never waited");
}

/// Waits until the program has computed for a while, and so is past its printing.
#[cfg(target_os = "linux")]
fn wait_for_endless_loop(child: &Child) {
    let ticks = || {
        let status = fs::read_to_string(format!("/proc/{}/stat", child.id())).unwrap();
        status.split(' ').nth(13).unwrap().parse::<u32>().unwrap()
    };
    while ticks() < 15 {
        thread::sleep(Duration::from_millis(10));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_loses_none_of_a_flood() {
    let user = built("a.beize", &format!("{FLOOD}while (true) {{}}"));
    for (prefix, signals) in [
        ("", &[Signal::TERM][..]),
        ("", &[Signal::USR1]),
        ("trap '' HUP;", &[Signal::HUP, Signal::TERM]),
    ] {
        let child = start(&user, &format!("{prefix} exec ./program"));
        wait_for_endless_loop(&child);
        signals.iter().for_each(|&signal| send(&child, signal));
        let ended = child.wait_with_output().unwrap();
        assert_eq!(ended.status.signal(), signals.last().map(|signal| signal.as_raw()));
        assert!(ended.stdout == numbers(LINES).as_bytes(), "{} bytes came", ended.stdout.len());
    }
}

#[test]
fn ordinary_output_is_not_held_back() {
    let user = built("a.g", "run {\n Print(`busy`)\n while true {}\n}");
    let mut child = start(&user, "exec ./program");
    let mut seen = [0; 4];
    child.stdout.take().unwrap().read_exact(&mut seen).unwrap();
    send(&child, Signal::KILL);
    child.wait().unwrap();
    assert_eq!(&seen, b"busy");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_pipe_is_waited_for_but_cannot_put_off_a_signal_for_ever() {
    let user = built("a.beize", "for (i := 0; true; i++) print i;");
    let (ours, theirs) = UnixStream::pair().unwrap();
    theirs.set_nonblocking(true).unwrap();
    let mut child = user.command("./program").stdout(OwnedFd::from(theirs)).spawn().unwrap();
    wait_for_sleep(&child);
    send(&child, Signal::TERM);
    // Nothing is lost or repeated around a signal that comes in mid-write.
    for (number, line) in BufReader::new(ours).lines().enumerate() {
        assert_eq!(line.unwrap(), number.to_string());
    }
    assert_eq!(child.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));

    let mut unread = start(&user, "exec ./program");
    wait_for_sleep(&unread);
    send(&unread, Signal::TERM);
    assert_eq!(unread.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));
}

#[cfg(target_os = "linux")]
#[test]
fn exhausted_memory_is_reported_after_the_output() {
    let script = format!("{FLOOD}text := 'x';\nwhile (true) text = text + text;");
    let outcome = built("a.beize", &script).shell("ulimit -v 200000; exec ./program 2>&1").run();
    let rest = outcome.stdout.strip_prefix(&numbers(LINES)).expect("all the output comes first");
    assert!(rest.contains("memory"), "{rest}");
}

#[cfg(target_os = "linux")]
#[test]
fn stacks_leave_room_under_a_limit_on_address_space() {
    let generators = "fn one() { yield 1 }\nvar all = []\n\
        for (i in 0..<300) { let g = one(); trap g.next(); all.push(g) }\n\
        for (i in 0..<2000000) { all.push(i) }\nprint(len(all))";
    let threads = "run {\n for i in 1..50 { go { sleep(300) } }\n Println(`done`)\n}";
    for (name, script, output) in [("a.hkm", generators, "2000300\n"), ("a.g", threads, "done\n")] {
        let user = built(name, script);
        for limit in ["-v 530000", "-v 16000000", "-d 530000"] {
            user.shell(&format!("ulimit {limit}; ./program")).run().printed(output);
        }
    }
}
