//! The functions that call back with each element and its index.
//!
//! A callback may change the array. As in JavaScript, the walk sees the changes, but does not go
//! past the length that the array had at the start.

use super::queries::push_flattened;
use crate::elements::maybe;
use crate::errors::failure;
use crate::{Data, List, Result, Value};

#[inline]
fn walk<T: Data>(values: &List<T>) -> impl DoubleEndedIterator<Item = (T, f64)> {
    (0..values.len()).filter_map(|index| Some((values.at(index)?, index as i64 as f64)))
}

#[inline]
fn first_passing<T: Data>(
    items: impl Iterator<Item = (T, f64)>,
    mut test: impl FnMut(T, f64) -> Result<bool>,
) -> Result<Option<(T, f64)>> {
    for (item, index) in items {
        if test(item.clone(), index)? {
            return Ok(Some((item, index)));
        }
    }
    Ok(None)
}

/// Calls back with each element.
#[doc(alias = "std.array.for_each")]
#[inline]
pub fn for_each<T: Data>(values: &List<T>, mut action: impl FnMut(T, f64) -> Result<()>) -> Result {
    walk(values).try_for_each(|(item, index)| action(item, index))
}

/// A new array of the callback's results.
#[doc(alias = "std.array.map")]
#[inline]
pub fn map<T: Data, R: Data>(
    values: &List<T>,
    mut transform: impl FnMut(T, f64) -> Result<R>,
) -> Result<List<R>> {
    let mut results = Vec::with_capacity(values.len());
    for (item, index) in walk(values) {
        results.push(transform(item, index)?);
    }
    Ok(results.into())
}

/// The elements of the arrays that `transform` gives.
#[doc(alias = "std.array.flat_map")]
pub fn concat_map<T: Data, R: Data>(
    values: &List<T>,
    mut transform: impl FnMut(T, f64) -> Result<List<R>>,
) -> Result<List<R>> {
    let mut results = Vec::new();
    for (item, index) in walk(values) {
        results.extend(transform(item, index)?.items());
    }
    Ok(results.into())
}

/// A new array of the callback's results, with those that are arrays spliced in.
#[doc(alias = "std.array.flat_map")]
pub fn flat_map<T: Data>(
    values: &List<T>,
    mut transform: impl FnMut(T, f64) -> Result<Value>,
) -> Result<List> {
    let results = List::new();
    for (item, index) in walk(values) {
        push_flattened(&results, transform(item, index)?);
    }
    Ok(results)
}

/// A new array of the elements that pass the test.
#[doc(alias = "std.array.filter")]
#[inline]
pub fn filter<T: Data>(
    values: &List<T>,
    mut test: impl FnMut(T, f64) -> Result<bool>,
) -> Result<List<T>> {
    let mut kept = Vec::with_capacity(values.len());
    for (item, index) in walk(values) {
        // No branch depends on the test, whose answers the processor often cannot predict.
        let length = kept.len() + usize::from(test(item.clone(), index)?);
        kept.push(item);
        kept.truncate(length);
    }
    kept.shrink_to_fit();
    Ok(kept.into())
}

/// Whether all the elements pass the test.
#[doc(alias = "std.array.every")]
pub fn every<T: Data>(
    values: &List<T>,
    mut test: impl FnMut(T, f64) -> Result<bool>,
) -> Result<bool> {
    Ok(!some(values, |item, index| Ok(!test(item, index)?))?)
}

/// Whether any element passes the test.
#[doc(alias = "std.array.some")]
pub fn some<T: Data>(values: &List<T>, test: impl FnMut(T, f64) -> Result<bool>) -> Result<bool> {
    Ok(first_passing(walk(values), test)?.is_some())
}

/// The first element that passes the test.
#[doc(alias = "std.array.find")]
pub fn find<T: Data>(
    values: &List<T>,
    test: impl FnMut(T, f64) -> Result<bool>,
) -> Result<T::Maybe> {
    Ok(maybe(first_passing(walk(values), test)?.map(|(item, _)| item)))
}

/// The last element that passes the test.
#[doc(alias = "std.array.find_last")]
pub fn find_last<T: Data>(
    values: &List<T>,
    test: impl FnMut(T, f64) -> Result<bool>,
) -> Result<T::Maybe> {
    Ok(maybe(first_passing(walk(values).rev(), test)?.map(|(item, _)| item)))
}

/// The index of the first element that passes the test, or -1.
#[doc(alias = "std.array.find_index")]
pub fn find_index<T: Data>(
    values: &List<T>,
    test: impl FnMut(T, f64) -> Result<bool>,
) -> Result<f64> {
    Ok(first_passing(walk(values), test)?.map_or(-1.0, |(_, index)| index))
}

/// The index of the last element that passes the test, or -1.
#[doc(alias = "std.array.find_last_index")]
pub fn find_last_index<T: Data>(
    values: &List<T>,
    test: impl FnMut(T, f64) -> Result<bool>,
) -> Result<f64> {
    Ok(first_passing(walk(values).rev(), test)?.map_or(-1.0, |(_, index)| index))
}

/// Combines the elements, starting from the first.
#[doc(alias = "std.array.reduce")]
pub fn reduce<T: Data>(
    values: &List<T>,
    mut combine: impl FnMut(T, T, f64) -> Result<T>,
) -> Result<T> {
    let mut items = walk(values);
    let empty = || failure("TypeError", "an empty array cannot be reduced without a first value");
    let (first, _) = items.next().ok_or_else(empty)?;
    items.try_fold(first, |total, (item, index)| combine(total, item, index))
}

/// Combines the elements, starting from `initial`.
#[doc(alias = "std.array.reduce")]
#[inline]
pub fn fold<T: Data, A: Data>(
    values: &List<T>,
    mut combine: impl FnMut(A, T, f64) -> Result<A>,
    initial: A,
) -> Result<A> {
    walk(values).try_fold(initial, |total, (item, index)| combine(total, item, index))
}
