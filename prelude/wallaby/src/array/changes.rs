//! The functions that change an array in place.

use std::cmp::Ordering;

use crate::elements::maybe;
use crate::positions::{between, clamped, relative};
use crate::{Data, List, MaybeAbsent, Operand, Operators, Result, len, try_sort, utf16};

/// Adds an element at the end, and gives the new length.
#[doc(alias = "std.array.push")]
#[inline]
pub fn push<T: Data>(values: &List<T>, item: T) -> f64 {
    values.push(item);
    len(values)
}

/// Adds elements at the end, and gives the new length.
#[doc(alias = "std.array.push")]
pub fn push_all<T: Data>(values: &List<T>, rest: &List<T>) -> f64 {
    rest.view().iter().for_each(|item| values.push(item.clone()));
    len(values)
}

/// Removes the last element and gives it.
#[doc(alias = "std.array.pop")]
#[inline]
pub fn pop<T: Data>(values: &List<T>) -> T::Maybe {
    maybe(values.take_last())
}

/// Removes the first element and gives it.
#[doc(alias = "std.array.shift")]
pub fn shift<T: Data>(values: &List<T>) -> T::Maybe {
    maybe(values.edit(|items| (!items.is_empty()).then(|| items.remove(0))))
}

/// Adds elements at the start, and gives the new length.
#[doc(alias = "std.array.unshift")]
pub fn unshift<T: Data>(values: &List<T>, rest: &List<T>) -> f64 {
    splice(values, 0.0, 0.0, rest);
    len(values)
}

/// Removes the elements from `start` on, and gives them.
#[doc(alias = "std.array.splice")]
pub fn split_off<T: Data>(values: &List<T>, start: f64) -> List<T> {
    splice(values, start, f64::INFINITY, &List::new())
}

/// Replaces `count` elements from `start` on with others, and gives those removed.
#[doc(alias = "std.array.splice")]
pub fn splice<T: Data>(values: &List<T>, start: f64, count: f64, rest: &List<T>) -> List<T> {
    let start = relative(start, values.len());
    let end = start + clamped(count, values.len() - start);
    let added = rest.to_vec();
    values.edit(|items| Vec::from_iter(items.splice(start..end, added))).into()
}

/// Sets the elements from `start` up to `end` to one value.
#[doc(alias = "std.array.fill")]
pub fn fill<T: Data>(values: &List<T>, value: T, start: Option<f64>, end: Option<f64>) -> List<T> {
    let range = between(start, end, values.len());
    values.edit(|items| items[range].fill(value));
    values.clone()
}

/// Copies the elements from `start` up to `end` over those from `target` on.
#[doc(alias = "std.array.copy_within")]
pub fn copy_within<T: Data>(
    values: &List<T>,
    target: f64,
    start: Option<f64>,
    end: Option<f64>,
) -> List<T> {
    let copied = values.view()[between(start, end, values.len())].to_vec();
    for (index, item) in (relative(target, values.len())..values.len()).zip(copied) {
        values.put(index, item);
    }
    values.clone()
}

/// Reverses the array.
#[doc(alias = "std.array.reverse")]
pub fn reverse<T: Data>(values: &List<T>) -> List<T> {
    values.edit(|items| items.reverse());
    values.clone()
}

/// Sorts the elements by their text, with `undefined` last.
#[doc(alias = "std.array.sort")]
pub fn sort<T: Data + Operand>(values: &List<T>) -> List<T> {
    let mut keyed: Vec<_> = values.items().map(|item| (item.to_optional_text(), item)).collect();
    keyed.sort_by(|(left, _), (right, _)| match (left, right) {
        (Some(left), Some(right)) => utf16::compare(left, right),
        _ => left.is_none().cmp(&right.is_none()),
    });
    values.replace_elements(keyed.into_iter().map(|(_, item)| item).collect());
    values.clone()
}

/// Sorts stably by the sign of a comparator, which never sees `undefined`: that comes last.
///
/// The comparator sees the array as it was. What it adds stays, after the sorted elements.
#[doc(alias = "std.array.sort")]
pub fn sort_by<T: MaybeAbsent>(
    values: &List<T>,
    mut compare: impl FnMut(T, T) -> Result<f64>,
) -> Result<List<T>> {
    let (absent, mut sorted): (Vec<T>, Vec<T>) = values.items().partition(T::is_absent);
    // The later element goes first, as in V8, so that a comparator that never says "greater"
    // has the same effect here.
    try_sort(&mut sorted, |earlier, later| {
        let is_out_of_order = compare(later.clone(), earlier.clone())? < 0.0;
        Ok(if is_out_of_order { Ordering::Greater } else { Ordering::Less })
    })?;
    sorted.extend(absent);
    sorted.extend(values.items().skip(sorted.len()));
    values.replace_elements(sorted);
    Ok(values.clone())
}
