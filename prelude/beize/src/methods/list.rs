//! The methods of lists.
//!
//! Those that call back into the script walk the list by index, so it may change on the way.

use easy_ext::ext;

use super::Method;
use crate::arguments::{self, integer, position, range};
use crate::errors::{as_exception, failure};
use crate::members::unwritable;
use crate::{
    CycleGuard, Data, Keyed, Length, List, Nullable, Operand, Operators, Result, Str, Subscript,
    Table, Value, Whole, calls, printing, rarely, try_sort,
};

/// The methods that look for an item among objects, which `==` tells apart by identity.
#[ext(RecordListMethods)]
impl<T: Keyed> List<T> {
    /// Whether an item is `wanted`.
    #[doc(alias = ".contains")]
    pub fn has(&self, wanted: &T) -> bool {
        self.view().contains(wanted)
    }

    /// The index of the first item that is `wanted`, or -1.
    #[doc(alias = ".indexOf")]
    pub fn position(&self, wanted: &T) -> Whole {
        self.view().iter().position(|item| item == wanted).map_or(-1, |index| index as Whole)
    }

    /// Removes each item that is `unwanted`.
    #[doc(alias = ".remove")]
    pub fn remove_same(&self, unwanted: &T) {
        self.edit(|items| items.retain(|item| item != unwanted));
    }
}

/// Beize's methods on a list.
#[ext(ListMethods)]
impl<T: Data> List<T> {
    /// `list[index]`, which is null past the end.
    #[inline(always)]
    pub fn item(&self, index: impl Subscript) -> Result<T::Maybe> {
        let index = match index.natural_index() {
            Some(index) => index,
            None => rarely(move || {
                index.optional_float().map_or(Ok(usize::MAX), |own| position(own, self.len()))
            })?,
        };
        Ok(self.at(index).map_or_else(T::none, T::some))
    }

