//! What the bindings of a host's functions are written with.

use std::fmt::Display;
use std::marker::PhantomData;
use std::ops::RangeBounds;

use super::dynamic::items_of;
use super::entry::enter;
use super::{Convert, Dispatcher, Error, FromValue, Language, Mismatch, ValueOf, failure};
use crate::{Function, Object, Result, Value};

/// The functions that carry values and errors between a host and a script in the language `L`.
pub struct HostOf<L>(PhantomData<L>);

impl<L: Language> HostOf<L> {
    /// What the script is thrown for the host's `Err`.
    #[cold]
    pub fn thrown(error: impl Display) -> crate::Error {
        failure::entering::<L>(&error.to_string())
    }

    /// The counterpart of a statically typed value. `place` says in an error which value it is.
    #[inline]
    pub fn convert<T>(value: impl Convert<T>, place: &str) -> Result<T> {
        value.convert().map_err(|mismatch| Self::refuse(place, mismatch))
    }

    /// A dynamic value as a Rust type.
    #[inline]
    pub fn unbox<T: FromValue<L>>(value: &Value, place: &str) -> Result<T> {
        T::from_value(value).map_err(|mismatch| Self::refuse(place, mismatch))
    }

    /// A Rust value as a dynamic one.
    #[inline]
    pub fn boxed(value: impl Into<ValueOf<L>>) -> Value {
        value.into().into_raw()
    }

    /// Runs a callback of the script's for the host.
    #[inline]
    pub fn call_back<T, E: From<Error>>(body: impl FnOnce() -> Result<T>) -> Result<T, E> {
        enter::<L, T>(body).map_err(E::from)
    }

    /// Calls a dynamic value.
    #[inline]
    pub fn invoke(callee: &ValueOf<L>, arguments: &[Value]) -> Result<Value> {
        L::call(callee.raw(), arguments)
    }

    /// A host's function as a value. Like a script's own, it ignores surplus arguments.
    pub fn function(path: &'static str, most: usize, code: Dispatcher) -> Value {
        let function =
            Function::variadic(move |_, arguments| code(&arguments[..arguments.len().min(most)]));
        function.named(path).into()
    }

    /// A host's module or type as a value.
    pub fn namespace(members: &[(&str, Value)]) -> Value {
        Object::from_iter(members.iter().map(|(name, value)| ((*name).into(), value.clone())))
            .into()
    }

    #[cold]
    fn refuse(place: &str, mismatch: Mismatch) -> crate::Error {
        L::mismatch(&format!("{place}: {mismatch}"))
    }
}

/// One call with dynamic arguments, which is tried against each overload in turn.
pub struct CallOf<'call, L> {
    name: &'static str,
    arguments: &'call [Value],
    /// Why the last overload that takes so many arguments does not take these.
    fault: Option<(&'static str, Mismatch)>,
    language: PhantomData<L>,
}

impl<'call, L: Language> CallOf<'call, L> {
    /// A call of the function that scripts know by `name`.
    #[inline]
    pub fn new(name: &'static str, arguments: &'call [Value]) -> Self {
        Self { name, arguments, fault: None, language: PhantomData }
    }

    /// Whether there are so many arguments.
    #[inline]
    pub fn has(&self, count: impl RangeBounds<usize>) -> bool {
        count.contains(&self.arguments.len())
    }

    /// An argument, if it is a `T`. A missing one is null.
    #[inline]
    pub fn get<T: FromValue<L>>(&mut self, position: usize, place: &'static str) -> Option<T> {
        self.note(T::from_value(self.arguments.get(position).unwrap_or(&Value::Null)), place)
    }

    /// An argument, if it may be something to call.
    pub fn callback(&mut self, position: usize, place: &'static str) -> Option<ValueOf<L>> {
        let outcome = match self.arguments.get(position).unwrap_or(&Value::Null) {
            callee @ (Value::Function(_) | Value::Object(_) | Value::Native(_)) => {
                Ok(ValueOf::from_raw(callee.clone()))
            }
            other => Err(Mismatch::new("a function", other)),
        };
        self.note(outcome, place)
    }

    /// The arguments from `position` on, if each is a `T`, or else the items of the one list there.
    pub fn rest<T: FromValue<L>>(
        &mut self,
        position: usize,
        place: &'static str,
    ) -> Option<Vec<T>> {
        let all = |values: &[Value]| values.iter().map(T::from_value).collect::<Result<_, _>>();
        let rest = self.arguments.get(position..).unwrap_or_default();
        let outcome = all(rest).or_else(|mismatch| match rest {
            [only] => all(&items_of(only).ok_or(mismatch)?),
            _ => Err(mismatch),
        });
        self.note(outcome, place)
    }

    /// The error for a call that no overload takes.
    #[cold]
    pub fn refusal(&self) -> crate::Error {
        let name = self.name;
        match self.fault {
            Some((place, mismatch)) => HostOf::<L>::refuse(place, mismatch),
            None => L::mismatch(&format!("`{name}` is given the wrong number of arguments")),
        }
    }

    #[inline]
    fn note<T>(&mut self, outcome: Result<T, Mismatch>, place: &'static str) -> Option<T> {
        outcome.map_err(|mismatch| self.fault = Some((place, mismatch))).ok()
    }
}
