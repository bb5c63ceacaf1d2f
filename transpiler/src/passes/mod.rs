//! The passes between lowering and emitting.
//!
//! They first give the tree the shape of ordinary Rust, then infer types and choose a candidate for
//! each operation, and last work out what the borrow checker and the lints will want to know.

mod assigning_branches;
pub(crate) mod guest;
mod idiom;
mod ownership;
pub(crate) mod shape;
mod types;

use idiom::{callbacks, constants, loops, split, tidy};
use ownership::{captures, liveness, recursion, throws};
use shape::{flatten, globals, goto, items, prune, sink};
use types::{inference, narrow, records, resolve};

use crate::facts::survey;
use crate::ir::{Block, Program};

/// When a pass that runs more than once is running.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Untyped,
    /// Operations are resolved, so no new one may be made.
    Typed,
}

/// Prepares a lowered program for the emitter. Without `infer`, only declared types are used.
pub(crate) fn analyse(program: &mut Program, infer: bool) {
    goto::structure(program);
    each_body(program, flatten::untyped);
    each_body(program, prune::untyped);
    sink::run(program);
    items::run(program);
    globals::run(program);
    prune::make_returns_explicit(program);
    liveness::initialise_hoisted(program);
    if infer {
        narrow::run(program);
    }

    let solution = inference::solve(program, infer);
    resolve::run(program, &solution);
    records::run(program);

    each_body(program, flatten::typed);
    each_body(program, prune::typed);
    callbacks::run(program);
    tidy::run(program);
    constants::run(program);
    split::run(program);
    captures::run(program);
    loops::run(program);
    each_body(program, prune::typed);
    guest::run(program);
    throws::run(program);
    recursion::run(program);
    liveness::run(program);
}

fn each_body(program: &mut Program, pass: fn(&mut Program, &mut Block)) {
    for function in survey::defined_functions(program) {
        program.rewrite(function, pass);
    }
}
