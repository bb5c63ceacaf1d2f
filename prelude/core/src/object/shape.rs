//! The names of an object's properties, shared by all objects that were built alike.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::key::{Key, Place};
use crate::Str;

/// An object with more properties than this is a dictionary.
const MOST_PROPERTIES: usize = 64;

/// Computed keys suggest a map, so they may only make shapes that are small and have few siblings.
const MOST_COMPUTED_PROPERTIES: usize = 12;
const MOST_COMPUTED_SIBLINGS: usize = 24;

/// Shapes are never freed, so each thread may only make so many.
const MOST_SHAPES: usize = 16_384;
const MOST_COMPUTED_SHAPES: usize = 1024;

thread_local! {
    static EMPTY: Rc<Shape> = Shape::new(Vec::new());
    static MADE: Cell<usize> = const { Cell::new(0) };
}

/// A node in the tree of shapes: each child has one more property than its parent.
pub(super) struct Shape {
    /// Unique among all threads, since they share the caches in keys. Never zero.
    pub(super) id: u64,
    pub(super) properties: Vec<(Str, u8)>,
    /// The constant name that last led here, which is quicker to compare than its text.
    reached_by: Cell<*const str>,
    last_flags: u8,
    first_child: OnceCell<Rc<Shape>>,
    next_sibling: OnceCell<Rc<Shape>>,
}

impl Shape {
    fn new(properties: Vec<(Str, u8)>) -> Rc<Self> {
        static NEXT_ID: AtomicU64 = AtomicU64::new(1);
        MADE.set(MADE.get() + 1);
        Rc::new(Self {
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            last_flags: properties.last().map_or(0, |last| last.1),
            properties,
            reached_by: Cell::new(
                std::ptr::slice_from_raw_parts(std::ptr::null::<u8>(), 0) as *const str
            ),
            first_child: OnceCell::new(),
            next_sibling: OnceCell::new(),
        })
    }

    #[inline]
    pub(super) fn empty() -> Rc<Self> {
        EMPTY.with(Rc::clone)
    }

    #[inline]
    pub(super) fn find(&self, matches: impl Fn(&Str) -> bool) -> Option<Place> {
        let index = self.properties.iter().position(|(name, _)| matches(name))?;
        Some(Place { index, flags: self.properties[index].1 })
    }

    /// The shape with one more property, unless the name is taken or a dictionary would be better.
    #[inline]
    pub(super) fn with_key(&self, key: &Key, flags: u8) -> Option<&Rc<Self>> {
        let is_it = |child: &&Rc<Self>| {
            std::ptr::eq(child.reached_by.get(), key.name()) && child.last_flags == flags
        };
        self.children().find(is_it).or_else(|| self.with_unseen_key(key, flags))
    }

    #[cold]
    fn with_unseen_key(&self, key: &Key, flags: u8) -> Option<&Rc<Self>> {
        let may_add = self.properties.len() < MOST_PROPERTIES && MADE.get() < MOST_SHAPES;
        let child = self.child(&key.to_str(), flags, |_| may_add)?;
        child.reached_by.set(key.name());
        Some(child)
    }

    /// As [`with_key`](Self::with_key), for a name that was computed.
    pub(super) fn with_name(&self, name: &Str, flags: u8) -> Option<&Rc<Self>> {
        let may_add =
            self.properties.len() < MOST_COMPUTED_PROPERTIES && MADE.get() < MOST_COMPUTED_SHAPES;
        self.child(name, flags, |siblings| may_add && siblings < MOST_COMPUTED_SIBLINGS)
    }

    #[inline]
    fn children(&self) -> impl Iterator<Item = &Rc<Self>> {
        std::iter::successors(self.first_child.get(), |child| child.next_sibling.get())
    }

    fn child(&self, name: &Str, flags: u8, may_add: impl Fn(usize) -> bool) -> Option<&Rc<Self>> {
        let (mut link, mut siblings) = (&self.first_child, 0);
        while let Some(child) = link.get() {
            if child.properties.last().is_some_and(|last| last.0 == name && last.1 == flags) {
                return Some(child);
            }
            (link, siblings) = (&child.next_sibling, siblings + 1);
        }
        if !may_add(siblings) || self.find(|other| other == name).is_some() {
            return None;
        }
        Some(
            link.get_or_init(|| {
                Self::new([&self.properties[..], &[(name.clone(), flags)]].concat())
            }),
        )
    }
}

impl Drop for Shape {
    /// Unlinks the siblings in a loop, as there may be too many for recursion.
    fn drop(&mut self) {
        let mut next = self.next_sibling.take();
        while let Some(mut sibling) = next.and_then(Rc::into_inner) {
            next = sibling.next_sibling.take();
        }
    }
}
