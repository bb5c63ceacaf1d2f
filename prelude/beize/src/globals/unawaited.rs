//! `Unawaited`: work that runs each time it is awaited.

use crate::classes::LibraryClass;
use crate::{Function, Native, Operators, Result, Value, trace};

struct Unawaited {
    work: Value,
}

trace!(Unawaited: work);

static CLASS: LibraryClass = LibraryClass {
    statics: &[("value", |given| Ok(value(given.value(0))))],
    recognize: Some(|value| value.as_native::<Unawaited>().is_some()),
    ..LibraryClass::new("Unawaited")
};

/// The class as a value.
#[doc(alias = "Unawaited")]
pub fn global() -> Value {
    CLASS.value()
}

/// The result of calling an async function, whose body is `work`.
pub fn new(work: impl Into<Value>) -> Value {
    Native::new(Unawaited { work: work.into() }).into()
}

/// Work that yields this value.
#[doc(alias = "Unawaited.value")]
pub fn value(value: impl Into<Value>) -> Value {
    new(Function::capturing(value.into(), |value, []| Ok(value.clone())))
}

/// Does the work, and any that it yields in turn.
pub(crate) fn resolve(mut value: Value) -> Result<Value> {
    while let Some(unawaited) = value.as_native::<Unawaited>() {
        value = unawaited.work.call(&[])?;
    }
    Ok(value)
}
