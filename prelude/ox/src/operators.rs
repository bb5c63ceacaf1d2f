//! OX's operators and conversions on values of any type.

use std::cmp::Ordering;

use crate::internal::*;
use crate::number::{bool_text, number_text, power, remainder};
use crate::numbers::reading::parse_number;
use crate::objects::{class, property};

static TO_NUMBER: Key = Key::new("$to_num");
static TO_TEXT: Key = Key::new("$to_str");
static MATCH: Key = Key::new("match");

/// The operators. Arithmetic converts its operands to numbers, and the bit operators go on to 32 bits.
pub trait Operators: Operand {
    /// False for null, false, 0 and the empty string.
    #[inline]
    fn is_truthy(&self) -> bool {
        match &*self.operand() {
            Value::Null => false,
            Value::Bool(flag) => *flag,
            Value::Number(number) => *number != 0.0,
            Value::Str(text) => text.has_text(),
            _ => true,
        }
    }

    /// `+value`: 0 for null, the number that a string spells, an object's `$to_num()`, or NaN.
    #[inline]
    fn to_number(&self) -> Result<f64> {
        match &*self.operand() {
            Value::Number(number) => Ok(*number),
            Value::Null => Ok(0.0),
            other => convert_to_number(other),
        }
    }

    /// `"{value}"`: nothing for null, and an object's `$to_str()`.
    #[inline]
    fn to_text(&self) -> Result<Str>
    where
        Self: Inspected,
    {
        convert_to_text(&self.operand())
    }

    /// `"{value!spec}"`.
    #[inline]
    fn format(&self, spec: &str) -> Result<Str>
    where
        Self: Inspected,
    {
        crate::format::format(&self.operand(), spec)
    }

    /// `self + other`, which joins if either is a string.
    #[inline]
    fn add(&self, other: impl Operand) -> Result<Value> {
        match (&*self.operand(), &*other.operand()) {
            (Value::Number(left), Value::Number(right)) => Ok(Value::Number(left + right)),
            (left, right) => add_mixed(left, right),
        }
    }

    /// `self - other`.
    #[inline]
    fn sub(&self, other: impl Operand) -> Result<f64> {
        Ok(self.to_number()? - other.to_number()?)
    }

    /// `self * other`.
    #[inline]
    fn mul(&self, other: impl Operand) -> Result<f64> {
        Ok(self.to_number()? * other.to_number()?)
    }

    /// `self / other`.
    #[inline]
    fn div(&self, other: impl Operand) -> Result<f64> {
        Ok(self.to_number()? / other.to_number()?)
    }

    /// `self || other`, where evaluating `other` has no effect.
    #[inline]
    fn or(&self, other: impl Into<Value>) -> Value {
        if self.is_truthy() { self.operand().into_owned() } else { other.into() }
    }

    /// `self % other`.
    #[inline]
    fn rem(&self, other: impl Operand) -> Result<f64> {
        Ok(remainder(self.to_number()?, other.to_number()?))
    }

    /// `self ** other`.
    #[inline]
    fn pow(&self, other: impl Operand) -> Result<f64> {
        Ok(power(self.to_number()?, other.to_number()?))
    }

    /// `-self`.
    #[inline]
    fn negate(&self) -> Result<f64> {
        Ok(-self.to_number()?)
    }

    /// `self & other`.
    #[inline]
    fn bit_and(&self, other: impl Operand) -> Result<f64> {
        Ok((bits(self)? & bits(&other)?).into())
    }

    /// `self | other`.
    #[inline]
    fn bit_or(&self, other: impl Operand) -> Result<f64> {
        Ok((bits(self)? | bits(&other)?).into())
    }

    /// `self ^ other`.
    #[inline]
    fn bit_xor(&self, other: impl Operand) -> Result<f64> {
        Ok((bits(self)? ^ bits(&other)?).into())
    }

    /// `~self`.
    #[inline]
    fn bit_not(&self) -> Result<f64> {
        Ok((!bits(self)?).into())
    }

    /// `self << count`.
    #[inline]
    fn shift_left(&self, count: impl Operand) -> Result<f64> {
        Ok(bits(self)?.wrapping_shl(to_u32(count.to_number()?)?).into())
    }

    /// `self >> count`, which keeps the sign.
    #[inline]
    fn shift_right(&self, count: impl Operand) -> Result<f64> {
        Ok((bits(self)? as i32).wrapping_shr(to_u32(count.to_number()?)?).into())
    }

    /// `self >>> count`.
    #[inline]
    fn shift_right_unsigned(&self, count: impl Operand) -> Result<f64> {
        Ok(bits(self)?.wrapping_shr(to_u32(count.to_number()?)?).into())
    }

