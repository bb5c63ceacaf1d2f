//! A buffered file, pipe or standard stream, with the behaviour of C's `FILE`.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, ErrorKind, IsTerminal, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::rc::{Rc, Weak};
use std::sync::Arc;

use crate::internal::*;
use crate::os::failure;
use crate::scheduler;

const BUFFER_SIZE: usize = 16 * 1024;

#[derive(Clone)]
pub(crate) enum Device {
    Input,
    Output,
    Errors,
    File { file: Arc<File>, writable: bool },
    Pipe(Arc<File>),
    Closed,
}

pub(crate) struct Stream {
    device: RefCell<Device>,
    unread: RefCell<VecDeque<u8>>,
    unwritten: RefCell<Vec<u8>>,
    at_end: Cell<bool>,
    failed: Cell<bool>,
}

thread_local! {
    /// A stream that the script never closes is flushed when the script ends.
    static STREAMS: RefCell<Vec<Weak<Stream>>> = RefCell::default();
}

pub(crate) fn flush_all() {
    for stream in STREAMS.with_borrow(Vec::clone).iter().filter_map(Weak::upgrade) {
        // Nothing is left that could catch a failure.
        stream.write_out().ok();
    }
}

fn closed() -> Error {
    REFERENCE_ERROR.raise("the file is closed")
}

fn wrong_direction() -> io::Error {
    io::Error::other("Bad file descriptor")
}

impl Stream {
    pub(crate) fn new(device: Device) -> Rc<Self> {
        let stream = Rc::new(Self {
            device: device.into(),
            unread: RefCell::default(),
            unwritten: RefCell::default(),
            at_end: Cell::default(),
            failed: Cell::default(),
        });
        STREAMS.with_borrow_mut(|streams| {
            if streams.len() == streams.capacity() {
                streams.retain(|stream| stream.strong_count() > 0);
            }
            streams.push(Rc::downgrade(&stream));
        });
        stream
    }

    pub(crate) fn pipe(end: File) -> Rc<Self> {
        Self::new(Device::Pipe(Arc::new(end)))
    }

    /// Opens a file in one of `fopen`'s modes.
    pub(crate) fn open(path: &Path, mode: &[u8]) -> io::Result<Rc<Self>> {
        let both = mode.contains(&b'+');
        let mut options = OpenOptions::new();
        match mode.first() {
            Some(b'r') => options.read(true).write(both),
            Some(b'w') => options
                .read(both)
                .write(true)
                .create(true)
                .truncate(true)
                .create_new(mode.contains(&b'x')),
            Some(b'a') => options.read(both).append(true).create(true),
            _ => return Err(io::Error::other("Invalid argument")),
        };
        let writable = both || !mode.starts_with(b"r");
        Ok(Self::new(Device::File { file: Arc::new(options.open(path)?), writable }))
    }

    fn open_device(&self) -> Result<Device> {
        match self.device.borrow().clone() {
            Device::Closed => Err(closed()),
            device => Ok(device),
        }
    }

    pub(crate) fn at_end(&self) -> Result<bool> {
        self.open_device().map(|_| self.at_end.get())
    }

    pub(crate) fn failed(&self) -> Result<bool> {
        self.open_device().map(|_| self.failed.get())
    }

    pub(crate) fn is_terminal(&self) -> Result<bool> {
        Ok(match self.open_device()? {
            Device::Input => io::stdin().is_terminal(),
            Device::Output => io::stdout().is_terminal(),
            Device::Errors => io::stderr().is_terminal(),
            Device::File { file, .. } => file.is_terminal(),
            Device::Pipe(_) | Device::Closed => false,
        })
    }

    fn checked<T>(&self, call: &str, outcome: io::Result<T>) -> Result<T> {
        outcome.inspect_err(|_| self.failed.set(true)).map_err(failure(call, &[]))
    }

    pub(crate) fn write(&self, bytes: &[u8]) -> Result<()> {
        let outcome = match &*self.device.borrow() {
            Device::Closed => return Err(closed()),
            _ if bytes.is_empty() => Ok(()),
            Device::Output => {
                output::write_bytes(bytes);
                Ok(())
            }
            Device::Errors => {
                output::write_error_bytes(bytes);
                Ok(())
            }
            Device::Input | Device::File { writable: false, .. } => Err(wrong_direction()),
            Device::File { .. } | Device::Pipe(_) => self.buffer(bytes),
        };
        self.checked("fputs", outcome)
    }

