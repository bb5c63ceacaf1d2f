//! Green threads, which take turns at `sched` and whenever one has to wait.
//!
//! The main thread is no coroutine. While it waits it resumes the others in a circle, and each of
//! them looks whether its own wait is over. When none is, the process sleeps until the next timer.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use crate::call_stack;
use crate::internal::*;

/// The threads that have not finished, in the order of their turns.
static THREADS: Global<List<Gc<Thread>>> = Global::new();

thread_local! {
    static LAST_NUMBER: Cell<u32> = const { Cell::new(0) };
    static RUNNING: Cell<u32> = const { Cell::new(0) };
    /// Whether any of the script's code has run in this round.
    static PROGRESS: Cell<bool> = const { Cell::new(false) };
    /// When each timed wait ends, and in which thread.
    static TIMERS: RefCell<BTreeSet<(Instant, u32)>> = const { RefCell::new(BTreeSet::new()) };
}

pub(crate) struct Thread {
    number: u32,
    coroutine: Coroutine,
    result: Slot<Value>,
    failure: Slot<Option<Error>>,
}

trace!(Thread: coroutine, result, failure);

impl Thread {
    /// A thread that will first run when the current one gives up its turn.
    pub(crate) fn spawn(function: Value, this: Value, arguments: Vec<Value>) -> Gc<Self> {
        let call = (function, this, arguments);
        let coroutine =
            Coroutine::capturing(CoroutineKind::Task, call, |(function, this, arguments), _| {
                PROGRESS.set(true);
                attempt(|| function.call_with(this, arguments))
            });
        LAST_NUMBER.set(LAST_NUMBER.get().wrapping_add(1));
        let number = LAST_NUMBER.get();
        let thread =
            Gc::new(Self { number, coroutine, result: Slot::default(), failure: Slot::default() });
        THREADS.get().push(thread.clone());
        thread
    }

    /// Waits for the thread's result, or throws what it threw.
    pub(crate) fn join(&self) -> Result<Value> {
        wait_until(None, &|| self.has_finished())?;
        self.failure.get().map_or_else(|| Ok(self.result.get()), Err)
    }

    fn has_finished(&self) -> bool {
        self.coroutine.status() == CoroutineStatus::Finished
    }

    fn take_turn(&self) {
        let previous = RUNNING.replace(self.number);
        match call_stack::apart(|| self.coroutine.resume(Value::Null)) {
            Ok(Resumed::Yielded(_)) => {}
            Ok(Resumed::Finished(result)) => self.result.set(result),
            Err(error) => self.failure.set(Some(error)),
        }
        RUNNING.set(previous);
    }
}

/// 0 for the main thread, and then in the order they were made.
pub(crate) fn current_thread() -> u32 {
    RUNNING.get()
}

/// Ends the threads that the script leaves behind, so that their timers do not outlive it.
pub(crate) fn abandon_threads() {
    THREADS.get().items().for_each(|thread| thread.coroutine.abandon());
    TIMERS.take();
}

/// `sched`: lets every other thread take a turn.
pub fn sched() {
    give_way();
    PROGRESS.set(true);
}

fn give_way() {
    // Only the main thread has nothing to suspend.
    if CoroutineKind::Task.is_enclosing()
        && call_stack::kept(|| suspend(CoroutineKind::Task, Value::Null)).is_ok()
    {
        return;
    }
    let threads = THREADS.get();
    PROGRESS.set(false);
    if !threads.is_empty() {
        threads.to_vec().iter().for_each(|thread| thread.take_turn());
        threads.replace_elements(threads.items().filter(|thread| !thread.has_finished()).collect());
    }
}

/// A moment from now, or `None` for one that never comes.
pub(crate) fn deadline_in(milliseconds: f64) -> Option<Instant> {
    Instant::now().checked_add(Duration::try_from_secs_f64(milliseconds / 1000.0).ok()?)
}

/// Lets the other threads run until `is_ready` holds or the deadline comes.
///
/// Timers go off in their order even if several are overdue, so a busy machine changes no output.
pub(crate) fn wait_until(deadline: Option<Instant>, is_ready: &dyn Fn() -> bool) -> Result<()> {
    let timer = deadline.map(|deadline| (deadline, current_thread()));
    let next_timer = || TIMERS.with_borrow(|timers| timers.first().copied());
    let is_due =
        || timer.is_some_and(|timer| next_timer() == Some(timer) && timer.0 <= Instant::now());
    TIMERS.with_borrow_mut(|timers| timers.extend(timer));
    while !is_ready() {
        give_way();
        if is_due() {
            break;
        }
        if current_thread() == 0 && !PROGRESS.get() {
            let (moment, _) = next_timer()
                .ok_or_else(|| SYSTEM_ERROR.raise("every thread is waiting for another"))?;
            output::flush();
            std::thread::sleep(moment.saturating_duration_since(Instant::now()));
        }
    }
    TIMERS.with_borrow_mut(|timers| timer.map(|timer| timers.remove(&timer)));
    PROGRESS.set(true);
    Ok(())
}

/// Does something that may block, while the script's other threads go on.
pub(crate) fn block_on<T: Send + 'static>(job: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    const MILLISECONDS_BETWEEN_LOOKS: f64 = 1.0;
    if THREADS.get().is_empty() {
        return Ok(job());
    }
    let worker = std::thread::Builder::new()
        .spawn(job)
        .map_err(crate::os::failure("pthread_create", &[]))?;
    while !worker.is_finished() {
        wait_until(deadline_in(MILLISECONDS_BETWEEN_LOOKS), &|| worker.is_finished())?;
    }
    worker.join().map_err(|_| SYSTEM_ERROR.raise("a blocking call failed"))
}
