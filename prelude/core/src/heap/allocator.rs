//! The global allocator: the system's, behind a per-thread cache of small freed blocks.
//!
//! Scripts free and make small things at a great rate. Every block comes from the system singly, so
//! any thread may free it, and the cache is bounded, so no memory is stranded in one size.
//!
//! `mimalloc` 0.1.52 would gain little. It tells the collector nothing of large blocks, needs a C
//! compiler for each target, and can take nearly twice the memory. The least of five runs of Beize
//! workloads, in CPU seconds and peak MB:
//!
//! | | this | `mimalloc` | glibc alone |
//! |---|--:|--:|--:|
//! | `binary_trees` | 0.037, 13 | 0.035, 13 | 0.055, 13 |
//! | `json_parser` | 0.229, 13 | 0.244, 16 | 0.248, 13 |
//! | `word_count` | 0.221, 24 | 0.203, 44 | 0.215, 17 |

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;

use super::collector::charge_bytes;

/// Sizes go up in steps of 16 from 8, which is what `malloc` hands out without waste.
const STEP: usize = 16;
const ALIGNMENT: usize = 8;
const CLASSES: usize = 17;
const LARGEST: usize = size_of_class(CLASSES - 1);

struct Cache {
    /// For each size, a list threaded through the first word of its free blocks.
    heads: [Cell<*mut u8>; CLASSES],
    /// How many more bytes may be kept.
    room: Cell<usize>,
    /// The room that it has when it is empty.
    size: Cell<usize>,
}

thread_local! {
    static CACHE: Cache = const {
        Cache { heads: [const { Cell::new(ptr::null_mut()) }; CLASSES], room: Cell::new(0), size: Cell::new(0) }
    };
}

impl Cache {
    #[inline]
    fn take(&self, class: usize) -> *mut u8 {
        let block = self.heads[class].get();
        if !block.is_null() {
            // SAFETY: `keep` wrote the link into this block, and nobody has owned it since.
            self.heads[class].set(unsafe { block.cast::<*mut u8>().read() });
            self.room.set(self.room.get() + size_of_class(class));
        }
        block
    }

    /// # Safety
    /// `block` is of this class, and its owner has given it up.
    #[inline]
    unsafe fn keep(&self, class: usize, block: *mut u8) -> bool {
        let Some(room) = self.room.get().checked_sub(size_of_class(class)) else { return false };
        self.room.set(room);
        // SAFETY: every class has the size and the alignment of a pointer at least.
        unsafe { block.cast::<*mut u8>().write(self.heads[class].replace(block)) };
        true
    }
}

const fn size_of_class(class: usize) -> usize {
    class * STEP + ALIGNMENT
}

#[inline]
fn class_of(size: usize, alignment: usize) -> Option<usize> {
    (size <= LARGEST && alignment <= ALIGNMENT).then(|| (size + STEP - ALIGNMENT - 1) / STEP)
}

#[inline]
fn layout_of(class: usize) -> Layout {
    // SAFETY: the alignment is a power of two, and the size is small.
    unsafe { Layout::from_size_align_unchecked(size_of_class(class), ALIGNMENT) }
}

/// Empties this thread's cache and sets how many bytes it may keep from now on.
pub(super) fn set_cache_size(bytes: usize) {
    CACHE.with(|cache| {
        for class in 0..CLASSES {
            while let Some(block) = ptr::NonNull::new(cache.take(class)) {
                // SAFETY: the block came from the system with the layout of its class.
                unsafe { System.dealloc(block.as_ptr(), layout_of(class)) };
            }
        }
        cache.room.set(bytes);
        cache.size.set(bytes);
    });
}

/// Empties this thread's cache if it holds more than `bytes`.
pub(super) fn empty_cache_beyond(bytes: usize) {
    let (size, room) = CACHE.with(|cache| (cache.size.get(), cache.room.get()));
    if size - room > bytes {
        set_cache_size(size);
    }
}

/// Gets the output out ahead of the message about exhausted memory, which usually follows.
#[inline]
fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        crate::output::flush_unless_busy();
    }
    block
}

struct Caching;

#[global_allocator]
static ALLOCATOR: Caching = Caching;

// SAFETY: a small request is always served by a system block with the layout of its class, which
// is no smaller and no less aligned; other requests go to the system unchanged.
unsafe impl GlobalAlloc for Caching {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some(class) = class_of(layout.size(), layout.align()) else {
            charge_bytes(layout.size() as isize);
            // SAFETY: the caller's promises are passed on.
            return checked(unsafe { System.alloc(layout) });
        };
        let block = CACHE.with(|cache| cache.take(class));
        // SAFETY: no class is empty.
        if block.is_null() { checked(unsafe { System.alloc(layout_of(class)) }) } else { block }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller gives the block up, and its layout leads to the class it was made in.
        unsafe {
            let Some(class) = class_of(layout.size(), layout.align()) else {
                charge_bytes(-(layout.size() as isize));
                return System.dealloc(block, layout);
            };
            if !CACHE.with(|cache| cache.keep(class, block)) {
                System.dealloc(block, layout_of(class));
            }
        }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        let class = class_of(layout.size(), layout.align());
        if class.is_none() {
            charge_bytes(layout.size() as isize);
        }
        // SAFETY: this is the layout that `alloc` would ask for.
        checked(unsafe { System.alloc_zeroed(class.map_or(layout, layout_of)) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises a live block and a valid new size; the copy stays within both.
        unsafe {
            match (class_of(layout.size(), layout.align()), class_of(size, layout.align())) {
                (None, None) => {
                    charge_bytes(size as isize - layout.size() as isize);
                    checked(System.realloc(block, layout, size))
                }
                (old, new) if old == new => block,
                _ => {
                    let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                    if !moved.is_null() {
                        ptr::copy_nonoverlapping(block, moved, size.min(layout.size()));
                        self.dealloc(block, layout);
                    }
                    moved
                }
            }
        }
    }
}
