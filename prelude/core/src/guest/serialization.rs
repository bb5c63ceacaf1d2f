//! Values as serde's data.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{DeserializeOwned, MapAccess, SeqAccess, Visitor};
use serde::ser::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::dynamic::{entries_of, items_of};
use super::{Convert, Error, Language, Result, ValueOf};
use crate::Value;

/// Serde recurses on the caller's stack. The limit also ends a cycle.
const DEEPEST: usize = 128;

impl<L: Language> ValueOf<L> {
    /// A value that looks as `data` does in JSON.
    pub fn from_serde(data: &(impl Serialize + ?Sized)) -> Result<Self> {
        // Through text, which keeps the order of fields.
        serde_json::to_vec(data).and_then(|json| serde_json::from_slice(&json)).map_err(Error::new)
    }

    /// The value as any type that can be read from JSON.
    pub fn to_serde<T: DeserializeOwned>(&self) -> Result<T> {
        serde_json::to_value(self).and_then(serde_json::from_value).map_err(Error::new)
    }
}

impl<L: Language> Serialize for ValueOf<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let has_integers = L::HAS_INTEGERS;
        Nested { value: self.raw(), depth: 0, has_integers }.serialize(serializer)
    }
}

struct Nested<'value> {
    value: &'value Value,
    depth: usize,
    has_integers: bool,
}

impl Serialize for Nested<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let inner = |value| Nested { value, depth: self.depth + 1, ..*self };
        match self.value {
            Value::Null | Value::Blank => serializer.serialize_unit(),
            Value::Bool(flag) => serializer.serialize_bool(*flag),
            Value::Int(integer) => serializer.serialize_i64(*integer),
            // Where every number is an `f64`, a whole one has to fill an integer field.
            Value::Number(number) => match Convert::<i64>::convert(*number) {
                Ok(integer) if !self.has_integers => serializer.serialize_i64(integer),
                _ => serializer.serialize_f64(*number),
            },
            Value::Str(text) => serializer.serialize_str(text),
            _ if self.depth >= DEEPEST => {
                Err(S::Error::custom("the value holds itself, or is nested too deeply"))
            }
            other => match (&items_of(other), &entries_of(other)) {
                (Some(items), _) => serializer.collect_seq(items.iter().map(inner)),
                (_, Some(entries)) => serializer
                    .collect_map(entries.iter().map(|(key, value)| (inner(key), inner(value)))),
                _ => Err(S::Error::custom("the value is not plain data")),
            },
        }
    }
}

impl<'data, L: Language> Deserialize<'data> for ValueOf<L> {
    fn deserialize<D: Deserializer<'data>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Builder(PhantomData))
    }
}

struct Builder<L>(PhantomData<L>);

macro_rules! scalars {
    ($($method:ident: $type:ty),+) => {$(
        fn $method<E>(self, value: $type) -> Result<ValueOf<L>, E> {
            Ok(value.into())
        }
    )+};
}

impl<'data, L: Language> Visitor<'data> for Builder<L> {
    type Value = ValueOf<L>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("plain data")
    }

    scalars!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_f64: f64);
    scalars!(visit_str: &str, visit_bytes: &[u8]);

    fn visit_unit<E>(self) -> Result<ValueOf<L>, E> {
        Ok(ValueOf::from_raw(L::NULL))
    }

    fn visit_none<E>(self) -> Result<ValueOf<L>, E> {
        Ok(ValueOf::from_raw(L::NULL))
    }

    fn visit_some<D: Deserializer<'data>>(self, inner: D) -> Result<ValueOf<L>, D::Error> {
        ValueOf::deserialize(inner)
    }

    fn visit_seq<A: SeqAccess<'data>>(self, mut items: A) -> Result<ValueOf<L>, A::Error> {
        std::iter::from_fn(|| items.next_element::<ValueOf<L>>().transpose()).collect()
    }

    fn visit_map<A: MapAccess<'data>>(self, mut entries: A) -> Result<ValueOf<L>, A::Error> {
        let entries = std::iter::from_fn(|| entries.next_entry().transpose());
        entries.collect::<Result<Vec<(String, ValueOf<L>)>, _>>().map(ValueOf::object)
    }
}
