//! The functions that leave an array as it is.

use crate::conversions::joined;
use crate::elements::maybe;
use crate::errors::range_error;
use crate::positions::{between, existing, or_minus_one, relative};
use crate::{
    ArrayElements, CycleGuard, Data, Inspected, List, Operand, Operators, Result, Str, Value,
};

/// Keeps the visits of [`flat`] apart from any other.
const FLATTENING: usize = 3;

/// Whether the value is an array.
#[doc(alias = "std.array.is_array")]
pub fn is_array(value: impl Inspected) -> bool {
    value.operand().as_list().is_some()
}

/// The element at an index, which counts from the end when negative.
#[doc(alias = "std.array.at")]
pub fn at<T: Data>(values: &List<T>, index: f64) -> T::Maybe {
    maybe(existing(index, values.len()).and_then(|index| values.at(index)))
}

/// A new array of the elements from `start` up to `end`.
#[doc(alias = "std.array.slice")]
pub fn slice<T: Data>(values: &List<T>, start: Option<f64>, end: Option<f64>) -> List<T> {
    values.view()[between(start, end, values.len())].to_vec().into()
}

/// A new array of the elements of two.
#[doc(alias = "std.array.concat")]
pub fn concat<T: Data>(values: &List<T>, other: &List<T>) -> List<T> {
    values.copied().extended(other)
}

/// A new array with a value added, or with its elements if it is an array.
#[doc(alias = "std.array.concat")]
pub fn concat_value(values: &List, other: impl Into<Value>) -> List {
    concat_all(values, &List::from([other.into()]))
}

/// As [`concat_value`], for any number of values.
#[doc(alias = "std.array.concat")]
pub fn concat_all(values: &List, rest: &List) -> List {
    let all = values.copied();
    rest.items().for_each(|other| push_flattened(&all, other));
    all
}

pub(super) fn push_flattened(all: &List, value: Value) {
    match &value {
        Value::List(inner) => inner.items().for_each(|item| all.push(item)),
        _ => all.push(value),
    }
}

/// The elements of the arrays in an array.
#[doc(alias = "std.array.flat")]
pub fn flat_lists<T: Data>(values: &List<List<T>>) -> List<T> {
    values.items().flat_map(|inner| inner.items()).collect()
}

/// A copy in which each array among the elements gives way to its own elements.
#[doc(alias = "std.array.flat")]
pub fn flat_once(values: &List) -> Result<List> {
    flat(values, None)
}

/// A new array with inner arrays spliced in, down to `depth` levels; one by default.
#[doc(alias = "std.array.flat")]
pub fn flat(values: &List, depth: Option<f64>) -> Result<List> {
    let mut all = Vec::new();
    flatten(values, depth.unwrap_or(1.0), &mut all)?;
    Ok(all.into())
}

fn flatten(values: &List, depth: f64, all: &mut Vec<Value>) -> Result {
    let guard = CycleGuard::enter_pair(values.address(), FLATTENING);
    if guard.is_none() && depth.is_infinite() {
        return Err(range_error("an array that contains itself cannot be flattened"));
    }
    for item in values.items() {
        match &item {
            Value::List(inner) if depth >= 1.0 => flatten(inner, depth - 1.0, all)?,
            _ => all.push(item),
        }
    }
    Ok(())
}

/// Whether the array holds the value. An array or a map counts only if it is the very same one.
#[doc(alias = "std.array.includes")]
pub fn includes<T: Data + PartialEq>(values: &List<T>, search: T, from: Option<f64>) -> bool {
    #[expect(clippy::eq_op, reason = "only NaN differs from itself")]
    let is_nan = |value: &T| value != value;
    let start = relative(from.unwrap_or(0.0), values.len());
    values.view()[start..].iter().any(|item| *item == search || (is_nan(item) && is_nan(&search)))
}

/// The first index of the value, or -1.
#[doc(alias = "std.array.index_of")]
pub fn index_of<T: Data + PartialEq>(values: &List<T>, search: T, from: Option<f64>) -> f64 {
    let start = relative(from.unwrap_or(0.0), values.len());
    let found = values.view()[start..].iter().position(|item| *item == search);
    or_minus_one(found.map(|offset| start + offset))
}

/// The last index of the value, or -1.
#[doc(alias = "std.array.last_index_of")]
pub fn last_index_of<T: Data + PartialEq>(values: &List<T>, search: T, from: Option<f64>) -> f64 {
    let length = values.len();
    let from = from.unwrap_or(f64::INFINITY);
    let end = existing(from, length).map_or(if from > 0.0 { length } else { 0 }, |last| last + 1);
    or_minus_one(values.view()[..end].iter().rposition(|item| *item == search))
}

/// The elements as text, with a separator that is a comma by default.
#[doc(alias("std.array.join", "std.string.join"))]
pub fn join<T: Data + Operand>(values: &List<T>, separator: impl Operand) -> Str {
    joined(values, &separator.to_optional_text().unwrap_or_else(|| ",".into()))
}

/// The elements as text, with commas between them.
#[doc(alias = "std.array.to_string")]
pub fn to_string<T: Data + Operand>(values: &List<T>) -> Str {
    join(values, ",")
}

/// A new array with one element replaced.
#[doc(alias = "std.array.with")]
pub fn with<T: Data>(values: &List<T>, index: f64, value: T) -> Result<List<T>> {
    let position = existing(index, values.len());
    let outside =
        || range_error(format_args!("the index {} is outside the array", index.to_text()));
    let copy = values.copied();
    copy.put(position.ok_or_else(outside)?, value);
    Ok(copy)
}

/// A new array without the elements that equal an earlier one.
///
/// A callback with two parameters says whether two elements are alike; any other gives the key to
/// compare an element by.
#[doc(alias = "std.array.unique")]
pub fn unique(values: &List, callback: &Value) -> Result<List> {
    let compares = callback.as_function().is_some_and(|function| function.arity() == Some(2));
    let (mut keys, mut kept) = (Vec::<Value>::new(), Vec::new());
    'items: for item in values.to_vec() {
        let is_own_key = compares || callback.is_null();
        let key =
            if is_own_key { item.clone() } else { callback.call(std::slice::from_ref(&item))? };
        for earlier in &keys {
            let is_alike = match compares {
                true => callback.call(&[earlier.clone(), key.clone()])?.is_success(),
                false => earlier.equals(&key),
            };
            if is_alike {
                continue 'items;
            }
        }
        keys.push(key);
        kept.push(item);
    }
    Ok(kept.into())
}
