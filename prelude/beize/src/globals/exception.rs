//! `Exception`.

use std::fmt::Display;
use std::panic::Location;

use crate::arguments::Arguments;
use crate::classes::{self, LibraryClass};
use crate::{Error, Frame, Key, Native, Object, Operators, Result, Str, Value, trace};

static MESSAGE: Key = Key::new("message");
static STACK_TRACE: Key = Key::new("stackTrace");

/// Where an exception comes from. It becomes text only if the script asks.
enum Origin {
    Made(&'static Location<'static>),
    Thrown(Vec<Frame>),
}

trace!(Origin);

static CLASS: LibraryClass = LibraryClass {
    construct: Some(construct),
    statics: &[("new", construct)],
    getters: &[("stackTrace", |this, _| Ok(stack_trace(this).into()))],
    text: Some(|this| {
        let trace = this.get(&STACK_TRACE).unwrap_or_default();
        Str::from("Exception: ") + message_of(this) + "\nStack Trace:\n" + trace.to_text()
    }),
    ..LibraryClass::new("Exception")
};

/// The class as a value.
#[doc(alias = "Exception")]
pub fn global() -> Value {
    CLASS.value()
}

/// An exception with this message, made at the caller's line.
#[doc(alias("Exception()", "Exception.new"))]
#[track_caller]
pub fn new(message: impl Into<Str>) -> Value {
    made_at(message.into(), Location::caller())
}

/// An exception from a message and a stack trace that may be null, or a copy of another exception.
#[doc(alias("Exception()", "Exception.new"))]
#[track_caller]
pub fn with_trace(message: &Value, trace: &Value) -> Result<Value> {
    if as_exception(message).is_some() {
        return super::object::from(message);
    }
    let exception = new(message.expect_string()?);
    if !trace.is_null() {
        exception.set(&STACK_TRACE, trace.to_text())?;
    }
    Ok(exception)
}

fn construct(given: Arguments<'_>) -> Result<Value> {
    with_trace(given.value(0), given.value(1))
}

fn with_message(message: Str) -> Object {
    let exception = CLASS.instance();
    exception.put(&MESSAGE, message.into());
    exception
}

fn made_at(message: Str, location: &'static Location<'static>) -> Value {
    let exception = with_message(message);
    exception.set_payload(Native::new(Origin::Made(location)));
    exception.into()
}

/// An exception of the library's own, which learns its origin when it is caught.
pub(crate) fn without_origin(message: &dyn Display) -> Value {
    with_message(Str::of(message)).into()
}

pub(crate) fn note_frames(error: &Error) {
    if let Value::Object(object) = error.value()
        && object.native_payload().is_none()
        && as_exception(error.value()).is_some()
    {
        object.set_payload(Native::new(Origin::Thrown(error.frames())));
    }
}

/// What to say about a value that was thrown and not caught.
pub(crate) fn message_of(thrown: &Value) -> Str {
    as_exception(thrown)
        .and_then(|exception| exception.own(&MESSAGE))
        .as_ref()
        .unwrap_or(thrown)
        .to_text()
}

fn as_exception(value: &Value) -> Option<&Object> {
    let is_exception = |class: &LibraryClass| std::ptr::eq(class, &raw const CLASS);
    value.as_object().filter(|object| classes::library_class_of(object).is_some_and(is_exception))
}

fn stack_trace(exception: &Value) -> String {
    let frames = match exception.as_object().and_then(Object::payload) {
        Some(Origin::Made(location)) => Frame::of_location(location).into_iter().collect(),
        Some(Origin::Thrown(frames)) => frames.clone(),
        None => Vec::new(),
    };
    let lines = frames.iter().enumerate();
    let lines =
        lines.map(|(depth, frame)| format!("#{depth} {} at line {}", frame.file, frame.line));
    lines.collect::<Vec<_>>().join("\n")
}
