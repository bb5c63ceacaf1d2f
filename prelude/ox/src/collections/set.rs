//! A `Set` whose members have one type.

use std::fmt;

use super::Dict;
use crate::internal::*;
use crate::modules::global;
use crate::sequence::Sequence;

/// A set that keeps its members in the order they were added. All its clones share it.
pub struct Set<K>(Dict<K, ()>);

impl<K: Keyed> Set<K> {
    /// An empty set.
    #[doc(alias = "Set()")]
    pub fn new() -> Set<K> {
        Self(Dict::new())
    }

    /// The number of members.
    #[doc(alias = ".length")]
    #[inline]
    pub fn count(&self) -> Length {
        self.0.count()
    }

    /// Whether this is a member.
    #[doc(alias = ".has()")]
    #[inline]
    pub fn has(&self, member: &K) -> bool {
        self.0.get(member).is_some()
    }

    /// Adds a member, and says whether it is new.
    #[doc(alias = ".add()")]
    #[inline]
    pub fn add(&self, member: &K) -> bool {
        let before = self.count();
        self.0.add(member, ());
        self.count() > before
    }

    /// Removes a member, and says whether it was one.
    #[doc(alias = ".remove()")]
    pub fn remove(&self, member: &K) -> bool {
        self.0.remove(member)
    }

    /// The members, for a loop.
    #[doc(alias = "for")]
    pub fn each(&self) -> impl Iterator<Item = K> + use<K> {
        self.0.each().map(|(member, ())| member)
    }

    /// An iterator over the members.
    #[doc(alias = ".$iter()")]
    pub fn iter(&self) -> Sequence<K> {
        self.0.keys()
    }
}

impl<K: Keyed + Viewable> Viewable for Set<K> {
    fn viewed(&self, viewing: &mut Viewing) -> Value {
        self.0.viewed_as(global::set, viewing, |copy, member, _| copy.set_item((), member))
    }
}

impl<K: Keyed> Default for Set<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K> Clone for Set<K> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<K> PartialEq for Set<K> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<K: Data> fmt::Debug for Set<K> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Set").field(&self.0.0.key_list()).finish()
    }
}

impl<K: Data> Trace for Set<K> {
    const TRACED: bool = K::TRACED;

    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

plain_data!(Set<K>);
