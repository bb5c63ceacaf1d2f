//! Buffered standard output.
//!
//! It is flushed when the program ends, before anything goes to standard error, before input is
//! read, and by line on a terminal. Call [`flush`] before starting a child process or sleeping.
//! Each call is written whole, so threads never mix their lines.

use std::cell::{Cell, UnsafeCell};
use std::fmt::{Display, Write as _};
use std::io::{self, IsTerminal, Write as _};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

const CAPACITY: usize = 1 << 15;

/// What a shell reports for a program that a closed pipe has stopped.
const CLOSED_PIPE_STATUS: i32 = 128 + libc::SIGPIPE;

/// The bytes lie outside the lock so that they can be saved when the stack overflows in mid-print.
struct Buffer {
    lock: Mutex<()>,
    bytes: UnsafeCell<[u8; CAPACITY]>,
    length: AtomicUsize,
}

// SAFETY: the bytes are only written under the lock, and only read by the kernel.
unsafe impl Sync for Buffer {}

static BUFFER: Buffer = Buffer {
    lock: Mutex::new(()),
    bytes: UnsafeCell::new([0; CAPACITY]),
    length: AtomicUsize::new(0),
};
static ON_TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stdout().is_terminal());

thread_local! {
    /// Text is formatted here, outside the lock, since formatting may run a script's code.
    static SCRATCH: Cell<String> = const { Cell::new(String::new()) };
}

/// Prints a value.
#[inline]
pub fn write(value: impl Display) {
    write_displayed(&value, "");
}

/// Prints a value and a newline.
#[inline]
pub fn write_line(value: impl Display) {
    write_displayed(&value, "\n");
}

/// Prints text.
#[inline]
pub fn write_str(text: &str) {
    write_bytes(text.as_bytes());
}

/// Prints bytes, valid UTF-8 or not.
pub fn write_bytes(bytes: &[u8]) {
    let by_line = *ON_TERMINAL;
    let guard = lock();
    for chunk in bytes.chunks(CAPACITY) {
        if BUFFER.length.load(Ordering::Relaxed) + chunk.len() > CAPACITY {
            drain(&guard);
        }
        let length = BUFFER.length.load(Ordering::Relaxed);
        // SAFETY: the lock is held, and the chunk fits after `length`.
        unsafe {
            BUFFER
                .bytes
                .get()
                .cast::<u8>()
                .add(length)
                .copy_from_nonoverlapping(chunk.as_ptr(), chunk.len())
        };
        BUFFER.length.store(length + chunk.len(), Ordering::Release);
    }
    if by_line && bytes.contains(&b'\n') {
        drain(&guard);
    }
}

/// Writes out whatever is waiting.
pub fn flush() {
    drain(&lock());
}

/// Prints bytes on standard error, after whatever is waiting for standard output.
pub fn write_error_bytes(bytes: &[u8]) {
    flush();
    // There is nowhere left to report a failure.
    let _ = io::stderr().write_all(bytes);
}

/// Prints a value and a newline on standard error, after whatever is waiting for standard output.
pub fn write_error_line(value: impl Display) {
    write_error_bytes(format!("{value}\n").as_bytes());
}

fn write_displayed(value: &dyn Display, ending: &str) {
    let mut text = SCRATCH.take();
    // Writing to a string cannot fail, and a `Display` that gives up has written all it will.
    let _ = write!(text, "{value}");
    text.push_str(ending);
    write_str(&text);
    text.clear();
    text.shrink_to(CAPACITY);
    SCRATCH.set(text);
}

fn lock() -> MutexGuard<'static, ()> {
    BUFFER.lock.lock().unwrap_or_else(PoisonError::into_inner)
}

fn drain(_locked: &MutexGuard<'_, ()>) {
    match write_out() {
        Ok(()) => {}
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
            std::process::exit(CLOSED_PIPE_STATUS)
        }
        Err(error) => {
            let _ = writeln!(io::stderr(), "error: cannot write the output: {error}");
            std::process::exit(1)
        }
    }
}

/// Empties the buffer without taking the lock, as a signal handler must.
pub(crate) fn write_out() -> io::Result<()> {
    let length = BUFFER.length.load(Ordering::Acquire);
    let mut written = 0;
    while written < length {
        // SAFETY: the range lies within the buffer.
        let count = unsafe {
            libc::write(
                libc::STDOUT_FILENO,
                BUFFER.bytes.get().byte_add(written).cast(),
                length - written,
            )
        };
        match usize::try_from(count).map_err(|_| io::Error::last_os_error()) {
            Ok(count) => written += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => std::thread::yield_now(),
            Err(error) => return Err(error),
        }
    }
    BUFFER.length.store(0, Ordering::Release);
    Ok(())
}
