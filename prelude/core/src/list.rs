//! The shared, growable list.
//!
//! A script may change a list at any moment, even from a callback while the list is being walked or
//! sorted, so nothing here panics over a conflicting borrow. A writer that finds a [`View`] open
//! moves on to a copy, and leaves the old elements to the view.

use std::cell::{Cell, UnsafeCell};
use std::ops::Deref;
use std::{fmt, mem};

use crate::describing::describe_once;
use crate::{Data, Error, Gc, Length, Payload, Result, Trace, Tracer, Value, Whole, rarely};

/// No list is made larger than this in one step: such a size is a mistake in the script.
const MOST_BYTES: u64 = 8 << 30;

/// A list that all its clones share. It compares by identity.
#[repr(transparent)]
pub struct List<T = Value>(Payload<Storage<T>, T>);

struct Storage<T> {
    elements: UnsafeCell<Vec<T>>,
    views: Cell<usize>,
    /// Whether a view refers to the present `elements`.
    lent: Cell<bool>,
    /// Former `elements`, kept until the last view is closed.
    retired: Cell<Option<Box<Retired<T>>>>,
}

struct Retired<T> {
    _elements: Vec<T>,
    _earlier: Option<Box<Retired<T>>>,
}

impl<T: Data> Storage<T> {
    #[inline]
    fn view(&self) -> View<'_, T> {
        self.views.set(self.views.get() + 1);
        self.lent.set(true);
        // SAFETY: while `lent` is set the buffer is not written to, and it outlives every view.
        View { storage: self, elements: unsafe { (*self.elements.get()).as_slice() } }
    }

    /// `writer` must not run foreign code: no clone, no drop of an element, no callback.
    #[inline(always)]
    fn write<R>(&self, writer: impl FnOnce(&mut Vec<T>) -> R) -> R {
        if self.lent.get() {
            rarely(|| self.leave_to_views());
        }
        // SAFETY: no view refers to this buffer, and nothing else runs until `writer` returns.
        writer(unsafe { &mut *self.elements.get() })
    }

    #[cold]
    fn leave_to_views(&self) {
        let copy = self.view().to_vec();
        // SAFETY: views refer to the buffer, which stays where it is, and not to the `Vec`.
        let elements = unsafe { self.elements.get().replace(copy) };
        self.retired
            .set(Some(Box::new(Retired { _elements: elements, _earlier: self.retired.take() })));
        self.lent.set(false);
    }
}

impl<T: Data> List<T> {
    /// An empty list.
    #[inline]
    pub fn new() -> Self {
        Self::from(Vec::new())
    }

    /// A list of `count` clones of `value`, or an error if that is absurdly many.
    pub fn repeated(value: T, count: usize) -> Result<Self> {
        let list = Self::new();
        list.resize_to(count, value)?;
        Ok(list)
    }

    /// The number of elements.
    #[inline(always)]
    pub fn len(&self) -> usize {
        // SAFETY: no writer is running, since writers call nothing.
        unsafe { (*self.0.elements.get()).len() }
    }

    /// Whether there are no elements.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// A clone of the element at `index`.
    #[inline(always)]
    pub fn at(&self, index: usize) -> Option<T> {
        if T::INERT.is_none() {
            return self.view().get(index).cloned();
        }
        // SAFETY: no writer is running, and an inert clone starts none.
        unsafe { (*self.0.elements.get()).as_slice().get(index).cloned() }
    }

    /// Replaces the element at `index`; false if there is none.
    #[inline(always)]
    pub fn put(&self, index: usize, mut value: T) -> bool {
        self.0.write(|elements| {
            elements.get_mut(index).map(|element| mem::swap(element, &mut value)).is_some()
        })
    }

    /// Adds an element at the end.
    #[inline]
    pub fn push(&self, value: T) {
        self.0.write(|elements| {
            if elements.len() == elements.capacity() {
                rarely(|| elements.push(value));
            } else {
                elements.push(value);
            }
        });
    }

    /// Removes the last element.
    #[inline]
    pub fn take_last(&self) -> Option<T> {
        self.0.write(Vec::pop)
    }

    /// Cuts the list, or pads it with `filler`; an error if the length is absurd.
    pub fn resize_to(&self, length: usize, filler: T) -> Result {
        self.edit(|elements| {
            let bytes = (length as u64).saturating_mul(size_of::<T>().max(1) as u64);
            if bytes > MOST_BYTES
                || elements.try_reserve(length.saturating_sub(elements.len())).is_err()
            {
                return Err(too_long(length));
            }
            elements.resize(length, filler);
            Ok(())
        })
    }

