//! Finds cycles that nothing outside them refers to, and breaks them.
//!
//! It needs no roots. Take from each value's count the references that other tracked values hold:
//! what still has some is held by a variable, and keeps alive all it can reach. The rest is
//! *cleared*, never freed, and ordinary counting does the freeing. So a wrong [`Trace`](super::Trace)
//! can lose data but cannot corrupt memory.

use std::cell::Cell;

use super::handle::{Handle, compact};

/// The heap may always grow by this many values between collections.
const LEAST_ALLOWANCE: isize = 5_000;

/// So many bytes of strings and buffers weigh as much as one value.
const BYTES_PER_OBJECT: isize = 256;

thread_local! {
    /// How much the heap may still grow, in bytes, before the next collection.
    static ALLOWANCE: Cell<isize> = const { Cell::new(LEAST_ALLOWANCE * BYTES_PER_OBJECT) };
    static COLLECTING: Cell<bool> = const { Cell::new(false) };
}

/// Notes growth, or shrinkage if negative: a few cycles can hold a great deal of memory.
#[inline]
pub(crate) fn charge_bytes(bytes: isize) {
    ALLOWANCE.set(ALLOWANCE.get().wrapping_sub(bytes));
}

#[inline]
pub(super) fn charge_object() {
    charge_bytes(BYTES_PER_OBJECT);
    if ALLOWANCE.get() < 0 {
        collect_cycles();
    }
}

#[inline]
pub(super) fn refund_object() {
    charge_bytes(-BYTES_PER_OBJECT);
}

/// What [`Trace::trace`](super::Trace::trace) passes on to the fields of a value.
pub struct Tracer {
    /// By place in the register: first the references from outside, then nonzero if reachable.
    counts: Vec<u32>,
    /// While marking, the reachable values whose contents have yet to be visited.
    pending: Option<Vec<usize>>,
    /// How many elements were looked at, as a measure of what a collection costs.
    elements: usize,
}

impl Tracer {
    #[inline]
    pub(super) fn visit(&mut self, handle: &Handle) {
        let index = handle.index();
        let Some(count) = self.counts.get_mut(index) else { return };
        match &mut self.pending {
            None => *count = count.wrapping_sub(1),
            Some(pending) if *count == 0 => {
                *count = 1;
                pending.push(index);
            }
            Some(_) => {}
        }
    }

    /// Counts the elements of a collection toward the cost of this collection run.
    #[inline]
    pub fn note_elements(&mut self, count: usize) {
        self.elements += count;
    }

    fn visit_contents(&mut self, index: usize) {
        if let Some(handle) = Handle::tracked(index) {
            handle.trace_contents(self);
        }
    }
}

/// Frees this thread's unreachable cycles now, and returns how many tracked values survive.
///
/// Allocation calls it whenever the heap has about doubled, so a script never has to.
#[cold]
pub fn collect_cycles() -> usize {
    if COLLECTING.replace(true) {
        return 0;
    }
    let mut tracer = Tracer { counts: compact(), pending: None, elements: 0 };
    let total = tracer.counts.len();
    for index in 0..total {
        tracer.visit_contents(index);
    }

    tracer.elements = 0;
    tracer.pending = Some((0..total).filter(|&index| tracer.counts[index] != 0).collect());
    while let Some(index) = tracer.pending.as_mut().and_then(Vec::pop) {
        tracer.visit_contents(index);
    }

    // All are held until all are cleared, so that no place in the register is reused meanwhile.
    let unreachable = (0..total).filter(|&index| tracer.counts[index] == 0);
    let garbage: Vec<Handle> = unreachable.filter_map(Handle::tracked).collect();
    let survivors = total - garbage.len();
    garbage.iter().for_each(Handle::clear_contents);
    let work = (survivors + tracer.elements / 8) as isize;
    drop((garbage, tracer));

    ALLOWANCE.set(work.max(LEAST_ALLOWANCE).saturating_mul(BYTES_PER_OBJECT));
    COLLECTING.set(false);
    survivors
}
