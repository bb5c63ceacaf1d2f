//! The methods of strings, numbers, lists and functions.

mod formatting;
mod list;
mod number;
mod string;

pub use self::list::{ListMethods, RecordListMethods};
pub use self::number::NumberMethods;
pub use self::string::StringMethods;
#[cfg(feature = "regexp")]
pub(crate) use self::string::replace_ranges;
use crate::arguments::Arguments;
use crate::errors::naming_member;
use crate::{Result, Str, Value, calls};

/// A method as the dynamic dispatch calls it.
type Method<T> = fn(&T, Arguments<'_>) -> Result<Value>;

/// Calls a method. One that the value lacks is null, which is not callable.
pub(crate) fn call(this: &Value, name: &str, arguments: Arguments<'_>) -> Result<Value> {
    let result = match this {
        Value::Str(text) => string::method(name).map(|method| method(text, arguments)),
        Value::List(list) => list::method(name).map(|method| method(list, arguments)),
        Value::Number(number) => number::method(name).map(|method| method(number, arguments)),
        _ => {
            is_function_method(this, name).then(|| crate::function::call(this, arguments.value(0)))
        }
    };
    result.unwrap_or_else(|| {
        calls::call(&Value::Null, this, &[]).map_err(|error| naming_member(error, this, name))
    })
}

/// A method as a function that remembers its value.
pub(crate) fn bound(this: &Value, name: &Str) -> Option<Value> {
    let exists = match this {
        Value::Str(_) => string::method(name).is_some(),
        Value::List(_) => list::method(name).is_some(),
        Value::Number(_) => number::method(name).is_some(),
        _ => is_function_method(this, name),
    };
    let name = exists.then(|| name.clone())?;
    Some(calls::bind(calls::native(move |this, arguments| call(this, &name, arguments)), this))
}

fn is_function_method(this: &Value, name: &str) -> bool {
    name == "call" && calls::unbound(this).as_function().is_some()
}
