//! The state that threads share, and the one way to wait for it to change.
//!
//! A thread cannot be stopped from outside. It learns that it was suspended or terminated whenever
//! it waits, and at the checkpoints in its loops.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use rustward_prelude::{Result, output};

use crate::error::Fault;

pub(super) const MAIN_THREAD: i64 = 0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Status {
    Running,
    Suspended,
    Terminated,
}

pub(super) struct State {
    /// The threads that have not ended, apart from the main one.
    pub living: BTreeMap<i64, Status>,
    pub last_id: i64,
    /// Whether some thread is between `Lock` and `Unlock`.
    pub is_locked: bool,
    /// How many calls of `WaitDone` are still expected.
    pub awaited: i64,
}

impl State {
    const fn new() -> Self {
        Self { living: BTreeMap::new(), last_id: MAIN_THREAD, is_locked: false, awaited: 0 }
    }
}

static STATE: Mutex<State> = Mutex::new(State::new());
static CHANGED: Condvar = Condvar::new();
/// Whether any thread is suspended or terminated; until then a checkpoint takes no lock.
static INTERRUPTED: AtomicBool = AtomicBool::new(false);

thread_local! {
    pub(super) static CURRENT: Cell<i64> = const { Cell::new(MAIN_THREAD) };
}

/// Nothing that is kept under a lock here can be left half changed, so poison means nothing.
pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Changes the state, and wakes every thread that waits.
pub(super) fn change<T>(edit: impl FnOnce(&mut State) -> T) -> T {
    let mut state = locked(&STATE);
    let outcome = edit(&mut state);
    let interrupted = state.living.values().any(|status| *status != Status::Running);
    INTERRUPTED.store(interrupted, Ordering::Relaxed);
    CHANGED.notify_all();
    outcome
}

/// Waits until this thread may run and `is_ready` agrees, asking again at each change and at `alarm`.
pub(super) fn wait_until(
    alarm: Option<Instant>,
    mut is_ready: impl FnMut(&mut State) -> bool,
) -> Result {
    let mut state = locked(&STATE);
    loop {
        // Read before asking, so that an alarm which passes meanwhile is not slept through.
        let now = Instant::now();
        match state.living.get(&CURRENT.get()).copied().unwrap_or(Status::Running) {
            Status::Terminated => return Err(Fault::ThreadClosed.uncatchable()),
            Status::Running if is_ready(&mut state) => return Ok(()),
            _ => {}
        }
        output::flush();
        state = match alarm.and_then(|alarm| alarm.checked_duration_since(now)) {
            Some(span) => {
                CHANGED.wait_timeout(state, span).unwrap_or_else(PoisonError::into_inner).0
            }
            None => CHANGED.wait(state).unwrap_or_else(PoisonError::into_inner),
        };
    }
}

/// Where a busy thread lets itself be suspended or terminated.
#[inline]
pub fn checkpoint() -> Result<()> {
    if INTERRUPTED.load(Ordering::Relaxed) { obey() } else { Ok(()) }
}

#[cold]
fn obey() -> Result {
    wait_until(None, |_| true)
}

pub(crate) fn reset_threads() {
    change(|state| *state = State::new());
}

pub(crate) fn stop_threads() {
    change(|state| state.living.values_mut().for_each(|status| *status = Status::Terminated));
}

pub(crate) fn wait_for_threads() {
    drop(CHANGED.wait_while(locked(&STATE), |state| !state.living.is_empty()));
}
