//! A `Dict` whose keys and values each have one type.

use std::fmt;

use super::walk::Walk;
use crate::internal::*;
use crate::modules::global;
use crate::sequence::Sequence;

/// A dictionary that keeps its keys in the order they were added. All its clones share it.
pub struct Dict<K, V>(pub(super) Map<K, V>);

impl<K: Keyed, V: Data> Dict<K, V> {
    /// An empty dictionary.
    #[doc(alias = "Dict()")]
    pub fn new() -> Dict<K, V> {
        Self(Map::new())
    }

    /// The number of entries.
    #[doc(alias = ".length")]
    #[inline]
    pub fn count(&self) -> Length {
        self.0.len() as Length
    }

    /// The value under a key, or null.
    #[doc(alias(".get()", "[]"))]
    #[inline]
    pub fn get(&self, key: &K) -> V::Maybe {
        if is_nan(key) { V::none() } else { self.0.item(key) }
    }

    /// Sets the value under a key.
    #[doc(alias(".add()", "[]="))]
    #[inline]
    pub fn add(&self, key: &K, value: V) {
        if is_nan(key) { self.0.append(key, value) } else { self.0.set_item(key, value) }
    }

    /// Removes the entry under a key, and says whether there was one.
    #[doc(alias = ".remove()")]
    pub fn remove(&self, key: &K) -> bool {
        !is_nan(key) && self.0.take_out(key)
    }

    /// The entries, for a loop.
    #[doc(alias = "for")]
    pub fn each(&self) -> impl Iterator<Item = (K, V)> + use<K, V> {
        Walk::new(&self.0, |key, value| (key, value)).each()
    }

    /// An iterator over the entries.
    #[doc(alias(".entries()", ".$iter()"))]
    pub fn entries(&self) -> Sequence<(K, V)> {
        Sequence::new(Walk::new(&self.0, |key, value| (key, value)))
    }

    /// An iterator over the keys.
    #[doc(alias = ".keys()")]
    pub fn keys(&self) -> Sequence<K> {
        Sequence::new(Walk::new(&self.0, |key, _| key))
    }

    /// An iterator over the values.
    #[doc(alias = ".values()")]
    pub fn values(&self) -> Sequence<V> {
        Sequence::new(Walk::new(&self.0, |_, value| value))
    }
}

/// NaN equals no key, not even itself.
#[inline]
#[expect(clippy::eq_op, reason = "only NaN differs from itself")]
fn is_nan<K: Keyed>(key: &K) -> bool {
    K::MAY_BE_NAN && key != key
}

impl<K: Keyed + Viewable, V: Data + Viewable> Viewable for Dict<K, V> {
    fn viewed(&self, viewing: &mut Viewing) -> Value {
        self.viewed_as(global::dict, viewing, |copy, key, value| copy.set_item(key, value))
    }
}

impl<K: Keyed + Viewable, V: Data + Viewable> Dict<K, V> {
    pub(super) fn viewed_as(
        &self,
        empty: fn() -> Value,
        viewing: &mut Viewing,
        add: fn(&Value, Value, Value) -> Result<()>,
    ) -> Value {
        viewing.copy_of(self.0.address(), empty, |copy, viewing| {
            for (key, value) in self.each() {
                // A collection takes any key.
                _ = add(&copy, key.viewed(viewing), value.viewed(viewing));
            }
        })
    }
}

impl<K: Keyed, V: Data> Default for Dict<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K, V> Clone for Dict<K, V> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<K, V> PartialEq for Dict<K, V> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<K: Data, V: Data> fmt::Debug for Dict<K, V> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl<K: Data, V: Data> Trace for Dict<K, V> {
    const TRACED: bool = Map::<K, V>::TRACED;

    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

plain_data!(Dict<K, V>);
