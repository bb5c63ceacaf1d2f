//! What `std.global` does with arrays, strings and maps whose types are known.

use crate::conversions::{index_spelled, text_of};
use crate::{Data, Length, List, Map, Operand, Str, utf16};

/// The number of elements in an array.
#[doc(alias = "std.global.len")]
#[inline]
pub fn count<T: Data>(array: &List<T>) -> Length {
    array.len() as Length
}

/// The number of UTF-16 units in a string.
#[doc(alias = "std.global.len")]
#[inline]
pub fn count_units(text: &Str) -> Length {
    utf16::length(text) as Length
}

/// The number of entries in a map.
#[doc(alias = "std.global.len")]
pub fn count_entries<V: Data>(map: &Map<Str, V>) -> Length {
    map.len() as Length
}

/// The keys of a map: indexes first, in ascending order, and then the others.
#[doc(alias = "std.global.keys")]
pub fn map_keys<V: Data>(map: &Map<Str, V>) -> List<Str> {
    let mut keys = map.key_list().to_vec();
    keys.sort_by_key(|key| index_spelled(key).unwrap_or(u32::MAX));
    keys.into()
}

/// Removes an entry from a map.
#[doc(alias = "std.global.delete")]
pub fn delete_entry<V: Data>(map: &Map<Str, V>, key: impl Operand) {
    map.take_out(&text_of(&key.operand()));
}
