//! The typed and the untyped reference to a value on the collected heap.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::Deref;

use super::handle::Handle;
use super::{Trace, Tracer};

/// A shared reference, like `Rc`, whose cycles are collected. It compares by identity.
#[repr(transparent)]
pub struct Gc<T> {
    handle: Handle,
    target: PhantomData<T>,
}

impl<T: Trace> Gc<T> {
    /// Moves a value to the heap.
    #[inline]
    pub fn new(value: T) -> Self {
        Self { handle: Handle::new(value), target: PhantomData }
    }
}

impl<T> Gc<T> {
    /// A number that no other living value has.
    #[inline]
    pub fn address(this: &Self) -> usize {
        this.handle.address()
    }

    /// Whether there is no other reference to the value.
    #[inline]
    pub fn is_unique(this: &Self) -> bool {
        this.handle.count() == 1
    }
}

impl<T> Deref for Gc<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: a `Gc<T>` is only made from a `T`, or from a handle that was checked to hold one.
        unsafe { self.handle.value() }
    }
}

impl<T> Clone for Gc<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self { handle: self.handle.clone(), target: PhantomData }
    }
}

impl<T: Trace + Default> Default for Gc<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T> PartialEq for Gc<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.handle == other.handle
    }
}

impl<T> Eq for Gc<T> {}

impl<T> Hash for Gc<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.handle.hash(state);
    }
}

impl<T: Trace> fmt::Debug for Gc<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::describing::describe_once(Gc::address(self), formatter, |formatter| {
            T::describe(self, formatter)
        })
    }
}

impl<T: Trace> Trace for Gc<T> {
    crate::describe_by_debug!();

    const TRACED: bool = T::TRACED;

    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(&self.handle);
    }
}

/// A [`Gc`] that a `Value` can hold, and that is therefore dropped by a call and not inline.
///
/// A list gives the type of its elements: unless those could be values, it is dropped inline.
#[repr(transparent)]
pub(crate) struct Payload<T, Element = crate::Value>(
    ManuallyDrop<Gc<T>>,
    PhantomData<fn() -> Element>,
);

impl<T: Trace, Element> Payload<T, Element> {
    #[inline]
    pub(crate) fn new(value: T) -> Self {
        Self(ManuallyDrop::new(Gc::new(value)), PhantomData)
    }
}

impl<T, Element> Deref for Payload<T, Element> {
    type Target = Gc<T>;

    #[inline(always)]
    fn deref(&self) -> &Gc<T> {
        &self.0
    }
}

impl<T, Element> Clone for Payload<T, Element> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<T, Element> Drop for Payload<T, Element> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the reference is not used again.
        let reference = unsafe { ManuallyDrop::take(&mut self.0) };
        if std::mem::needs_drop::<Element>() && size_of::<Element>() == size_of::<crate::Value>() {
            reference.handle.drop_by_call();
        }
    }
}

impl<T, Element> PartialEq for Payload<T, Element> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T, Element> Eq for Payload<T, Element> {}

impl<T, Element> Hash for Payload<T, Element> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T: Trace, Element> fmt::Debug for Payload<T, Element> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        Gc::fmt(self, formatter)
    }
}

/// A [`Gc`] that has forgotten its type: how a dialect's own types travel in a `Value`.
#[repr(transparent)]
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Native(ManuallyDrop<Handle>);

impl Drop for Native {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the handle is not used again.
        unsafe { ManuallyDrop::take(&mut self.0) }.drop_by_call();
    }
}

impl Native {
    /// Moves a value to the heap.
    pub fn new<T: Trace>(value: T) -> Self {
        Self(ManuallyDrop::new(Handle::new(value)))
    }

    /// The value, if it is a `T`.
    #[inline]
    pub fn downcast<T: Trace>(&self) -> Option<&T> {
        // SAFETY: the type has just been checked.
        self.0.holds::<T>().then(|| unsafe { self.0.value() })
    }

    /// A typed reference to the same value, if it is a `T`.
    #[inline]
    pub fn to_gc<T: Trace>(&self) -> Option<Gc<T>> {
        self.0.holds::<T>().then(|| Gc { handle: Handle::clone(&self.0), target: PhantomData })
    }

    /// A number that no other living value has.
    #[inline]
    pub fn address(&self) -> usize {
        self.0.address()
    }
}

impl<T> From<Gc<T>> for Native {
    #[inline]
    fn from(value: Gc<T>) -> Self {
        Self(ManuallyDrop::new(value.handle))
    }
}

impl fmt::Debug for Native {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Native({:#x})", self.address())
    }
}

impl Trace for Native {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(&self.0);
    }
}
