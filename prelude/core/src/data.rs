//! What a script's variables, fields and lists can hold.

use std::marker::PhantomData;

use crate::{Closure, Function, Gc, List, Map, Native, Object, Str, Trace, Value};

/// A type that a script can store. [`plain_data!`](crate::plain_data) implements it.
pub trait Data: Clone + Trace {
    /// This type or null: `Option<Self>`, unless it has a null already.
    type Maybe: Data;

    /// Present if cloning and tracing run only this crate's code, and so need no guard.
    #[doc(hidden)]
    const INERT: Option<Inert<Self>> = None;

    /// The value, as one that might have been null.
    fn some(self) -> Self::Maybe;

    /// Null.
    fn none() -> Self::Maybe;

    /// Whether this is null.
    fn is_absent(&self) -> bool {
        false
    }

    /// What the collector leaves in a [`Slot`](crate::Slot) to break a cycle.
    fn vacant() -> Option<Self> {
        None
    }
}

/// A type with a null of its own.
pub trait Nullable: Data {
    /// The absent value.
    const NULL: Self;
}

/// The proof behind [`Data::INERT`], which no other crate can make.
#[doc(hidden)]
pub struct Inert<T>(PhantomData<fn(T) -> T>);

const fn inert<T>() -> Option<Inert<T>> {
    Some(Inert(PhantomData))
}

/// Implements [`Data`] for a type that is `Clone` and [`Trace`]: `plain_data!(Time);` or
/// `plain_data!(Map<T>);`.
#[macro_export]
macro_rules! plain_data {
    ($name:ident $(<$($parameter:ident),+>)?) => {
        impl $(<$($parameter: $crate::Data),+>)? $crate::Data for $name $(<$($parameter),+>)? {
            type Maybe = ::std::option::Option<Self>;

            #[inline]
            fn some(self) -> Self::Maybe {
                ::std::option::Option::Some(self)
            }

            #[inline]
            fn none() -> Self::Maybe {
                ::std::option::Option::None
            }
        }
    };
}

/// [`trace!`](crate::trace) and [`plain_data!`] together, for a struct that is held without a `Gc`.
#[macro_export]
macro_rules! by_value {
    ($name:ident $(: $($field:ident),+)?) => {
        $crate::trace!($name $(: $($field),+)?);
        $crate::plain_data!($name);
    };
}

macro_rules! inert_data {
    ($([$($generics:tt)*] $type:ty $(= $vacant:expr)?;)+) => {$(
        impl<$($generics)*> Data for $type {
            type Maybe = Option<Self>;

            const INERT: Option<Inert<Self>> = inert();

            #[inline]
            fn some(self) -> Option<Self> {
                Some(self)
            }

            #[inline]
            fn none() -> Option<Self> {
                None
            }

            $(fn vacant() -> Option<Self> {
                Some($vacant)
            })?
        }
    )+};
}

inert_data! {
    [] ();
    [] bool;
    [] char;
    [] u8;
    [] usize;
    [] i64;
    [] f64;
    [] Str;
    [] Object;
    [] Native = Native::new(());
    [] Function = Function::default();
    [T: Trace] Gc<T>;
    [T: Data] List<T>;
    [K: Data, V: Data] Map<K, V>;
    [A: 'static, R: 'static] Closure<A, R> = Closure::default();
}

macro_rules! tuple_data {
    ($(($($part:ident),+))+) => {$(
        impl<$($part: Data),+> Data for ($($part,)+) {
            type Maybe = Option<Self>;

            const INERT: Option<Inert<Self>> = if true $(&& $part::INERT.is_some())+ { inert() } else { None };

            #[inline]
            fn some(self) -> Option<Self> {
                Some(self)
            }

            #[inline]
            fn none() -> Option<Self> {
                None
            }
        }
    )+};
}

tuple_data! {
    (A, B)
    (A, B, C)
    (A, B, C, D)
    (A, B, C, D, E)
    (A, B, C, D, E, F)
}

/// For an `Option` that the script has tested, where no pattern could bind what is in it.
pub trait Tested<T> {
    /// What is in it.
    fn known(&self) -> &T;
}

impl<T> Tested<T> for Option<T> {
    #[inline]
    fn known(&self) -> &T {
        self.as_ref().expect("the script has tested for it")
    }
}

impl Data for Value {
    type Maybe = Self;

    const INERT: Option<Inert<Self>> = inert();

    #[inline]
    fn some(self) -> Self {
        self
    }

    #[inline]
    fn none() -> Self {
        Self::Null
    }

    fn is_absent(&self) -> bool {
        self.is_null()
    }

    fn vacant() -> Option<Self> {
        Some(Self::Null)
    }
}

impl Nullable for Value {
    const NULL: Self = Self::Null;
}

impl<T: Data> Data for Option<T> {
    type Maybe = Self;

    const INERT: Option<Inert<Self>> = if T::INERT.is_some() { inert() } else { None };

    #[inline]
    fn some(self) -> Self {
        self
    }

    #[inline]
    fn none() -> Self {
        None
    }

    fn is_absent(&self) -> bool {
        self.is_none()
    }

    fn vacant() -> Option<Self> {
        Some(None)
    }
}

impl<T: Data> Nullable for Option<T> {
    const NULL: Self = None;
}

/// Marks the type parameter of a library function that treats the absent value specially.
pub trait MaybeAbsent: Data {}

impl<T: Data> MaybeAbsent for T {}
