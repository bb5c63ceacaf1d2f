//! Saves buffered output from the signals that end a program, and then lets them end it.

use std::sync::atomic::{AtomicI32, Ordering};
use std::{mem, ptr};

use libc::{c_int, sighandler_t};

use super::buffer;

const FATAL: [c_int; 9] = [
    libc::SIGHUP,
    libc::SIGINT,
    libc::SIGQUIT,
    libc::SIGABRT,
    libc::SIGALRM,
    libc::SIGTERM,
    libc::SIGUSR1,
    libc::SIGUSR2,
    libc::SIGXCPU,
];

/// How long a full pipe may put off the end.
const PATIENCE_SECONDS: u32 = 2;

/// The signal that is ending the process, or zero.
static RECEIVED: AtomicI32 = AtomicI32::new(0);

/// Handles the signals that would end the process as things stand. `nohup`'s stays ignored.
pub(super) fn watch() {
    replace_all(libc::SIG_DFL, handler_address(on_signal));
}

pub(super) fn release() {
    replace_all(handler_address(on_signal), libc::SIG_DFL);
}

/// Ends the process if a signal came while the output was being written.
pub(super) fn end_if_signalled() {
    let signal = RECEIVED.load(Ordering::SeqCst);
    if signal != 0 {
        end_by(signal);
    }
}

extern "C" fn on_signal(signal: c_int) {
    // A later handler that calls the one before it has taken the signal over all the same.
    if handler_of(signal) != handler_address(on_signal) {
        return;
    }
    // `timeout` signals both the program and its group, so a second signal shows no impatience.
    if RECEIVED.compare_exchange(0, signal, Ordering::SeqCst, Ordering::SeqCst).is_err() {
        return;
    }
    set_handler(libc::SIGALRM, handler_address(on_deadline));
    // SAFETY: it only sets a timer, which a handler may do.
    unsafe { libc::alarm(PATIENCE_SECONDS) };
    // Otherwise it is being written now, and only the writer can know how far it has got.
    if buffer::claim() {
        buffer::rescue();
        end_by(signal);
    }
}

extern "C" fn on_deadline(_: c_int) {
    end_if_signalled();
}

fn end_by(signal: c_int) -> ! {
    set_handler(signal, libc::SIG_DFL);
    // SAFETY: both calls are allowed in a handler.
    unsafe {
        libc::raise(signal);
        // The first process of a container cannot be ended by its own signal.
        libc::_exit(128 + signal)
    }
}

fn replace_all(old: sighandler_t, new: sighandler_t) {
    for signal in FATAL.into_iter().filter(|&signal| handler_of(signal) == old) {
        set_handler(signal, new);
    }
}

fn handler_address(handler: extern "C" fn(c_int)) -> sighandler_t {
    handler as sighandler_t
}

fn handler_of(signal: c_int) -> sighandler_t {
    // SAFETY: zeroes are a valid `sigaction`, and the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action);
        action.sa_sigaction
    }
}

fn set_handler(signal: c_int, handler: sighandler_t) {
    // SAFETY: zeroes are a valid `sigaction`, and each handler here takes just the signal's number.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = handler;
        // The signal is left unblocked so that its handler can raise it.
        action.sa_flags = libc::SA_ONSTACK | libc::SA_RESTART | libc::SA_NODEFER;
        libc::sigaction(signal, &action, ptr::null_mut());
    }
}
