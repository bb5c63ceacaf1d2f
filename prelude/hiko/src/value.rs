//! The operators on values whose type is only known when the script runs.

use std::cmp::Ordering;

use crate::expect::{self, kind_of, mismatch};
use crate::iteration::Range;
use crate::text::append_value;
use crate::{CycleGuard, Operand, Result, Str, Value, array, chars, fatal, float, int, trap};

#[derive(Clone, Copy, PartialEq)]
enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[inline(always)]
#[track_caller]
fn calculate(operator: Arithmetic, left: &Value, right: &Value) -> Value {
    let (&Value::Int(left), &Value::Int(right)) = (left, right) else {
        return calculate_others(operator, left, right);
    };
    Value::Int(match operator {
        Arithmetic::Add => int::add(left, right),
        Arithmetic::Subtract => int::subtract(left, right),
        Arithmetic::Multiply => int::multiply(left, right),
        Arithmetic::Divide => int::divide(left, right),
        Arithmetic::Remainder => int::remainder(left, right),
    })
}

#[track_caller]
fn calculate_others(operator: Arithmetic, left: &Value, right: &Value) -> Value {
    match (operator, left, right) {
        (Arithmetic::Add, Value::Str(_), _) | (Arithmetic::Add, _, Value::Str(_)) => {
            (text(left) + text(right)).into()
        }
        (Arithmetic::Add, Value::List(left), Value::List(right)) => {
            Value::List(left.items().chain(right.items()).collect())
        }
        _ => {
            let (Some(left), Some(right)) = (number(left), number(right)) else {
                fatal(format_args!(
                    "cannot do arithmetic on {} and {}",
                    kind_of(left),
                    kind_of(right)
                ))
            };
            Value::Number(match operator {
                Arithmetic::Add => left + right,
                Arithmetic::Subtract => left - right,
                Arithmetic::Multiply => left * right,
                Arithmetic::Divide => left / right,
                Arithmetic::Remainder => float::remainder(left, right),
            })
        }
    }
}

fn number(value: &Value) -> Option<f64> {
    value.as_number().or_else(|| Some(value.as_int()? as f64))
}

/// `left + right`: adds numbers, joins arrays, and joins anything to a string.
#[inline]
#[track_caller]
pub fn add(left: impl Operand, right: impl Operand) -> Value {
    calculate(Arithmetic::Add, &left.operand(), &right.operand())
}

/// `left - right`
#[inline]
#[track_caller]
pub fn subtract(left: impl Operand, right: impl Operand) -> Value {
    calculate(Arithmetic::Subtract, &left.operand(), &right.operand())
}

/// `left * right`
#[inline]
#[track_caller]
pub fn multiply(left: impl Operand, right: impl Operand) -> Value {
    calculate(Arithmetic::Multiply, &left.operand(), &right.operand())
}

/// `left / right`
#[inline]
#[track_caller]
pub fn divide(left: impl Operand, right: impl Operand) -> Value {
    calculate(Arithmetic::Divide, &left.operand(), &right.operand())
}

/// `left % right`
#[inline]
#[track_caller]
pub fn remainder(left: impl Operand, right: impl Operand) -> Value {
    calculate(Arithmetic::Remainder, &left.operand(), &right.operand())
}

/// `-operand`
#[inline]
#[track_caller]
pub fn negate(operand: impl Operand) -> Value {
    match &*operand.operand() {
        Value::Int(integer) => Value::Int(int::negate(*integer)),
        Value::Number(number) => Value::Number(-number),
        other => mismatch("a number", other),
    }
}

/// `left == right`: numbers by value, arrays by their elements, tasks and the like by identity.
#[inline]
pub fn equal(left: impl Operand, right: impl Operand) -> bool {
    match (&*left.operand(), &*right.operand()) {
        (Value::Int(left), Value::Int(right)) => left == right,
        (left, right) => others_are_equal(left, right),
    }
}

/// `left != right`
#[inline]
pub fn unequal(left: impl Operand, right: impl Operand) -> bool {
    !equal(left, right)
}

fn others_are_equal(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Int(_), Value::Number(_)) | (Value::Number(_), Value::Int(_)) => {
            number(left) == number(right)
        }
        (Value::List(left), Value::List(right)) => {
            match CycleGuard::enter_pair(left.address(), right.address()) {
                Some(_guard) => {
                    left.len() == right.len()
                        && left.items().zip(right.items()).all(|(left, right)| equal(left, right))
                }
                None => true,
            }
        }
        _ => {
            left.same(right)
                || left.as_native::<Range>().is_some_and(|range| right.as_native() == Some(range))
        }
    }
}

#[inline(always)]
#[track_caller]
fn compare(left: &Value, right: &Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Int(left), Value::Int(right)) => Some(left.cmp(right)),
        _ => compare_others(left, right),
    }
}

#[track_caller]
fn compare_others(left: &Value, right: &Value) -> Option<Ordering> {
    match (number(left).zip(number(right)), left.as_str().zip(right.as_str())) {
        (Some((left, right)), _) => left.partial_cmp(&right),
        (_, Some((left, right))) => Some(left.cmp(right)),
        _ => fatal(format_args!("cannot compare {} with {}", kind_of(left), kind_of(right))),
    }
}

/// `left < right`
#[inline]
#[track_caller]
pub fn less(left: impl Operand, right: impl Operand) -> bool {
    compare(&left.operand(), &right.operand()).is_some_and(Ordering::is_lt)
}

