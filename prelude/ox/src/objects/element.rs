//! Access by a computed key, and the values that give keys a meaning of their own: arrays,
//! strings, buffers, dictionaries, sets, enumerations and proxies.

use super::property::{self, Name};
use crate::classes::buffer::Buffer;
use crate::classes::collection::Collection;
use crate::classes::enumeration::Enumeration;
use crate::classes::proxy::Proxy;
use crate::internal::*;

fn payload<T: Trace>(value: &Value) -> Option<&T> {
    value.as_object()?.payload()
}

/// Whether writes to the object go to [`set`] whatever their key.
#[inline]
pub(super) fn is_collection(object: &Object) -> bool {
    object.native_payload().is_some_and(|payload| {
        payload.downcast::<Collection>().is_some()
            || payload.downcast::<Proxy>().is_some()
            || payload.downcast::<Enumeration>().is_some()
    })
}

/// What a read gives when neither the value nor its interface has the property.
pub(super) fn stand_in_for_property(this: &Value, name: &impl Name) -> Result<Option<Value>> {
    payload::<Proxy>(this).map(|proxy| proxy.get(&name.value())).transpose()
}

fn numbered(this: &Value, index: f64) -> Result<Value> {
    match this {
        Value::List(list) => list.item_at(index),
        Value::Str(text) => text.byte_at(index).map(Value::from),
        Value::Null => Err(null_value()),
        _ if let Some(buffer) = payload::<Buffer>(this) => buffer.get(index).map(Value::from),
        _ => payload::<Enumeration>(this).map_or(Ok(Value::Null), |names| names.name_of(index)),
    }
}

/// `this[key]`, which does not look in the interface.
pub(crate) fn lookup(this: &Value, key: &Value) -> Result<Value> {
    if let Some(collection) = payload::<Collection>(this) {
        return Ok(collection.get(key));
    }
    if let Some(proxy) = payload::<Proxy>(this) {
        return proxy.lookup(key);
    }
    match (this, key) {
        (_, Value::Number(index)) => numbered(this, *index),
        (Value::Null, _) => Err(null_value()),
        _ => property::get_own(this, key),
    }
}

/// `this.key` for a computed key, which may also be an index.
pub(crate) fn get(this: &Value, key: &Value) -> Result<Value> {
    match key {
        Value::Number(index) if payload::<Proxy>(this).is_none() => numbered(this, *index),
        _ => Ok(property::find(this, key)?.unwrap_or_default()),
    }
}

#[cold]
pub(crate) fn not_a_name() -> Error {
    TYPE_ERROR.raise("object's property must be a string")
}

/// `this[key] = value`.
pub(crate) fn set(this: &Value, key: &Value, value: Value) -> Result<()> {
    if let (Value::List(list), Value::Number(index)) = (this, key) {
        list.set_at(*index, value)
    } else if let Some(collection) = payload::<Collection>(this) {
        collection.assign(key, value);
        Ok(())
    } else if let Some(proxy) = payload::<Proxy>(this) {
        proxy.set(key, value)
    } else if let (Some(buffer), Value::Number(index)) = (payload::<Buffer>(this), key) {
        buffer.set(*index, &value)
    } else if let Some(enumeration) = payload::<Enumeration>(this) {
        Err(enumeration.read_only())
    } else if key.as_str().is_none() && property::is_object(this) {
        Err(not_a_name())
    } else {
        property::assign(this, key, value)
    }
}

/// `Object.del_prop(this, key)`.
pub(crate) fn remove(this: &Value, key: &Value) -> Result<()> {
    if let (Value::List(list), Value::Number(index)) = (this, key) {
        list.remove_at(to_index(*index)? as f64);
    } else if let Some(collection) = payload::<Collection>(this) {
        collection.remove(key);
    } else if let Some(proxy) = payload::<Proxy>(this) {
        proxy.remove(key)?;
    } else if let Some(store) = property::existing_store(this) {
        store.remove_at(key);
    }
    Ok(())
}

/// The keys of a value that does not take them from its properties.
pub(super) fn keys(this: &Value) -> Result<Option<Value>> {
    if let Value::List(list) = this {
        Ok(Some((0..list.len()).map(|index| Value::Number(index as f64)).collect::<List>().into()))
    } else if let Some(enumeration) = payload::<Enumeration>(this) {
        Ok(Some(enumeration.numbers().into()))
    } else {
        payload::<Proxy>(this).map(Proxy::keys).transpose()
    }
}
