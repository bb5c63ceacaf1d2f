//! `List`.

use crate::arguments::{Arguments, integer};
use crate::classes::LibraryClass;
use crate::errors::{as_exception, failure, range_error};
use crate::{Data, Length, List, ListMethods, Operand, Result, Value, object};

static CLASS: LibraryClass = LibraryClass {
    statics: &[
        ("from", |given| from(given.value(0)).map(Value::from)),
        ("generate", |given| generate_with(given.number(0)?, given.value(1)).map(Value::from)),
        ("filled", |given| filled(given.number(0)?, given.value(1).clone()).map(Value::from)),
    ],
    recognize: Some(|value| value.as_list().is_some()),
    ..LibraryClass::new("List")
};

/// The class as a value.
#[doc(alias = "List")]
pub fn global() -> Value {
    CLASS.value()
}

/// No list is generated with more items than this: such a length is a mistake in the script.
const MOST_GENERATED: i64 = 1 << 29;

/// A copy of a list, or the entries of anything else.
#[doc(alias = "List.from")]
pub fn from(value: impl Operand) -> Result<List> {
    match &*value.operand() {
        Value::List(list) => Ok(list.copied()),
        Value::Null => Err(failure("Cannot create list from \"Null\"")),
        other => object::entries(other),
    }
}

/// A list of what `make` gives for each index, which it takes as a whole number.
#[doc(alias = "List.generate")]
pub fn tabulate<T: Data>(length: f64, make: impl FnMut(Length) -> Result<T>) -> Result<List<T>> {
    (0..generated_length(length)?).map(make).collect()
}

/// A list of what `make` gives for each index.
#[doc(alias = "List.generate")]
pub fn generate<T: Data>(length: f64, mut make: impl FnMut(f64) -> Result<T>) -> Result<List<T>> {
    (0..generated_length(length)?).map(|index| make(index as f64)).collect()
}

/// As [`generate`], with a function that is not known ahead of time.
#[doc(alias = "List.generate")]
pub fn generate_with(length: f64, make: &Value) -> Result<List> {
    generate(length, Arguments(std::slice::from_ref(make)).callback(0)?)
}

/// A list that holds one item many times.
#[doc(alias = "List.filled")]
pub fn filled<T: Data>(length: f64, item: T) -> Result<List<T>> {
    let count = usize::try_from(integer(length)?);
    let count = count.map_err(|_| range_error(format_args!("{length} is not a length")))?;
    List::repeated(item, count).map_err(as_exception)
}

fn generated_length(length: f64) -> Result<i64> {
    match integer(length)? {
        length @ ..=MOST_GENERATED => Ok(length),
        length => Err(range_error(format_args!("a list of {length} elements is too large"))),
    }
}
