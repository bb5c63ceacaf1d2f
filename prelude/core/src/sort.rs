//! A stable sort whose comparison is a script's code.
//!
//! The standard sort cannot stop for an error, and may panic if the order is not consistent.

use std::cmp::Ordering;

use crate::Result;

/// Runs up to this long are sorted by insertion.
const SHORT_RUN: usize = 8;

/// Whether the element at the first index must come after the one at the second.
type OutOfOrder<'call> = &'call mut dyn FnMut(usize, usize) -> Result<bool>;

/// Sorts stably. `compare` gets the earlier element first, and only `Greater` moves anything.
///
/// If `compare` fails, the items stay as they were. To sort a list, sort its `to_vec()`.
pub fn try_sort<T>(items: &mut [T], mut compare: impl FnMut(&T, &T) -> Result<Ordering>) -> Result {
    let mut order: Vec<usize> = (0..items.len()).collect();
    merge_sort(
        &mut order,
        &mut Vec::new(),
        &mut |a, b| Ok(compare(&items[a], &items[b])?.is_gt()),
    )?;
    // Follows each cycle of the permutation, marking the places that are done.
    for start in 0..items.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut order[place], place);
            if source == start {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
    Ok(())
}

fn merge_sort(
    order: &mut [usize],
    scratch: &mut Vec<usize>,
    out_of_order: OutOfOrder<'_>,
) -> Result {
    if order.len() <= SHORT_RUN {
        return insertion_sort(order, out_of_order);
    }
    let middle = order.len() / 2;
    merge_sort(&mut order[..middle], scratch, out_of_order)?;
    merge_sort(&mut order[middle..], scratch, out_of_order)?;
    if !out_of_order(order[middle - 1], order[middle])? {
        return Ok(());
    }
    scratch.clear();
    scratch.extend_from_slice(&order[..middle]);
    let (mut target, mut right) = (0, middle);
    for &left in scratch.iter() {
        while right < order.len() && out_of_order(left, order[right])? {
            order[target] = order[right];
            (target, right) = (target + 1, right + 1);
        }
        order[target] = left;
        target += 1;
    }
    Ok(())
}

fn insertion_sort(order: &mut [usize], out_of_order: OutOfOrder<'_>) -> Result {
    for end in 1..order.len() {
        let mut place = end;
        while place > 0 && out_of_order(order[place - 1], order[place])? {
            order.swap(place - 1, place);
            place -= 1;
        }
    }
    Ok(())
}
