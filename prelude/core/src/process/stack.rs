//! Stacks for scripts and coroutines: vast, but costing only the pages that are touched.

use std::cell::Cell;
use std::io;
use std::num::NonZero;
use std::ptr::{self, NonNull};

use corosensei::stack::StackPointer;

use super::address_space::{self, Purpose};

/// A multiple of every page size. Rust probes large frames, so none can step over it.
const GUARD: usize = 1 << 16;

/// Where address space is short, a stack is halved until it fits, down to this.
const SMALLEST: usize = 1 << 18;

#[cfg(any(target_os = "linux", target_os = "android"))]
const MAPPING: i32 = libc::MAP_PRIVATE | libc::MAP_ANON | libc::MAP_NORESERVE | libc::MAP_STACK;
#[cfg(target_os = "openbsd")]
const MAPPING: i32 = libc::MAP_PRIVATE | libc::MAP_ANON | libc::MAP_STACK;
#[cfg(not(any(target_os = "linux", target_os = "android", target_os = "openbsd")))]
const MAPPING: i32 = libc::MAP_PRIVATE | libc::MAP_ANON;

thread_local! {
    /// The lowest address of the stack in use, or zero on the thread's own.
    static ACTIVE: Cell<usize> = const { Cell::new(0) };
}

/// A mapping whose lowest pages cannot be touched.
pub(crate) struct Stack {
    start: NonNull<libc::c_void>,
    size: usize,
}

impl Stack {
    pub(crate) fn new(purpose: Purpose) -> io::Result<Self> {
        Self::of_size(purpose.stack_size())
    }

    fn of_size(size: usize) -> io::Result<Self> {
        let size = size.max(SMALLEST) / GUARD * GUARD;
        // SAFETY: a new anonymous mapping overlaps nothing.
        let start = unsafe {
            libc::mmap(ptr::null_mut(), size, libc::PROT_READ | libc::PROT_WRITE, MAPPING, -1, 0)
        };
        let Some(start) = NonNull::new(start).filter(|_| start != libc::MAP_FAILED) else {
            return if size > SMALLEST {
                Self::of_size(size / 2)
            } else {
                Err(io::Error::last_os_error())
            };
        };
        address_space::note_reserved(size);
        let stack = Self { start, size };
        // SAFETY: the range is the start of the mapping, which nothing uses yet.
        if unsafe { libc::mprotect(start.as_ptr(), GUARD, libc::PROT_NONE) } != 0 {
            return Err(io::Error::last_os_error());
        }
        // SAFETY: this is only advice. Without it, each stack's first byte could cost a huge page.
        #[cfg(target_os = "linux")]
        unsafe {
            libc::madvise(start.as_ptr(), size, libc::MADV_NOHUGEPAGE)
        };
        Ok(stack)
    }

    pub(crate) fn lowest_address(&self) -> usize {
        self.start.as_ptr().expose_provenance()
    }

    /// The start and the size of the part that can be used.
    pub(super) fn usable(&self) -> (*mut libc::c_void, usize) {
        (self.start.as_ptr().wrapping_byte_add(GUARD), self.size - GUARD)
    }
}

impl Drop for Stack {
    fn drop(&mut self) {
        // SAFETY: the mapping is this stack's, and whatever ran on it has ended.
        unsafe { libc::munmap(self.start.as_ptr(), self.size) };
        address_space::note_released(self.size);
    }
}

// SAFETY: the range is mapped for as long as the stack lives, is page-aligned, and has a guard.
unsafe impl corosensei::stack::Stack for Stack {
    fn base(&self) -> StackPointer {
        self.limit().saturating_add(self.size)
    }

    fn limit(&self) -> StackPointer {
        NonZero::new(self.lowest_address()).unwrap_or(NonZero::<usize>::MIN)
    }
}

/// Runs `switch`, which moves to the stack at `lowest_address`, with that stack's guard watched.
#[inline]
pub(crate) fn watching<R>(lowest_address: usize, switch: impl FnOnce() -> R) -> R {
    let outer = ACTIVE.replace(lowest_address);
    let result = switch();
    ACTIVE.set(outer);
    result
}

/// The lowest address of the stack in use, if it is one of these.
#[inline]
pub(crate) fn active() -> Option<usize> {
    Some(ACTIVE.get()).filter(|&lowest| lowest != 0)
}

/// Whether a fault at `address` means that the stack in use has overflowed.
pub(super) fn is_in_guard(address: usize) -> bool {
    let lowest = ACTIVE.get();
    lowest != 0 && (lowest..lowest + GUARD).contains(&address)
}

/// How many bytes are left on the stack in use, if it is one of these.
#[inline]
pub(crate) fn remaining() -> Option<usize> {
    let marker = 0_u8;
    let lowest = ACTIVE.get();
    (lowest != 0).then(|| ptr::from_ref(&marker).addr().saturating_sub(lowest + GUARD))
}