    /// `self < other`, as strings if either is one.
    #[inline]
    fn less(&self, other: impl Operand) -> Result<bool> {
        Ok(order(&self.operand(), &other.operand())?.is_some_and(Ordering::is_lt))
    }

    /// `self <= other`, as strings if either is one.
    #[inline]
    fn less_or_equal(&self, other: impl Operand) -> Result<bool> {
        Ok(order(&self.operand(), &other.operand())?.is_some_and(Ordering::is_le))
    }

    /// `self > other`, as strings if either is one.
    #[inline]
    fn greater(&self, other: impl Operand) -> Result<bool> {
        Ok(order(&self.operand(), &other.operand())?.is_some_and(Ordering::is_gt))
    }

    /// `self >= other`, as strings if either is one.
    #[inline]
    fn greater_or_equal(&self, other: impl Operand) -> Result<bool> {
        Ok(order(&self.operand(), &other.operand())?.is_some_and(Ordering::is_ge))
    }

    /// `self == other`, which converts nothing.
    #[inline]
    fn equals(&self, other: impl Operand) -> bool {
        self.operand().same(&other.operand())
    }

    /// `self != other`.
    #[inline]
    fn differs(&self, other: impl Operand) -> bool {
        !self.equals(other)
    }

    /// `self instof class`.
    #[inline]
    fn instance_of(&self, class: impl Operand) -> Result<bool> {
        class::is_instance(&self.operand(), &class.operand())
    }

    /// `typeof self`: its class, or null if it has none.
    #[inline]
    fn type_of(&self) -> Result<Value> {
        Ok(class::class_of(&self.operand()))
    }

    /// `self ~ pattern`: the text of the first match, or null.
    #[inline]
    fn matched(&self, pattern: impl Operand) -> Result<Value> {
        matched_text(&self.operand(), &pattern.operand())
    }
}

impl<T: Operand + ?Sized> Operators for T {}

#[inline]
fn bits(operand: &(impl Operand + ?Sized)) -> Result<u32> {
    to_bits(operand.to_number()?)
}

/// The result of an object's `$to_num()`, if it has one.
fn own_number(object: &Value) -> Result<Option<f64>> {
    let Some(result) = property::call_if_present(object, &TO_NUMBER, &[])? else { return Ok(None) };
    result
        .as_number()
        .map(Some)
        .ok_or_else(|| TYPE_ERROR.raise("result of \"$to_num\" must be a number"))
}

fn convert_to_number(value: &Value) -> Result<f64> {
    match value {
        Value::Bool(flag) => Ok(u8::from(*flag).into()),
        Value::Str(text) => Ok(parse_number(text.as_bytes())),
        object => Ok(own_number(object)?.unwrap_or(f64::NAN)),
    }
}

fn convert_to_text(value: &Value) -> Result<Str> {
    match value {
        Value::Str(text) => Ok(text.clone()),
        Value::Number(number) => Ok(number_text(*number)),
        Value::Bool(flag) => Ok(bool_text(*flag).into()),
        Value::Null => Ok(Str::new()),
        object => object_text(object),
    }
}

fn object_text(object: &Value) -> Result<Str> {
    match property::call_if_present(object, &TO_TEXT, &[])? {
        Some(Value::Str(text)) => Ok(text),
        Some(_) => Err(TYPE_ERROR.raise("result of \"$to_str\" must be a string")),
        None => match own_number(object)? {
            Some(number) => number.to_text(),
            None => class::labelled("Object", ':', object),
        },
    }
}

fn either_is_text(left: &Value, right: &Value) -> bool {
    matches!((left, right), (Value::Str(_), _) | (_, Value::Str(_)))
}

fn add_mixed(left: &Value, right: &Value) -> Result<Value> {
    Ok(if either_is_text(left, right) {
        (left.to_text()? + right.to_text()?).into()
    } else {
        (left.to_number()? + right.to_number()?).into()
    })
}

/// How `<` and its kin see two values. NaN is in no order with anything.
#[inline]
pub(crate) fn order(left: &Value, right: &Value) -> Result<Option<Ordering>> {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => Ok(left.partial_cmp(right)),
        _ => order_mixed(left, right),
    }
}

fn order_mixed(left: &Value, right: &Value) -> Result<Option<Ordering>> {
    Ok(if either_is_text(left, right) {
        Some(left.to_text()?.cmp(&right.to_text()?))
    } else {
        left.to_number()?.partial_cmp(&right.to_number()?)
    })
}

fn matched_text(text: &Value, pattern: &Value) -> Result<Value> {
    match text.call_method(&MATCH, std::slice::from_ref(pattern))? {
        Value::Null => Ok(Value::Null),
        found => found.to_text().map(Value::Str),
    }
}
