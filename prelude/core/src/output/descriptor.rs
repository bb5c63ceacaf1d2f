//! The standard streams, which a parent may have made non-blocking. A signal handler can use these.

use std::io::{self, ErrorKind};
use std::os::fd::RawFd;

/// Writes some of the bytes, waiting for room if need be, and says how many.
pub(super) fn write_some(stream: RawFd, bytes: &[u8]) -> io::Result<usize> {
    loop {
        // SAFETY: the pointer and the length are those of a slice.
        let count = unsafe { libc::write(stream, bytes.as_ptr().cast(), bytes.len()) };
        match usize::try_from(count).map_err(|_| io::Error::last_os_error()) {
            Ok(0) => return Err(ErrorKind::WriteZero.into()),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) if error.kind() == ErrorKind::WouldBlock => wait_for(stream, libc::POLLOUT),
            outcome => return outcome,
        }
    }
}

pub(crate) fn write_all(stream: RawFd, mut bytes: &[u8]) -> io::Result<()> {
    while !bytes.is_empty() {
        bytes = &bytes[write_some(stream, bytes)?..];
    }
    Ok(())
}

/// Sleeps until the stream is ready for `events`, or has failed, or a signal comes.
pub(crate) fn wait_for(stream: RawFd, events: libc::c_short) {
    let mut wanted = libc::pollfd { fd: stream, events, revents: 0 };
    // SAFETY: there is one entry, as the count says.
    unsafe { libc::poll(&mut wanted, 1, -1) };
}
