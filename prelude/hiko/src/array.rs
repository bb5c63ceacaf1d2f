//! Arrays whose elements have one known type.

use crate::{Data, List, fatal};

/// The number of elements.
#[inline]
pub fn len<T: Data>(array: &List<T>) -> i64 {
    array.len() as i64
}

/// `array[index]`
#[inline]
#[track_caller]
pub fn get<T: Data>(array: &List<T>, index: i64) -> T {
    match usize::try_from(index).ok().and_then(|index| array.at(index)) {
        Some(element) => element,
        None => bad_index(index, array.len()),
    }
}

/// `array[index] = element`
#[inline]
#[track_caller]
pub fn set<T: Data>(array: &List<T>, index: i64, element: T) {
    if !usize::try_from(index).is_ok_and(|index| array.put(index, element)) {
        bad_index(index, array.len());
    }
}

/// Removes the last element and returns it.
#[inline]
#[track_caller]
pub fn pop<T: Data>(array: &List<T>) -> T {
    match array.take_last() {
        Some(element) => element,
        None => fatal("cannot pop from an empty array"),
    }
}

/// The elements, including those that are added on the way.
#[inline]
pub fn items<T: Data>(array: &List<T>) -> impl Iterator<Item = T> + use<T> {
    array.items()
}

#[cold]
#[inline(never)]
#[track_caller]
pub(crate) fn bad_index(index: i64, length: usize) -> ! {
    fatal(format_args!("index {index} is out of bounds for a length of {length}"))
}
