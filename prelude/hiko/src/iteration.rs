//! What `for ... in` walks: arrays, strings, ranges and generators.

use std::cell::RefCell;
use std::fmt;
use std::iter::from_fn;
use std::ops::RangeInclusive;

use crate::expect::mismatch;
use crate::generator::Generator;
use crate::{Error, Gc, List, Native, Result, Str, Value, chars, plain_data, trace, trap};

#[derive(PartialEq)]
pub(crate) struct Range {
    start: i64,
    end: i64,
    is_inclusive: bool,
}

trace!(Range);

impl Range {
    pub(crate) fn integers(&self) -> RangeInclusive<i64> {
        match self.end.checked_sub(i64::from(!self.is_inclusive)) {
            Some(last) => self.start..=last,
            None => 0..=self.end,
        }
    }
}

impl fmt::Display for Range {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{}..{}{}",
            self.start,
            if self.is_inclusive { '=' } else { '<' },
            self.end
        )
    }
}

/// `start..<end` as a value.
pub fn range(start: i64, end: i64) -> Value {
    Native::new(Range { start, end, is_inclusive: false }).into()
}

/// `start..=end` as a value.
pub fn range_inclusive(start: i64, end: i64) -> Value {
    Native::new(Range { start, end, is_inclusive: true }).into()
}

enum Cursor {
    Elements(List, usize),
    Characters(Str, usize),
    Integers(RangeInclusive<i64>),
    Yields(Gc<Generator>),
}

impl Cursor {
    #[track_caller]
    fn over(iterable: &Value) -> Self {
        match (iterable, iterable.as_native::<Range>()) {
            (Value::List(list), _) => Self::Elements(list.clone(), 0),
            (Value::Str(text), _) => Self::Characters(text.clone(), 0),
            (_, Some(range)) => Self::Integers(range.integers()),
            (other, None) => {
                match if let Value::Native(native) = other { native.to_gc() } else { None } {
                    Some(generator) => Self::Yields(generator),
                    None => mismatch("an array, a string, a range or a generator", other),
                }
            }
        }
    }

    fn advance(&mut self) -> Result<Option<Value>> {
        Ok(match self {
            Self::Elements(list, position) => {
                *position += 1;
                list.at(*position - 1)
            }
            Self::Characters(text, position) => {
                *position += 1;
                chars::at(text, *position - 1).map(|character| Str::from(character).into())
            }
            Self::Integers(integers) => integers.next().map(Value::Int),
            Self::Yields(generator) => generator.advance()?,
        })
    }
}

/// The items of a loop that passes a generator's error on.
#[track_caller]
pub fn try_items(iterable: &Value) -> impl Iterator<Item = Result<Value>> + use<> {
    let mut cursor = Cursor::over(iterable);
    from_fn(move || cursor.advance().transpose())
}

/// The items of a loop that traps a generator's error.
#[track_caller]
pub fn items(iterable: &Value) -> impl Iterator<Item = Value> + use<> {
    try_items(iterable).map(|item| item.unwrap_or_else(|error| trap(error)))
}

/// Where a loop with catch clauses keeps a generator's error until it has ended.
#[derive(Clone, Default)]
pub struct Failure(Gc<RefCell<Option<Error>>>);

trace!(Failure: 0);
plain_data!(Failure);

impl Failure {
    /// No error yet.
    pub fn new() -> Failure {
        Self::default()
    }

    /// The items up to the first error, which is kept.
    #[track_caller]
    pub fn watch(&self, iterable: &Value) -> impl Iterator<Item = Value> + use<> {
        let failure = self.clone();
        try_items(iterable)
            .map_while(move |item| item.map_err(|error| failure.0.replace(Some(error))).ok())
    }

    /// Throws the error that ended the loop, if one did.
    pub fn check(&self) -> Result<()> {
        self.0.take().map_or(Ok(()), Err)
    }
}
