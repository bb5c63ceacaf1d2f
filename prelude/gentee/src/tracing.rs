//! The call stack as scripts see it.
//!
//! Keeping it costs time on every call, so only a script that uses `Trace` or `ErrTrace` does: its
//! calls go through [`traced`].

use std::cell::RefCell;

use easy_ext::ext;
use rustward_prelude::{Gc, List, Result, Slot, Str, trace};

use crate::error::Thrown;
use crate::{Failure, Item, record};

thread_local! {
    static CALLS: RefCell<Vec<Gc<TraceEntry>>> = const { RefCell::new(Vec::new()) };
}

/// Makes a call from `entry` to `function`, noting it on the stack while it lasts.
pub fn traced<T>(
    path: &str,
    entry: &str,
    function: &str,
    line: i64,
    position: i64,
    mut call: impl FnMut() -> Result<T>,
) -> Result<T> {
    let [path, entry, function] = [path, entry, function].map(|text| Slot::new(Str::from(text)));
    let (line, position) = (Slot::new(line), Slot::new(position));
    let noted = Gc::new(TraceEntry { path, entry, function, line, position });
    CALLS.with_borrow_mut(|calls| calls.push(noted));
    let outcome = call();
    if let Some(thrown) = outcome.as_ref().err().and_then(Thrown::of) {
        thrown.calls.get_or_init(current_trace);
    }
    CALLS.with_borrow_mut(Vec::pop);
    outcome
}

/// The calls that are under way, outermost first.
#[doc(alias = "Trace")]
pub fn current_trace() -> List<Gc<TraceEntry>> {
    CALLS.with_borrow(|calls| calls.iter().map(Item::copied).collect())
}

/// The calls that were under way when the error arose, outermost first.
#[doc(alias = "ErrTrace")]
pub fn failure_trace(failure: &Failure) -> List<Gc<TraceEntry>> {
    failure.thrown().and_then(|thrown| thrown.calls.get()).map(Item::copied).unwrap_or_default()
}

/// One call on the stack.
#[derive(Default)]
pub struct TraceEntry {
    pub(crate) path: Slot<Str>,
    pub(crate) entry: Slot<Str>,
    pub(crate) function: Slot<Str>,
    pub(crate) line: Slot<i64>,
    pub(crate) position: Slot<i64>,
}

trace!(TraceEntry);
record!(TraceEntry, "trace", path: "Path", entry: "Entry", function: "Func",
    line: "Line", position: "Pos");

/// The fields of `trace`.
#[ext(TraceEntryFields)]
impl Gc<TraceEntry> {
    /// The script file.
    #[doc(alias = "trace.Path")]
    pub fn path(&self) -> Str {
        self.path.get()
    }

    /// Sets `Path`.
    pub fn set_path(&self, value: Str) {
        self.path.set(value);
    }

    /// The function that calls.
    #[doc(alias = "trace.Entry")]
    pub fn entry(&self) -> Str {
        self.entry.get()
    }

    /// Sets `Entry`.
    pub fn set_entry(&self, value: Str) {
        self.entry.set(value);
    }

    /// The function that is called.
    #[doc(alias = "trace.Func")]
    pub fn function(&self) -> Str {
        self.function.get()
    }

    /// Sets `Func`.
    pub fn set_function(&self, value: Str) {
        self.function.set(value);
    }

    /// The line of the call.
    #[doc(alias = "trace.Line")]
    pub fn line(&self) -> i64 {
        self.line.get()
    }

    /// Sets `Line`.
    pub fn set_line(&self, value: i64) {
        self.line.set(value);
    }

    /// The column of the call.
    #[doc(alias = "trace.Pos")]
    pub fn position(&self) -> i64 {
        self.position.get()
    }

    /// Sets `Pos`.
    pub fn set_position(&self, value: i64) {
        self.position.set(value);
    }
}
