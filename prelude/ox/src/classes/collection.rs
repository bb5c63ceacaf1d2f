//! `Dict` and `Set`, which keep their keys in the order they were added.

use std::cell::{Cell, RefCell};

use super::object::{Part, with_views};
use crate::internal::*;
use crate::objects::class::Maker;
use crate::sequence::{Sequence, Source};

pub(crate) static DICT: Builtin = Builtin::new(|| {
    with_views(collection_class("Dict"), walk)
        .maker(Maker::Special(|interface| Ok(Collection::object(interface, Kind::Dict))))
        .method("add", |call| {
            this(call).map(|dict| dict.assign(call.value(0), call.value(1).clone()))
        })
        .method("get", |call| Ok(this(call)?.get(call.value(0))))
        .method("$to_json", |call| {
            let entries = this(call)?.entries().into_iter();
            entries
                .map(|(key, value)| Ok((key.to_text()?.into(), value)))
                .collect::<Result<Object>>()
        })
});

pub(crate) static SET: Builtin = Builtin::new(|| {
    collection_class("Set")
        .maker(Maker::Special(|interface| Ok(Collection::object(interface, Kind::Set))))
        .method("add", |call| Ok(this(call)?.insert(call.value(0), call.value(0).clone())))
        .method("has", |call| Ok(this(call)?.table.borrow().get(call.value(0)).is_some()))
        .method("$iter", |call| walk(call.this, Part::Keys))
        .method("$to_json", |call| {
            Ok(this(call)?.entries().into_iter().map(|(key, _)| key).collect::<List>())
        })
});

fn collection_class(name: &str) -> Definition {
    Definition::class(name)
        .getter("length", |call| Ok(this(call)?.table.borrow().len() as f64))
        .method("remove", |call| Ok(this(call)?.remove(call.value(0))))
}

fn this(call: Call<'_>) -> Result<&Collection> {
    call.state()
}

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Dict,
    /// Each member is both the key and the value of its entry.
    Set,
}

pub(crate) struct Collection {
    kind: Kind,
    table: RefCell<Table<Entry>>,
    additions: Cell<u64>,
}

struct Entry {
    value: Value,
    /// Rises along the table, so an iterator can find its place after the table closes its gaps.
    serial: u64,
}

/// Stands in the table for a key that is NaN, which equals nothing and so is never found again.
struct NotANumber;

fn as_given(key: &Value) -> Value {
    key.as_native::<NotANumber>().map_or_else(|| key.clone(), |_| f64::NAN.into())
}

trace!(NotANumber);
trace!(Collection: table);
trace!(Entry: value);

impl State for Collection {
    const NOUN: &str = "a dictionary or a set";
}

impl Collection {
    pub(crate) fn object(interface: Object, kind: Kind) -> Value {
        let object = Object::with_class(interface);
        object.set_payload(Native::new(Self {
            kind,
            table: RefCell::default(),
            additions: Cell::new(0),
        }));
        object.into()
    }

    #[inline]
    pub(crate) fn get(&self, key: &Value) -> Value {
        self.table.borrow().get(key).map_or(Value::Null, |entry| entry.value.clone())
    }

    /// `collection[key] = value`, which adds `value` to a set.
    pub(crate) fn assign(&self, key: &Value, value: Value) {
        match self.kind {
            Kind::Dict => self.insert(key, value),
            Kind::Set => self.insert(&value.clone(), value),
        };
    }

    /// Whether the key is new.
    fn insert(&self, key: &Value, mut value: Value) -> bool {
        if key.as_number().is_some_and(f64::is_nan) {
            return self.insert(&Native::new(NotANumber).into(), value);
        }
        let mut table = self.table.borrow_mut();
        if let Some(entry) = table.get_mut(key) {
            std::mem::swap(&mut entry.value, &mut value);
            return false;
        }
        table
            .insert(key, Entry { value, serial: self.additions.replace(self.additions.get() + 1) });
        true
    }

    /// Whether the key was there.
    pub(crate) fn remove(&self, key: &Value) -> bool {
        let removed = self.table.borrow_mut().remove(key);
        removed.is_some()
    }

    fn entries(&self) -> Vec<(Value, Value)> {
        self.table
            .borrow()
            .iter()
            .map(|(key, entry)| (as_given(key), entry.value.clone()))
            .collect()
    }
}

fn walk(collection: &Value, part: Part) -> Result<Value> {
    state::<Collection>(collection)?;
    let walk = Walk {
        collection: collection.clone(),
        part,
        place: Cell::new(Some(Place { cursor: 0, serial: 0 })),
    };
    walk.settle()?;
    Ok(Sequence::new(walk).into())
}

/// An iterator that goes on correctly whatever is added or removed.
struct Walk {
    collection: Value,
    part: Part,
    /// `None` once it has ended or been closed.
    place: Cell<Option<Place>>,
}

/// The current entry is the first whose serial is at least this. It is at or before the cursor,
/// or else the first after it.
#[derive(Clone, Copy)]
struct Place {
    cursor: usize,
    serial: u64,
}

trace!(Walk: collection);

impl Walk {
    /// Moves to the current entry and gives its key and value.
    fn settle(&self) -> Result<Option<(Value, Value)>> {
        let Some(Place { mut cursor, serial }) = self.place.take() else { return Ok(None) };
        let table = state::<Collection>(&self.collection)?.table.borrow();
        let serial_at =
            |mut cursor: usize| table.next_entry(&mut cursor).map(|(_, entry)| entry.serial);
        let is_passed = |cursor: usize| serial_at(cursor).is_some_and(|found| found < serial);
        if serial_at(cursor) != Some(serial) {
            let mut least = 0;
            while least < cursor {
                let middle = least.midpoint(cursor);
                if is_passed(middle) { least = middle + 1 } else { cursor = middle }
            }
        }
        let Some((key, entry)) = table.next_entry(&mut cursor) else { return Ok(None) };
        self.place.set(Some(Place { cursor: cursor - 1, serial: entry.serial }));
        Ok(Some((as_given(key), entry.value.clone())))
    }
}

impl Source<Value> for Walk {
    fn peek(&self) -> Result<Option<Value>> {
        self.settle()?.map(|(key, value)| self.part.of(key, |_| Ok(value))).transpose()
    }

    fn advance(&self) -> Result<()> {
        let next = |Place { cursor, serial }| Place { cursor: cursor + 1, serial: serial + 1 };
        self.place.set(self.place.get().map(next));
        self.settle().map(drop)
    }

    fn close(&self) -> Result<()> {
        self.place.set(None);
        Ok(())
    }
}
