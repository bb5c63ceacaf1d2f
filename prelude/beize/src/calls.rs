//! Calling functions, methods and classes.

use std::convert::Infallible;

use crate::arguments::Arguments;
use crate::classes::Class;
use crate::errors::{naming_member, runtime_error};
use crate::members::{self, ACCESSOR};
use crate::{
    Function, Key, ListMethods, Native, Object, Operand, Operators, Result, StringMethods, Value,
    methods, trace, type_of,
};

/// A function of the library, as a script calls it.
pub(crate) type Builtin = fn(Arguments<'_>) -> Result<Value>;

/// The name of every function of the library, which no script function can have.
pub(crate) const NATIVE: &str = "native function";

/// A function that remembers its `this`.
pub(crate) struct Bound {
    function: Value,
    this: Value,
}

trace!(Bound: function, this);

pub(crate) fn bind(function: Value, this: &Value) -> Value {
    Native::new(Bound { function, this: this.clone() }).into()
}

/// The function that a bound one stands for, or else the value itself.
#[inline]
pub(crate) fn unbound(value: &Value) -> &Value {
    value.as_native::<Bound>().map_or(value, |bound| &bound.function)
}

/// A function of the library as a value.
pub(crate) fn native(code: impl Fn(&Value, Arguments<'_>) -> Result<Value> + 'static) -> Value {
    let function = Function::variadic(move |this, arguments| code(this, Arguments(arguments)));
    function.with_name(NATIVE).into()
}

pub(crate) fn is_callable(value: &Value) -> bool {
    unbound(value).as_function().is_some() || value.as_native::<Class>().is_some()
}

#[inline]
pub(crate) fn call(callee: &Value, this: &Value, arguments: &[Value]) -> Result<Value> {
    match callee {
        Value::Function(function) => function.invoke(this, arguments),
        _ => call_other(callee, arguments),
    }
}

fn call_other(callee: &Value, arguments: &[Value]) -> Result<Value> {
    if let Some(class) = callee.as_native::<Class>() {
        return class.instantiate(arguments);
    }
    match callee.as_native::<Bound>() {
        Some(bound) => call(&bound.function, &bound.this, arguments),
        None => Err(runtime_error(format_args!("Value \"{}\" is not callable", type_of(callee)))),
    }
}

/// Throws as a call of a method that an object lacks does.
#[cold]
pub fn missing_method(name: &Key) -> Result<Infallible> {
    Err(lacking(&Object::new().into(), name))
}

/// The error of a call of a method that no function of the script's or the library's stands for.
#[cold]
pub(crate) fn lacking(this: &Value, name: &Key) -> crate::Error {
    let outcome = call_method(this, name, &[]);
    outcome.err().unwrap_or_else(|| crate::errors::wrong_type(this, "List or String"))
}

/// `value.length()`, in a program that has no method of its own by that name.
#[inline]
pub fn length_of(value: impl Operand) -> Result<f64> {
    static LENGTH: Key = Key::new("length");
    match &*value.operand() {
        Value::List(list) => Ok(list.length()),
        Value::Str(text) => Ok(text.length()),
        other => call_method(other, &LENGTH, &[])?.expect_number(),
    }
}

pub(crate) fn call_method(this: &Value, name: &Key, arguments: &[Value]) -> Result<Value> {
    let property = match this {
        Value::Object(object) => object.lookup(name),
        Value::Str(_) | Value::List(_) | Value::Number(_) => None,
        Value::Null => return Err(naming_member(members::unreadable(this), this, name)),
        _ => members::holder(this).and_then(|object| object.lookup(name)),
    };
    match property {
        Some(property) if property.flags == ACCESSOR => {
            call(&members::read(this, property)?, this, arguments)
        }
        Some(property) => call(&property.value, this, arguments),
        None => methods::call(this, name.name(), Arguments(arguments)),
    }
}
