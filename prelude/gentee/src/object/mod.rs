//! `obj`: a value whose type is known only at run time.
//!
//! It is not the core prelude's `Value`, because an `obj` has an identity even when it holds a
//! number: after `b &= a`, assigning to `a` changes `b`.

mod conversion;

use std::cell::RefCell;

use rustward_prelude::{Gc, List, Result, Str, Trace, Tracer, plain_data};

use crate::collections::position;
use crate::error::Fault;
use crate::{ArrayMethods, Item, Map, Parcel, Printable, Reference, bool_to_text};

/// A cell that all its clones share. It compares by identity.
#[derive(Clone, Default, PartialEq)]
pub struct Obj(Gc<RefCell<Content>>);

plain_data!(Obj);

#[derive(Clone, Default)]
pub(crate) enum Content {
    #[default]
    Nil,
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(Str),
    List(List<Obj>),
    Map(Map<Obj>),
}

impl Obj {
    /// `nil`.
    pub fn new() -> Obj {
        Self::default()
    }

    /// `object[index]`; a map is indexed in the order of insertion.
    pub fn get(&self, index: i64) -> Result<Obj> {
        match self.content() {
            Content::List(items) => items.get(index),
            Content::Map(map) => map.value_at(index),
            _ => Err(Fault::NotIndexable.error()),
        }
    }

    /// `object[key]`.
    pub fn get_key(&self, key: &Str) -> Result<Obj> {
        self.keyed(Fault::NotIndexable)?.get(key)
    }

    /// `object[index]` on the left of an assignment.
    pub fn entry(&self, index: i64) -> Result<Obj> {
        self.nth(position(index)).ok_or_else(|| Fault::Index.error())
    }

    /// `object[key]` on the left of an assignment, which adds a missing key.
    pub fn entry_key(&self, key: &Str) -> Result<Obj> {
        Ok(self.keyed(Fault::Index)?.entry(key))
    }

    /// `object[index] &= value`.
    pub fn set(&self, index: i64, value: Obj) -> Result<()> {
        match self.content() {
            Content::List(items) => items.set(index, value),
            Content::Map(map) => map.key_at(index).map(|key| map.set(&key, value)),
            _ => Err(Fault::Index.error()),
        }
    }

    /// `object[key] &= value`.
    pub fn set_key(&self, key: &Str, value: Obj) -> Result<()> {
        self.keyed(Fault::Index).map(|map| map.set(key, value))
    }

    /// The number of elements of an array or a map, and otherwise 0.
    #[doc(alias = "Len")]
    pub fn length(&self) -> i64 {
        match self.content() {
            Content::List(items) => items.length(),
            Content::Map(map) => map.length(),
            _ => 0,
        }
    }

    /// Walks the elements of an array or a map, and sees changes made on the way.
    pub fn values(&self) -> impl Iterator<Item = Obj> + use<> {
        let object = self.clone();
        (0..).map_while(move |index| object.nth(index))
    }

    /// Appends to an object that holds an array.
    #[doc(alias = "AssignAdd")]
    pub fn push(&self, value: Obj) -> Result<()> {
        let Content::List(items) = self.content() else { return Err(Fault::ObjectType.error()) };
        items.push(value);
        Ok(())
    }

    /// An element of an array, or `nil` if it is missing or the object is `nil`.
    #[doc(alias = "item")]
    pub fn item_at(&self, index: i64) -> Result<Obj> {
        match self.content() {
            Content::Nil => Ok(Self::new()),
            Content::List(items) => Ok(items.at(position(index)).unwrap_or_default()),
            _ => Err(Fault::ObjectType.error()),
        }
    }

    /// A value of a map, or `nil` if it is missing or the object is `nil`.
    #[doc(alias = "item")]
    pub fn item_named(&self, key: &Str) -> Result<Obj> {
        if self.is_nil() {
            return Ok(Self::new());
        }
        Ok(self.keyed(Fault::ObjectType)?.find(key).unwrap_or_default())
    }

