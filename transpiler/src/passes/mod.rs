//! The passes between lowering and emitting.
//!
//! They first give the tree the shape of ordinary Rust, then infer types and choose a candidate for
//! each operation, then say the result in Rust's idiom, and last work out what the borrow checker
//! and the lints will want to know.

mod assigning_branches;
pub(crate) mod guest;
mod idiom;
mod ownership;
mod shape;
mod types;

use idiom::{callbacks, constants, floats, loops, patterns, split, tidy};
use ownership::{borrowed_functions, captures, liveness, plain, recursion, throws};
use shape::{classes, flatten, globals, goto, items, prune, sink};
use types::inference::Findings;
use types::{class_copies, narrow, records, resolve, specialise};

use crate::facts::survey;
use crate::ir::{self, Block, Program};

/// When a pass that runs more than once is running.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Untyped,
    /// Operations are resolved, so no new one may be made.
    Typed,
}

/// A pass with the name that `emit --after` knows it by.
type Pass = (&'static str, fn(&mut Program));

const SHAPING: [Pass; 7] = [
    ("goto", goto::structure),
    ("flatten", |program| each_body(program, flatten::untyped)),
    ("prune", |program| each_body(program, prune::untyped)),
    ("classes", |program| {
        if classes::run(program) {
            each_body(program, flatten::untyped);
        }
    }),
    ("sink", sink::run),
    ("items", items::run),
    ("globals", |program| {
        globals::run(program);
        prune::make_returns_explicit(program);
        liveness::initialise_hoisted(program);
    }),
];

const TYPING: [&str; 3] = ["narrow", "specialise", "resolve"];

const FINISHING: [Pass; 15] = [
    ("records", records::run),
    ("callbacks", |program| {
        each_body(program, flatten::typed);
        each_body(program, prune::typed);
        callbacks::run(program);
    }),
    ("floats", floats::run),
    ("tidy", tidy::run),
    ("constants", constants::run),
    ("split", split::run),
    ("patterns", patterns::run),
    ("borrowed-functions", borrowed_functions::run),
    ("captures", captures::run),
    ("loops", |program| {
        loops::run(program);
        each_body(program, prune::typed);
    }),
    ("plain", plain::run),
    ("guest", guest::run),
    ("throws", throws::run),
    ("recursion", recursion::run),
    ("liveness", liveness::run),
];

/// The names of the passes, in order.
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    let name = |(name, _): Pass| name;
    SHAPING.map(name).into_iter().chain(TYPING).chain(FINISHING.map(name))
}

/// Is shown the program after each pass. It may see the early ones more than once.
pub(crate) type Observer<'a> = &'a mut dyn FnMut(&'static str, &Program);

/// Prepares a lowered program for the emitter. Without `infer`, only declared types are used.
pub(crate) fn analyse(program: &mut Program, infer: bool, observe: Observer<'_>) {
    let observe: Observer<'_> = &mut |pass, program| {
        if cfg!(debug_assertions) {
            let is_typed = names().skip_while(|&own| own != "resolve").any(|own| own == pass);
            ir::verify(program, is_typed).unwrap_or_else(|fault| panic!("after `{pass}`, {fault}"));
        }
        observe(pass, program);
    };
    let solution = shape_and_infer(program, infer, observe).apply(program);
    resolve::run(program, &solution);
    observe("resolve", program);
    run_all(program, &FINISHING, observe);
}

/// Starts from the hope that no class has to be built at run time, and starts again with those
/// that inference finds to need it.
fn shape_and_infer(program: &mut Program, infer: bool, observe: Observer<'_>) -> Findings {
    for class in program.classes.values_mut().filter(|_| !infer) {
        class.keep_dynamic(class.span, "no types are inferred");
    }
    let mut lowered =
        program.classes.values().any(|class| class.cause.is_none()).then(|| program.clone());
    loop {
        let findings = shape_and_solve(program, infer, observe);
        let Some(lowered) = &mut lowered else { return findings };
        if findings.dynamic_classes.is_empty() {
            return with_class_copies(program, lowered, &findings, observe).unwrap_or(findings);
        }
        for (class, cause) in findings.dynamic_classes {
            lowered.classes[class].cause.get_or_insert(cause);
        }
        program.clone_from(lowered);
    }
}

/// Takes a program with copies of some classes in place of this one, if that has better types.
fn with_class_copies(
    program: &mut Program,
    lowered: &Program,
    findings: &Findings,
    observe: Observer<'_>,
) -> Option<Findings> {
    let split = class_copies::split(lowered, program, findings)?;
    let mut trial = split.clone();
    let tried = shape_and_solve(&mut trial, true, &mut |_, _| {});
    let is_better = tried.dynamic_classes.is_empty()
        && class_copies::vagueness(&trial, &tried) < class_copies::vagueness(program, findings);
    is_better.then(|| {
        *program = split;
        shape_and_solve(program, true, observe)
    })
}

fn shape_and_solve(program: &mut Program, infer: bool, observe: Observer<'_>) -> Findings {
    run_all(program, &SHAPING, observe);
    if infer {
        narrow::run(program);
    }
    observe("narrow", program);
    let findings = specialise::solve(program, infer);
    observe("specialise", program);
    findings
}

fn run_all(program: &mut Program, passes: &[Pass], observe: Observer<'_>) {
    for &(name, pass) in passes {
        pass(program);
        observe(name, program);
    }
}

fn each_body(program: &mut Program, pass: fn(&mut Program, &mut Block)) {
    for function in survey::defined_functions(program) {
        program.rewrite(function, pass);
    }
}
