//! `BytesList`.

use crate::arguments::{self, within};
use crate::classes::LibraryClass;
use crate::{List, Operators, Result, Value, trace};

struct Bytes(Vec<u8>);

trace!(Bytes);

static CLASS: LibraryClass = LibraryClass {
    construct: Some(|given| new(given.value(0))),
    methods: &[("bytes", |this, _| {
        Ok(bytes_of(this)?.iter().map(|&byte| f64::from(byte).into()).collect::<List>().into())
    })],
    text: Some(|_| "<bytes list>".into()),
    ..LibraryClass::new("BytesList")
};

/// The class as a value.
#[doc(alias = "BytesList")]
pub fn global() -> Value {
    CLASS.value()
}

/// The bytes in a list of numbers or another list of bytes, or none for null.
#[doc(alias("BytesList()", "Convert.newBytesList"))]
pub fn new(bytes: &Value) -> Result<Value> {
    Ok(of(match bytes {
        Value::Null => Vec::new(),
        Value::Object(_) => bytes_of(bytes)?.to_vec(),
        _ => {
            let numbers = arguments::list(bytes)?.items();
            numbers
                .map(|byte| Ok(within(byte.expect_number()?, 0, 255)? as u8))
                .collect::<Result<_>>()?
        }
    }))
}

pub(super) fn of(bytes: Vec<u8>) -> Value {
    CLASS.wrap(Bytes(bytes))
}

pub(super) fn bytes_of(value: &Value) -> Result<&[u8]> {
    Ok(&CLASS.unwrap::<Bytes>(value)?.0)
}
