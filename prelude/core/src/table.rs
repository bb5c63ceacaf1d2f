//! A hash table that remembers the order of insertion.

use hashbrown::HashTable;

use crate::text::{hash_bytes, hash_word};
use crate::{Trace, Tracer, Value};

/// An ordered map from values to `V`, in which removal is O(1) too.
///
/// Keys match if they are the [`same`](Value::same), except that NaN matches NaN. It is a plain
/// collection: to share one, put it in a `Gc<RefCell<_>>`.
#[derive(Clone)]
pub struct Table<V> {
    /// In order of insertion, with a gap for each removed entry.
    entries: Vec<Option<Entry<V>>>,
    positions: HashTable<u32>,
    /// No entry comes before this position, which keeps a table used as a queue fast.
    first: usize,
}

#[derive(Clone)]
struct Entry<V> {
    key: Value,
    hash: u32,
    value: V,
}

impl<V> Table<V> {
    /// An empty table.
    pub const fn new() -> Self {
        Self { entries: Vec::new(), positions: HashTable::new(), first: 0 }
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.positions.len()
    }

    /// Whether there are no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.positions.is_empty()
    }

    /// The value under `key`.
    #[inline]
    pub fn get(&self, key: &Value) -> Option<&V> {
        let position = self.position(hash_key(key), |other| keys_match(key, other))?;
        self.entries[position].as_ref().map(|entry| &entry.value)
    }

    /// The value under a string key.
    #[inline]
    pub fn get_text(&self, key: &str) -> Option<&V> {
        let matches = |other: &Value| other.as_str().is_some_and(|other| other == key);
        let position = self.position(hash_bytes(key.as_bytes()), matches)?;
        self.entries[position].as_ref().map(|entry| &entry.value)
    }

    /// The value under `key`, to be changed.
    #[inline]
    pub fn get_mut(&mut self, key: &Value) -> Option<&mut V> {
        let position = self.position(hash_key(key), |other| keys_match(key, other))?;
        self.entries[position].as_mut().map(|entry| &mut entry.value)
    }

    /// Sets the value under `key` and returns the old one. A new key goes last.
    #[inline]
    pub fn insert(&mut self, key: &Value, value: V) -> Option<V> {
        if let Some(present) = self.get_mut(key) {
            return Some(std::mem::replace(present, value));
        }
        self.push(Entry { key: key.clone(), hash: hash_key(key), value });
        None
    }

    /// Removes the entry under `key` and returns its value. The others keep their order.
    pub fn remove(&mut self, key: &Value) -> Option<V> {
        let hash = hash_key(key);
        let position = self.position(hash, |other| keys_match(key, other))?;
        self.positions.find_entry(spread(hash), |&other| other as usize == position).ok()?.remove();
        let entry = self.entries[position].take()?;
        self.first += self.entries[self.first..].iter().take_while(|entry| entry.is_none()).count();
        Some(entry.value)
    }

    /// The entries, in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Value, &V)> {
        self.entries[self.first..].iter().flatten().map(|entry| (&entry.key, &entry.value))
    }

    /// The entry that comes `index`th; O(1) unless some were removed from the middle.
    pub fn nth(&self, index: usize) -> Option<(&Value, &V)> {
        if self.entries.len() - self.first != self.len() {
            return self.iter().nth(index);
        }
        self.entries[self.first..].get(index)?.as_ref().map(|entry| (&entry.key, &entry.value))
    }

    /// The next entry of a walk that starts with a `cursor` of zero and holds no borrow.
    ///
    /// Removing entries on the way is safe; removing many and then adding some may skip others.
    pub fn next_entry(&self, cursor: &mut usize) -> Option<(&Value, &V)> {
        *cursor = self.first.max(*cursor);
        let rest = self.entries.get(*cursor..)?;
        let entry = rest.iter().inspect(|_| *cursor += 1).flatten().next()?;
        Some((&entry.key, &entry.value))
    }

    #[inline]
    fn position(&self, hash: u32, matches: impl Fn(&Value) -> bool) -> Option<usize> {
        let is_it = |&position: &u32| {
            self.entries[position as usize].as_ref().is_some_and(|entry| matches(&entry.key))
        };
        self.positions.find(spread(hash), is_it).map(|&position| position as usize)
    }

    fn push(&mut self, entry: Entry<V>) {
        if self.entries.len() > self.len() * 2 + 16 {
            let entries = std::mem::take(self).entries;
            entries.into_iter().flatten().for_each(|entry| self.push(entry));
        }
        let rehash = |&position: &u32| {
            self.entries[position as usize].as_ref().map_or(0, |entry| spread(entry.hash))
        };
        self.positions.insert_unique(spread(entry.hash), self.entries.len() as u32, rehash);
        self.entries.push(Some(entry));
    }
}

/// The index takes its buckets from the low bits of a hash, and its tags from the high ones.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[inline]
fn hash_key(key: &Value) -> u32 {
    match key {
        Value::Str(text) => text.cached_hash(),
        Value::Int(integer) => hash_word(*integer as u64),
        // Adding zero makes both zeroes alike.
        Value::Number(number) if !number.is_nan() => hash_word((number + 0.0).to_bits()),
        Value::Bool(flag) => hash_word(u64::from(*flag)),
        other => hash_word(other.as_address().unwrap_or(0) as u64),
    }
}

#[inline]
fn keys_match(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Str(left), Value::Str(right)) => left == right,
        (Value::Number(left), Value::Number(right)) => {
            left == right || (left.is_nan() && right.is_nan())
        }
        _ => left.same(right),
    }
}

impl<V> Default for Table<V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<V: Trace> Trace for Table<V> {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.note_elements(self.entries.len());
        for (key, value) in self.iter() {
            key.trace(tracer);
            value.trace(tracer);
        }
    }
}