/// `left <= right`
#[inline]
#[track_caller]
pub fn at_most(left: impl Operand, right: impl Operand) -> bool {
    compare(&left.operand(), &right.operand()).is_some_and(Ordering::is_le)
}

/// `left > right`
#[inline]
#[track_caller]
pub fn greater(left: impl Operand, right: impl Operand) -> bool {
    compare(&left.operand(), &right.operand()).is_some_and(Ordering::is_gt)
}

/// `left >= right`
#[inline]
#[track_caller]
pub fn at_least(left: impl Operand, right: impl Operand) -> bool {
    compare(&left.operand(), &right.operand()).is_some_and(Ordering::is_ge)
}

/// Whether it counts as true: all do but `false`, zero, what is empty, and no value.
#[inline]
pub fn is_truthy(value: impl Operand) -> bool {
    match &*value.operand() {
        Value::Null | Value::Blank => false,
        Value::Bool(flag) => *flag,
        Value::Int(integer) => int::is_truthy(*integer),
        Value::Number(number) => *number != 0.0,
        Value::Str(text) => !text.is_empty(),
        Value::List(list) => !list.is_empty(),
        Value::Object(_) | Value::Function(_) | Value::Native(_) => true,
    }
}

/// The value as `print` shows it.
#[inline]
pub fn text(value: impl Operand) -> Str {
    let mut text = Str::new();
    append_value(&value.operand(), &mut text);
    text
}

/// `int(value)`: a float without its fraction, a bool as 0 or 1, or the integer in a string.
#[track_caller]
pub fn to_int(value: &Value) -> i64 {
    let converted = match value {
        Value::Bool(flag) => Some(i64::from(*flag)),
        Value::Number(number) if !number.is_nan() => i64::try_from(*number as i128).ok(),
        Value::Str(text) => text.trim().parse().ok(),
        other => other.as_int(),
    };
    let Some(integer) = converted else {
        fatal(format_args!("cannot make an int of `{}`", text(value)))
    };
    integer
}

/// `float(value)`: a number, or the number in a string.
#[track_caller]
pub fn to_float(value: &Value) -> f64 {
    let converted = number(value).or_else(|| value.as_str()?.trim().parse().ok());
    let Some(number) = converted else {
        fatal(format_args!("cannot make a float of `{}`", text(value)))
    };
    number
}

/// The number of elements in an array, or of characters in a string.
#[inline]
#[track_caller]
pub fn len(sequence: impl Operand) -> i64 {
    match &*sequence.operand() {
        Value::List(list) => array::len(list),
        Value::Str(text) => chars::length(text) as i64,
        other => mismatch("an array or a string", other),
    }
}

/// `sequence[index]`: an element, or a string of one character.
#[inline]
#[track_caller]
pub fn get(sequence: impl Operand, index: i64) -> Value {
    match &*sequence.operand() {
        Value::List(list) => array::get(list, index),
        Value::Str(text) => character(text, index).into(),
        other => mismatch("an array or a string", other),
    }
}

/// `text[index]`
#[track_caller]
pub fn character(text: &Str, index: i64) -> Str {
    match usize::try_from(index).ok().and_then(|index| chars::at(text, index)) {
        Some(character) => character.into(),
        None => array::bad_index(index, chars::length(text)),
    }
}

/// `array[index] = element`
#[inline]
#[track_caller]
pub fn set(array: impl Operand, index: i64, element: impl Into<Value>) {
    array::set(expect::list(&array.operand()), index, element.into());
}

/// Adds an element at the end of an array.
#[inline]
#[track_caller]
pub fn push(array: impl Operand, element: impl Into<Value>) {
    expect::list(&array.operand()).push(element.into());
}

/// Removes the last element of an array and returns it.
#[inline]
#[track_caller]
pub fn pop(array: impl Operand) -> Value {
    array::pop(expect::list(&array.operand()))
}

/// Whether an array has this element, a string this part, or a range this integer.
#[track_caller]
pub fn contains(whole: &Value, part: &Value) -> bool {
    match (whole, whole.as_native::<Range>()) {
        (Value::List(list), _) => list.items().any(|element| equal(element, part)),
        (Value::Str(text), _) => text.contains(expect::string(part).as_str()),
        (_, Some(range)) => {
            part.as_int().is_some_and(|integer| range.integers().contains(&integer))
        }
        (other, None) => mismatch("an array, a string or a range", other),
    }
}

/// Whether a value is one of the host's, the only objects that there are.
pub fn is_handle(value: impl Operand) -> bool {
    value.operand().as_object().is_some()
}

/// Calls a function value, and passes its error on.
#[track_caller]
pub fn try_call(callee: &Value, arguments: &[Value]) -> Result<Value> {
    let Value::Function(function) = callee else { mismatch("a function", callee) };
    if let Some(arity) = function.arity().filter(|&arity| arity != arguments.len()) {
        fatal(format_args!(
            "the function takes {arity} arguments, but was given {}",
            arguments.len()
        ));
    }
    function.invoke(&Value::Null, arguments)
}

/// Calls a function value, and traps its error.
#[track_caller]
pub fn call(callee: &Value, arguments: &[Value]) -> Value {
    match try_call(callee, arguments) {
        Ok(result) => result,
        Err(error) => trap(error),
    }
}
