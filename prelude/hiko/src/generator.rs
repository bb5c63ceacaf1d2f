//! Functions that `yield`.

use crate::expect::mismatch;
use crate::{
    Coroutine, CoroutineKind, CoroutineStatus, Native, Result, Resumed, Value, fatal, raise,
    suspend, trace, trap, value,
};

pub(crate) struct Generator(Coroutine);

trace!(Generator: 0);

impl Generator {
    /// The next value, or `None` from the time that the body has ended.
    #[track_caller]
    pub(crate) fn advance(&self) -> Result<Option<Value>> {
        match self.0.status() {
            CoroutineStatus::Finished => Ok(None),
            CoroutineStatus::Running => {
                fatal("a generator was asked for a value while it was running")
            }
            CoroutineStatus::Fresh | CoroutineStatus::Suspended => {
                match self.0.resume(Value::Null)? {
                    Resumed::Yielded(value) => Ok(Some(value)),
                    Resumed::Finished(_) => Ok(None),
                }
            }
        }
    }
}

/// A coroutine that calls a function without parameters.
pub(crate) fn coroutine_calling(kind: CoroutineKind, body: Value) -> Coroutine {
    Coroutine::capturing(kind, body, |body, _| value::try_call(body, &[]))
}

/// A generator that runs `body`, from the time that it is first asked for a value.
pub fn generator(body: Value) -> Value {
    Native::new(Generator(coroutine_calling(CoroutineKind::Generator, body))).into()
}

/// `yield value`
#[inline]
#[track_caller]
pub fn yield_value(value: impl Into<Value>) {
    if let Err(error) = suspend(CoroutineKind::Generator, value.into()) {
        trap(error);
    }
}

/// `generator.next()`, which throws `stop_iteration` at the end.
#[track_caller]
pub fn next(generator: &Value) -> Result<Value> {
    let Some(generator) = generator.as_native::<Generator>() else {
        mismatch("a generator", generator)
    };
    generator.advance()?.ok_or_else(|| raise("stop_iteration"))
}
