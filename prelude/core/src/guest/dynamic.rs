//! Conversions between Rust's types and dynamic values.

use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::hash::BuildHasher;

use super::{Convert, Language, ValueOf};
use crate::{List, Object, Str, Value};

/// Why a value does not convert.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mismatch {
    pub(super) expected: &'static str,
    pub(super) found: &'static str,
}

impl Mismatch {
    /// `expected` is a noun with its article.
    #[cold]
    pub fn new(expected: &'static str, found: &Value) -> Self {
        let found = match found {
            Value::Null | Value::Blank => "null",
            Value::Bool(_) => "a boolean",
            Value::Int(_) | Value::Number(_) => "a number",
            Value::Str(_) => "a string",
            Value::Function(_) => "a function",
            _ if items_of(found).is_some() => "a list",
            _ => "an object",
        };
        Self { expected, found }
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "expected {}, found {}", self.expected, self.found)
    }
}

/// The items of a list.
pub(super) fn items_of(value: &Value) -> Option<Vec<Value>> {
    value.as_list().map(List::to_vec)
}

/// The data of an object: its own entries, without its methods.
pub(super) fn entries_of(value: &Value) -> Option<Vec<(Value, Value)>> {
    let mut entries = value.as_object()?.own_entries();
    entries.retain(|(_, value)| value.as_function().is_none());
    Some(entries)
}

/// A Rust type that a script's value can become.
pub trait FromValue<L>: Sized {
    /// Converts the value, and coerces nothing.
    fn from_value(value: &Value) -> Result<Self, Mismatch>;
}

impl<L> FromValue<L> for ValueOf<L> {
    #[inline]
    fn from_value(value: &Value) -> Result<Self, Mismatch> {
        Ok(Self::from_raw(value.clone()))
    }
}

/// Any value will do where none is wanted.
impl<L> FromValue<L> for () {
    fn from_value(_: &Value) -> Result<Self, Mismatch> {
        Ok(())
    }
}

impl<L> FromValue<L> for bool {
    #[inline]
    fn from_value(value: &Value) -> Result<Self, Mismatch> {
        value.as_bool().ok_or_else(|| Mismatch::new("a boolean", value))
    }
}

impl<L> FromValue<L> for Str {
    #[inline]
    fn from_value(value: &Value) -> Result<Self, Mismatch> {
        value.as_str().cloned().ok_or_else(|| Mismatch::new("a string", value))
    }
}

impl<L> FromValue<L> for String {
    fn from_value(value: &Value) -> Result<Self, Mismatch> {
        <Str as FromValue<L>>::from_value(value)?.convert()
    }
}

impl<L> FromValue<L> for char {
    fn from_value(value: &Value) -> Result<Self, Mismatch> {
        let only = value.as_str().and_then(|text| text.parse().ok());
        only.ok_or_else(|| Mismatch::new("one character", value))
    }
}

impl<L, T: FromValue<L>> FromValue<L> for Option<T> {
    fn from_value(value: &Value) -> Result<Self, Mismatch> {
        match value {
            Value::Null | Value::Blank => Ok(None),
            present => T::from_value(present).map(Some),
        }
    }
}

impl<L, T: FromValue<L>> FromValue<L> for Vec<T> {
    fn from_value(value: &Value) -> Result<Self, Mismatch> {
        let items = items_of(value).ok_or_else(|| Mismatch::new("a list", value))?;
        items.iter().map(T::from_value).collect()
    }
}

fn map_from<L, T: FromValue<L>, Map: FromIterator<(String, T)>>(
    value: &Value,
) -> Result<Map, Mismatch> {
    let entries = entries_of(value).ok_or_else(|| Mismatch::new("an object", value))?;
    let entry = |(key, value): &(Value, Value)| {
        Ok((<String as FromValue<L>>::from_value(key)?, T::from_value(value)?))
    };
    entries.iter().map(entry).collect()
}

