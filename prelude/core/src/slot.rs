//! Mutable fields and captured variables.

use std::cell::{Cell, UnsafeCell};
use std::fmt;

use crate::{Data, Gc, Piece, Str, Trace, Tracer};

thread_local! {
    /// How many slots are lent to another crate's `clone` or `trace`.
    static LENT: Cell<usize> = const { Cell::new(0) };
}

/// A mutable field: a `Cell` whose `get` clones.
#[derive(Default)]
pub struct Slot<T>(UnsafeCell<T>);

impl<T> Slot<T> {
    /// A slot that holds `value`.
    #[inline]
    pub const fn new(value: T) -> Self {
        Self(UnsafeCell::new(value))
    }
}

impl<T: Data> Slot<T> {
    /// A clone of the contents.
    #[inline(always)]
    pub fn get(&self) -> T {
        self.lend(T::clone)
    }

    /// Replaces the contents.
    #[inline(always)]
    pub fn set(&self, value: T) {
        self.replace(value);
    }

    /// Replaces the contents and returns the old ones.
    #[inline(always)]
    pub fn replace(&self, value: T) -> T {
        self.assert_not_lent();
        // SAFETY: only `lend` makes a reference to the contents, and it is not running: an inert
        // type never calls back, and the others were just checked.
        unsafe { self.0.get().replace(value) }
    }

    #[inline(always)]
    pub(crate) fn assert_not_lent(&self) {
        assert!(T::INERT.is_some() || LENT.get() == 0, "a `clone` or a `trace` changed a slot");
    }

    /// `reader` must be the type's `clone` or `trace`.
    #[inline(always)]
    fn lend<R>(&self, reader: impl FnOnce(&T) -> R) -> R {
        if T::INERT.is_none() {
            LENT.set(LENT.get() + 1);
        }
        // SAFETY: `replace`, the only writer, cannot get through until `reader` returns.
        let result = reader(unsafe { &*self.0.get() });
        if T::INERT.is_none() {
            LENT.set(LENT.get() - 1);
        }
        result
    }
}

impl Slot<Str> {
    /// Appends to the text, in place if nothing else refers to it.
    #[inline]
    pub fn append(&self, piece: impl Piece) {
        self.set(self.replace(Str::new()) + piece);
    }

    /// Assigns `text + piece`, in place if `text` is what the slot alone still holds.
    #[inline]
    pub fn set_joined(&self, text: Str, piece: impl Piece) {
        self.set(Str::new());
        self.set(text + piece);
    }
}

impl<T: Data> Clone for Slot<T> {
    fn clone(&self) -> Self {
        Self::new(self.get())
    }
}

impl<T: Data + fmt::Debug> fmt::Debug for Slot<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(formatter)
    }
}

impl<T> From<T> for Slot<T> {
    #[inline]
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: Data> Trace for Slot<T> {
    const TRACED: bool = T::TRACED;

    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.lend(|contents| contents.trace(tracer));
    }

    fn clear(&self) {
        if let Some(vacant) = T::vacant() {
            self.set(vacant);
        }
    }
}

/// A variable that a closure captures and that is assigned again. Clones are the same variable.
#[derive(Clone)]
pub struct Shared<T>(Gc<Slot<T>>);

impl<T: Data> Shared<T> {
    /// A new variable that holds `value`.
    #[inline]
    pub fn new(value: T) -> Self {
        Self(Gc::new(Slot::new(value)))
    }

    /// A clone of the value.
    #[inline(always)]
    pub fn get(&self) -> T {
        self.0.get()
    }

    /// Assigns to the variable.
    #[inline(always)]
    pub fn set(&self, value: T) {
        self.0.set(value);
    }

    /// Assigns to the variable and returns the old value.
    #[inline]
    pub fn replace(&self, value: T) -> T {
        self.0.replace(value)
    }
}

impl Shared<Str> {
    /// Appends to the text, in place if nothing else refers to it.
    #[inline]
    pub fn append(&self, piece: impl Piece) {
        self.0.append(piece);
    }

    /// Assigns `text + piece`, in place if `text` is what the variable alone still holds.
    #[inline]
    pub fn set_joined(&self, text: Str, piece: impl Piece) {
        self.0.set_joined(text, piece);
    }
}

impl<T: Data + Default> Default for Shared<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: Data> Trace for Shared<T> {
    const TRACED: bool = T::TRACED;

    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}
