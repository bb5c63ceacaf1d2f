//! `std/fiber`: a function that runs from one `yield` to the next, as an iterator.

use crate::call_stack;
use crate::classes::iterator::ITERATOR;
use crate::internal::*;

static MODULE: Builtin = Builtin::new(|| Definition::module().constant("Fiber", fiber_class()));

static FIBER: Builtin = Builtin::new(|| {
    Definition::class("Fiber")
        .parent(&ITERATOR)
        .method("$init", |call| {
            call.attach(Fiber::new(call)?)?;
            call.state::<Fiber>()?.resume(Value::Null)
        })
        .method("next", |call| call.state::<Fiber>()?.resume(call.value(0).clone()))
        .getter("end", |call| {
            Ok(call.state::<Fiber>()?.coroutine.status() == CoroutineStatus::Finished)
        })
        .getter("value", |call| Ok(call.state::<Fiber>()?.value.get()))
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The class `Fiber`.
#[doc(alias = "Fiber")]
pub fn fiber_class() -> Value {
    FIBER.value()
}

struct Fiber {
    coroutine: Coroutine,
    /// What it last yielded, returned or threw.
    value: Slot<Value>,
    failure: Slot<Option<Error>>,
}

trace!(Fiber: coroutine, value, failure);

impl State for Fiber {
    const NOUN: &str = "a fiber";
}

impl Fiber {
    fn new(call: Call) -> Result<Self> {
        let function = call.value(0).as_function().ok_or_else(|| not_a("a function"))?;
        let start = (function.clone(), call.value(1).clone(), call.rest(2).to_vec());
        let coroutine = Coroutine::capturing(
            CoroutineKind::Generator,
            start,
            |(function, this, arguments), _| function.invoke(this, arguments),
        );
        Ok(Self { coroutine, value: Slot::default(), failure: Slot::default() })
    }

    /// A fiber that has thrown throws the same again each time.
    fn resume(&self, sent: Value) -> Result<()> {
        match self.coroutine.status() {
            CoroutineStatus::Running => {
                return Err(REFERENCE_ERROR.raise("the fiber is already running"));
            }
            CoroutineStatus::Finished => {}
            CoroutineStatus::Fresh | CoroutineStatus::Suspended => {
                match call_stack::kept(|| self.coroutine.resume(sent)) {
                    Ok(Resumed::Yielded(value) | Resumed::Finished(value)) => self.value.set(value),
                    Err(error) => {
                        self.value.set(error.value().clone());
                        self.failure.set(Some(error));
                    }
                }
            }
        }
        self.failure.get().map_or(Ok(()), Err)
    }
}
