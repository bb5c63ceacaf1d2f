//! Where a flood of output waits.
//!
//! Only a flood: up to a steady rate each call is written at once, so that an ordinary script's log
//! is up to date even if the script hangs or is killed outright.

use std::cell::UnsafeCell;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{io, mem, slice, thread};

use super::{descriptor, signals};

const CAPACITY: usize = 1 << 15;

/// So many calls in a row are written at once, and after them one in each interval.
const BURST: u64 = 256;
const INTERVAL_MILLISECONDS: u64 = 10;

#[cfg(any(target_os = "linux", target_os = "android"))]
const CHEAPEST_CLOCK: libc::clockid_t = libc::CLOCK_MONOTONIC_COARSE;
#[cfg(not(any(target_os = "linux", target_os = "android")))]
const CHEAPEST_CLOCK: libc::clockid_t = libc::CLOCK_MONOTONIC;

struct State {
    is_open: bool,
    /// When, at one an interval, the writes so far will have been paid for.
    busy_until: u64,
}

/// The bytes lie outside the lock so that a signal handler can save them in mid-print.
struct Bytes(UnsafeCell<[u8; CAPACITY]>);

// SAFETY: they are only changed under the lock and past `END`, and only read before `END`.
unsafe impl Sync for Bytes {}

static STATE: Mutex<State> = Mutex::new(State { is_open: false, busy_until: 0 });
static BYTES: Bytes = Bytes(UnsafeCell::new([0; CAPACITY]));

/// The range of the bytes that wait.
static START: AtomicUsize = AtomicUsize::new(0);
static END: AtomicUsize = AtomicUsize::new(0);

/// Whether somebody is writing the bytes out. Unlike the lock, a signal handler can take this.
static IS_CLAIMED: AtomicBool = AtomicBool::new(false);

impl State {
    fn is_flooded(&mut self) -> bool {
        let now = milliseconds();
        let flooded = self.busy_until >= now + BURST * INTERVAL_MILLISECONDS;
        if !flooded {
            self.busy_until = self.busy_until.max(now) + INTERVAL_MILLISECONDS;
        }
        flooded
    }

    fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        for chunk in bytes.chunks(CAPACITY) {
            if END.load(Ordering::Relaxed) + chunk.len() > CAPACITY {
                self.drain()?;
            }
            let end = END.load(Ordering::Relaxed);
            // SAFETY: the lock is held, and the chunk fits after `end`.
            unsafe {
                let free = BYTES.0.get().cast::<u8>().add(end);
                free.copy_from_nonoverlapping(chunk.as_ptr(), chunk.len());
            }
            END.store(end + chunk.len(), Ordering::Release);
        }
        if self.is_flooded() { Ok(()) } else { self.drain() }
    }

    /// Leaves the buffer empty, even if it fails.
    fn drain(&mut self) -> io::Result<()> {
        if END.load(Ordering::Relaxed) == 0 {
            return Ok(());
        }
        while !claim() {
            // A handler in another thread has the claim, and is about to end the process.
            thread::park();
        }
        let outcome = write_out();
        END.store(0, Ordering::Release);
        START.store(0, Ordering::Release);
        IS_CLAIMED.store(false, Ordering::SeqCst);
        signals::end_if_signalled();
        outcome
    }
}

/// Takes the bytes, unless output is not being buffered.
#[inline]
pub(super) fn append(bytes: &[u8]) -> Option<io::Result<()>> {
    let mut state = lock();
    state.is_open.then(|| state.append(bytes))
}

pub(super) fn flush() -> io::Result<()> {
    lock().drain()
}

/// A flush for the allocator, which may have been called from anywhere.
#[cfg(not(feature = "system-allocator"))]
#[cold]
pub(crate) fn flush_unless_busy() {
    // A stream that has failed will fail again at the next print.
    let _ = STATE.try_lock().map(|mut state| state.drain());
}

pub(super) fn set_open(is_open: bool) -> io::Result<()> {
    let mut state = lock();
    state.is_open = is_open;
    state.drain()
}

/// Gains the right to write the bytes out, unless somebody has it.
pub(super) fn claim() -> bool {
    !IS_CLAIMED.swap(true, Ordering::SeqCst)
}

/// Writes out what waits, from a signal handler that will not return.
pub(crate) fn rescue() {
    claim();
    // There is nobody left to tell.
    let _ = write_out();
}

fn write_out() -> io::Result<()> {
    let (mut start, end) = (START.load(Ordering::Acquire), END.load(Ordering::Acquire));
    while start < end {
        // SAFETY: the range lies within the buffer, and nothing changes it while it is claimed.
        let waiting =
            unsafe { slice::from_raw_parts(BYTES.0.get().cast::<u8>().add(start), end - start) };
        start += descriptor::write_some(libc::STDOUT_FILENO, waiting)?;
        START.store(start, Ordering::Release);
    }
    Ok(())
}

fn lock() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn milliseconds() -> u64 {
    // SAFETY: zeroes are a valid time, and the call only fills it in.
    let time = unsafe {
        let mut time: libc::timespec = mem::zeroed();
        libc::clock_gettime(CHEAPEST_CLOCK, &mut time);
        time
    };
    time.tv_sec as u64 * 1000 + time.tv_nsec as u64 / 1_000_000
}
