//! The calls that are under way. Only a program that uses `OX.stack` reports its calls here.

use std::cell::Cell;

use crate::internal::*;

static INNERMOST: Global<Option<Gc<Entry>>> = Global::new();

pub(crate) struct Entry {
    pub(crate) file: Str,
    pub(crate) function: Str,
    pub(crate) line: Cell<f64>,
    caller: Option<Gc<Entry>>,
}

trace!(Entry: caller);

pub(crate) fn push(file: Str, function: Str) {
    INNERMOST.set(Some(Gc::new(Entry {
        file,
        function,
        line: Cell::new(0.0),
        caller: INNERMOST.get(),
    })));
}

pub(crate) fn pop() {
    INNERMOST.set(INNERMOST.get().and_then(|entry| entry.caller.clone()));
}

/// The entries, innermost first.
pub(crate) fn entries() -> impl Iterator<Item = Gc<Entry>> {
    std::iter::successors(INNERMOST.get(), |entry| entry.caller.clone())
}

/// Does something that may come back with other calls under way, as a switch of coroutines does.
pub(crate) fn kept<T>(work: impl FnOnce() -> T) -> T {
    let innermost = INNERMOST.get();
    let result = work();
    INNERMOST.set(innermost);
    result
}

/// As [`kept`], for another thread, which does not see these calls.
pub(crate) fn apart<T>(work: impl FnOnce() -> T) -> T {
    kept(|| {
        INNERMOST.set(None);
        work()
    })
}
