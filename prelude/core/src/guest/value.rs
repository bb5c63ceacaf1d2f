//! A script's value in the hands of Rust.

use std::fmt;
use std::future::{self, IntoFuture, Ready};
use std::marker::PhantomData;

use super::entry::enter;
use super::{Error, FromValue, Language, Result};
use crate::Value;

/// Any value of a script in the language `L`. Like all of them, it stays on its thread.
///
/// `From` makes one of Rust's numbers, strings, options, lists and maps, and [`to`](Self::to)
/// makes them of it. It displays as the script would print it. `==` compares lists and objects
/// by identity.
pub struct ValueOf<L>(Value, PhantomData<L>);

impl<L> ValueOf<L> {
    /// Wraps the value that translated code works on.
    #[inline]
    pub fn from_raw(value: Value) -> Self {
        Self(value, PhantomData)
    }

    /// The value that translated code works on.
    #[inline]
    pub fn into_raw(self) -> Value {
        self.0
    }

    /// The value that translated code works on.
    #[inline]
    pub fn raw(&self) -> &Value {
        &self.0
    }

    /// Whether this is null or undefined.
    pub fn is_null(&self) -> bool {
        matches!(self.0, Value::Null | Value::Blank)
    }
}

impl<L: Language> ValueOf<L> {
    /// The value as a Rust type, such as `f64`, `String` or `Vec<i32>`. A list or map is copied.
    pub fn to<T: FromValue<L>>(&self) -> Result<T> {
        T::from_value(&self.0).map_err(Error::new)
    }

    /// Reads the member `name` of an object.
    pub fn get(&self, name: &str) -> Result<Self> {
        enter::<L, _>(|| L::member(&self.0, name)).map(Self::from_raw)
    }

    /// Calls a function or a class: `callback.call(("tea", 3))`.
    pub fn call(&self, arguments: impl Arguments<L>) -> Result<Self> {
        let arguments = arguments.into_values();
        enter::<L, _>(|| L::call(&self.0, arguments.as_ref())).map(Self::from_raw)
    }

    /// Calls the member `name` of an object: `cart.call_member("add", ("tea", 3))`.
    pub fn call_member(&self, name: &str, arguments: impl Arguments<L>) -> Result<Self> {
        let arguments = arguments.into_values();
        enter::<L, _>(|| L::call_member(&self.0, name, arguments.as_ref())).map(Self::from_raw)
    }

    /// Runs what an `async` function returned to its end. Any other value is its own result.
    pub fn wait(&self) -> Result<Self> {
        enter::<L, _>(|| L::wait(&self.0)).map(Self::from_raw)
    }
}

/// `.await` is [`wait`](ValueOf::wait): the script's work never yields to Rust's executor.
impl<L: Language> IntoFuture for ValueOf<L> {
    type Output = Result<Self>;
    type IntoFuture = Ready<Result<Self>>;

    fn into_future(self) -> Self::IntoFuture {
        future::ready(self.wait())
    }
}

impl<L: Language> fmt::Display for ValueOf<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match enter::<L, _>(|| L::text(&self.0)) {
            Ok(text) => text.fmt(formatter),
            // `to_string` would panic on a `fmt::Error`.
            Err(error) => write!(formatter, "<{error}>"),
        }
    }
}

impl<L> fmt::Debug for ValueOf<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl<L> Clone for ValueOf<L> {
    #[inline]
    fn clone(&self) -> Self {
        Self::from_raw(self.0.clone())
    }
}

impl<L> Default for ValueOf<L> {
    fn default() -> Self {
        Self::from_raw(Value::Null)
    }
}

impl<L> PartialEq for ValueOf<L> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

/// The arguments of a call: a tuple of things that convert, or a slice of values.
pub trait Arguments<L> {
    #[doc(hidden)]
    fn into_values(self) -> impl AsRef<[Value]>;
}

impl<L> Arguments<L> for &[ValueOf<L>] {
    fn into_values(self) -> impl AsRef<[Value]> {
        Vec::from_iter(self.iter().map(|value| value.0.clone()))
    }
}

impl<L> Arguments<L> for () {
    fn into_values(self) -> impl AsRef<[Value]> {
        []
    }
}

macro_rules! tuples {
    () => {};
    ($first:ident $($rest:ident)*) => {
        #[allow(non_snake_case)]
        impl<L, $first: Into<ValueOf<L>>, $($rest: Into<ValueOf<L>>),*> Arguments<L> for ($first, $($rest),*) {
            #[inline]
            fn into_values(self) -> impl AsRef<[Value]> {
                let ($first, $($rest),*) = self;
                [$first.into().0, $($rest.into().0),*]
            }
        }

        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H I J);
