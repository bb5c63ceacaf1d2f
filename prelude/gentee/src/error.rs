//! Run-time errors. Each has an id and a text, and both are upstream's, since scripts read them.

use std::cell::OnceCell;
use std::fmt::Display;

use rustward_prelude::{Error, Gc, List, Native, Result, Str, Value, plain_data, trace};

use crate::{Item, Parcel, Printable, TraceEntry, format_text};

/// The id of nearly every error that a library function raises.
pub(crate) const LIBRARY_ID: i64 = 254;

/// The text by which the error from `exit` is known.
pub(crate) const EXIT_TEXT: &str = "exit";

/// What a Gentee error throws.
pub(crate) struct Thrown {
    id: i64,
    text: Str,
    pub calls: OnceCell<List<Gc<TraceEntry>>>,
}

trace!(Thrown);

impl Thrown {
    #[inline]
    pub fn of(error: &Error) -> Option<&Self> {
        error.value().as_native()
    }

    fn into_value(id: i64, text: Str) -> Value {
        Value::Native(Native::new(Self { id, text, calls: OnceCell::new() }))
    }
}

/// The errors that have a fixed text.
#[derive(Clone, Copy)]
pub(crate) enum Fault {
    DivisionByZero,
    NegativeShift,
    Index,
    SelfAssignment,
    Undefined,
    Byte,
    UndefinedFunction,
    ThreadClosed,
    NotIndexable,
    InvalidInt,
    InvalidFloat,
    InvalidParameter,
    InvalidThread,
    IndexParameter,
    Undecodable,
    ObjectType,
    NilObject,
    NotArray,
    NotMap,
    NotConvertible,
}

impl Fault {
    fn id_and_text(self) -> (i64, &'static str) {
        match self {
            Self::DivisionByZero => (3, "divided by zero"),
            Self::NegativeShift => (5, "right operand of shift cannot be less than zero"),
            Self::Index => (10, "index out of range"),
            Self::SelfAssignment => (12, "there is a recursive or self assignment"),
            Self::Undefined => (13, "undefined value"),
            Self::Byte => (14, "byte value is out of range"),
            Self::UndefinedFunction => (17, "fn variable has not been defined"),
            Self::ThreadClosed => (19, "thread has been closed"),
            Self::NotIndexable => (21, "value of the object has wrong type"),
            Self::InvalidInt => (LIBRARY_ID, "converting string to integer is invalid"),
            Self::InvalidFloat => (LIBRARY_ID, "converting string to float is invalid"),
            Self::InvalidParameter => (LIBRARY_ID, "invalid value of parameter(s)"),
            Self::InvalidThread => (LIBRARY_ID, "invalid thread"),
            Self::IndexParameter => (LIBRARY_ID, "index out of range"),
            Self::Undecodable => (LIBRARY_ID, "decoding error"),
            Self::ObjectType => (LIBRARY_ID, "value of the object has wrong type"),
            Self::NilObject => (LIBRARY_ID, "obj is undefined (nil)"),
            Self::NotArray => (LIBRARY_ID, "obj is not array"),
            Self::NotMap => (LIBRARY_ID, "obj is not map"),
            Self::NotConvertible => (LIBRARY_ID, "type is incompatible to object"),
        }
    }

    #[cold]
    #[inline(never)]
    pub fn error(self) -> Error {
        let (id, text) = self.id_and_text();
        failure(id, text)
    }

    pub fn uncatchable(self) -> Error {
        let (id, text) = self.id_and_text();
        Error::uncatchable(Thrown::into_value(id, text.into()))
    }
}

#[cold]
pub(crate) fn library_error(text: impl Display) -> Error {
    failure(LIBRARY_ID, Str::of(text))
}

#[cold]
pub(crate) fn missing_key(key: &Str) -> Error {
    failure(11, format!("there is not key in the map [{key}]"))
}

/// The id and the text of any error, also of one that the core prelude raised.
#[inline]
pub(crate) fn id_and_text(error: &Error) -> (i64, Str) {
    Thrown::of(error).map_or_else(|| from_core(error), |thrown| (thrown.id, thrown.text.clone()))
}

#[cold]
fn from_core(error: &Error) -> (i64, Str) {
    match error.value().as_str().cloned().unwrap_or_default() {
        text if text == rustward_prelude::UNDEFINED_FUNCTION => {
            let (id, text) = Fault::UndefinedFunction.id_and_text();
            (id, text.into())
        }
        text => (LIBRARY_ID, text),
    }
}

/// An error with a script's own id and text.
#[inline]
pub fn failure(id: i64, text: impl Into<Str>) -> Error {
    Error::new(Thrown::into_value(id, text.into()))
}

/// Raises an error.
#[doc(alias = "error")]
#[inline]
pub fn raise(id: i64, text: impl Into<Str>) -> Result<()> {
    Err(failure(id, text))
}

/// Raises an error whose text is made as `Format` makes it.
#[doc(alias = "error")]
pub fn raise_formatted(id: i64, template: &str, values: &[&dyn Printable]) -> Result<()> {
    if values.is_empty() { raise(id, template) } else { raise(id, format_text(template, values)) }
}

/// Ends the script, from any thread, with `code` as its result. A `catch` can stop it.
#[doc(alias = "exit")]
pub fn exit_script(code: i64) -> Result<()> {
    raise(code, EXIT_TEXT)
}

/// A value of the type `error`.
#[derive(Clone, Default)]
pub struct Failure(Option<Error>);

trace!(Failure);
plain_data!(Failure);

/// The variable of a `catch`.
#[inline]
pub fn caught(error: Error) -> Failure {
    Failure(Some(error))
}

impl Failure {
    /// The id of the error.
    #[doc(alias = "ErrID")]
    #[inline]
    pub fn id(&self) -> i64 {
        self.0.as_ref().map_or(0, |error| id_and_text(error).0)
    }

    /// The text of the error.
    #[doc(alias = "ErrText")]
    #[inline]
    pub fn text(&self) -> Str {
        self.0.as_ref().map(|error| id_and_text(error).1).unwrap_or_default()
    }

    /// Passes the error on, as a `catch` does that ends without `recover` or `retry`.
    pub fn rethrow(&self) -> Result<()> {
        self.0.clone().map_or(Ok(()), Err)
    }

    pub(crate) fn thrown(&self) -> Option<&Thrown> {
        self.0.as_ref().and_then(Thrown::of)
    }
}

impl Printable for Failure {
    fn print_to(&self, output: &mut Vec<u8>) {
        if let Some(frame) = self.0.iter().flat_map(Error::frames).next() {
            format!("{} [{}:{}] ", frame.file, frame.line, frame.column).print_to(output);
        }
        self.text().print_to(output);
    }
}

impl Item for Failure {
    fn initial() -> Self {
        Self::default()
    }

    fn pack(&self) -> Parcel<Self> {
        let parts = self.0.as_ref().map(|_| (self.id(), self.text().pack()));
        Parcel::new(move || Self(parts.as_ref().map(|(id, text)| failure(*id, text.open()))))
    }
}
