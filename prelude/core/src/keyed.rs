//! What can be the key of a map.

use crate::text::hash_word;
use crate::{Data, Gc, List, Str, Trace, Value};

/// Scalars and text are told apart by their contents, and all else by identity.
pub trait Keyed: Data + PartialEq {
    /// Whether a key of this type can differ from itself.
    const MAY_BE_NAN: bool = false;

    /// A hash that matching keys share.
    fn key_hash(&self) -> u32;

    /// As `==`, except that NaN matches NaN.
    #[inline]
    fn key_matches(&self, other: &Self) -> bool {
        self == other
    }
}

impl Keyed for Str {
    #[inline]
    fn key_hash(&self) -> u32 {
        self.cached_hash()
    }
}

impl Keyed for i64 {
    #[inline]
    fn key_hash(&self) -> u32 {
        hash_word(*self as u64)
    }
}

impl Keyed for bool {
    #[inline]
    fn key_hash(&self) -> u32 {
        hash_word(u64::from(*self))
    }
}

impl Keyed for () {
    fn key_hash(&self) -> u32 {
        0
    }
}

impl Keyed for f64 {
    const MAY_BE_NAN: bool = true;

    #[inline]
    fn key_hash(&self) -> u32 {
        // Adding zero makes both zeroes alike.
        hash_word(if self.is_nan() { 0 } else { (self + 0.0).to_bits() })
    }

    #[inline]
    fn key_matches(&self, other: &Self) -> bool {
        self == other || self.is_nan() && other.is_nan()
    }
}

impl<T: Trace> Keyed for Gc<T> {
    #[inline]
    fn key_hash(&self) -> u32 {
        hash_word(Gc::address(self) as u64)
    }
}

impl<T: Data> Keyed for List<T> {
    #[inline]
    fn key_hash(&self) -> u32 {
        hash_word(self.address() as u64)
    }
}

impl<K: Keyed> Keyed for Option<K> {
    const MAY_BE_NAN: bool = K::MAY_BE_NAN;

    #[inline]
    fn key_hash(&self) -> u32 {
        self.as_ref().map_or(0, K::key_hash)
    }

    #[inline]
    fn key_matches(&self, other: &Self) -> bool {
        match (self, other) {
            (Some(own), Some(other)) => own.key_matches(other),
            (own, other) => own.is_none() && other.is_none(),
        }
    }
}

impl Keyed for Value {
    const MAY_BE_NAN: bool = true;

    #[inline]
    fn key_hash(&self) -> u32 {
        match self {
            Self::Str(text) => text.key_hash(),
            Self::Int(integer) => integer.key_hash(),
            Self::Number(number) => number.key_hash(),
            Self::Bool(flag) => flag.key_hash(),
            other => hash_word(other.as_address().unwrap_or(0) as u64),
        }
    }

    #[inline]
    fn key_matches(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Str(own), Self::Str(other)) => own == other,
            (Self::Number(own), Self::Number(other)) => own.key_matches(other),
            _ => self.same(other),
        }
    }
}
