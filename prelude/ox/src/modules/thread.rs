//! `std/thread`: threads that take turns.

use crate::internal::*;
use crate::scheduler::Thread;

static MODULE: Builtin = Builtin::new(|| Definition::module().constant("Thread", thread_class()));

static THREAD: Builtin = Builtin::new(|| {
    Definition::class("Thread")
        .method("$init", |call| {
            call.attach(Thread::spawn(
                call.value(0).clone(),
                call.value(1).clone(),
                call.rest(2).to_vec(),
            ))
        })
        .method("join", |call| call.state::<Gc<Thread>>()?.join())
        // A finished thread holds nothing that a join would have to release.
        .method("detach", |call| call.state::<Gc<Thread>>().map(drop))
});

/// The module's exports as an object.
pub fn module() -> Value {
    MODULE.value()
}

/// The class `Thread`.
#[doc(alias = "Thread")]
pub fn thread_class() -> Value {
    THREAD.value()
}

impl State for Gc<Thread> {
    const NOUN: &str = "a thread";
}
