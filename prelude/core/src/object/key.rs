//! Property names that are known when the script is translated.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};

use super::shape::Shape;
use crate::{Str, Value};

const WAYS: usize = 8;
const ABSENT: u16 = u16::MAX;

/// A constant property name, declared as a `static`. It remembers where it was found.
pub struct Key {
    name: &'static str,
    /// Each is a shape's id above the flags and the index that the name has in that shape.
    cache: [AtomicU64; WAYS],
}

/// Where a property is among an object's values, and its flags. An absent one is out of range.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) index: usize,
    pub(super) flags: u8,
}

impl Key {
    /// The key with this name.
    pub const fn new(name: &'static str) -> Self {
        Self { name, cache: [const { AtomicU64::new(0) }; WAYS] }
    }

    /// The name.
    #[inline(always)]
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The name as a string.
    #[inline]
    pub fn to_str(&self) -> Str {
        Str::from(self.name)
    }

    /// The name as a value.
    #[inline]
    pub fn to_value(&self) -> Value {
        Value::from(self.name)
    }

    #[inline(always)]
    pub(super) fn place_in(&self, shape: &Shape) -> Place {
        let mut entry = self.cache[shape.id as usize % WAYS].load(Ordering::Relaxed);
        if entry >> 24 != shape.id {
            entry = self.search(shape);
        }
        Place { index: usize::from(entry as u16), flags: (entry >> 16) as u8 }
    }

    #[cold]
    fn search(&self, shape: &Shape) -> u64 {
        let place = shape.find(|name| name == self.name);
        let (index, flags) = place.map_or((ABSENT, 0), |place| (place.index as u16, place.flags));
        let entry = shape.id << 24 | u64::from(flags) << 16 | u64::from(index);
        self.cache[shape.id as usize % WAYS].store(entry, Ordering::Relaxed);
        entry
    }
}

impl PartialEq for Key {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Key {}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name)
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Key({:?})", self.name)
    }
}
