//! Builds arrays, objects and classes piece by piece, as their literals and `a.{ ... }` do.

use super::access::{copy_fields, length_of};
use super::class::{self, Class, name_member};
use super::property::{self, CONSTANT, Name, VARIABLE};
use crate::classes::enumeration::{self, Numbering};
use crate::classes::object::SCRIPT;
use crate::internal::*;
use crate::sequence::all_items;

/// A class with no members yet. The name of an anonymous one is empty.
pub fn class(name: &str) -> Value {
    class::new_class(name).into()
}

/// `{...source}`.
pub fn copy_of(source: impl Operand) -> Result<Value> {
    Value::from(Object::new()).with_fields(source)
}

/// Makes an object an instance of a class, without calling `$init`.
#[inline]
pub fn instance(fields: Object, class: impl Operand) -> Value {
    fields.set_class(state::<Class>(&class.operand()).ok().map(|class| class.interface.clone()));
    fields.into()
}

/// The object that `ref "..." * as name` binds, with no public names yet.
pub fn script_object() -> Value {
    SCRIPT.bare_instance().into()
}

/// Each method adds to the receiver and gives it back, so that calls chain.
pub trait Building: Operand {
    /// `self.[item]`.
    #[inline]
    fn with_item(&self, item: impl Into<Value>) -> Result<Value> {
        extend(self, |list| append(list, item.into()))
    }

    /// `self.[...items]`.
    #[inline]
    fn with_items(&self, items: impl Operand) -> Result<Value> {
        extend(self, |list| append_all(list, &items.operand()))
    }

    /// `self.{key: value}`.
    #[inline]
    fn with_field(&self, key: &Key, value: impl Into<Value>) -> Result<Value> {
        extend(self, |object| object.set(key, value))
    }

    /// `self.{[key]: value}`.
    #[inline]
    fn with_entry(&self, key: impl Operand, value: impl Into<Value>) -> Result<Value> {
        extend(self, |object| object.set_item(key, value))
    }

    /// `self.{...source}`.
    #[inline]
    fn with_fields(&self, source: impl Operand) -> Result<Value> {
        extend(self, |object| copy_fields(&source.operand(), object, &[]))
    }

    /// Makes a class inherit from `parent`.
    fn with_parent(&self, parent: impl Operand) -> Result<Value> {
        extend(self, |child| state::<Class>(child)?.inherit(class::as_parent(&parent.operand())?))
    }

    /// Gives the instances of a class a method.
    fn with_method(&self, key: &Key, function: impl Into<Value>) -> Result<Value> {
        extend(self, |class| define_method(&interface(class)?, key, function.into()))
    }

    /// Gives the instances of a class a read-only accessor.
    fn with_getter(&self, key: &Key, get: impl Into<Value>) -> Result<Value> {
        self.with_accessor(key, get, Value::Null)
    }

    /// Gives the instances of a class an accessor.
    fn with_accessor(
        &self,
        key: &Key,
        get: impl Into<Value>,
        set: impl Into<Value>,
    ) -> Result<Value> {
        extend(self, |class| {
            define_accessor(&interface(class)?, &key.to_value(), get.into(), set.into())
        })
    }

    /// Gives a class a method of its own.
    fn with_static_method(&self, key: &Key, function: impl Into<Value>) -> Result<Value> {
        extend(self, |class| define_method(class, key, function.into()))
    }

    /// Gives a class or an object a read-only accessor of its own.
    fn with_static_getter(&self, key: &Key, get: impl Into<Value>) -> Result<Value> {
        self.with_static_accessor(key, get, Value::Null)
    }

    /// Gives a class or an object an accessor of its own.
    fn with_static_accessor(
        &self,
        key: &Key,
        get: impl Into<Value>,
        set: impl Into<Value>,
    ) -> Result<Value> {
        self.with_accessor_at(key.name(), get, set)
    }

    /// Gives a class or an object a property that cannot be set.
    fn with_constant(&self, key: &Key, value: impl Into<Value>) -> Result<Value> {
        self.with_constant_at(key.name(), value)
    }

    /// Gives a class or an object a property, whatever it had under that name.
    fn with_variable(&self, key: &Key, value: impl Into<Value>) -> Result<Value> {
        self.with_variable_at(key.name(), value)
    }

    /// [`with_constant`](Self::with_constant) for a computed name.
    fn with_constant_at(&self, key: impl Operand, value: impl Into<Value>) -> Result<Value> {
        extend(self, |object| define(object, &key.operand(), value.into(), CONSTANT))
    }

    /// [`with_variable`](Self::with_variable) for a computed name.
    fn with_variable_at(&self, key: impl Operand, value: impl Into<Value>) -> Result<Value> {
        extend(self, |object| define(object, &key.operand(), value.into(), VARIABLE))
    }

    /// [`with_static_accessor`](Self::with_static_accessor) for a computed name.
    fn with_accessor_at(
        &self,
        key: impl Operand,
        get: impl Into<Value>,
        set: impl Into<Value>,
    ) -> Result<Value> {
        extend(self, |object| define_accessor(object, &key.operand(), get.into(), set.into()))
    }

    /// `enum name { members }`: constants from 0 up, and their table unless `name` is empty.
    fn with_enum(&self, name: &str, members: &[Value]) -> Result<Value> {
        extend(self, |object| define_numbered(object, name, Numbering::Consecutive, members))
    }

    /// `bitfield name { members }`: a bit for each member, and their table unless `name` is empty.
    fn with_bitfield(&self, name: &str, members: &[Value]) -> Result<Value> {
        extend(self, |object| define_numbered(object, name, Numbering::Bits, members))
    }
}

impl<T: Operand + ?Sized> Building for T {}

#[inline]
fn extend(
    receiver: &(impl Operand + ?Sized),
    change: impl FnOnce(&Value) -> Result<()>,
) -> Result<Value> {
    let receiver = receiver.operand().into_owned();
    change(&receiver).map(|()| receiver)
}

fn append(list: &Value, item: Value) -> Result<()> {
    match list {
        Value::List(list) => list.push(item),
        other => other.set_item(length_of(other)? as f64, item)?,
    }
    Ok(())
}

fn append_all(list: &Value, items: &Value) -> Result<()> {
    all_items(items)?.into_iter().try_for_each(|item| append(list, item))
}

fn interface(class: &Value) -> Result<Value> {
    Ok(state::<Class>(class)?.interface.clone().into())
}

fn define(object: &Value, key: &Value, value: Value, flags: u8) -> Result<()> {
    Value::from(key.to_text()?).define_in(&property::store(object)?, value, flags);
    Ok(())
}

fn define_method(object: &Value, key: &Key, function: Value) -> Result<()> {
    let owner = property::store(object)?;
    owner.define(key, name_member(&owner, key.name(), function), CONSTANT);
    Ok(())
}

fn define_accessor(object: &Value, key: &Value, get: Value, set: Value) -> Result<()> {
    property::define_accessor(&property::store(object)?, &Value::from(key.to_text()?), get, set);
    Ok(())
}

fn define_numbered(
    object: &Value,
    name: &str,
    numbering: Numbering,
    members: &[Value],
) -> Result<()> {
    let members =
        (0..).zip(members).map(|(place, member)| (member.clone(), numbering.number_at(place)));
    enumeration::define(&property::store(object)?, name, numbering, members.collect());
    Ok(())
}
