//! Making objects and modules.

use crate::classes::{self, LibraryClass};
use crate::members::{self, ACCESSOR, METHOD};
use crate::{Function, Global, Object, Result, Value, calls};

static MODULE: LibraryClass = LibraryClass::new("Module");
/// The modules that have been used as values, by number.
static MODULES: Global<Object> = Global::new();

/// An object literal with computed keys. Each key is followed by its value.
pub fn object_of(keys_and_values: &[Value]) -> Value {
    let (entries, _) = keys_and_values.as_chunks();
    entries.iter().map(|[key, value]| (key.clone(), value.clone())).collect::<Object>().into()
}

/// Makes an object's functions remember it when they are read without being called.
pub fn with_methods(object: impl Into<Value>) -> Value {
    let object = object.into();
    if let Value::Object(members) = &object {
        mark_methods(members);
    }
    object
}

fn mark_methods(object: &Object) {
    let mut cursor = 0;
    while let Some((key, property)) = object.next_property(&mut cursor) {
        if property.value.as_function().is_some() {
            object.define_at(&key, property.value, METHOD);
        }
    }
}

/// A module as a value. Each variable is given by its name, a reader and a writer.
///
/// The first call for a number makes the module, and later ones yield the same.
pub fn module_value(number: f64, variables: &[Value]) -> Value {
    let (modules, number) = (MODULES.get(), Value::from(number));
    if let Some(module) = modules.own_at(&number) {
        return module;
    }
    let module = MODULE.instance();
    for [name, reader, writer] in variables.as_chunks().0 {
        let functions = (reader.clone(), writer.clone());
        let accessor = Function::capturing_variadic(functions, |(reader, writer), this, value| {
            calls::call(if value.is_empty() { reader } else { writer }, this, value)
        });
        module.define_at(name, accessor.into(), ACCESSOR);
    }
    modules.put_at(&number, module.clone().into());
    module.into()
}

pub(crate) fn is_truthy(object: &Object) -> bool {
    classes::library_class_of(object)
        .map_or(object.own_count() > 0, |class| (class.is_truthy)(object))
}

/// The keys and values of a value's own members.
pub(crate) fn entries(this: &Value) -> Result<Vec<(Value, Value)>> {
    if this.is_null() {
        return Err(members::unreadable(this));
    }
    let properties = members::holder(this).map(Object::own_properties).unwrap_or_default();
    let entries = properties.into_iter().map(|(key, property)| match property.flags {
        ACCESSOR => Ok((key, members::read(this, property)?)),
        _ => Ok((key, property.value)),
    });
    entries.collect()
}
