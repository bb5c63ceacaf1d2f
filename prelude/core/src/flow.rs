//! What `try`, `catch` and `finally` become.

use std::cell::Cell;

use crate::Result;

thread_local! {
    /// Whether an [`attempt`] is running, in which case a new error is unlikely to be reported.
    pub(crate) static CATCHING: Cell<bool> = const { Cell::new(false) };
}

/// How the body of a `try` ended, when a jump may leave it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow<T = ()> {
    /// It ran to its end.
    Next,
    /// It returned from the function.
    Return(T),
    /// It left the innermost loop.
    Break,
    /// It started the next round of the innermost loop.
    Continue,
    /// It left the loop or block with this label.
    BreakTo(&'static str),
    /// It started the next round of the loop with this label.
    ContinueTo(&'static str),
}

/// Runs code whose errors are going to be caught, which makes them cheaper.
#[inline(always)]
pub fn attempt<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    let outer = CATCHING.replace(true);
    let outcome = body();
    CATCHING.set(outer);
    outcome
}

/// Runs code that a `finally` follows.
#[inline(always)]
pub fn guarded<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    body()
}

/// The result of [`keep_frame`].
pub struct FrameGuard(());

impl Drop for FrameGuard {
    #[inline(always)]
    fn drop(&mut self) {
        std::hint::black_box(());
    }
}

/// Keeps the optimiser from turning runaway recursion into an endless loop, while the guard lives.
#[inline(always)]
pub fn keep_frame() -> FrameGuard {
    FrameGuard(())
}
