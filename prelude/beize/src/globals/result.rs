//! `Result`.

use crate::classes::LibraryClass;
use crate::errors::wrong_type;
use crate::{Key, Result, Value};

static SUCCESS: Key = Key::new("success");
static VALUE: Key = Key::new("value");
static ERROR: Key = Key::new("error");

static CLASS: LibraryClass = LibraryClass {
    construct: Some(|given| new(given.value(0), given.value(1), given.value(2))),
    text: Some(|_| "<result>".into()),
    is_truthy: |this| this.own(&SUCCESS) == Some(true.into()),
    ..LibraryClass::new("Result")
};

/// The class as a value.
#[doc(alias = "Result")]
pub fn global() -> Value {
    CLASS.value()
}

/// The outcome of something that may have failed.
#[doc(alias = "Result()")]
pub fn new(success: &Value, value: &Value, error: &Value) -> Result<Value> {
    if success.as_bool().is_none() {
        return Err(wrong_type(success, "Boolean"));
    }
    let result = CLASS.instance();
    for (key, member) in [(&SUCCESS, success), (&VALUE, value), (&ERROR, error)] {
        result.put(key, member.clone());
    }
    Ok(result.into())
}
