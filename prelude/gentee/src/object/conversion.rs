//! Into an `obj` and out of it.

use rustward_prelude::{List, Result, Str};

use super::{Content, Obj};
use crate::error::Fault;
use crate::format::printed;
use crate::{Item, Map, float_to_int, parse_float, parse_int, text_to_bool};

impl Obj {
    /// An object that holds a `bool`.
    #[doc(alias = "obj")]
    pub fn from_bool(flag: bool) -> Obj {
        Self::holding(Content::Bool(flag))
    }

    /// An object that holds an `int`.
    #[doc(alias = "obj")]
    pub fn from_int(number: i64) -> Obj {
        Self::holding(Content::Int(number))
    }

    /// An object that holds a `float`.
    #[doc(alias = "obj")]
    pub fn from_float(number: f64) -> Obj {
        Self::holding(Content::Float(number))
    }

    /// An object that holds a `str`.
    #[doc(alias = "obj")]
    pub fn from_text(text: impl Into<Str>) -> Obj {
        Self::holding(Content::Text(text.into()))
    }

    /// An object that holds a new array, with each element made an object.
    #[doc(alias = "obj")]
    pub fn from_list<T: Item>(items: &List<T>) -> Result<Obj> {
        items.to_object()
    }

    /// An object that holds a new map, with each value made an object.
    #[doc(alias = "obj")]
    pub fn from_map<T: Item>(map: &Map<T>) -> Result<Obj> {
        map.to_object()
    }

    /// The very array that the object holds.
    #[doc(alias = "arr")]
    pub fn as_list(&self) -> Result<List<Obj>> {
        match self.content() {
            Content::List(items) => Ok(items),
            Content::Nil => Err(Fault::NilObject.error()),
            _ => Err(Fault::NotArray.error()),
        }
    }

    /// The very map that the object holds.
    #[doc(alias = "map")]
    pub fn as_map(&self) -> Result<Map<Obj>> {
        self.keyed(if self.is_nil() { Fault::NilObject } else { Fault::NotMap })
    }

    /// The elements of the array that the object holds, as strings.
    #[doc(alias = "arrstr")]
    pub fn to_strings(&self) -> Result<List<Str>> {
        Ok(self.as_list()?.items().map(|item| item.to_text()).collect())
    }

    /// What `bool` makes of the value inside.
    #[doc(alias = "bool")]
    pub fn to_bool(&self) -> Result<bool> {
        match self.content() {
            Content::Nil => Err(Fault::NilObject.error()),
            Content::Bool(flag) => Ok(flag),
            Content::Int(number) => Ok(number != 0),
            Content::Float(number) => Ok(number != 0.0),
            Content::Text(text) => Ok(text_to_bool(&text)),
            Content::List(_) | Content::Map(_) => Ok(self.length() > 0),
        }
    }

    /// What `int` makes of the value inside.
    #[doc(alias = "int")]
    pub fn to_int(&self) -> Result<i64> {
        match self.content() {
            Content::Bool(flag) => Ok(flag.into()),
            Content::Int(number) => Ok(number),
            Content::Float(number) => Ok(float_to_int(number)),
            Content::Text(text) => parse_int(&text),
            _ => Err(Fault::ObjectType.error()),
        }
    }

    /// What `float` makes of the value inside.
    #[doc(alias = "float")]
    pub fn to_float(&self) -> Result<f64> {
        match self.content() {
            Content::Int(number) => Ok(number as f64),
            Content::Float(number) => Ok(number),
            Content::Text(text) => parse_float(&text),
            _ => Err(Fault::ObjectType.error()),
        }
    }

    /// The value inside as `Print` shows it, or `<nil>`.
    #[doc(alias = "str")]
    pub fn to_text(&self) -> Str {
        self.text_or("<nil>")
    }

    /// As `bool(obj)`, with a default for `nil`.
    #[doc(alias = "bool")]
    pub fn bool_or(&self, default: bool) -> bool {
        if self.is_nil() { default } else { matches!(self.to_bool(), Ok(true)) }
    }

    /// As `int(obj)`, with a default for `nil`.
    #[doc(alias = "int")]
    pub fn int_or(&self, default: i64) -> Result<i64> {
        if self.is_nil() { Ok(default) } else { self.to_int() }
    }

    /// As `float(obj)`, with a default for `nil`.
    #[doc(alias = "float")]
    pub fn float_or(&self, default: f64) -> Result<f64> {
        if self.is_nil() { Ok(default) } else { self.to_float() }
    }

    /// As `str(obj)`, with a default for `nil`.
    #[doc(alias = "str")]
    pub fn text_or(&self, default: &str) -> Str {
        match self.content() {
            Content::Nil => default.into(),
            Content::Text(text) => text,
            _ => Str::from_bytes(&printed(self)),
        }
    }
}
