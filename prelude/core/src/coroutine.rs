//! Stackful coroutines, for generators, fibers and tasks.
//!
//! Any function may [`suspend`] the coroutine it was called in, however deep the call. A coroutine
//! that is dropped while suspended is unwound: its values are dropped, and no more of its code runs.

use std::cell::{Cell, RefCell};
use std::mem::{self, ManuallyDrop};
use std::ptr;
use std::rc::Rc;

use corosensei::CoroutineResult;

use crate::flow::CATCHING;
use crate::heap::charge_bytes;
use crate::process::address_space::Purpose;
use crate::process::stack::{self, Stack};
use crate::{Error, Result, Trace, Tracer, Value, collect_cycles};

const MOST_SPARE_STACKS: usize = 64;

/// What a stack weighs with the collector, which has to find abandoned ones before they run out.
const STACK_WEIGHT: isize = 16 << 10;

type Request = (CoroutineKind, Value);
type Yielder = corosensei::Yielder<Value, Request>;
type Machine = corosensei::Coroutine<Value, Request, Result<Value>, Stack>;
type Body = Box<dyn FnOnce(Value) -> Result<Value>>;

thread_local! {
    /// The innermost running coroutine, or null.
    static CURRENT: Cell<*const Yielder> = const { Cell::new(ptr::null()) };
    /// A bit for each kind among the running coroutines.
    static ENCLOSING: Cell<u8> = const { Cell::new(0) };
    static SPARE_STACKS: RefCell<Vec<Stack>> = const { RefCell::new(Vec::new()) };
}

/// Which coroutine a [`suspend`] is for. A task can be suspended from inside a generator it runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CoroutineKind {
    /// A generator or a fiber, resumed by the script.
    Generator = 1,
    /// A task or a green thread, resumed by a scheduler.
    Task = 2,
}

impl CoroutineKind {
    /// Whether the running code is inside a coroutine of this kind.
    #[inline]
    pub fn is_enclosing(self) -> bool {
        ENCLOSING.get() & self as u8 != 0
    }
}

/// Where a coroutine is in its life.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CoroutineStatus {
    /// It has never been resumed.
    Fresh,
    /// It waits in [`suspend`].
    Suspended,
    /// A call to [`Coroutine::resume`] has not returned yet.
    Running,
    /// It has returned, thrown or been abandoned.
    Finished,
}

/// Why [`Coroutine::resume`] returned.
#[derive(Debug, PartialEq)]
pub enum Resumed {
    /// The coroutine passed this to [`suspend`].
    Yielded(Value),
    /// The coroutine returned this.
    Finished(Value),
}

/// Code with a stack of its own, which it gets when it is first resumed.
pub struct Coroutine {
    kind: CoroutineKind,
    /// Borrowed for as long as the coroutine runs.
    state: RefCell<State>,
}

/// The body only borrows its captures, so that the collector sees them even when it is suspended.
#[derive(Default)]
enum State {
    Fresh(Body, Rc<dyn Captures>),
    Started(Started, Rc<dyn Captures>),
    #[default]
    Finished,
}

trait Captures {
    fn trace_captures(&self, tracer: &mut Tracer);
}

impl<C: Trace> Captures for C {
    fn trace_captures(&self, tracer: &mut Tracer) {
        self.trace(tracer);
    }
}

impl Coroutine {
    /// A coroutine whose body gets the value of the first [`resume`](Self::resume).
    pub fn new(kind: CoroutineKind, body: impl FnOnce(Value) -> Result<Value> + 'static) -> Self {
        Self::capturing(kind, (), |(), first| body(first))
    }

    /// As [`new`](Self::new), with captures that the collector sees.
    pub fn capturing<C: Trace>(
        kind: CoroutineKind,
        captures: C,
        body: impl FnOnce(&C, Value) -> Result<Value> + 'static,
    ) -> Self {
        let captures = Rc::new(captures);
        let lent = Rc::clone(&captures);
        Self {
            kind,
            state: RefCell::new(State::Fresh(Box::new(move |first| body(&lent, first)), captures)),
        }
    }

    /// Runs the coroutine until it suspends or ends; `value` is what its `suspend` returns.
    ///
    /// An error from the body ends the coroutine. Resuming a running or finished one is an error.
    pub fn resume(&self, mut value: Value) -> Result<Resumed> {
        let mut state = self
            .state
            .try_borrow_mut()
            .map_err(|_| Error::new("the coroutine is already running"))?;
        if matches!(*state, State::Fresh(..)) {
            let stack = take_stack()?;
            if let State::Fresh(body, captures) = mem::take(&mut *state) {
                *state = State::Started(Started::new(stack, body), captures);
            }
        }
        let State::Started(started, _) = &mut *state else {
            return Err(Error::new("the coroutine has finished"));
        };
        loop {
            match started.enter(self.kind as u8, |machine| machine.resume(value)) {
                CoroutineResult::Yield((kind, yielded)) if kind == self.kind => {
                    return Ok(Resumed::Yielded(yielded));
                }
                CoroutineResult::Yield((kind, yielded)) => value = suspend(kind, yielded)?,
                CoroutineResult::Return(outcome) => {
                    *state = State::Finished;
                    return outcome.map(Resumed::Finished);
                }
            }
        }
    }

