//! Beize's operators on values of any type.

use crate::errors::{bad_operand, bad_operands, bad_operation};
use crate::{
    Inspected, Key, List, Operand, Result, Str, Value, arguments, arithmetic, calls, classes,
    members, objects, printing, unawaited,
};

/// What a script can do with a value whose type is not known ahead of time.
pub trait Operators: Operand {
    /// Whether the value is other than null, false, zero or empty.
    #[inline]
    fn is_truthy(&self) -> bool {
        match &*self.operand() {
            Value::Bool(flag) => *flag,
            Value::Number(number) => *number != 0.0,
            Value::Null => false,
            Value::Str(text) => !text.is_empty(),
            Value::List(list) => !list.is_empty(),
            Value::Object(object) => objects::is_truthy(object),
            _ => true,
        }
    }

    /// The text that `print` writes.
    #[inline]
    fn to_text(&self) -> Str
    where
        Self: Inspected,
    {
        printing::text_of(&self.operand())
    }

    /// The number that this is, as the argument of a function that takes nothing else.
    #[inline]
    fn expect_number(&self) -> Result<f64> {
        arguments::number(&self.operand())
    }

    /// The string that this is, as the argument of a function that takes nothing else.
    #[inline]
    fn expect_string(&self) -> Result<Str> {
        arguments::text(&self.operand()).cloned()
    }

    /// `+`: adds numbers, or joins anything with a string.
    #[inline]
    fn add(&self, other: impl Operand) -> Result<Value> {
        match (&*self.operand(), &*other.operand()) {
            (Value::Number(left), Value::Number(right)) => Ok(Value::Number(left + right)),
            (left, right) => join(left, right),
        }
    }

    /// `-`
    #[inline]
    fn subtract(&self, other: impl Operand) -> Result<f64> {
        numbers("subtraction", self, other).map(|(left, right)| left - right)
    }

    /// `*`
    #[inline]
    fn multiply(&self, other: impl Operand) -> Result<f64> {
        numbers("multiplication", self, other).map(|(left, right)| left * right)
    }

    /// `/`
    #[inline]
    fn divide(&self, other: impl Operand) -> Result<f64> {
        numbers("division", self, other).map(|(left, right)| left / right)
    }

    /// `//`, which throws if the divisor is zero.
    #[inline]
    fn floor_divide(&self, other: impl Operand) -> Result<f64> {
        match numbers("floor division", self, other)? {
            (_, 0.0) => Err(bad_operation("floor division by zero")),
            (left, right) => Ok(arithmetic::quotient(left, right)),
        }
    }

    /// `%`
    #[inline]
    fn modulo(&self, other: impl Operand) -> Result<f64> {
        numbers("remainder", self, other).map(|(left, right)| arithmetic::modulo(left, right))
    }

    /// `**`
    #[inline]
    fn power(&self, other: impl Operand) -> Result<f64> {
        numbers("exponentiation", self, other).map(|(left, right)| left.powf(right))
    }

    /// The prefix `-`.
    #[inline]
    fn negate(&self) -> Result<f64> {
        number("negate", self).map(|number| -number)
    }

    /// `&` on two booleans or two numbers.
    fn bit_and(&self, other: impl Operand) -> Result<Value> {
        bitwise("bitwise AND", &self.operand(), &other.operand(), arithmetic::bit_and)
    }

    /// `|` on two booleans or two numbers.
    fn bit_or(&self, other: impl Operand) -> Result<Value> {
        bitwise("bitwise OR", &self.operand(), &other.operand(), arithmetic::bit_or)
    }

    /// `^` on two booleans or two numbers.
    fn bit_xor(&self, other: impl Operand) -> Result<Value> {
        bitwise("bitwise XOR", &self.operand(), &other.operand(), arithmetic::bit_xor)
    }

    /// `~`
    #[inline]
    fn bit_not(&self) -> Result<f64> {
        number("bitwise not", self).map(arithmetic::bit_not)
    }

    /// `<`
    #[inline]
    fn less(&self, other: impl Operand) -> Result<bool> {
        numbers("comparison", self, other).map(|(left, right)| left < right)
    }

    /// `<=`
    #[inline]
    fn less_or_equal(&self, other: impl Operand) -> Result<bool> {
        numbers("comparison", self, other).map(|(left, right)| left <= right)
    }

    /// `>`
    #[inline]
    fn greater(&self, other: impl Operand) -> Result<bool> {
        numbers("comparison", self, other).map(|(left, right)| left > right)
    }

    /// `>=`
    #[inline]
    fn greater_or_equal(&self, other: impl Operand) -> Result<bool> {
        numbers("comparison", self, other).map(|(left, right)| left >= right)
    }