    /// The elements as a slice, which later changes to the list do not affect.
    #[inline]
    pub fn view(&self) -> View<'_, T> {
        self.0.view()
    }

    /// Changes the elements as a `Vec`. Until `editor` returns, the list looks empty to others.
    #[inline]
    pub fn edit<R>(&self, editor: impl FnOnce(&mut Vec<T>) -> R) -> R {
        let mut elements = self.replace_elements(Vec::new());
        let result = editor(&mut elements);
        self.replace_elements(elements);
        result
    }

    /// Replaces all the elements and returns the old ones.
    #[inline]
    pub fn replace_elements(&self, new: Vec<T>) -> Vec<T> {
        self.0.write(|elements| mem::replace(elements, new))
    }

    /// Clones of the elements.
    pub fn to_vec(&self) -> Vec<T> {
        self.view().to_vec()
    }

    /// A new list of the converted elements.
    pub fn convert<U: Data>(&self, conversion: impl FnMut(T) -> U) -> List<U> {
        self.view().iter().cloned().map(conversion).collect()
    }

    /// Walks the list by index, and so sees changes made on the way.
    #[inline]
    pub fn items(&self) -> impl Iterator<Item = T> + use<T> {
        Items { list: self.clone(), next: 0 }
    }

    /// A number that no other living value has.
    #[inline]
    pub fn address(&self) -> usize {
        Gc::address(&self.0)
    }
}

#[cold]
fn too_long(length: usize) -> Error {
    Error::new(format!("a list of {length} elements is too large"))
}

/// The elements of a [`List`] as they were when [`List::view`] was called.
pub struct View<'list, T> {
    storage: &'list Storage<T>,
    /// Not a reference, since dropping the view may free the buffer.
    elements: *const [T],
}

impl<T> Deref for View<'_, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the storage keeps the buffer unchanged for as long as a view is open.
        unsafe { &*self.elements }
    }
}

impl<T> Drop for View<'_, T> {
    #[inline]
    fn drop(&mut self) {
        let views = self.storage.views.get() - 1;
        self.storage.views.set(views);
        if views == 0 {
            self.storage.lent.set(false);
            drop(self.storage.retired.take());
        }
    }
}

/// The iterator of [`List::items`].
struct Items<T> {
    list: List<T>,
    next: usize,
}

impl<T: Data> Iterator for Items<T> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        let item = self.list.at(self.next)?;
        self.next += 1;
        Some(item)
    }
}

impl<T: Data> List<T> {
    /// The element at an index that the script has compared with the length.
    #[inline(always)]
    pub fn nth(&self, index: Whole) -> T {
        self.at(index as usize).expect("the script has tested the index")
    }

    /// Each index in turn, up to the length that the list has by then.
    #[inline]
    pub fn indexes(&self) -> impl Iterator<Item = Length> + use<T> {
        let list = self.clone();
        (0..).take_while(move |&index| (index as usize) < list.len())
    }

    /// A new list of what `change` makes of each element, unless it fails.
    pub fn try_convert<R: Data>(&self, change: impl FnMut(T) -> Result<R>) -> Result<List<R>> {
        self.items().map(change).collect()
    }
}

impl<T: Data> From<Vec<T>> for List<T> {
    fn from(elements: Vec<T>) -> Self {
        let elements = UnsafeCell::new(elements);
        Self(Payload::new(Storage {
            elements,
            views: Cell::new(0),
            lent: Cell::new(false),
            retired: Cell::new(None),
        }))
    }
}

impl<T: Data, const N: usize> From<[T; N]> for List<T> {
    #[inline]
    fn from(elements: [T; N]) -> Self {
        Self::from(Vec::from(elements))
    }
}

impl<T: Data> FromIterator<T> for List<T> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self::from(Vec::from_iter(elements))
    }
}

impl<T: Data> Default for List<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Clone for List<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for List<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for List<T> {}

impl<T: Data> fmt::Debug for List<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        describe_once(self.address(), formatter, |formatter| {
            <[T]>::describe(&self.view(), formatter)
        })
    }
}

impl<T: Data> Trace for Storage<T> {
    const TRACED: bool = T::TRACED;

    fn trace(&self, tracer: &mut Tracer) {
        <[T]>::trace(&self.view(), tracer);
    }

    fn clear(&self) {
        drop(self.write(mem::take));
    }
}

impl<T: Data> Trace for List<T> {
    crate::describe_by_debug!();

    const TRACED: bool = T::TRACED;

    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}