    /// Whether the object holds nothing.
    #[doc(alias = "IsNil")]
    pub fn is_nil(&self) -> bool {
        matches!(*self.0.borrow(), Content::Nil)
    }

    /// Whether the object holds an array.
    #[doc(alias = "IsArray")]
    pub fn is_array(&self) -> bool {
        matches!(*self.0.borrow(), Content::List(_))
    }

    /// Whether the object holds a map.
    #[doc(alias = "IsMap")]
    pub fn is_map(&self) -> bool {
        matches!(*self.0.borrow(), Content::Map(_))
    }

    /// `nil`, `bool`, `int`, `float`, `str`, `arr.obj` or `map.obj`.
    #[doc(alias = "Type")]
    pub fn type_name(&self) -> &'static str {
        match *self.0.borrow() {
            Content::Nil => "nil",
            Content::Bool(_) => "bool",
            Content::Int(_) => "int",
            Content::Float(_) => "float",
            Content::Text(_) => "str",
            Content::List(_) => "arr.obj",
            Content::Map(_) => "map.obj",
        }
    }

    pub(crate) fn content(&self) -> Content {
        self.0.borrow().clone()
    }

    pub(crate) fn holding_list(items: List<Self>) -> Self {
        Self::holding(Content::List(items))
    }

    pub(crate) fn holding_map(map: Map<Self>) -> Self {
        Self::holding(Content::Map(map))
    }

    fn holding(content: Content) -> Self {
        Self(Gc::new(RefCell::new(content)))
    }

    fn keyed(&self, otherwise: Fault) -> Result<Map<Self>> {
        if let Content::Map(map) = self.content() { Ok(map) } else { Err(otherwise.error()) }
    }

    fn nth(&self, index: usize) -> Option<Self> {
        match self.content() {
            Content::List(items) => items.at(index),
            Content::Map(map) => map.nth(index),
            _ => None,
        }
    }
}

impl Trace for Obj {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.trace(tracer);
    }
}

impl Trace for Content {
    fn trace(&self, tracer: &mut Tracer) {
        match self {
            Self::List(items) => items.trace(tracer),
            Self::Map(map) => map.trace(tracer),
            _ => {}
        }
    }
}

impl Printable for Obj {
    fn print_to(&self, output: &mut Vec<u8>) {
        match self.content() {
            Content::Nil => "nil".print_to(output),
            Content::Bool(flag) => bool_to_text(flag).print_to(output),
            Content::Int(number) => number.print_to(output),
            Content::Float(number) => number.print_to(output),
            Content::Text(text) => text.print_to(output),
            Content::List(items) => items.print_to(output),
            Content::Map(map) => map.print_to(output),
        }
    }
}

impl Item for Obj {
    fn initial() -> Self {
        Self::new()
    }

    fn copied(&self) -> Self {
        Self::holding(match self.content() {
            Content::List(items) => Content::List(items.copied()),
            Content::Map(map) => Content::Map(map.copied()),
            scalar => scalar,
        })
    }

    fn pack(&self) -> Parcel<Self> {
        fn wrapped<T: Item>(value: T, wrap: fn(T) -> Content) -> Parcel<Obj> {
            let parcel = value.pack();
            Parcel::new(move || Obj::holding(wrap(parcel.open())))
        }
        match self.content() {
            Content::Nil => Parcel::new(Self::new),
            Content::Bool(flag) => wrapped(flag, Content::Bool),
            Content::Int(number) => wrapped(number, Content::Int),
            Content::Float(number) => wrapped(number, Content::Float),
            Content::Text(text) => wrapped(text, Content::Text),
            Content::List(items) => wrapped(items, Content::List),
            Content::Map(map) => wrapped(map, Content::Map),
        }
    }

    fn to_object(&self) -> Result<Obj> {
        Ok(self.clone())
    }
}

impl Reference for Obj {
    fn overwrite(&self, source: &Self) {
        self.0.swap(&source.copied().0);
    }
}
