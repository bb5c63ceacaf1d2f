//! `Boolean`.

use crate::classes::LibraryClass;
use crate::{Operand, Operators, Value};

static CLASS: LibraryClass = LibraryClass {
    statics: &[("from", |given| Ok(from(given.value(0)).into()))],
    recognize: Some(|value| value.as_bool().is_some()),
    ..LibraryClass::new("Boolean")
};

/// The class as a value.
#[doc(alias = "Boolean")]
pub fn global() -> Value {
    CLASS.value()
}

/// The value's truthiness.
#[doc(alias = "Boolean.from")]
pub fn from(value: impl Operand) -> bool {
    value.is_truthy()
}
