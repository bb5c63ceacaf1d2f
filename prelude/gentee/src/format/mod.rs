//! Values as text, in the formats of Go's `fmt` package.

mod float;
mod quote;
mod template;
mod verbs;

use rustward_prelude::Str;

pub(crate) use float::{plain_float, scientific_float};
pub(crate) use quote::quoted;
pub(crate) use template::render;

/// What a format verb sees of a value.
#[derive(Clone, Copy)]
pub enum Shape<'a> {
    /// An `int`, or the code of a `char`.
    Int(i64),
    /// A `bool`, which every verb but `%t` takes for 0 or 1.
    Bool(bool),
    /// A `float`.
    Float(f64),
    /// The bytes of a `str`.
    Text(&'a [u8]),
    /// Anything else: only its default form can be shown.
    Compound,
}

/// A value that `Print`, `Println` and `Format` accept.
pub trait Printable {
    /// Appends the default form, that of `%v`.
    fn print_to(&self, output: &mut Vec<u8>);

    /// How format verbs treat the value.
    fn shape(&self) -> Shape<'_> {
        Shape::Compound
    }
}

impl Printable for i64 {
    fn print_to(&self, output: &mut Vec<u8>) {
        output.extend_from_slice(itoa::Buffer::new().format(*self).as_bytes());
    }

    fn shape(&self) -> Shape<'_> {
        Shape::Int(*self)
    }
}

impl Printable for bool {
    fn print_to(&self, output: &mut Vec<u8>) {
        output.push(if *self { b'1' } else { b'0' });
    }

    fn shape(&self) -> Shape<'_> {
        Shape::Bool(*self)
    }
}

impl Printable for char {
    fn print_to(&self, output: &mut Vec<u8>) {
        i64::from(u32::from(*self)).print_to(output);
    }

    fn shape(&self) -> Shape<'_> {
        Shape::Int(i64::from(u32::from(*self)))
    }
}

impl Printable for f64 {
    fn print_to(&self, output: &mut Vec<u8>) {
        output.extend_from_slice(float::general_float(*self, None).as_bytes());
    }

    fn shape(&self) -> Shape<'_> {
        Shape::Float(*self)
    }
}

macro_rules! printable_text {
    ($($text:ty),*) => {$(
        impl Printable for $text {
            fn print_to(&self, output: &mut Vec<u8>) {
                output.extend_from_slice(self.as_bytes());
            }

            fn shape(&self) -> Shape<'_> {
                Shape::Text(self.as_bytes())
            }
        }
    )*};
}
printable_text!(Str, String, str);

impl<T: Printable + ?Sized> Printable for &T {
    fn print_to(&self, output: &mut Vec<u8>) {
        (**self).print_to(output);
    }

    fn shape(&self) -> Shape<'_> {
        (**self).shape()
    }
}

impl<T: Printable> Printable for Option<T> {
    fn print_to(&self, output: &mut Vec<u8>) {
        match self {
            Some(value) => value.print_to(output),
            None => output.extend_from_slice(b"<nil>"),
        }
    }
}

/// The default form of a value.
pub(crate) fn printed(value: &dyn Printable) -> Vec<u8> {
    let mut output = Vec::new();
    value.print_to(&mut output);
    output
}

/// Appends `[a b c]`.
pub(crate) fn print_items<T: Printable>(items: impl Iterator<Item = T>, output: &mut Vec<u8>) {
    output.push(b'[');
    for (index, item) in items.enumerate() {
        if index > 0 {
            output.push(b' ');
        }
        item.print_to(output);
    }
    output.push(b']');
}

/// `key:value`, an entry of a map or a field of a struct.
pub(crate) struct Labelled<K, V>(pub K, pub V);

impl<K: Printable, V: Printable> Printable for Labelled<K, V> {
    fn print_to(&self, output: &mut Vec<u8>) {
        self.0.print_to(output);
        output.push(b':');
        self.1.print_to(output);
    }
}

/// Fills in the `%` verbs of a template, as Go's `Sprintf` does.
#[doc(alias = "Format")]
pub fn format_text(template: &str, values: &[&dyn Printable]) -> Str {
    Str::from_bytes(&render(template, values))
}
