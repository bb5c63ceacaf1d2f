//! `Error` and its children.

use crate::internal::*;
use crate::objects::class::{class_of, full_name};

static MESSAGE: Key = Key::new("message");

/// The classes, and the errors that several places throw.
pub(crate) mod kinds {
    use super::{child, describe, set_message};
    use crate::objects::definition::{Builtin, Definition};
    use crate::{CycleGuard, Error, Result};

    pub(crate) static ERROR: Builtin = Builtin::new(|| {
        Definition::class("Error")
            .method("$init", set_message)
            .method("$to_str", |call| describe(call.this))
    });
    pub(crate) static ACCESS_ERROR: Builtin = Builtin::new(|| child("AccessError"));
    pub(crate) static NO_MEMORY_ERROR: Builtin = Builtin::new(|| child("NoMemoryError"));
    pub(crate) static NULL_ERROR: Builtin = Builtin::new(|| child("NullError"));
    pub(crate) static RANGE_ERROR: Builtin = Builtin::new(|| child("RangeError"));
    pub(crate) static REFERENCE_ERROR: Builtin = Builtin::new(|| child("ReferenceError"));
    pub(crate) static SYNTAX_ERROR: Builtin = Builtin::new(|| child("SyntaxError"));
    pub(crate) static SYSTEM_ERROR: Builtin = Builtin::new(|| child("SystemError"));
    pub(crate) static TYPE_ERROR: Builtin = Builtin::new(|| child("TypeError"));

    #[cold]
    pub(crate) fn null_value() -> Error {
        NULL_ERROR.raise("the value is null")
    }

    #[cold]
    pub(crate) fn not_a(noun: &str) -> Error {
        TYPE_ERROR.raise(format!("the value is not {noun}"))
    }

    /// Marks a container as being written out, which it must not be already.
    pub(crate) fn visit(address: usize, complaint: &str) -> Result<CycleGuard> {
        CycleGuard::enter(address).ok_or_else(|| REFERENCE_ERROR.raise(complaint))
    }

    pub(crate) fn not_an_object() -> Error {
        not_a("an object")
    }
}

impl Builtin {
    /// An error that throws an instance of this error class.
    #[cold]
    pub(crate) fn raise(&'static self, message: impl Into<Str>) -> Error {
        Error::new(self.with_message(message.into()))
    }

    pub(crate) fn with_message(&'static self, message: Str) -> Object {
        let error = self.bare_instance();
        error.define(&MESSAGE, message.into(), 0);
        error
    }

    /// What calling this error class gives.
    pub(crate) fn error(&'static self, message: &Value) -> Result<Value> {
        Ok(if message.is_null() {
            self.bare_instance()
        } else {
            self.with_message(message.to_text()?)
        }
        .into())
    }
}

fn child(name: &str) -> Definition {
    Definition::class(name).parent(&ERROR)
}

fn set_message(call: Call) -> Result<()> {
    call.optional_text(0)?.map_or(Ok(()), |message| call.this.set(&MESSAGE, message))
}

fn describe(error: &Value) -> Result<Str> {
    if !error.instance_of(ERROR.value())? {
        return Err(not_a("an error"));
    }
    let name = full_name(&class_of(error))?;
    match error.get(&MESSAGE)? {
        Value::Null => Ok(name),
        message => Ok(name + ": " + message.to_text()?),
    }
}
