//! Ranges of integers, which include both ends and may count down.

use rustward_prelude::{Result, plain_data, trace};

use crate::error::Fault;
use crate::{Item, Parcel, Printable};

/// The integers from `from` to `to`.
#[inline]
pub fn range(from: i64, to: i64) -> impl Iterator<Item = i64> {
    let range = IntRange { from, to };
    // One counted loop serves both directions, so the optimiser knows its length.
    (0..range.length()).map(move |index| range.nth(index))
}

/// A range that is stored or passed, and not looped over at once.
#[derive(Clone, Copy, Default)]
pub struct IntRange {
    from: i64,
    to: i64,
}

trace!(IntRange);
plain_data!(IntRange);

impl IntRange {
    /// `from..to`.
    #[doc(alias = "NewRange")]
    #[inline]
    pub fn new(from: i64, to: i64) -> IntRange {
        Self { from, to }
    }

    /// How many integers there are.
    #[inline]
    pub fn length(&self) -> i64 {
        self.from.abs_diff(self.to).min(i64::MAX as u64 - 1) as i64 + 1
    }

    /// The integer at an index.
    pub fn get(&self, index: i64) -> Result<i64> {
        if (0..self.length()).contains(&index) {
            Ok(self.nth(index))
        } else {
            Err(Fault::Index.error())
        }
    }

    /// The integers, in order.
    #[inline]
    pub fn values(&self) -> impl Iterator<Item = i64> + use<> {
        range(self.from, self.to)
    }

    #[inline]
    fn nth(&self, index: i64) -> i64 {
        self.from + index * if self.from <= self.to { 1 } else { -1 }
    }
}

impl Printable for IntRange {
    fn print_to(&self, output: &mut Vec<u8>) {
        format!("&{{{} {}}}", self.from, self.to).print_to(output);
    }
}

impl Item for IntRange {
    fn initial() -> Self {
        Self::default()
    }

    fn pack(&self) -> Parcel<Self> {
        Parcel::of(*self)
    }
}
