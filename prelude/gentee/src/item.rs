//! What every Gentee type can do: start out, be copied deeply, and cross to another thread.

use std::sync::Arc;

use rustward_prelude::{Closure, Data, Result, Str};

use crate::encoding::{Decoder, Encoder, TEXT_TAG};
use crate::error::Fault;
use crate::text::code_to_char;
use crate::{Obj, Printable, char_to_int};

/// A deep copy of a value that belongs to no thread's heap, and can be opened on any.
pub struct Parcel<T>(Arc<dyn Fn() -> T + Send + Sync>);

impl<T> Parcel<T> {
    #[doc(hidden)]
    pub fn new(rebuild: impl Fn() -> T + Send + Sync + 'static) -> Self {
        Self(Arc::new(rebuild))
    }

    #[doc(hidden)]
    pub fn open(&self) -> T {
        (self.0)()
    }
}

impl<T: Clone + Send + Sync + 'static> Parcel<T> {
    pub(crate) fn of(value: T) -> Self {
        Self::new(move || value.clone())
    }
}

/// A type that a Gentee variable can have.
pub trait Item: Data + Printable {
    /// The value of a variable that was declared without one.
    fn initial() -> Self;

    /// A copy that shares nothing changeable with the original.
    #[inline]
    fn copied(&self) -> Self {
        self.clone()
    }

    /// A deep copy for another thread.
    fn pack(&self) -> Parcel<Self>;

    /// The value as an element of an `obj`.
    fn to_object(&self) -> Result<Obj> {
        Err(Fault::NotConvertible.error())
    }

    /// Appends the value as a field of a struct, if fields of its type are encoded at all.
    #[doc(hidden)]
    fn encode(&self, _encoder: &mut Encoder) {}

    /// Reads what [`encode`](Self::encode) appended.
    #[doc(hidden)]
    fn decode(_decoder: &mut Decoder) -> Option<Result<Self>> {
        None
    }
}

/// A type whose variables refer to an object: `=` copies into it, and `&=` shares it.
pub trait Reference: Item + PartialEq {
    /// Makes this object a deep copy of another.
    fn overwrite(&self, source: &Self);
}

/// The value of a variable that was declared without one.
#[inline]
pub fn initial<T: Item>() -> T {
    T::initial()
}

/// A deep copy.
#[inline]
pub fn copy<T: Item>(value: &T) -> T {
    value.copied()
}

/// `target = source`: everything that shares `target` sees the change.
#[inline]
pub fn assign<T: Reference>(target: &T, source: &T) -> Result<()> {
    distinct(target, source).map(|()| target.overwrite(source))
}

/// `target = source` for a field that may be undefined. The result is what the field is to hold.
pub fn assign_optional<T: Reference>(target: Option<T>, source: &T) -> Result<T> {
    match target {
        Some(target) => assign(&target, source).map(|()| target),
        None => Ok(source.copied()),
    }
}

/// Refuses to assign an object to itself, or to a field of itself.
#[inline]
pub fn distinct<T: Reference>(target: &T, source: &T) -> Result<()> {
    if target == source { Err(Fault::SelfAssignment.error()) } else { Ok(()) }
}

/// Reads a field of its struct's own type, which is undefined until something is assigned to it.
#[inline]
pub fn defined<T: Item>(field: Option<T>) -> Result<T> {
    field.ok_or_else(|| Fault::Undefined.error())
}

/// Upstream keeps all three as integers, which shows when they are encoded or put in an `obj`.
macro_rules! integer_item {
    ($type:ty, $initial:expr, $to_int:expr, $from_int:expr) => {
        impl Item for $type {
            #[inline]
            fn initial() -> Self {
                $initial
            }

            fn pack(&self) -> Parcel<Self> {
                Parcel::of(*self)
            }

            fn to_object(&self) -> Result<Obj> {
                Ok(Obj::from_int($to_int(*self)))
            }

            fn encode(&self, encoder: &mut Encoder) {
                encoder.integer($to_int(*self));
            }

            fn decode(decoder: &mut Decoder) -> Option<Result<Self>> {
                Some(decoder.integer().map($from_int))
            }
        }
    };
}

integer_item!(i64, 0, i64::from, i64::from);
integer_item!(bool, false, i64::from, crate::int_to_bool);
integer_item!(char, ' ', char_to_int, code_to_char);

impl Item for f64 {
    #[inline]
    fn initial() -> Self {
        0.0
    }

    fn pack(&self) -> Parcel<Self> {
        Parcel::of(*self)
    }

    fn to_object(&self) -> Result<Obj> {
        Ok(Obj::from_float(*self))
    }

    fn encode(&self, encoder: &mut Encoder) {
        encoder.float(*self);
    }

    fn decode(decoder: &mut Decoder) -> Option<Result<Self>> {
        Some(decoder.float())
    }
}

impl Item for Str {
    #[inline]
    fn initial() -> Self {
        Self::new()
    }

    fn pack(&self) -> Parcel<Self> {
        let bytes = self.as_bytes().to_vec();
        Parcel::new(move || Self::from_bytes(&bytes))
    }

    fn to_object(&self) -> Result<Obj> {
        Ok(Obj::from_text(self))
    }

    fn encode(&self, encoder: &mut Encoder) {
        encoder.bytes(TEXT_TAG, self.as_bytes());
    }

    fn decode(decoder: &mut Decoder) -> Option<Result<Self>> {
        Some(decoder.bytes(TEXT_TAG).map(Self::from_bytes))
    }
}

impl<T: Item> Item for Option<T> {
    #[inline]
    fn initial() -> Self {
        None
    }

    fn copied(&self) -> Self {
        self.as_ref().map(T::copied)
    }

    fn pack(&self) -> Parcel<Self> {
        let parcel = self.as_ref().map(T::pack);
        Parcel::new(move || parcel.as_ref().map(Parcel::open))
    }
}

impl<A, R> Printable for Closure<A, R> {
    fn print_to(&self, output: &mut Vec<u8>) {
        "fn".print_to(output);
    }
}

impl<A: 'static, R: 'static> Item for Closure<A, R> {
    fn initial() -> Self {
        Self::default()
    }

    /// A `fn` value is a named function or undefined, so it captures nothing.
    fn pack(&self) -> Parcel<Self> {
        let code = self.as_plain();
        Parcel::new(move || code.map_or_else(Self::default, Self::plain))
    }
}
