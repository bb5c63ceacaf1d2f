//! Makes runaway recursion an error of one request, where an overflow would end the server.

use std::cell::Cell;
use std::ptr;

use super::settings::Settings;
use crate::errors::failure;
use crate::{Error, Frame, Global, Result, Value, attempt, stack_is_low};

/// A request that stays within so many bytes of stack needs no further thought.
const SHALLOW: usize = 1 << 18;

thread_local! {
    /// Where the stack was when the request began, or zero outside one.
    static START: Cell<usize> = const { Cell::new(0) };
    static HAS_BEEN_DEEP: Cell<bool> = const { Cell::new(false) };
    static PLACE: Cell<Option<Frame>> = const { Cell::new(None) };
}

/// What the latest overflow threw; `PLACE` says where.
static THROWN: Global<Value> = Global::new();

/// Throws if the request has used up its stack. Any function that may recurse starts with it.
#[inline]
#[track_caller]
pub fn check_depth() -> Result {
    let used = START.get().saturating_sub(position());
    if used < SHALLOW { Ok(()) } else { check_limit(used) }
}

#[cold]
#[track_caller]
fn check_limit(used: usize) -> Result {
    HAS_BEEN_DEEP.set(true);
    if used < Settings::get().stack_limit && !stack_is_low() {
        return Ok(());
    }
    PLACE.set(Frame::caller());
    // Made as if it were to be caught, since a backtrace from here would take minutes to print.
    attempt(|| {
        let error = failure("RangeError", "recursion is too deep");
        THROWN.set(error.value().clone());
        Err(error)
    })
}

#[inline(always)]
fn position() -> usize {
    let marker = 0_u8;
    ptr::from_ref(&marker).addr()
}

pub(super) fn begin() {
    START.set(position());
}

/// Whether this thread's stack has grown large.
pub(super) fn has_been_deep() -> bool {
    HAS_BEEN_DEEP.get()
}

/// The function that recursed, if that is what this error is about.
pub(super) fn place_of_overflow(error: &Error) -> Option<Frame> {
    PLACE.take().filter(|_| THROWN.get().same(error.value()))
}
