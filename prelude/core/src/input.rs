//! Standard input. Output is flushed before each wait, so that a prompt is seen.

use std::io::{self, BufRead, BufReader, Read, Stdin};
use std::sync::{LazyLock, Mutex, PoisonError};

use crate::{Str, output};

/// Flushes only when the buffer runs dry, so that a filter does not write line by line.
struct Flushing(Stdin);

impl Read for Flushing {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        output::flush();
        loop {
            match self.0.read(buffer) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                    output::descriptor::wait_for(libc::STDIN_FILENO, libc::POLLIN);
                }
                outcome => return outcome,
            }
        }
    }
}

/// Lends standard input as raw bytes. `reader` must not call anything else in this module.
pub fn with_reader<R>(reader: impl FnOnce(&mut dyn BufRead) -> R) -> R {
    static INPUT: LazyLock<Mutex<BufReader<Flushing>>> =
        LazyLock::new(|| Mutex::new(BufReader::new(Flushing(io::stdin()))));
    reader(&mut *INPUT.lock().unwrap_or_else(PoisonError::into_inner))
}

/// The next line with its ending, if it has one; `None` at the end of the input.
pub fn read_raw_line() -> io::Result<Option<Vec<u8>>> {
    let mut line = Vec::new();
    let count = with_reader(|reader| reader.read_until(b'\n', &mut line))?;
    Ok((count > 0).then_some(line))
}

/// The next line without its LF or CRLF; `None` at the end of the input.
pub fn read_line() -> io::Result<Option<Str>> {
    let Some(line) = read_raw_line()? else { return Ok(None) };
    let content = line.strip_suffix(b"\r\n").or_else(|| line.strip_suffix(b"\n"));
    Ok(Some(Str::from_bytes(content.unwrap_or(&line))))
}

/// The next byte; `None` at the end of the input.
pub fn read_byte() -> io::Result<Option<u8>> {
    with_reader(|reader| reader.bytes().next().transpose())
}

/// All that is left of the input.
pub fn read_rest() -> io::Result<Str> {
    let mut bytes = Vec::new();
    with_reader(|reader| reader.read_to_end(&mut bytes))?;
    Ok(Str::from_bytes(&bytes))
}
