//! What ends a program ends only a call of a library.

use std::any::Any;
use std::fmt::Display;
use std::panic;
use std::sync::atomic::{AtomicBool, Ordering};

static IS_LIBRARY: AtomicBool = AtomicBool::new(false);

/// Whether scripts run as libraries in this process, and so must not end it.
pub fn is_library() -> bool {
    IS_LIBRARY.load(Ordering::Relaxed)
}

pub(super) fn become_library() {
    IS_LIBRARY.store(true, Ordering::Relaxed);
}

/// What a call is unwound with where a program would have ended.
struct Ended(String);

/// In a library, ends the present call with this message. In a program, does nothing.
pub(crate) fn end_call(message: impl Display) {
    if is_library() {
        panic::resume_unwind(Box::new(Ended(message.to_string())));
    }
}

/// The message of [`end_call`]. Any other panic is the host's own, and goes on.
pub(super) fn message_of(payload: Box<dyn Any + Send>) -> String {
    payload.downcast::<Ended>().unwrap_or_else(|other| panic::resume_unwind(other)).0
}
