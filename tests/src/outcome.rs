//! Running a command, and judging what it did.

use std::fmt;
use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

/// Only there so that a hang fails its test. It allows for waiting on every prelude's first build.
const PATIENCE: Duration = Duration::from_secs(900);

/// How many lines of standard error a failure shows.
const SHOWN_LINES: usize = 40;

/// What a command did.
pub struct Outcome {
    /// Its exit status, unless a signal ended it.
    pub status: Option<i32>,
    /// Its standard output.
    pub stdout: String,
    /// Its standard error.
    pub stderr: String,
}

/// Runs a command to its end.
pub trait Run {
    /// Runs it with `input` as its standard input.
    fn feed(&mut self, input: &[u8]) -> Outcome;

    /// Runs it with no input.
    fn run(&mut self) -> Outcome {
        self.feed(&[])
    }
}

impl Run for Command {
    fn feed(&mut self, input: &[u8]) -> Outcome {
        let spawned =
            self.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child = spawned.unwrap_or_else(|error| panic!("cannot start {self:?}: {error}"));
        let mut stdin = child.stdin.take().unwrap();
        let (stdout, stderr) = (child.stdout.take().unwrap(), child.stderr.take().unwrap());
        thread::scope(|scope| {
            // The command is free to leave its input unread.
            scope.spawn(move || stdin.write_all(input).ok());
            let (stdout, stderr) = (scope.spawn(|| text(stdout)), scope.spawn(|| text(stderr)));
            let deadline = Instant::now() + PATIENCE;
            while child.try_wait().unwrap().is_none() {
                if Instant::now() > deadline {
                    child.kill().unwrap();
                }
                thread::sleep(Duration::from_millis(3));
            }
            let status = child.wait().unwrap().code();
            Outcome { status, stdout: stdout.join().unwrap(), stderr: stderr.join().unwrap() }
        })
    }
}

fn text(mut stream: impl Read) -> String {
    let mut bytes = Vec::new();
    stream.read_to_end(&mut bytes).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}

impl Outcome {
    /// Its output if it succeeded, and otherwise how it failed.
    pub fn into_result(self) -> Result<String, String> {
        if self.status == Some(0) { Ok(self.stdout) } else { Err(self.to_string()) }
    }

    /// Its output. It must have succeeded.
    #[track_caller]
    pub fn succeeded(self) -> String {
        assert_eq!(self.status, Some(0), "{self}");
        self.stdout
    }

    /// It must have succeeded, printed exactly `expected`, and kept standard error quiet.
    #[track_caller]
    pub fn printed(self, expected: &str) {
        assert_eq!((self.status, &*self.stdout, &*self.stderr), (Some(0), expected, ""));
    }

    /// It must have ended with `status`, and said each of `phrases` on standard error.
    #[track_caller]
    pub fn failed(self, status: i32, phrases: &[&str]) {
        assert_eq!(self.status, Some(status), "{self}");
        for phrase in phrases {
            assert!(self.stderr.contains(phrase), "no {phrase:?} in {self}");
        }
    }

    /// Names the first line of the output that is not as `expected`.
    pub fn compare_output(&self, expected: &str) -> Result<(), String> {
        let lines = |text| str::split(text, '\n').chain(["<the end>"]);
        let mut pairs = lines(expected).zip(lines(&self.stdout)).zip(1..);
        match pairs.find(|((wanted, got), _)| wanted != got) {
            Some(((wanted, got), line)) => {
                Err(format!("output line {line}: expected {wanted:?}, got {got:?}"))
            }
            None => Ok(()),
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.status {
            Some(status) => write!(formatter, "status {status}")?,
            None => write!(formatter, "death by a signal")?,
        }
        self.stderr.lines().take(SHOWN_LINES).try_for_each(|line| write!(formatter, "\n  {line}"))
    }
}
