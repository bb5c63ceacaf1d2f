//! The value of a dynamically typed script.

use std::borrow::Cow;
use std::cell::Cell;
use std::ptr;

use crate::heap::retain;
use crate::{Function, List, Native, Object, Str, Trace, Tracer};

/// Any value, in 16 bytes. `==` is [`same`](Self::same); a dialect has its own equality.
#[derive(Debug, Default, PartialEq)]
#[repr(C, u64)]
pub enum Value {
    /// The absent value: a missing argument or property, or `None`.
    #[default]
    Null,
    /// A second empty value, for a dialect that has two.
    Blank,
    /// True or false.
    Bool(bool),
    /// An integer, in a dialect that tells them from other numbers.
    Int(i64),
    /// A floating-point number.
    Number(f64),
    /// A string.
    Str(Str),
    /// A list.
    List(List),
    /// An object or a map.
    Object(Object),
    /// A function.
    Function(Function),
    /// A value of a dialect's own type.
    Native(Native),
}

impl Clone for Value {
    /// A derived clone would be a jump table; this is one test of the tag.
    #[inline(always)]
    #[allow(unsafe_code)]
    fn clone(&self) -> Self {
        if matches!(
            self,
            Self::Str(_) | Self::List(_) | Self::Object(_) | Self::Function(_) | Self::Native(_)
        ) {
            // SAFETY: by the `repr`, the payload follows the tag. Each of these payloads is
            // transparently a pointer to its count, except an inline string, which is odd.
            unsafe {
                let count =
                    ptr::from_ref(self).cast::<u64>().add(1).cast::<*const Cell<u32>>().read();
                if count.addr() & 1 == 0 {
                    retain(&*count);
                }
            }
        }
        // SAFETY: the copy has just been counted, if it needs to be.
        unsafe { ptr::read(self) }
    }
}

impl Value {
    /// The value, or [`Value::Blank`] for none.
    #[inline]
    pub fn or_blank<T: Into<Value>>(value: Option<T>) -> Value {
        value.map_or(Self::Blank, T::into)
    }

    /// This value, or `fallback` in place of [`Value::Null`].
    #[inline(always)]
    pub fn unless_null(self, fallback: Value) -> Value {
        if self.is_null() { fallback } else { self }
    }

    /// Whether this is [`Value::Null`].
    #[inline(always)]
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// Whether both are of one kind and are equal scalars, equal strings or the very same thing.
    #[inline]
    pub fn same(&self, other: &Value) -> bool {
        self == other
    }

    /// The boolean, if this is one.
    #[inline]
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(flag) = self { Some(*flag) } else { None }
    }

    /// The integer, if this is a [`Value::Int`].
    #[inline]
    pub fn as_int(&self) -> Option<i64> {
        if let Self::Int(integer) = self { Some(*integer) } else { None }
    }

    /// The number, if this is a [`Value::Number`].
    #[inline]
    pub fn as_number(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    /// The string, if this is one.
    #[inline]
    pub fn as_str(&self) -> Option<&Str> {
        if let Self::Str(text) = self { Some(text) } else { None }
    }

    /// The list, if this is one.
    #[inline]
    pub fn as_list(&self) -> Option<&List> {
        if let Self::List(list) = self { Some(list) } else { None }
    }

    /// The object, if this is one.
    #[inline]
    pub fn as_object(&self) -> Option<&Object> {
        if let Self::Object(object) = self { Some(object) } else { None }
    }

    /// The function, if this is one.
    #[inline]
    pub fn as_function(&self) -> Option<&Function> {
        if let Self::Function(function) = self { Some(function) } else { None }
    }

    /// The dialect's own value, if this is a `T`.
    #[inline]
    pub fn as_native<T: Trace>(&self) -> Option<&T> {
        if let Self::Native(native) = self { native.downcast() } else { None }
    }

    /// For a value with an identity, a number that no other living value has.
    #[inline]
    pub fn as_address(&self) -> Option<usize> {
        match self {
            Self::List(list) => Some(list.address()),
            Self::Object(object) => Some(object.address()),
            Self::Function(function) => Some(function.address()),
            Self::Native(native) => Some(native.address()),
            _ => None,
        }
    }
}

impl Trace for Value {
    crate::describe_by_debug!();

    #[inline]
    fn trace(&self, tracer: &mut Tracer) {
        match self {
            Self::List(list) => list.trace(tracer),
            Self::Object(object) => object.trace(tracer),
            Self::Function(function) => function.trace(tracer),
            Self::Native(native) => native.trace(tracer),
            _ => {}
        }
    }
}

/// Whatever can stand where a dynamic value is only looked at.
pub trait Operand {
    /// This as a value, borrowed if it is one already.
    fn operand(&self) -> Cow<'_, Value>;
}

impl Operand for Value {
    #[inline(always)]
    fn operand(&self) -> Cow<'_, Value> {
        Cow::Borrowed(self)
    }
}

impl Operand for str {
    #[inline]
    fn operand(&self) -> Cow<'_, Value> {
        Cow::Owned(self.into())
    }
}

impl<T: Operand + ?Sized> Operand for &T {
    #[inline(always)]
    fn operand(&self) -> Cow<'_, Value> {
        T::operand(self)
    }
}

impl<T: Operand> Operand for Option<T> {
    #[inline]
    fn operand(&self) -> Cow<'_, Value> {
        self.as_ref().map_or(Cow::Owned(Value::Null), T::operand)
    }
}

macro_rules! conversions {
    ($($type:ty => $convert:expr;)+) => {$(
        impl From<$type> for Value {
            #[inline(always)]
            fn from(value: $type) -> Self {
                $convert(value)
            }
        }

        impl From<&$type> for Value {
            #[inline(always)]
            fn from(value: &$type) -> Self {
                Self::from(<$type>::clone(value))
            }
        }

        impl Operand for $type {
            #[inline(always)]
            fn operand(&self) -> Cow<'_, Value> {
                Cow::Owned(Value::from(self))
            }
        }
    )+};
}

conversions! {
    () => |()| Value::Null;
    bool => Value::Bool;
    i64 => Value::Int;
    f64 => Value::Number;
    String => |text| Value::Str(Str::from(text));
    Str => Value::Str;
    List => Value::List;
    Object => Value::Object;
    Function => Value::Function;
    Native => Value::Native;
}

impl From<&str> for Value {
    #[inline]
    fn from(text: &str) -> Self {
        Self::Str(text.into())
    }
}

impl From<&Value> for Value {
    #[inline(always)]
    fn from(value: &Value) -> Self {
        value.clone()
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    #[inline]
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, T::into)
    }
}

impl<T: Clone + Into<Value>> From<&Option<T>> for Value {
    #[inline]
    fn from(value: &Option<T>) -> Self {
        value.clone().into()
    }
}
