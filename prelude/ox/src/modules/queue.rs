//! `std/queue`: messages between threads.

use std::cell::RefCell;
use std::collections::VecDeque;

use crate::internal::*;
use crate::scheduler::{deadline_in, wait_until};

static MODULE: Builtin = Builtin::new(|| Definition::module().constant("Queue", queue_class()));

static QUEUE: Builtin = Builtin::new(|| {
    Definition::class("Queue")
        .method("$init", |call| call.attach(Queue::default()))
        .method("send", |call| {
            call.state::<Queue>().map(|queue| queue.0.borrow_mut().push_back(call.value(0).clone()))
        })
        .method("check", |call| call.state::<Queue>()?.receive(0.0))
        .method("wait", |call| call.state::<Queue>()?.receive(call.number_or(0, f64::INFINITY)?))
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The class `Queue`.
#[doc(alias = "Queue")]
pub fn queue_class() -> Value {
    QUEUE.value()
}

#[derive(Default)]
struct Queue(RefCell<VecDeque<Value>>);

trace!(Queue: 0);

impl State for Queue {
    const NOUN: &str = "a queue";
}

impl Queue {
    /// The oldest message, if one is there in time. A negative time has no limit.
    fn receive(&self, milliseconds: f64) -> Result<Option<Value>> {
        if milliseconds != 0.0 {
            wait_until(deadline_in(milliseconds), &|| !self.0.borrow().is_empty())?;
        }
        Ok(self.0.borrow_mut().pop_front())
    }
}
