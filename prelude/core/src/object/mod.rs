//! Objects: ordered properties, an optional class and an optional native payload.
//!
//! Methods that take a [`Key`] are for constant names, and cost a comparison and a load. Those that
//! end in `_at` take any value as the key. None of them looks at flags unless it says so.

mod key;
mod properties;
mod shape;

use std::cell::{OnceCell, RefCell};
use std::mem;
use std::rc::Rc;

pub use key::*;
pub use properties::*;
use shape::Shape;

use crate::{Gc, Native, Payload, Slot, Trace, Tracer, Value};

/// An object that all its clones share. It compares by identity.
#[repr(transparent)]
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Object(Payload<Contents>);

struct Contents {
    /// Never borrowed while a script's code runs or a value is dropped.
    properties: RefCell<Properties>,
    class: Slot<Option<Object>>,
    payload: OnceCell<Native>,
}

impl Object {
    /// An object with no properties.
    pub fn new() -> Self {
        Self::holding(Properties::default(), None)
    }

    /// An object of this class, with no properties.
    pub fn with_class(class: Object) -> Self {
        Self::holding(Properties::default(), Some(class))
    }

    /// A new object with the same properties and class, but no payload.
    pub fn shallow_copy(&self) -> Self {
        let properties = self.0.properties.borrow().clone();
        Self::holding(properties, self.class())
    }

    /// The value of the object's own property.
    #[inline]
    pub fn own(&self, key: &Key) -> Option<Value> {
        self.0.properties.borrow().get(key).map(|(value, _)| value.clone())
    }

    /// The value of the object's own property.
    pub fn own_at(&self, key: &Value) -> Option<Value> {
        self.0.properties.borrow().get_at(key).map(|(value, _)| value.clone())
    }

    /// The object's own property, with its flags.
    #[inline]
    pub fn own_property(&self, key: &Key) -> Option<Property> {
        self.0
            .properties
            .borrow()
            .get(key)
            .map(|(value, flags)| Property { value: value.clone(), flags })
    }

    /// The object's own property, with its flags.
    pub fn own_property_at(&self, key: &Value) -> Option<Property> {
        self.0
            .properties
            .borrow()
            .get_at(key)
            .map(|(value, flags)| Property { value: value.clone(), flags })
    }

    /// The property of the object, or else of its class, or of that one's class, and so on.
    #[inline]
    pub fn lookup(&self, key: &Key) -> Option<Property> {
        self.own_property(key).or_else(|| self.inherited(key))
    }

    /// As [`lookup`](Self::lookup), but starting at the class.
    pub fn inherited(&self, key: &Key) -> Option<Property> {
        self.search_classes(|class| class.own_property(key))
    }

    /// The property of the object, or else of its class, or of that one's class, and so on.
    pub fn lookup_at(&self, key: &Value) -> Option<Property> {
        self.own_property_at(key)
            .or_else(|| self.search_classes(|class| class.own_property_at(key)))
    }

    /// Sets an own property. One that exists keeps its place and its flags.
    #[inline]
    pub fn put(&self, key: &Key, mut value: Value) {
        let mut properties = self.0.properties.borrow_mut();
        match properties.get_mut(key) {
            Some((present, _)) => mem::swap(present, &mut value),
            None => drop(properties.define(key, mem::take(&mut value), 0)),
        }
    }

    /// Sets an own property. One that exists keeps its place and its flags.
    pub fn put_at(&self, key: &Value, mut value: Value) {
        let mut properties = self.0.properties.borrow_mut();
        match properties.get_at_mut(key) {
            Some((present, _)) => mem::swap(present, &mut value),
            None => drop(properties.define_at(key, mem::take(&mut value), 0)),
        }
    }

    /// Sets an own property if it exists and has no flags; otherwise hands the value back.
    #[inline]
    pub fn overwrite(&self, key: &Key, mut value: Value) -> Option<Value> {
        let mut properties = self.0.properties.borrow_mut();
        let Some((present, 0)) = properties.get_mut(key) else { return Some(value) };
        mem::swap(present, &mut value);
        None
    }

    /// Sets an own property and its flags.
    pub fn define(&self, key: &Key, value: Value, flags: u8) {
        let replaced = self.0.properties.borrow_mut().define(key, value, flags);
        drop(replaced);
    }

    /// Sets an own property and its flags.
    pub fn define_at(&self, key: &Value, value: Value, flags: u8) {
        let replaced = self.0.properties.borrow_mut().define_at(key, value, flags);
        drop(replaced);
    }

    /// Removes an own property and returns its value.
    pub fn remove_at(&self, key: &Value) -> Option<Value> {
        self.0.properties.borrow_mut().remove(key).map(|property| property.value)
    }

    /// Removes every own property.
    pub fn remove_all(&self) {
        drop(self.0.properties.take());
    }