    fn buffer(&self, bytes: &[u8]) -> io::Result<()> {
        self.give_back_unread()?;
        self.unwritten.borrow_mut().extend_from_slice(bytes);
        if self.unwritten.borrow().len() >= BUFFER_SIZE { self.write_out() } else { Ok(()) }
    }

    fn write_out(&self) -> io::Result<()> {
        match &*self.device.borrow() {
            Device::File { file, .. } | Device::Pipe(file)
                if !self.unwritten.borrow().is_empty() =>
            {
                // It may lead to the same place as standard output.
                output::flush();
                (&**file).write_all(&self.unwritten.take())
            }
            _ => Ok(()),
        }
    }

    /// Moves a file's position back to where the script believes it is.
    fn give_back_unread(&self) -> io::Result<()> {
        let ahead = self.unread.borrow().len();
        if let Device::File { file, .. } = &*self.device.borrow()
            && ahead > 0
        {
            self.unread.take();
            (&**file).seek_relative(-(ahead as i64))?;
        }
        Ok(())
    }

    pub(crate) fn flush(&self) -> Result<()> {
        if let Device::Output = self.open_device()? {
            output::flush();
        }
        self.checked("fflush", self.write_out())
    }

    pub(crate) fn seek(&self, position: SeekFrom) -> Result<()> {
        let outcome = match self.open_device()? {
            Device::File { file, .. } => self
                .write_out()
                .and_then(|()| self.give_back_unread())
                .and_then(|()| (&*file).seek(position)),
            _ => Err(io::Error::other("Illegal seek")),
        };
        self.at_end.set(false);
        outcome.map(drop).map_err(failure("fseek", &[]))
    }

    pub(crate) fn close(&self) -> Result<()> {
        let outcome = self.write_out();
        self.device.replace(Device::Closed);
        self.unread.take();
        // A child that has stopped reading is no failure of the close.
        outcome
            .or_else(
                |error| if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(error) },
            )
            .map_err(failure("fclose", &[]))
    }

    /// Whether there is anything to read, after reading ahead if need be. A failure is an end.
    fn fill(&self) -> Result<bool> {
        if !self.unread.borrow().is_empty() {
            return Ok(true);
        }
        let chunk = match self.open_device()? {
            Device::Input => {
                output::flush();
                scheduler::block_on(|| read_chunk(io::stdin()))?
            }
            Device::Pipe(end) => scheduler::block_on(move || read_chunk(&*end))?,
            Device::File { file, .. } => self.write_out().and_then(|()| read_chunk(&*file)),
            _ => Err(wrong_direction()),
        };
        match chunk {
            Ok(chunk) if chunk.is_empty() => self.at_end.set(true),
            Ok(chunk) => self.unread.borrow_mut().extend(chunk),
            Err(_) => self.failed.set(true),
        }
        Ok(!self.unread.borrow().is_empty())
    }

    pub(crate) fn read_byte(&self) -> Result<Option<u8>> {
        self.fill()?;
        Ok(self.unread.borrow_mut().pop_front())
    }

    /// The next line with its line feed, or `None` at the end.
    pub(crate) fn read_line(&self) -> Result<Option<Str>> {
        let mut line = Vec::new();
        while line.last() != Some(&b'\n') && self.fill()? {
            self.checked("fgets", self.unread.borrow_mut().read_until(b'\n', &mut line))?;
        }
        Ok((!line.is_empty()).then(|| Str::from_bytes(&line)))
    }

    /// So many bytes, or fewer at the end.
    pub(crate) fn read_up_to(&self, count: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        while bytes.len() < count && self.fill()? {
            let mut unread = self.unread.borrow_mut();
            let taken = unread.len().min(count - bytes.len());
            bytes.extend(unread.drain(..taken));
        }
        Ok(bytes)
    }

    pub(crate) fn read_rest(&self) -> Result<Str> {
        let mut rest = Vec::new();
        while self.fill()? {
            rest.extend(self.unread.take());
        }
        Ok(Str::from_bytes(&rest))
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        // Only `$close` and `flush` can report a failure.
        self.write_out().ok();
    }
}

fn read_chunk(mut reader: impl Read) -> io::Result<Vec<u8>> {
    let mut chunk = vec![0; BUFFER_SIZE];
    let length = reader.read(&mut chunk)?;
    chunk.truncate(length);
    Ok(chunk)
}
