//! Counted references, and the collector that frees their cycles.

#[cfg(not(feature = "system-allocator"))]
#[allow(unsafe_code)]
mod allocator;
mod collector;
#[allow(unsafe_code)]
mod gc;
#[allow(unsafe_code)]
mod handle;
mod trace;

pub use collector::*;
pub use gc::*;
pub(crate) use handle::{STRING, drop_reference, retain};
pub use trace::*;

/// Gives back what this thread's heap keeps for reuse, before the thread ends.
pub(crate) fn release_heap() {
    collect_cycles();
    handle::compact();
    #[cfg(not(feature = "system-allocator"))]
    allocator::set_cache_size(0);
}

/// Lets this thread keep freed blocks for reuse, until [`release_heap`].
pub(crate) fn prepare_heap() {
    #[cfg(not(feature = "system-allocator"))]
    allocator::set_cache_size(8 << 20);
}

/// Gives back the freed blocks that this thread keeps, if there are more than a few.
///
/// A thread that frees what another has allocated would otherwise fill its cache, and never use it.
pub fn trim_heap() {
    #[cfg(not(feature = "system-allocator"))]
    allocator::empty_cache_beyond(64 << 10);
}
