//! Reads, writes and lists the named properties of any value.

use super::class::NAME;
use super::element;
use crate::classes::{
    array::ARRAY, function::FUNCTION, iterator::NATIVE_ITERATOR, scalar, string::STRING,
};
use crate::internal::*;

pub(crate) const VARIABLE: u8 = 0;
pub(crate) const CONSTANT: u8 = 1;
/// The value of such a property is an [`Accessor`].
const ACCESSOR: u8 = 2;

static KEYS: Key = Key::new("$keys");

/// The properties of arrays and iterators, which have no room for any, by their owner. Few scripts
/// give them any, so an owner is simply kept until the script ends.
static ANNEXES: Global<Option<Object>> = Global::new();

struct Accessor {
    get: Value,
    set: Value,
}

trace!(Accessor: get, set);

/// A property's name: a [`Key`] if it is constant, else a string value.
pub(crate) trait Name {
    fn find_in(&self, object: &Object) -> Option<Property>;
    fn define_in(&self, object: &Object, value: Value, flags: u8);
    fn put_in(&self, object: &Object, value: Value);
    fn value(&self) -> Value;
}

impl Name for Key {
    #[inline]
    fn find_in(&self, object: &Object) -> Option<Property> {
        object.own_property(self)
    }

    fn define_in(&self, object: &Object, value: Value, flags: u8) {
        object.define(self, value, flags);
    }

    fn put_in(&self, object: &Object, value: Value) {
        object.put(self, value);
    }

    fn value(&self) -> Value {
        self.to_value()
    }
}

impl Name for Value {
    fn find_in(&self, object: &Object) -> Option<Property> {
        object.own_property_at(self)
    }

    fn define_in(&self, object: &Object, value: Value, flags: u8) {
        object.define_at(self, value, flags);
    }

    fn put_in(&self, object: &Object, value: Value) {
        object.put_at(self, value);
    }

    fn value(&self) -> Value {
        self.clone()
    }
}

pub(crate) fn define_accessor(object: &Object, name: &impl Name, get: Value, set: Value) {
    name.define_in(object, Native::new(Accessor { get, set }).into(), ACCESSOR);
}

/// Whether the value can have properties of its own.
pub(crate) fn is_object(value: &Value) -> bool {
    value.as_address().is_some()
}

/// Where the value's own properties are, if it has ever had any.
#[inline]
pub(crate) fn existing_store(value: &Value) -> Option<Object> {
    match value {
        Value::Object(object) => Some(object.clone()),
        Value::Function(function) => function.existing_properties().cloned(),
        Value::List(_) | Value::Native(_) => ANNEXES.get()?.own_at(value)?.as_object().cloned(),
        _ => None,
    }
}

/// Where the value's own properties go.
pub(crate) fn store(value: &Value) -> Result<Object> {
    if let Some(store) = existing_store(value) {
        return Ok(store);
    }
    match value {
        Value::Function(function) => Ok(function.properties().clone()),
        Value::List(_) | Value::Native(_) => {
            let (annexes, annex) = (ANNEXES.get().unwrap_or_default(), Object::new());
            annexes.put_at(value, annex.clone().into());
            ANNEXES.set(Some(annexes));
            Ok(annex)
        }
        _ => Err(not_an_object()),
    }
}

/// The object that holds the members of the value's class.
#[inline]
pub(crate) fn interface_of(value: &Value) -> Option<Object> {
    let builtin = match value {
        Value::Object(object) => return object.class(),
        Value::Str(_) => &STRING,
        Value::List(_) => &ARRAY,
        Value::Number(_) => &scalar::NUMBER,
        Value::Bool(_) => &scalar::BOOL,
        Value::Function(_) => &FUNCTION,
        Value::Native(_) => &NATIVE_ITERATOR,
        _ => return None,
    };
    existing_store(value).and_then(|store| store.class()).or_else(|| Some(builtin.interface()))
}

fn accessor(property: &Property) -> Option<&Accessor> {
    if property.flags == ACCESSOR { property.value.as_native() } else { None }
}

#[inline]
fn read(property: Property, this: &Value) -> Result<Value> {
    match accessor(&property) {
        Some(accessor) => accessor.get.call_with(this, &[]),
        None => Ok(property.value),
    }
}

