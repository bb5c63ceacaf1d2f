//! Classes, of scripts and of the library.
//!
//! An instance is an object whose core class is the object that holds the methods. That one's core
//! class is the parent's, so the core's lookup does the inheriting.

use std::iter::successors;

use easy_ext::ext;

use crate::arguments::Arguments;
use crate::calls::{self, Builtin};
use crate::errors::{bad_operation, runtime_error, wrong_type};
use crate::members::{self, ACCESSOR, METHOD};
use crate::{Global, Key, Native, Object, Result, Str, Value, printing, trace, type_of};

/// Leads from the methods back to their class.
static CLASS: Key = Key::new("<class>");
static CONSTRUCTOR: Key = Key::new("__constructor__");
static NAME: Key = Key::new("__name__");

/// A method of a library class.
pub(crate) type Method = fn(&Value, Arguments<'_>) -> Result<Value>;

pub(crate) struct Class {
    statics: Object,
    methods: Object,
    library: Option<&'static LibraryClass>,
}

trace!(Class: statics, methods);

/// The description of one of the library's classes.
pub(crate) struct LibraryClass {
    pub name: &'static str,
    /// What calling the class does.
    pub construct: Option<Builtin>,
    pub constants: &'static [(&'static str, f64)],
    pub statics: &'static [(&'static str, Builtin)],
    pub methods: &'static [(&'static str, Method)],
    /// Members that are worked out when they are read.
    pub getters: &'static [(&'static str, Method)],
    /// Recognises the instances, where they are not objects of this class.
    pub recognize: Option<fn(&Value) -> bool>,
    /// The text of an instance, where it is not the class's name.
    pub text: Option<fn(&Value) -> Str>,
    pub is_truthy: fn(&Object) -> bool,
    pub made: Global<Value>,
}

impl LibraryClass {
    pub(crate) const fn new(name: &'static str) -> Self {
        Self {
            name,
            construct: None,
            constants: &[],
            statics: &[],
            methods: &[],
            getters: &[],
            recognize: None,
            text: None,
            is_truthy: |_| true,
            made: Global::new(),
        }
    }

    /// The class as a value, which is made on first use.
    pub(crate) fn value(&'static self) -> Value {
        once(&self.made, || {
            let (statics, methods) = (namespace(self.statics), Object::new());
            for &(name, constant) in self.constants {
                statics.put_at(&name.into(), constant.into());
            }
            for (members, flags) in [(self.methods, METHOD), (self.getters, ACCESSOR)] {
                for &(name, method) in members {
                    methods.define_at(&name.into(), calls::native(method), flags);
                }
            }
            Class { statics, methods, library: Some(self) }.into_value()
        })
    }

    /// A new instance with no members of its own.
    pub(crate) fn instance(&'static self) -> Object {
        let methods = self.value().as_native::<Class>().map(|class| class.methods.clone());
        methods.map(Object::with_class).unwrap_or_default()
    }

    /// A new instance that carries `payload`.
    pub(crate) fn wrap(&'static self, payload: impl crate::Trace) -> Value {
        let instance = self.instance();
        instance.set_payload(Native::new(payload));
        instance.into()
    }

    /// What an instance carries.
    pub(crate) fn unwrap<'value, T: crate::Trace>(
        &self,
        value: &'value Value,
    ) -> Result<&'value T> {
        value.as_object().and_then(Object::payload).ok_or_else(|| wrong_type(value, self.name))
    }
}

/// The value of `cell`, which `make` gives the first time.
pub(crate) fn once(cell: &'static Global<Value>, make: impl FnOnce() -> Value) -> Value {
    if cell.get().is_null() {
        cell.set(make());
    }
    cell.get()
}

/// An object of library functions.
pub(crate) fn namespace(functions: &[(&str, Builtin)]) -> Object {
    let entry = |&(name, code): &(&str, Builtin)| {
        (name.into(), calls::native(move |_, arguments| code(arguments)))
    };
    functions.iter().map(entry).collect()
}

/// A class with no parent and, so far, no members.
pub fn new_class() -> Value {
    script_class(Object::new())
}

/// A class with no members of its own so far. A parent that is null stands for none.
pub fn subclass_of(parent: &Value) -> Result<Value> {
    if parent.is_null() {
        return Ok(new_class());
    }
    let class = parent.as_native::<Class>().filter(|class| class.library.is_none());
    let inherited = class.ok_or_else(|| wrong_type(parent, "Class"))?.methods.clone();
    Ok(script_class(Object::with_class(inherited)))
}

