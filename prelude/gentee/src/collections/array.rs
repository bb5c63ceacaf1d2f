//! `arr`, which is the core prelude's [`List`].

use easy_ext::ext;
use rustward_prelude::{Closure, List, Result, Str, try_sort};

use super::position;
use crate::error::Fault;
use crate::format::print_items;
use crate::{Item, Obj, Parcel, Printable, Reference};

/// The operators and functions of an array of any type.
#[ext(ArrayMethods)]
impl<T: Item> List<T> {
    /// `array[index]`.
    #[inline(always)]
    pub fn get(&self, index: i64) -> Result<T> {
        self.at(position(index)).ok_or_else(|| Fault::Index.error())
    }

    /// `array[index] = value`, storing this very value and not a copy.
    #[inline(always)]
    pub fn set(&self, index: i64, value: T) -> Result<()> {
        if self.put(position(index), value) { Ok(()) } else { Err(Fault::Index.error()) }
    }

    /// The number of elements.
    #[doc(alias = "Len")]
    #[inline(always)]
    pub fn length(&self) -> i64 {
        self.len() as i64
    }

    /// Whether there are any elements.
    #[doc(alias = "bool")]
    #[inline]
    pub fn is_filled(&self) -> bool {
        !self.is_empty()
    }

    /// Appends the elements of another array, without copying them.
    #[doc(alias = "AssignAdd")]
    pub fn append_all(&self, other: &List<T>) {
        (0..other.len()).filter_map(|index| other.at(index)).for_each(|element| self.push(element));
    }

    /// Reverses the array in place, and returns it.
    #[doc(alias = "Reverse")]
    pub fn reverse(&self) -> List<T> {
        self.edit(|elements| elements.reverse());
        self.clone()
    }

    /// Copies of the elements from `start` up to `end`; an `end` of 0 means the length.
    #[doc(alias = "Slice")]
    pub fn slice(&self, start: i64, end: i64) -> Result<List<T>> {
        if start < 0 || end > self.length() {
            return Err(Fault::InvalidParameter.error());
        }
        let end = if end == 0 { self.len() } else { position(end.max(0)) };
        let elements = self.view();
        Ok(elements.get(position(start)..end).unwrap_or_default().iter().map(T::copied).collect())
    }
}

/// The strings with a separator between them.
#[doc(alias = "Join")]
pub fn join(strings: &List<Str>, separator: &str) -> Str {
    let mut joined = Str::new();
    for (index, text) in strings.view().iter().enumerate() {
        joined += if index > 0 { separator } else { "" };
        joined += text;
    }
    joined
}

/// Sorts strings in place by their bytes, and returns the array.
#[doc(alias = "Sort")]
pub fn sort_strings(strings: &List<Str>) -> List<Str> {
    strings.edit(|elements| elements.sort_unstable());
    strings.clone()
}

/// Sorts objects in place, and returns the array; `order` is negative if its first comes first.
#[doc(alias = "Sort")]
pub fn sort_objects(objects: &List<Obj>, order: &Closure<(Obj, Obj), i64>) -> Result<List<Obj>> {
    let mut sorted = objects.to_vec();
    let compare = |left: &Obj, right: &Obj| Ok(order.call((left.clone(), right.clone()))?.cmp(&0));
    try_sort(&mut sorted, compare)?;
    objects.replace_elements(sorted);
    Ok(objects.clone())
}

impl<T: Item> Printable for List<T> {
    fn print_to(&self, output: &mut Vec<u8>) {
        print_items(self.items(), output);
    }
}

impl<T: Item> Item for List<T> {
    #[inline]
    fn initial() -> Self {
        Self::new()
    }

    fn copied(&self) -> Self {
        self.view().iter().map(T::copied).collect()
    }

    fn pack(&self) -> Parcel<Self> {
        let parcels: Vec<Parcel<T>> = self.view().iter().map(T::pack).collect();
        Parcel::new(move || parcels.iter().map(Parcel::open).collect())
    }

    fn to_object(&self) -> Result<Obj> {
        self.view().iter().map(T::to_object).collect::<Result<_>>().map(Obj::holding_list)
    }
}

impl<T: Item> Reference for List<T> {
    fn overwrite(&self, source: &Self) {
        let copies = source.view().iter().map(T::copied).collect();
        self.replace_elements(copies);
    }
}
