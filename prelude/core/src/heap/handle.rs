//! A counted reference to a value of any type, and the register of those that may be in a cycle.
//!
//! The type is erased so that cloning and dropping are the same few instructions for every kind of
//! value, and so that a script's crate has next to nothing to instantiate.

use std::any::TypeId;
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::ptr::NonNull;

use super::collector::{Tracer, charge_object, refund_object};
use super::trace::Trace;
use crate::text::free_string;

const UNTRACKED: u32 = u32::MAX - 1;

/// What a string has where a [`Header`] has its index.
pub(crate) const STRING: u32 = u32::MAX;

/// Drops nest this deep at most; what lies deeper waits until the outermost has finished.
const DEEPEST_DROP: u32 = 48;

#[repr(C)]
struct Header {
    /// Comes first, as it does in a string, so that `Value` clones both alike.
    count: Cell<u32>,
    /// The place in the register, or [`UNTRACKED`].
    index: Cell<u32>,
    methods: &'static Methods,
}

type Pointer = NonNull<Header>;

struct Methods {
    type_id: TypeId,
    trace: unsafe fn(Pointer, &mut Tracer),
    clear: unsafe fn(Pointer),
    free: unsafe fn(Pointer),
}

#[repr(C)]
struct Allocation<T> {
    header: Header,
    value: T,
}

impl<T: Trace> Allocation<T> {
    const METHODS: &'static Methods = &Methods {
        type_id: TypeId::of::<T>(),
        // SAFETY: these methods are only put in the header of an `Allocation<T>`, and are called
        // while it lives.
        trace: |pointer, tracer| unsafe { pointer.cast::<Self>().as_ref() }.value.trace(tracer),
        // SAFETY: as above.
        clear: |pointer| unsafe { pointer.cast::<Self>().as_ref() }.value.clear(),
        // SAFETY: as above; it was made as a box, and this is its last use.
        free: |pointer| drop(unsafe { Box::from_raw(pointer.cast::<Self>().as_ptr()) }),
    };
}

struct Register {
    entries: Vec<Option<Pointer>>,
    vacant: Vec<u32>,
    postponed: Vec<Pointer>,
}

thread_local! {
    // No destructor, so that handles held by other thread-locals can be dropped in any order.
    static REGISTER: RefCell<ManuallyDrop<Register>> = const {
        let register = Register { entries: Vec::new(), vacant: Vec::new(), postponed: Vec::new() };
        RefCell::new(ManuallyDrop::new(register))
    };
    static DROP_DEPTH: Cell<u32> = const { Cell::new(0) };
}

/// Adds one to a reference count.
#[inline(always)]
pub(crate) fn retain(count: &Cell<u32>) {
    let raised = count.get().wrapping_add(1);
    count.set(raised);
    if raised == 0 {
        std::process::abort();
    }
}

#[repr(transparent)]
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Handle(Pointer);

impl Handle {
    #[inline]
    pub(super) fn new<T: Trace>(value: T) -> Self {
        let header = Header {
            count: Cell::new(1),
            index: Cell::new(UNTRACKED),
            methods: Allocation::<T>::METHODS,
        };
        let handle = Self(NonNull::from(Box::leak(Box::new(Allocation { header, value }))).cast());
        if T::TRACED {
            handle.track();
        }
        handle
    }

    #[inline(always)]
    fn header(&self) -> &Header {
        // SAFETY: this handle's share of the count keeps the allocation alive.
        unsafe { self.0.as_ref() }
    }

    /// # Safety
    /// The handle was made from a `T`.
    #[inline(always)]
    pub(super) unsafe fn value<T>(&self) -> &T {
        // SAFETY: the caller vouches for the type, and the handle keeps the value alive.
        unsafe { &self.0.cast::<Allocation<T>>().as_ref().value }
    }

