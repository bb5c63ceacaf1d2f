//! `go` and what controls its threads. Each has its own heap, so they share only the context.

mod schedule;

use std::cell::RefCell;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use rustward_prelude::{Error, Result, exit, plain_data, print_error, spawn_thread, trace};

pub use self::schedule::*;
use crate::error::{Fault, library_error};
use crate::files::Doing;
use crate::script::report;
use crate::{Item, Obj, Parcel, Printable, Shape};

thread_local! {
    static DATA: RefCell<Option<Obj>> = const { RefCell::new(None) };
}

/// The number of a thread. They count from 1; a variable that was never set holds 0.
#[derive(Clone, Copy, Default)]
pub struct Thread(i64);

trace!(Thread);
plain_data!(Thread);

/// Starts a thread.
pub fn go(body: impl FnMut() -> Result<()> + Send + 'static) -> Result<Thread> {
    start(Box::new(body))
}

/// Starts a thread with a deep copy of `argument`.
pub fn go_with<T: Item>(
    argument: &T,
    mut body: impl FnMut(T) -> Result<()> + Send + 'static,
) -> Result<Thread> {
    let parcel = argument.pack();
    start(Box::new(move || body(parcel.open())))
}

fn start(body: Box<dyn FnOnce() -> Result + Send>) -> Result<Thread> {
    let id = change(|state| {
        state.last_id += 1;
        state.living.insert(state.last_id, Status::Running);
        state.last_id
    });
    let end = move || change(|state| state.living.remove(&id));
    let started = spawn_thread(move || {
        CURRENT.set(id);
        match checkpoint().and_then(|()| body()) {
            // A library's process is not the script's to end.
            Err(error) if error.is_catchable() && crate::guest::is_library() => {
                print_error(&crate::error::id_and_text(&error).1, &error);
                forget_thread_data();
            }
            // Only termination cannot be caught, and it ends just this thread.
            Err(error) if error.is_catchable() => end_script(&error),
            _ => forget_thread_data(),
        }
        end();
    });
    started.inspect_err(|_| _ = end()).doing("start", "thread").map(|_| Thread(id))
}

/// An error in any thread ends the whole script, and only the first one is reported.
fn end_script(error: &Error) -> ! {
    static ENDING: Mutex<()> = Mutex::new(());
    let _first = locked(&ENDING);
    stop_threads();
    let report = report(error);
    if let Some(message) = report.message {
        print_error(&message, error);
    }
    exit(report.status.into())
}

impl Thread {
    /// Waits for the thread to end.
    #[doc(alias = "wait")]
    pub fn join(&self) -> Result<()> {
        self.control(|_| {})?;
        wait_until(None, |state| !state.living.contains_key(&self.0))
    }

    /// Makes the thread stop at its next loop round or wait, until it is resumed.
    #[doc(alias = "suspend")]
    pub fn pause(&self) -> Result<()> {
        self.control(|status| *status = Status::Suspended)
    }

    /// Lets a suspended thread go on.
    #[doc(alias = "resume")]
    pub fn unpause(&self) -> Result<()> {
        self.control(|status| *status = Status::Running)
    }

    /// Makes the thread end at its next loop round or wait.
    #[doc(alias = "terminate")]
    pub fn cancel(&self) -> Result<()> {
        self.control(|status| *status = Status::Terminated)
    }

    fn control(self, edit: impl FnOnce(&mut Status)) -> Result {
        if self.0 == MAIN_THREAD {
            return Err(Fault::InvalidThread.error());
        }
        change(|state| {
            state.living.get_mut(&self.0).filter(|status| **status != Status::Terminated).map(edit)
        });
        Ok(())
    }
}

/// Waits so many milliseconds.
#[doc(alias = "sleep")]
pub fn sleep_for(milliseconds: i64) -> Result<()> {
    let alarm = Instant::now().checked_add(Duration::from_millis(milliseconds.max(0) as u64));
    wait_until(alarm, |_| alarm.is_some_and(|alarm| Instant::now() >= alarm))
}

/// Takes the script's one lock, waiting while it is held.
#[doc(alias = "Lock")]
pub fn lock() -> Result<()> {
    wait_until(None, |state| !std::mem::replace(&mut state.is_locked, true))
}

/// Releases the lock, whichever thread took it.
#[doc(alias = "Unlock")]
pub fn unlock() {
    change(|state| state.is_locked = false);
}

fn in_main_thread(function: &str) -> Result {
    if CURRENT.get() == MAIN_THREAD {
        return Ok(());
    }
    Err(library_error(format_args!("{function} must be called in the main thread")))
}

/// Says how many calls of `WaitDone` the next `WaitAll` waits for.
#[doc(alias = "WaitGroup")]
pub fn wait_group(count: i64) -> Result<()> {
    in_main_thread("WaitGroup")?;
    if count < 0 {
        return Err(Fault::InvalidParameter.error());
    }
    change(|state| state.awaited = count);
    Ok(())
}

/// Counts one thread of the group as done.
#[doc(alias = "WaitDone")]
pub fn wait_done() -> Result<()> {
    if CURRENT.get() == MAIN_THREAD {
        return Err(library_error("WaitDone cannot be called in the main thread"));
    }
    change(|state| state.awaited -= 1);
    Ok(())
}

/// Waits until the whole group is done.
#[doc(alias = "WaitAll")]
pub fn wait_all() -> Result<()> {
    in_main_thread("WaitAll")?;
    wait_until(None, |state| state.awaited <= 0)
}

/// Keeps an object for the current thread.
#[doc(alias = "SetThreadData")]
pub fn set_thread_data(object: &Obj) {
    DATA.set(Some(object.clone()));
}

/// The object that the current thread keeps.
#[doc(alias = "ThreadData")]
pub fn thread_data() -> Result<Obj> {
    DATA.with_borrow(Clone::clone).ok_or_else(|| library_error("thread data equals nil"))
}

/// The object must go before the thread's heap does.
pub(crate) fn forget_thread_data() {
    DATA.take();
}

impl Printable for Thread {
    fn print_to(&self, output: &mut Vec<u8>) {
        self.0.print_to(output);
    }

    fn shape(&self) -> Shape<'_> {
        Shape::Int(self.0)
    }
}

impl Item for Thread {
    fn initial() -> Self {
        Self::default()
    }

    fn pack(&self) -> Parcel<Self> {
        Parcel::of(*self)
    }
}
