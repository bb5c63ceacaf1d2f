//! Large literals, which a program holds as plain data until it needs them.

use crate::{Data, List, Object, Str, Value};

/// A literal, with everything in it.
#[derive(Clone, Copy, Debug)]
pub enum Constant {
    /// The absent value.
    Null,
    /// The second empty value.
    Blank,
    /// A truth value.
    Bool(bool),
    /// An integer.
    Int(i64),
    /// A floating-point number.
    Number(f64),
    /// A character.
    Char(char),
    /// A string.
    Text(&'static str),
    /// The elements of a list.
    List(&'static [Constant]),
    /// The properties of an object.
    Object(&'static [(&'static str, Constant)]),
}

impl Constant {
    /// A new value that looks like this. A part that does not fit `T` gets its type's default.
    pub fn build<T: FromConstant>(self) -> T {
        T::from_constant(self)
    }
}

/// A type that [`Constant::build`] can make.
pub trait FromConstant: Data {
    /// A new value that looks like `constant`.
    fn from_constant(constant: Constant) -> Self;
}

macro_rules! from_variant {
    ($($variant:ident => $type:ty),+) => {$(
        impl FromConstant for $type {
            fn from_constant(constant: Constant) -> Self {
                match constant {
                    Constant::$variant(value) => Self::from(value),
                    _ => Self::default(),
                }
            }
        }
    )+};
}

from_variant!(Bool => bool, Int => i64, Number => f64, Char => char, Text => Str);

impl<T: FromConstant> FromConstant for Option<T> {
    fn from_constant(constant: Constant) -> Self {
        (!matches!(constant, Constant::Null)).then(|| constant.build())
    }
}

impl<T: FromConstant> FromConstant for List<T> {
    fn from_constant(constant: Constant) -> Self {
        match constant {
            Constant::List(items) => items.iter().map(|item| item.build()).collect(),
            _ => Self::new(),
        }
    }
}

impl FromConstant for Value {
    fn from_constant(constant: Constant) -> Self {
        match constant {
            Constant::Null => Self::Null,
            Constant::Blank => Self::Blank,
            Constant::Bool(truth) => truth.into(),
            Constant::Int(number) => number.into(),
            Constant::Number(number) => number.into(),
            Constant::Char(character) => Str::from(character).into(),
            Constant::Text(text) => text.into(),
            Constant::List(_) => Self::List(constant.build()),
            Constant::Object(properties) => {
                let object = Object::new();
                for &(name, value) in properties {
                    object.put_at(&Value::from(name), value.build());
                }
                object.into()
            }
        }
    }
}

impl<T: Data> List<T> {
    /// A new list of these numbers, truth values or strings.
    pub fn from_constants<C: Copy>(constants: &[C]) -> Self
    where
        T: From<C>,
    {
        constants.iter().map(|&constant| T::from(constant)).collect()
    }
}
