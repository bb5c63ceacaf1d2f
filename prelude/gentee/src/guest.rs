//! A Gentee script as the guest of a Rust program. A dynamic value is a copy of an `obj`.

use std::collections::{BTreeMap, HashMap};

pub use rustward_prelude::guest::*;
use rustward_prelude::{List, Str};

use crate::error::{EXIT_TEXT, id_and_text, library_error};
use crate::object::Content;
use crate::{Buffer, Item, Map, Obj, Parcel, Printable, Shape};

/// Conversions recurse, so this is what ends a cycle.
const DEEPEST: usize = 128;

type Converted<T> = std::result::Result<T, Mismatch>;

/// The language.
pub enum Gentee {}

crate::guest_types!(Gentee);

impl Language for Gentee {
    const HAS_INTEGERS: bool = true;

    fn raise(message: &str) -> crate::Error {
        library_error(message)
    }

    fn describe(error: &crate::Error) -> String {
        match id_and_text(error) {
            (code, text) if text == EXIT_TEXT => format!("the script called exit({code})"),
            (_, text) => text.to_string(),
        }
    }

    fn text(value: &crate::Value) -> crate::Result<Str> {
        Ok(printed(&Host::convert::<Obj>(Value::from_raw(value.clone()), "a value to show")?))
    }
}

/// An argument of any type.
pub fn any(argument: &impl Item) -> Value {
    let object = matches!(argument.shape(), Shape::Compound).then(|| argument.to_object().ok());
    object.flatten().and_then(|object| object.convert().ok()).unwrap_or_else(|| scalar(argument))
}

/// One of the variadic arguments of any type. What has parts is given as its text.
pub fn scalar(argument: &dyn Printable) -> Value {
    match argument.shape() {
        Shape::Int(integer) => integer.into(),
        Shape::Bool(flag) => flag.into(),
        Shape::Float(number) => number.into(),
        _ => Value::from_raw(printed(argument).into()),
    }
}

fn printed(value: &dyn Printable) -> Str {
    let mut bytes = Vec::new();
    value.print_to(&mut bytes);
    Str::from_bytes(&bytes)
}

fn deeper(depth: usize) -> Converted<usize> {
    let fault = || Mismatch::new("less nesting, and no cycle", &List::new().into());
    (depth < DEEPEST).then_some(depth + 1).ok_or_else(fault)
}

fn value_of(object: &Obj, depth: usize) -> Converted<Value> {
    let inner = |object: Obj| value_of(&object, deeper(depth)?);
    Ok(match object.content() {
        Content::Nil => Value::default(),
        Content::Bool(flag) => flag.into(),
        Content::Int(integer) => integer.into(),
        Content::Float(number) => number.into(),
        Content::Text(text) => Value::from_raw(text.into()),
        Content::List(items) => items.items().map(inner).collect::<Converted<_>>()?,
        Content::Map(map) => {
            let entries = entries(&map).map(|(key, object)| Ok((key, inner(object)?)));
            Value::object(entries.collect::<Converted<Vec<_>>>()?)
        }
    })
}

fn object_of(value: &crate::Value, depth: usize) -> Converted<Obj> {
    let inner = |value: &crate::Value| object_of(value, deeper(depth)?);
    Ok(match value {
        crate::Value::Null | crate::Value::Blank => Obj::new(),
        crate::Value::Bool(flag) => Obj::from_bool(*flag),
        crate::Value::Int(integer) => Obj::from_int(*integer),
        crate::Value::Number(number) => Obj::from_float(*number),
        crate::Value::Str(text) => Obj::from_text(text),
        crate::Value::List(items) => {
            Obj::holding_list(items.view().iter().map(inner).collect::<Converted<_>>()?)
        }
        crate::Value::Object(object) => {
            let entries = object.own_entries().into_iter().map(|(key, value)| {
                Ok((<Str as FromValue<Gentee>>::from_value(&key)?, inner(&value)?))
            });
            Obj::holding_map(entries.collect::<Converted<_>>()?)
        }
        other => return Err(Mismatch::new("plain data", other)),
    })
}

fn entries<T: Item>(map: &Map<T>) -> impl Iterator<Item = (Str, T)> {
    (0..)
        .map_while(|index| (index < map.length()).then(|| map.key_at(index).ok())?)
        .zip(map.values())
}

impl Convert<Value> for Obj {
    fn convert(self) -> Converted<Value> {
        value_of(&self, 0)
    }
}

impl Convert<Obj> for Value {
    fn convert(self) -> Converted<Obj> {
        object_of(self.raw(), 0)
    }
}

impl Convert<Vec<u8>> for Buffer {
    fn convert(self) -> Converted<Vec<u8>> {
        self.bytes().map(Convert::convert).collect()
    }
}

impl Convert<Buffer> for Vec<u8> {
    fn convert(self) -> Converted<Buffer> {
        Ok(self.into())
    }
}

impl Convert<Buffer> for &[u8] {
    fn convert(self) -> Converted<Buffer> {
        Ok(self.to_vec().into())
    }
}

macro_rules! maps {
    ($($map:ident)+) => {$(
        impl<A: Item + Convert<B>, B> Convert<$map<String, B>> for Map<A> {
            fn convert(self) -> Converted<$map<String, B>> {
                entries(&self).map(|(key, value)| Ok((key.convert()?, value.convert()?))).collect()
            }
        }

        /// The keys are put in order, so that a script does the same on each run.
        impl<A: Convert<B>, B: Item> Convert<Map<B>> for $map<String, A> {
            fn convert(self) -> Converted<Map<B>> {
                let entries = BTreeMap::from_iter(self).into_iter();
                entries.map(|(key, value)| Ok((key.into(), value.convert()?))).collect()
            }
        }
    )+};
}

maps!(HashMap BTreeMap);

impl<T: Hosted> Printable for Handle<T> {
    fn print_to(&self, output: &mut Vec<u8>) {
        "handle".print_to(output);
    }
}

impl<T: Hosted> Item for Handle<T> {
    fn initial() -> Self {
        Self::default()
    }

    /// The host's value need not be `Send`, so another thread gets an empty handle.
    fn pack(&self) -> Parcel<Self> {
        Parcel::new(Self::default)
    }
}
