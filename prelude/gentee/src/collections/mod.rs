//! `arr`, `map`, `buf` and `set`.

mod array;
mod buffer;
mod map;
mod set;

pub use self::{array::*, buffer::*, map::*, set::*};

/// A script's index as a position. A negative one becomes too large for any collection.
#[inline(always)]
pub(crate) fn position(index: i64) -> usize {
    usize::try_from(index as u64).unwrap_or(usize::MAX)
}