    /// Where the coroutine is in its life.
    pub fn status(&self) -> CoroutineStatus {
        match self.state.try_borrow().as_deref() {
            Ok(State::Fresh(..)) => CoroutineStatus::Fresh,
            Ok(State::Started(..)) => CoroutineStatus::Suspended,
            Ok(State::Finished) => CoroutineStatus::Finished,
            Err(_) => CoroutineStatus::Running,
        }
    }

    /// Ends the coroutine as dropping it would, unless it is running.
    pub fn abandon(&self) {
        self.state.clear();
    }
}

/// Suspends the innermost coroutine of this kind, and returns the value that it is resumed with.
pub fn suspend(kind: CoroutineKind, value: Value) -> Result<Value> {
    let (yielder, catching) = (CURRENT.get(), CATCHING.get());
    if yielder.is_null() || !kind.is_enclosing() {
        return Err(Error::new("there is no coroutine to suspend"));
    }
    // SAFETY: `CURRENT` is only set from within a coroutine, to its own yielder, and `enter` puts
    // the outer one back whenever that coroutine stops running.
    let resumed = unsafe { &*yielder }.suspend((kind, value));
    CURRENT.set(yielder);
    CATCHING.set(catching);
    Ok(resumed)
}

/// Hides the running coroutines from `body`, which must not be suspended halfway.
pub(crate) fn outside_coroutines<R>(body: impl FnOnce() -> R) -> R {
    let _outer = Surroundings::leave(0);
    body()
}

/// The thread-local state of the code that resumes a coroutine, put back even by a panic.
struct Surroundings {
    current: *const Yielder,
    enclosing: u8,
    catching: bool,
}

impl Surroundings {
    #[inline]
    fn leave(enclosing: u8) -> Self {
        Self {
            current: CURRENT.replace(ptr::null()),
            enclosing: ENCLOSING.replace(enclosing),
            catching: CATCHING.get(),
        }
    }
}

impl Drop for Surroundings {
    #[inline]
    fn drop(&mut self) {
        CURRENT.set(self.current);
        ENCLOSING.set(self.enclosing);
        CATCHING.set(self.catching);
    }
}

struct Started {
    machine: ManuallyDrop<Machine>,
    lowest_address: usize,
}

impl Started {
    fn new(stack: Stack, body: Body) -> Self {
        let lowest_address = stack.lowest_address();
        let machine = Machine::with_stack(stack, |yielder: &Yielder, first| {
            CURRENT.set(yielder);
            body(first)
        });
        Self { machine: ManuallyDrop::new(machine), lowest_address }
    }

    #[inline]
    fn enter<R>(&mut self, kind: u8, switch: impl FnOnce(&mut Machine) -> R) -> R {
        let _outer = Surroundings::leave(ENCLOSING.get() | kind);
        stack::watching(self.lowest_address, || switch(&mut self.machine))
    }
}

impl Drop for Started {
    fn drop(&mut self) {
        charge_bytes(-STACK_WEIGHT);
        if !self.machine.done() {
            // Without unwinding, all that can be done safely is to leave the stack as it is.
            if cfg!(not(panic = "unwind")) {
                return;
            }
            self.enter(0, Machine::force_unwind);
        }
        // SAFETY: the machine is not used again.
        let stack = unsafe { ManuallyDrop::take(&mut self.machine) }.into_stack();
        // While the thread is ending there is nowhere to keep the stack, and it is unmapped.
        let _ = SPARE_STACKS.try_with(|spare| {
            let mut spare = spare.borrow_mut();
            if spare.len() < MOST_SPARE_STACKS {
                spare.push(stack);
            }
        });
    }
}

fn take_stack() -> Result<Stack> {
    let obtain = || {
        SPARE_STACKS.with_borrow_mut(Vec::pop).map_or_else(|| Stack::new(Purpose::Coroutine), Ok)
    };
    let stack = obtain().or_else(|_| {
        collect_cycles();
        obtain()
    });
    let stack = stack.map_err(|error| {
        Error::new(format!("too many coroutines are suspended at once: {error}"))
    })?;
    charge_bytes(STACK_WEIGHT);
    Ok(stack)
}

impl Trace for State {
    fn trace(&self, tracer: &mut Tracer) {
        if let Self::Fresh(_, captures) | Self::Started(_, captures) = self {
            (**captures).trace_captures(tracer);
        }
    }
}

crate::trace!(Coroutine: state);
