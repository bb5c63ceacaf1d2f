//! The shared map, whose keys and values each have one type.

use std::cell::RefCell;
use std::fmt;

use crate::describing::{describe_once, described};
use crate::{Data, Gc, Key, Keyed, List, OrderedTable, Str, TablePlace, Trace, Tracer};

/// A map that keeps its keys in the order they were added, and that all its clones share. It
/// compares by identity.
pub struct Map<K, V>(Gc<RefCell<OrderedTable<K, V>>>);

impl<K: Data, V: Data> Map<K, V> {
    /// An empty map.
    pub fn new() -> Self {
        Self(Gc::default())
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.borrow().len()
    }

    /// Whether there are no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The keys as they are now.
    pub fn key_list(&self) -> List<K> {
        self.0.borrow().iter().map(|(key, _)| key.clone()).collect()
    }

    /// The values as they are now.
    pub fn value_list(&self) -> List<V> {
        self.0.borrow().iter().map(|(_, value)| value.clone()).collect()
    }

    /// The keys and values as they are now.
    pub fn entry_list(&self) -> List<(K, V)> {
        self.0.borrow().iter().map(|(key, value)| (key.clone(), value.clone())).collect()
    }

    /// The first entry at or after a place, with its own place.
    #[inline]
    pub fn entry_from(&self, place: TablePlace) -> Option<(TablePlace, K, V)> {
        self.0.borrow().entry_from(place).map(|(at, key, value)| (at, key.clone(), value.clone()))
    }

    /// The place of the first entry at or after a place.
    #[inline]
    pub fn place_from(&self, place: TablePlace) -> Option<TablePlace> {
        self.0.borrow().entry_from(place).map(|(at, ..)| at)
    }

    /// A number that no other living value has.
    #[inline]
    pub fn address(&self) -> usize {
        Gc::address(&self.0)
    }
}

impl<K: Keyed, V: Data> Map<K, V> {
    /// A clone of the value under a key.
    #[inline]
    pub fn value_at(&self, key: &K) -> Option<V> {
        self.0.borrow().get(key).cloned()
    }

    /// The value under a key, or else null.
    #[inline]
    pub fn item(&self, key: &K) -> V::Maybe {
        self.value_at(key).map_or_else(V::none, V::some)
    }

    /// Sets the value under a key, and says whether the key is new.
    #[inline]
    pub fn put(&self, key: &K, value: V) -> bool {
        let replaced = self.0.borrow_mut().insert(key, value);
        replaced.is_none()
    }

    /// Sets the value under a key.
    #[inline]
    pub fn set_item(&self, key: &K, value: V) {
        self.put(key, value);
    }

    /// Adds an entry at the end, even if its key matches another's.
    pub fn append(&self, key: &K, value: V) {
        self.0.borrow_mut().append(key, value);
    }

    /// Removes the entry under a key, and says whether there was one.
    pub fn take_out(&self, key: &K) -> bool {
        let removed = self.0.borrow_mut().remove(key);
        removed.is_some()
    }

    /// A new map of the same entries.
    pub fn copied(&self) -> Map<K, V> {
        let table = self.0.borrow().clone();
        Self(Gc::new(RefCell::new(table)))
    }
}

impl<K: Keyed + From<Str>, V: Data> Map<K, V> {
    /// As [`of`](Self::of), for a map that comes to have keys other than text.
    pub fn starting_with<const N: usize>(entries: [(&str, V); N]) -> Self {
        let map = Self::new();
        entries.into_iter().for_each(|(key, value)| map.set_item(&Str::from(key).into(), value));
        map
    }
}

impl<V: Data> Map<Str, V> {
    /// A map of these entries.
    pub fn of<const N: usize>(entries: [(&str, V); N]) -> Self {
        let map = Self::new();
        entries.into_iter().for_each(|(key, value)| map.set_item(&key.into(), value));
        map
    }

    /// The value under a name.
    #[inline]
    pub fn get(&self, name: &Str) -> V::Maybe {
        self.item(name)
    }

    /// Puts a value under a name.
    #[inline]
    pub fn set(&self, name: &Str, value: V) {
        self.set_item(name, value);
    }

    /// `map.key`
    #[inline]
    pub fn member(&self, key: &Key) -> V::Maybe {
        self.item(&key.to_str())
    }

    /// `map.key = value`
    #[inline]
    pub fn set_member(&self, key: &Key, value: V) {
        self.set_item(&key.to_str(), value);
    }
}

impl<K: Data, V: Data> Default for Map<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K, V> Clone for Map<K, V> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<K, V> PartialEq for Map<K, V> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<K: Data, V: Data> fmt::Debug for Map<K, V> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        describe_once(self.address(), formatter, |formatter| {
            let entries = self.entry_list().to_vec();
            formatter
                .debug_map()
                .entries(entries.iter().map(|(key, value)| (described(key), described(value))))
                .finish()
        })
    }
}

impl<K: Data, V: Data> Trace for Map<K, V> {
    crate::describe_by_debug!();

    const TRACED: bool = K::TRACED || V::TRACED;

    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}