/// The value's own property, or null.
pub(crate) fn get_own(this: &Value, name: &impl Name) -> Result<Value> {
    let property = existing_store(this).and_then(|store| name.find_in(&store));
    property.map_or(Ok(Value::Null), |property| read(property, this))
}

/// The value's own property or else its interface's, if either has it.
#[inline]
pub(crate) fn find(this: &Value, name: &impl Name) -> Result<Option<Value>> {
    let own = match this {
        Value::Object(object) => name.find_in(object),
        Value::Null => return Err(null_value()),
        _ => existing_store(this)
            .and_then(|store| name.find_in(&store))
            .or_else(|| function_name(this.as_function()?, name)),
    };
    match own.or_else(|| name.find_in(&interface_of(this)?)) {
        Some(property) => read(property, this).map(Some),
        None => element::stand_in_for_property(this, name),
    }
}

/// A function's `$name`, which is kept in the function and not among its properties.
fn function_name(function: &Function, name: &impl Name) -> Option<Property> {
    name.value().equals(NAME.name()).then(|| {
        let own = function.name().rsplit('.').next().map(Value::from).unwrap_or_default();
        Property { value: own, flags: CONSTANT }
    })
}

/// `this.key`.
pub(crate) fn get(this: &Value, key: &Key) -> Result<Value> {
    match this {
        Value::Str(text) if key.name() == "length" => Ok(text.length().into()),
        Value::List(list) if key.name() == "length" => Ok(list.length().into()),
        _ => Ok(find(this, key)?.unwrap_or_default()),
    }
}

/// `this.key`, which must exist.
pub(crate) fn get_existing(this: &Value, key: &Key) -> Result<Value> {
    find(this, key)?
        .ok_or_else(|| NULL_ERROR.raise(format!("the property \"{key}\" does not exist")))
}

/// `this.key = value`.
pub(crate) fn set(this: &Value, key: &Key, mut value: Value) -> Result<()> {
    if let Value::Object(object) = this {
        let Some(unused) = object.overwrite(key, value) else { return Ok(()) };
        value = unused;
        if element::is_collection(object) {
            return element::set(this, &key.to_value(), value);
        }
    }
    assign(this, key, value)
}

/// Writes a property where a read would find it, or else adds it.
pub(crate) fn assign(this: &Value, name: &impl Name, value: Value) -> Result<()> {
    let noun = match this {
        Value::Null => return Err(null_value()),
        Value::Bool(_) => Some("a boolean value"),
        Value::Number(_) => Some("a number"),
        Value::Str(_) => Some("a string"),
        _ => None,
    };
    if let Some(noun) = noun {
        return Err(TYPE_ERROR.raise(format!("cannot set the property of {noun}")));
    }
    let holding = |object: Object| Some((name.find_in(&object)?, object));
    match existing_store(this).and_then(holding).or_else(|| holding(interface_of(this)?)) {
        None => name.define_in(&store(this)?, value, VARIABLE),
        Some((property, holder)) if property.flags == VARIABLE => name.put_in(&holder, value),
        Some((property, _)) => match accessor(&property) {
            Some(Accessor { set, .. }) if !set.is_null() => drop(set.call_with(this, &[value])?),
            _ => {
                return Err(ACCESS_ERROR
                    .raise(format!("property \"{}\" cannot be set", name.value().to_text()?)));
            }
        },
    }
    Ok(())
}

/// What `Object.keys` lists: the array in `$keys`, or else the own names that are not private.
pub(crate) fn keys(this: &Value) -> Result<List> {
    let listed = match element::keys(this)? {
        Some(keys) => keys,
        None => this.get(&KEYS)?,
    };
    match listed {
        Value::List(keys) => Ok(keys),
        Value::Null => {
            let names = existing_store(this).map(|store| store.own_keys()).unwrap_or_default();
            let is_private =
                |name: &Value| name.as_str().is_some_and(|name| name.as_bytes().starts_with(b"#"));
            Ok(names.into_iter().filter(|name| !is_private(name)).collect())
        }
        _ => Err(TYPE_ERROR.raise("keys must be an array")),
    }
}

/// Calls a method unless it is missing.
pub(crate) fn call_if_present(
    this: &Value,
    key: &Key,
    arguments: &[Value],
) -> Result<Option<Value>> {
    match find(this, key)? {
        None | Some(Value::Null) => Ok(None),
        Some(method) => method.call_with(this, arguments).map(Some),
    }
}
