//! What an `async` function gives, where the type of its result is known.

use std::fmt;

use super::unawaited;
use crate::{Closure, Data, Result, Value, Viewable, Viewing, plain_data, trace};

/// Work that runs each time it is awaited.
#[derive(Clone)]
pub struct Pending<T>(Closure<(), T>);

trace!(Pending<T>: 0);
plain_data!(Pending<T>);

impl<T: Data> Pending<T> {
    /// Puts work off until it is awaited.
    pub fn new(work: Closure<(), T>) -> Pending<T> {
        Self(work)
    }

    /// `self.await`
    pub fn wait(&self) -> Result<T> {
        self.0.call(())
    }
}

impl<T: Data> Default for Pending<T> {
    fn default() -> Self {
        Self(Closure::default())
    }
}

impl<T> fmt::Debug for Pending<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Pending")
    }
}

impl<T> Viewable for Pending<T> {
    fn viewed(&self, _: &mut Viewing) -> Value {
        unawaited::value(Value::Null)
    }
}