    /// `==`: by value for null, booleans, numbers and strings, and otherwise by identity.
    #[inline]
    fn equals(&self, other: impl Operand) -> bool {
        match (&*self.operand(), &*other.operand()) {
            (Value::Number(left), Value::Number(right)) => left == right,
            (left, right) => calls::unbound(left).same(calls::unbound(right)),
        }
    }

    /// `!=`
    #[inline]
    fn differs(&self, other: impl Operand) -> bool {
        !self.equals(other)
    }

    /// `is`: whether this is an instance of the class, or of one that descends from it.
    fn is(&self, class: impl Operand) -> Result<bool> {
        classes::is_instance(&self.operand(), &class.operand())
    }

    /// `value.name`
    #[inline]
    fn get(&self, name: &Key) -> Result<Value> {
        members::get(&self.operand(), name)
    }

    /// `value.name = member`
    #[inline]
    fn set(&self, name: &Key, member: impl Into<Value>) -> Result {
        members::set(&self.operand(), name, member.into())
    }

    /// `value[key]`
    #[inline]
    fn index(&self, key: impl Operand) -> Result<Value> {
        members::index(&self.operand(), &key.operand())
    }

    /// `value[key] = member`
    #[inline]
    fn set_index(&self, key: impl Operand, member: impl Into<Value>) -> Result {
        members::set_index(&self.operand(), &key.operand(), member.into())
    }

    /// `value(arguments)`
    #[inline]
    fn call(&self, arguments: &[Value]) -> Result<Value> {
        calls::call(&self.operand(), &Value::Null, arguments)
    }

    /// `value.name(arguments)`
    #[inline]
    fn call_method(&self, name: &Key, arguments: &[Value]) -> Result<Value> {
        calls::call_method(&self.operand(), name, arguments)
    }

    /// `value[key](arguments)`
    fn call_index(&self, key: impl Operand, arguments: &[Value]) -> Result<Value> {
        let this = self.operand();
        calls::call(&members::index(&this, &key.operand())?, &this, arguments)
    }

    /// Calls a function that was read from `this`.
    fn call_on(&self, this: impl Operand, arguments: &[Value]) -> Result<Value> {
        calls::call(&self.operand(), &this.operand(), arguments)
    }

    /// The list whose method is about to be called. Nothing but a list has that method.
    fn list_for(&self, method: &Key) -> Result<List> {
        let this = self.operand();
        this.as_list().cloned().ok_or_else(|| calls::lacking(&this, method))
    }

    /// The string whose method is about to be called. Nothing but a string has that method.
    fn text_for(&self, method: &Key) -> Result<Str> {
        let this = self.operand();
        this.as_str().cloned().ok_or_else(|| calls::lacking(&this, method))
    }

    /// `self || other`, where evaluating `other` has no effect.
    #[inline]
    fn or(&self, other: impl Into<Value>) -> Value {
        if self.is_truthy() { self.operand().into_owned() } else { other.into() }
    }

    /// `super[key]` in a method of a class with this parent.
    fn inherited(&self, parent: &Value, key: impl Operand) -> Result<Value> {
        classes::inherited(&self.operand(), parent, &key.operand())
    }

    /// `super.name(arguments)` in a method of a class with this parent.
    fn call_inherited(&self, parent: &Value, name: &Key, arguments: &[Value]) -> Result<Value> {
        classes::call_inherited(&self.operand(), parent, name, arguments)
    }

    /// `value.await`
    fn awaited(&self) -> Result<Value> {
        unawaited::resolve(self.operand().into_owned())
    }
}

impl<T: Operand + ?Sized> Operators for T {}

#[inline(always)]
fn number(operation: &str, operand: impl Operand) -> Result<f64> {
    let operand = operand.operand();
    operand.as_number().ok_or_else(|| bad_operand(operation, &operand))
}

#[inline(always)]
fn numbers(operation: &str, left: impl Operand, right: impl Operand) -> Result<(f64, f64)> {
    match (&*left.operand(), &*right.operand()) {
        (Value::Number(left), Value::Number(right)) => Ok((*left, *right)),
        (left, right) => Err(bad_operands(operation, left, right)),
    }
}

fn join(left: &Value, right: &Value) -> Result<Value> {
    if left.as_str().is_none() && right.as_str().is_none() {
        return Err(bad_operands("addition", left, right));
    }
    Ok((left.to_text() + right.to_text()).into())
}

fn bitwise(
    name: &str,
    left: &Value,
    right: &Value,
    operator: fn(f64, f64) -> f64,
) -> Result<Value> {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => Ok(operator(*left, *right).into()),
        (&Value::Bool(left), &Value::Bool(right)) => {
            Ok((operator(left.into(), right.into()) != 0.0).into())
        }
        _ => Err(bad_operands(name, left, right)),
    }
}
