//! The methods of arrays, whatever the type of their items.

use std::cmp::Ordering;

use easy_ext::ext;

use crate::internal::*;
use crate::objects::element::not_a_name;
use crate::sequence::Sequence;

/// The methods of `Array`. A negative position counts from the end, but a negative index throws.
#[ext(ArrayMethods)]
impl<T: Data> List<T> {
    /// The number of items.
    #[doc(alias = ".length")]
    #[inline]
    pub fn count(&self) -> Length {
        self.len() as Length
    }

    /// The number of items.
    #[doc(alias = ".length")]
    #[inline]
    pub fn length(&self) -> f64 {
        self.len() as isize as f64
    }

    /// An array counts as true even if it is empty.
    #[doc(alias = "if")]
    #[inline]
    pub fn is_present(&self) -> bool {
        true
    }

    /// The item at an index, or null past the end.
    #[doc(alias = "[]")]
    #[inline(always)]
    pub fn item_at(&self, index: impl Subscript) -> Result<T::Maybe> {
        Ok(self.at(to_subscript(index)?).map_or_else(T::none, T::some))
    }

    /// `[...self, item]`, in an array that is being built.
    pub fn followed_by(&self, item: T) -> List<T> {
        self.push(item);
        self.clone()
    }

    /// `[...self, ...other]`, in an array that is being built.
    pub fn followed_by_all(&self, other: &List<T>) -> List<T> {
        let added = other.to_vec();
        self.edit(|items| items.extend(added));
        self.clone()
    }

    /// Removes the last item and gives it, or null.
    #[doc(alias = ".pop()")]
    #[inline]
    pub fn pop(&self) -> T::Maybe {
        self.take_last().map_or_else(T::none, T::some)
    }

    /// Removes the item at a position.
    #[doc(alias = ".remove()")]
    pub fn remove_at(&self, position: impl Numeric) {
        let start = to_position(position, self.len());
        if start < self.len() {
            self.edit(|items| items.remove(start));
        }
    }

    /// Removes up to `count` items from a position.
    #[doc(alias = ".remove()")]
    pub fn remove_many(&self, position: impl Numeric, count: impl Subscript) -> Result<()> {
        let start = to_position(position, self.len()).min(self.len());
        let end = start + to_index(count.optional_float().unwrap_or(1.0))?.min(self.len() - start);
        self.edit(|items| drop(items.drain(start..end)));
        Ok(())
    }

    /// A new array of the items from `start` up to `end`.
    #[doc(alias = ".slice()")]
    pub fn slice(&self, start: impl Numeric, end: impl Subscript) -> List<T> {
        self.view()[to_range(start, end, self.len())].to_vec().into()
    }

    /// As [`slice`](Self::slice), with an end of any type.
    #[doc(alias = ".slice()")]
    pub fn slice_to_any(&self, start: impl Numeric, end: &Value) -> Result<List<T>> {
        Ok(self.slice(start, (!end.is_null()).then(|| end.to_number()).transpose()?))
    }

    /// A new array of the items from `start` on.
    #[doc(alias = ".slice()")]
    pub fn slice_from(&self, start: impl Numeric) -> List<T> {
        self.slice(start, f64::INFINITY)
    }

    /// An iterator over the items.
    #[doc(alias = ".$iter()")]
    pub fn iter(&self) -> Sequence<T> {
        Sequence::over(self.clone())
    }

    /// Sorts the array by a function that gives a negative number if its first argument goes first.
    #[doc(alias = ".sort()")]
    pub fn sort_with(&self, mut compare: impl FnMut(T, T) -> Result<f64>) -> Result<List<T>> {
        sort(self, &mut |left, right| Ok(compare(left.clone(), right.clone())?.partial_cmp(&0.0)))
    }

    /// As [`sort_with`](Self::sort_with), where `compare` gives what may not be a number.
    #[doc(alias = ".sort()")]
    pub fn sort_with_any<R: Operand>(
        &self,
        mut compare: impl FnMut(T, T) -> Result<R>,
    ) -> Result<List<T>> {
        self.sort_with(|left, right| compare(left, right)?.to_number())
    }
}

