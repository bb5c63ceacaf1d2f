//! Shares out address space under `ulimit -v` or `ulimit -d`, where stacks that are hardly touched
//! could otherwise leave none for the heap or for each other.

use std::mem;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The lower of the two limits in bytes, if there is one.
static LIMIT: LazyLock<Option<usize>> = LazyLock::new(|| {
    let limits = [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().filter_map(|resource| {
        // SAFETY: zeroes are a valid `rlimit`, and the call only fills it in.
        let (status, limit) = unsafe {
            let mut limit: libc::rlimit = mem::zeroed();
            (libc::getrlimit(resource, &mut limit), limit.rlim_cur)
        };
        usize::try_from(limit).ok().filter(|_| status == 0 && limit != libc::RLIM_INFINITY)
    });
    limits.min()
});

/// How many bytes all stacks hold.
static RESERVED: AtomicUsize = AtomicUsize::new(0);

/// What a stack is for.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Script,
    Thread,
    /// The calls that one thread of a host makes.
    Library,
    Coroutine,
    /// The handler of a stack overflow.
    Signals,
}

impl Purpose {
    /// The size of the next such stack. Under a limit, stacks aim at half of it, and each takes a
    /// part of what the others have left of that half.
    pub(super) fn stack_size(self) -> usize {
        let is_wide = usize::BITS >= 64;
        let (wanted, parts) = match self {
            // Enough for a million calls with frames of 2 KiB.
            Self::Script => (if is_wide { 1 << 31 } else { 1 << 28 }, 2),
            Self::Thread => (if is_wide { 1 << 31 } else { 1 << 28 }, 32),
            Self::Library => (if is_wide { 1 << 30 } else { 1 << 26 }, 32),
            Self::Coroutine => (if is_wide { 1 << 29 } else { 1 << 20 }, 128),
            Self::Signals => return 0,
        };
        let left = |limit: usize| (limit / 2).saturating_sub(RESERVED.load(Ordering::Relaxed));
        LIMIT.map_or(wanted, |limit| wanted.min(left(limit) / parts))
    }
}

pub(super) fn note_reserved(bytes: usize) {
    RESERVED.fetch_add(bytes, Ordering::Relaxed);
}

pub(super) fn note_released(bytes: usize) {
    RESERVED.fetch_sub(bytes, Ordering::Relaxed);
}

/// Under a limit, keeps glibc from reserving 64 MiB for each thread's allocations.
pub(super) fn economise() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if LIMIT.is_some() {
        // SAFETY: it only changes a setting.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
    }
}
