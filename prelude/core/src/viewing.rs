//! Dynamic views: the copy of a typed value that a function gets if it only looks at it.

use std::collections::HashMap;

use crate::{Data, Gc, List, Map, Object, Operand, Slot, Str, Value};

/// Marks a parameter whose value is neither changed nor kept, so that a [`view`] can stand for it.
pub trait Inspected: Operand {}

impl<T: Operand + ?Sized> Inspected for T {}

/// A dynamic copy, in which what was shared is still shared.
pub fn view(value: &impl Viewable) -> Value {
    value.viewed(&mut Viewing::default())
}

/// As [`view`], for an `Option` whose `None` is the blank value.
pub fn view_or_blank(value: &impl Viewable) -> Value {
    view(value).unless_null(Value::Blank)
}

/// The view of a list or a tuple, for a function that only looks at its elements.
pub fn view_items(items: impl Inspected) -> List {
    items.operand().as_list().cloned().unwrap_or_default()
}

/// The copies that one view has made so far, by the addresses of their originals.
#[derive(Default)]
pub struct Viewing(HashMap<usize, Value>);

impl Viewing {
    /// The copy of what is at an address. A new one is known before `fill` runs, which ends cycles.
    pub fn copy_of<C: Clone + Into<Value>>(
        &mut self,
        address: usize,
        empty: impl FnOnce() -> C,
        fill: impl FnOnce(C, &mut Self),
    ) -> Value {
        if let Some(copy) = self.0.get(&address) {
            return copy.clone();
        }
        let copy = empty();
        self.0.insert(address, copy.clone().into());
        fill(copy.clone(), self);
        copy.into()
    }
}

/// A type that has a dynamic view.
pub trait Viewable {
    /// The copy.
    fn viewed(&self, viewing: &mut Viewing) -> Value;

    /// The copy of a list of these.
    fn viewed_list(list: &List<Self>, viewing: &mut Viewing) -> Value
    where
        Self: Data,
    {
        viewing.copy_of(list.address(), List::new, |copy, viewing| {
            list.items().for_each(|item| copy.push(item.viewed(viewing)));
        })
    }
}

/// A struct or an enum that stands for objects of a script.
pub trait Shows {
    /// Lists the fields under the script's keys, in the script's order.
    fn show<'a>(&self, object: Showing<'a>) -> Showing<'a>;
}

/// The view of an object, while its fields are added.
pub struct Showing<'a> {
    object: Object,
    viewing: &'a mut Viewing,
}

impl Showing<'_> {
    /// Adds a field.
    #[must_use]
    pub fn field(self, key: &str, value: &impl Viewable) -> Self {
        self.object.put_at(&key.into(), value.viewed(self.viewing));
        self
    }

    /// Adds a field whose `None` is the blank value.
    #[must_use]
    pub fn field_or_blank(self, key: &str, value: &impl Viewable) -> Self {
        let value = value.viewed(self.viewing).unless_null(Value::Blank);
        self.field(key, &value)
    }

    /// Adds a field that not every object has.
    #[must_use]
    pub fn field_if_present(self, key: &str, value: &impl Viewable) -> Self {
        let value = value.viewed(self.viewing);
        if value.is_null() { self } else { self.field(key, &value) }
    }
}

/// Implements [`Shows`] for a struct whose fields are always there, under their own names.
#[macro_export]
macro_rules! shows {
    ($name:ident : $($field:ident),+) => {
        impl $crate::Shows for $name {
            fn show<'a>(&self, object: $crate::Showing<'a>) -> $crate::Showing<'a> {
                object $(.field(stringify!($field), &self.$field))+
            }
        }
    };
}

impl<T: Shows> Viewable for T {
    fn viewed(&self, viewing: &mut Viewing) -> Value {
        self.show(Showing { object: Object::new(), viewing }).object.into()
    }
}

impl<T: Shows> Viewable for Gc<T> {
    fn viewed(&self, viewing: &mut Viewing) -> Value {
        let fill = |object, viewing: &mut Viewing| drop(self.show(Showing { object, viewing }));
        viewing.copy_of(Gc::address(self), Object::new, fill)
    }
}

impl Viewable for Value {
    fn viewed(&self, _: &mut Viewing) -> Value {
        self.clone()
    }

    fn viewed_list(list: &List, _: &mut Viewing) -> Value {
        list.into()
    }
}

macro_rules! plain_views {
    ($($type:ty => $convert:expr;)+) => {$(
        impl Viewable for $type {
            fn viewed(&self, _: &mut Viewing) -> Value {
                $convert(self.clone())
            }
        }
    )+};
}

plain_views! {
    () => Value::from;
    bool => Value::Bool;
    f64 => Value::Number;
    i64 => |whole| Value::Number(whole as f64);
    Str => Value::Str;
}

impl Viewable for &str {
    fn viewed(&self, _: &mut Viewing) -> Value {
        Value::from(*self)
    }
}

impl<T: Viewable> Viewable for Option<T> {
    fn viewed(&self, viewing: &mut Viewing) -> Value {
        self.as_ref().map_or(Value::Null, |value| value.viewed(viewing))
    }
}

impl<T: Viewable + Data> Viewable for Slot<T> {
    fn viewed(&self, viewing: &mut Viewing) -> Value {
        self.get().viewed(viewing)
    }
}

impl<T: Viewable + Data> Viewable for List<T> {
    fn viewed(&self, viewing: &mut Viewing) -> Value {
        T::viewed_list(self, viewing)
    }
}

impl<K: Viewable + Data, V: Viewable + Data> Viewable for Map<K, V> {
    fn viewed(&self, viewing: &mut Viewing) -> Value {
        viewing.copy_of(self.address(), Object::new, |copy, viewing| {
            for (key, value) in self.entry_list().items() {
                copy.put_at(&key.viewed(viewing), value.viewed(viewing));
            }
        })
    }
}

macro_rules! tuple_views {
    ($(($($part:ident $position:tt),+))+) => {$(
        impl<$($part: Viewable),+> Viewable for ($($part,)+) {
            fn viewed(&self, viewing: &mut Viewing) -> Value {
                List::from([$(self.$position.viewed(viewing)),+]).into()
            }
        }
    )+};
}

tuple_views! {
    (A 0, B 1)
    (A 0, B 1, C 2)
    (A 0, B 1, C 2, D 3)
    (A 0, B 1, C 2, D 3, E 4)
    (A 0, B 1, C 2, D 3, E 4, F 5)
}
