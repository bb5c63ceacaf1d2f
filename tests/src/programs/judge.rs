//! Translates, builds and runs scripts with and without inference, and says what is wrong with each.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fmt, fs};

use rustward::Dialect;

use super::batch::{Built, Prelude};
use crate::{Outcome, Run};

/// The limits of each process. They count processor time, so a busy machine changes no verdict.
const LIMITS: &str = "ulimit -t 10; ulimit -v 6000000; ulimit -c 0";

/// The name and the options of the two translations.
const MODES: [(&str, &[&str]); 2] = [("inferred", &[]), ("--no-infer", &["--no-infer"])];

/// What went wrong with a script.
#[derive(Clone, Debug)]
pub struct Fault {
    /// The same for faults that may well have one cause.
    pub kind: String,
    /// What was seen.
    pub details: String,
}

impl Fault {
    /// `said` tells faults apart by its first line, less the names and numbers in it.
    fn new(what: &str, said: &str, details: impl fmt::Display) -> Self {
        let line = said.lines().find(|line| !line.is_empty()).unwrap_or_default();
        let gist: String = line.split('`').step_by(2).collect();
        let kind = format!("{what} {}", gist.replace(char::is_numeric, ""));
        Self { kind: kind.trim_end().to_owned(), details: details.to_string() }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}\n{}", self.kind, self.details.trim_end())
    }
}

/// How a script without a fault ran.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ending {
    /// It reached its end.
    Finished,
    /// An error that nothing caught ended it.
    Threw,
    /// It used up its time or memory either way, so it shows nothing.
    TooCostly,
    /// Upstream's interpreter crashed on it, so only the two translations were compared.
    UpstreamCrashed,
}

pub(super) type Verdict = Result<Ending, Fault>;

pub(super) struct Judge {
    dialect: &'static Dialect,
    rustward: PathBuf,
    prelude: Prelude,
    /// Upstream's interpreter, if the variable with the dialect's name in capitals names one.
    upstream: Option<PathBuf>,
}

impl Judge {
    pub(super) fn new(dialect: &'static Dialect, rustward: &Path, folder: &Path) -> Self {
        let upstream = env::var_os(dialect.name.to_uppercase()).filter(|path| !path.is_empty());
        let prelude = Prelude::build(dialect.name, folder);
        Self { dialect, rustward: rustward.into(), prelude, upstream: upstream.map(PathBuf::from) }
    }

    pub(super) fn judge(&self, scripts: &[String]) -> Vec<Verdict> {
        let folder = tempfile::Builder::new().prefix("rustward-programs-").tempdir().unwrap();
        let translate = |(index, script)| {
            let path = folder.path().join(format!("script_{index}.{}", self.dialect.extensions[0]));
            fs::write(&path, script).unwrap();
            let [inferred, dynamic] = MODES.map(|mode| self.translate(&path, mode));
            Ok((path, [inferred?, dynamic?]))
        };
        let translated: Vec<Result<_, Fault>> = scripts.iter().enumerate().map(translate).collect();
        let units = translated.iter().flatten().flat_map(|(_, both)| both).map(String::as_str);
        let mut built = self.prelude.compile(&units.collect::<Vec<_>>(), folder.path()).into_iter();
        let mut both = || MODES.map(|_| built.next().expect("each unit has a result"));
        translated.into_iter().map(|script| self.compare(&script?.0, both())).collect()
    }

    /// In a process of its own, so that a solver that never ends is a fault like any other.
    fn translate(&self, script: &Path, (mode, options): (&str, &[&str])) -> Result<String, Fault> {
        let mut emit = limited(&self.rustward);
        // Where it finds no rustfmt it does without, which saves most of the time.
        let outcome = emit.arg("emit").args(options).arg(script).env("PATH", "/nowhere").run();
        let first = |phrase| outcome.stderr.lines().find(|line| line.contains(phrase));
        // A shrinker must not trade the fault for a missing declaration, which is only a warning.
        let undeclared = first("` is not declared").or_else(|| first("` is not defined"));
        match (outcome.status, undeclared) {
            (Some(0), None) => Ok(outcome.stdout),
            (Some(0 | 65), _) => {
                let said = first("error").or(undeclared).unwrap_or_default();
                Err(Fault::new("refused:", said, &outcome))
            }
            _ => {
                let said = first("internal error").unwrap_or_default();
                Err(Fault::new(&format!("the translator failed, {mode}:"), said, &outcome))
            }
        }
    }

    fn compare(&self, script: &Path, [inferred, dynamic]: [Built; 2]) -> Verdict {
        let run = |built: Built, (mode, _): (&str, _)| match built {
            Ok((executable, unit)) => Ok(limited(executable).arg(unit).run()),
            Err(said) => Err(Fault::new(&format!("rustc objects, {mode}:"), &said, &said)),
        };
        let (inferred, dynamic) = (run(inferred, MODES[0])?, run(dynamic, MODES[1])?);
        if is_exhausted(&inferred) && is_exhausted(&dynamic) {
            return Ok(Ending::TooCostly);
        }
        for (outcome, (mode, _)) in [&inferred, &dynamic].into_iter().zip(MODES) {
            if has_crashed(outcome) {
                let said = outcome.stderr.split_once("panicked at ").unwrap_or_default().1;
                return Err(Fault::new(&format!("the program crashed, {mode}:"), said, outcome));
            }
        }
        same(&inferred, &dynamic).map_err(|how| Fault::new("differs from --no-infer", "", how))?;
        let ending = if dynamic.status == Some(0) { Ending::Finished } else { Ending::Threw };
        let Some(interpreter) = &self.upstream else { return Ok(ending) };
        let upstream = limited(interpreter).arg(script).run();
        if has_crashed(&upstream) {
            return Ok(Ending::UpstreamCrashed);
        }
        // So that a script which upstream refuses is not shrunk into one that it merely runs otherwise.
        let what = if upstream.stderr.contains(": error: ") {
            "upstream refuses it"
        } else {
            "differs from upstream"
        };
        same(&without_messages(dynamic), &without_messages(upstream))
            .map_err(|how| Fault::new(what, "", how))?;
        Ok(ending)
    }
}

/// The shell stays, to turn a signal into a status above 128.
fn limited(program: impl AsRef<OsStr>) -> Command {
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", &format!("{LIMITS}; \"$@\"; exit $?"), "sh"]).arg(program);
    shell.env_remove("RUST_BACKTRACE").env("NO_COLOR", "1");
    shell
}

fn is_exhausted(outcome: &Outcome) -> bool {
    // SIGKILL and SIGXCPU.
    matches!(outcome.status, Some(137 | 152)) || outcome.stderr.contains("memory allocation of")
}

fn has_crashed(outcome: &Outcome) -> bool {
    matches!(outcome.status, None | Some(129..=192)) || outcome.stderr.contains("panic")
}

fn same(found: &Outcome, expected: &Outcome) -> Result<(), String> {
    let statuses = || format!("expected {expected}\ngot {found}");
    found.compare_output(&expected.stdout).map_err(|line| format!("{line}\n{}", statuses()))?;
    if found.status == expected.status { Ok(()) } else { Err(statuses()) }
}

/// A program prints what it catches as `! Class: message`, and only the class must be upstream's.
fn without_messages(outcome: Outcome) -> Outcome {
    let lines = outcome.stdout.split('\n').map(|line| match line.split_once(':') {
        Some((class, _)) if class.starts_with("! ") => class,
        _ => line,
    });
    Outcome { stdout: lines.collect::<Vec<_>>().join("\n"), ..outcome }
}
