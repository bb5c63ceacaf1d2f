//! Iterators. One in OX has an `end`, a `value` that can be read any number of times, and a `next()`.

mod cursor;
mod sources;

use std::borrow::Cow;

pub use cursor::*;
pub(crate) use sources::Source;
use sources::{Items, Mapped, Protocol, Selected};

use crate::internal::*;

/// A built-in iterator over items of one type. All its clones move together.
pub struct Sequence<T = Value>(Gc<Boxed<T>>);

struct Boxed<T>(Box<dyn Source<T>>);

impl<T: Data> Sequence<T> {
    pub(crate) fn new(source: impl Source<T>) -> Self {
        Self(Gc::new(Boxed(Box::new(source))))
    }

    pub(crate) fn over(list: List<T>) -> Self {
        Self::new(Items::new(list))
    }

    #[inline]
    pub(crate) fn source(&self) -> &dyn Source<T> {
        &*self.0.0
    }

    /// The remaining items. Each is read, and the iterator moved on, before it is handed out.
    #[doc(alias = "for")]
    #[inline]
    pub fn each(&self) -> impl Iterator<Item = Result<T>> + use<T> {
        let sequence = self.clone();
        std::iter::from_fn(move || sequence.source().take().transpose())
    }

    /// The iterator itself.
    #[doc(alias = ".$iter()")]
    pub fn iter(&self) -> Sequence<T> {
        self.clone()
    }

    /// An iterator over what `convert` makes of each item. It is called whenever a value is read.
    #[doc(alias = ".map()")]
    pub fn map<R: Data>(&self, convert: Closure<(T,), R>) -> Sequence<R> {
        Sequence::new(Mapped { inner: self.clone(), convert })
    }

    /// The same iterator with its items as a wider type.
    pub fn convert<R: Data>(&self, widen: fn(T) -> R) -> Sequence<R> {
        self.map(Closure::new(move |(item,)| Ok(widen(item))))
    }

    /// An iterator over the items that pass a test. It moves to the first of them at once.
    #[doc(alias = ".select()")]
    pub fn select(&self, test: Closure<(T,), bool>) -> Result<Sequence<T>> {
        Selected::new(self.clone(), test).map(Self::new)
    }

    /// As [`select`](Self::select), with a test that gives any value.
    #[doc(alias = ".select()")]
    pub fn select_truthy<R: Data + Operand>(&self, test: Closure<(T,), R>) -> Result<Sequence<T>> {
        self.select(Closure::capturing(test, |test, item| Ok(test.call(item)?.is_truthy())))
    }

    /// The remaining items as an array. The iterator is then closed.
    #[doc(alias = ".to_array()")]
    pub fn to_array(&self) -> Result<List<T>> {
        let items = self.each().collect::<Result<Vec<T>>>();
        self.source().close().and(items).map(List::from)
    }
}

impl<T: Data + Operand> Sequence<T> {
    /// The remaining items as text, with nothing between them.
    #[doc(alias(".$to_str()", "{}"))]
    pub fn concatenated(&self) -> Result<Str> {
        self.joined(&Str::new())
    }

    /// The remaining items as text, with a separator between them.
    #[doc(alias = ".$to_str()")]
    pub fn joined(&self, separator: &Str) -> Result<Str> {
        crate::text::join(self.each().map(|item| item?.to_text()), separator)
    }
}

impl Sequence {
    /// A built-in iterator as it is, and any other object through its `end`, `value` and `next`.
    pub(crate) fn of(iterator: &Value) -> Self {
        Self::builtin(iterator).unwrap_or_else(|| Self::new(Protocol(iterator.clone())))
    }

    pub(crate) fn builtin(iterator: &Value) -> Option<Self> {
        if let Value::Native(native) = iterator { native.to_gc().map(Self) } else { None }
    }
}

impl<T> Clone for Sequence<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Sequence<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T: Data> Default for Sequence<T> {
    fn default() -> Self {
        Self::over(List::new())
    }
}

impl<T: Data> Trace for Boxed<T> {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace_parts(tracer);
    }

    fn clear(&self) {
        self.0.clear_parts();
    }
}

trace!(Sequence<T>: 0);
plain_data!(Sequence<T>);

impl From<Sequence> for Value {
    fn from(sequence: Sequence) -> Self {
        Self::Native(sequence.0.into())
    }
}

impl From<&Sequence> for Value {
    fn from(sequence: &Sequence) -> Self {
        sequence.clone().into()
    }
}

impl Operand for Sequence {
    fn operand(&self) -> Cow<'_, Value> {
        Cow::Owned(self.into())
    }
}