/// Makes an object, which has its members already, an instance of a class.
pub fn instance_of(object: Object, class: &Value) -> Value {
    object.set_class(class.as_native::<Class>().map(|class| class.methods.clone()));
    object.into()
}

fn script_class(methods: Object) -> Value {
    // Every class has a constructor of its own, so a parent's runs only through `super`.
    methods.define(&CONSTRUCTOR, calls::native(|_, _| Ok(Value::Null)), METHOD);
    Class { statics: Object::new(), methods, library: None }.into_value()
}

/// Adds the members of a class literal, one by one.
#[ext(ClassMembers)]
impl Value {
    /// The class, with a method for its instances.
    pub fn with_method(self, name: &Key, function: impl Into<Value>) -> Value {
        self.with_computed_method(&name.to_value(), function)
    }

    /// The class, with a member of its own.
    pub fn with_static(self, name: &Key, member: impl Into<Value>) -> Value {
        self.with_computed_static(&name.to_value(), member)
    }

    /// As [`with_method`](Self::with_method), under any key.
    pub fn with_computed_method(self, key: &Value, function: impl Into<Value>) -> Value {
        add_member(self, |class| &class.methods, key, function.into())
    }

    /// As [`with_static`](Self::with_static), under any key.
    pub fn with_computed_static(self, key: &Value, member: impl Into<Value>) -> Value {
        add_member(self, Class::statics, key, member.into())
    }
}

fn add_member(class: Value, members: fn(&Class) -> &Object, key: &Value, member: Value) -> Value {
    if let Some(class) = class.as_native() {
        let flags = if member.as_function().is_some() { METHOD } else { 0 };
        members(class).define_at(key, member, flags);
    }
    class
}

impl Class {
    fn into_value(self) -> Value {
        let methods = self.methods.clone();
        let class = Value::from(Native::new(self));
        methods.put(&CLASS, class.clone());
        class
    }

    pub(crate) fn statics(&self) -> &Object {
        &self.statics
    }

    pub(crate) fn library(&self) -> Option<&'static LibraryClass> {
        self.library
    }

    /// What a script's class calls itself.
    pub(crate) fn given_name(&self) -> Option<Str> {
        let class = self.methods.own(&CLASS)?;
        Some(printing::text_from(&self.statics.own(&NAME)?, &class))
    }

    pub(crate) fn instantiate(&self, arguments: &[Value]) -> Result<Value> {
        match self.library {
            Some(LibraryClass { construct: Some(construct), .. }) => {
                construct(Arguments(arguments))
            }
            Some(class) => {
                Err(runtime_error(format_args!("Cannot instantiate \"{}\"", class.name)))
            }
            None => {
                let instance = Value::from(Object::with_class(self.methods.clone()));
                calls::call_method(&instance, &CONSTRUCTOR, arguments)?;
                Ok(instance)
            }
        }
    }
}

/// The class that an object is an instance of.
pub(crate) fn class_of(object: &Object) -> Option<Value> {
    object.class()?.own(&CLASS)
}

pub(crate) fn library_class_of(object: &Object) -> Option<&'static LibraryClass> {
    class_of(object)?.as_native::<Class>()?.library
}

pub(crate) fn is_instance(value: &Value, class: &Value) -> Result<bool> {
    let Some(class) = class.as_native::<Class>() else {
        return Err(bad_operation(format_args!("instance check with \"{}\"", type_of(class))));
    };
    if let Some(recognize) = class.library.and_then(|library| library.recognize) {
        return Ok(recognize(value));
    }
    let mut ancestry = successors(value.as_object().and_then(Object::class), Object::class);
    Ok(ancestry.any(|methods| methods == class.methods))
}

/// The parent's method, or else the instance's own member.
pub(crate) fn inherited(this: &Value, parent: &Value, key: &Value) -> Result<Value> {
    let property = parent.as_native::<Class>().and_then(|parent| parent.methods.lookup_at(key));
    let own = || members::holder(this).and_then(|object| object.own_property_at(key));
    property.or_else(own).map_or(Ok(Value::Null), |property| members::read(this, property))
}

pub(crate) fn call_inherited(
    this: &Value,
    parent: &Value,
    name: &Key,
    arguments: &[Value],
) -> Result<Value> {
    match parent.as_native::<Class>().and_then(|parent| parent.methods.lookup(name)) {
        Some(method) => calls::call(&method.value, this, arguments),
        None => calls::call(&inherited(this, parent, &name.to_value())?, this, arguments),
    }
}
