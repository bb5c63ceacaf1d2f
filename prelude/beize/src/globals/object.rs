//! `Object`.

use crate::classes::LibraryClass;
use crate::members::{self, unreadable};
use crate::{
    Data, Keyed, List, ListMethods, Map, Object, Operand, Operators, Result, Value, arguments,
    objects,
};

static CLASS: LibraryClass = LibraryClass {
    statics: &[
        ("from", |given| from(given.value(0))),
        ("clone", |given| from(given.value(0))),
        ("fromEntries", |given| from_entries(given.value(0))),
        ("apply", |given| apply(given.value(0), given.value(1))),
        ("entries", |given| entries(given.value(0)).map(Value::from)),
        ("keys", |given| keys(given.value(0)).map(Value::from)),
        ("values", |given| values(given.value(0)).map(Value::from)),
        ("deleteProperty", |given| {
            delete_property(given.value(0), given.value(1)).map(Value::from)
        }),
    ],
    recognize: Some(|value| !value.is_null()),
    ..LibraryClass::new("Object")
};

/// The class as a value.
#[doc(alias = "Object")]
pub fn global() -> Value {
    CLASS.value()
}

/// A shallow copy of a map.
#[doc(alias("Object.from", "Object.clone"))]
pub fn copy_of<K: Keyed, V: Data>(map: &Map<K, V>) -> Map<K, V> {
    map.copied()
}

/// The keys and values of a map.
#[doc(alias = "Object.entries")]
pub fn entries_of<K: Keyed, V: Data>(map: &Map<K, V>) -> List<(K, V)> {
    map.entry_list()
}

/// The keys of a map.
#[doc(alias = "Object.keys")]
pub fn keys_of<K: Keyed, V: Data>(map: &Map<K, V>) -> List<K> {
    map.key_list()
}

/// The values of a map.
#[doc(alias = "Object.values")]
pub fn values_of<K: Keyed, V: Data>(map: &Map<K, V>) -> List<V> {
    map.value_list()
}

/// Removes an entry of a map, if it is there.
#[doc(alias = "Object.deleteProperty")]
pub fn delete<K: Keyed, V: Data>(map: &Map<K, V>, key: &K) {
    map.take_out(key);
}

/// Whether a map counts as true.
pub fn has_entries<K: Keyed, V: Data>(map: &Map<K, V>) -> bool {
    !map.is_empty()
}

/// A shallow copy.
#[doc(alias("Object.from", "Object.clone"))]
pub fn from(value: &Value) -> Result<Value> {
    Ok(match value {
        Value::Null => return Err(unreadable(value)),
        Value::List(list) => list.copied().into(),
        Value::Object(object) => {
            let copy = object.shallow_copy();
            if let Some(payload) = object.native_payload() {
                copy.set_payload(payload.clone());
            }
            copy.into()
        }
        other => other.clone(),
    })
}

/// An object from a list of pairs of a key and a value.
#[doc(alias = "Object.fromEntries")]
pub fn from_entries(pairs: &Value) -> Result<Value> {
    let entries = arguments::list(pairs)?.items().map(|pair| {
        let pair = arguments::list(&pair)?;
        Ok((pair.item(0.0)?, pair.item(1.0)?))
    });
    entries.collect::<Result<Object>>().map(Value::from)
}

/// Copies the members of `source` to `target`, and yields `target`.
#[doc(alias = "Object.apply")]
pub fn apply(target: &Value, source: &Value) -> Result<Value> {
    for (key, value) in objects::entries(source)? {
        target.set_index(key, value)?;
    }
    Ok(target.clone())
}

/// A pair of a key and a value for each member.
#[doc(alias = "Object.entries")]
pub fn entries(object: &Value) -> Result<List> {
    let entries = objects::entries(object)?.into_iter();
    Ok(entries.map(|(key, value)| List::from([key, value]).into()).collect())
}

/// The key of each member.
#[doc(alias = "Object.keys")]
pub fn keys(object: &Value) -> Result<List> {
    Ok(objects::entries(object)?.into_iter().map(|(key, _)| key).collect())
}

/// The value of each member.
#[doc(alias = "Object.values")]
pub fn values(object: &Value) -> Result<List> {
    Ok(objects::entries(object)?.into_iter().map(|(_, value)| value).collect())
}

/// Removes a member, if it is there.
#[doc(alias = "Object.deleteProperty")]
pub fn delete_property(object: &Value, key: impl Operand) -> Result {
    if object.is_null() {
        return Err(unreadable(object));
    }
    if let Some(members) = members::holder(object) {
        members.remove_at(&key.operand());
    }
    Ok(())
}
