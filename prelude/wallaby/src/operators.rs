//! The operators, on values of any type.

use std::cmp::Ordering;
use std::fmt::Display;

use easy_ext::ext;

use crate::conversions::{number_of, text_of};
use crate::elements::{element, entries_to_spread, set_element};
use crate::equality::{equal, order};
use crate::errors::{expected, missing_closure, missing_owner, missing_value};
use crate::{
    Decimal, Inspected, Key, List, Object, Operand, Result, Str, Subscript, Value, rarely,
    same_number, truncated_remainder,
};

/// What a script can do to a value whose type is not known until it runs.
pub trait Operators: Operand {
    /// `self || other`, where evaluating `other` has no effect.
    #[inline]
    fn or(&self, other: impl Into<Value>) -> Value {
        if self.is_success() { self.operand().into_owned() } else { other.into() }
    }

    /// Whether the value counts as success: all do but `false`, 0, `''`, `null` and `undefined`.
    #[inline]
    fn is_success(&self) -> bool {
        match &*self.operand() {
            Value::Null | Value::Blank => false,
            Value::Bool(flag) => *flag,
            Value::Number(number) => *number != 0.0,
            Value::Str(text) => !text.is_empty(),
            _ => true,
        }
    }

    /// `value == undefined`
    #[inline]
    fn is_undefined(&self) -> bool {
        self.operand().is_null()
    }

    /// `value == null`
    #[inline]
    fn is_blank(&self) -> bool {
        matches!(&*self.operand(), Value::Blank)
    }

    /// The number that arithmetic takes the value for.
    #[inline]
    fn to_number(&self) -> f64 {
        match &*self.operand() {
            Value::Number(number) => *number,
            Value::Null => f64::NAN,
            other => rarely(|| number_of(other)),
        }
    }

    /// The number for an argument that may be left out.
    fn to_optional_number(&self) -> Option<f64> {
        (!self.operand().is_null()).then(|| self.to_number())
    }

    /// The text that `+` and templates take the value for.
    #[inline]
    fn to_text(&self) -> Str
    where
        Self: Inspected,
    {
        text_of(&self.operand())
    }

    /// The text for an argument that may be left out.
    fn to_optional_text(&self) -> Option<Str> {
        (!self.operand().is_null()).then(|| self.to_text())
    }

    /// The text for a function of `std.string` to work on.
    fn expect_text(&self) -> Result<Str> {
        match &*self.operand() {
            Value::Null | Value::Blank => Err(missing_value()),
            other => Ok(text_of(other)),
        }
    }

    /// The array for a function of `std.array` to work on.
    #[inline]
    fn expect_array(&self) -> Result<List> {
        let value = self.operand();
        value.as_list().cloned().ok_or_else(|| expected("an array", &value))
    }

    /// What `...value` and an array pattern take apart: an array, or a string's characters.
    fn to_items(&self) -> Result<List> {
        match &*self.operand() {
            Value::Str(text) => {
                Ok(text.chars().map(|character| Str::from(character).into()).collect())
            }
            other => other.expect_array(),
        }
    }

    /// `+`: the sum of numbers, or else the two joined as text.
    #[inline]
    fn add(&self, other: impl Operand) -> Value {
        match (&*self.operand(), &*other.operand()) {
            (Value::Number(left), Value::Number(right)) => Value::Number(left + right),
            (left, right) => add_mixed(left, right),
        }
    }

    /// `==`, which is structural.
    #[inline]
    fn equals(&self, other: impl Inspected) -> bool
    where
        Self: Inspected,
    {
        match (&*self.operand(), &*other.operand()) {
            (Value::Number(left), Value::Number(right)) => same_number(*left, *right),
            (left, right) => equal(left, right),
        }
    }

    /// `<`
    #[inline]
    fn less(&self, other: impl Operand) -> bool {
        compare(&self.operand(), &other.operand()).is_some_and(Ordering::is_lt)
    }

    /// `<=`
    #[inline]
    fn at_most(&self, other: impl Operand) -> bool {
        compare(&self.operand(), &other.operand()).is_some_and(Ordering::is_le)
    }

    /// `>`
    #[inline]
    fn greater(&self, other: impl Operand) -> bool {
        compare(&self.operand(), &other.operand()).is_some_and(Ordering::is_gt)
    }

    /// `>=`
    #[inline]
    fn at_least(&self, other: impl Operand) -> bool {
        compare(&self.operand(), &other.operand()).is_some_and(Ordering::is_ge)
    }

    /// `value.key`
    #[inline]
    fn get(&self, key: &Key) -> Result<Value> {
        match &*self.operand() {
            Value::Object(map) => Ok(map.own(key).unwrap_or_default()),
            Value::Null | Value::Blank => Err(missing_owner(key)),
            other => element(other, &key.to_value()),
        }
    }

