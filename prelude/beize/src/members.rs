//! Reading and writing members and items.

use easy_ext::ext;

use crate::classes::Class;
use crate::errors::{bad_access, naming_member};
use crate::{Error, Key, ListMethods, Object, Property, Result, Value, calls, methods};

/// Marks a function that remembers its object when it is read without being called.
pub(crate) const METHOD: u8 = 1;
/// Marks a function that stands for a member: it is called to read it, or with a value to write it.
pub(crate) const ACCESSOR: u8 = 2;

/// Checks on a typed object or list that may be null.
#[ext(Presence)]
impl<T> Option<T> {
    /// The value whose member is to be read.
    #[inline]
    pub fn present(&self) -> Result<&T> {
        self.as_ref().ok_or_else(|| unreadable(&Value::Null))
    }

    /// The value that is to be called.
    #[inline]
    pub fn callable(&self) -> Result<&T> {
        self.as_ref().ok_or_else(|| {
            calls::call(&Value::Null, &Value::Null, &[]).expect_err("null is no function")
        })
    }

    /// The value whose member is to be written.
    #[inline]
    pub fn assignable(&self) -> Result<&T> {
        self.as_ref().ok_or_else(|| unwritable(&Value::Null))
    }
}

#[cold]
pub(crate) fn unreadable(value: &Value) -> Error {
    bad_access("use member accessor", value)
}

#[cold]
pub(crate) fn unwritable(value: &Value) -> Error {
    bad_access("do member assign", value)
}

/// Where a value keeps its members, if it has any.
pub(crate) fn holder(value: &Value) -> Option<&Object> {
    match calls::unbound(value) {
        Value::Object(object) => Some(object),
        Value::Function(function) => Some(function.properties()),
        other => other.as_native::<Class>().map(Class::statics),
    }
}

#[inline]
pub(crate) fn get(this: &Value, name: &Key) -> Result<Value> {
    let Value::Object(object) = this else { return index(this, &name.to_value()) };
    match object.lookup(name) {
        Some(Property { value, flags: 0 }) => Ok(value),
        Some(property) => read(this, property),
        None => Ok(Value::Null),
    }
}

#[inline]
pub(crate) fn index(this: &Value, key: &Value) -> Result<Value> {
    match (this, key) {
        (Value::List(list), Value::Number(index)) => list.item(*index),
        _ => member(this, key),
    }
}

fn member(this: &Value, key: &Value) -> Result<Value> {
    if let Some(property) = holder(this).and_then(|object| object.lookup_at(key)) {
        return read(this, property);
    }
    if this.is_null() {
        return Err(match key.as_str() {
            Some(name) => naming_member(unreadable(this), this, name),
            None => unreadable(this),
        });
    }
    Ok(key.as_str().and_then(|name| methods::bound(this, name)).unwrap_or_default())
}

/// The value of a property of `this`.
pub(crate) fn read(this: &Value, property: Property) -> Result<Value> {
    match property.flags {
        METHOD => Ok(calls::bind(property.value, this)),
        ACCESSOR => calls::call(&property.value, this, &[]),
        _ => Ok(property.value),
    }
}

#[inline]
pub(crate) fn set(this: &Value, name: &Key, value: Value) -> Result {
    let Value::Object(object) = this else { return set_member(this, &name.to_value(), value) };
    match object.overwrite(name, value) {
        None => Ok(()),
        Some(value) => add_or_replace(this, object, name, value),
    }
}

fn add_or_replace(this: &Value, object: &Object, name: &Key, value: Value) -> Result {
    if object.own_property(name).is_some() {
        return set_member(this, &name.to_value(), value);
    }
    object.put(name, value);
    Ok(())
}

#[inline]
pub(crate) fn set_index(this: &Value, key: &Value, value: Value) -> Result {
    match (this, key) {
        (Value::List(list), Value::Number(index)) => list.set_item(*index, value),
        _ => set_member(this, key, value),
    }
}

fn set_member(this: &Value, key: &Value, value: Value) -> Result {
    let object = holder(this).ok_or_else(|| unwritable(this))?;
    // Only an object with a class has accessors, so a plain map is spared the second lookup.
    if object.class().is_some()
        && let Some(Property { value: accessor, flags: ACCESSOR }) = object.own_property_at(key)
    {
        return calls::call(&accessor, this, &[value]).map(drop);
    }
    object.define_at(key, value, 0);
    Ok(())
}