impl<L, T: FromValue<L>, S: BuildHasher + Default> FromValue<L> for HashMap<String, T, S> {
    fn from_value(value: &Value) -> Result<Self, Mismatch> {
        map_from::<L, T, Self>(value)
    }
}

impl<L, T: FromValue<L>> FromValue<L> for BTreeMap<String, T> {
    fn from_value(value: &Value) -> Result<Self, Mismatch> {
        map_from::<L, T, Self>(value)
    }
}

#[inline]
fn integer(number: impl Copy + Convert<i64> + Convert<f64>, has_integers: bool) -> Value {
    match Convert::<i64>::convert(number) {
        Ok(integer) if has_integers => Value::Int(integer),
        _ => float(number),
    }
}

#[inline]
fn float(number: impl Convert<f64>) -> Value {
    number.convert().map_or(Value::Null, Value::Number)
}

macro_rules! numbers {
    ($raw:expr; $($number:ty)+) => {$(
        impl<L> FromValue<L> for $number {
            #[inline]
            fn from_value(value: &Value) -> Result<Self, Mismatch> {
                match *value {
                    Value::Int(integer) => integer.convert(),
                    Value::Number(number) => number.convert(),
                    _ => Err(Mismatch::new("a number", value)),
                }
            }
        }

        impl<L: Language> From<$number> for ValueOf<L> {
            #[inline]
            fn from(number: $number) -> Self {
                Self::from_raw($raw(number))
            }
        }
    )+};
}

numbers!(|number| integer(number, L::HAS_INTEGERS); i8 i16 i32 i64 isize u8 u16 u32 u64 usize);
numbers!(float; f32 f64);

macro_rules! through_value {
    ($($type:ty => $raw:expr;)+) => {$(
        impl<L> From<$type> for ValueOf<L> {
            #[inline]
            fn from(value: $type) -> Self {
                Self::from_raw(Value::from($raw(value)))
            }
        }
    )+};
}

through_value! {
    () => std::convert::identity;
    bool => std::convert::identity;
    char => Str::from;
    &str => Str::from;
    String => Str::from;
    &String => Str::from;
}

impl<L> From<&Self> for ValueOf<L> {
    #[inline]
    fn from(value: &Self) -> Self {
        value.clone()
    }
}

impl<L, T: Into<Self>> From<Option<T>> for ValueOf<L> {
    fn from(value: Option<T>) -> Self {
        value.map_or_else(Self::default, T::into)
    }
}

/// A new list.
impl<L, T: Into<Self>> FromIterator<T> for ValueOf<L> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::from_raw(List::from_iter(items.into_iter().map(|item| item.into().into_raw())).into())
    }
}

impl<L, T: Into<Self>> From<Vec<T>> for ValueOf<L> {
    fn from(items: Vec<T>) -> Self {
        Self::from_iter(items)
    }
}

impl<L, T: Into<Self>, const N: usize> From<[T; N]> for ValueOf<L> {
    fn from(items: [T; N]) -> Self {
        Self::from_iter(items)
    }
}

impl<L, T: Clone + Into<Self>> From<&[T]> for ValueOf<L> {
    fn from(items: &[T]) -> Self {
        items.iter().cloned().collect()
    }
}

impl<L> ValueOf<L> {
    /// A new object with these members, in this order.
    pub fn object(members: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Self>)>) -> Self {
        let members = members.into_iter();
        let entries = members.map(|(name, value)| (name.as_ref().into(), value.into().into_raw()));
        Self::from_raw(Object::from_iter(entries).into())
    }
}

/// An object with its keys in order, so that a script does the same on each run.
impl<L, K: AsRef<str> + Ord, T: Into<Self>, S> From<HashMap<K, T, S>> for ValueOf<L> {
    fn from(map: HashMap<K, T, S>) -> Self {
        Self::object(BTreeMap::from_iter(map))
    }
}

impl<L, K: AsRef<str>, T: Into<Self>> From<BTreeMap<K, T>> for ValueOf<L> {
    fn from(map: BTreeMap<K, T>) -> Self {
        Self::object(map)
    }
}