    /// `value.key`, to be called. If it is missing, the call's error names it.
    #[inline]
    fn closure(&self, key: &Key) -> Result<Value> {
        let found = self.get(key)?;
        Ok(if found.is_null() { missing_closure(&self.operand(), key) } else { found })
    }

    /// `value.key = new`
    #[inline]
    fn set(&self, key: &Key, new: impl Into<Value>) -> Result {
        match &*self.operand() {
            Value::Object(map) => map.put(key, new.into()),
            Value::Null | Value::Blank => return Err(missing_owner(key)),
            other => set_element(other, &key.to_value(), new.into())?,
        }
        Ok(())
    }

    /// `value[key]`
    #[inline]
    fn get_at(&self, key: impl Operand) -> Result<Value> {
        element(&self.operand(), &key.operand())
    }

    /// `value[key] = new`
    #[inline]
    fn set_at(&self, key: impl Operand, new: impl Into<Value>) -> Result {
        set_element(&self.operand(), &key.operand(), new.into())
    }

    /// `value(arguments)`
    #[inline]
    fn call(&self, arguments: &[Value]) -> Result<Value> {
        match &*self.operand() {
            Value::Function(function) => function.invoke(&Value::Null, arguments),
            other => Err(expected("a closure", other)),
        }
    }

    /// `value(...arguments)`
    fn apply(&self, arguments: &List) -> Result<Value> {
        self.call(&arguments.view())
    }

    /// `{...value}`
    fn to_map(&self) -> Value {
        self.without(&[])
    }

    /// A map literal that is being built, with the entries of `other` put into it.
    fn merged(&self, other: impl Operand) -> Value {
        let value = self.operand().into_owned();
        if let Value::Object(map) = &value {
            for (key, entry) in entries_to_spread(&other.operand()) {
                map.put_at(&key, entry);
            }
        }
        value
    }

    /// The rest of a map pattern: a new map of the entries with other keys than these.
    fn without(&self, keys: &[Value]) -> Value {
        let entries = entries_to_spread(&self.operand()).into_iter();
        Object::from_iter(entries.filter(|(key, _)| !keys.contains(key))).into()
    }
}

impl<T: Operand + ?Sized> Operators for T {}

#[inline]
fn compare(left: &Value, right: &Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => left.partial_cmp(right),
        _ => order(left, right),
    }
}

fn add_mixed(left: &Value, right: &Value) -> Value {
    let is_numeric = |value: &Value| {
        matches!(value, Value::Null | Value::Blank | Value::Bool(_) | Value::Number(_))
    };
    if is_numeric(left) && is_numeric(right) {
        Value::Number(number_of(left) + number_of(right))
    } else {
        Value::Str(text_of(left) + text_of(right))
    }
}

/// `%`, which keeps the sign of the dividend.
#[inline(always)]
pub fn remainder(dividend: f64, divisor: f64) -> f64 {
    truncated_remainder(dividend, divisor)
}

/// The number that arithmetic takes a number or `undefined` for.
#[inline]
pub fn or_nan(number: impl Subscript) -> f64 {
    number.optional_float().unwrap_or(f64::NAN)
}

/// The number as a script prints it.
#[inline]
pub fn decimal(number: f64) -> impl Display {
    Decimal(number)
}

/// The operators on a number.
#[ext(NumberOperators)]
impl f64 {
    /// `+` with a number that may be `undefined`.
    #[inline]
    pub fn plus(self, other: Option<f64>) -> f64 {
        self + other.or_nan()
    }
}

/// The operators on a number that may be `undefined`, as one read from an array may.
#[ext(OptionalNumberOperators)]
impl Option<f64> {
    /// The number that arithmetic takes it for.
    #[inline]
    pub fn or_nan(self) -> f64 {
        self.unwrap_or(f64::NAN)
    }

    /// `+`
    #[inline]
    pub fn plus(self, other: Option<f64>) -> f64 {
        self.or_nan() + other.or_nan()
    }
}

/// Checks on a typed value that may be `null` or `undefined`.
#[ext(Presence)]
impl<T> Option<T> {
    /// The value, for an operation that needs one.
    #[inline]
    pub fn required(&self) -> Result<&T> {
        self.as_ref().ok_or_else(missing_value)
    }

    /// The map, for reading or writing this key.
    #[inline]
    pub fn having(&self, key: &Key) -> Result<&T> {
        self.as_ref().ok_or_else(|| missing_owner(key))
    }
}

/// The success of a boolean that may be `undefined`.
#[ext(OptionalBoolean)]
impl Option<bool> {
    /// Whether it is there and true.
    #[inline]
    pub fn is_true(&self) -> bool {
        *self == Some(true)
    }
}

/// The success of an array that may be `undefined`.
#[ext(OptionalArray)]
impl<T> Option<List<T>> {
    /// Whether the array is there.
    #[inline]
    pub fn is_array(&self) -> bool {
        self.is_some()
    }
}
