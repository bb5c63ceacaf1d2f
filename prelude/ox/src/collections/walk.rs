//! The iterator over a typed dictionary or set, which goes on correctly whatever is changed.

use std::cell::Cell;

use crate::internal::*;
use crate::sequence::Source;

/// Gives what `pick` makes of each key and value.
pub(super) struct Walk<K, V, T> {
    map: Map<K, V>,
    pick: fn(K, V) -> T,
    /// `None` once it has ended or been closed.
    place: Cell<Option<TablePlace>>,
}

trace!(Walk<K, V, T>: map);

impl<K: Data, V: Data, T: Data> Walk<K, V, T> {
    pub(super) fn new(map: &Map<K, V>, pick: fn(K, V) -> T) -> Self {
        Self { map: map.clone(), pick, place: Cell::new(map.place_from(TablePlace::default())) }
    }

    #[inline]
    fn current(&self) -> Option<T> {
        let (place, key, value) = self.map.entry_from(self.place.take()?)?;
        self.place.set(Some(place));
        Some((self.pick)(key, value))
    }

    #[inline]
    fn step(&self) {
        self.place.set(self.place.get().and_then(|place| self.map.place_from(place.following())));
    }

    /// For a `for` loop, which moves on before it runs its body.
    pub(super) fn each(self) -> impl Iterator<Item = T> {
        std::iter::from_fn(move || self.current().inspect(|_| self.step()))
    }
}

impl<K: Data, V: Data, T: Data> Source<T> for Walk<K, V, T> {
    fn peek(&self) -> Result<Option<T>> {
        Ok(self.current())
    }

    fn advance(&self) -> Result<()> {
        self.step();
        Ok(())
    }

    fn close(&self) -> Result<()> {
        self.place.set(None);
        Ok(())
    }
}