    #[inline]
    pub(super) fn holds<T: 'static>(&self) -> bool {
        self.header().methods.type_id == TypeId::of::<T>()
    }

    #[inline]
    pub(super) fn address(&self) -> usize {
        self.0.addr().get()
    }

    #[inline]
    pub(super) fn count(&self) -> u32 {
        self.header().count.get()
    }

    /// The place in the register, which is out of range for an untracked value.
    #[inline]
    pub(super) fn index(&self) -> usize {
        self.header().index.get() as usize
    }

    /// Drops the handle with a call, as a string is dropped.
    #[inline(always)]
    pub(super) fn drop_by_call(self) {
        // SAFETY: this handle's share of the count is given up once.
        unsafe { drop_reference(ManuallyDrop::new(self).0.cast()) }
    }

    pub(super) fn trace_contents(&self, tracer: &mut Tracer) {
        // SAFETY: the method belongs to this live allocation.
        unsafe { (self.header().methods.trace)(self.0, tracer) }
    }

    pub(super) fn clear_contents(&self) {
        // SAFETY: the method belongs to this live allocation.
        unsafe { (self.header().methods.clear)(self.0) }
    }

    /// Another handle to the value at this place in the register.
    pub(super) fn tracked(index: usize) -> Option<Self> {
        let pointer = REGISTER.with_borrow(|register| *register.entries.get(index)?)?;
        // A value leaves the register as soon as its count is zero, so this one is alive.
        Some(Self::clone(&ManuallyDrop::new(Self(pointer))))
    }

    fn track(&self) {
        let index = REGISTER.with_borrow_mut(|register| {
            let index =
                register.vacant.pop().map_or(register.entries.len(), |index| index as usize);
            match register.entries.get_mut(index) {
                Some(entry) => *entry = Some(self.0),
                None if index < UNTRACKED as usize => register.entries.push(Some(self.0)),
                None => std::process::abort(),
            }
            index
        });
        self.header().index.set(index as u32);
        charge_object();
    }
}

impl Clone for Handle {
    #[inline(always)]
    fn clone(&self) -> Self {
        // SAFETY: this handle is counted. Knowing it, the optimiser cancels a clone against a drop.
        unsafe { std::hint::assert_unchecked(self.count() != 0) };
        retain(&self.header().count);
        Self(self.0)
    }
}

impl Drop for Handle {
    #[inline(always)]
    fn drop(&mut self) {
        let count = self.count() - 1;
        self.header().count.set(count);
        if count == 0 {
            // SAFETY: that was the last handle.
            unsafe { release(self.0.cast()) }
        }
    }
}

/// Gives up one reference to a string or to a collected value.
///
/// Whatever a `Value` holds is dropped by this one call, so dropping a `Value` inlines to a test of its tag where it would
/// otherwise be a jump table. The C calling convention says that it never unwinds, which spares each
/// drop in a script its landing pad.
///
/// # Safety
/// The caller owns the reference. It is odd, or it points to a count followed by the index of a
/// [`Header`] or by [`STRING`].
#[inline(never)]
pub(crate) unsafe extern "C" fn drop_reference(pointer: NonNull<Cell<u32>>) {
    if pointer.addr().get() & 1 == 0 {
        // SAFETY: the caller's reference keeps the count alive, and zero means it was the last.
        unsafe {
            let count = pointer.as_ref().get() - 1;
            pointer.as_ref().set(count);
            if count == 0 {
                release(pointer.cast());
            }
        }
    }
}

/// Out of line, so that a drop which frees nothing saves no registers.
///
/// # Safety
/// As for [`drop_reference`], and no reference is left.
#[inline(never)]
unsafe extern "C" fn release(pointer: NonNull<u32>) {
    // SAFETY: the word after the count tells which kind of block this is.
    unsafe {
        if pointer.add(1).read() == STRING {
            free_string(pointer.cast());
        } else {
            free_value(pointer.cast());
        }
    }
}

/// # Safety
/// The allocation is live and no handle to it is left.
#[inline]
unsafe fn free_value(pointer: Pointer) {
    // SAFETY: the caller promises a live allocation.
    let index = unsafe { pointer.as_ref() }.index.get();
    if index != UNTRACKED {
        REGISTER.with_borrow_mut(|register| {
            register.entries[index as usize] = None;
            register.vacant.push(index);
        });
        refund_object();
    }
    let depth = DROP_DEPTH.get();
    if depth >= DEEPEST_DROP {
        return REGISTER.with_borrow_mut(|register| register.postponed.push(pointer));
    }
    DROP_DEPTH.set(depth + 1);
    let mut next = Some(pointer);
    while let Some(pointer) = next {
        // SAFETY: nothing else refers to this allocation, or to a postponed one.
        unsafe { (pointer.as_ref().methods.free)(pointer) };
        next = if depth == 0 {
            REGISTER.with_borrow_mut(|register| register.postponed.pop())
        } else {
            None
        };
    }
    DROP_DEPTH.set(depth);
}

/// Closes the gaps in the register, and returns the reference count of each value left in it.
pub(super) fn compact() -> Vec<u32> {
    REGISTER.with_borrow_mut(|register| {
        register.vacant = Vec::new();
        register.postponed.shrink_to_fit();
        register.entries.retain(Option::is_some);
        let length = register.entries.len();
        register.entries.shrink_to(length * 4);
        let renumber = |(pointer, index): (&Pointer, u32)| {
            // SAFETY: whatever is in the register is alive.
            let header = unsafe { pointer.as_ref() };
            header.index.set(index);
            header.count.get()
        };
        register.entries.iter().flatten().zip(0..).map(renumber).collect()
    })
}
