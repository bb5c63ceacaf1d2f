//! Stops printing, comparing or copying from going round a cycle for ever.

use std::cell::RefCell;
use std::marker::PhantomData;

use hashbrown::HashTable;

use crate::text::hash_word;

type Visit = (usize, usize);

thread_local! {
    /// A set, so that a structure a million deep does not take quadratic time.
    static VISITING: RefCell<HashTable<Visit>> = const { RefCell::new(HashTable::new()) };
}

/// Marks a container as being visited, for as long as the guard lives.
pub struct CycleGuard(Visit, PhantomData<*const ()>);

impl CycleGuard {
    /// Starts to visit the value at `address`; `None` if it is being visited already.
    pub fn enter(address: usize) -> Option<CycleGuard> {
        Self::enter_pair(address, 0)
    }

    /// Starts to compare two values; `None` if they are being compared already.
    ///
    /// A small constant for `right` keeps one kind of visit apart from another.
    pub fn enter_pair(left: usize, right: usize) -> Option<CycleGuard> {
        let visit = (left, right);
        VISITING.with_borrow_mut(|visiting| {
            if visiting.find(hash(&visit), |other| *other == visit).is_some() {
                return None;
            }
            visiting.insert_unique(hash(&visit), visit, hash);
            Some(Self(visit, PhantomData))
        })
    }
}

impl Drop for CycleGuard {
    fn drop(&mut self) {
        VISITING.with_borrow_mut(|visiting| {
            if let Ok(entry) = visiting.find_entry(hash(&self.0), |other| *other == self.0) {
                entry.remove();
            }
        });
    }
}

fn hash(&(left, right): &Visit) -> u64 {
    u64::from(hash_word(left as u64 ^ (right as u64).rotate_left(32))) * 0x1_0000_0001
}
