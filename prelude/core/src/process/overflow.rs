//! Turns a stack overflow into an error message, at no cost to the calls that do not overflow.

use std::{io, mem, ptr};

use super::address_space::Purpose;
use super::stack::{Stack, is_in_guard};
use crate::output;

const MESSAGE: &str = "error: recursion is too deep: the call stack overflowed\n";

/// The stack that the handler runs on in this thread, for as long as this lives.
pub(super) struct OverflowWatch {
    _stack: Stack,
    previous: libc::stack_t,
}

impl OverflowWatch {
    pub(super) fn start() -> io::Result<Self> {
        let stack = Stack::new(Purpose::Signals)?;
        // SAFETY: zeroes are a valid `stack_t`, and `drop` withdraws the stack before it is unmapped.
        unsafe {
            let (mut new, mut previous): (libc::stack_t, libc::stack_t) =
                (mem::zeroed(), mem::zeroed());
            (new.ss_sp, new.ss_size) = stack.usable();
            if libc::sigaltstack(&new, &mut previous) != 0 {
                return Err(io::Error::last_os_error());
            }
            Ok(Self { _stack: stack, previous })
        }
    }
}

impl Drop for OverflowWatch {
    fn drop(&mut self) {
        // SAFETY: this puts back what the thread had before.
        unsafe { libc::sigaltstack(&self.previous, ptr::null_mut()) };
    }
}

/// Takes the signals for the whole process, which only a program may do.
pub(super) fn install_handler() {
    // SAFETY: zeroes are a valid `sigaction`, and the handler has the signature that the flags say.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = on_fault as *const () as libc::sighandler_t;
        action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
        libc::sigaction(libc::SIGSEGV, &action, ptr::null_mut());
        libc::sigaction(libc::SIGBUS, &action, ptr::null_mut());
    }
}

unsafe extern "C" fn on_fault(
    signal: i32,
    information: *mut libc::siginfo_t,
    _context: *mut libc::c_void,
) {
    output::rescue();
    // SAFETY: the kernel passes valid information, and all these calls are safe in a handler.
    unsafe {
        if is_in_guard((*information).si_addr().addr()) {
            let _ = output::descriptor::write_all(libc::STDERR_FILENO, MESSAGE.as_bytes());
            libc::_exit(1);
        }
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}