    /// `list[index] = item`, which pads the list with null up to the index.
    #[inline(always)]
    pub fn set_item(&self, index: impl Subscript, item: T) -> Result
    where
        T: Nullable,
    {
        match index.natural_index() {
            Some(index) if index < self.len() => _ = self.put(index, item),
            Some(index) if index == self.len() => List::push(self, item),
            _ => return rarely(move || set_unusual(self, index.optional_float(), item)),
        }
        Ok(())
    }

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
        self.len() as i64 as f64
    }

    /// Whether it has no items.
    #[doc(alias = ".isEmpty")]
    pub fn is_empty(&self) -> bool {
        List::is_empty(self)
    }

    /// Whether it has any items.
    #[doc(alias = ".isNotEmpty")]
    #[inline]
    pub fn is_not_empty(&self) -> bool {
        !self.is_empty()
    }

    /// Adds an item at the end.
    #[doc(alias(".push", ".add"))]
    pub fn push(&self, item: T) {
        List::push(self, item);
    }

    /// Adds the items of another list at the end.
    #[doc(alias = ".pushAll")]
    pub fn push_all(&self, other: &List<T>) {
        let added = other.to_vec();
        self.edit(|items| items.extend(added));
    }

    /// Removes the last item and yields it, or null.
    #[doc(alias = ".pop")]
    #[inline]
    pub fn pop(&self) -> T::Maybe {
        self.take_last().map_or_else(T::none, T::some)
    }

    /// Removes every item.
    #[doc(alias = ".clear")]
    pub fn remove_all(&self) {
        self.replace_elements(Vec::new());
    }

    /// Removes each item that equals `unwanted`.
    #[doc(alias = ".remove")]
    pub fn remove_each(&self, unwanted: impl Operand)
    where
        T: Operand,
    {
        self.edit(|items| items.retain(|item| item.differs(&unwanted)));
    }

    /// A new list of the same items.
    #[doc(alias = ".clone")]
    pub fn copied(&self) -> List<T> {
        self.to_vec().into()
    }

    /// A new list of the items from last to first.
    #[doc(alias = ".reversed")]
    pub fn reversed(&self) -> List<T> {
        self.view().iter().rev().cloned().collect()
    }

    /// A new list without the items that equal an earlier one.
    #[doc(alias = ".unique")]
    pub fn unique(&self) -> List<T>
    where
        T: Operand,
    {
        let mut seen = Table::new();
        self.items().filter(|item| seen.insert(&item.operand(), ()).is_none()).collect()
    }

    /// A new list of the items from `start` up to `end`, which may lie past the last.
    #[doc(alias = ".sublist")]
    pub fn sublist(&self, start: f64, end: f64) -> Result<List<T>> {
        let items = self.view();
        let (start, end) = (integer(start)?, integer(end)?.min(items.len() as i64));
        Ok(items[range(start, end, items.len())?].to_vec().into())
    }

    /// Whether an item equals `wanted`.
    #[doc(alias = ".contains")]
    pub fn contains(&self, wanted: impl Operand) -> bool
    where
        T: Operand,
    {
        self.index_of(wanted) >= 0.0
    }

    /// The index of the first item that equals `wanted`, or -1.
    #[doc(alias = ".indexOf")]
    pub fn index_of(&self, wanted: impl Operand) -> f64
    where
        T: Operand,
    {
        let wanted = wanted.operand();
        index_or_none(self.view().iter().position(|item| item.equals(&*wanted)))
    }

    /// The index of the last item that equals `wanted`, or -1.
    #[doc(alias = ".lastIndexOf")]
    pub fn last_index_of(&self, wanted: impl Operand) -> f64
    where
        T: Operand,
    {
        let wanted = wanted.operand();
        index_or_none(self.view().iter().rposition(|item| item.equals(&*wanted)))
    }

    /// The first item that passes the test, or null.
    #[doc(alias = ".find")]
    pub fn find<R: Operand>(&self, mut test: impl FnMut(T) -> Result<R>) -> Result<T::Maybe> {
        for item in self.items() {
            if test(item.clone())?.is_truthy() {
                return Ok(item.some());
            }
        }
        Ok(T::none())
    }

    /// The index of the first item that passes the test, or -1.
    #[doc(alias = ".findIndex")]
    pub fn find_index<R: Operand>(&self, test: impl FnMut(T) -> Result<R>) -> Result<f64> {
        first_passing(self.items().enumerate(), test)
    }

    /// The index of the last item that passes the test, or -1.
    #[doc(alias = ".findLastIndex")]
    pub fn find_last_index<R: Operand>(&self, test: impl FnMut(T) -> Result<R>) -> Result<f64> {
        first_passing(
            (0..self.len()).rev().filter_map(|index| Some((index, self.at(index)?))),
            test,
        )
    }

    /// A new list of what `change` makes of each item.
    #[doc(alias = ".map")]
    #[inline]
    pub fn map<R: Data>(&self, mut change: impl FnMut(T) -> Result<R>) -> Result<List<R>> {
        let mut changed = Vec::with_capacity(self.len());
        for item in self.items() {
            changed.push(change(item)?);
        }
        Ok(changed.into())
    }

    /// A new list of the items that pass the test.
    #[doc(alias = ".filter")]
    #[inline]
    pub fn filter<R: Operand>(&self, mut test: impl FnMut(T) -> Result<R>) -> Result<List<T>> {
        let mut kept = Vec::new();
        for item in self.items() {
            if test(item.clone())?.is_truthy() {
                kept.push(item);
            }
        }
        Ok(kept.into())
    }

    /// A new list of what `change` makes of each item, where that is truthy.
    #[doc(alias = ".where")]
    pub fn truthy_results<R: Data + Operand>(
        &self,
        change: impl FnMut(T) -> Result<R>,
    ) -> Result<List<R>> {
        self.map(change)?.filter(Ok)
    }

    /// Calls `visit` with each item.
    #[doc(alias = ".forEach")]
    #[inline]
    pub fn for_each(&self, visit: impl FnMut(T) -> Result<()>) -> Result {
        self.items().try_for_each(visit)
    }

    /// A new list, in which `a` precedes `b` where `compare(a, b)` is negative. Ties keep their order.
    #[doc(alias(".sort", ".sorted"))]
    pub fn sorted<R: Operand>(
        &self,
        mut compare: impl FnMut(T, T) -> Result<R>,
    ) -> Result<List<T>> {
        let mut items = self.to_vec();
        try_sort(&mut items, |left, right| {
            let sign = compare(left.clone(), right.clone())?.expect_number()?;
            Ok(sign.partial_cmp(&0.0).unwrap_or(std::cmp::Ordering::Greater))
        })?;
        Ok(items.into())
    }

    /// A new list of the items of its items, which must be lists, `levels` times over.
    #[doc(alias = ".flat")]
    pub fn flat(&self, levels: f64) -> Result<List>
    where
        T: Operand,
    {
        let mut items: Vec<Value> = self.items().map(|item| item.operand().into_owned()).collect();
        for _ in 0..integer(levels)? {
            let lists = items.iter().map(arguments::list).collect::<Result<Vec<_>>>()?;
            items = lists.into_iter().flat_map(List::items).collect();
            if items.is_empty() {
                break;
            }
        }
        Ok(items.into())
    }

    /// A new list of the items, at any depth, that are not lists.
    #[doc(alias = ".flatDeep")]
    pub fn flat_deep(&self) -> Result<List>
    where
        T: Operand,
    {
        let flat = List::new();
        self.items().try_for_each(|item| gather_leaves(&item.operand(), &flat))?;
        Ok(flat)
    }

    /// The items as text, with `separator` between them.
    #[doc(alias = ".join")]
    pub fn join(&self, separator: &str) -> Str
    where
        T: Operand,
    {
        let mut text = Str::new();
        printing::append_items(&mut text, self, separator);
        text
    }

    /// The text that `print` writes.
    pub fn listing(&self) -> Str
    where
        T: Operand,
    {
        printing::list_text(self)
    }
}

