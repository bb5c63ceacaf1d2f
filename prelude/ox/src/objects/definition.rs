//! Declares built-in classes and modules, which are only made when a script first uses them.

use super::class::{self, Class, Maker};
use super::property::{self, CONSTANT};
use crate::classes::enumeration::{self, Numbering};
use crate::classes::object::SCRIPT;
use crate::internal::*;

/// A built-in object, declared as a `static`.
pub(crate) struct Builtin {
    define: fn() -> Definition,
    object: Global<Option<Object>>,
}

impl Builtin {
    pub(crate) const fn new(define: fn() -> Definition) -> Self {
        Self { define, object: Global::new() }
    }

    #[inline]
    fn object(&'static self) -> Object {
        self.object.get().unwrap_or_else(|| self.make())
    }

    #[cold]
    fn make(&'static self) -> Object {
        let Definition(object) = (self.define)();
        self.object.set(Some(object.clone()));
        object
    }

    pub(crate) fn value(&'static self) -> Value {
        self.object().into()
    }

    pub(crate) fn interface(&'static self) -> Object {
        Definition(self.object()).interface()
    }

    /// An instance of this class whose `$init` has not been called.
    pub(crate) fn bare_instance(&'static self) -> Object {
        Object::with_class(self.interface())
    }

    pub(crate) fn instance_with(&'static self, state: impl State) -> Object {
        let instance = self.bare_instance();
        instance.set_payload(Native::new(state));
        instance
    }
}

/// The Rust code of a built-in function.
pub(crate) trait Body<R>: Fn(Call) -> Result<R> + 'static {}

impl<R, F: Fn(Call) -> Result<R> + 'static> Body<R> for F {}

pub(crate) fn native_function<R: Into<Value>>(body: impl Body<R>) -> Value {
    Function::variadic(move |this, arguments| body(Call { this, arguments }).map(R::into)).into()
}

/// A built-in object in the making.
pub(crate) struct Definition(Object);

impl Definition {
    pub(crate) fn class(name: &str) -> Self {
        Self(class::new_class(name))
    }

    pub(crate) fn module() -> Self {
        Self(SCRIPT.bare_instance())
    }

    pub(crate) fn of(object: Object) -> Self {
        Self(object)
    }

    /// An object that is no class is its own interface.
    fn interface(&self) -> Object {
        self.0.payload::<Class>().map_or(&self.0, |class| &class.interface).clone()
    }

    pub(crate) fn parent(self, parent: &'static Builtin) -> Self {
        self.0.payload::<Class>().inspect(|class| class.copy_members(&parent.interface()));
        self
    }

    pub(crate) fn maker(self, maker: Maker) -> Self {
        self.0.payload::<Class>().inspect(|class| class.maker.set(maker));
        self
    }

    pub(crate) fn constant(self, name: &str, value: impl Into<Value>) -> Self {
        self.0.define_at(&name.into(), value.into(), CONSTANT);
        self
    }

    pub(crate) fn flags(self, flags: &[(&str, u32)]) -> Self {
        flags
            .iter()
            .fold(self, |definition, &(name, bits)| definition.constant(name, f64::from(bits)))
    }

    pub(crate) fn enumeration(
        self,
        name: &str,
        numbering: Numbering,
        members: &[(&str, u32)],
    ) -> Self {
        let members = members.iter().map(|&(name, number)| (name.into(), number));
        enumeration::define(&self.0, name, numbering, members.collect());
        self
    }

    /// A static method, or a function of a module.
    pub(crate) fn function<R: Into<Value>>(self, name: &str, body: impl Body<R>) -> Self {
        define_function(&self.0, name, native_function(body));
        self
    }

    pub(crate) fn method<R: Into<Value>>(self, name: &str, body: impl Body<R>) -> Self {
        define_function(&self.interface(), name, native_function(body));
        self
    }

    pub(crate) fn getter<R: Into<Value>>(self, name: &str, get: impl Body<R>) -> Self {
        property::define_accessor(
            &self.interface(),
            &Value::from(name),
            native_function(get),
            Value::Null,
        );
        self
    }

    pub(crate) fn accessor<R: Into<Value>>(
        self,
        name: &str,
        get: impl Body<R>,
        set: impl Body<()>,
    ) -> Self {
        property::define_accessor(
            &self.interface(),
            &Value::from(name),
            native_function(get),
            native_function(set),
        );
        self
    }

    pub(crate) fn static_accessor(
        self,
        name: &str,
        get: impl Body<f64>,
        set: impl Body<()>,
    ) -> Self {
        property::define_accessor(
            &self.0,
            &Value::from(name),
            native_function(get),
            native_function(set),
        );
        self
    }

    /// Static methods that take or give C values, and so only say that they are not supported.
    pub(crate) fn c_functions(self, names: &[&'static str]) -> Self {
        names
            .iter()
            .fold(self, |definition, &name| definition.function(name, move |_| needs_c_types(name)))
    }

    /// As [`c_functions`](Self::c_functions), for the methods of instances.
    pub(crate) fn c_methods(self, names: &[&'static str]) -> Self {
        names
            .iter()
            .fold(self, |definition, &name| definition.method(name, move |_| needs_c_types(name)))
    }
}

fn define_function(owner: &Object, name: &str, function: Value) {
    owner.define_at(&name.into(), class::name_member(owner, name, function), CONSTANT);
}

fn needs_c_types(name: &str) -> Result<()> {
    Err(TYPE_ERROR.raise(format!("\"{name}\" needs C types, which are not supported")))
}
