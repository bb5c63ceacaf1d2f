//! The state of a `for ... as` loop over a value of any type.

use std::thread;

use super::Sequence;
use crate::internal::*;
use crate::objects::property::existing_store;

static ITERATE: Key = Key::new("$iter");

/// The items of `for source as ...`. Each step reads `end`, reads `value` and calls `next()`.
///
/// The iterator's `$close` is called after the last item, or else when the loop is left. OX
/// reports an error from it only in the first case.
pub fn each(source: &Value) -> Result<impl Iterator<Item = Result<Value>> + use<>> {
    Ok(Cursor(match source {
        Value::List(list) if existing_store(source).is_none() => Walk::Array(list.clone(), 0),
        Value::Null => Walk::Closed,
        _ => Walk::Iterator(Sequence::of(&source.call_method(&ITERATE, &[])?)),
    }))
}

/// All the items of `source`.
pub(crate) fn all_items(source: &Value) -> Result<Vec<Value>> {
    each(source)?.collect()
}

struct Cursor(Walk);

enum Walk {
    /// A plain array needs no iterator object.
    Array(List, usize),
    Iterator(Sequence),
    Closed,
}

impl Cursor {
    fn close(&mut self) -> Result<()> {
        match std::mem::replace(&mut self.0, Walk::Closed) {
            Walk::Iterator(sequence) => sequence.source().close(),
            Walk::Array(..) | Walk::Closed => Ok(()),
        }
    }
}

impl Iterator for Cursor {
    type Item = Result<Value>;

    #[inline]
    fn next(&mut self) -> Option<Result<Value>> {
        match &mut self.0 {
            Walk::Array(list, index) => {
                *index += 1;
                list.at(*index - 1).map(Ok)
            }
            Walk::Iterator(sequence) => {
                sequence.source().take().transpose().or_else(|| self.close().err().map(Err))
            }
            Walk::Closed => None,
        }
    }
}

impl Drop for Cursor {
    fn drop(&mut self) {
        // The stack of a fiber that nobody will resume is unwound, which must run no script code.
        if !thread::panicking() {
            _ = attempt(|| self.close());
        }
    }
}
