//! Writes the script.

use std::fmt::{self, Display, Formatter};

use super::{Block, FUEL, JumpScript, Loop, LoopKind, RUNS, Statement, Switch, Target};

const HELPERS: &str = r#"var seed = 1
var fuel = 0
var trace = ""
fn mark(number) { trace += " " + number }
fn spent() { fuel -= 1; return fuel < 0 }
fn roll(sides) { seed = seed * 48271 % 2147483647; return seed / 7 % sides }
fn toss() { return not spent() and roll(2) == 0 }
fn risk() { if (roll(4) == 0) { throw unlucky }; return toss() }
"#;

/// Whatever a jump can land on checks the fuel, so that no cycle is endless.
const CHECK: &str = "if (spent()) { return }";

struct Braced<'block>(&'block Block);

impl Display for Braced<'_> {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{{")?;
        self.0.iter().try_for_each(|statement| writeln!(formatter, "{statement}"))?;
        write!(formatter, "}}")
    }
}

impl Display for JumpScript {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str(HELPERS)?;
        for (index, body) in self.functions.iter().enumerate() {
            writeln!(formatter, "fn f{index}() {}", Braced(body))?;
            writeln!(
                formatter,
                "for (run in 0..<{RUNS}) {{ fuel = {FUEL}; trace = \"f{index}\"; f{index}(); print(trace) }}"
            )?;
        }
        Ok(())
    }
}

impl Display for Statement {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let label =
            |label: &Option<u32>| label.map(|label| format!(" b{label}")).unwrap_or_default();
        match self {
            Self::Mark(number) => write!(formatter, "mark({number})"),
            Self::Let(number) => write!(formatter, "let v{number} = fuel"),
            Self::Use(number) => write!(formatter, "mark(v{number})"),
            Self::If(then, otherwise) => {
                write!(formatter, "if (toss()) {} else {}", Braced(then), Braced(otherwise))
            }
            Self::Label(number) => write!(formatter, "l{number}: {CHECK}"),
            Self::Goto(target) => write!(formatter, "goto {target}"),
            Self::Break(target) => write!(formatter, "break{}", label(target)),
            Self::Continue(target) => write!(formatter, "continue{}", label(target)),
            Self::Fallthrough => write!(formatter, "fallthrough"),
            Self::Return => write!(formatter, "return"),
            Self::Throw => write!(formatter, "throw unlucky"),
            Self::Try(body, handler) => {
                write!(formatter, "try {} catch {}", Braced(body), Braced(handler))
            }
            Self::Loop(repeat) => repeat.fmt(formatter),
            Self::Switch(switch) => switch.fmt(formatter),
        }
    }
}

impl Display for Target {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Label(number) => write!(formatter, "l{number}"),
            Self::Case(number) => write!(formatter, "case {number}"),
            Self::Default => write!(formatter, "default"),
        }
    }
}

impl Display for Loop {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        let (label, condition) =
            (self.label, if self.catch.is_some() { "risk()" } else { "toss()" });
        match &self.kind {
            LoopKind::While => write!(formatter, "b{label}: while ({condition})"),
            LoopKind::DoWhile(first) => {
                write!(formatter, "b{label}: do {} while ({condition})", Braced(first))
            }
            LoopKind::For => write!(formatter, "b{label}: for (; {condition}; mark({label}))"),
            LoopKind::ForIn => write!(formatter, "b{label}: for (i in int({condition})..<2)"),
        }?;
        write!(formatter, " {}", Braced(&self.body))?;
        self.otherwise.iter().try_for_each(|block| write!(formatter, " else {}", Braced(block)))?;
        self.catch.iter().try_for_each(|block| write!(formatter, " catch {}", Braced(block)))
    }
}

impl Display for Switch {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "b{0}: switch ({0} + roll(5)) {{", self.label)?;
        for (target, body) in &self.cases {
            writeln!(formatter, "{target}: {}", if body.is_empty() { "" } else { CHECK })?;
            body.iter().try_for_each(|statement| writeln!(formatter, "{statement}"))?;
        }
        write!(formatter, "}}")
    }
}
