//! Property access, calls and iteration on values of any type.

use std::convert::Infallible;

use super::class::Class;
use super::{element, property};
use crate::classes::proxy::Proxy;
use crate::internal::*;
use crate::sequence::all_items;

static CALL: Key = Key::new("$call");
static CLOSE: Key = Key::new("$close");
static LENGTH: Key = Key::new("length");

/// What can be done to any value but null, which throws a `NullError`.
pub trait Access: Operand {
    /// `self.key`: its own property, or else its class's, or else null.
    #[inline]
    fn get(&self, key: &Key) -> Result<Value> {
        property::get(&self.operand(), key)
    }

    /// `self.key = value`.
    #[inline]
    fn set(&self, key: &Key, value: impl Into<Value>) -> Result<()> {
        property::set(&self.operand(), key, value.into())
    }

    /// `self[key]`: an element, an entry or an own property, or else null.
    #[inline]
    fn item(&self, key: impl Operand) -> Result<Value> {
        element::lookup(&self.operand(), &key.operand())
    }

    /// `self[key] = value`.
    #[inline]
    fn set_item(&self, key: impl Operand, value: impl Into<Value>) -> Result<()> {
        element::set(&self.operand(), &key.operand(), value.into())
    }

    /// One part of a pattern: like [`get`](Self::get), for a computed name or an index.
    #[inline]
    fn get_at(&self, key: impl Operand) -> Result<Value> {
        element::get(&self.operand(), &key.operand())
    }

    /// `self(arguments)`. A class makes an instance, and what cannot be called gives itself.
    #[inline]
    fn call(&self, arguments: &[Value]) -> Result<Value> {
        call(&self.operand(), &Value::Null, arguments)
    }

    /// `self.call(this, arguments)`.
    #[inline]
    fn call_with(&self, this: impl Operand, arguments: &[Value]) -> Result<Value> {
        call(&self.operand(), &this.operand(), arguments)
    }

    /// `self.call(this, ...arguments)`.
    #[inline]
    fn apply(&self, this: impl Operand, arguments: impl Operand) -> Result<Value> {
        self.call_with(this, &all_items(&arguments.operand())?)
    }

    /// `self.key(arguments)`.
    #[inline]
    fn call_method(&self, key: &Key, arguments: &[Value]) -> Result<Value> {
        call_method(&self.operand(), key, arguments)
    }

    /// `self[key](arguments)`.
    #[inline]
    fn call_item(&self, key: impl Operand, arguments: &[Value]) -> Result<Value> {
        self.item(key)?.call_with(self, arguments)
    }

    /// Calls `$close`, if there is one. Null needs no closing.
    #[inline]
    fn close(&self) -> Result<()> {
        close(&self.operand())
    }

    /// Closes the old value of an auto-close variable, unless it is also the new one.
    #[inline]
    fn close_unless(&self, replacement: impl Operand) -> Result<()> {
        if self.equals(replacement) { Ok(()) } else { self.close() }
    }

    /// The `rest` of the pattern `[a, ...rest]`.
    #[inline]
    fn items_from(&self, start: f64) -> Result<Value> {
        items_from(&self.operand(), start)
    }

    /// The `rest` of the pattern `{a, ...rest}`.
    #[inline]
    fn fields_except(&self, keys: &[Value]) -> Result<Value> {
        let rest = Value::from(Object::new());
        copy_fields(&self.operand(), &rest, keys).map(|()| rest)
    }
}

impl<T: Operand + ?Sized> Access for T {}

/// `Parent.$inf.key.call(this, arguments)`
pub fn call_inherited(
    this: impl Operand,
    parent: impl Operand,
    key: &Key,
    arguments: &[Value],
) -> Result<Value> {
    static INTERFACE: Key = Key::new("$inf");
    static CALL_WITH_THIS: Key = Key::new("call");
    match parent.get(&INTERFACE)?.get(key)? {
        Value::Function(method) => method.invoke(&this.operand(), arguments),
        other => other
            .call_method(&CALL_WITH_THIS, &[&[this.operand().into_owned()], arguments].concat()),
    }
}

/// Throws as a call of a method that an object lacks does.
#[cold]
pub fn missing_method(key: &Key) -> Result<Infallible> {
    Err(null_property(key))
}

fn null_property(key: &Key) -> Error {
    NULL_ERROR.raise(format!("value of property \"{key}\" is null"))
}

#[inline]
fn call(callee: &Value, this: &Value, arguments: &[Value]) -> Result<Value> {
    match callee {
        Value::Function(function) => function.invoke(this, arguments),
        _ => call_other(callee, this, arguments),
    }
}

fn call_other(callee: &Value, this: &Value, arguments: &[Value]) -> Result<Value> {
    if let Value::Object(object) = callee {
        if let Some(class) = object.payload::<Class>() {
            return class.instantiate(arguments);
        }
        if let Some(proxy) = object.payload::<Proxy>() {
            return proxy.call(this, arguments);
        }
    }
    // An object can be its own `$call`, and the guard keeps that from looping for ever.
    let _frame = keep_frame();
    match callee.get(&CALL)? {
        Value::Null => Ok(callee.clone()),
        function => call(&function, this, arguments),
    }
}

fn call_method(this: &Value, key: &Key, arguments: &[Value]) -> Result<Value> {
    property::call_if_present(this, key, arguments)?.ok_or_else(|| null_property(key))
}

fn close(value: &Value) -> Result<()> {
    if value.is_null() { Ok(()) } else { property::call_if_present(value, &CLOSE, &[]).map(drop) }
}

/// The `length` of anything that is used as an array.
pub(super) fn length_of(value: &Value) -> Result<usize> {
    to_index(value.get(&LENGTH)?.to_number()?)
}

fn items_from(value: &Value, start: f64) -> Result<Value> {
    let rest = List::new();
    rest.set_length(length_of(value)?.saturating_sub(to_index(start)?))?;
    for index in 0..rest.len() {
        rest.put(index, value.get_at(start + index as f64)?);
    }
    Ok(rest.into())
}

pub(super) fn copy_fields(source: &Value, target: &Value, skipped: &[Value]) -> Result<()> {
    if !property::is_object(source) {
        return Err(not_an_object());
    }
    let mut keys = property::keys(source)?.items().filter(|key| !skipped.contains(key));
    keys.try_for_each(|key| target.set_item(&key, source.get_at(&key)?))
}
