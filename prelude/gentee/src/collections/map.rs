//! `map`: values under string keys, in the order of insertion.

use std::cell::RefCell;

use foldhash::fast::FixedState;
use indexmap::IndexMap;
use rustward_prelude::{Data, Gc, List, Result, Str, Trace, Tracer, plain_data};

use super::position;
use crate::error::{Fault, missing_key};
use crate::format::{Labelled, print_items};
use crate::{Item, Obj, Parcel, Printable, Reference};

/// A map that all its clones share. It compares by identity.
pub struct Map<T>(Gc<Entries<T>>);

/// No borrow lasts while a script's code runs.
struct Entries<T>(RefCell<IndexMap<Str, T, FixedState>>);

plain_data!(Map<T>);

impl<T: Item> Map<T> {
    /// An empty map.
    pub fn new() -> Map<T> {
        Self::from_iter([])
    }

    /// The map that pairs each key with the value at the same position: a long literal.
    pub fn from_lists(keys: &List<Str>, values: &List<T>) -> Map<T> {
        keys.items().zip(values.items()).collect()
    }

    /// The map with one more entry: a step in building a literal.
    pub fn with(self, key: &Str, value: T) -> Map<T> {
        self.set(key, value);
        self
    }

    /// `map[key]`.
    #[inline]
    pub fn get(&self, key: &Str) -> Result<T> {
        self.find(key).ok_or_else(|| missing_key(key))
    }

    /// `map[key] = value`, storing this very value and not a copy.
    #[inline]
    pub fn set(&self, key: &Str, value: T) {
        // The old value is dropped only after the borrow has ended.
        let _old = self.0.0.borrow_mut().insert(key.clone(), value);
    }

    /// `map[key]` on the left of an assignment, which adds a missing key.
    #[inline]
    pub fn entry(&self, key: &Str) -> T {
        self.find(key).unwrap_or_else(|| {
            let value = T::initial();
            self.set(key, value.clone());
            value
        })
    }

    /// The number of entries.
    #[doc(alias = "Len")]
    #[inline]
    pub fn length(&self) -> i64 {
        self.0.0.borrow().len() as i64
    }

    /// Whether there are any entries.
    #[doc(alias = "bool")]
    pub fn is_filled(&self) -> bool {
        self.length() > 0
    }

    /// Whether the map has the key.
    #[doc(alias = "IsKey")]
    #[inline]
    pub fn has_key(&self, key: &Str) -> bool {
        self.0.0.borrow().contains_key(key)
    }

    /// The key at an index, in the order of insertion.
    #[doc(alias = "Key")]
    pub fn key_at(&self, index: i64) -> Result<Str> {
        let key = self.0.0.borrow().get_index(position(index)).map(|(key, _)| key.clone());
        key.ok_or_else(|| Fault::IndexParameter.error())
    }

    /// The value at an index, in the order of insertion.
    pub fn value_at(&self, index: i64) -> Result<T> {
        self.nth(position(index)).ok_or_else(|| Fault::Index.error())
    }

    /// Removes a key if it is there, and returns the map.
    #[doc(alias = "Del")]
    pub fn remove(&self, key: &Str) -> Map<T> {
        let _old = self.0.0.borrow_mut().shift_remove(key);
        self.clone()
    }

    /// Walks the values by index, and so sees changes made on the way.
    pub fn values(&self) -> impl Iterator<Item = T> + use<T> {
        let map = self.clone();
        (0..).map_while(move |index| map.nth(index))
    }

    #[inline]
    pub(crate) fn find(&self, key: &Str) -> Option<T> {
        self.0.0.borrow().get(key).cloned()
    }

    pub(crate) fn nth(&self, index: usize) -> Option<T> {
        self.0.0.borrow().get_index(index).map(|(_, value)| value.clone())
    }

    pub(crate) fn entries(&self) -> Vec<(Str, T)> {
        self.0.0.borrow().iter().map(|(key, value)| (key.clone(), value.clone())).collect()
    }
}

impl<T: Item> FromIterator<(Str, T)> for Map<T> {
    fn from_iter<I: IntoIterator<Item = (Str, T)>>(entries: I) -> Self {
        Self(Gc::new(Entries(RefCell::new(entries.into_iter().collect()))))
    }
}

impl<T: Item> Default for Map<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Clone for Map<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Map<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T: Data> Trace for Map<T> {
    const TRACED: bool = T::TRACED;

    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

impl<T: Data> Trace for Entries<T> {
    const TRACED: bool = T::TRACED;

    fn trace(&self, tracer: &mut Tracer) {
        if let Ok(entries) = self.0.try_borrow() {
            tracer.note_elements(entries.len());
            entries.values().for_each(|value| value.trace(tracer));
        }
    }

    fn clear(&self) {
        let _entries = self.0.try_borrow_mut().map(|mut entries| std::mem::take(&mut *entries));
    }
}

impl<T: Item> Printable for Map<T> {
    fn print_to(&self, output: &mut Vec<u8>) {
        "map".print_to(output);
        print_items(self.0.0.borrow().iter().map(|(key, value)| Labelled(key, value)), output);
    }
}

impl<T: Item> Item for Map<T> {
    fn initial() -> Self {
        Self::new()
    }

    fn copied(&self) -> Self {
        self.0.0.borrow().iter().map(|(key, value)| (key.clone(), value.copied())).collect()
    }

    fn pack(&self) -> Parcel<Self> {
        let parcels: Vec<(Parcel<Str>, Parcel<T>)> =
            self.0.0.borrow().iter().map(|(key, value)| (key.pack(), value.pack())).collect();
        Parcel::new(move || parcels.iter().map(|(key, value)| (key.open(), value.open())).collect())
    }

    fn to_object(&self) -> Result<Obj> {
        let entries = self.entries().into_iter().map(|(key, value)| Ok((key, value.to_object()?)));
        entries.collect::<Result<_>>().map(Obj::holding_map)
    }
}

impl<T: Item> Reference for Map<T> {
    fn overwrite(&self, source: &Self) {
        let copy = source.copied();
        self.0.0.swap(&copy.0.0);
    }
}
