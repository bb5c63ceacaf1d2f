//! `Object`, whose functions work on any object, and the class of imported scripts.

use crate::internal::*;
use crate::objects::class::{NAME, full_name};
use crate::objects::element;
use crate::objects::property::{self, is_object};

pub(crate) static OBJECT: Builtin = Builtin::new(|| {
    Definition::of(Object::new())
        .constant(NAME.name(), "Object")
        .function("is", |call| Ok(is_object(call.value(0))))
        .function("keys", |call| parts_of(call.value(0), Part::Keys))
        .function("values", |call| parts_of(call.value(0), Part::Values))
        .function("entries", |call| parts_of(call.value(0), Part::Entries))
        .function("lookup", |call| unless_null(call.value(0), |object| object.item(call.value(1))))
        .function("get", |call| unless_null(call.value(0), |object| object.get_at(call.value(1))))
        .function("set", |call| object(call)?.set_item(call.value(1), call.value(2)))
        .function("add_const", |call| {
            object(call)?.with_constant_at(call.value(1), call.value(2)).map(drop)
        })
        .function("add_var", |call| {
            object(call)?.with_variable_at(call.value(1), call.value(2)).map(drop)
        })
        .function("add_accessor", |call| {
            object(call)?.with_accessor_at(call.value(1), call.value(2), call.value(3)).map(drop)
        })
        .function("del_prop", |call| element::remove(object(call)?, call.value(1)))
        .function("get_name", |call| {
            if call.value(0).is_null() { Err(null_value()) } else { full_name(call.value(0)) }
        })
        .function("set_inf", |call| set_interface(object(call)?, call.value(1)))
        // It undoes `global`, which only matters to C code.
        .function("unref", |_| Ok(()))
});

pub(crate) static SCRIPT: Builtin =
    Builtin::new(|| with_views(Definition::of(Object::new()), walk));

/// What an iterator over keys and values gives.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    Keys,
    Values,
    Entries,
}

impl Part {
    /// Does not read the value unless it is wanted.
    pub(super) fn of(
        self,
        key: Value,
        value: impl FnOnce(&Value) -> Result<Value>,
    ) -> Result<Value> {
        match self {
            Self::Keys => Ok(key),
            Self::Values => value(&key),
            Self::Entries => value(&key).map(|value| List::from([key, value]).into()),
        }
    }
}

/// Adds the methods `$iter`, `entries`, `keys` and `values`.
pub(super) fn with_views(
    definition: Definition,
    walk: fn(&Value, Part) -> Result<Value>,
) -> Definition {
    let views = [
        ("$iter", Part::Entries),
        ("entries", Part::Entries),
        ("keys", Part::Keys),
        ("values", Part::Values),
    ];
    views.into_iter().fold(definition, |definition, (name, part)| {
        definition.method(name, move |call| walk(call.this, part))
    })
}

/// An iterator over the keys that the object has now. Their values are read as it goes.
fn walk(object: &Value, part: Part) -> Result<Value> {
    let select = Closure::capturing(object.clone(), move |object, (key,)| {
        part.of(key, |key| object.get_at(key))
    });
    Ok(property::keys(object)?.iter().map(select).into())
}

fn object(call: Call<'_>) -> Result<&Value> {
    Some(call.value(0)).filter(|value| is_object(value)).ok_or_else(not_an_object)
}

/// `Object.keys`, `Object.values` or `Object.entries`.
pub(crate) fn parts_of(object: &Value, part: Part) -> Result<Value> {
    unless_null(object, |object| walk(object, part))
}

fn unless_null(value: &Value, read: impl FnOnce(&Value) -> Result<Value>) -> Result<Value> {
    match value {
        Value::Null => Ok(Value::Null),
        object if is_object(object) => read(object),
        _ => Err(not_a("an object or null")),
    }
}

fn set_interface(object: &Value, interface: &Value) -> Result<()> {
    let interface = match interface {
        Value::Null => None,
        interface if is_object(interface) => Some(property::store(interface)?),
        _ => return Err(TYPE_ERROR.raise("the value is neither an object nor null")),
    };
    if property::store(object)?.set_class(interface) {
        Ok(())
    } else {
        Err(REFERENCE_ERROR.raise("circular reference"))
    }
}
