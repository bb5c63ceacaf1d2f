//! Keeps a slow path from slowing down the loop around it.

/// Runs code that is seldom needed, out of line.
///
/// A System V call may change every floating-point register, so one that is never made still keeps
/// a loop's `f64` counters on the stack. The Windows convention saves ten of those registers.
#[cfg(target_arch = "x86_64")]
#[cold]
#[inline(never)]
#[allow(improper_ctypes_definitions, reason = "only Rust calls it")]
pub extern "win64-unwind" fn rarely<R>(code: impl FnOnce() -> R) -> R {
    code()
}

/// Runs code that is seldom needed, out of line.
#[cfg(not(target_arch = "x86_64"))]
#[cold]
#[inline(never)]
pub fn rarely<R>(code: impl FnOnce() -> R) -> R {
    code()
}
