//! The elements of arrays, strings and maps.

use easy_ext::ext;

use crate::conversions::{describe, entries_of, index_spelled, text_of};
use crate::errors::{expected, failure, missing_value, range_error};
use crate::{Data, Error, List, Nullable, Result, Str, Subscript, Value, len_of, rarely, utf16};

/// Reading and spreading an array.
#[ext(ArrayElements)]
impl<T: Data> List<T> {
    /// `array[index]`, which is `undefined` outside the array.
    #[inline(always)]
    pub fn item(&self, index: impl Subscript) -> T::Maybe {
        maybe(index.natural_index().and_then(|index| self.at(index)))
    }

    /// `array[index]`, with an index that may be `undefined`.
    #[inline]
    pub fn item_if_defined(&self, index: Option<f64>) -> T::Maybe {
        self.item(index)
    }

    /// `[...array]`
    pub fn copied(&self) -> List<T> {
        self.to_vec().into()
    }

    /// An array literal that is being built, with the elements of `other` added.
    pub fn extended(self, other: &List<T>) -> List<T> {
        self.edit(|items| items.extend_from_slice(&other.view()));
        self
    }
}

/// Writing to an array.
#[ext(ArrayAssignment)]
impl<T: Nullable> List<T> {
    /// `array[index] = value`. Past the end, the gap is filled with `undefined`.
    #[inline(always)]
    pub fn set_item(&self, index: impl Subscript, value: T) -> Result {
        match index.natural_index() {
            Some(index) if index < self.len() => drop(self.put(index, value)),
            Some(index) if index == self.len() => self.push(value),
            Some(index) => rarely(move || grow(self, index, value))?,
            None => return Err(bad_index(&index.optional_float().into())),
        }
        Ok(())
    }

    /// `array[index] = value`, with an index that may be `undefined`.
    #[inline]
    pub fn set_item_if_defined(&self, index: Option<f64>, value: T) -> Result {
        self.set_item(index, value)
    }
}

/// Indexing a string.
#[ext(StringElements)]
impl Str {
    /// `text[index]`: one UTF-16 unit, or `undefined` outside the string.
    #[inline]
    pub fn unit(&self, index: impl Subscript) -> Option<Str> {
        let index = index.natural_index().filter(|index| *index < utf16::length(self))?;
        Some(utf16::slice(self, index, index + 1))
    }
}

/// An element that may be missing, as the script holds it.
#[inline(always)]
pub(crate) fn maybe<T: Data>(item: Option<T>) -> T::Maybe {
    item.map_or_else(T::none, T::some)
}

#[inline(never)]
fn grow<T: Nullable>(list: &List<T>, index: usize, value: T) -> Result {
    if index > list.len() {
        list.resize_to(index, T::NULL).map_err(|_| bad_index(&Value::Number(index as f64)))?;
    }
    list.push(value);
    Ok(())
}

#[cold]
fn bad_index(index: &Value) -> Error {
    range_error(format_args!("an array cannot have an element at `{}`", text_of(index)))
}

/// The index that a key stands for.
fn index_of(key: &Value) -> Option<f64> {
    key.as_number().or_else(|| index_spelled(&text_of(key)).map(f64::from))
}

/// `container[key]`. The keys of a map are strings, so any other key stands for its text.
#[inline]
pub(crate) fn element(container: &Value, key: &Value) -> Result<Value> {
    match (container, key) {
        (Value::List(list), Value::Number(index)) => Ok(list.item(*index)),
        (Value::Object(map), Value::Str(_)) => Ok(map.own_at(key).unwrap_or_default()),
        _ => unusual_element(container, key),
    }
}

fn unusual_element(container: &Value, key: &Value) -> Result<Value> {
    let is_length = key.as_str().is_some_and(|name| name == "length");
    Ok(match container {
        Value::Null | Value::Blank => return Err(missing_value()),
        Value::Object(map) => map.own_at(&text_of(key).into()).unwrap_or_default(),
        Value::List(_) | Value::Str(_) if is_length => len_of(container)?.into(),
        Value::List(list) => list.item_if_defined(index_of(key)),
        Value::Str(text) => index_of(key).and_then(|index| text.unit(index)).into(),
        _ => Value::Null,
    })
}

/// `container[key] = value`
#[inline]
pub(crate) fn set_element(container: &Value, key: &Value, value: Value) -> Result {
    match (container, key) {
        (Value::List(list), _) => {
            list.set_item(index_of(key).ok_or_else(|| bad_index(key))?, value)?
        }
        (Value::Object(map), Value::Str(_)) => map.put_at(key, value),
        (Value::Object(map), _) => map.put_at(&text_of(key).into(), value),
        (Value::Null | Value::Blank, _) => return Err(expected("a map", container)),
        _ => return Err(unchangeable(container)),
    }
    Ok(())
}

#[cold]
fn unchangeable(container: &Value) -> Error {
    failure("TypeError", format_args!("cannot assign to a part of {}", describe(container)))
}

/// What `{...value}` takes from a value. As in JavaScript, most values have nothing to give.
pub(crate) fn entries_to_spread(value: &Value) -> Vec<(Value, Value)> {
    let numbered = |(index, item): (usize, Value)| (Str::of(index).into(), item);
    match value {
        Value::Object(map) => entries_of(map),
        Value::List(list) => list.items().enumerate().map(numbered).collect(),
        Value::Str(text) => {
            let units = utf16::units(text).map(|unit| utf16::from_units([unit]).into());
            units.enumerate().map(numbered).collect()
        }
        _ => Vec::new(),
    }
}
