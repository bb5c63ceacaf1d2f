//! What the built-in iterators draw their items from.

use std::cell::Cell;

use super::Sequence;
use crate::internal::*;
use crate::objects::property::get_existing;

static END: Key = Key::new("end");
static VALUE: Key = Key::new("value");
static NEXT: Key = Key::new("next");

/// [`Trace`] in a form that a trait object can have.
pub(crate) trait Parts: 'static {
    fn trace_parts(&self, tracer: &mut Tracer);
    fn clear_parts(&self);
}

impl<S: Trace> Parts for S {
    fn trace_parts(&self, tracer: &mut Tracer) {
        self.trace(tracer);
    }

    fn clear_parts(&self) {
        self.clear();
    }
}

/// The iterator protocol. Its steps come in pairs too, which halves the virtual calls in a chain.
pub(crate) trait Source<T>: Parts {
    /// `end`, and then `value` unless that is true.
    fn peek(&self) -> Result<Option<T>>;

    /// `next()`.
    fn advance(&self) -> Result<()>;

    /// `end`.
    fn at_end(&self) -> Result<bool> {
        Ok(self.peek()?.is_none())
    }

    /// `$close()`.
    fn close(&self) -> Result<()> {
        Ok(())
    }

    fn take(&self) -> Result<Option<T>> {
        let item = self.peek()?;
        if item.is_some() {
            self.advance()?;
        }
        Ok(item)
    }

    fn advance_and_peek(&self) -> Result<Option<T>> {
        self.advance()?;
        self.peek()
    }
}

/// The items of an array, as it is at each step.
pub(super) struct Items<T> {
    list: List<T>,
    index: Cell<usize>,
}

trace!(Items<T>: list);

impl<T> Items<T> {
    pub(super) fn new(list: List<T>) -> Self {
        Self { list, index: Cell::new(0) }
    }
}

impl<T: Data> Source<T> for Items<T> {
    #[inline]
    fn peek(&self) -> Result<Option<T>> {
        Ok(self.list.at(self.index.get()))
    }

    #[inline]
    fn advance(&self) -> Result<()> {
        self.index.set(self.index.get() + usize::from(self.index.get() < self.list.len()));
        Ok(())
    }
}

pub(super) struct Mapped<T, R> {
    pub(super) inner: Sequence<T>,
    pub(super) convert: Closure<(T,), R>,
}

trace!(Mapped<T, R>: inner, convert);

impl<T: Data, R: Data> Mapped<T, R> {
    #[inline]
    fn converted(&self, item: Option<T>) -> Result<Option<R>> {
        item.map(|item| self.convert.call((item,))).transpose()
    }
}

impl<T: Data, R: Data> Source<R> for Mapped<T, R> {
    #[inline]
    fn peek(&self) -> Result<Option<R>> {
        self.converted(self.inner.source().peek()?)
    }

    #[inline]
    fn advance(&self) -> Result<()> {
        self.inner.source().advance()
    }

    fn at_end(&self) -> Result<bool> {
        self.inner.source().at_end()
    }

    fn close(&self) -> Result<()> {
        self.inner.source().close()
    }

    fn advance_and_peek(&self) -> Result<Option<R>> {
        self.converted(self.inner.source().advance_and_peek()?)
    }
}

/// Keeps the inner iterator at an item that passes the test, or at its end.
pub(super) struct Selected<T> {
    inner: Sequence<T>,
    test: Closure<(T,), bool>,
}

trace!(Selected<T>: inner, test);

impl<T: Data> Selected<T> {
    pub(super) fn new(inner: Sequence<T>, test: Closure<(T,), bool>) -> Result<Self> {
        let selected = Self { inner, test };
        selected.skip_failures(selected.inner.source().peek()?)?;
        Ok(selected)
    }

    #[inline]
    fn skip_failures(&self, mut current: Option<T>) -> Result<()> {
        while let Some(item) = current
            && !self.test.call((item,))?
        {
            current = self.inner.source().advance_and_peek()?;
        }
        Ok(())
    }
}

impl<T: Data> Source<T> for Selected<T> {
    fn peek(&self) -> Result<Option<T>> {
        self.inner.source().peek()
    }

    fn advance(&self) -> Result<()> {
        self.skip_failures(self.inner.source().advance_and_peek()?)
    }

    fn at_end(&self) -> Result<bool> {
        self.inner.source().at_end()
    }

    fn close(&self) -> Result<()> {
        self.inner.source().close()
    }
}

/// An object that is an iterator by its properties.
pub(super) struct Protocol(pub(super) Value);

trace!(Protocol: 0);

impl Source<Value> for Protocol {
    fn peek(&self) -> Result<Option<Value>> {
        if self.at_end()? { Ok(None) } else { get_existing(&self.0, &VALUE).map(Some) }
    }

    fn advance(&self) -> Result<()> {
        self.0.call_method(&NEXT, &[]).map(drop)
    }

    fn at_end(&self) -> Result<bool> {
        Ok(self.0.is_null() || get_existing(&self.0, &END)?.is_truthy())
    }

    fn close(&self) -> Result<()> {
        self.0.close()
    }
}
