//! Statically typed function values.

use std::fmt;

use crate::function::undefined_function;
use crate::{Gc, Result, Trace, Tracer};

/// A function from the tuple `A` to `R`. It compares by identity.
pub struct Closure<A, R>(Gc<Contents<A, R>>);

struct Contents<A, R>(Box<dyn Code<A, R>>);

trait Code<A, R> {
    fn call(&self, arguments: A) -> Result<R>;
    fn trace_captures(&self, _tracer: &mut Tracer) {}

    fn as_plain(&self) -> Option<PlainFunction<A, R>> {
        None
    }
}

/// The code of a closure that captures nothing. Unlike a [`Closure`], it can go to another thread.
pub type PlainFunction<A, R> = fn(A) -> Result<R>;

impl<A, R> Code<A, R> for PlainFunction<A, R> {
    fn call(&self, arguments: A) -> Result<R> {
        self(arguments)
    }

    fn as_plain(&self) -> Option<PlainFunction<A, R>> {
        Some(*self)
    }
}

impl<A, R, C: Trace, F: Fn(&C, A) -> Result<R>> Code<A, R> for (C, F) {
    fn call(&self, arguments: A) -> Result<R> {
        (self.1)(&self.0, arguments)
    }

    fn trace_captures(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

impl<A: 'static, R: 'static> Closure<A, R> {
    /// A closure that captures nothing at all.
    pub fn plain(code: PlainFunction<A, R>) -> Self {
        Self(Gc::new(Contents(Box::new(code))))
    }

    /// The code, if the closure was made by [`plain`](Self::plain).
    pub fn as_plain(&self) -> Option<PlainFunction<A, R>> {
        self.0.0.as_plain()
    }

    /// A closure that captures nothing which could lead back to it.
    #[inline]
    pub fn new(code: impl Fn(A) -> Result<R> + 'static) -> Self {
        Self::capturing((), move |(), arguments| code(arguments))
    }

    /// A closure with captures that the collector sees, and that are lent to `code` on each call.
    #[inline]
    pub fn capturing<C: Trace>(captures: C, code: impl Fn(&C, A) -> Result<R> + 'static) -> Self {
        Self(Gc::new(Contents(Box::new((captures, code)))))
    }

    /// Calls the closure.
    #[inline(always)]
    pub fn call(&self, arguments: A) -> Result<R> {
        self.0.0.call(arguments)
    }
}

impl<A: 'static, R: 'static> Default for Closure<A, R> {
    /// A closure that throws when it is called.
    fn default() -> Self {
        Self::plain(|_| Err(undefined_function()))
    }
}

impl<A, R> Clone for Closure<A, R> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<A, R> PartialEq for Closure<A, R> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<A, R> fmt::Debug for Closure<A, R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Closure")
    }
}

impl<A: 'static, R: 'static> Trace for Contents<A, R> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace_captures(tracer);
    }
}

impl<A: 'static, R: 'static> Trace for Closure<A, R> {
    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}
