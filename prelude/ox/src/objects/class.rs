//! Classes: making them, inheriting, making instances, and naming.

use std::cell::{Cell, RefCell};

use super::property::{self, CONSTANT};
use crate::internal::*;

pub(crate) static NAME: Key = Key::new("$name");
static SCOPE: Key = Key::new("$scope");
static INTERFACE: Key = Key::new("$inf");
static CLASS: Key = Key::new("$class");
static INIT: Key = Key::new("$init");

/// What calling a class does.
#[derive(Clone, Copy)]
pub(crate) enum Maker {
    /// Makes a plain object and calls its `$init`.
    Plain,
    /// Makes a special kind of object with this interface, and calls its `$init`.
    Special(fn(Object) -> Result<Value>),
    /// Converts the argument, as `Number(x)` does. A child class does not inherit this.
    Conversion(fn(Call) -> Result<Value>),
}

/// The payload of a class.
pub(crate) struct Class {
    pub(crate) interface: Object,
    pub(crate) maker: Cell<Maker>,
}

trace!(Class: interface);

impl State for Class {
    const NOUN: &str = "a class";
}

/// The payload of an interface: those that it inherits from, at any remove.
#[derive(Default)]
struct Ancestors(RefCell<Vec<Object>>);

trace!(Ancestors: 0);

pub(crate) fn new_class(name: &str) -> Object {
    let (class, interface) = (Object::new(), Object::new());
    interface.set_payload(Native::new(Ancestors::default()));
    interface.define(&CLASS, class.clone().into(), CONSTANT);
    interface.define(&SCOPE, class.clone().into(), CONSTANT);
    interface.define(&NAME, INTERFACE.to_value(), CONSTANT);
    class.define(&INTERFACE, interface.clone().into(), CONSTANT);
    class.set_payload(Native::new(Class { interface, maker: Cell::new(Maker::Plain) }));
    if !name.is_empty() {
        class.define(&NAME, name.into(), CONSTANT);
    }
    class
}

impl Class {
    /// Takes over the members of a parent. Those of a later parent replace those of an earlier one.
    pub(crate) fn inherit(&self, parent: &Self) -> Result<()> {
        match (self.maker.get(), parent.maker.get()) {
            (Maker::Special(own), Maker::Special(other)) if !std::ptr::fn_addr_eq(own, other) => {
                return Err(TYPE_ERROR
                    .raise("class contains multiple parents with private allocation functions"));
            }
            (_, maker @ Maker::Special(_)) => self.maker.set(maker),
            _ => {}
        }
        self.copy_members(&parent.interface);
        Ok(())
    }

    pub(crate) fn copy_members(&self, parent: &Object) {
        for (name, Property { value, flags }) in parent.own_properties() {
            if name.differs(CLASS.name()) && name.differs(SCOPE.name()) {
                self.interface.define_at(&name, value, flags);
            }
        }
        if let (Some(Ancestors(own)), Some(Ancestors(inherited))) =
            (self.interface.payload(), parent.payload())
        {
            let inherited = inherited.borrow().clone();
            own.borrow_mut().extend(inherited.into_iter().chain([parent.clone()]));
        }
    }

    pub(crate) fn instantiate(&self, arguments: &[Value]) -> Result<Value> {
        let instance = match self.maker.get() {
            Maker::Plain => Object::with_class(self.interface.clone()).into(),
            Maker::Special(make) => make(self.interface.clone())?,
            Maker::Conversion(convert) => return convert(Call { this: &Value::Null, arguments }),
        };
        property::call_if_present(&instance, &INIT, arguments)?;
        Ok(instance)
    }
}

/// The class whose interface a parent in a class's heading has.
pub(crate) fn as_parent(parent: &Value) -> Result<&Class> {
    state(parent).or_else(|error| property::get_existing(parent, &INTERFACE).and(Err(error)))
}

pub(crate) fn class_of(value: &Value) -> Value {
    property::interface_of(value).and_then(|interface| interface.own(&CLASS)).unwrap_or_default()
}

pub(crate) fn is_instance(value: &Value, class: &Value) -> Result<bool> {
    let Some(interface) = property::interface_of(value).filter(|_| property::is_object(class))
    else {
        return Ok(false);
    };
    let Value::Object(wanted) = class.get(&INTERFACE)? else { return Ok(false) };
    let inherits = |Ancestors(ancestors): &Ancestors| ancestors.borrow().contains(&wanted);
    Ok(interface == wanted || interface.payload().is_some_and(inherits))
}

/// The `$name` of a value after those of its `$scope`s, with dots between.
pub(crate) fn full_name(value: &Value) -> Result<Str> {
    let (mut names, mut seen) = (Vec::new(), Vec::new());
    let mut scope = value.clone();
    while !scope.is_null() {
        if seen.contains(&scope) {
            return Err(REFERENCE_ERROR.raise("circular reference"));
        }
        names.push(match (property::get_own(&scope, &NAME)?, &scope) {
            (Value::Null, Value::Function(function)) => function.name(),
            (name, _) => name.to_text()?,
        });
        let outer = property::get_own(&scope, &SCOPE)?;
        seen.push(std::mem::replace(&mut scope, outer));
    }
    Ok(names.into_iter().reduce(|inner, outer| outer + '.' + inner).unwrap_or_default())
}

/// `label`, followed by the separator and the value's full name if it has one.
pub(crate) fn labelled(label: &str, separator: char, value: &Value) -> Result<Str> {
    let name = full_name(value)?;
    Ok(if name.has_text() { Str::from(label) + separator + name } else { label.into() })
}

/// Gives a method the name `Owner.member`.
pub(crate) fn name_member(owner: &Object, member: &str, function: Value) -> Value {
    match function {
        Value::Function(function) => {
            let owner = full_name(&owner.into()).unwrap_or_default();
            function
                .with_name(if owner.has_text() { owner + '.' + member } else { member.into() })
                .into()
        }
        other => other,
    }
}
