//! A hash table that remembers the order of insertion.

use std::num::NonZeroU64;

use hashbrown::HashTable;

use crate::text::hash_bytes;
use crate::{Keyed, Trace, Tracer, Value};

/// An ordered map from values to `V`.
pub type Table<V> = OrderedTable<Value, V>;

/// An ordered map, in which removal is O(1) too.
///
/// It is a plain collection: to share one, put it in a `Gc<RefCell<_>>`.
#[derive(Clone)]
pub struct OrderedTable<K, V> {
    /// In order of insertion, with a gap for each removed entry.
    entries: Vec<Option<Entry<K, V>>>,
    positions: HashTable<u32>,
    /// No entry comes before this position, which keeps a table used as a queue fast.
    first: usize,
    additions: NonZeroU64,
}

#[derive(Clone)]
struct Entry<K, V> {
    key: K,
    value: V,
    /// Rises along the table, so a walk can find its place after the table closes its gaps.
    serial: NonZeroU64,
}

/// A place in a table that stays true whatever is added or removed. The default is the start.
#[derive(Clone, Copy, Debug, Default)]
pub struct TablePlace {
    serial: u64,
    /// Where the entry with that serial was last seen.
    position: usize,
}

impl TablePlace {
    /// The place after this one.
    #[inline]
    #[must_use]
    pub fn following(self) -> Self {
        Self { serial: self.serial + 1, position: self.position + 1 }
    }
}

impl<K, V> OrderedTable<K, V> {
    /// An empty table.
    pub const fn new() -> Self {
        Self {
            entries: Vec::new(),
            positions: HashTable::new(),
            first: 0,
            additions: NonZeroU64::MIN,
        }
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

    /// The entries, in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&K, &V)> {
        self.entries[self.first..].iter().flatten().map(|entry| (&entry.key, &entry.value))
    }

    /// The entry that comes `index`th; O(1) unless some were removed from the middle.
    pub fn nth(&self, index: usize) -> Option<(&K, &V)> {
        if self.entries.len() - self.first != self.len() {
            return self.iter().nth(index);
        }
        self.entries[self.first..].get(index)?.as_ref().map(|entry| (&entry.key, &entry.value))
    }

    /// The next entry of a walk that starts with a `cursor` of zero and holds no borrow.
    ///
    /// Removing entries on the way is safe; removing many and then adding some may skip others.
    pub fn next_entry(&self, cursor: &mut usize) -> Option<(&K, &V)> {
        *cursor = self.first.max(*cursor);
        let rest = self.entries.get(*cursor..)?;
        let entry = rest.iter().inspect(|_| *cursor += 1).flatten().next()?;
        Some((&entry.key, &entry.value))
    }

    /// The first entry at or after a place, with its own place.
    #[inline]
    pub fn entry_from(&self, place: TablePlace) -> Option<(TablePlace, &K, &V)> {
        let from = |start: usize| {
            let mut rest = (start..).zip(self.entries.get(start..)?);
            rest.find_map(|(position, entry)| Some((position, entry.as_ref()?)))
        };
        let is_passed = |start| from(start).is_some_and(|(_, own)| own.serial.get() < place.serial);
        let mut end = place.position.min(self.entries.len());
        // Entries only ever move towards the start.
        if from(end).is_none_or(|(_, entry)| entry.serial.get() != place.serial) {
            let mut least = self.first.min(end);
            while least < end {
                let middle = least.midpoint(end);
                if is_passed(middle) { least = middle + 1 } else { end = middle }
            }
        }
        let (position, entry) = from(end.max(self.first))?;
        Some((TablePlace { serial: entry.serial.get(), position }, &entry.key, &entry.value))
    }

    #[inline]
    fn position(&self, hash: u32, matches: impl Fn(&K) -> bool) -> Option<usize> {
        let is_it = |&position: &u32| {
            self.entries[position as usize].as_ref().is_some_and(|entry| matches(&entry.key))
        };
        self.positions.find(spread(hash), is_it).map(|&position| position as usize)
    }
}

impl<K: Keyed, V> OrderedTable<K, V> {
    /// The value under `key`.
    #[inline]
    pub fn get(&self, key: &K) -> Option<&V> {
        let position = self.position(key.key_hash(), |other| key.key_matches(other))?;
        self.entries[position].as_ref().map(|entry| &entry.value)
    }

    /// The value under `key`, to be changed.
    #[inline]
    pub fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        let position = self.position(key.key_hash(), |other| key.key_matches(other))?;
        self.entries[position].as_mut().map(|entry| &mut entry.value)
    }

    /// Sets the value under `key` and returns the old one. A new key goes last.
    #[inline]
    pub fn insert(&mut self, key: &K, value: V) -> Option<V> {
        if let Some(present) = self.get_mut(key) {
            return Some(std::mem::replace(present, value));
        }
        self.append(key, value);
        None
    }

    /// Adds an entry at the end, even if its key matches another's.
    pub fn append(&mut self, key: &K, value: V) {
        if self.entries.len() > self.len() * 2 + 16 {
            let entries = std::mem::take(&mut self.entries);
            (self.positions, self.first) = (HashTable::new(), 0);
            entries.into_iter().flatten().for_each(|entry| self.push(entry));
        }
        self.push(Entry { key: key.clone(), value, serial: self.additions });
        self.additions = self.additions.saturating_add(1);
    }

    /// Removes the entry under `key` and returns its value. The others keep their order.
    pub fn remove(&mut self, key: &K) -> Option<V> {
        let hash = key.key_hash();
        let position = self.position(hash, |other| key.key_matches(other))?;
        self.positions.find_entry(spread(hash), |&other| other as usize == position).ok()?.remove();
        let entry = self.entries[position].take()?;
        self.first += self.entries[self.first..].iter().take_while(|entry| entry.is_none()).count();
        Some(entry.value)
    }

    fn push(&mut self, entry: Entry<K, V>) {
        let rehash = |&position: &u32| {
            self.entries[position as usize].as_ref().map_or(0, |entry| spread(entry.key.key_hash()))
        };
        self.positions.insert_unique(
            spread(entry.key.key_hash()),
            self.entries.len() as u32,
            rehash,
        );
        self.entries.push(Some(entry));
    }
}

impl<V> Table<V> {
    /// The value under a string key.
    #[inline]
    pub fn get_text(&self, key: &str) -> Option<&V> {
        let matches = |other: &Value| other.as_str().is_some_and(|other| other == key);
        let position = self.position(hash_bytes(key.as_bytes()), matches)?;
        self.entries[position].as_ref().map(|entry| &entry.value)
    }
}

/// The index takes its buckets from the low bits of a hash, and its tags from the high ones.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<K, V> Default for OrderedTable<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Trace, V: Trace> Trace for OrderedTable<K, V> {
    const TRACED: bool = K::TRACED || V::TRACED;

    fn trace(&self, tracer: &mut Tracer) {
        tracer.note_elements(self.entries.len());
        for (key, value) in self.iter() {
            key.trace(tracer);
            value.trace(tracer);
        }
    }
}
