//! The two ways an object keeps its properties.

use std::mem;
use std::rc::Rc;

use super::key::Key;
use super::shape::Shape;
use crate::{Table, Trace, Tracer, Value};

/// A property's value, with flags whose meaning is up to the dialect. Zero is an ordinary property.
#[derive(Clone, Debug)]
pub struct Property {
    /// The value.
    pub value: Value,
    /// For instance, whether the property is constant or is an accessor.
    pub flags: u8,
}

crate::trace!(Property: value);

#[derive(Clone)]
pub(super) enum Properties {
    /// One value for each property of the shape.
    Shaped(Rc<Shape>, Vec<Value>),
    Dictionary(Box<Table<Property>>),
}

impl Properties {
    #[inline(always)]
    pub(super) fn get(&self, key: &Key) -> Option<(&Value, u8)> {
        match self {
            Self::Shaped(shape, values) => {
                let place = key.place_in(shape);
                Some((values.get(place.index)?, place.flags))
            }
            Self::Dictionary(table) => {
                find_key(table, key).map(|property| (&property.value, property.flags))
            }
        }
    }

    #[inline(always)]
    pub(super) fn get_mut(&mut self, key: &Key) -> Option<(&mut Value, u8)> {
        match self {
            Self::Shaped(shape, values) => {
                let place = key.place_in(shape);
                Some((values.get_mut(place.index)?, place.flags))
            }
            Self::Dictionary(table) => {
                find_key_mut(table, key).map(|property| (&mut property.value, property.flags))
            }
        }
    }

    #[inline]
    pub(super) fn get_at(&self, key: &Value) -> Option<(&Value, u8)> {
        match self {
            Self::Shaped(shape, values) => {
                let key = key.as_str()?;
                let place = shape.find(|name| name == key)?;
                Some((values.get(place.index)?, place.flags))
            }
            Self::Dictionary(table) => {
                table.get(key).map(|property| (&property.value, property.flags))
            }
        }
    }

    #[inline]
    pub(super) fn get_at_mut(&mut self, key: &Value) -> Option<(&mut Value, u8)> {
        match self {
            Self::Shaped(shape, values) => {
                let key = key.as_str()?;
                let place = shape.find(|name| name == key)?;
                Some((values.get_mut(place.index)?, place.flags))
            }
            Self::Dictionary(table) => {
                table.get_mut(key).map(|property| (&mut property.value, property.flags))
            }
        }
    }

    /// Adds a property, or replaces one along with its flags and returns it.
    pub(super) fn define(&mut self, key: &Key, value: Value, flags: u8) -> Option<Property> {
        if let Self::Shaped(shape, values) = self
            && let Some(next) = shape.with_key(key, flags)
        {
            *shape = Rc::clone(next);
            values.push(value);
            return None;
        }
        self.define_at(&key.to_value(), value, flags)
    }

    pub(super) fn define_at(&mut self, key: &Value, value: Value, flags: u8) -> Option<Property> {
        if let (Self::Shaped(shape, values), Value::Str(name)) = (&mut *self, key) {
            if let Some(place) =
                shape.find(|other| other == name).filter(|place| place.flags == flags)
            {
                return Some(Property {
                    value: mem::replace(&mut values[place.index], value),
                    flags,
                });
            }
            if let Some(next) = shape.with_name(name, flags) {
                *shape = Rc::clone(next);
                values.push(value);
                return None;
            }
        }
        self.dictionary().insert(key, Property { value, flags })
    }

    pub(super) fn remove(&mut self, key: &Value) -> Option<Property> {
        self.get_at(key)?;
        self.dictionary().remove(key)
    }

    pub(super) fn len(&self) -> usize {
        match self {
            Self::Shaped(_, values) => values.len(),
            Self::Dictionary(table) => table.len(),
        }
    }

    pub(super) fn next_entry(&self, cursor: &mut usize) -> Option<(Value, Property)> {
        match self {
            Self::Shaped(shape, values) => {
                let ((name, flags), value) = (shape.properties.get(*cursor)?, values.get(*cursor)?);
                *cursor += 1;
                Some((name.into(), Property { value: value.clone(), flags: *flags }))
            }
            Self::Dictionary(table) => {
                table.next_entry(cursor).map(|(key, property)| (key.clone(), property.clone()))
            }
        }
    }

    fn dictionary(&mut self) -> &mut Table<Property> {
        if let Self::Shaped(shape, values) = self {
            let mut table = Table::new();
            for ((name, flags), value) in shape.properties.iter().zip(values.drain(..)) {
                table.insert(&name.into(), Property { value, flags: *flags });
            }
            *self = Self::Dictionary(Box::new(table));
        }
        match self {
            Self::Dictionary(table) => table,
            Self::Shaped(..) => unreachable!("it has just been made a dictionary"),
        }
    }
}

// These two are out of line to keep each property access in a script small.
#[inline(never)]
fn find_key<'table>(table: &'table Table<Property>, key: &Key) -> Option<&'table Property> {
    table.get_text(key.name())
}

#[inline(never)]
fn find_key_mut<'table>(
    table: &'table mut Table<Property>,
    key: &Key,
) -> Option<&'table mut Property> {
    table.get_mut(&key.to_value())
}

impl Default for Properties {
    #[inline]
    fn default() -> Self {
        Self::Shaped(Shape::empty(), Vec::new())
    }
}

impl Trace for Properties {
    fn trace(&self, tracer: &mut Tracer) {
        match self {
            Self::Shaped(_, values) => values.trace(tracer),
            Self::Dictionary(table) => table.trace(tracer),
        }
    }
}
