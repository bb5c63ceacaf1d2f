//! A script as the guest of a Rust program, which calls it and which it calls.
//!
//! Each dialect's crate has a `guest` module that adds its [`Language`] to this one, and names the
//! types that depend on it. A host needs only `Value`, [`Error`] and [`Result`] from there; the
//! rest serves generated code.

mod convert;
mod dynamic;
mod entry;
mod failure;
mod handle;
mod host;
pub(crate) mod process;
#[cfg(feature = "serde")]
mod serialization;
mod value;

pub use convert::*;
pub use dynamic::*;
pub use entry::*;
pub use failure::*;
pub use handle::*;
pub use host::*;
pub use process::is_library;
pub use value::*;

use crate::{Str, Value};

/// What a dialect does with values and errors that cross between a script and Rust.
pub trait Language: Sized + 'static {
    /// Whether integers are a type of their own. If not, every Rust number becomes an `f64`.
    const HAS_INTEGERS: bool;

    /// What JSON's `null` is.
    const NULL: Value = Value::Null;

    /// The error that a script can catch when its host fails.
    fn raise(message: &str) -> crate::Error;

    /// The error for a value that is not of the type that Rust needs.
    fn mismatch(message: &str) -> crate::Error {
        Self::raise(message)
    }

    /// What to tell Rust about an error that the script did not catch.
    fn describe(error: &crate::Error) -> String;

    /// A value as the script would print it.
    fn text(value: &Value) -> crate::Result<Str>;

    /// Calls a value.
    fn call(callee: &Value, arguments: &[Value]) -> crate::Result<Value> {
        match callee {
            Value::Function(function) => function.invoke(&Value::Null, arguments),
            other => Err(Self::mismatch(&Mismatch::new("a function", other).to_string())),
        }
    }

    /// Reads a member.
    fn member(object: &Value, name: &str) -> crate::Result<Value> {
        match object {
            Value::Object(object) => Ok(object.own_at(&name.into()).unwrap_or_default()),
            other => Err(Self::mismatch(&Mismatch::new("an object", other).to_string())),
        }
    }

    /// Calls a member.
    fn call_member(object: &Value, name: &str, arguments: &[Value]) -> crate::Result<Value> {
        Self::call(&Self::member(object, name)?, arguments)
    }

    /// The result of an `async` call. Any other value is its own result.
    fn wait(value: &Value) -> crate::Result<Value> {
        Ok(value.clone())
    }

    /// Does, before a library returns to its caller, what a program leaves for its end.
    fn finish_call() {}
}

/// Declares, in a dialect's `guest` module, the types that depend on its [`Language`].
#[doc(hidden)]
#[macro_export]
macro_rules! guest_types {
    ($language:ident) => {
        /// The language, under a name that every dialect has.
        pub type Dialect = $language;
        /// Any value of a script, in the hands of Rust.
        pub type Value = $crate::guest::ValueOf<$language>;
        /// A library's script on one thread.
        pub type Script = $crate::guest::ScriptOf<$language>;
        /// What a host's bindings are written with.
        pub type Host = $crate::guest::HostOf<$language>;
        /// One call of a host's function with values of any type.
        pub type Call<'call> = $crate::guest::CallOf<'call, $language>;
    };
}
