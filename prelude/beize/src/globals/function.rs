//! `Function`.

use crate::classes::LibraryClass;
use crate::{Operand, Result, Value, arguments, calls};

static CLASS: LibraryClass = LibraryClass {
    statics: &[("call", |given| call(given.value(0), given.value(1)))],
    recognize: Some(|value| calls::unbound(value).as_function().is_some()),
    ..LibraryClass::new("Function")
};

/// The class as a value.
#[doc(alias = "Function")]
pub fn global() -> Value {
    CLASS.value()
}

/// Calls a function with the items of a list.
#[doc(alias = "Function.call")]
pub fn call(function: impl Operand, arguments: impl Operand) -> Result<Value> {
    let (function, arguments) = (function.operand(), arguments.operand());
    calls::call(
        arguments::callable(&function)?,
        &Value::Null,
        &arguments::list(&arguments)?.to_vec(),
    )
}