/// A new dynamic list of the same items.
pub(crate) fn boxed<T: Data + Into<Value>>(list: &List<T>) -> Value {
    list.items().map(T::into).collect::<List>().into()
}

#[inline(never)]
fn set_unusual<T: Nullable>(list: &List<T>, index: Option<f64>, item: T) -> Result {
    let index = position(index.ok_or_else(|| unwritable(&List::new().into()))?, list.len())?;
    if index < list.len() {
        list.put(index, item);
        return Ok(());
    }
    if index > list.len() {
        list.resize_to(index, T::NULL).map_err(as_exception)?;
    }
    list.push(item);
    Ok(())
}

fn index_or_none(index: Option<usize>) -> f64 {
    index.map_or(-1.0, |index| index as f64)
}

fn first_passing<T, R: Operand>(
    items: impl Iterator<Item = (usize, T)>,
    mut test: impl FnMut(T) -> Result<R>,
) -> Result<f64> {
    for (index, item) in items {
        if test(item)?.is_truthy() {
            return Ok(index as f64);
        }
    }
    Ok(-1.0)
}

fn gather_leaves(value: &Value, leaves: &List) -> Result {
    let Value::List(list) = value else {
        leaves.push(value.clone());
        return Ok(());
    };
    let _visit = CycleGuard::enter(list.address())
        .ok_or_else(|| failure("Cannot flatten a list that contains itself"))?;
    list.items().try_for_each(|item| gather_leaves(&item, leaves))
}

pub(super) fn method(name: &str) -> Option<Method<List>> {
    Some(match name {
        "length" => |this, _| Ok(this.length().into()),
        "isEmpty" => |this, _| Ok(this.is_empty().into()),
        "isNotEmpty" => |this, _| Ok(this.is_not_empty().into()),
        "push" | "add" => |this, given| null_after(|| this.push(given.value(0).clone())),
        "pushAll" => {
            |this, given| given.list(0).and_then(|other| null_after(|| this.push_all(other)))
        }
        "pop" => |this, _| Ok(this.pop()),
        "clear" => |this, _| null_after(|| this.remove_all()),
        "remove" => |this, given| null_after(|| this.remove_each(given.value(0))),
        "clone" => |this, _| Ok(this.copied().into()),
        "reversed" => |this, _| Ok(this.reversed().into()),
        "unique" => |this, _| Ok(this.unique().into()),
        "sublist" => |this, given| Ok(this.sublist(given.number(0)?, given.number(1)?)?.into()),
        "contains" => |this, given| Ok(this.contains(given.value(0)).into()),
        "indexOf" => |this, given| Ok(this.index_of(given.value(0)).into()),
        "lastIndexOf" => |this, given| Ok(this.last_index_of(given.value(0)).into()),
        "find" => |this, given| this.find(given.callback(0)?),
        "findIndex" => |this, given| Ok(this.find_index(given.callback(0)?)?.into()),
        "findLastIndex" => |this, given| Ok(this.find_last_index(given.callback(0)?)?.into()),
        "map" => |this, given| Ok(this.map(given.callback(0)?)?.into()),
        "filter" => |this, given| Ok(this.filter(given.callback(0)?)?.into()),
        "where" => |this, given| Ok(this.truthy_results(given.callback(0)?)?.into()),
        "forEach" => |this, given| {
            let mut visit = given.callback(0)?;
            this.for_each(|item| visit(item).map(drop)).map(Value::from)
        },
        "sort" | "sorted" => |this, given| {
            let compare = arguments::callable(given.value(0))?;
            Ok(this
                .sorted(|left, right| calls::call(compare, &Value::Null, &[left, right]))?
                .into())
        },
        "flat" => |this, given| Ok(this.flat(given.number(0)?)?.into()),
        "flatDeep" => |this, _| Ok(this.flat_deep()?.into()),
        "join" => |this, given| Ok(this.join(given.text(0)?).into()),
        _ => return None,
    })
}

fn null_after(action: impl FnOnce()) -> Result<Value> {
    action();
    Ok(Value::Null)
}
