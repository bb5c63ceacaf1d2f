//! Equality and order.

use std::cmp::Ordering;

use crate::buffer::Buffer;
use crate::conversions::{instant_of, number_of, text_of};
use crate::{CycleGuard, Value, utf16};

/// `==` on numbers, for which NaN equals itself.
#[inline]
pub fn same_number(left: f64, right: f64) -> bool {
    left == right || (left.is_nan() && right.is_nan())
}

/// Structural equality. Two cycles are equal unless a difference turns up along them.
pub(crate) fn equal(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => same_number(*left, *right),
        _ if left.same(right) => true,
        (Value::List(left), Value::List(right)) => {
            left.len() == right.len()
                && CycleGuard::enter_pair(left.address(), right.address()).is_none_or(|_guard| {
                    left.view().iter().zip(&*right.view()).all(|(left, right)| equal(left, right))
                })
        }
        (Value::Object(left), Value::Object(right)) => {
            let is_matched = |(key, value): &(Value, Value)| {
                right.own_at(key).is_some_and(|other| equal(value, &other))
            };
            left.own_count() == right.own_count()
                && CycleGuard::enter_pair(left.address(), right.address())
                    .is_none_or(|_guard| left.own_entries().iter().all(is_matched))
        }
        (Value::Native(_), Value::Native(_)) => {
            let buffers = left.as_native::<Buffer>().zip(right.as_native::<Buffer>());
            buffers.is_some_and(|(left, right)| left == right)
                || instant_of(left).is_some_and(|instant| instant_of(right) == Some(instant))
        }
        _ => false,
    }
}

/// The order behind `<`: that of text if both sides read as text, and otherwise that of numbers.
#[cold]
pub(crate) fn order(left: &Value, right: &Value) -> Option<Ordering> {
    let reads_as_text =
        |value: &Value| matches!(value, Value::Str(_) | Value::List(_) | Value::Object(_));
    if reads_as_text(left) && reads_as_text(right) {
        Some(utf16::compare(&text_of(left), &text_of(right)))
    } else {
        number_of(left).partial_cmp(&number_of(right))
    }
}
