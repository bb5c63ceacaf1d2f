//! How a value shows the collector what it refers to.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::fmt::{self, Formatter};

use super::Tracer;
use crate::describing::described;

/// A value that can live on the collected heap. [`trace!`](crate::trace) implements it for a struct.
pub trait Trace: 'static {
    /// Whether a value of this type can be part of a cycle. If not, the collector never sees it.
    const TRACED: bool = true;

    /// Calls `trace` once on each field. Leaving one out only leaks; never trace through an `Rc`.
    fn trace(&self, tracer: &mut Tracer);

    /// Lets go of whatever can be changed, to break an unreachable cycle. A reference does nothing.
    fn clear(&self) {}

    /// Shows the value where a list or a `Gc` that holds it is formatted with `{:?}`.
    fn describe(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str("..")
    }
}

/// Implements [`Trace`] for a struct.
///
/// `trace!(Ledger);` is for one that is never in a cycle. `trace!(Node: left, right);` lists the
/// fields that may lead to one. In `trace!(Map<T>: entries);` the parameters must be `Data`.
/// `trace!(enum Shape: Group(parts), Link(from, to));` lists such fields variant by variant.
#[macro_export]
macro_rules! trace {
    (enum $name:ident : $($variant:ident ($($field:ident),+)),+ $(,)?) => {
        impl $crate::Trace for $name {
            $crate::describe_by_debug!();

            fn trace(&self, tracer: &mut $crate::Tracer) {
                $(if let Self::$variant { $($field,)+ .. } = self {
                    $($crate::Trace::trace($field, tracer);)+
                })+
            }

            fn clear(&self) {
                $(if let Self::$variant { $($field,)+ .. } = self {
                    $($crate::Trace::clear($field);)+
                })+
            }
        }
    };
    ($name:ident $(<$($parameter:ident),+>)?) => {
        impl $(<$($parameter: $crate::Data),+>)? $crate::Trace for $name $(<$($parameter),+>)? {
            $crate::describe_by_debug!();

            const TRACED: bool = false;

            fn trace(&self, _: &mut $crate::Tracer) {}
        }
    };
    ($name:ident $(<$($parameter:ident),+>)? : $($field:tt),+ $(,)?) => {
        impl $(<$($parameter: $crate::Data),+>)? $crate::Trace for $name $(<$($parameter),+>)? {
            $crate::describe_by_debug!();

            fn trace(&self, tracer: &mut $crate::Tracer) {
                $($crate::Trace::trace(&self.$field, tracer);)+
            }

            fn clear(&self) {
                $($crate::Trace::clear(&self.$field);)+
            }
        }
    };
}

macro_rules! untraced {
    ($($leaf:ty),+) => {$(
        impl Trace for $leaf {
            const TRACED: bool = false;

            #[inline]
            fn trace(&self, _: &mut Tracer) {}

            fn describe(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
                fmt::Debug::fmt(self, formatter)
            }
        }
    )+};
}

untraced!((), bool, char, u8, u32, i32, u64, i64, usize, f64, &'static str, String, crate::Str);

impl<T: Copy + 'static> Trace for Cell<T> {
    const TRACED: bool = false;

    fn trace(&self, _: &mut Tracer) {}
}

impl<T: Trace + Default> Trace for RefCell<T> {
    const TRACED: bool = T::TRACED;

    fn trace(&self, tracer: &mut Tracer) {
        // Contents that are being changed go unseen, and so count as held from outside.
        if let Ok(contents) = self.try_borrow() {
            contents.trace(tracer);
        }
    }

    fn clear(&self) {
        let contents = self.try_borrow_mut().map(|mut contents| std::mem::take(&mut *contents));
        drop(contents);
    }
}

impl<T: Trace> Trace for Box<T> {
    const TRACED: bool = T::TRACED;

    fn trace(&self, tracer: &mut Tracer) {
        T::trace(self, tracer);
    }

    fn clear(&self) {
        T::clear(self);
    }
}

macro_rules! sequences {
    ($($sequence:ty => $describe:expr),+) => {$(
        impl<T: Trace> Trace for $sequence {
            const TRACED: bool = T::TRACED;

            fn trace(&self, tracer: &mut Tracer) {
                if T::TRACED {
                    tracer.note_elements(self.iter().len());
                    self.iter().for_each(|item| item.trace(tracer));
                }
            }

            fn clear(&self) {
                self.iter().for_each(T::clear);
            }

            fn describe(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
                fmt::Debug::fmt(&$describe(self.iter().map(described)), formatter)
            }
        }
    )+};
}

sequences! {
    Option<T> => Iterator::last,
    [T] => Vec::from_iter,
    Vec<T> => Vec::from_iter,
    VecDeque<T> => Vec::from_iter
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        #[allow(non_snake_case)]
        impl<$first: Trace, $($rest: Trace),*> Trace for ($first, $($rest),*) {
            const TRACED: bool = $first::TRACED $(|| $rest::TRACED)*;

            fn trace(&self, tracer: &mut Tracer) {
                let ($first, $($rest),*) = self;
                $first.trace(tracer);
                $($rest.trace(tracer);)*
            }

            fn clear(&self) {
                let ($first, $($rest),*) = self;
                $first.clear();
                $($rest.clear();)*
            }

            fn describe(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
                let ($first, $($rest),*) = self;
                fmt::Debug::fmt(&(described($first), $(described($rest)),*), formatter)
            }
        }

        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H I J K L);
