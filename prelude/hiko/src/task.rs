//! `async` and `await`.
//!
//! Tasks take turns on the script's thread, in the order in which they became ready. The main
//! script is not a task: when it awaits, it runs them until the one that it wants has finished.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use crate::expect::mismatch;
use crate::generator::coroutine_calling;
use crate::{
    Coroutine, CoroutineKind, Error, Gc, Native, Result, Resumed, Slot, Value, fatal, suspend,
    trace, trap,
};

const DEADLOCK: &str = "deadlock: tasks are waiting for each other";

pub(crate) struct Task {
    coroutine: Coroutine,
    result: Slot<Value>,
    error: Slot<Option<Error>>,
    is_finished: Cell<bool>,
    is_awaited: Cell<bool>,
    waiters: RefCell<Vec<Gc<Task>>>,
}

trace!(Task: coroutine, result, error, waiters);

#[derive(Default)]
struct Scheduler {
    ready: VecDeque<Gc<Task>>,
    unfinished: usize,
    /// The tasks that failed before anything awaited them.
    failed: Vec<Gc<Task>>,
}

thread_local! {
    static SCHEDULER: RefCell<Scheduler> = RefCell::default();
}

/// A task that will run `body`.
pub fn spawn(body: Value) -> Value {
    let task = Gc::new(Task {
        coroutine: coroutine_calling(CoroutineKind::Task, body),
        result: Slot::default(),
        error: Slot::default(),
        is_finished: Cell::new(false),
        is_awaited: Cell::new(false),
        waiters: RefCell::default(),
    });
    SCHEDULER.with_borrow_mut(|scheduler| {
        scheduler.ready.push_back(task.clone());
        scheduler.unfinished += 1;
    });
    Native::from(task).into()
}

/// `await task`, passing its error on.
#[track_caller]
pub fn try_wait(value: &Value) -> Result<Value> {
    let Some(task) = value.as_native::<Task>() else { mismatch("a task", value) };
    task.is_awaited.set(true);
    while !task.is_finished.get() {
        if CoroutineKind::Task.is_enclosing() {
            suspend(CoroutineKind::Task, value.clone())?;
        } else if !run_next() {
            fatal(DEADLOCK);
        }
    }
    task.error.get().map_or_else(|| Ok(task.result.get()), Err)
}

/// `await task`, trapping its error.
#[track_caller]
pub fn wait(task: &Value) -> Value {
    match try_wait(task) {
        Ok(result) => result,
        Err(error) => trap(error),
    }
}

/// Gives the first ready task a turn; false if there is none.
pub(crate) fn run_next() -> bool {
    let Some(task) = SCHEDULER.with_borrow_mut(|scheduler| scheduler.ready.pop_front()) else {
        return false;
    };
    match task.coroutine.resume(Value::Null) {
        Ok(Resumed::Yielded(awaited)) => {
            if let Some(awaited) = awaited.as_native::<Task>() {
                awaited.waiters.borrow_mut().push(task);
            }
            return true;
        }
        Ok(Resumed::Finished(result)) => task.result.set(result),
        Err(error) => task.error.set(Some(error)),
    }
    task.is_finished.set(true);
    SCHEDULER.with_borrow_mut(|scheduler| {
        scheduler.unfinished -= 1;
        scheduler.ready.extend(task.waiters.take());
        if !task.is_awaited.get() && task.error.get().is_some() {
            scheduler.failed.push(task.clone());
        }
    });
    true
}

/// Runs every task to its end, and throws the first error that nothing awaited.
pub(crate) fn finish_all() -> Result {
    while run_next() {}
    let Scheduler { unfinished, failed, .. } = SCHEDULER.take();
    if unfinished > 0 {
        fatal(DEADLOCK);
    }
    failed
        .iter()
        .filter(|task| !task.is_awaited.get())
        .find_map(|task| task.error.get())
        .map_or(Ok(()), Err)
}

pub(crate) fn forget_all() {
    drop(SCHEDULER.take());
}
