//! The names that every script has. Each module is one of them, and its `global` is it as a value.

pub mod boolean;
pub mod bytes_list;
pub mod class;
#[cfg(feature = "convert")]
pub mod convert;
#[cfg(feature = "date-time")]
pub mod date_time;
pub mod exception;
pub mod fiber;
pub mod function;
pub mod list;
pub mod math;
pub mod number;
pub mod object;
mod pending;
#[cfg(feature = "regexp")]
pub mod regexp;
pub mod result;
pub mod string;
pub mod unawaited;

pub use pending::Pending;

use crate::classes::{self, Class, once};
use crate::{Global, Inspected, Str, Value, calls};

/// The name of a value's type.
#[doc(alias = "typeof()")]
pub fn type_of(value: impl Inspected) -> Str {
    type_name(&value.operand())
}

/// `typeof` as a value.
#[doc(alias = "typeof")]
pub fn type_of_function() -> Value {
    static TYPE_OF: Global<Value> = Global::new();
    once(&TYPE_OF, || calls::native(|_, given| Ok(type_of(given.value(0)).into())))
}

fn type_name(value: &Value) -> Str {
    Str::from(match calls::unbound(value) {
        Value::Null | Value::Blank => "Null",
        Value::Bool(_) => "Boolean",
        Value::Int(_) | Value::Number(_) => "Number",
        Value::Str(_) => "String",
        Value::List(_) => "List",
        Value::Function(_) => "Function",
        Value::Object(object) => {
            classes::library_class_of(object).map_or("Object", |class| class.name)
        }
        Value::Native(native) => match native.downcast::<Class>() {
            Some(class) => return class_name(class),
            None => "Unawaited",
        },
    })
}

fn class_name(class: &Class) -> Str {
    match class.library() {
        Some(library) => Str::from(library.name) + "Class",
        None => class.given_name().unwrap_or_else(|| "Class".into()),
    }
}