    /// The number of own properties.
    pub fn own_count(&self) -> usize {
        self.0.properties.borrow().len()
    }

    /// The next property of a walk that starts with a `cursor` of zero and sees changes on the way.
    pub fn next_property(&self, cursor: &mut usize) -> Option<(Value, Property)> {
        self.0.properties.borrow().next_entry(cursor)
    }

    /// The own properties as they are now, in order, each after its key.
    pub fn own_properties(&self) -> Vec<(Value, Property)> {
        self.gather(|key, property| (key, property))
    }

    /// The keys and values of the own properties as they are now, in order.
    pub fn own_entries(&self) -> Vec<(Value, Value)> {
        self.gather(|key, property| (key, property.value))
    }

    /// The keys of the own properties as they are now, in order.
    pub fn own_keys(&self) -> Vec<Value> {
        self.gather(|key, _| key)
    }

    /// The values of the own properties as they are now, in order.
    pub fn own_values(&self) -> Vec<Value> {
        self.gather(|_, property| property.value)
    }

    /// The class or prototype.
    #[inline]
    pub fn class(&self) -> Option<Object> {
        self.0.class.get()
    }

    /// Changes the class; false, and no change, if the object would inherit from itself.
    pub fn set_class(&self, class: Option<Object>) -> bool {
        let circular =
            std::iter::successors(class.clone(), Self::class).any(|ancestor| ancestor == *self);
        if !circular {
            self.0.class.set(class);
        }
        !circular
    }

    /// The native payload, if there is one and it is a `T`.
    #[inline]
    pub fn payload<T: Trace>(&self) -> Option<&T> {
        self.0.payload.get()?.downcast()
    }

    /// The native payload, whatever its type.
    #[inline]
    pub fn native_payload(&self) -> Option<&Native> {
        self.0.payload.get()
    }

    /// Attaches a native payload for good; false, and no change, if there is one already.
    pub fn set_payload(&self, payload: Native) -> bool {
        self.0.payload.set(payload).is_ok()
    }

    /// A number that no other living value has.
    #[inline]
    pub fn address(&self) -> usize {
        Gc::address(&self.0)
    }

    #[inline]
    fn holding(properties: Properties, class: Option<Object>) -> Self {
        Self(Payload::new(Contents {
            properties: RefCell::new(properties),
            class: Slot::new(class),
            payload: OnceCell::new(),
        }))
    }

    fn from_literal(keys: &[&Key], values: Vec<Value>) -> Self {
        let empty = Shape::empty();
        if let Some(shape) = keys.iter().try_fold(&empty, |shape, key| shape.with_key(key, 0)) {
            return Self::holding(Properties::Shaped(Rc::clone(shape), values), None);
        }
        let object = Self::new();
        keys.iter().zip(values).for_each(|(key, value)| object.put(key, value));
        object
    }

    #[inline]
    fn search_classes(&self, find: impl Fn(&Object) -> Option<Property>) -> Option<Property> {
        let mut class = self.class()?;
        loop {
            if let Some(property) = find(&class) {
                return Some(property);
            }
            class = class.class()?;
        }
    }

    fn gather<T>(&self, pick: impl Fn(Value, Property) -> T) -> Vec<T> {
        let (mut gathered, mut cursor) = (Vec::with_capacity(self.own_count()), 0);
        while let Some((key, property)) = self.next_property(&mut cursor) {
            gathered.push(pick(key, property));
        }
        gathered
    }
}

impl Default for Object {
    fn default() -> Self {
        Self::new()
    }
}

impl<const N: usize> From<[(&Key, Value); N]> for Object {
    #[inline]
    fn from(properties: [(&Key, Value); N]) -> Self {
        let keys: [&Key; N] = std::array::from_fn(|index| properties[index].0);
        Self::from_literal(&keys, Vec::from(properties.map(|(_, value)| value)))
    }
}

impl FromIterator<(Value, Value)> for Object {
    fn from_iter<I: IntoIterator<Item = (Value, Value)>>(entries: I) -> Self {
        let object = Self::new();
        entries.into_iter().for_each(|(key, value)| object.put_at(&key, value));
        object
    }
}

impl Trace for Contents {
    fn trace(&self, tracer: &mut Tracer) {
        self.properties.trace(tracer);
        self.class.trace(tracer);
        if let Some(payload) = self.payload.get() {
            payload.trace(tracer);
        }
    }

    fn clear(&self) {
        self.properties.clear();
        self.class.clear();
    }
}

impl std::fmt::Debug for Object {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        crate::describing::describe_once(self.address(), formatter, |formatter| {
            formatter.debug_map().entries(self.own_entries()).finish()
        })
    }
}

impl Trace for Object {
    crate::describe_by_debug!();

    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}
