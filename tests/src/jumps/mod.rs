//! Random Hiko functions that are all jumps, and what they must print.
//!
//! Each condition is a toss of a seeded coin, and each toss burns fuel, so every function ends.

mod evaluate;
mod generate;
mod print;

/// A script of functions, each of which is run several times and prints the marks that it passes.
pub struct JumpScript {
    functions: Vec<Block>,
}

/// How often each function is run, with the coin going on from where it was.
const RUNS: usize = 8;

/// How many tosses a run may make. After that the coin says no, and each label returns.
const FUEL: i64 = 40;

type Block = Vec<Statement>;

/// Labels, marks, variables and cases are numbered from one counter.
enum Statement {
    Mark(u32),
    /// Declares a variable that holds the fuel left, which `Use` adds to the trace.
    Let(u32),
    Use(u32),
    If(Block, Block),
    Label(u32),
    Goto(Target),
    Break(Option<u32>),
    Continue(Option<u32>),
    Fallthrough,
    Return,
    Throw,
    Try(Block, Block),
    Loop(Loop),
    Switch(Switch),
}

#[derive(Clone, Copy, PartialEq)]
enum Target {
    Label(u32),
    Case(u32),
    Default,
}

struct Loop {
    label: u32,
    kind: LoopKind,
    body: Block,
    otherwise: Option<Block>,
    /// With a catch clause, the condition may throw.
    catch: Option<Block>,
}

enum LoopKind {
    While,
    DoWhile(Block),
    /// Three parts, of which the last leaves a mark.
    For,
    /// Over a range of two.
    ForIn,
}

/// It switches on its label's number plus up to four; the cases have the numbers after the label's.
struct Switch {
    label: u32,
    cases: Vec<(Target, Block)>,
}
