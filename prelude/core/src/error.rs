//! A thrown value on its way to a `catch`.

use std::backtrace::Backtrace;
use std::fmt;
use std::rc::Rc;

use crate::flow::CATCHING;
use crate::location::{self, Frame};
use crate::{Trace, Tracer, Value};

/// The result of code that may throw.
pub type Result<T = (), E = Error> = std::result::Result<T, E>;

/// A thrown value, and the places it has passed through. One word.
#[derive(Clone)]
pub struct Error(Box<Contents>);

#[derive(Clone)]
struct Contents {
    value: Value,
    catchable: bool,
    /// Indexes into the script map, innermost first.
    sites: Vec<u32>,
    /// Stands in for the sites where there is no script map.
    backtrace: Option<Rc<Backtrace>>,
    note: Option<Rc<str>>,
}

impl Error {
    /// An error that throws `value`.
    #[inline]
    pub fn new(value: impl Into<Value>) -> Self {
        Self::throwing(value.into())
    }

    /// An error that no `catch` may stop, though `finally` still runs.
    pub fn uncatchable(value: impl Into<Value>) -> Self {
        Self(Box::new(Contents {
            value: value.into(),
            catchable: false,
            sites: Vec::new(),
            backtrace: None,
            note: None,
        }))
    }

    #[cold]
    fn throwing(value: Value) -> Self {
        let wanted = !CATCHING.get() && location::script_map().is_none();
        let backtrace = wanted.then(|| Rc::new(Backtrace::force_capture()));
        Self(Box::new(Contents {
            value,
            catchable: true,
            sites: Vec::new(),
            backtrace,
            note: None,
        }))
    }

    /// The thrown value.
    #[inline]
    pub fn value(&self) -> &Value {
        &self.0.value
    }

    /// The thrown value.
    #[inline]
    pub fn into_value(self) -> Value {
        self.0.value
    }

    /// The same error from the same place, throwing another value.
    pub fn with_value(mut self, value: impl Into<Value>) -> Self {
        self.0.value = value.into();
        self
    }

    /// Adds a line to the report that is printed if nothing catches the error. A script cannot see it.
    pub fn with_note(mut self, note: impl fmt::Display) -> Self {
        self.0.note = Some(note.to_string().into());
        self
    }

    pub(crate) fn note(&self) -> Option<&str> {
        self.0.note.as_deref()
    }

    /// Whether a `catch` may stop this error.
    #[inline]
    pub fn is_catchable(&self) -> bool {
        self.0.catchable
    }

    /// The places the error has passed through so far, innermost first.
    pub fn frames(&self) -> Vec<Frame> {
        match &self.0.backtrace {
            Some(backtrace) => location::frames_of_backtrace(backtrace),
            None => self.0.sites.iter().filter_map(|&site| location::frame_of_site(site)).collect(),
        }
    }

    #[cold]
    #[inline(never)]
    fn passing(mut self, site: u32) -> Self {
        self.0.sites.push(site);
        self
    }
}

/// Lets `rustward run` and `rustward build` note the script's line at each `?`.
pub trait Located {
    /// Records on an error that it has passed this site of the script map.
    fn at(self, site: u32) -> Self;
}

impl<T> Located for Result<T> {
    #[inline(always)]
    fn at(self, site: u32) -> Self {
        match self {
            Ok(value) => Ok(value),
            Err(error) => Err(error.passing(site)),
        }
    }
}

impl Located for Error {
    #[inline(always)]
    fn at(self, site: u32) -> Self {
        self.passing(site)
    }
}

impl Default for Error {
    /// What a variable holds until an error is put in it.
    fn default() -> Self {
        Self::uncatchable(Value::Null)
    }
}

/// A thrown string, or the `message` of a thrown object.
impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let message = self.value().as_object().and_then(|object| object.own_at(&"message".into()));
        match message.as_ref().unwrap_or(self.value()) {
            Value::Str(text) => formatter.pad(text),
            other => write!(formatter, "{other:?}"),
        }
    }
}

impl std::error::Error for Error {}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Error").field(self.value()).finish()
    }
}

impl Trace for Error {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.value.trace(tracer);
    }
}

crate::plain_data!(Error);
