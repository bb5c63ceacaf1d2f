//! The way from Rust into a script: its start on each thread, its stack, and its errors.

use std::cell::{Cell, RefCell};
use std::marker::PhantomData;
use std::panic::{self, AssertUnwindSafe};
use std::thread::{self, LocalKey};

use super::{Error, Language, Result, process};
use crate::coroutine::outside_coroutines;
use crate::flow::CATCHING;
use crate::process::address_space::Purpose;
use crate::process::stack::{self, Stack};
use crate::{Global, Object, global, heap, stack_is_low};

thread_local! {
    static SESSION: Session = Session::begin();
    /// Whether the stack has been filled, so that keeping it would keep all its memory.
    static OVERFLOWED: Cell<bool> = const { Cell::new(false) };
}

/// What the libraries on one thread keep between calls.
struct Session {
    stack: Cell<Option<Stack>>,
    /// The scripts whose top level failed, by address.
    failures: RefCell<Vec<(usize, Error)>>,
}

impl Session {
    fn begin() -> Self {
        // Thread-locals end in the reverse order of their first use, and `drop` needs those of
        // globals and of objects.
        static FIRST_USE: Global<bool> = Global::new();
        FIRST_USE.set(true);
        drop(Object::new());
        // Every error reaches the caller as a value, so none needs a backtrace.
        CATCHING.set(true);
        Self { stack: Cell::new(None), failures: RefCell::default() }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        // A panic here would abort the process, and there is nobody left to tell.
        let _ = panic::catch_unwind(|| {
            global::reset_globals();
            heap::release_heap();
        });
    }
}

/// A library's script on one thread. Generated code keeps it in a `thread_local!`.
pub struct ScriptOf<L> {
    top_level: fn() -> crate::Result,
    has_started: Cell<bool>,
    language: PhantomData<L>,
}

impl<L: Language> ScriptOf<L> {
    /// A script whose top level has yet to run.
    pub const fn new(top_level: fn() -> crate::Result) -> Self {
        Self { top_level, has_started: Cell::new(false), language: PhantomData }
    }

    /// Runs code of the script on a deep stack, after its top level.
    #[inline]
    pub fn call<T>(
        script: &'static LocalKey<Self>,
        body: impl FnOnce() -> crate::Result<T>,
    ) -> Result<T> {
        Self::start(script)?;
        enter::<L, T>(body)
    }

    /// As [`call`](Self::call), on the caller's stack, for code that cannot recurse.
    #[inline(always)]
    pub fn call_directly<T>(
        script: &'static LocalKey<Self>,
        body: impl FnOnce() -> crate::Result<T>,
    ) -> Result<T> {
        if !script.with(|script| script.has_started.get()) {
            return Self::call_first(script, body);
        }
        conclude(panic::catch_unwind(AssertUnwindSafe(|| body().map_err(Error::leaving::<L>))))
    }

    /// Apart, so that the usual way saves no registers.
    #[cold]
    #[inline(never)]
    fn call_first<T>(
        script: &'static LocalKey<Self>,
        body: impl FnOnce() -> crate::Result<T>,
    ) -> Result<T> {
        Self::call(script, body)
    }

    #[inline]
    fn start(script: &'static LocalKey<Self>) -> Result {
        script.with(|script| if script.has_started.get() { Ok(()) } else { script.run_top_level() })
    }

    /// A top level that fails does not run again: every later call gives its error.
    #[cold]
    fn run_top_level(&self) -> Result {
        process::become_library();
        let address = std::ptr::from_ref(self).addr();
        let earlier = with_session(|session| {
            let failures = session.failures.borrow();
            failures.iter().find(|(own, _)| *own == address).map(|(_, error)| error.clone())
        });
        earlier?.map_or(Ok(()), Err)?;
        // The top level may call its host, and the host the library.
        self.has_started.set(true);
        enter::<L, ()>(self.top_level).or_else(|error| {
            self.has_started.set(false);
            with_session(|session| session.failures.borrow_mut().push((address, error.clone())))?;
            Err(error)
        })
    }
}

/// Throws if the stack is nearly full. A library's functions that may recurse begin with it.
#[inline]
pub fn check_depth() -> crate::Result {
    if stack_is_low() { Err(too_deep()) } else { Ok(()) }
}

#[cold]
fn too_deep() -> crate::Error {
    OVERFLOWED.set(true);
    crate::Error::new("recursion is too deep: the call stack overflowed")
}

/// Runs code of a script for Rust, on a script's stack.
#[inline]
pub(super) fn enter<L: Language, T>(body: impl FnOnce() -> crate::Result<T>) -> Result<T> {
    let (mut body, mut outcome) = (Some(body), None);
    on_script_stack(&mut |is_outermost| {
        outcome = body.take().map(|body| {
            panic::catch_unwind(AssertUnwindSafe(|| {
                let result = body().map_err(Error::leaving::<L>);
                if is_outermost {
                    L::finish_call();
                }
                result
            }))
        });
    })?;
    conclude(outcome.expect("the body has run"))
}

#[inline(always)]
fn conclude<T>(outcome: thread::Result<Result<T>>) -> Result<T> {
    outcome.unwrap_or_else(|payload| Err(Error::new(process::message_of(payload))))
}

/// `body` must not unwind. It is told whether no other code of a script is running.
fn on_script_stack(body: &mut dyn FnMut(bool)) -> Result {
    if let Some(active) = stack::active() {
        // A trap inside a coroutine skips the code that notes the switch back.
        stack::watching(active, || outside_coroutines(|| body(false)));
        return Ok(());
    }
    with_session(|session| {
        let stack = session.stack.take().map_or_else(|| Stack::new(Purpose::Library), Ok);
        let mut stack =
            stack.map_err(|error| Error::new(format_args!("cannot make a stack: {error}")))?;
        stack::watching(stack.lowest_address(), || corosensei::on_stack(&mut stack, || body(true)));
        session.stack.set((!OVERFLOWED.take()).then_some(stack));
        Ok(())
    })?
}

#[inline]
fn with_session<T>(action: impl FnOnce(&Session) -> T) -> Result<T> {
    SESSION.try_with(action).map_err(|_| Error::new("the script has ended with its thread"))
}
