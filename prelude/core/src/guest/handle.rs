//! A host's own value in the hands of a script.

use std::cell::{Ref, RefCell, RefMut};
use std::rc::Rc;

use super::{Convert, FromValue, Language, Mismatch, ValueOf};
use crate::{Data, Function, Native, Object, Trace, Tracer, Value};

/// A function of the bindings, which takes values of any type. A method's receiver is the first.
pub type Dispatcher = fn(&[Value]) -> crate::Result<Value>;

/// A type of the host's that scripts hold by [`Handle`]. The bindings implement it.
pub trait Hosted: Sized + 'static {
    /// The language of those scripts.
    type Language: Language;
    /// The type's name with its article, for messages.
    const NOUN: &'static str;
    /// Its methods, under each name that scripts know them by.
    const METHODS: &'static [(&'static str, Dispatcher)] = &[];
}

/// A shared reference to a value of the host's. It is empty once a call has consumed the value.
pub struct Handle<T>(Rc<RefCell<Option<T>>>);

impl<T: Hosted> Handle<T> {
    /// The first reference to `value`.
    pub fn new(value: T) -> Self {
        Self(Rc::new(RefCell::new(Some(value))))
    }

    /// Lends the value to a function that takes `&T`.
    pub fn lend(&self) -> crate::Result<Ref<'_, T>> {
        let contents = self.0.try_borrow().map_err(|_| Self::busy())?;
        Ref::filter_map(contents, Option::as_ref).map_err(|_| Self::empty())
    }

    /// Lends the value to a function that takes `&mut T`.
    pub fn lend_mut(&self) -> crate::Result<RefMut<'_, T>> {
        let contents = self.0.try_borrow_mut().map_err(|_| Self::busy())?;
        RefMut::filter_map(contents, Option::as_mut).map_err(|_| Self::empty())
    }

    /// Gives the value to a function that takes `T`.
    pub fn take(&self) -> crate::Result<T> {
        self.0.try_borrow_mut().map_err(|_| Self::busy())?.take().ok_or_else(Self::empty)
    }

    #[cold]
    fn busy() -> crate::Error {
        T::Language::raise(&format!("{} is used while one of its calls is under way", T::NOUN))
    }

    #[cold]
    fn empty() -> crate::Error {
        T::Language::raise(&format!("{} is used that has been consumed, or never made", T::NOUN))
    }
}

impl<T> Clone for Handle<T> {
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

impl<T> Default for Handle<T> {
    fn default() -> Self {
        Self(Rc::default())
    }
}

/// The collector cannot see into the host's value.
impl<T: 'static> Trace for Handle<T> {
    const TRACED: bool = false;

    fn trace(&self, _: &mut Tracer) {}
}

impl<T: 'static> Data for Handle<T> {
    type Maybe = Option<Self>;

    fn some(self) -> Option<Self> {
        Some(self)
    }

    fn none() -> Option<Self> {
        None
    }
}

impl<T: Hosted> Convert<Handle<T>> for T {
    fn convert(self) -> Result<Handle<T>, Mismatch> {
        Ok(Handle::new(self))
    }
}

impl<T: Hosted> FromValue<T::Language> for Handle<T> {
    fn from_value(value: &Value) -> Result<Self, Mismatch> {
        let handle = value.as_native().or_else(|| value.as_object()?.payload());
        handle.cloned().ok_or_else(|| Mismatch::new(T::NOUN, value))
    }
}

/// An object whose members are the methods. Each remembers its receiver, since not every dialect
/// passes one.
impl<T: Hosted> From<Handle<T>> for ValueOf<T::Language> {
    fn from(handle: Handle<T>) -> Self {
        let (object, native) = (Object::new(), Native::new(handle));
        for &(name, method) in T::METHODS {
            let bound = Function::capturing_variadic(
                Value::Native(native.clone()),
                move |receiver, _, arguments| {
                    method(&[std::slice::from_ref(receiver), arguments].concat())
                },
            );
            object.put_at(&name.into(), bound.with_name(name).into());
        }
        object.set_payload(native);
        Self::from_raw(object.into())
    }
}
