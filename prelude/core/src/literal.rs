//! Lists and objects written out with values of mixed types.

use crate::{Key, List, Object, Value};

/// The elements of a list literal: an array of one type, or a tuple of up to 12 of any.
pub trait Elements {
    /// Each element as a value.
    fn into_values(self) -> Vec<Value>;
}

impl<T: Into<Value>, const N: usize> Elements for [T; N] {
    #[inline]
    fn into_values(self) -> Vec<Value> {
        self.map(T::into).into()
    }
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: Into<Value>, $($rest: Into<Value>),*> Elements for ($first, $($rest),*) {
            #[inline]
            #[allow(non_snake_case, reason = "each element is named after its type")]
            fn into_values(self) -> Vec<Value> {
                let ($first, $($rest),*) = self;
                vec![$first.into(), $($rest.into()),*]
            }
        }

        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H I J K L);

impl List {
    /// A list of values, such as `List::of((1.0, "two", true))`.
    #[inline]
    pub fn of(elements: impl Elements) -> Self {
        elements.into_values().into()
    }
}

impl Object {
    /// This object with one more property, which it must not have yet.
    #[inline]
    #[must_use]
    pub fn with(self, key: &Key, value: impl Into<Value>) -> Self {
        self.define(key, value.into(), 0);
        self
    }
}
