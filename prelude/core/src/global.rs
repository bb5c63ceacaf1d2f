//! Top-level variables that functions use.

use std::any::Any;
use std::cell::{Cell, RefCell, UnsafeCell};
use std::collections::BTreeMap;
use std::mem::MaybeUninit;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::{Data, Piece, Slot, Str};

const NOBODY: usize = usize::MAX;

thread_local! {
    /// A number that no other thread ever has; zero until this one first uses a global.
    static THREAD: Cell<usize> = const { Cell::new(0) };
    static OWNED: RefCell<Vec<&'static dyn Reset>> = const { RefCell::new(Vec::new()) };
    /// By address, this thread's copies of the globals that another thread owns.
    static COPIES: RefCell<BTreeMap<usize, Rc<dyn Any>>> = const { RefCell::new(BTreeMap::new()) };
}

/// A top-level variable, declared as a `static`. It holds `T::default()` until it is set.
///
/// It acts as a thread-local that is reset when a launch ends. The first thread to use it keeps its
/// value in the static itself, which makes it nearly as cheap as a plain variable.
pub struct Global<T> {
    owner: AtomicUsize,
    initial: Option<fn() -> T>,
    /// Initialised exactly while there is an owner.
    slot: UnsafeCell<MaybeUninit<Slot<T>>>,
}

// SAFETY: only the owning thread touches the slot, and it empties the slot before giving it up.
unsafe impl<T> Sync for Global<T> {}

impl<T> Global<T> {
    /// A variable that has not been set.
    #[expect(clippy::new_without_default, reason = "only of use in a static")]
    pub const fn new() -> Self {
        Self::with_initial(None)
    }

    /// A variable whose first value is made when it is first used.
    pub const fn lazy(initial: fn() -> T) -> Self {
        Self::with_initial(Some(initial))
    }

    const fn with_initial(initial: Option<fn() -> T>) -> Self {
        Self {
            owner: AtomicUsize::new(NOBODY),
            initial,
            slot: UnsafeCell::new(MaybeUninit::uninit()),
        }
    }

    /// The reference must not be kept across code that could end the launch.
    #[inline(always)]
    fn owned(&self) -> Option<&Slot<T>> {
        // SAFETY: this thread is the owner, so the slot is initialised and is its alone.
        (self.owner.load(Ordering::Relaxed) == THREAD.get())
            .then(|| unsafe { (*self.slot.get()).assume_init_ref() })
    }
}

impl<T: Data + Default> Global<T> {
    /// A clone of the value.
    #[inline(always)]
    pub fn get(&'static self) -> T {
        match self.owned() {
            Some(slot) => slot.get(),
            None => self.get_unowned(),
        }
    }

    /// Assigns to the variable.
    #[inline(always)]
    pub fn set(&'static self, value: T) {
        self.replace(value);
    }

    /// Assigns to the variable and returns the old value.
    #[inline(always)]
    pub fn replace(&'static self, value: T) -> T {
        match self.owned() {
            Some(slot) => slot.replace(value),
            None => self.replace_unowned(value),
        }
    }

    #[cold]
    fn get_unowned(&'static self) -> T {
        self.claim().map_or_else(|| self.get(), |copy| copy.get())
    }

    #[cold]
    fn replace_unowned(&'static self, value: T) -> T {
        match self.claim() {
            Some(copy) => copy.replace(value),
            None => self.replace(value),
        }
    }

    /// Makes this thread the owner or, if there is one already, returns this thread's copy.
    fn claim(&'static self) -> Option<Rc<Slot<T>>> {
        let address = std::ptr::from_ref(self).addr();
        if let Some(copy) = copy_at(address) {
            return copy.downcast().ok();
        }
        let slot = Slot::new(self.initial.unwrap_or(T::default)());
        if take_ownership(&self.owner, self) {
            // SAFETY: the slot has just become this thread's, and was empty.
            unsafe { (*self.slot.get()).write(slot) };
            return None;
        }
        let copy = Rc::new(slot);
        keep_copy(address, copy.clone());
        Some(copy)
    }
}

impl Global<Str> {
    /// Appends to the text, in place if nothing else refers to it.
    #[inline]
    pub fn append(&'static self, piece: impl Piece) {
        self.set(self.replace(Str::new()) + piece);
    }

    /// Assigns `text + piece`, in place if `text` is what the variable alone still holds.
    #[inline]
    pub fn set_joined(&'static self, text: Str, piece: impl Piece) {
        self.set(Str::new());
        self.set(text + piece);
    }
}

/// A [`Global`] of a type that has no default. The script sets it before anything reads it.
pub struct Late<T> {
    value: Global<Option<T>>,
    initial: Option<fn() -> T>,
}

impl<T: Data> Late<T> {
    /// A variable that has not been set.
    #[expect(clippy::new_without_default, reason = "only of use in a static")]
    pub const fn new() -> Self {
        Self { value: Global::new(), initial: None }
    }

    /// A variable whose first value is made when it is first used.
    pub const fn lazy(initial: fn() -> T) -> Self {
        Self { value: Global::new(), initial: Some(initial) }
    }

    #[cold]
    fn start(&'static self) -> T {
        self.set(self.initial.expect("the top level sets it before any use")());
        self.get()
    }

    /// A clone of the value.
    #[inline(always)]
    pub fn get(&'static self) -> T {
        self.value.get().unwrap_or_else(|| self.start())
    }

    /// Assigns to the variable.
    #[inline(always)]
    pub fn set(&'static self, value: T) {
        self.value.set(Some(value));
    }
}

fn copy_at(address: usize) -> Option<Rc<dyn Any>> {
    COPIES.with_borrow(|copies| copies.get(&address).cloned())
}

fn keep_copy(address: usize, copy: Rc<dyn Any>) {
    COPIES.with_borrow_mut(|copies| copies.insert(address, copy));
}

fn take_ownership(owner: &AtomicUsize, global: &'static dyn Reset) -> bool {
    static THREADS: AtomicUsize = AtomicUsize::new(0);
    if THREAD.get() == 0 {
        THREAD.set(THREADS.fetch_add(1, Ordering::Relaxed) + 1);
    }
    OWNED.with_borrow_mut(|owned| {
        let won = owner
            .compare_exchange(NOBODY, THREAD.get(), Ordering::Acquire, Ordering::Relaxed)
            .is_ok();
        owned.extend(won.then_some(global));
        won
    })
}

trait Reset {
    fn reset(&self);
}

impl<T: Data> Reset for Global<T> {
    fn reset(&self) {
        let Some(slot) = self.owned() else { return };
        slot.assert_not_lent();
        // SAFETY: the slot is initialised, nothing is reading it, and it is given up at once.
        let value = unsafe { (*self.slot.get()).assume_init_read() };
        self.owner.store(NOBODY, Ordering::Release);
        drop(value);
    }
}

/// Makes this thread as if no script had run on it, for a server that runs one for each request.
pub fn start_afresh() {
    reset_globals();
    crate::collect_cycles();
    crate::trim_heap();
}

/// Drops the values of this thread's globals.
pub(crate) fn reset_globals() {
    OWNED.take().into_iter().for_each(Reset::reset);
    drop(COPIES.take());
}

/// Makes a module's top level run once in each launch.
pub struct LoadFlag(Global<bool>);

impl LoadFlag {
    /// A flag for a module that has not been loaded.
    #[expect(clippy::new_without_default, reason = "only of use in a static")]
    pub const fn new() -> Self {
        Self(Global::new())
    }

    /// True the first time only.
    #[inline]
    pub fn enter(&'static self) -> bool {
        !self.0.replace(true)
    }
}
