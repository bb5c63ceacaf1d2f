//! What a built-in function sees of its call, and the Rust state inside a built-in object.

use crate::internal::*;

/// The receiver and the arguments of a call. A missing argument is null.
#[derive(Clone, Copy)]
pub(crate) struct Call<'a> {
    pub(crate) this: &'a Value,
    pub(crate) arguments: &'a [Value],
}

impl<'a> Call<'a> {
    pub(crate) fn value(self, index: usize) -> &'a Value {
        self.arguments.get(index).unwrap_or(&Value::Null)
    }

    pub(crate) fn rest(self, index: usize) -> &'a [Value] {
        self.arguments.get(index..).unwrap_or_default()
    }

    pub(crate) fn number(self, index: usize) -> Result<f64> {
        self.value(index).to_number()
    }

    pub(crate) fn number_or(self, index: usize, default: f64) -> Result<f64> {
        if self.value(index).is_null() { Ok(default) } else { self.number(index) }
    }

    pub(crate) fn text(self, index: usize) -> Result<Str> {
        self.value(index).to_text()
    }

    pub(crate) fn optional_text(self, index: usize) -> Result<Option<Str>> {
        if self.value(index).is_null() { Ok(None) } else { self.text(index).map(Some) }
    }

    pub(crate) fn state<T: State>(self) -> Result<&'a T> {
        state(self.this)
    }

    /// Gives the receiver its state, in an `$init`.
    pub(crate) fn attach(self, state: impl State) -> Result<()> {
        let object = self.this.as_object().ok_or_else(not_an_object)?;
        if object.set_payload(Native::new(state)) {
            return Ok(());
        }
        Err(TYPE_ERROR.raise("the object already has private data"))
    }
}

/// The payload of the instances of a built-in class.
pub(crate) trait State: Trace {
    /// Completes the message "the value is not ...".
    const NOUN: &str;
}

pub(crate) fn state<T: State>(value: &Value) -> Result<&T> {
    value.as_object().and_then(Object::payload).ok_or_else(|| not_a(T::NOUN))
}
