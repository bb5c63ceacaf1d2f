//! The state of a `for ... as` loop over a value of any type.

use std::cell::Cell;

use super::Sequence;
use crate::internal::*;
use crate::objects::property::existing_store;

static ITERATE: Key = Key::new("$iter");

/// An open iteration, which must be closed on every way out of its loop.
pub struct Cursor(Walk);

enum Walk {
    /// A plain array needs no iterator object.
    Array(List, Cell<usize>),
    Iterator(Sequence),
}

impl Cursor {
    pub(crate) fn open(value: &Value) -> Result<Self> {
        Ok(Self(match value {
            Value::List(list) if existing_store(value).is_none() => {
                Walk::Array(list.clone(), Cell::new(0))
            }
            Value::Null => Walk::Iterator(Sequence::default()),
            _ => Walk::Iterator(Sequence::of(&value.call_method(&ITERATE, &[])?)),
        }))
    }

    /// The items. Each step reads `end`, reads `value` and calls `next()`.
    #[inline]
    pub fn items(&self) -> impl Iterator<Item = Result<Value>> {
        std::iter::from_fn(|| match &self.0 {
            Walk::Array(list, index) => list.at(index.replace(index.get() + 1)).map(Ok),
            Walk::Iterator(sequence) => sequence.source().take().transpose(),
        })
    }

    /// Calls the iterator's `$close`, if it has one.
    pub fn close(&self) -> Result<()> {
        match &self.0 {
            Walk::Array(..) => Ok(()),
            Walk::Iterator(sequence) => sequence.source().close(),
        }
    }

    /// All the items, after which the iterator is closed.
    pub(crate) fn collect(self) -> Result<Vec<Value>> {
        let items = self.items().collect();
        self.close().and(items)
    }
}