/// The methods of `Array` that may pad it with null.
#[ext(PaddingArrayMethods)]
impl<T: Nullable> List<T> {
    /// Sets the item at an index, which may be past the end.
    #[doc(alias = "[]=")]
    #[inline(always)]
    pub fn set_at(&self, index: impl Subscript, item: T) -> Result<()> {
        match index.natural_index() {
            Some(index) if index < self.len() => _ = self.put(index, item),
            Some(index) if index == self.len() => self.push(item),
            _ => return rarely(move || self.set_unusual(index.optional_float(), item)),
        }
        Ok(())
    }

    /// Inserts an item before a position, which may be past the end.
    #[doc(alias = ".insert()")]
    pub fn insert_at(&self, position: impl Numeric, item: T) -> Result<()> {
        self.insert_all(position.float(), vec![item])
    }
}

#[ext(Resizing)]
pub(crate) impl<T: Nullable> List<T> {
    fn set_length(&self, length: usize) -> Result<()> {
        self.resize_to(length, T::NULL)
            .map_err(|_| RANGE_ERROR.raise(format!("array's length ({length}) is too big")))
    }

    fn set_unusual(&self, index: Option<f64>, item: T) -> Result<()> {
        match to_index(index.ok_or_else(not_a_name)?)? {
            index if index < self.len() => _ = self.put(index, item),
            index => self.insert_all(index as f64, vec![item])?,
        }
        Ok(())
    }

    fn insert_all(&self, position: f64, new: Vec<T>) -> Result<()> {
        let index = to_position(position, self.len());
        if index > self.len() {
            self.set_length(index)?;
        }
        self.edit(|items| drop(items.splice(index..index, new)));
        Ok(())
    }
}

/// The methods of `Array` that look for an item, where `==` on the items' type is the script's.
#[ext(SearchingArrayMethods)]
impl<T: Keyed> List<T> {
    /// Whether an item equals `wanted`.
    #[doc(alias = ".has()")]
    pub fn contains(&self, wanted: &T) -> bool {
        self.view().contains(wanted)
    }

    /// The index of the first item that equals `wanted`, or -1.
    #[doc(alias = ".find()")]
    pub fn position(&self, wanted: &T) -> Whole {
        self.view().iter().position(|item| item == wanted).map_or(-1, |index| index as Whole)
    }
}

/// The methods of `Array` that compare or show its items.
#[ext(ComparingArrayMethods)]
impl<T: Data + Operand> List<T> {
    /// Whether an item equals `wanted`.
    #[doc(alias = ".has()")]
    pub fn has(&self, wanted: &T) -> bool {
        self.find(wanted) >= 0.0
    }

    /// The index of the first item that equals `wanted`, or -1.
    #[doc(alias = ".find()")]
    pub fn find(&self, wanted: &T) -> f64 {
        self.find_from(wanted, 0.0)
    }

    /// The index of the first item from a position on that equals `wanted`, or -1.
    #[doc(alias = ".find()")]
    pub fn find_from(&self, wanted: &T, start: f64) -> f64 {
        let items = self.view();
        index_or_minus_one(
            (to_position(start, items.len())..items.len())
                .find(|&index| items[index].equals(wanted)),
        )
    }

    /// Sorts the array as `<` orders its items.
    #[doc(alias = ".sort()")]
    pub fn sort(&self) -> Result<List<T>> {
        sort(self, &mut |left, right| crate::operators::order(&left.operand(), &right.operand()))
    }

    /// The items as text, with commas between them.
    #[doc(alias = ".$to_str()")]
    pub fn listed(&self) -> Result<Str> {
        self.joined(&",".into())
    }

    /// The items as text, with a separator between them.
    #[doc(alias = ".$to_str()")]
    pub fn joined(&self, separator: &Str) -> Result<Str> {
        let _visit = visit(self.address(), "circular reference")?;
        crate::text::join(self.items().map(|item| item.to_text()), separator)
    }
}

type Comparison<'a, T> = &'a mut dyn FnMut(&T, &T) -> Result<Option<Ordering>>;

/// Sorts a copy, so the comparison may do anything to the array.
fn sort<T: Data>(list: &List<T>, compare: Comparison<T>) -> Result<List<T>> {
    let mut items = list.to_vec();
    try_sort(&mut items, |left, right| Ok(compare(left, right)?.unwrap_or(Ordering::Equal)))?;
    list.replace_elements(items);
    Ok(list.clone())
}
